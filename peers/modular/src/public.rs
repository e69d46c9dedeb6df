//! `nikhilam_pow_mod_vartime` against `mpz_powm`, set-up included, on the back end that `NIKHILAM_BACKEND` names.

use crate::gmp::Gmp;
use crate::race::{head, race_for, random, row};
use nikhilam::Backend;
use std::ffi::c_int;
use std::hint::black_box;
use std::time::Duration;

unsafe extern "C" {
    fn nikhilam_pow_mod_vartime(
        out: *mut u64,
        out_len: usize,
        base: *const u64,
        base_len: usize,
        exponent: *const u64,
        exponent_len: usize,
        modulus: *const u64,
        modulus_len: usize,
    ) -> c_int;
}

pub const MODULUS_BITS: [usize; 18] =
    [30, 64, 128, 192, 256, 384, 448, 512, 704, 1024, 1536, 2048, 3072, 4096, 8192, 16384, 65536, 262144];

/// Our time and GMP's, from so many milliseconds of turns.
fn times(gmp: &Gmp, numbers @ [base, exponent, m]: [&[u64]; 3], milliseconds: u64) -> Vec<f64> {
    let (mut theirs, mut out, power) = (
        gmp.prepare(numbers),
        vec![0; m.len()],
        black_box(nikhilam_pow_mod_vartime as unsafe extern "C" fn(_, _, _, _, _, _, _, _) -> _),
    );
    let ours = || {
        let (n, e) = (m.len(), exponent.len());
        // SAFETY: each pointer covers its length.
        let status =
            unsafe { power(out.as_mut_ptr(), n, base.as_ptr(), base.len(), exponent.as_ptr(), e, m.as_ptr(), n) };
        assert_eq!(status, 0);
    };
    let (sample, budget) = (Duration::from_micros(20), Duration::from_millis(milliseconds));
    let times = race_for(&mut [Box::new(ours), Box::new(|| theirs.run(false))], sample, budget);
    assert_eq!(out, theirs.result(), "{numbers:x?}");
    times
}

/// A full-length base. The exponent is 65537, or is full length up to 4096 bits and then shrinks to keep the run short.
pub fn full(gmp: &Gmp, sizes: &[usize]) {
    head(&["Bits", "Exponent", "Back end", "Time", "× GMP"]);
    for &bits in sizes {
        let (base, m) = (random(bits - 1), random(bits));
        let long = if bits <= 4096 { bits } else { ((1 << 22) / bits).max(8) };
        for (name, exponent) in [(format!("{long} bits"), random(long)), ("65537".into(), vec![65537])] {
            let times = times(gmp, [&base, &exponent, &m], 200);
            row(&format!("{bits} | {name} | {}", Backend::current()), times[0], &times[1..]);
        }
    }
}

/// Shapes whose set-up can cost more than their work.
pub fn shapes(gmp: &Gmp) {
    head(&["Base", "Exponent", "Modulus", "Back end", "Time", "× GMP"]);
    for shape in [
        [(3, 1290), (3, 1), (7, 729)],
        [(3, 1290), (65537, 1), (7, 729)],
        [(3, 1290), (1, 1), (7, 729)],
        [(3, 160), (65537, 1), (7, 91)],
        [(5, 1), (7, 22), (3, 40)],
        [(6, 1), (3, 37), (2, 1024)],
        [(3, 630_000), (65537, 1), (1_000_000_007, 1)],
        [(0, 1), (3, 600), (7, 729)],
    ] {
        let [base, exponent, m] = shape.map(|(base, exponent)| gmp.whole_power(base, exponent));
        let names =
            shape.map(|(base, exponent)| if exponent == 1 { format!("{base}") } else { format!("{base}^{exponent}") });
        let times = times(gmp, [&base, &exponent, &m], 100);
        row(&format!("{} | {}", names.join(" | "), Backend::current()), times[0], &times[1..]);
    }
}

/// An odd number of `bits − twos` bits, times `2^twos`.
fn with_twos(bits: usize, twos: usize) -> Vec<u64> {
    let mut limbs = random(bits);
    limbs[..twos / 64].fill(0);
    limbs[twos / 64] = (limbs[twos / 64] >> (twos % 64) | 1) << (twos % 64);
    limbs
}

