//! Every integer type of the interop features, against GMP.

mod common;

use common::quick;
use crypto_bigint::{BoxedUint, Uint};
use nikhilam::interop::{NikhilamExt, PowModError, VariableTime};
use nikhilam::{Error, modular};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::{Integer, integer::Order};
use std::fmt::{Debug, Display};

const LENGTHS: [usize; 16] = [0, 1, 2, 3, 4, 5, 7, 8, 9, 17, 33, 112, 113, 224, 225, 700];

/// Random, all ones (the longest product) and a lone low bit in the top limb (the shortest).
fn operands(len: usize, rng: &mut StdRng) -> [Integer; 3] {
    let random: Vec<u64> = (0..len).map(|_| rng.random()).collect();
    let base = Integer::from(1) << (64 * len);
    [Integer::from_digits(&random, Order::Lsf), base.clone() - 1, base >> 64]
}

/// Random signs, or none.
fn with_sign(value: &Integer, signed: bool, rng: &mut StdRng) -> Integer {
    if signed && rng.random() { -value.clone() } else { value.clone() }
}

fn check_products<T: NikhilamExt<Product = T> + PartialEq + Debug>(signed: bool, from: impl Fn(&Integer) -> T) {
    let rng = &mut StdRng::seed_from_u64(1);
    for n in LENGTHS {
        for m in LENGTHS {
            for (a, b) in operands(n, rng).iter().zip(&operands(m, rng)) {
                let (a, b) = (with_sign(a, signed, rng), with_sign(b, signed, rng));
                assert_eq!(from(&a).nikhilam_mul(&from(&b)), from(&(a * b)), "{n} × {m} limbs");
            }
        }
        for a in operands(n, rng) {
            let a = with_sign(&a, signed, rng);
            let (ours, square) = (from(&a), from(&a.square()));
            assert_eq!(ours.nikhilam_sqr(), square, "{n} limbs");
            assert_eq!(ours.nikhilam_mul(&ours), square, "{n} limbs");
        }
    }
}

/// Calls `check` on bases, exponents and non-zero moduli of up to `longest` limbs.
fn for_powers(longest: usize, signed: bool, check: impl Fn(&Integer, &Integer, &Integer)) {
    let rng = &mut StdRng::seed_from_u64(2);
    let bases = [0, 1, longest].map(|len| operands(len, rng)).concat();
    let exponents = [0, 1].map(|len| operands(len, rng)).concat();
    for modulus in [1, longest.div_ceil(2)].map(|len| operands(len, rng)).concat() {
        for base in bases.iter().chain([&modulus]) {
            for exponent in &exponents {
                check(&with_sign(base, signed, rng), exponent, &with_sign(&modulus, signed, rng));
            }
        }
    }
}

fn gmp_power(base: &Integer, exponent: &Integer, modulus: &Integer) -> Integer {
    base.pow_mod_ref(exponent, modulus).expect("a power that exists").into()
}

fn check_powers<T: NikhilamExt + PartialEq + Debug>(signed: bool, from: impl Fn(&Integer) -> T) {
    for_powers(10, signed, |base, exponent, modulus| {
        let ours = from(base).nikhilam_pow_mod(&from(exponent), &from(modulus));
        assert_eq!(ours, Ok(from(&gmp_power(base, exponent, modulus))), "{base}^{exponent} mod {modulus}");
    });
    assert_eq!(small_power([2, 3, 0], from), Err(modular::Error::ZeroModulus.into()));
}

fn small_power<T: NikhilamExt>(values: [i32; 3], from: impl Fn(&Integer) -> T) -> Result<T, PowModError> {
    let [base, exponent, modulus] = values.map(|value| from(&value.into()));
    base.nikhilam_pow_mod(&exponent, &modulus)
}

