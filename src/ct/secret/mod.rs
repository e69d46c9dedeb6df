//! The type of a limb that must not steer a branch or an address.

pub(crate) mod passes;

use crate::arch::opaque;
use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// A limb of a secret number, a secret carry (0 or 1), or a secret mask (all zeros or all ones).
///
/// Variable-time functions take `u64` and `[u64]`. A public limb can become a `Secret`, but there is
/// no safe way back, and a `Secret` cannot be compared, divided or used as an index. So this compiles:
///
/// ```
/// let limbs = [95];
/// let secret = nikhilam::ct::__Secret::slice(&limbs);
/// let _ = nikhilam::limbs::add(&mut [0], &limbs, &[96]);
/// let _ = limbs[0] == limbs[0];
/// ```
///
/// but it does not if the secret goes to the variable-time sum:
///
/// ```compile_fail,E0308
/// let limbs = [95];
/// let secret = nikhilam::ct::__Secret::slice(&limbs);
/// let _ = nikhilam::limbs::add(&mut [0], secret, &[96]);
/// ```
///
/// or to the comparison:
///
/// ```compile_fail,E0369
/// let limbs = [95];
/// let secret = nikhilam::ct::__Secret::slice(&limbs);
/// let _ = secret[0] == secret[0];
/// ```
///
/// Only this module and `passes`, its list of the constant-time kernels, can see the bits. A result
/// reaches the caller because the caller's own output is viewed as secret while it is written.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Secret(u64);

impl Secret {
    pub(crate) const ZERO: Self = Self(0);

    /// Views limbs as secret.
    #[inline(always)]
    pub fn slice(limbs: &[u64]) -> &[Self] {
        // SAFETY: the layouts are the same.
        unsafe { core::slice::from_raw_parts(limbs.as_ptr().cast(), limbs.len()) }
    }

    #[inline(always)]
    pub(crate) fn slice_mut(limbs: &mut [u64]) -> &mut [Self] {
        // SAFETY: the layouts are the same, and any bits are valid in both.
        unsafe { core::slice::from_raw_parts_mut(limbs.as_mut_ptr().cast(), limbs.len()) }
    }

    /// The mask of a carry. The optimiser cannot see that it has two values, and so makes no branch of it.
    #[inline(always)]
    pub(crate) fn mask(self) -> Self {
        Self(opaque(self.0.wrapping_neg()))
    }

    /// The mask that is set if the two are equal.
    #[inline(always)]
    pub(crate) fn equals(self, other: impl Into<Self>) -> Self {
        Self((self.0 == other.into().0).into()).mask()
    }

    #[inline(always)]
    pub(crate) fn wrapping_add(self, other: impl Into<Self>) -> Self {
        Self(self.0.wrapping_add(other.into().0))
    }

    #[inline(always)]
    pub(crate) fn wrapping_mul(self, other: impl Into<Self>) -> Self {
        Self(self.0.wrapping_mul(other.into().0))
    }

    /// The low and high limbs of `self·factor + a + b`, which always fits in two.
    #[inline(always)]
    pub(crate) fn mul_add(self, factor: impl Into<Self>, a: Self, b: Self) -> (Self, Self) {
        let sum = u128::from(self.0) * u128::from(factor.into().0) + u128::from(a.0) + u128::from(b.0);
        (Self(sum as u64), Self((sum >> 64) as u64))
    }

    /// The low and high limbs of `self + a + b`.
    #[inline(always)]
    pub(crate) fn carrying_add(self, a: Self, b: Self) -> (Self, Self) {
        self.mul_add(1, a, b)
    }

    /// `self − other`, wrapped, and the borrow.
    #[inline(always)]
    pub(crate) fn borrowing_sub(self, other: Self) -> (Self, Self) {
        let (difference, borrow) = self.0.overflowing_sub(other.0);
        (Self(difference), Self(borrow.into()))
    }

    /// `−1/self mod 2^64`, for an odd limb.
    #[inline]
    pub(crate) fn negated_inverse(self) -> Self {
        Self(limb_inverse(self.0).wrapping_neg())
    }

    /// The limb in every lane.
    #[inline(always)]
    pub(crate) fn splat<L: crate::arch::Lanes>(self, l: L) -> L::U {
        l.splat(self.0)
    }
}

/// `1/m mod 2^64` for an odd `m`, in constant time.
#[inline]
pub(crate) fn limb_inverse(m: u64) -> u64 {
    // 3m xor 2 is right to 5 bits. If m·x = 1 − e, then m·x·(1 + e) = 1 − e², which doubles that.
    let mut x = m.wrapping_mul(3) ^ 2;
    let mut e = 1u64.wrapping_sub(m.wrapping_mul(x));
    for _ in 0..4 {
        (x, e) = (x.wrapping_mul(e.wrapping_add(1)), e.wrapping_mul(e));
    }
    x
}

impl From<u64> for Secret {
    #[inline(always)]
    fn from(limb: u64) -> Self {
        Self(limb)
    }
}

impl Not for Secret {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

macro_rules! operators {
    ($($trait:ident<$other:ty> $method:ident |$x:ident, $y:ident| $result:expr;)*) => {$(
        impl $trait<$other> for Secret {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $y: $other) -> Self {
                let $x = self.0;
                Self($result)
            }
        }
    )*};
}

// The distance of a shift is public.
operators! {
    BitAnd<Secret> bitand |x, y| x & y.0;
    BitAnd<u64> bitand |x, y| x & y;
    BitOr<Secret> bitor |x, y| x | y.0;
    BitXor<Secret> bitxor |x, y| x ^ y.0;
    Shl<u32> shl |x, bits| x << bits;
    Shr<u32> shr |x, bits| x >> bits;
}
