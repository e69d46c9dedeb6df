//! The contests of what is built on products: partial products, division, roots and radix conversion.

use nikhilam::{Multiplier, Threshold};
use std::cell::RefCell;
use std::f64::consts::LOG10_2;
use std::hint::black_box;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    LowHalf,
    /// The dividend is twice as long as the divisor.
    Division,
    /// The divisor is far longer than the quotient.
    ThinDivision,
    /// The reverse.
    LongDivision,
    /// A short quotient and the longest divisor that is shifted whole.
    NarrowDivision,
    NearBaseDivision,
    Root,
    /// A divisor is prepared, for a reciprocal of this length.
    Reciprocal,
    PreparedDivision,
    /// Always by blocks, whose remainders wrap round at about the divisor's length.
    PreparedBlocks,
    Printing,
    Parsing,
    /// Of numbers whose top third has this length.
    Gcd,
}

type Contest = (Threshold, Work, RangeInclusive<usize>, &'static str, &'static str);

/// The key, the work, the lengths, and the names of the sides without the method and with it.
pub const CONTESTS: [Contest; 17] = [
    (Threshold::DigitWindow, Work::LowHalf, 8..=128, "whole product", "band of digits"),
    (Threshold::TransformWindow, Work::LowHalf, 64..=768, "band of digits", "whole product"),
    (Threshold::ThinDivHalves, Work::NarrowDivision, 2..=96, "schoolbook", "halves"),
    (Threshold::DivHalves, Work::Division, 9..=128, "schoolbook", "halves"),
    (Threshold::ThinDivFourier, Work::ThinDivision, 2..=64, "on words", "Fourier"),
    (Threshold::DivFourier, Work::Division, 9..=96, "on words", "Fourier"),
    (Threshold::Wraparound, Work::PreparedBlocks, 32..=1024, "low half", "wrap-around"),
    (Threshold::NewtonReciprocal, Work::Reciprocal, 16..=512, "long division", "Newton"),
    (Threshold::ThinDivBlocks, Work::LongDivision, 12..=256, "no reciprocal", "blocks"),
    (Threshold::DivBlocks, Work::Division, 32..=1024, "no reciprocal", "blocks"),
    (Threshold::PreparedDivBlocks, Work::PreparedDivision, 12..=512, "no reciprocal", "blocks"),
    (Threshold::SqrtHalves, Work::Root, 8..=128, "schoolbook", "halves"),
    (Threshold::DivNearBase, Work::NearBaseDivision, 6..=64, "dense method", "Nikhilam"),
    (Threshold::PrintTree, Work::Printing, 16..=128, "no tree", "tree"),
    (Threshold::PrintFractions, Work::Printing, 200..=8192, "divisions", "fractions"),
    (Threshold::ParseTree, Work::Parsing, 16..=128, "no tree", "tree"),
    (Threshold::HalfGcd, Work::Gcd, 16..=256, "Lehmer", "half-gcd"),
];

thread_local! {
    /// Decimal digits, kept between runs so that no side is timed making them.
    static TEXT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn digits(text: &mut Vec<u8>, len: usize) -> &mut [u8] {
    text.resize_with(len.max(text.len()), || fastrand::u8(b'0'..=b'9'));
    &mut text[..len]
}

impl Work {
    pub fn description(self) -> &'static str {
        match self {
            Self::LowHalf => "low half",
            Self::Division => "division",
            Self::ThinDivision | Self::NarrowDivision => "short quotient",
            Self::LongDivision => "long quotient",
            Self::Root => "square root",
            Self::NearBaseDivision => "near-base division",
            Self::Reciprocal => "reciprocal",
            Self::PreparedDivision | Self::PreparedBlocks => "prepared division",
            Self::Printing => "decimal printing",
            Self::Parsing => "decimal parsing",
            Self::Gcd => "gcd",
        }
    }

    /// The lengths of the two operands.
    pub fn shape(self, limbs: usize) -> (usize, usize) {
        match self {
            Self::LowHalf | Self::Printing | Self::Parsing => (limbs, limbs),
            Self::Gcd => (3 * limbs, 3 * limbs),
            Self::ThinDivision => (127 + limbs, 128),
            Self::LongDivision => (2048 + limbs, limbs),
            Self::NarrowDivision => (3 * limbs + 2, 2 * limbs + 3),
            Self::Reciprocal => (2 * limbs - 2, limbs),
            _ => (2 * limbs, limbs),
        }
    }

    /// Makes the calls. `out` is as long as both operands.
    pub fn run(self, multiplier: &Multiplier, out: &mut [u64], [a, b]: [&[u64]; 2], calls: u64) {
        let (quotient, remainder) = out.split_at_mut(a.len());
        // Two keys' methods are only reached through blocks.
        let by_blocks = || multiplier.with_thresholds(multiplier.thresholds().with(Threshold::PreparedDivBlocks, 0));
        let result = match self {
            Self::LowHalf => (0..calls).try_for_each(|_| multiplier.try_mul_low(black_box(remainder), a, b)),
            Self::Reciprocal => {
                let multiplier = by_blocks();
                (0..calls).try_for_each(|_| black_box(multiplier.prepare_divisor(b, a.len())).map(drop))
            }
            Self::PreparedDivision | Self::PreparedBlocks => {
                let multiplier = if self == Self::PreparedBlocks { by_blocks() } else { *multiplier };
                multiplier.prepare_divisor(b, a.len()).and_then(|divisor| {
                    // Enough of them to outweigh the preparation.
                    (0..16 * calls).try_for_each(|_| divisor.div_rem(black_box(quotient), remainder, a))
                })
            }
            Self::Printing => TEXT.with_borrow_mut(|text| {
                let text = digits(text, 20 * a.len());
                (0..calls).try_for_each(|_| multiplier.to_digits(black_box(text), a, 10).map(drop))
            }),
            Self::Parsing => TEXT.with_borrow_mut(|text| {
                // Just enough digits to need the top limb.
                let text = digits(text, ((a.len() as f64 - 0.5) * 64.0 * LOG10_2) as usize);
                text[0] = b'7';
                (0..calls).try_for_each(|_| multiplier.from_digits(black_box(out), text, 10))
            }),
            Self::Gcd => (0..calls).try_for_each(|_| multiplier.gcd(black_box(remainder), a, b)),
            Self::Root => (0..calls).try_for_each(|_| multiplier.sqrt_rem(black_box(remainder), quotient, a)),
            _ => (0..calls).try_for_each(|_| multiplier.div_rem(black_box(quotient), remainder, a, b)),
        };
        result.expect("the lengths agree, and are far too short to run out of memory");
    }
}
