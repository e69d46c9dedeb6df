use crate::common::operands::Operands;
use crate::common::oracle::POISON;
use crate::common::{backends, scaled};
use crate::{big, limbs};
use nikhilam::__private::{Operations, factorial_limbs, fibonacci_limbs, power_limbs};
use nikhilam::{Backend, Multiplier, Threshold};
use rug::{Integer, ops::Pow};

fn check(multiplier: &Multiplier, a: &Integer, b: &Integer) {
    let (x, y, operations) = (limbs(a), limbs(b), Operations(Some(multiplier)));
    let [mut g, mut s, mut t] = [x.len().max(y.len()), y.len().max(1), x.len().max(1)].map(|len| vec![POISON; len]);
    let want = a.clone().extended_gcd(b.clone(), Integer::new());
    multiplier.gcd(&mut g, &x, &y).unwrap();
    assert!(big(&g) == want.0, "{} and {} limbs on {multiplier:?}", x.len(), y.len());

    let signed = |x: &[u64], negative| if negative { -big(x) } else { big(x) };
    let s_is_negative = operations.gcd_and_cofactor(&mut g, &mut s, &x, &y).unwrap();
    let t_is_negative = operations.other_cofactor(&mut t, [&g, &s, &x, &y], s_is_negative).unwrap();
    let got = (big(&g), signed(&s, s_is_negative), signed(&t, t_is_negative));
    assert!(got == want, "the cofactors of {} and {} limbs on {multiplier:?}", x.len(), y.len());
}

/// Numbers of about `len` limbs, built up from their gcd by quotients of one, of a few bits or of many limbs.
fn from_quotients(operands: &mut Operands, len: usize) -> (Integer, Integer) {
    let (gcd_len, rarity) = (operands.up_to(len / 2), 1 + operands.up_to(40 * len));
    let (mut a, mut b) = (big(&operands.any(gcd_len)) + 1u32, Integer::new());
    let most = [0, 3, 1 << 40][operands.up_to(2)];
    while a.significant_bits() < 64 * len as u32 {
        let long = if operands.up_to(rarity) == 0 { operands.up_to(len / 2) } else { 0 };
        b += (big(&operands.any(long)) + 1u32 + operands.up_to(most)) * &a;
        std::mem::swap(&mut a, &mut b);
    }
    (a, b)
}

fn check_length(multiplier: &Multiplier, operands: &mut Operands, len: usize) {
    let other = if operands.up_to(1) == 0 { len } else { operands.up_to(len) };
    for (a, b) in [(big(&operands.any(len)), big(&operands.any(other))), from_quotients(operands, len)] {
        check(multiplier, &a, &b);
        check(multiplier, &b, &a);
    }
}

#[test]
fn small_numbers_have_the_cofactors_of_gmp() {
    (0..20 * 20).for_each(|i| check(&Multiplier::new(), &(i / 20).into(), &(i % 20).into()));
}

#[test]
fn every_short_length_with_and_without_halves() {
    let (mut operands, baked) = (Operands::new(20), Multiplier::new());
    for multiplier in [baked, baked.with_thresholds(baked.thresholds().with(Threshold::HalfGcd, 0))] {
        for len in 0..=scaled(70, 20) {
            (0..1 + scaled(200, 20) / (1 + len)).for_each(|_| check_length(&multiplier, &mut operands, len));
        }
    }
}

#[test]
fn long_numbers() {
    let mut operands = Operands::new(21);
    for backend in backends().into_iter().filter(|&backend| backend != Backend::software_model()) {
        for len in [150, 401, scaled(1100, 500)] {
            check_length(&Multiplier::for_backend(backend), &mut operands, len);
        }
    }
}

#[test]
fn a_short_output_is_an_error() {
    let mut out = [POISON];
    let error = nikhilam::gcd(&mut out, &[1; 3], &[1, 1, 0]).unwrap_err();
    assert_eq!((error.to_string().as_str(), out), ("the gcd has 1 limbs, but needs 2", [POISON]));
}

#[test]
fn factorials_fibonacci_numbers_and_powers_fit_their_bounds() {
    let operations = Operations(None);
    for n in (0..200).chain([255, 256, 1000, 4097, 30_000]) {
        let mut out = vec![POISON; factorial_limbs(n.into())];
        operations.factorial(&mut out, n.into()).unwrap();
        assert!(big(&out) == Integer::from(Integer::factorial(n)), "{n}!");
        let mut out = vec![POISON; fibonacci_limbs(n.into())];
        operations.fibonacci(&mut out, n.into()).unwrap();
        assert!(big(&out) == Integer::from(Integer::fibonacci(n)), "F({n})");
        for base in [&[][..], &[1], &[2], &[10], &[u64::MAX], &[0, 6]] {
            let mut out = vec![POISON; power_limbs(base, n.into())];
            operations.power(&mut out, base, n.into()).unwrap();
            assert!(big(&out) == big(base).pow(n), "{base:?}^{n}");
        }
    }
}
