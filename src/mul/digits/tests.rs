//! The bounds of the digit radices, held against the real leaves and the real recursion.

use super::carry::{Carry, SQUEEZED, squeeze};
use super::radix::{DigitRadix, Digits, Vector};
use super::split::Splitter;
use super::{Band, Radix52};
use crate::Backend;
use crate::arch::native::with_fma48;
use crate::arch::{Lanes, with_ifma, with_mul32};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use rug::Integer;

/// Runs a generic check on each radix of each back end, and says which those were.
macro_rules! each_radix {
    ($check:ident) => {
        for backend in Backend::available().chain([Backend::software_model()]) {
            with_ifma!(backend, |l| $check(Radix52(l)), ());
            with_mul32!(backend, |l| $check(super::Radix28(l)), ());
            with_fma48!(backend, |l| $check(super::Radix48(l)), ());
        }
        let has =
            |name| if Backend::available().any(|backend| backend.name() == name) { "ran" } else { "NOT ON THIS CPU" };
        let (wide, doubles, narrow) = (has("avx512"), has("avx2"), has("neon"));
        println!(
            "radix 52 and 28 on the model: ran; 52 on avx512: {wide}; 48 on avx2: {doubles}; 28 on neon: {narrow}"
        );
    };
}

fn vectors<R: DigitRadix>(radix: R, lanes: &[u64]) -> Vec<Vector<R>> {
    // SAFETY: each chunk is one vector.
    lanes.chunks_exact(R::Lanes::N).map(|chunk| unsafe { radix.lanes().load(chunk.as_ptr()) }).collect()
}

fn lanes<R: DigitRadix>(radix: R, vectors: &[Vector<R>]) -> Vec<u64> {
    let mut lanes = vec![0; vectors.len() * R::Lanes::N];
    for (chunk, &vector) in lanes.chunks_exact_mut(R::Lanes::N).zip(vectors) {
        // SAFETY: each chunk is one vector.
        unsafe { radix.lanes().store(chunk.as_mut_ptr(), vector) };
    }
    lanes
}

fn value<R: DigitRadix>(signed_lanes: &[u64]) -> Integer {
    signed_lanes.iter().rev().fold(Integer::new(), |above, &lane| (above << R::BITS) + lane as i64)
}

fn assert_within<R: DigitRadix>(signed_lanes: &[u64], bound: usize) {
    assert!(bound <= Carry::<R>::LIMIT, "the bound {bound} is over the limit");
    let largest = signed_lanes.iter().map(|&lane| (lane as i64).unsigned_abs()).max().unwrap();
    assert!(largest < (bound as u64) << R::BITS, "{largest} is over the bound {bound}");
}

fn check_product<R: DigitRadix>(radix: R, karatsuba: usize, a: &[u64], b: &[u64]) {
    let (splitter, x, y) = (Splitter { radix, karatsuba }, vectors(radix, a), vectors(radix, b));
    let (x, y) = (Digits { vectors: &x[..], count: a.len() }, Digits { vectors: &y[..], count: b.len() });
    let garbage = |len| vec![radix.lanes().splat(u64::MAX / 3); len];
    let (n, m) = (x.vectors.len(), y.vectors.len());
    let mut sums = garbage(n + m);
    let bound = splitter.mul(&mut sums, x, y, &mut garbage(splitter.scratch(n, m)));
    assert_eq!(value::<R>(&lanes(radix, &sums)), value::<R>(a) * value::<R>(b), "{n} × {m} vectors in {}", R::NAME);
    assert_within::<R>(&lanes(radix, &sums), bound);
    let mut sums = garbage(2 * m);
    let bound = splitter.sqr(&mut sums, y, &mut garbage(splitter.scratch(m, m)));
    assert_eq!(value::<R>(&lanes(radix, &sums)), value::<R>(b).square(), "{m} vectors squared in {}", R::NAME);
    assert_within::<R>(&lanes(radix, &sums), bound);
}

/// Digits whose products have the largest high half, and the largest low half of each sign.
fn extreme_pairs<R: DigitRadix>() -> [(u64, u64); 6] {
    let (ones, half) = ((1 << R::BITS) - 1, 1 << (R::BITS - 1));
    [(ones, ones), (1, ones), (1, half - 1), (1, half), (1, half + 1), (ones, half + 1)]
}

#[test]
fn the_longest_leaves_are_exact_on_the_worst_digits() {
    fn check<R: DigitRadix>(radix: R) {
        for (n, m) in [
            (R::LEAF_LONGER, R::LEAF_SHORTER),
            (R::LEAF_SHORTER, R::LEAF_SHORTER),
            (R::LEAF_SHORTER + 1, R::LEAF_SHORTER + 1),
        ] {
            for (x, y) in extreme_pairs::<R>() {
                check_product(radix, usize::MAX, &vec![x; n * R::Lanes::N], &vec![y; m * R::Lanes::N]);
            }
        }
    }
    each_radix!(check);
}

