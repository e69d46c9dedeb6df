//! Partial products, division, square roots and radix conversion against GMP.

#![no_main]

#[path = "../choices.rs"]
mod choices;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/common/oracle.rs"]
mod oracle;

use arbitrary::{Result, Unstructured};
use choices::{edit, length, multiplier, operand};
use gmp_mpfr_sys::gmp::{mpz_get_str, mpz_set_str};
use nikhilam::{Error, Multiplier, digits_needed, limbs_needed};
use oracle::{POISON, integer as big};
use rug::{Integer, integer::Order};

/// Both ways, into outputs of the least length allowed; then with one byte of the text replaced.
fn check_radix(multiplier: &Multiplier, number: &Integer, radix: u32, input: &mut Unstructured) -> Result<()> {
    let mut want = vec![0u8; number.significant_bits() as usize + 3];
    // SAFETY: there is room for a digit for each bit, a sign and the terminator. rug stops at radix 36.
    unsafe { mpz_get_str(want.as_mut_ptr().cast(), radix as i32, number.as_raw()) };
    want.truncate(want.iter().position(|&byte| byte == 0).unwrap());

    let mut text = vec![0; digits_needed(number.as_limbs(), radix).unwrap()];
    let digits = multiplier.to_digits(&mut text, number.as_limbs(), radix).unwrap();
    assert!(text[..digits] == want, "printing in radix {radix}: {multiplier:?}");
    let mut back = vec![POISON; limbs_needed(digits, radix).unwrap()];
    multiplier.from_digits(&mut back, &want, radix).unwrap();
    assert!(big(&back) == *number, "parsing in radix {radix}: {multiplier:?}");

    let (at, mut changed) = (input.choose_index(digits)?, Integer::new());
    want[at] = input.arbitrary()?;
    let result = multiplier.from_digits(&mut back, &want, radix);
    want.push(0);
    // SAFETY: the text is terminated. GMP takes signs and spaces too, so it is not asked about them.
    if want[at].is_ascii_alphanumeric()
        && unsafe { mpz_set_str(changed.as_raw_mut(), want.as_ptr().cast(), radix as i32) } == 0
    {
        assert!(result.is_ok() && big(&back) == changed, "parsing in radix {radix}: {multiplier:?}");
    } else {
        assert!(matches!(result, Err(Error::BadDigit { position, .. }) if position == at) && big(&back) == *number);
    }
    Ok(())
}

fn run(input: &mut Unstructured) -> Result<()> {
    let (multiplier, bits) = multiplier(input)?;
    let (n, m, operation) = (length(input, bits)?, length(input, bits)?, input.int_in_range(0..=3)?);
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
            // At any length, or at one that is quick.
            let quick = multiplier.wrapped_limbs(len.max(1));
            let mut residue = vec![POISON; if offset == 0 { len.max(1) } else { quick }];
            let is_top = multiplier.try_mul_wrapped(&mut residue, &a, &b).unwrap();
            let top = Integer::from(1) << (64 * residue.len());
            assert!(big(&residue) + &top * u32::from(is_top) == &product % (top + 1u32), "wrapped: {multiplier:?}");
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
        // Beside the operand itself, a number next to a power of the radix, or with a run of its end digits.
        2 => {
            let radix = if input.arbitrary()? { 10 } else { input.int_in_range(2..=62)? };
            let power = Integer::from(Integer::u_pow_u(radix, input.int_in_range(0..=11 * n as u32)?));
            for number in [x.clone(), (y * &power + offset).abs(), (x - power).abs()] {
                check_radix(&multiplier, &number, radix, input)?;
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
