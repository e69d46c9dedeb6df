//! A whole product, from limbs to limbs.
//!
//! The shorter operand is converted once. The longer goes a *piece* at a time, so that the scratch depends
//! on the shorter alone. The top sums of one piece overlap the next, and are added to it before any carry.

use super::convert::{Reader, Writer, digits_in, vectors_in};
use super::radix::{DigitRadix, Digits, Vector};
use super::split::{Splitter, leave_room};
use crate::arch::Lanes;
use crate::arch::native::make_readable;
use crate::kernels::Kernels;
use crate::scratch::{LINE, align};
use crate::witness;
use core::mem::MaybeUninit;
use core::slice::from_raw_parts_mut;

/// The name that `Method` displays for it.
const KARATSUBA: &str = "digit karatsuba";

/// How a product uses its scratch. All lengths are in vectors.
#[derive(Clone, Copy)]
struct Layout<R> {
    splitter: Splitter<R>,
    longer: usize,
    shorter: usize,
    /// At least `shorter`, so that only neighbours overlap.
    piece: usize,
}

impl<R: DigitRadix> Layout<R> {
    /// For `n ≥ m ≥ 1` limbs, with Karatsuba from a shorter operand of `karatsuba` limbs.
    #[inline(always)]
    fn new(radix: R, n: usize, m: usize, karatsuba: Option<usize>) -> Self {
        let (longer, shorter) = (vectors_in::<R>(n), vectors_in::<R>(m));
        let splitter =
            Splitter { radix, karatsuba: karatsuba.map_or(usize::MAX, |limbs| vectors_in::<R>(limbs).max(2)) };
        let piece = match karatsuba {
            Some(_) if longer < 2 * shorter - shorter / 2 => longer,
            Some(_) => shorter,
            None if longer <= R::LEAF_LONGER.max(shorter) => longer,
            // As few as the leaves allow, and about equal.
            None => longer.div_ceil(longer.div_ceil(R::LEAF_LONGER)).max(shorter),
        };
        Self { splitter, longer, shorter, piece }
    }

    /// In limbs: the digits, the sums of one piece or two, and what the splitter needs.
    #[inline(always)]
    fn scratch(&self, square: bool) -> usize {
        let sums = (self.piece + self.shorter) * if self.piece < self.longer { 2 } else { 1 };
        let digits = self.shorter + if square { 0 } else { self.piece };
        LINE + R::Lanes::N * (digits + sums + self.splitter.scratch(self.piece, self.shorter))
    }

    /// `out = a·b`. For a `SQUARE`, `b` is `a`.
    #[inline(always)]
    fn run<const SQUARE: bool>(self, out: &mut [u64], [a, b]: [&[u64]; 2], scratch: &mut [u64], secret: bool) {
        let Self { splitter, longer, shorter, piece } = self;
        let (radix, scratch) = (splitter.radix, as_vectors::<R>(scratch));
        let (y, scratch) = scratch.split_at_mut(shorter);
        read(radix, y, b);
        let y = Digits { vectors: y, count: digits_in::<R>(b.len()) };
        radix.prepare(
            #[inline(always)]
            || {
                if !SQUARE && piece < longer {
                    return self.by_pieces(out, a, y, scratch, secret);
                }
                let (sums, scratch) = scratch.split_at_mut(longer + shorter);
                if const { SQUARE } {
                    splitter.sqr(sums, y, scratch);
                } else {
                    let (x, scratch) = scratch.split_at_mut(longer);
                    read(radix, x, a);
                    splitter.mul(sums, Digits { vectors: x, count: longer * R::Lanes::N }, y, scratch);
                }
                write(radix, out, sums, secret)
            },
        )
    }

    #[inline(never)]
    fn by_pieces(self, out: &mut [u64], a: &[u64], y: Digits<Vector<R>>, scratch: &mut [Vector<R>], secret: bool) {
        let Self { splitter, longer, shorter, piece } = self;
        let (radix, l) = (splitter.radix, splitter.radix.lanes());
        let (x, scratch) = scratch.split_at_mut(piece);
        let (mut sums, scratch) = scratch.split_at_mut(piece + shorter);
        let (mut previous, scratch) = scratch.split_at_mut(piece + shorter);
        l.vectorize(
            #[inline(always)]
            move || {
                let (mut reader, mut writer) = (Reader::new(radix, a), Writer::<_, true>::new(radix, out));
                let mut done = 0;
                while done < longer {
                    let x = &mut x[..piece.min(longer - done)];
                    reader.fill(x);
                    let current = &mut sums[..x.len() + shorter];
                    let bound = splitter.mul(current, Digits { vectors: x, count: x.len() * R::Lanes::N }, y, scratch);
                    leave_room(radix, current, bound, 2);
                    if done > 0 {
                        for (sum, &overlap) in current.iter_mut().zip(&previous[piece..]) {
                            *sum = l.add(*sum, overlap);
                        }
                    }
                    done += piece;
                    writer.push_all(if done < longer { &current[..piece] } else { current }, secret);
                    core::mem::swap(&mut sums, &mut previous);
                }
            },
        )
    }
}