/// These have columns of several runs, and a longer operand that comes in several pieces.
#[test]
fn the_one_pass_products_are_exact_on_the_worst_digits() {
    fn check<R: DigitRadix>(radix: R) {
        let big = |limbs: &[u64]| Integer::from_digits(limbs, rug::integer::Order::Lsf);
        let repeated = |digit: u64, limbs: usize| {
            let mut number = vec![0; limbs];
            value::<R>(&vec![digit; 3 * limbs])
                .keep_bits(64 * limbs as u32)
                .write_digits(&mut number, rug::integer::Order::Lsf);
            number
        };
        for (n, m) in
            [(48, 48), (120, 120), (144, 144), (144, 49), (121, 48), (500, 47), (241, 1), (140, 110), (140, 111)]
        {
            for (x, y) in extreme_pairs::<R>().into_iter().chain([(1 << 23, 1 << 23), (1 << 24, 1 << 22)]) {
                let (a, b, mut product, mut square) = (repeated(x, n), repeated(y, m), vec![0; n + m], vec![0; 2 * m]);
                let ran =
                    [radix.try_short::<false>(&mut product, [&a, &b]), radix.try_short::<true>(&mut square, [&b, &b])];
                let expected = match R::BITS {
                    28 => [n <= 140 && m <= 110, m <= 110],
                    bits => [bits == 48, bits == 48 && m <= 120],
                };
                assert_eq!(ran, expected);
                assert!(!ran[0] || big(&product) == big(&a) * big(&b), "{n} × {m} limbs");
                assert!(!ran[1] || big(&square) == big(&b).square(), "{m} limbs squared");
            }
        }
    }
    each_radix!(check);
}

#[test]
fn every_shape_keeps_its_bound_and_its_scratch() {
    fn check<R: DigitRadix>(radix: R) {
        let (mut random, ones) = (StdRng::seed_from_u64(48), (1 << R::BITS) - 1);
        for (n, m) in (1..=24).flat_map(|n| (1..=n).map(move |m| (n, m))) {
            let karatsuba = [2, 3, 7, 12, usize::MAX][random.random_range(0..5)];
            let [a, b] = [n, m].map(|len| {
                let choices = [0, ones, ones, 1, random.random_range(0..=ones)];
                let kinds = random.random_range(2..=5);
                (0..len * R::Lanes::N).map(|_| choices[random.random_range(0..kinds)]).collect::<Vec<_>>()
            });
            check_product(radix, karatsuba, &a, &b);
        }
    }
    each_radix!(check);
}

/// Without its squeezes, the bound of this many levels would be far over the limit.
#[test]
fn deep_karatsuba_keeps_its_bound() {
    fn check<R: DigitRadix>(radix: R) {
        let (len, ones) = (128 * R::Lanes::N, (1 << R::BITS) - 1);
        // Halves that are far apart at every level, so that the differences are large too.
        let far_apart = |flip: u32| {
            (0..len)
                .map(|i| if ((i / R::Lanes::N).count_ones() + flip).is_multiple_of(2) { ones } else { 0 })
                .collect::<Vec<_>>()
        };
        check_product(radix, 2, &far_apart(0), &far_apart(1));
        check_product(radix, 9, &vec![ones; len], &far_apart(0));
    }
    each_radix!(check);
}

/// All ones make every block that is left out as large as it can be.
#[test]
fn a_band_keeps_its_error() {
    fn check<R: DigitRadix>(radix: R) {
        let (mut random, mut ran) = (StdRng::seed_from_u64(7), 0);
        for round in 0..300 {
            let [n, m] = [(); 2].map(|()| random.random_range(1..if round % 10 == 0 { 400 } else { 90 }));
            let [a, b] = [n, m]
                .map(|len| Vec::from_iter((0..len).map(|_| if round % 3 == 0 { u64::MAX } else { random.random() })));
            let from = random.random_range(0..n + m) * (round % 4).min(1);
            let mut out = vec![0; random.random_range(1..=n + m - from)];
            let Some(band) = Band::new(radix, n, m, from..from + out.len(), [14, 50][round % 2]) else { continue };
            band.run(&mut out, [&a, &b], from, &mut vec![u64::MAX / 3; band.scratch()]);
            let big = |limbs: &[u64]| Integer::from_digits(limbs, rug::integer::Order::Lsf);
            let error = (((big(&a) * big(&b)) >> (64 * from)) - big(&out)).keep_signed_bits(64 * out.len() as u32);
            assert!(error.abs() <= if from == 0 { 0 } else { n.min(m) + 2 }, "{n} × {m} from limb {from}");
            ran += 1;
        }
        assert!(ran > 100);
    }
    each_radix!(check);
}

#[test]
fn a_squeeze_keeps_the_value_of_the_largest_sums() {
    fn check<R: DigitRadix>(radix: R) {
        let largest = ((Carry::<R>::LIMIT as u64) << R::BITS) - 1;
        for signs in 0..1 << 7 {
            let mut before: Vec<_> =
                (0..7).map(|i| if signs >> i & 1 == 1 { largest.wrapping_neg() } else { largest }).collect();
            before.push(1 << (R::BITS - 1));
            let mut sums = vectors(radix, &before);
            squeeze(radix, &mut sums);
            assert_eq!(value::<R>(&lanes(radix, &sums)), value::<R>(&before));
            assert_within::<R>(&lanes(radix, &sums), SQUEEZED);
        }
    }
    each_radix!(check);
}