/// `own_division` and `own_reading` are the crate's, whose conventions ours must have.
fn check_operations<T: VariableTime + PartialEq + Debug + Display>(
    signed: bool,
    from: impl Fn(&Integer) -> T,
    own_division: impl Fn(&T, &T) -> (T, T),
    own_reading: impl Fn(&str, u32) -> Option<T>,
) {
    let rng = &mut StdRng::seed_from_u64(4);
    for n in LENGTHS {
        for m in LENGTHS.into_iter().skip(1).step_by(2) {
            for (a, d) in operands(n, rng).iter().zip(&operands(m, rng)) {
                let (a, d) = (with_sign(a, signed, rng), with_sign(d, signed, rng));
                assert_eq!(from(&a).nikhilam_div_rem(&from(&d)), Ok(own_division(&from(&a), &from(&d))), "{n} by {m}");
                assert_eq!(from(&(a.clone() * &d)).nikhilam_div_exact(&from(&d)), Ok(from(&a)), "{n} by {m}");
            }
        }
        for a in operands(n, rng) {
            let (root, remainder) = a.clone().sqrt_rem(Integer::new());
            assert_eq!(from(&a).nikhilam_sqrt_rem(), Ok((from(&root), from(&remainder))), "{n} limbs");
            let (a, radix) = (with_sign(&a, signed, rng), rng.random_range(2..=36));
            let (ours, text) = (from(&a), a.to_string_radix(radix as i32));
            assert_eq!(ours.nikhilam_to_str_radix(10), Ok(ours.to_string()));
            assert_eq!(ours.nikhilam_to_str_radix(radix).as_ref(), Ok(&text));
            assert_eq!(ours.nikhilam_div_rem(&from(&Integer::ZERO)), Err(Error::ZeroDivisor));
            assert_eq!(T::nikhilam_from_str_radix(&text, radix), Ok(ours));
        }
    }
    assert_eq!(from(&7.into()).nikhilam_div_exact(&from(&2.into())), Err(Error::Inexact));
    assert!(!signed || from(&(-1).into()).nikhilam_sqrt_rem() == Err(Error::NegativeRoot));

    // Every text of up to four of these, with a digit at one end.
    let pieces = ["", "+", "-", "_", " ", "\x0b", "0", "F", "g", "é"];
    for index in 0..10_000 {
        let text = [1, 10, 100, 1000].map(|place| pieces[index / place % 10]).concat();
        for text in [format!("{text}0"), format!("1{text}"), format!("{text}_7")] {
            assert_eq!(T::nikhilam_from_str_radix(&text, 16).ok(), own_reading(&text, 16), "{text:?}");
        }
    }
    assert_eq!(T::nikhilam_from_str_radix("+", 10), Err(Error::NoDigits));
    for (text, at) in [("x", 0), ("+12x", 3), ("+1_2__3x_4", 7)] {
        let error = T::nikhilam_from_str_radix(text, 10);
        assert!(matches!(error, Err(Error::BadDigit { position, byte: b'x', .. }) if position == at), "{error:?}");
    }
}

#[test]
fn rug() {
    let read = |text: &str, radix| Integer::from_str_radix(text, radix as i32).ok();
    check_operations(true, Integer::clone, |a, d| a.div_rem_ref(d).into(), read);
    check_products(true, Integer::clone);
    check_powers(true, Integer::clone);
    assert_eq!(small_power([-3, -5, 14], Integer::clone), Ok(gmp_power(&(-3).into(), &(-5).into(), &14.into())));
    assert_eq!(small_power([2, -1, 14], Integer::clone), Err(PowModError::NoInverse));
    assert_eq!(small_power([2, -1, 0], Integer::clone), Err(modular::Error::ZeroModulus.into()));
}

/// On Windows, GMP's `unsigned long` cannot count the bits of 2^26 limbs. The operand is just short of that.
#[test]
fn rug_makes_a_product_of_over_2_to_the_32_bits() {
    let (top, low) = (u32::MAX - 192, Integer::from(12345));
    let (a, b) = ((Integer::from(1) << top) + &low, (Integer::from(1) << 300u32) + 7u32);
    let product = a.nikhilam_mul(&b);
    let limbs = product.as_limbs();
    assert_eq!(limbs.len(), (1 << 26) + 2);
    let (bottom, upper) = limbs.split_at(top as usize / 64);
    assert_eq!(Integer::from_digits(bottom, Order::Lsf), low * &b);
    assert_eq!(Integer::from_digits(upper, Order::Lsf), b << (top % 64));
}

macro_rules! test_num_bigint {
    ($series:ident) => {
        #[test]
        fn $series() {
            use $series::{BigInt, BigUint};
            let unsigned = |value: &Integer| BigUint::new(value.to_digits(Order::Lsf));
            let signed = |value: &Integer| BigInt::from(unsigned(value)) * value.cmp0() as i32;
            check_products(false, unsigned);
            check_products(true, signed);
            let read = |text: &str, radix| BigUint::parse_bytes(text.as_bytes(), radix);
            check_operations(false, unsigned, |a, d| (a / d, a % d), read);
            let read = |text: &str, radix| BigInt::parse_bytes(text.as_bytes(), radix);
            check_operations(true, signed, |a, d| (a / d, a % d), read);
            check_powers(false, unsigned);
            // Its own convention: the residue has the modulus's sign.
            for_powers(4, true, |base, exponent, modulus| {
                let [base, exponent, modulus] = [base, exponent, modulus].map(signed);
                assert_eq!(base.nikhilam_pow_mod(&exponent, &modulus), Ok(base.modpow(&exponent, &modulus)));
            });
            assert_eq!(small_power([2, -1, 7], signed), Err(PowModError::NegativeExponent));
        }
    };
}
test_num_bigint!(num_bigint);
test_num_bigint!(num_bigint_04);

