//! One convolution of balanced limbs: modulo a prime, or in floating point.

use super::digits::{self, halves};
use super::field::Field;
use crate::arch::{Lanes, unroll};
use crate::mul::fft::Complexes;
use crate::mul::tree::{Block, Padded, Passes, Ring, Run, Sink};

/// A ring that the digits map into, with its types erased.
pub(super) trait Channel: Passes {
    /// Fills a block from the digits of `a`.
    fn read(&self, block: Block, a: &Padded);
    /// Stores the coefficients of a run in their natural order, one to a limb.
    ///
    /// # Safety
    /// As for [`Sink::store`]. Different runs of a buffer store to different limbs.
    unsafe fn write(&self, run: Run, sink: Sink);
}

impl<L: Lanes> Channel for Field<L> {
    fn read(&self, block: Block, a: &Padded) {
        self.l.vectorize(
            #[inline(always)]
            move || {
                let field = *self;
                // SAFETY: `fill` gives windows.
                block.fill(
                    field,
                    a,
                    64,
                    #[inline(always)]
                    |window, _| field.of_digits(unsafe { digits::load(field.l, window) }),
                )
            },
        )
    }

    unsafe fn write(&self, run: Run, sink: Sink) {
        // SAFETY: the caller's contract.
        unsafe { write(*self, run, sink) }
    }
}

/// The right-angle convolution of `fft/mod.rs`, on digits that are rounded to doubles.
impl<L: Lanes> Channel for Complexes<L> {
    fn read(&self, block: Block, a: &Padded) {
        self.0.vectorize(
            #[inline(always)]
            move || {
                let l = self.0;
                block.fill(
                    *self,
                    a,
                    64,
                    #[inline(always)]
                    |window, _| {
                        // SAFETY: `fill` gives windows.
                        let (high, low) = halves(l, unsafe { digits::load(l, window) });
                        l.to_bits(l.fadd(high, low))
                    },
                )
            },
        )
    }

    unsafe fn write(&self, run: Run, sink: Sink) {
        // SAFETY: the caller's contract.
        unsafe { write(*self, run, sink) }
    }
}

/// # Safety
/// As for [`Channel::write`].
#[inline(always)]
unsafe fn write<R: Ring>(ring: R, mut run: Run, sink: Sink) {
    let (l, n, stream_len) = (Ring::lanes(&ring), R::Lanes::N, run.stream_len);
    l.vectorize(
        #[inline(always)]
        move || {
            let (ring, sink) = ({ ring }, { sink });
            run.drain(
                ring,
                #[inline(always)]
                // SAFETY: the caller's contract.
                |offset, tile, _| unsafe {
                    unroll!(stream in R::Lanes::N => {
                        let (at, parts) = (8 * (stream * stream_len + offset), ring.parts(tile[stream]));
                        sink.store(l, at, parts[0]);
                        if const { R::PARTS == 2 } {
                            sink.store(l, at + 8 * n * stream_len, parts[1]);
                        }
                    });
                },
            )
        },
    )
}
