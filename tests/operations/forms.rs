use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::POISON;
use crate::common::scaled;
use crate::{big, limbs, settings};
use nikhilam::{Backend, Multiplier};
use rug::Integer;

fn check_halves(multiplier: &Multiplier, a: &[u64], b: &[u64], len: usize) {
    let (product, mut out) = (big(a) * big(b), vec![POISON; len]);
    let context = || format!("{len} limbs of {} × {} on {multiplier:?}", a.len(), b.len());
    multiplier.try_mul_low(&mut out, a, b).unwrap();
    assert!(big(&out) == product.clone().keep_bits(64 * len as u32), "the low {}", context());
    multiplier.try_mul_high(&mut out, a, b).unwrap();
    assert!(big(&out) == product >> (64 * (a.len() + b.len()).saturating_sub(len)), "the high {}", context());
}

#[test]
fn low_and_high_parts_of_any_length() {
    let mut operands = Operands::new(20);
    for multiplier in settings() {
        for round in 0..scaled(500, 25) {
            let n = operands.up_to(if round % 8 == 0 { 330 } else { 80 });
            let m = if round % 2 == 0 { n } else { operands.up_to(2 * n) };
            let len = if round % 4 < 2 { n } else { operands.up_to(n + m + 2) };
            check_halves(&multiplier, &operands.random(n), &operands.random(m), len);
            check_halves(&multiplier, &operands.any(n), &operands.any(m), len);
        }
        for n in [13, 48, 65, 130, 260] {
            let ones = operands.of(Pattern::Ones, n);
            check_halves(&multiplier, &ones, &ones, n);
            check_halves(&multiplier, &ones, &operands.random(n), n);
        }
    }
}

#[test]
fn sums_and_vectors() {
    let mut operands = Operands::new(21);
    for _ in 0..scaled(2000, 200) {
        let [n, m, spare] = [50, 3, 2].map(|most| operands.up_to(most));
        let (a, b, sum) = (operands.any(n), operands.any(m * m * m), operands.any(n + m * m * m + spare));
        let (product, base) = (big(&a) * big(&b), Integer::from(1) << (64 * sum.len()));
        let (mut added, mut subtracted) = (sum.clone(), sum.clone());
        let carry = nikhilam::try_add_mul(&mut added, &a, &b).unwrap();
        assert_eq!(big(&added) + base.clone() * u8::from(carry), big(&sum) + &product);
        let borrow = nikhilam::try_sub_mul(&mut subtracted, &b, &a).unwrap();
        assert_eq!(big(&subtracted) - base * u8::from(borrow), big(&sum) - &product);
        let vector = nikhilam::try_mul_to_vec(&a, &b).unwrap();
        assert_eq!((vector.len(), big(&vector)), (n + b.len(), product));
    }
    let mut sum = [POISON; 2];
    assert_eq!(
        nikhilam::try_add_mul(&mut sum, &[1, 2], &[3]).unwrap_err().to_string(),
        "the sum has 2 limbs, but needs 3"
    );
    assert_eq!(sum, [POISON; 2]);
}

#[test]
fn one_limb_in_place() {
    let mut operands = Operands::new(22);
    for n in 0..70 {
        let (a, limb) = (operands.any(n), operands.any(1)[0]);
        let mut product = a.clone();
        let top = nikhilam::limbs::mul_limb_assign(&mut product, limb);
        product.push(top);
        assert_eq!(big(&product), big(&a) * limb);
    }
}

/// Operands of up to `n` limbs: any, full, and those whose product is −1, 0 or 1 modulo `B^n ± 1` or its factors.
fn wrapping_operands(operands: &mut Operands, n: usize) -> Vec<[Vec<u64>; 2]> {
    let (ones, shorter) = (operands.of(Pattern::Ones, n), n - operands.up_to(n / 2));
    let power = |bits: usize, plus: i32| limbs(&((Integer::from(1) << bits) + plus));
    vec![
        [operands.random(n), operands.random(n)],
        [operands.any(n), operands.any(shorter)],
        [operands.random(shorter), operands.any(n)],
        [ones.clone(), ones.clone()],
        [ones, operands.random(n)],
        [power(32 * n, 0), power(32 * n, 0)],
        [power(64 * n - 1, 0), power(32 * n + 1, 0)],
        [power(32 * n, 1), power(32 * n, -1)],
        [power(48 * n, 0), power(48 * n, 0)],
        [operands.random(n), vec![0; n]],
    ]
}

#[test]
fn products_modulo_a_power_plus_one() {
    let mut operands = Operands::new(23);
    for multiplier in settings() {
        let longest = if multiplier.backend() == Backend::software_model() { 200 } else { scaled(3000, 300) };
        for least in std::iter::successors(Some(1), |n| Some(n + 1 + n / 2)).take_while(|&n| n < longest) {
            let quick = multiplier.wrapped_limbs(least);
            assert!(quick >= least);
            for n in [least, quick] {
                let longer = [operands.any(3 * n), operands.any(n + 1)];
                for [a, b] in wrapping_operands(&mut operands, n).into_iter().chain([longer]) {
                    let mut out = vec![POISON; n];
                    let top = multiplier.try_mul_wrapped(&mut out, &a, &b).unwrap();
                    out.push(top.into());
                    let want = big(&a) * big(&b) % ((Integer::from(1) << (64 * n)) + 1);
                    assert!(big(&out) == want, "{} × {} in {n} limbs on {multiplier:?}", a.len(), b.len());
                }
            }
        }
    }
    let error = nikhilam::try_mul_wrapped(&mut [], &[1], &[2]).unwrap_err();
    assert_eq!(error.to_string(), "the residue has 0 limbs, but needs 1");
}

#[test]
fn products_modulo_a_power_less_one() {
    use nikhilam::__private::{mersenne_limbs, try_mul_mersenne};
    let mut operands = Operands::new(24);
    for least in std::iter::successors(Some(1), |n| Some(n + 1 + n / 2)).take_while(|&n| n < scaled(200_000, 900)) {
        let n = mersenne_limbs(least).unwrap_or(least);
        let modulus = (Integer::from(1) << (64 * n)) - 1u8;
        for [a, b] in wrapping_operands(&mut operands, n).into_iter().take(if n > 9000 { 1 } else { 10 }) {
            let (mut out, product) = (vec![POISON; n], big(&a) * big(&b));
            try_mul_mersenne(&mut out, &a, &b).unwrap();
            let want = if product == 0 { product } else { (product - 1u8) % &modulus + 1u8 };
            assert!(big(&out) == want, "{} × {} in {n} limbs", a.len(), b.len());
        }
    }
}
