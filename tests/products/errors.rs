//! Bad lengths are refused with their cause, and the output is untouched.

use crate::common::multipliers;
use crate::common::oracle::POISON;
use nikhilam::{Error, MAX_PRODUCT_LIMBS, limbs};
use std::panic::{AssertUnwindSafe, catch_unwind};

fn panic_message<R>(work: impl FnOnce() -> R) -> String {
    let payload = catch_unwind(AssertUnwindSafe(work)).err().expect("it panics");
    *payload.downcast().expect("the message is formatted")
}

#[test]
fn a_wrong_output_length_is_an_error() {
    let multipliers = multipliers();
    for (n, m) in [(0, 0), (1, 0), (1, 1), (3, 2), (8, 8), (9, 40), (300, 300)] {
        let (a, b) = (vec![7; n], vec![9; m]);
        for len in [0, 1, (n + m).saturating_sub(1), n + m + 1, (2 * n).saturating_sub(1), 2 * n + 1] {
            let mut out = vec![POISON; len];
            let names = |result, other| matches!(result, Err(Error::OutputLength { out, a, b, .. }) if (out, a, b) == (len, n, other));
            if len != n + m {
                assert!(names(nikhilam::try_mul(&mut out, &a, &b), m));
                assert!(multipliers.iter().all(|multiplier| names(multiplier.try_mul(&mut out, &a, &b), m)));
            }
            if len != 2 * n {
                assert!(names(nikhilam::try_sqr(&mut out, &a), n));
                assert!(multipliers.iter().all(|multiplier| names(multiplier.try_sqr(&mut out, &a), n)));
            }
            assert!(out.iter().all(|&limb| limb == POISON));
        }
    }
}

#[test]
fn the_panics_name_the_lengths() {
    let (out, multiplier) = (&mut [0; 7], nikhilam::Multiplier::new());
    let product = "the output has 7 limbs, but a product of 3 and 2 limbs needs 5";
    assert_eq!(panic_message(|| nikhilam::mul(out, &[1; 3], &[1; 2])), product);
    assert_eq!(panic_message(|| multiplier.mul(out, &[1; 3], &[1; 2])), product);
    let square = "the output has 7 limbs, but a product of 4 and 4 limbs needs 8";
    assert_eq!(panic_message(|| nikhilam::sqr(out, &[1; 4])), square);
    assert_eq!(panic_message(|| multiplier.sqr(out, &[1; 4])), square);

    assert!(panic_message(|| limbs::add(out, &[1; 6], &[1; 6])).contains("(7 limbs)"));
    assert!(panic_message(|| limbs::sub(out, &[1; 7], &[1; 8])).contains("(8)"));
    assert!(panic_message(|| limbs::shl(out, &[1; 8], 1)).contains("(8)"));
    assert!(panic_message(|| limbs::shr(out, &[1; 7], 64)).contains("not 64"));
    assert_eq!(*out, [0; 7]);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_product_over_the_limit_is_refused() {
    // Zeroed pages cost nothing until they are touched.
    let (a, mut out) = (vec![0; MAX_PRODUCT_LIMBS / 2 + 1], vec![0; MAX_PRODUCT_LIMBS + 2]);
    out[0] = POISON;
    let too_long = |error| matches!(error, Some(Error::TooLong { max: MAX_PRODUCT_LIMBS, .. }));
    assert!(too_long(nikhilam::try_mul(&mut out, &a, &a).err()) && too_long(nikhilam::try_sqr(&mut out, &a).err()));
    for multiplier in multipliers() {
        assert!(
            too_long(multiplier.try_mul(&mut out, &a, &a).err()) && too_long(multiplier.try_sqr(&mut out, &a).err())
        );
        assert!(too_long(multiplier.mul_scratch_limbs(usize::MAX, 2).err()));
        assert!(too_long(multiplier.sqr_scratch_limbs(usize::MAX / 2 + 1).err()));
    }
    assert_eq!(out[0], POISON);
}
