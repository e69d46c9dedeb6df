//! Part of a product, for less than the whole. Below, `B = 2^64`.
//!
//! A *window* is the limbs `from..from + len` of `a·b`: its low half, its high half or its middle. Whatever lies
//! above the window is simply not computed. What lies below matters only by its carry, so it is computed
//! roughly, down to one *guard* limb under the window. If the error could carry across that limb, which in random
//! numbers is rarer than `2^−40`, the whole product is taken instead. So a window is always exact.

use super::fallible::with_temporary;
use super::ladder::Ladder;
use crate::error::Error;
use core::ops::Range;

/// What is worth keeping of a factor `b` between partial products with it. Each call names `b` again.
pub(crate) struct Reused {}

impl Reused {
    /// For about `uses` calls of [`Reused::window`] with these `limbs`, and other operands of up to `n` limbs.
    /// Other calls are exact too, but may gain nothing.
    #[inline]
    pub(crate) fn for_window(
        _ladder: Ladder,
        _n: usize,
        _b: &[u64],
        _limbs: Range<usize>,
        _uses: usize,
    ) -> Result<Self, Error> {
        Ok(Self {})
    }

    /// The same for [`Reused::sub_product`], with differences of `len` limbs.
    #[inline]
    pub(crate) fn for_difference(
        _ladder: Ladder,
        _n: usize,
        _b: &[u64],
        _len: usize,
        _uses: usize,
    ) -> Result<Self, Error> {
        Ok(Self {})
    }

    /// Writes the limbs `from..from + out.len()` of `a·b`, which has that many.
    #[inline]
    pub(crate) fn window(
        &self,
        ladder: Ladder,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        from: usize,
    ) -> Result<(), Error> {
        ladder.try_window(out, a, b, from)
    }

    /// Writes `x − a·b` to `x[..len]` in two's complement, given that it fits. The rest of `x` is spent.
    #[inline]
    pub(crate) fn sub_product(
        &self,
        ladder: Ladder,
        x: &mut [u64],
        len: usize,
        a: &[u64],
        b: &[u64],
    ) -> Result<(), Error> {
        with_temporary(len.min(a.len() + b.len()), |low| {
            ladder.try_window(low, a, b, 0)?;
            let _ = ladder.kernels.sub_assign(&mut x[..len], low);
            Ok(())
        })
    }
}

impl Ladder<'_> {
    /// Writes the limbs `from..from + out.len()` of `a·b`, which has that many. On an error, `out` is untouched.
    #[inline]
    pub(crate) fn try_window(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) -> Result<(), Error> {
        let end = from + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        if out.len() == a.len() + b.len() {
            return self.try_mul(out, a, b);
        }
        with_temporary(a.len() + b.len(), |whole| {
            self.try_mul(whole, a, b).map(|()| out.copy_from_slice(&whole[from..end]))
        })
    }
}
