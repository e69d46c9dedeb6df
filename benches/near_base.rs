//! Where Nikhilam wins and where it loses, as the Markdown tables of docs/nikhilam.md.
//!
//! ```text
//! NIKHILAM_GMP=/path/to/libgmp.so cargo bench --bench near_base [-- wins deficits probe bit-serial]
//! ```
//!
//! `NIKHILAM_GMP` names a GMP built for this CPU. Without it, the peer is the GMP inside rug, which
//! is slower and so flatters us. `NIKHILAM_BACKEND` picks our back end.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/common/operands.rs"]
mod operands;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/common/oracle.rs"]
mod oracle;

use gmp_mpfr_sys::gmp;
use nikhilam::{Algorithm, Backend, Method, Multiplier, Threshold, Thresholds};
use operands::Operands;
use std::ffi::{CStr, CString, c_long};
use std::hint::black_box;
use std::time::Instant;

type MpnMul = unsafe extern "C" fn(*mut u64, *const u64, c_long, *const u64, c_long) -> u64;
type MpnSqr = unsafe extern "C" fn(*mut u64, *const u64, c_long);

#[derive(Clone, Copy)]
struct Gmp(MpnMul, MpnSqr);

impl Gmp {
    fn load() -> Result<Self, String> {
        let Ok(path) = std::env::var("NIKHILAM_GMP") else {
            println!("NIKHILAM_GMP is not set: the peer is rug's GMP, which is not tuned for this CPU.");
            return Ok(Self(gmp::mpn_mul, gmp::mpn_sqr));
        };
        let name = CString::new(&*path).map_err(|error| error.to_string())?;
        // SAFETY: the user vouches that the file is GMP, whose two symbols have these signatures.
        unsafe {
            let failure = || format!("NIKHILAM_GMP: {}", CStr::from_ptr(libc::dlerror()).to_string_lossy());
            let found = |pointer: *mut libc::c_void| if pointer.is_null() { Err(failure()) } else { Ok(pointer) };
            let library = found(libc::dlopen(name.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL))?;
            let symbol = |name: &CStr| found(libc::dlsym(library, name.as_ptr()));
            let (mul, sqr) = (symbol(c"__gmpn_mul")?, symbol(c"__gmpn_sqr")?);
            Ok(Self(std::mem::transmute::<*mut _, MpnMul>(mul), std::mem::transmute::<*mut _, MpnSqr>(sqr)))
        }
    }
}

#[derive(Clone, Copy)]
enum Runner<'a> {
    Ours(&'a Multiplier),
    Peer(Gmp),
}

/// Operands of equal length; with no second one, a square.
type Case<'a> = (&'a [u64], Option<&'a [u64]>);

impl Runner<'_> {
    /// Seconds for each of `count` products.
    fn time(self, out: &mut [u64], (a, b): Case, count: usize) -> f64 {
        assert!(out.len() == 2 * a.len() && b.is_none_or(|b| b.len() == a.len()) && !a.is_empty());
        let (start, n) = (Instant::now(), a.len() as c_long);
        for _ in 0..count {
            match (self, black_box(b)) {
                (Self::Ours(multiplier), Some(b)) => multiplier.mul(out, a, b),
                (Self::Ours(multiplier), None) => multiplier.sqr(out, a),
                // SAFETY: the lengths were checked above.
                (Self::Peer(gmp), Some(b)) => _ = unsafe { gmp.0(out.as_mut_ptr(), a.as_ptr(), n, b.as_ptr(), n) },
                // SAFETY: as above.
                (Self::Peer(gmp), None) => unsafe { gmp.1(out.as_mut_ptr(), a.as_ptr(), n) },
            }
        }
        start.elapsed().as_secs_f64() / count as f64
    }
}

/// How many times faster `ours` is than `other`: the median over rounds in which they take turns.
fn speedup(ours: Runner, other: Runner, case: Case) -> f64 {
    const TURN_SECONDS: f64 = 1e-4;
    let (mut out, mut expected) = (vec![0; 2 * case.0.len()], vec![0; 2 * case.0.len()]);
    ours.time(&mut out, case, 1);
    let slowest = other.time(&mut expected, case, 1);
    assert!(out == expected, "the products differ");
    let [ours_count, other_count] = [ours, other].map(|runner| {
        let rough = if slowest > TURN_SECONDS { 1 } else { 8 };
        (TURN_SECONDS / runner.time(&mut out, case, rough)).ceil() as usize
    });
    let rounds = ((0.02 / slowest) as usize).clamp(5, 101);
    let mut ratios: Vec<_> =
        (0..rounds).map(|_| other.time(&mut out, case, other_count) / ours.time(&mut out, case, ours_count)).collect();
    ratios.sort_by(f64::total_cmp);
    ratios[rounds / 2]
}

fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---:|".repeat(columns.len()));
}

