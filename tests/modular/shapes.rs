//! Every length and pattern, from seeds.

use crate::checks;
use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{gmp_product, integer, to_limbs};
use crate::common::{backends, scaled};
use nikhilam::ct;
use rug::Integer;

pub fn odd(mut m: Vec<u64>) -> Vec<u64> {
    m[0] |= 1;
    m
}

/// An operand of any pattern and of up to `most` limbs.
fn up_to(operands: &mut Operands, most: usize) -> Vec<u64> {
    let len = operands.up_to(most);
    operands.any(len)
}

#[test]
fn constant_time_products() {
    let mut operands = Operands::new(1);
    for backend in backends() {
        let lengths = || (0..scaled(36, 12)).chain([64, 65, 129, 300]);
        for (n, m) in lengths().flat_map(|n| lengths().map(move |m| (n, m))) {
            checks::ct_products(backend, &operands.any(n), &operands.any(m));
        }
    }
}

#[test]
fn constant_time_karatsuba() {
    let mut operands = Operands::new(15);
    for backend in backends() {
        for _ in 0..scaled(150, 6) {
            let n = 40 + operands.up_to(scaled(1300, 700));
            let m = [n, n - 1, n / 2, n.div_ceil(2) + 1, operands.up_to(n)][operands.up_to(4)];
            checks::ct_products(backend, &operands.any(m), &operands.any(n));
        }
    }
}

#[test]
fn constant_time_entry_points() {
    fn check<const N: usize>(operands: &mut Operands) {
        let [a, b]: [[u64; N]; 2] = [(); 2].map(|()| operands.random(N).try_into().unwrap());
        assert_eq!(ct::mul_array(&a, &b).as_flattened(), gmp_product(&a, &b));
        assert_eq!(ct::sqr_array(&a).as_flattened(), gmp_product(&a, &a));
        let mut out = vec![1; N + N / 2];
        ct::mul(&mut out, &a[..N / 2], &b);
        assert_eq!(out, gmp_product(&a[..N / 2], &b));
    }
    for check in [
        check::<0>,
        check::<1>,
        check::<2>,
        check::<4>,
        check::<8>,
        check::<9>,
        check::<32>,
        check::<300>,
        check::<1100>,
    ] {
        check(&mut Operands::new(2));
    }
}

#[test]
fn montgomery_at_every_length() {
    let mut operands = Operands::new(3);
    for backend in backends() {
        for n in (1..=scaled(70, 18)).chain([96, 131]) {
            for round in 0..scaled(if n <= 20 { 12 } else { 3 }, 2) {
                let m = odd(if round == 0 { operands.random(n) } else { operands.any(n) });
                let (a, b) = (operands.any(n), up_to(&mut operands, 3 * n));
                checks::montgomery(backend, &m, &a, &b, &up_to(&mut operands, if n <= 20 { 2 } else { 1 }));
            }
        }
    }
}

#[test]
fn exponents_for_every_window_width() {
    let mut operands = Operands::new(4);
    for backend in backends() {
        for (n, len) in [(2, 1), (2, 10), (2, 11), (9, 11), (3, 40), (1, 200)] {
            for pattern in [Pattern::Random, Pattern::Ones, Pattern::BitRuns, Pattern::LoneBit] {
                let (m, a) = (odd(operands.random(n)), operands.random(n));
                checks::montgomery(backend, &m, &a, &a, &operands.of(pattern, len));
            }
        }
    }
}

/// 812 limbs are 1000 digits, the most whose sums are sure to fit in a lane.
#[test]
fn either_side_of_the_longest_modulus_in_radix_52() {
    for backend in backends().into_iter().filter(|backend| backend.name() == "avx512") {
        for n in [812, 813] {
            let (m, mut a) = (vec![u64::MAX; n], vec![u64::MAX; n]);
            a[0] -= 1;
            checks::montgomery(backend, &m, &a, &Operands::new(5).random(n), &[0x1_0003]);
        }
    }
}

