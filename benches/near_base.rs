//! Where Nikhilam wins and where it loses, as the Markdown tables of docs/nikhilam.md.
//!
//! ```text
//! NIKHILAM_GMP=/path/to/libgmp.so cargo bench --bench near_base [-- wins deficits probe bit-serial]
//! ```
//!
//! `NIKHILAM_GMP` names a GMP built for this CPU. Without it, the peer is the GMP inside rug, which
//! is slower and so flatters us. `NIKHILAM_BACKEND` picks our back end.

mod common;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/common/operands.rs"]
mod operands;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../tests/common/oracle.rs"]
mod oracle;

use common::{gmp_function, header, is_wanted, row, time_ratio};
use gmp_mpfr_sys::gmp;
use nikhilam::{Algorithm, Backend, Method, Multiplier, Threshold, Thresholds};
use operands::Operands;
use std::cell::RefCell;
use std::ffi::c_long;
use std::hint::black_box;

type MpnMul = unsafe extern "C" fn(*mut u64, *const u64, c_long, *const u64, c_long) -> u64;
type MpnSqr = unsafe extern "C" fn(*mut u64, *const u64, c_long);

#[derive(Clone, Copy)]
struct Gmp(MpnMul, MpnSqr);

#[derive(Clone, Copy)]
enum Runner<'a> {
    Ours(&'a Multiplier),
    Peer(Gmp),
}

/// Operands of equal length; with no second one, a square.
type Case<'a> = (&'a [u64], Option<&'a [u64]>);

impl Runner<'_> {
    fn run(self, out: &mut [u64], (a, b): Case) {
        assert!(out.len() == 2 * a.len() && b.is_none_or(|b| b.len() == a.len()) && !a.is_empty());
        let n = a.len() as c_long;
        match (self, black_box(b)) {
            (Self::Ours(multiplier), Some(b)) => multiplier.mul(out, a, b),
            (Self::Ours(multiplier), None) => multiplier.sqr(out, a),
            // SAFETY: the lengths were checked above.
            (Self::Peer(gmp), Some(b)) => _ = unsafe { gmp.0(out.as_mut_ptr(), a.as_ptr(), n, b.as_ptr(), n) },
            // SAFETY: as above.
            (Self::Peer(gmp), None) => unsafe { gmp.1(out.as_mut_ptr(), a.as_ptr(), n) },
        }
    }
}

/// How many times faster `ours` is than `other`. They share an output, since its alignment matters.
fn speedup(ours: Runner, other: Runner, case: Case) -> f64 {
    let out = RefCell::new(vec![0; 2 * case.0.len()]);
    let run = |runner: Runner| runner.run(&mut out.borrow_mut(), case);
    run(other);
    let expected = out.borrow().clone();
    let ratio = time_ratio(|| run(other), || run(ours));
    out.borrow_mut().fill(oracle::POISON);
    run(ours);
    assert!(*out.borrow() == expected, "the products differ");
    ratio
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
    for n in [64, 100, 256, 1000, 4096, 30_000, 262_144] {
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
    let all = [
        holed(7, 6),
        holed(17, 16),
        holed(20, 18),
        holed(40, 18),
        holed(n / 3, n / 8),
        holed(n / 20 + 19, n / 40 + 17),
    ];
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
    // `cargo test --benches` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    // SAFETY: these are the signatures of the two functions.
    let gmp = unsafe {
        Gmp(gmp_function(c"__gmpn_mul", gmp::mpn_mul as MpnMul)?, gmp_function(c"__gmpn_sqr", gmp::mpn_sqr as MpnSqr)?)
    };
    println!("Back end: {}", Backend::current());
    if is_wanted("wins") {
        wins(gmp, &mut Operands::new(1));
    }
    if is_wanted("deficits") {
        deficits(&mut Operands::new(2));
    }
    if is_wanted("probe") {
        probe(&mut Operands::new(3));
    }
    if is_wanted("bit-serial") {
        bit_serial(gmp, &mut Operands::new(4));
    }
    Ok(())
}
