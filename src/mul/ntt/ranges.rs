//! That no residue leaves the range in which doubles are exact: the real loops, run on intervals.
//!
//! Plain intervals would not do, since `a·b − q·p` is small only because `q` depends on `a·b`. So a value is
//! a polynomial in symbols that each lie in `[−1, 1]`: one for each input, and one for each rounding error.
//! Pairs cancel exactly, and the sum of the rest bounds the value.
//!
//! Only `fmul` and `fmul_add` may round. Every other operation must be shown exact, and every result an
//! integer within its range. Each test ends in the range that the next starts from, so any number of passes
//! is safe, and so every plan.

use super::field::{Field, Root};
use super::primes::{DEPTHS, GROUP_BITS, PRIMES};
use super::remainders::{garner_step, horner_step};
use crate::mul::tree::traced::{self, Origin, Traced, place};
use crate::mul::tree::{LastNodes, Passes, Ring};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};

/// Magnitudes, in units of the prime.
const REDUCED: f64 = 0.502;
const FORWARD: f64 = 3.2;
const INVERSE: f64 = 0.98;
/// A Garner digit, or a residue on its way to being one.
const DIGIT: f64 = 0.7;

/// Coefficients have this many bits after the point.
const POINT: u32 = 400;

fn fixed(x: f64) -> Integer {
    Integer::from_f64(x * 2f64.powi(POINT as i32)).unwrap()
}

#[derive(Clone)]
struct Value {
    /// The coefficient of each sorted list of symbols.
    terms: BTreeMap<Vec<usize>, Integer>,
    /// It is a multiple of `2^grain`.
    grain: i32,
}

impl Value {
    fn constant(x: f64) -> Self {
        let grain = fixed(x).find_one(0).map_or(1000, |bit| bit as i32 - POINT as i32);
        Self { terms: [(vec![], fixed(x))].into(), grain }
    }

    fn symbol(name: usize, magnitude: Integer, grain: i32) -> Self {
        Self { terms: [(vec![name], magnitude)].into(), grain }
    }

    /// The least and the greatest magnitude.
    fn range(&self) -> (Integer, Integer) {
        let greatest: Integer = self.terms.values().map(|coefficient| coefficient.clone().abs()).sum();
        let centre = self.terms.get(&vec![]).map_or(Integer::new(), |centre| centre.clone().abs());
        ((2u32 * centre - &greatest).max(Integer::new()), greatest)
    }

    fn plus_product(mut self, sign: f64, a: &Self, b: &Self) -> Self {
        for ((x, x_coefficient), (y, y_coefficient)) in a.terms.iter().flat_map(|x| b.terms.iter().map(move |y| (x, y)))
        {
            let mut symbols = [&x[..], y].concat();
            symbols.sort();
            *self.terms.entry(symbols).or_default() +=
                (Integer::from(x_coefficient * y_coefficient) >> POINT) * sign as i32;
        }
        Self { grain: self.grain.min(a.grain + b.grain), ..self }
    }
}

/// The exponent of the last place of a double of this magnitude.
fn last_place(magnitude: &Integer) -> i32 {
    magnitude.significant_bits() as i32 - POINT as i32 - 53
}

/// One run of some real code, modulo one prime.
struct Trial {
    field: Field<Traced<1, true>>,
    /// The greatest magnitude of each input, in order.
    inputs: Vec<f64>,
}

impl Trial {
    fn each(test: impl Fn(Self)) {
        PRIMES
            .iter()
            .for_each(|prime| test(Self { field: Field::new(Traced, prime, Root::Negacyclic), inputs: Vec::new() }));
    }

    fn p(&self) -> f64 {
        self.field.prime.modulus as f64
    }

    /// Integers of up to `magnitude` times the prime.
    fn inputs<const K: usize>(&mut self, magnitude: f64) -> [[f64; 1]; K] {
        self.inputs.extend([magnitude * self.p(); K]);
        [(); K].map(|()| [traced::input()])
    }

    /// Checks all that has run, and that each of `results` is an integer of up to `magnitude` times the prime.
    /// Returns whether they were all found with no rounding in their last operation.
    fn check(&mut self, results: &[[f64; 1]], magnitude: f64) -> bool {
        let (tape, mut inputs) = (traced::take_tape(), core::mem::take(&mut self.inputs).into_iter());
        // A factor of a product becomes one symbol, or the polynomials would grow without end.
        let mut factors = BTreeSet::new();
        for origin in &tape {
            if let Origin::Operation { factors: pair, is_product: true, .. } = origin {
                factors.extend(pair.iter().filter_map(|&factor| place(factor)));
            }
        }
        let (mut values, mut rounded) = (Vec::<Value>::new(), BTreeSet::new());
        for (name, &origin) in tape.iter().enumerate() {
            let Origin::Operation { sign, factors: [a, b], addend, is_product } = origin else {
                values.push(Value::symbol(name, fixed(inputs.next().unwrap()), 0));
                continue;
            };
            let get = |x: f64| place(x).map_or_else(|| Value::constant(x), |name| values[name].clone());
            let mut value = get(addend).plus_product(sign, &get(a), &get(b));
            let (least, greatest) = value.range();
            if last_place(&greatest) > value.grain {
                assert!(is_product, "operation {name} may be inexact");
                value.terms.insert(vec![name], fixed(2f64.powi(last_place(&greatest) - 1)));
                value.grain = value.grain.max(last_place(&least));
                rounded.insert(name);
            } else if factors.contains(&name) {
                value = Value::symbol(name, greatest, value.grain);
            }
            values.push(value);
        }
        for &[result] in results {
            let value = &values[place(result).unwrap()];
            let greatest = value.range().1.to_f64() / fixed(self.p()).to_f64();
            assert!(value.grain >= 0 && greatest <= magnitude, "a result of grain {} reaches {greatest}", value.grain);
        }
        results.iter().all(|&[result]| !rounded.contains(&place(result).unwrap()))
    }
}

