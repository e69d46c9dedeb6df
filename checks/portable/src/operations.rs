use crate::operands::Operands;
use crate::{POISON, any_settings, base, big};
use nikhilam::{Backend, Multiplier};
use num_bigint::BigUint;
use num_integer::Integer;

/// Runs `check` on two operands, neither empty: half of the time on the baked thresholds, and now and then long.
fn rounds(backend: Backend, operands: &mut Operands, check: impl Fn(&Multiplier, &[u64], &[u64], &mut Operands)) {
    for round in 0..400 {
        let settings = if round % 2 == 0 { Multiplier::for_backend(backend) } else { any_settings(backend, operands) };
        let longest = if round % 50 < 2 { 2000 } else { operands.pick(&[8, 40, 200]) };
        let [a, b] = [2 * longest, longest].map(|longest| {
            let len = 1 + operands.up_to(longest);
            if round % 4 < 2 { operands.random(len) } else { operands.any(len) }
        });
        check(&settings, &a, &b, operands);
    }
}

pub fn parts(backend: Backend, operands: &mut Operands) {
    rounds(backend, operands, |settings, a, b, operands| {
        let (n, m, product) = (a.len(), b.len(), big(a) * big(b));
        let len = 1 + operands.up_to(n + m - 1);
        let (mut low, mut high, mut wrapped) = (vec![POISON; len], vec![POISON; len], vec![POISON; len]);
        settings.try_mul_low(&mut low, a, b).unwrap();
        settings.try_mul_high(&mut high, a, b).unwrap();
        let is_minus_one = settings.try_mul_wrapped(&mut wrapped, a, b).unwrap();
        let expected = [&product % base(len), &product >> (64 * (n + m - len)), &product % (base(len) + 1u8)];
        let found = [big(&low), big(&high), big(&wrapped) + base(len) * u8::from(is_minus_one)];
        assert!(found == expected, "{len} limbs of {n} × {m} with {settings:?}");

        let (other, bits, mut out) = (operands.any(n), operands.up_to(63) as u32, vec![POISON; n]);
        let carry = settings.add(&mut out, a, &other);
        assert!(big(&out) + base(n) * u8::from(carry) == big(a) + big(&other), "a sum of {n} limbs");
        let borrow = settings.sub(&mut out, a, &other);
        assert!(big(&out) + big(&other) == big(a) + base(n) * u8::from(borrow), "a difference of {n} limbs");
        let above = settings.shl(&mut out, a, bits);
        assert!(big(&out) + base(n) * above == big(a) << bits, "{n} limbs, {bits} bits up");
        settings.shr(&mut out, a, bits);
        assert!(big(&out) == big(a) >> bits, "{n} limbs, {bits} bits down");
    });
}

pub fn division(backend: Backend, operands: &mut Operands) {
    rounds(backend, operands, |settings, a, d, _| {
        let (n, m) = (a.len(), d.len());
        let (mut quotient, mut rest) = (vec![POISON; n + 1], vec![POISON; m]);
        let result = settings.div_rem(&mut quotient, &mut rest, a, d).ok().map(|()| (big(&quotient), big(&rest)));
        let expected = (big(d) != BigUint::ZERO).then(|| big(a).div_rem(&big(d)));
        assert!(result == expected, "{n} by {m} limbs with {settings:?}");

        let (mut root, mut rest) = (vec![POISON; n.div_ceil(2)], vec![POISON; n / 2 + 1]);
        settings.sqrt_rem(&mut root, &mut rest, a).unwrap();
        let (root, rest) = (big(&root), big(&rest));
        assert!(&root * &root + &rest == big(a) && rest <= root * 2u8, "the root of {n} limbs with {settings:?}");

        let (a, d, mut divisor) = (&a[..n.min(150)], &d[..m.min(150)], vec![POISON; 150]);
        settings.gcd(&mut divisor, a, d).unwrap();
        assert!(big(&divisor) == big(a).gcd(&big(d)), "the gcd of {n} and {m} limbs with {settings:?}");
    });
}

pub fn text(backend: Backend, operands: &mut Operands) {
    rounds(backend, operands, |settings, _, a, operands| {
        let radix = operands.pick(&[10, 10, 10, 2, 7, 16, 36]);
        let mut text = vec![0; nikhilam::digits_needed(a, radix).unwrap()];
        let digits = settings.to_digits(&mut text, a, radix).unwrap();
        let expected = big(a).to_str_radix(radix);
        assert!(&text[..digits] == expected.as_bytes(), "{} limbs to radix {radix} with {settings:?}", a.len());
        let mut back = vec![POISON; nikhilam::limbs_needed(digits, radix).unwrap()];
        settings.from_digits(&mut back, expected.as_bytes(), radix).unwrap();
        assert!(big(&back) == big(a), "{} limbs from radix {radix} with {settings:?}", a.len());
    });
}
