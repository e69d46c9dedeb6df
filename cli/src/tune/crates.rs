//! The contests against other crates' products, with conversion and allocation on both sides.
//!
//! Those crates are built only with the feature `tune-interop`, which most users have no need to wait for.

use nikhilam::Backend;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Crate {
    NumBigint,
    Dashu,
    CryptoBigint,
}

/// Each width of crypto-bigint's `Uint` is a type of its own, so these are all that can be raced.
pub const WIDTHS: RangeInclusive<usize> = 5..=16;

/// Why these contests cannot be held for `backend`, if they cannot.
pub fn obstacle(backend: Backend) -> Option<&'static str> {
    if !cfg!(feature = "tune-interop") {
        Some("this program was built without the feature tune-interop")
    } else if backend != Backend::current() {
        Some("other crates' integers run on the current back end; set NIKHILAM_BACKEND")
    } else {
        None
    }
}

impl Crate {
    /// Multiplies operands of equal length `calls` times, on our product or on the crate's own.
    #[cfg(feature = "tune-interop")]
    pub fn run(self, ours: bool, operands: [&[u64]; 2], calls: u64) {
        use nikhilam::__private::{dashu_product, num_bigint_product};
        use std::hint::black_box;

        fn repeat<T, R>([a, b]: [T; 2], calls: u64, multiply: impl Fn(&T, &T) -> R) {
            (0..calls).for_each(|_| _ = black_box(&multiply(black_box(&a), black_box(&b))));
        }

        fn fixed<const N: usize>(ours: bool, operands: [&[u64]; 2], calls: u64) {
            let operands =
                operands.map(|limbs| crypto_bigint::Uint::<N>::from_words(std::array::from_fn(|i| limbs[i])));
            match ours {
                true => repeat(operands, calls, |a, b| nikhilam::ct::mul_array(a.as_words(), b.as_words())),
                false => repeat(operands, calls, |a, b| a.widening_mul(b)),
            }
        }

        let num_bigint = |limbs: &[u64]| {
            num_bigint::BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
        };
        let dashu = dashu_int::UBig::from_words;
        match (self, ours) {
            (Self::NumBigint, true) => repeat(operands.map(num_bigint), calls, num_bigint_product),
            (Self::NumBigint, false) => repeat(operands.map(num_bigint), calls, |a, b| a * b),
            (Self::Dashu, true) => repeat(operands.map(dashu), calls, |a, b| dashu_product(a.as_words(), b.as_words())),
            (Self::Dashu, false) => repeat(operands.map(dashu), calls, |a, b| a * b),
            (Self::CryptoBigint, _) => {
                macro_rules! widths {
                    ($($n:literal)*) => { [$(fixed::<$n>),*] };
                }
                widths!(5 6 7 8 9 10 11 12 13 14 15 16)[operands[0].len() - WIDTHS.start()](ours, operands, calls)
            }
        }
    }

    #[cfg(not(feature = "tune-interop"))]
    pub fn run(self, _: bool, _: [&[u64]; 2], _: u64) {
        unreachable!("a contest with an obstacle is not held")
    }
}