#[test]
fn digits_and_roots_start_in_range() {
    Trial::each(|mut trial| {
        let field = trial.field;
        let ([high], [low]) = (trial.inputs(2f64.powi(63) / trial.p()), trial.inputs(2f64.powi(32) / trial.p()));
        let digit = field.add(field.reduce(high), low);
        // `half_full2` passes them on as they are.
        trial.check(&[field.fold(digit, digit)], FORWARD);

        // One table entry for the lanes, and one for each group of bits.
        let [first, rest @ ..] = trial.inputs::<{ 1 + DEPTHS.div_ceil(GROUP_BITS as usize) }>(0.5);
        let t = field.reduce(rest.into_iter().fold(first, |product, entry| field.mul(product, entry)));
        let square = field.reduce(field.mul(t, t));
        trial.check(&[t, square, field.reduce(field.mul(t, square))], REDUCED);
    });
}

#[test]
fn the_butterflies_keep_their_ranges() {
    Trial::each(|mut trial| {
        let field = trial.field;
        let (x, roots) = (trial.inputs::<4>(FORWARD), &trial.inputs(REDUCED));
        trial.check(&[&field.forward2([x[0], x[1]], roots)[..], &field.forward4(x, roots)].concat(), FORWARD);

        let (digits, roots) = (trial.inputs(REDUCED + 0.001), &trial.inputs(REDUCED));
        trial.check(&field.half_full4(digits, roots), FORWARD);

        let (y, roots) = (trial.inputs::<4>(INVERSE), &trial.inputs(REDUCED));
        trial.check(&[&field.inverse2([y[0], y[1]], roots)[..], &field.inverse4(y, roots)].concat(), INVERSE);
    });
}

#[test]
fn the_leaves_take_the_forward_range_to_the_inverse() {
    Trial::each(|mut trial| {
        for (leaf, (square, other_is_transformed)) in
            (4..=7).flat_map(|leaf| [(true, false), (false, false), (false, true)].map(|kind| (leaf, kind)))
        {
            let (mut a, b, entry) =
                (trial.inputs::<28>(FORWARD), trial.inputs::<28>(FORWARD), trial.inputs::<6>(REDUCED));
            let (start, entries) = (a.as_mut_ptr().cast(), entry.as_ptr().cast());
            let other = if square { start as *const u64 } else { b.as_ptr().cast() };
            // SAFETY: each array holds a node of the longest leaves, or its entry.
            unsafe {
                trial.field.multiply_leaves(&LastNodes {
                    start,
                    other,
                    other_is_transformed,
                    count: 1,
                    leaf,
                    entries,
                    parent: None,
                })
            };
            trial.check(&a[..4 * leaf], INVERSE);
        }
    });
}

#[test]
fn the_remainders_are_combined_exactly() {
    Trial::each(|mut trial| {
        let field = trial.field;
        let ([residue], [scale]) = (trial.inputs(INVERSE), trial.inputs(0.5));
        trial.check(&[field.scale(residue, scale)], DIGIT);

        for &inverse in field.prime.inverses.iter().filter(|&&inverse| inverse != 0) {
            // An earlier prime is a little larger.
            let [residue, digit] = trial.inputs(DIGIT * 1.001);
            trial.check(&[garner_step(field, residue, digit, inverse)], DIGIT);
        }

        // Just under 2^51, for the halves of a limb and for what it passes up.
        let (half, passed) = (1.99, [2f64.powi(20) / trial.p(), 1.001 * 2f64.powi(31) / trial.p()]);
        let (limb, [digit]) = (trial.inputs(half), trial.inputs(1.0));
        let mut below = passed.map(|magnitude| trial.inputs::<1>(magnitude)[0]);
        let limb = horner_step(field.l, limb, field.prime.modulus, digit, &mut below);
        assert!(trial.check(&limb, half));
        for i in 0..2 {
            let ([low, high], zero) = (trial.inputs(half), [0.0]);
            let mut below = [zero; 2];
            horner_step(field.l, [low, high], field.prime.modulus, zero, &mut below);
            trial.check(&[below[i]], passed[i]);
        }
    });
}

/// So the tests above can fail.
#[test]
#[should_panic(expected = "grain -1")]
fn a_quotient_that_is_too_large_to_round_is_noticed() {
    Trial::each(|mut trial| {
        let (x, roots) = (trial.inputs(4.1), &trial.inputs(REDUCED));
        trial.check(&trial.field.forward2(x, roots), f64::MAX);
    });
}
