//! The contests of constant-time and modular arithmetic.

use nikhilam::modular::Montgomery;
use nikhilam::{Multiplier, Threshold, Thresholds, ct};
use std::hint::black_box;
use std::ops::RangeInclusive;

/// The length of a piece of work is that of its operands, or of its modulus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    SecretProduct,
    SecretSquare,
    MontgomeryProduct,
    SecretPower,
    PairOfPowers,
    PublicPower,
    /// Its exponent is long enough to dwarf the set-up of a short modulus.
    LongPublicPower,
    /// The modulus is a power of two less one limb.
    NearBasePower,
}

/// In an order in which each method meets the simpler ones at their best: each with its work, its lengths, and the names of the sides without and with it.
pub const CONTESTS: [(Threshold, Work, RangeInclusive<usize>, &str, &str); 10] = [
    (Threshold::CtMulKaratsuba, Work::SecretProduct, 33..=1024, "basecase", "Karatsuba"),
    (Threshold::CtSqrKaratsuba, Work::SecretSquare, 33..=1024, "basecase", "Karatsuba"),
    (Threshold::MontgomeryRadix52, Work::MontgomeryProduct, 7..=48, "64-bit limbs", "radix 52"),
    (Threshold::PowDigits, Work::SecretPower, 4..=48, "64-bit limbs", "vectors of digits"),
    (Threshold::PairRadix52, Work::PairOfPowers, 4..=16, "in turn", "side by side"),
    (Threshold::PowRadix48, Work::LongPublicPower, 5..=48, "64-bit limbs", "radix 48"),
    (Threshold::PowLong, Work::PublicPower, 32..=768, "Montgomery reduction", "three products"),
    (Threshold::PowFold, Work::NearBasePower, 4..=128, "Montgomery reduction", "folding"),
    (Threshold::PowTabled, Work::SecretPower, 13..=64, "rows", "squares and a table"),
    (Threshold::PairTabled, Work::PairOfPowers, 4..=32, "rows", "squares and a table"),
];

/// Why the contest for `key` cannot be held on the back end of that name, if it cannot.
pub fn obstacle(key: Threshold, backend: &str) -> Option<&'static str> {
    match key {
        Threshold::MontgomeryRadix52 | Threshold::PairRadix52 | Threshold::PowTabled | Threshold::PairTabled
            if backend != "avx512" =>
        {
            Some("this back end has no IFMA")
        }
        Threshold::PowRadix48 if backend != "avx2" => Some("this back end has no radix 48"),
        Threshold::PowDigits if backend == "scalar" => Some("this back end has no powers on digits"),
        _ => None,
    }
}

impl Work {
    pub fn description(self) -> &'static str {
        match self {
            Self::SecretProduct => "constant-time product",
            Self::SecretSquare => "constant-time square",
            Self::MontgomeryProduct => "Montgomery product",
            Self::SecretPower => "secret power",
            Self::PairOfPowers => "pair of secret powers",
            Self::PublicPower | Self::LongPublicPower => "public power",
            Self::NearBasePower => "public power, near a base",
        }
    }
}

/// The contexts made so far, so that only a side's first call at a length pays for one.
#[derive(Default)]
pub struct Contexts(Vec<(Thresholds, Montgomery)>);

impl Contexts {
    fn get(&mut self, multiplier: &Multiplier, modulus: &[u64]) -> &Montgomery {
        let side = (multiplier.thresholds(), modulus.len());
        let known = self.0.iter().position(|(thresholds, context)| (context.limbs(), *thresholds) == (side.1, side.0));
        let index = known.unwrap_or_else(|| {
            self.0.push((side.0, Montgomery::__for_multiplier(modulus, multiplier).expect("the modulus is odd")));
            self.0.len() - 1
        });
        &self.0[index].1
    }

    /// Does `work` so many times. `a` and `b` are random and of its length, and `out` is twice as long.
    pub fn run(&mut self, work: Work, multiplier: &Multiplier, out: &mut [u64], [a, b]: [&[u64]; 2], calls: u64) {
        let mut modulus = b.to_vec();
        modulus[0] |= 1;
        if work == Work::NearBasePower {
            modulus[1..].fill(u64::MAX);
        }
        // Long enough to dwarf the set-up of a power.
        let exponent = &a[..if work == Work::PublicPower { 1 } else { a.len().min(8) }];
        let repeat = |call: &mut dyn FnMut()| (0..calls).for_each(|_| call());
        let done = |result: Result<(), _>| result.expect("the lengths agree");
        match work {
            Work::SecretProduct => repeat(&mut || ct::__product_with(multiplier, black_box(out), a, Some(b))),
            Work::SecretSquare => repeat(&mut || ct::__product_with(multiplier, black_box(out), a, None)),
            Work::PublicPower | Work::LongPublicPower | Work::NearBasePower => {
                repeat(&mut || done(multiplier.pow_vartime(&mut out[..a.len()], a, exponent, &modulus)));
            }
            Work::MontgomeryProduct | Work::SecretPower | Work::PairOfPowers => {
                let (context, (x, y)) = (self.get(multiplier, &modulus), out.split_at_mut(a.len()));
                repeat(&mut || match work {
                    Work::SecretPower => done(context.pow(x, a, exponent)),
                    Work::PairOfPowers => done(Montgomery::pow_pair([context; 2], [x, y], [a; 2], [exponent; 2])),
                    _ => {
                        context.mul(x, y, a);
                        context.sqr(y, x);
                    }
                });
            }
        }
    }
}
