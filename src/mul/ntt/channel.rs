//! One convolution of balanced limbs: modulo a prime, or in floating point.
//!
//! Digit `i` is limb `i` read as signed, plus the top bit of the limb below. So it is at most `2^63`
//! in magnitude, and a number has one digit more than it has limbs.

use crate::arch::{Lanes, MAX_LANES, unroll};
use crate::mul::threads::Shared;
use crate::mul::tree::{Ring, Tree};

/// A ring that the digits map into.
pub(super) trait Channel: Ring {
    /// The vector of coefficients from `index` on, in a tree of `len` coefficients.
    fn read(&self, digits: &Source, index: usize, len: usize) -> Self::Vector;
    /// The reverse of [`Channel::read`], one limb a digit.
    fn write(&self, digits: &Sink, index: usize, len: usize, v: Self::Vector);
}

/// An operand. Its ends are copied, so that every load is of whole vectors.
pub(super) struct Source<'a> {
    limbs: &'a [u64],
    /// Where the last vector of digits starts.
    last: usize,
    /// The first and the last vector, each after the limb below it.
    ends: [[u64; MAX_LANES + 1]; 2],
}

impl<'a> Source<'a> {
    fn new(limbs: &'a [u64], lanes: usize) -> Self {
        let last = limbs.len() / lanes * lanes;
        let end = |start: usize| core::array::from_fn(|i| limbs.get((start + i).wrapping_sub(1)).copied().unwrap_or(0));
        Self { limbs, last, ends: [end(0), end(last)] }
    }

    /// The limbs from `index` on, and the bits to add to them; `None` past the last digit.
    #[inline(always)]
    pub(super) fn load<L: Lanes>(&self, l: L, index: usize) -> Option<(L::U, L::U)> {
        let below = if index.wrapping_sub(1) < self.limbs.len().saturating_sub(L::N) {
            self.limbs.as_ptr().wrapping_add(index - 1)
        } else if index > self.last {
            return None;
        } else {
            self.ends[usize::from(index > 0)].as_ptr()
        };
        // SAFETY: `N + 1` limbs follow `below`, in the operand or in a copied end.
        unsafe { Some((l.load(below.add(1)), l.shr(l.load(below), l.splat(63)))) }
    }
}

/// A digit as the sum of two exact doubles: a multiple of `2^32`, and the rest.
#[inline(always)]
pub(super) fn halves<L: Lanes>(l: L, (limbs, bits): (L::U, L::U)) -> (L::F, L::F) {
    // In the mantissa of 2^(52 + e), an integer is worth 2^e times itself. Adding 2^63 to the signed
    // limb makes it unsigned; that comes off again with the power.
    let (one, high_one) = ((1023 + 52) << 52, (1023 + 84) << 52);
    let low = l.add(l.and(limbs, l.splat(u32::MAX.into())), l.or(bits, l.splat(one)));
    let high = l.or(l.shr(l.add(limbs, l.splat(1 << 63)), l.splat(32)), l.splat(high_one));
    (
        l.fsub(l.with_bits(high), l.with_bits(l.splat(high_one | 1 << 31))),
        l.fsub(l.with_bits(low), l.with_bits(l.splat(one))),
    )
}

/// Where the first digits of a result go.
#[derive(Clone, Copy)]
pub(super) struct Sink {
    limbs: Shared,
    /// The limbs in whole vectors; the next vector goes to `tail`, and later ones nowhere.
    whole: usize,
    tail: Shared,
}

impl Sink {
    #[inline(always)]
    pub(super) fn store<L: Lanes>(&self, l: L, index: usize, v: L::U) {
        // SAFETY: only `gather` makes a sink. It keeps both buffers alive, and gives each index once.
        unsafe {
            if index + L::N <= self.whole {
                l.store(self.limbs.at(index), v);
            } else if index == self.whole {
                l.store(self.tail.at(0), v);
            }
        }
    }
}

pub(super) fn scatter<R: Channel>(tree: &Tree<R>, buffer: &mut [u64], a: &[u64]) {
    let (ring, len, source) = (tree.ring, tree.shape.len(), &Source::new(a, R::Lanes::N));
    tree.scatter(
        buffer,
        #[inline(always)]
        move |index| ring.read(source, index, len),
    );
}

/// Writes the first `out.len()` digits of a product in their natural order.
pub(super) fn gather<R: Channel>(tree: &Tree<R>, buffer: &[u64], out: &mut [u64]) {
    let (ring, len, stream_len) = (tree.ring, tree.shape.len(), tree.vectors());
    let (whole, mut tail) = (out.len() / R::Lanes::N * R::Lanes::N, [0; MAX_LANES]);
    let sink = Sink { limbs: Shared::new(out.as_mut_ptr()), whole, tail: Shared::new(tail.as_mut_ptr()) };
    tree.threads.split(0..tree.tiles(), |tiles, _| {
        ring.lanes().vectorize(#[inline(always)] move || {
            let sink = { sink };
            tree.gather(buffer, tiles, #[inline(always)] |offset, tile| {
                unroll!(stream in R::Lanes::N => { ring.write(&sink, stream * stream_len + offset, len, tile[stream]) });
            })
        })
    });
    let rest = &mut out[whole..];
    rest.copy_from_slice(&tail[..rest.len()]);
}
