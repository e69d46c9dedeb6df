//! The quadratic products on 52-bit multipliers. No scratch; branches depend on lengths alone.
//!
//! As on words, the short operand is cut into strips, here of up to [`MAX_WIDTH`] vectors of eight
//! digits. The other operand streams past a strip, and each vector of it finishes one vector of the
//! product. Conversion in, carries and conversion out all happen in that one loop, on the ports
//! that the multiplier leaves idle.

pub(super) mod fixed;
mod stream;
mod strip;

use crate::arch::Ifma;
use crate::witness;
use stream::{Reader, VECTOR_BYTES, Writer};

/// Vectors in the widest strip: its 16 sums, and their operands, fit in 32 registers.
const MAX_WIDTH: usize = 8;

/// Calls `strip::$kernel::<_, W>`, compiled for `$lanes`, with `W` the vectors in `$bytes` bytes.
macro_rules! with_width {
    ($lanes:ident, $bytes:expr, $kernel:ident $arguments:tt) => {
        with_width!(@ $lanes, $bytes, $kernel $arguments, 1 2 3 4 5 6 7)
    };
    (@ $lanes:ident, $bytes:expr, $kernel:ident $arguments:tt, $($width:literal)*) => {
        match $bytes.div_ceil(VECTOR_BYTES) {
            $($width => $lanes.vectorize(#[inline(always)] move || strip::$kernel::<_, $width, false> $arguments),)*
            _ => $lanes.vectorize(#[inline(always)] move || strip::$kernel::<_, MAX_WIDTH, false> $arguments),
        }
    };
}

/// The bytes in each strip but the last, so that the strips are few and about equal.
#[inline]
fn strip_bytes(bytes: usize) -> usize {
    if bytes <= MAX_WIDTH * VECTOR_BYTES {
        return bytes;
    }
    let vectors = bytes.div_ceil(VECTOR_BYTES);
    vectors.div_ceil(vectors.div_ceil(MAX_WIDTH)) * VECTOR_BYTES
}

/// `out = a·b`, for `b` not empty. It is fastest with `b` the shorter.
#[inline]
pub(crate) fn mul<L: Ifma>(l: L, out: &mut [u64], a: &[u64], b: &[u64]) {
    witness::running("radix-52 schoolbook");
    assert!(!b.is_empty() && out.len() == a.len() + b.len());
    if let Some(kernel) = fixed::product_kernel(l, a.len(), b.len()) {
        // SAFETY: the kernel is the one for these lengths.
        unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) };
        return;
    }
    let (a, b) = (Reader::new(a), Reader::new(b));
    let (out, step) = (out.as_mut_ptr().cast::<u8>(), strip_bytes(b.len()));
    let mut done = 0;
    while done < b.len() {
        let strip = b.skip(done).take(step);
        // The strips so far have written `a.len() + done` bytes.
        let old = if done == 0 { 0 } else { a.len() };
        // SAFETY: `done + strip.len() ≤ b.len()`, so the range is within `out`.
        let writer = unsafe { Writer::new(out.add(done), a.len() + strip.len(), old) };
        with_width!(l, strip.len(), mul(l, writer, a, strip));
        done += step;
    }
}

/// `out = a²`, for `a` not empty: word-radix Nikhilam with a strip for a word. The strip `s` under
/// the rest `r` contributes `s² + 2·s·r·B^|s|`.
#[inline]
pub(crate) fn sqr<L: Ifma>(l: L, out: &mut [u64], a: &[u64]) {
    witness::running("radix-52 schoolbook");
    assert!(!a.is_empty() && out.len() == 2 * a.len());
    if let Some(kernel) = fixed::square_kernel(l, a.len()) {
        // SAFETY: the kernel is the one for this length.
        unsafe { kernel(out.as_mut_ptr(), a.as_ptr(), a.len(), a.as_ptr()) };
        return;
    }
    let a = Reader::new(a);
    let (out, step) = (out.as_mut_ptr().cast::<u8>(), strip_bytes(a.len()));
    let mut done = 0;
    while done < a.len() {
        let rest = a.skip(done);
        let strip = rest.take(step);
        // The sum over the first `k` bytes is under `2·256^(a.len() + k)`: one byte more than a product.
        let old = if done == 0 { 0 } else { rest.len() + 1 };
        let len = (rest.len() + strip.len() + 1).min(2 * rest.len());
        // SAFETY: `2·done + len ≤ 2·a.len()`, so the range is within `out`.
        let writer = unsafe { Writer::new(out.add(2 * done), len, old) };
        with_width!(l, strip.len(), sqr(l, writer, rest, strip));
        done += step;
    }
}
