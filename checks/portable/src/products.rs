use crate::operands::{Operands, Pattern, from_digits};
use crate::{POISON, any_settings, base, big};
use nikhilam::{Algorithm, Backend, Multiplier, ct};

/// The product, and the square of `b`, with each of `multipliers`.
#[track_caller]
fn check(multipliers: &[Multiplier], a: &[u64], b: &[u64]) {
    let (n, m, expected) = (a.len(), b.len(), [big(a) * big(b), big(b) * big(b)]);
    for multiplier in multipliers {
        let (mut product, mut square) = (vec![POISON; n + m], vec![POISON; 2 * m]);
        multiplier.mul(&mut product, a, b);
        multiplier.sqr(&mut square, b);
        assert!(big(&product) == expected[0], "{n} × {m} limbs with {multiplier:?}");
        assert!(big(&square) == expected[1], "{m} limbs squared with {multiplier:?}");
    }
}

/// Each shape has a kernel of its own somewhere.
pub fn short(backend: Backend, operands: &mut Operands) {
    let multipliers =
        [Algorithm::Auto, Algorithm::Schoolbook].map(|with| Multiplier::for_backend(backend).with_algorithm(with));
    let shapes = (0..=40).flat_map(|n| (0..=40).map(move |m| (n, m)));
    for (n, m) in shapes.chain((41..=300).flat_map(|n| [(n, n), (n, n * 7 % 41), (n, n * 2 / 3)])) {
        for pattern in [Pattern::Ones, operands.pick(&Pattern::ALL), Pattern::Random] {
            let (a, b) = (operands.of(pattern, n), operands.of(pattern, m));
            check(&multipliers, &a, &b);
            let (expected, mut out) = (big(&a) * big(&b), vec![POISON; n + m]);
            ct::mul_on(backend, &mut out, &a, &b);
            assert!(big(&out) == expected, "{n} × {m} secret limbs");
            out.fill(POISON);
            nikhilam::mul(&mut out, &a, &b);
            assert!(big(&out) == expected, "{n} × {m} limbs by the free function");
        }
    }
}

/// The transforms, on random operands and on the largest digits of each width.
pub fn long(backend: Backend, operands: &mut Operands) {
    let with = |algorithm| Multiplier::for_backend(backend).with_algorithm(algorithm);
    let multipliers = [Algorithm::Auto, Algorithm::Toom3, Algorithm::Fft, Algorithm::Ntt].map(with);
    for n in (0..14).map(|step| (100.0 * 1.33f64.powi(step)) as usize) {
        let m = 1 + operands.up_to(n - 1);
        check(&multipliers, &operands.random(n), &operands.random(m));
        check(&multipliers, &operands.any(n), &operands.any(n));
        for width in 16..=21 {
            let extreme = from_digits(n, width, |i| (1 << (width - 1)) - u64::from(i > 0));
            check(&multipliers[2..3], &extreme, &extreme);
        }
    }
}

/// Here a product takes the NTT, or is cut to the FFT's size: any on WebAssembly, and a square on `scalar`.
pub fn past_the_fft(backend: Backend, operands: &mut Operands) {
    let (automatic, limb) = (Multiplier::for_backend(backend), operands.random(1)[0]);
    // One limb repeated `m` times is `limb·(B^m − 1)/(B − 1)`, so a product by it is known in linear time.
    let by_repeated = |a: &[u64], m: usize| ((big(a) << (64 * m)) - big(a)) * limb / u64::MAX;
    let ntt = automatic.with_algorithm(Algorithm::Ntt);
    for (multiplier, n, m) in [(ntt, 70_000, 66_000), (automatic, 70_000, 66_000), (automatic, 110_000, 60_000)] {
        let (a, factor, mut out) = (operands.random(n), vec![limb; m], vec![POISON; n + m]);
        multiplier.mul(&mut out, &a, &factor);
        assert!(big(&out) == by_repeated(&a, m), "{n} × {m} limbs with {multiplier:?}");
    }

    let n = automatic.wrapped_limbs(100_000);
    let (a, factor, mut out) = (operands.random(n), vec![limb; n], vec![POISON; 2 * n]);
    let product = by_repeated(&a, n);
    let (low, high) = (&product & (base(n) - 1u8), &product >> (64 * n));
    automatic.sqr(&mut out, &factor);
    assert!(big(&out) == by_repeated(&factor, n), "{n} limbs squared");
    automatic.prepare(&factor, n).unwrap().mul(&mut out, &a);
    assert!(big(&out) == product, "a prepared factor of {n} limbs");
    let half = &mut out[..n];
    automatic.try_mul_high(half, &a, &factor).unwrap();
    assert!(big(half) == high, "the high {n} limbs");
    automatic.try_mul_low(half, &a, &factor).unwrap();
    assert!(big(half) == low, "the low {n} limbs");
    let (is_minus_one, modulus) = (automatic.try_mul_wrapped(half, &a, &factor).unwrap(), base(n) + 1u8);
    assert!(big(half) + base(n) * u8::from(is_minus_one) == (low + &modulus - high) % modulus, "wrapped at {n} limbs");

    let extra_scratch = if cfg!(target_family = "wasm") { (12 << 20) / 8 } else { 0 };
    for n in (0..40).map(|step| (65_536.0 * 1.1f64.powi(step)) as usize) {
        assert!(automatic.sqr_scratch_limbs(n).unwrap() <= 10 * n + extra_scratch, "scratch of {n} squared");
        for m in (1..=9).map(|ninths| n / 9 * ninths) {
            assert!(automatic.mul_scratch_limbs(n, m).unwrap() <= 5 * (n + m) + extra_scratch, "scratch of {n} × {m}");
        }
    }
}

pub fn on_any_thresholds(backend: Backend, operands: &mut Operands) {
    for _ in 0..1000 {
        let (settings, n, m) = (any_settings(backend, operands), operands.up_to(330), operands.up_to(150));
        check(&[settings], &operands.any(n), &operands.any(m));
        check(&[settings], &operands.random(n), &operands.random(m));
    }
    for algorithm in [Algorithm::Nikhilam, Algorithm::Hybrid] {
        check(
            &[Multiplier::for_backend(backend).with_algorithm(algorithm)],
            &operands.random(35),
            &operands.random(30),
        );
    }
}
