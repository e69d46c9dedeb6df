//! Refusals name their cause and leave the output alone.

use nikhilam::ct;
use nikhilam::modular::{Error, Montgomery, NearBase, pow_vartime};

#[test]
fn zero_and_even_moduli() {
    for zero in [&[][..], &[0], &[0, 0]] {
        assert_eq!(Montgomery::new(zero).unwrap_err(), Error::ZeroModulus);
        assert_eq!(NearBase::new(zero).unwrap_err(), Error::ZeroModulus);
        let mut out = vec![7; zero.len()];
        assert_eq!(pow_vartime(&mut out, &[2], &[3], zero).unwrap_err().to_string(), "the modulus is zero");
        assert!(out.iter().all(|&limb| limb == 7));
    }
    for even in [&[2][..], &[0, 1]] {
        assert!(Montgomery::new(even).unwrap_err().to_string().contains("the modulus is even"));
    }
}

#[test]
fn moduli_far_from_a_base() {
    assert!(NearBase::new(&[1 << 48, 1]).is_ok());
    for far in [&[1][..], &[2], &[(1 << 48) + 1, 1], &[1, 3]] {
        assert_eq!(NearBase::new(far).unwrap_err(), Error::NotNearBase);
    }
}

#[test]
fn a_power_with_the_wrong_output_length() {
    let (context, mut right, mut wrong) = (Montgomery::new(&[127]).unwrap(), [7], [7; 2]);
    for result in [
        context.pow(&mut wrong, &[2], &[3]),
        context.pow_vartime(&mut wrong, &[2], &[3]),
        Montgomery::pow_pair([&context; 2], [&mut right, &mut wrong], [&[2]; 2], [&[3]; 2]),
        NearBase::new(&[127]).unwrap().pow(&mut wrong, &[2], &[3]),
        pow_vartime(&mut wrong, &[2], &[3], &[127]),
    ] {
        assert_eq!(result.unwrap_err().to_string(), "the output has 2 limbs, but the modulus has 1");
    }
    assert_eq!((right, wrong), ([7], [7; 2]));
}

#[test]
#[should_panic(expected = "an operand has 1 limbs, but the modulus has 2")]
fn a_montgomery_product_with_a_short_operand() {
    Montgomery::new(&[1, 1]).unwrap().mul(&mut [0; 2], &[1, 0], &[1]);
}

#[test]
#[should_panic(expected = "the output has 3 limbs, but the modulus has 4")]
fn a_folded_square_with_a_short_output() {
    NearBase::new(&[u64::MAX; 4]).unwrap().sqr(&mut [0; 3], &[1; 4]);
}

#[test]
#[should_panic(expected = "the output has 3 limbs, but a product of 1 and 1 limbs needs 2")]
fn a_constant_time_product_with_a_long_output() {
    ct::mul(&mut [0; 3], &[95], &[96]);
}

#[test]
fn debug_output_hides_the_modulus() {
    assert_eq!(format!("{:?}", Montgomery::new(&[1009]).unwrap()), "Montgomery { limbs: 1, .. }");
}
