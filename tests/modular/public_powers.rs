//! `pow_vartime` on every shape and method, and the inputs that break divisions.

use crate::checks;
use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{integer, to_limbs};
use crate::common::{backends, scaled};
use nikhilam::{Multiplier, Threshold, Thresholds};
use rug::{Integer, integer::Order, ops::Pow};

fn limbs(value: &Integer) -> Vec<u64> {
    value.to_digits(Order::Lsf)
}

fn power(base: u32, exponent: u32) -> Vec<u64> {
    limbs(&Integer::from(base).pow(exponent))
}

#[test]
fn shapes_whose_set_up_could_cost_more_than_their_work() {
    let shapes = [
        [power(3, 1290), vec![3], power(7, 729)],
        [power(3, 1290), vec![65537], power(7, 729)],
        [power(3, 1290), vec![1], power(7, 729)],
        [power(3, 160), vec![65537], power(7, 91)],
        [vec![5], power(7, 22), power(3, 40)],
        [vec![6], power(3, 37), power(2, 1024)],
        [power(3, scaled(630_000, 6300)), vec![65537], vec![1_000_000_007]],
        [vec![0], power(3, 600), power(7, 729)],
    ];
    for backend in backends() {
        shapes.iter().for_each(|[base, exponent, m]| checks::vartime(backend, m, base, exponent));
    }
}

/// An exponent of 1 leaves just the division.
#[test]
fn remainders_whose_quotient_estimates_are_too_high() {
    let mut operands = Operands::new(20);
    for backend in backends() {
        for n in (1..=scaled(20, 10)).chain(scaled([33, 70, 200], [17, 33, 34])) {
            for _ in 0..scaled(40, 3) {
                let mut m = operands.any(n);
                m[n - 1] |= 1 << operands.pick(&[0, 1, 62, 63, 63]);
                m[0] |= 1;
                let quotient_len = operands.pick(&[0, 1, 2, n / 2, n, n + 1, 3 * n, 4 * n + 40, 9 * n + 77]);
                let multiple = integer(&operands.any(quotient_len)) * integer(&m);
                for rest in [Integer::ZERO, 1.into(), integer(&m) - 1] {
                    checks::vartime(backend, &m, &limbs(&(rest + &multiple)), &[1]);
                }
                checks::vartime(backend, &m, &operands.any(n + quotient_len), &[1]);
                // The top limbs of the two are equal.
                let just_under = (integer(&m) << (64 * quotient_len)) - 1;
                checks::vartime(backend, &m, &limbs(&just_under), &[1]);
            }
        }
    }
}

#[test]
fn short_bases_and_short_or_sparse_exponents_by_every_method() {
    let mut operands = Operands::new(21);
    let methods = [Threshold::PowDigits, Threshold::PowRadix48, Threshold::PowLong, Threshold::PowFold];
    for backend in backends() {
        let on_limbs = methods.iter().fold(Thresholds::baked(backend), |all, &key| all.with(key, Thresholds::NEVER));
        for thresholds in methods.map(|key| on_limbs.with(key, 0)).into_iter().chain([on_limbs]) {
            let multiplier = Multiplier::for_backend(backend).with_thresholds(thresholds);
            for _ in 0..scaled(500, 15) {
                let n = operands.pick(&[1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 24, 33]);
                let mut m = operands.any(n);
                m[operands.pick(&[0, 0, n / 2])] |= 1;
                let base = match operands.up_to(3) {
                    0 => vec![operands.pick(&[2, 3, 6, 15, 16, 255, 1 << 21, u64::MAX])],
                    1 => operands.any(n.div_ceil(3)),
                    _ => operands.any(n),
                };
                let exponent = match operands.up_to(3) {
                    0 => vec![operands.up_to(40) as u64],
                    1 => vec![operands.pick(&[65536, 65537, 65539, u64::MAX])],
                    2 => [vec![operands.up_to(3) as u64], operands.of(Pattern::LoneBit, 2)].concat(),
                    _ => operands.any(2),
                };
                checks::vartime_with(&multiplier, &m, &base, &exponent);
            }
        }
    }
}

/// A power on doubles takes the base to the form `base·2^(192V)`, for `V = ⌈(n + 1)/3⌉`. These forms have every digit
/// at an extreme. The lengths end the straight-line squares, a run of terms, and the range of the method.
#[test]
fn the_largest_digits_on_doubles() {
    let mut operands = Operands::new(23);
    for backend in backends().into_iter().filter(|backend| backend.name() == "avx2") {
        let never = |all: Thresholds, key| all.with(key, Thresholds::NEVER);
        let thresholds = [Threshold::PowLong, Threshold::PowFold].into_iter().fold(Thresholds::baked(backend), never);
        let multiplier = Multiplier::for_backend(backend).with_thresholds(thresholds.with(Threshold::PowRadix48, 0));
        for n in (7..=scaled(50, 12)).chain(scaled(vec![89, 92, 95, 98, 383, 384], vec![47])) {
            for m in [vec![u64::MAX; n], crate::shapes::odd(operands.random(n))] {
                let unshift = (Integer::from(1) << (192 * (n + 1).div_ceil(3))).invert(&integer(&m)).unwrap();
                for digits in
                    [[(1u64 << 47) - 1; 2], [1 << 47, (1 << 47) - 1], [1 << 47; 2], [(1 << 47) - 1, (1 << 47) + 1]]
                {
                    let form = (0..(4 * n - 1) / 3).fold(Integer::ZERO, |x, i| (x << 48) + digits[i % 2]);
                    let base = limbs(&(form * &unshift % integer(&m)));
                    checks::vartime_with(&multiplier, &m, &base, &[0b111 << 61 | 5]);
                }
                checks::vartime_with(&multiplier, &m, &[15], &[u64::MAX]);
            }
        }
    }
}

#[test]
fn moduli_with_many_factors_of_two() {
    let mut operands = Operands::new(22);
    for backend in backends() {
        for twos in (1..200).step_by(scaled(1, 13)).chain([1024, 1100, 2048, 3000, scaled(12_000, 3001)]) {
            let len = twos / 64 + 1;
            for odd in [1.into(), 3.into(), integer(&operands.random(2)) | 1, integer(&operands.random(len + 2)) | 1] {
                let m: Integer = odd << twos;
                let m = to_limbs(&m, m.significant_digits::<u64>());
                let (dense, mut odd_base) = (operands.random(len.min(scaled(18, 2)) + 1), operands.any(len + 1));
                odd_base[0] |= 1;
                checks::vartime(backend, &m, &odd_base, &dense);
                checks::vartime(backend, &m, &odd_base, &[0, 1 << (twos % 64)]);
                // An even base just vanishes, and just does not.
                for exponent in [twos - 1, twos, twos / 2] {
                    checks::vartime(backend, &m, &[operands.pick(&[2, 6, 12]), 77], &[exponent as u64]);
                }
            }
        }
    }
}