macro_rules! test_dashu {
    ($series:ident) => {
        #[test]
        fn $series() {
            use $series::{IBig, UBig};
            let unsigned = |value: &Integer| UBig::from_words(value.as_limbs());
            let signed = |value: &Integer| IBig::from(unsigned(value)) * value.cmp0() as i32;
            check_products(false, unsigned);
            check_products(true, signed);
            check_powers(false, unsigned);
            check_powers(true, signed);
            check_operations(
                false,
                unsigned,
                |a, d| (a / d, a % d),
                |text, radix| UBig::from_str_radix(text, radix).ok(),
            );
            check_operations(true, signed, |a, d| (a / d, a % d), |text, radix| IBig::from_str_radix(text, radix).ok());
            assert_eq!(small_power([2, -1, 7], signed), Err(PowModError::NegativeExponent));
        }
    };
}
test_dashu!(dashu_int);
test_dashu!(dashu_int_04);

#[test]
fn crypto_bigint_boxed() {
    let boxed = |value: &Integer| BoxedUint::from(value.as_limbs().to_vec());
    check_products(false, boxed);
    assert_eq!(BoxedUint::zero_with_precision(640).nikhilam_mul(&BoxedUint::one()).bits_precision(), 704);
    for_powers(10, false, |base, exponent, modulus| {
        let want = if modulus.is_odd() {
            Ok(boxed(&gmp_power(base, exponent, modulus)))
        } else {
            Err(modular::Error::EvenModulus.into())
        };
        assert_eq!(boxed(base).nikhilam_pow_mod(&boxed(exponent), &boxed(modulus)), want);
    });
    assert_eq!(small_power([2, 3, 0], boxed), Err(modular::Error::ZeroModulus.into()));
}

/// The low `N` limbs of the two's complement.
fn fixed<const N: usize>(value: &Integer) -> Uint<N> {
    let mut words = [0; N];
    value.clone().keep_bits(64 * N as u32).write_digits(&mut words, Order::Lsf);
    Uint::from_words(words)
}

fn check_fixed<const N: usize>() {
    let rng = &mut StdRng::seed_from_u64(3);
    let halves = |product: Integer| (fixed::<N>(&product), fixed::<N>(&(product >> (64 * N))));
    let int = |value: &Integer| *fixed::<N>(value).as_int();
    let earlier = |value: &Integer| crypto_bigint_05::Uint::from_words(fixed::<N>(value).to_words());
    let earlier_halves = |product: Integer| (earlier(&product), earlier(&(product >> (64 * N))));
    let mut values = operands(N, rng).to_vec();
    values.extend([Integer::ZERO, Integer::from(1) << (64 * N - 1)]);
    for a in &values {
        assert_eq!(fixed::<N>(a).nikhilam_sqr(), halves(a.clone().square()));
        assert_eq!(earlier(a).nikhilam_sqr(), earlier_halves(a.clone().square()));
        let (low, high, negative) = int(a).nikhilam_sqr();
        assert_eq!(((low, high), negative.to_bool()), (int(a).abs().widening_square(), false));
        for b in &values {
            assert_eq!(fixed::<N>(a).nikhilam_mul(&fixed(b)), halves(a.clone() * b));
            assert_eq!(earlier(a).nikhilam_mul(&earlier(b)), earlier_halves(a.clone() * b));
            let [ours, theirs] = [int(a).nikhilam_mul(&int(b)), int(a).widening_mul(&int(b))];
            assert_eq!((ours.0, ours.1, ours.2.to_bool()), (theirs.0, theirs.1, theirs.2.to_bool()));
        }
    }
    for_powers(N.min(10), true, |base, exponent, modulus| {
        // Halved, they fit in an `Int`.
        let [base, exponent, modulus] = [base, exponent, modulus].map(|value| Integer::from(value >> 1u32));
        let modulus = modulus | 1;
        let want = gmp_power(&base, &exponent, &modulus);
        assert_eq!(int(&base).nikhilam_pow_mod(&int(&exponent), &int(&modulus)), Ok(int(&want)));
        let (base, modulus) = (base.abs(), modulus.abs());
        let want = gmp_power(&base, &exponent, &modulus);
        assert_eq!(fixed::<N>(&base).nikhilam_pow_mod(&fixed(&exponent), &fixed(&modulus)), Ok(fixed(&want)));
        assert_eq!(earlier(&base).nikhilam_pow_mod(&earlier(&exponent), &earlier(&modulus)), Ok(earlier(&want)));
    });
    assert_eq!(small_power([2, -1, 7], int), Err(PowModError::NegativeExponent));
    assert_eq!(small_power([2, 3, 10], fixed::<N>), Err(modular::Error::EvenModulus.into()));
}

#[test]
fn crypto_bigint_fixed() {
    check_fixed::<1>();
    check_fixed::<4>();
    check_fixed::<9>();
    check_fixed::<16>();
    // Its powers take half a minute under an emulator.
    if !quick() {
        check_fixed::<32>();
    }
}
