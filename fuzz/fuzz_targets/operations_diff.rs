//! Partial products, division and square roots against GMP.

#![no_main]

#[path = "../choices.rs"]
mod choices;

use arbitrary::{Result, Unstructured};
use choices::{edit, length, multiplier, operand};
use rug::{Integer, integer::Order};

const POISON: u64 = u64::MAX / 3;

fn big(limbs: &[u64]) -> Integer {
    Integer::from_digits(limbs, Order::Lsf)
}

fn run(input: &mut Unstructured) -> Result<()> {
    let (multiplier, bits) = multiplier(input)?;
    let (n, m, operation) = (length(input, bits)?, length(input, bits)?, input.int_in_range(0..=2)?);
    let (len, offset) = (input.int_in_range(0..=n + m)?, input.int_in_range(-1..=1i32)?);
    let (mut a, mut b) = (operand(input, n)?, operand(input, m)?);
    for _ in 0..16 {
        if !input.is_empty() {
            let limbs = if input.arbitrary()? { &mut a } else { &mut b };
            edit(input, limbs)?;
        }
    }
    let (x, y) = (big(&a), big(&b));
    let (mut first, mut second) = (vec![POISON; 2 * n + m + 2], vec![POISON; 2 * n + m + 2]);
    match operation {
        0 => {
            multiplier.try_mul_low(&mut first[..len], &a, &b).unwrap();
            multiplier.try_mul_high(&mut second[..len], &a, &b).unwrap();
            let product = x * y;
            assert!(big(&first[..len]) == product.clone().keep_bits(64 * len as u32), "low: {multiplier:?}");
            assert!(big(&second[..len]) == product >> (64 * (n + m - len)), "high: {multiplier:?}");
        }
        // Beside the operand itself, the numbers next to a multiple or a square, where estimates are most often off.
        1 if y != 0 => {
            for dividend in [x.clone(), (x * &y + offset).abs()] {
                let (limbs, want) = (dividend.to_digits(Order::Lsf), dividend.div_rem(y.clone()));
                multiplier.div_rem(&mut first, &mut second, &limbs, &b).unwrap();
                assert!((big(&first), big(&second)) == want, "division: {multiplier:?}");
                multiplier.prepare_divisor(&b, len).unwrap().div_rem(&mut first, &mut second, &limbs).unwrap();
                assert!((big(&first), big(&second)) == want, "prepared: {multiplier:?}");
                if want.1 == 0 {
                    multiplier.div_exact(&mut first, &limbs, &b).unwrap();
                    assert!(big(&first) == want.0, "exact: {multiplier:?}");
                }
            }
        }
        _ => {
            for number in [x.clone(), (x.square() + offset).abs()] {
                multiplier.sqrt_rem(&mut first, &mut second, &number.to_digits(Order::Lsf)).unwrap();
                assert!((big(&first), big(&second)) == number.sqrt_rem(Integer::new()), "root: {multiplier:?}");
            }
        }
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run(&mut Unstructured::new(bytes)).expect("a choice from a list that is not empty cannot fail");
});
