//! The libraries, each called in the fastest way that its public interface offers for any length.
//!
//! Every call goes through a pointer, so that none is inlined into the loop or hoisted out of it.

use crate::native::{Mpn, Native};
use crate::operations;
use crate::suite::{Operands, Suite};
use clap::ValueEnum;
use crypto_bigint::{BoxedUint, ConcatenatingMul, ConcatenatingSquare};
use dashu_int::UBig;
use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::natural::Natural;
use num_bigint::BigUint;
use rug::{Assign, Integer, integer::Order};
use std::hint::black_box;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Library {
    #[value(skip)]
    Nikhilam,
    Gmp,
    Flint,
    Rug,
    Malachite,
    Dashu,
    NumBigint,
    CryptoBigint,
}

/// One library, ready to repeat one operation. Its operands are already in its own type.
pub trait Entrant {
    fn run(&mut self, calls: u64);
    /// The limbs of the latest result, which may have zeros at the top.
    fn product(&self) -> Vec<u64>;
}

impl Library {
    pub fn name(self) -> &'static str {
        match self {
            Self::Nikhilam => "nikhilam",
            Self::Gmp => "GMP",
            Self::Flint => "FLINT",
            Self::Rug => "rug",
            Self::Malachite => "malachite",
            Self::Dashu => "dashu",
            Self::NumBigint => "num-bigint",
            Self::CryptoBigint => "crypto-bigint",
        }
    }

    /// crypto-bigint is made for key sizes, and overflows the stack at a million limbs by twenty.
    pub fn longest_operand(self) -> usize {
        if self == Self::CryptoBigint { 10_000 } else { usize::MAX }
    }

    pub fn takes_part(self, native: &Native, suite: Suite) -> bool {
        match self {
            Self::Flint if suite.is_product() => native.flint.is_some(),
            Self::Flint => native.fmpz.is_some(),
            Self::Nikhilam | Self::Gmp | Self::Malachite => true,
            _ => suite.is_product(),
        }
    }

    /// `None` if the library takes no part.
    pub fn enter<'a>(self, native: &Native, suite: Suite, operands: &'a Operands) -> Option<Box<dyn Entrant + 'a>> {
        if !suite.is_product() {
            return operations::enter(self, native, suite, operands);
        }
        Some(match self {
            Self::Nikhilam => nikhilam(operands),
            Self::Gmp => mpn(native.gmp, operands),
            Self::Flint => mpn(native.flint?, operands),
            Self::Rug => typed(
                operands,
                |limbs| Integer::from_digits(limbs, Order::Lsf),
                |out, a, b| out.assign(a * b),
                |out, a| out.assign(a.square_ref()),
                |out| out.to_digits(Order::Lsf),
            ),
            Self::Malachite => typed(
                operands,
                Natural::from_limbs_asc,
                |out, a, b| *out = a * b,
                |out, a| *out = a.square(),
                Natural::to_limbs_asc,
            ),
            Self::Dashu => typed(
                operands,
                UBig::from_words,
                |out, a, b| *out = a * b,
                |out, a| *out = a.sqr(),
                |out| out.as_words().into(),
            ),
            Self::NumBigint => typed(
                operands,
                |limbs| BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()),
                |out, a, b| *out = a * b,
                |out, a| *out = a * a,
                BigUint::to_u64_digits,
            ),
            Self::CryptoBigint => typed(
                operands,
                |limbs| BoxedUint::from_words(limbs.iter().copied()),
                |out, a, b| *out = a.concatenating_mul(b),
                |out, a| *out = a.concatenating_square(),
                |out| out.as_words().into(),
            ),
        })
    }
}

fn nikhilam(Operands { a, b }: &Operands) -> Box<dyn Entrant + '_> {
    let mul: fn(&mut [u64], &[u64], &[u64]) = black_box(nikhilam::mul);
    let sqr: fn(&mut [u64], &[u64]) = black_box(nikhilam::sqr);
    let a = a.as_slice();
    match b.as_deref() {
        Some(b) => repeat(room(a, b), move |out| mul(out, a, b), Vec::clone),
        None => repeat(room(a, a), move |out| sqr(out, a), Vec::clone),
    }
}

fn mpn(Mpn { mul, sqr }: Mpn, Operands { a, b }: &Operands) -> Box<dyn Entrant + '_> {
    let (a, other) = (a.as_slice(), b.as_deref().unwrap_or(a));
    assert!(a.len() >= other.len() && !other.is_empty());
    let (out, n, m) = (room(a, other), a.len() as _, other.len() as _);
    // SAFETY: `out` is apart from the operands and as long as both, and their lengths are in order.
    let product = move |out: &mut Vec<u64>| _ = unsafe { mul(out.as_mut_ptr(), a.as_ptr(), n, other.as_ptr(), m) };
    // SAFETY: as above.
    let square = move |out: &mut Vec<u64>| unsafe { sqr(out.as_mut_ptr(), a.as_ptr(), n) };
    if b.is_some() { repeat(out, product, Vec::clone) } else { repeat(out, square, Vec::clone) }
}

/// Filled, so that a limb which is not written shows.
fn room(a: &[u64], b: &[u64]) -> Vec<u64> {
    vec![0xa5a5_a5a5_a5a5_a5a5; a.len() + b.len()]
}

/// A library with an integer type of its own.
fn typed<T: 'static>(
    operands: &Operands,
    from_limbs: fn(&[u64]) -> T,
    mul: fn(&mut T, &T, &T),
    sqr: fn(&mut T, &T),
    to_limbs: fn(&T) -> Vec<u64>,
) -> Box<dyn Entrant> {
    let (mul, sqr) = black_box((mul, sqr));
    let (out, a) = (from_limbs(&[1]), from_limbs(&operands.a));
    match operands.b.as_deref().map(from_limbs) {
        Some(b) => repeat(out, move |out| mul(out, &a, &b), to_limbs),
        None => repeat(out, move |out| sqr(out, &a), to_limbs),
    }
}

pub fn repeat<'a, T: 'a>(out: T, call: impl Fn(&mut T) + 'a, to_limbs: fn(&T) -> Vec<u64>) -> Box<dyn Entrant + 'a> {
    struct Repeat<T, F> {
        out: T,
        call: F,
        to_limbs: fn(&T) -> Vec<u64>,
    }

    impl<T, F: Fn(&mut T)> Entrant for Repeat<T, F> {
        fn run(&mut self, calls: u64) {
            (0..calls).for_each(|_| (self.call)(&mut self.out));
        }

        fn product(&self) -> Vec<u64> {
            (self.to_limbs)(&self.out)
        }
    }

    Box::new(Repeat { out, call, to_limbs })
}
