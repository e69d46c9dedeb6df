//! The quadratic products on words. They need no scratch, and branch on lengths alone.

use crate::arch::{Product, STRIP, Words};
use crate::witness;

/// The kernel that does all of an `n × m` product, if there is one. There is for any `n ≥ m ≥ 1`.
#[inline(always)]
pub(super) fn product_kernel(words: &Words, n: usize, m: usize) -> Option<Product> {
    let (row, column) = (n.wrapping_sub(1), m.wrapping_sub(1));
    if row | column < STRIP {
        return Some(words.mul_small[row][column]);
    }
    let medium = words.mul_medium.get(row.wrapping_sub(STRIP)).and_then(|kernels| *kernels.get(column)?);
    medium.or_else(|| (column < n).then(|| *words.mul_strip.get(column).unwrap_or(&words.mul_long)))
}

/// The kernel for the square of `n` limbs, unless that is zero.
#[inline(always)]
pub(super) fn square_kernel(words: &Words, n: usize) -> Option<Product> {
    Some(*words.sqr_small.get(n.checked_sub(1)?).unwrap_or(&words.sqr_long))
}

/// `out = a·b`, for `a.len() ≥ b.len() ≥ 1`.
#[inline(always)]
pub(super) fn mul(words: &Words, out: &mut [u64], a: &[u64], b: &[u64]) {
    witness::running("schoolbook");
    assert!(out.len() == a.len() + b.len());
    let kernel = product_kernel(words, a.len(), b.len()).expect("the longer operand is first, and neither is empty");
    // SAFETY: the kernel is the one for these lengths.
    unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len()) };
}

/// `out = a²`.
#[inline(always)]
pub(super) fn sqr(words: &Words, out: &mut [u64], a: &[u64]) {
    witness::running("word-radix nikhilam");
    assert!(out.len() == 2 * a.len());
    if let Some(kernel) = square_kernel(words, a.len()) {
        // SAFETY: the kernel is the one for this length.
        unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), a.as_ptr(), a.len()) };
    }
}