/// Every kind of modulus, base and exponent at each size. It prints a size's worst cell, and lists on standard
/// error all that are under 0.95. Cells that need no arithmetic are timed apart.
pub fn grid(gmp: &Gmp, sizes: &[usize]) {
    head(&[
        "Modulus bits",
        "Back end",
        "Cells",
        "Under 0.95",
        "Median",
        "Worst",
        "The worst cell",
        "Answers at once: mean",
        "GMP's",
    ]);
    for &bits in sizes {
        let moduli = [("odd", 0), ("twice odd", 1), ("half twos", bits / 2), ("power of two", bits - 1)];
        let bases = [
            ("0", vec![0]),
            ("1", vec![1]),
            ("2", vec![2]),
            ("3", vec![3]),
            ("one limb", random(64)),
            ("half", random(bits / 2)),
            ("full", random(bits - 1)),
            ("double", random(2 * bits)),
            ("20 times", random(20 * bits)),
        ];
        // Longer moduli take shorter exponents, so that a cell stays under a few milliseconds.
        let long = bits.max(256).min((1 << 32) / (bits * bits)).max(20);
        let short = [0, 1, 2, 3, 5, 16, 17, 255, 65537].map(|exponent| (exponent.to_string(), vec![exponent]));
        let mut sparse = with_twos(long, long - 1);
        sparse[0] |= 1;
        let others = [("32 bits", random(32)), ("dense", random(long)), ("sparse", sparse)];
        let exponents: Vec<_> = short.into_iter().chain(others.map(|(name, limbs)| (name.into(), limbs))).collect();
        let moduli = moduli.map(|(kind, twos)| (kind, with_twos(bits, twos)));
        let mut cells = vec![];
        for (kind, m) in &moduli {
            for (base_name, base) in &bases {
                cells.extend(exponents.iter().map(|(name, exponent)| Cell {
                    name: format!("modulus {kind}, base {base_name}, exponent {name}"),
                    numbers: [base, exponent, m],
                    best: [f64::INFINITY; 2],
                }));
            }
        }
        // The cells that look slow are measured again, at other moments. Each side keeps its best time.
        cells.iter_mut().for_each(|cell| cell.measure(gmp, 0));
        for _ in 0..6 {
            cells
                .iter_mut()
                .filter(|cell| !cell.is_at_once() && cell.ratio() < 1.1)
                .for_each(|cell| cell.measure(gmp, 2));
        }
        cells.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        let (at_once, cells): (Vec<_>, Vec<_>) = cells.into_iter().partition(Cell::is_at_once);
        let slow = &cells[..cells.partition_point(|cell| cell.ratio() < 0.95)];
        for cell in slow {
            eprintln!("{bits} bits, {}: {:.2} ({:.0} ns)", cell.name, cell.ratio(), cell.best[0] * 1e9);
        }
        let (median, worst) = (cells[cells.len() / 2].ratio(), &cells[0]);
        let [ours, gmps] =
            [0, 1].map(|side| at_once.iter().map(|cell| cell.best[side]).sum::<f64>() / at_once.len() as f64);
        print!("| {bits} | {} | {} | {} | {median:.2} |", Backend::current(), cells.len(), slow.len());
        println!(" {:.2} | {} | {:.0} ns | {:.0} ns |", worst.ratio(), worst.name, ours * 1e9, gmps * 1e9);
    }
}

struct Cell<'a> {
    name: String,
    numbers: [&'a [u64]; 3],
    /// Our time and GMP's.
    best: [f64; 2],
}

impl Cell<'_> {
    fn measure(&mut self, gmp: &Gmp, milliseconds: u64) {
        let times = times(gmp, self.numbers, milliseconds);
        self.best = [0, 1].map(|side| self.best[side].min(times[side]));
    }

    fn ratio(&self) -> f64 {
        self.best[1] / self.best[0]
    }

    /// Whether the answer is 0, 1 or the base as it is. Writing it is then all the work.
    fn is_at_once(&self) -> bool {
        let [base, exponent, m] = self.numbers;
        let is_reduced = base.len().cmp(&m.len()).then_with(|| base.iter().rev().cmp(m.iter().rev())).is_lt();
        matches!(base, [0 | 1]) || exponent == [0] || exponent == [1] && is_reduced
    }
}