#[test]
fn paired_powers() {
    let mut operands = Operands::new(6);
    for backend in backends() {
        for (n, m) in (1..=scaled(35, 9)).map(|n| (n, n)).chain([(16, 16), (16, 17), (9, 1)]) {
            let moduli = [odd(operands.random(n)), odd(operands.any(m))];
            let bases = [operands.random(2 * n), operands.any(m)];
            let exponents = [operands.random(1), up_to(&mut operands, 2)];
            let [moduli, bases, exponents] = [&moduli, &bases, &exponents].map(|[x, y]| [&x[..], &y[..]]);
            checks::pair(backend, moduli, bases, exponents);
        }
    }
}

/// The tables of radix 52 serve up to 64 limbs, and a pair's up to 32.
#[test]
fn every_kernel_on_digits_at_every_length() {
    let mut operands = Operands::new(10);
    for backend in backends().into_iter().filter(|backend| backend.name().starts_with("avx")) {
        for n in 4..=scaled(66, 14) {
            let (ones, mut less_one) = (vec![u64::MAX; n], vec![u64::MAX; n]);
            less_one[0] -= 1;
            let (m, a, exponent) = (odd(operands.any(n)), operands.any(n), operands.random(1));
            checks::on_digits(backend, [&ones, &m], [&less_one, &a], [&[u64::MAX], &exponent]);
            checks::on_digits(backend, [&odd(operands.random(n)), &ones], [&a, &less_one], [&exponent, &[3]]);
        }
    }
}

#[test]
fn folding_for_every_base_and_deficit() {
    let mut operands = Operands::new(7);
    for backend in backends() {
        for k in (8..scaled(700, 200)).step_by(scaled(1, 3)).chain([1279, 2048, 4423]) {
            for sign in [1, -1] {
                let c_bits: usize = operands.pick(&[0, 5, 33, 63, 64, 65, k / 2, 3 * k / 4]).min(3 * k / 4);
                let c = integer(&operands.any(c_bits.div_ceil(64))).keep_bits(c_bits as u32);
                let m: Integer = (Integer::from(1) << k) + sign * (c | operands.pick(&[1, 1, 0]));
                let n = m.significant_digits::<u64>() + operands.pick(&[0, 0, 0, 1]);
                let (m, a, b) = (to_limbs(&m, n), up_to(&mut operands, 4 * n), operands.any(n));
                let exponent = if k % 16 == 15 { operands.random(1) } else { vec![] };
                assert!(checks::near_base(backend, &m, &a, &b, &exponent), "{m:x?} was refused");
                assert!(checks::near_base(backend, &m, &vec![u64::MAX; n], &vec![u64::MAX; n], &[]));
            }
        }
    }
}

#[test]
fn public_powers_with_any_modulus() {
    let mut operands = Operands::new(8);
    for backend in backends() {
        for n in (1..=scaled(40, 13)).chain(scaled([70, 100, 150, 190, 450], [32, 33, 34, 100, 190])) {
            for _ in 0..scaled(if n <= 40 { 8 } else { 4 }, 2) {
                let mut m = operands.any(n);
                m[operands.up_to(n - 1)] |= 1 << operands.pick(&[0, 0, 1, 63]);
                let exponent = if n <= 8 { up_to(&mut operands, 3) } else { vec![operands.up_to(5000) as u64] };
                checks::vartime(backend, &m, &up_to(&mut operands, 2 * n + 1), &exponent);
            }
        }
    }
}

#[test]
fn public_powers_on_the_transforms() {
    let (mut operands, n) = (Operands::new(9), scaled(3000, 400));
    let (backend, base) = (nikhilam::Backend::current(), operands.random(n + 5));
    for m in [odd(operands.random(n)), [vec![0; n / 2], operands.random(n / 2)].concat(), vec![u64::MAX; n]] {
        checks::vartime(backend, &m, &base, &[1234]);
    }
}