/// All but under [`LINE`] limbs of `scratch`.
#[inline(always)]
pub(super) fn as_vectors<R: DigitRadix>(scratch: &mut [u64]) -> &mut [Vector<R>] {
    let scratch = align(scratch);
    // SAFETY: a vector is `N` limbs with any bits, and is aligned to a cache line at most.
    unsafe { from_raw_parts_mut(scratch.as_mut_ptr().cast(), scratch.len() / R::Lanes::N) }
}

#[inline(always)]
pub(super) fn read<R: DigitRadix>(radix: R, to: &mut [Vector<R>], number: &[u64]) {
    radix.lanes().vectorize(
        #[inline(always)]
        move || Reader::new(radix, number).fill(to),
    )
}

#[inline(always)]
pub(super) fn write<R: DigitRadix>(radix: R, out: &mut [u64], sums: &[Vector<R>], secret: bool) {
    radix.lanes().vectorize(
        #[inline(always)]
        move || Writer::<_, true>::new(radix, out).push_all(sums, secret),
    )
}

/// The limbs of scratch for [`in_scratch`], with `n ≥ m ≥ 1`.
#[inline]
pub(in crate::mul) fn scratch<R: DigitRadix>(radix: R, n: usize, m: usize, square: bool, karatsuba: usize) -> usize {
    Layout::new(radix, n, m, Some(karatsuba)).scratch(square)
}

/// `out = a·b`, for `a` the longer and `b` not empty, with Karatsuba wherever the shorter operand has
/// `karatsuba` limbs. For a `SQUARE`, `b` is `a`.
#[inline]
pub(in crate::mul) fn in_scratch<R: DigitRadix, const SQUARE: bool>(
    radix: R,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    karatsuba: usize,
    scratch: &mut [u64],
) {
    witness::running(KARATSUBA);
    Layout::new(radix, a.len(), b.len(), Some(karatsuba)).run::<SQUARE>(out, [a, b], scratch, false)
}

/// [`in_scratch`] on the stack, with Karatsuba or without. Without it, `secret` operands take no branch on their values.
#[inline(never)]
pub(in crate::mul) fn on_stack<R: DigitRadix, const SQUARE: bool>(
    radix: R,
    kernels: &Kernels,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    karatsuba: Option<usize>,
    secret: bool,
) {
    witness::running(if karatsuba.is_some() { KARATSUBA } else { R::NAME });
    let (layout, mut frame) = (Layout::new(radix, a.len(), b.len(), karatsuba), MaybeUninit::<R::Frame>::uninit());
    let (limbs, start) = (layout.scratch(SQUARE), frame.as_mut_ptr().cast());
    if limbs > size_of::<R::Frame>() / 8 {
        return by_blocks(radix, kernels, out, [a, b], secret);
    }
    // SAFETY: the frame holds `limbs` limbs, which `make_readable` initialises.
    let scratch = unsafe {
        make_readable(start, limbs);
        from_raw_parts_mut(start, limbs)
    };
    layout.run::<SQUARE>(out, [a, b], scratch, secret)
}

/// For operands whose digits would not fit the stack: the schoolbook method, with blocks for limbs.
#[cold]
fn by_blocks<R: DigitRadix>(radix: R, kernels: &Kernels, out: &mut [u64], [a, b]: [&[u64]; 2], secret: bool) {
    const BLOCK: usize = 128;
    out.fill(0);
    for (row, b) in b.chunks(BLOCK).enumerate() {
        let (out, mut carried) = (&mut out[row * BLOCK..][..a.len() + b.len()], [0; 2 * BLOCK]);
        for (a, out) in a.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            // A block's product, plus the old block and the one carried, fits the product's length.
            let (len, mut term, mut old) = (a.len() + b.len(), [0; 2 * BLOCK], [0; 2 * BLOCK]);
            on_stack::<R, false>(
                radix,
                kernels,
                &mut term[..len],
                if a.len() >= b.len() { [a, b] } else { [b, a] },
                None,
                secret,
            );
            old[..a.len()].copy_from_slice(&out[..a.len()]);
            for addend in [&old, &carried] {
                let term = term.as_mut_ptr();
                // SAFETY: both arrays hold `len ≥ 1` limbs, and the sum may overwrite an operand.
                unsafe { kernels.words().add.run(term, term, len, addend.as_ptr()) };
            }
            out[..a.len()].copy_from_slice(&term[..a.len()]);
            carried[..b.len()].copy_from_slice(&term[a.len()..len]);
        }
        out[a.len()..].copy_from_slice(&carried[..b.len()]);
    }
}
