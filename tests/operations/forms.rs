use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::POISON;
use crate::common::scaled;
use crate::{big, settings};
use nikhilam::Multiplier;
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