fn row(label: impl std::fmt::Display, cells: impl IntoIterator<Item = String>) {
    println!("| {label} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

fn times(ratio: f64) -> String {
    format!("{ratio:.0$}", if ratio < 10.0 { 2 } else { usize::from(ratio < 100.0) })
}

fn without_shortcut() -> Multiplier {
    let never = Thresholds::baked(Backend::current()).with(Threshold::MulNearBase, Thresholds::NEVER);
    Multiplier::new().with_thresholds(never.with(Threshold::SqrNearBase, Thresholds::NEVER))
}

fn takes_shortcut((a, b): Case) -> bool {
    b.map_or_else(|| Multiplier::new().explain_sqr(a), |b| Multiplier::new().explain_mul(a, b)) == Method::NearBase
}

fn wins(gmp: Gmp, operands: &mut Operands) {
    let columns = ["Limbs", "Both below", "Both above", "One of each", "Square", "Below × dense", "Above × dense"];
    header("Times faster than GMP, with deficits of two limbs:", &columns);
    for n in [32, 64, 100, 256, 1000, 4096, 30_000, 262_144] {
        let [below, below_2, above, above_2] = [true, true, false, false].map(|side| operands.near_base(n, 2, side));
        let dense = operands.random(n);
        let cases: [Case; 6] = [
            (&below, Some(&below_2)),
            (&above, Some(&above_2)),
            (&below, Some(&above)),
            (&below, None),
            (&below, Some(&dense)),
            (&above, Some(&dense)),
        ];
        row(n, cases.map(|case| times(speedup(Runner::Ours(&Multiplier::new()), Runner::Peer(gmp), case))));
    }
}

fn deficits(operands: &mut Operands) {
    let (auto, dense_only, percents) = (Multiplier::new(), without_shortcut(), [3, 10, 20, 33, 50, 60, 70, 80, 90, 95]);
    let labels = percents.map(|percent| format!("{percent}%"));
    let columns: Vec<_> = ["Limbs, operands"].into_iter().chain(labels.iter().map(String::as_str)).collect();
    header(
        "Times faster than our dense product, by the deficit's share of the length (in brackets: declined):",
        &columns,
    );
    for n in [64, 256, 4096, 65_536] {
        let dense = operands.random(n);
        for (kind, label) in ["both near", "square", "one dense"].into_iter().enumerate() {
            let cells = percents.map(|percent| {
                let [a, b] = [(); 2].map(|()| operands.near_base(n, n * percent / 100, true));
                let case = (&a[..], [Some(&b[..]), None, Some(&dense[..])][kind]);
                let ratio = times(speedup(Runner::Ours(&auto), Runner::Ours(&dense_only), case));
                if takes_shortcut(case) { ratio } else { format!("({ratio})") }
            });
            row(format!("{n}, {label}"), cells);
        }
    }
}

/// Operands that pass the probe and are then declined: fills too short to count, several runs
/// that each save too little, and the shortest deficit that does not pay.
fn decoys(operands: &mut Operands, n: usize, square: bool) -> Vec<Vec<u64>> {
    let dense = operands.random(n);
    let holed = |period: usize, hole: usize| (0..n).map(|i| if i % period < hole { 0 } else { dense[i] }).collect();
    let declined = |a: &Vec<u64>| !takes_shortcut((a, (!square).then_some(a)));
    let edge = (0..n).step_by(n.div_ceil(200)).map(|deficit| operands.near_base(n, deficit, true)).find(declined);
    let all =
        [holed(7, 6), holed(8, 7), holed(17, 9), holed(24, 20), holed(n / 3, n / 8), holed(n / 20 + 9, n / 40 + 8)];
    all.into_iter().filter(declined).chain(edge).collect()
}

fn probe(operands: &mut Operands) {
    let (auto, dense_only) = (Multiplier::new(), without_shortcut());
    let extra = |case: Case| 100.0 * (speedup(Runner::Ours(&dense_only), Runner::Ours(&auto), case) - 1.0);
    let columns = ["Limbs", "Random product", "Random square", "Worst decoy product", "Worst decoy square"];
    header("Time added by looking for the shortcut, where it is not taken:", &columns);
    let mut lengths = vec![64, 80, 100, 128, 256, 1000, 4096, 30_000];
    lengths.extend([Threshold::MulNearBase, Threshold::SqrNearBase].map(|key| auto.thresholds().get(key).min(4096)));
    lengths.sort();
    lengths.dedup();
    for n in lengths {
        let (a, b) = (operands.random(n), operands.random(n));
        let [product, square] = [false, true].map(|square| {
            decoys(operands, n, square).iter().map(|a| extra((a, (!square).then_some(a)))).fold(f64::MIN, f64::max)
        });
        row(n, [extra((&a, Some(&b))), extra((&a, None)), product, square].map(|percent| format!("{percent:.1}%")));
    }
}

fn bit_serial(gmp: Gmp, operands: &mut Operands) {
    let [nikhilam, hybrid] =
        [Algorithm::Nikhilam, Algorithm::Hybrid].map(|with| Multiplier::new().with_algorithm(with));
    header("Times slower than GMP, on random operands:", &["Limbs", "Algorithm 1", "Algorithm 2", "Algorithm 3"]);
    for n in [1, 4, 16, 64, 256, 1024] {
        let (a, b) = (operands.random(n), operands.random(n));
        let cases = [(&nikhilam, None), (&nikhilam, Some(&b[..])), (&hybrid, Some(&b[..]))];
        row(n, cases.map(|(ours, b)| times(speedup(Runner::Peer(gmp), Runner::Ours(ours), (&a, b)))));
    }
}

fn main() -> Result<(), String> {
    const TABLES: [&str; 4] = ["wins", "deficits", "probe", "bit-serial"];
    let (flags, asked): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|word| word.starts_with('-'));
    // `cargo test --benches` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let gmp = Gmp::load()?;
    println!("Back end: {}", Backend::current());
    for table in TABLES.into_iter().filter(|table| asked.is_empty() || asked.iter().any(|word| word == table)) {
        let operands = &mut Operands::new(1);
        match table {
            "wins" => wins(gmp, operands),
            "deficits" => deficits(operands),
            "probe" => probe(operands),
            _ => bit_serial(gmp, operands),
        }
    }
    Ok(())
}
