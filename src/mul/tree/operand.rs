//! Operands and results, read and written in place by whole vectors, but never past their ends.

use crate::arch::{Lanes, MAX_LANES};
use crate::mul::threads::Shared;

/// The bytes of the longest vector.
const VECTOR: usize = 8 * MAX_LANES;

/// What a transform multiplies its operand by.
#[derive(Clone, Copy)]
pub(in crate::mul) enum Factor<'a> {
    Itself,
    Limbs(&'a [u64]),
    /// A number that has been transformed already.
    Spectrum(&'a [u64]),
}

/// An operand, as if zeros lay on both sides of it. Near its ends, a padded copy is read instead.
pub(in crate::mul) struct Padded<'a> {
    limbs: &'a [u64],
    /// How many windows, from byte 8 on, lie wholly in the operand.
    inner: usize,
    /// From the limb before the operand.
    head: [u64; MAX_LANES + 2],
    /// From `MAX_LANES + 1` limbs before its end, to as many after.
    tail: [u64; 2 * MAX_LANES + 2],
}

impl<'a> Padded<'a> {
    pub(in crate::mul) fn new(limbs: &'a [u64]) -> Self {
        let (mut head, mut tail, count) = ([0; _], [0; _], limbs.len().min(MAX_LANES + 1));
        head[1..][..count].copy_from_slice(&limbs[..count]);
        tail[MAX_LANES + 1 - count..][..count].copy_from_slice(&limbs[limbs.len() - count..]);
        Self { limbs, inner: (8 * limbs.len()).saturating_sub(VECTOR + 7), head, tail }
    }

    /// A pointer to byte `at`, with 8 bytes readable before it and 64 from it on.
    #[inline(always)]
    fn window(&self, at: usize) -> *const u8 {
        if at.wrapping_sub(8) < self.inner {
            self.limbs.as_ptr().cast::<u8>().wrapping_add(at)
        } else if at < 8 {
            self.head.as_ptr().cast::<u8>().wrapping_add(8 + at)
        } else {
            // Further out, every window is all zeros.
            self.tail.as_ptr().cast::<u8>().wrapping_add((at + VECTOR + 8 - 8 * self.limbs.len()).min(VECTOR + 16))
        }
    }
}

/// An operand cut into streams of equal length, which are read side by side, at ever later bytes.
///
/// A stream is *live* until it runs off the end of the operand. Only the first and the last of the live ones
/// can be near an end, and then only briefly, so one comparison at each step covers all the streams.
pub(super) struct Streams<'a> {
    operand: &'a Padded<'a>,
    stream_bytes: usize,
    /// Where each live stream is read from, less the byte that it has reached.
    starts: [*const u8; 2 * MAX_LANES],
    live: usize,
    /// The byte from which `starts` and `live` may be out of date.
    edge: usize,
}

impl<'a> Streams<'a> {
    #[inline(always)]
    pub(super) fn new(operand: &'a Padded, count: usize, stream_bytes: usize) -> Self {
        assert!(count <= 2 * MAX_LANES && stream_bytes >= VECTOR);
        let mut starts = [operand.limbs.as_ptr().cast::<u8>(); _];
        for (i, start) in starts[..count].iter_mut().enumerate() {
            *start = start.wrapping_add(i * stream_bytes);
        }
        Self { operand, stream_bytes, starts, live: count, edge: 0 }
    }

    /// Moves on to `byte`, and returns how many streams are live there.
    ///
    /// It stores nothing away from the ends. A store would queue behind those of the last tile, and hold up the next.
    #[inline(always)]
    pub(super) fn advance(&mut self, byte: usize) -> usize {
        if byte >= self.edge {
            let bytes = 8 * self.operand.limbs.len();
            while self.live > 0 && (self.live - 1) * self.stream_bytes + byte > bytes {
                self.live -= 1;
            }
            self.edge = usize::MAX;
            if let Some(last) = self.live.checked_sub(1) {
                let start = last * self.stream_bytes;
                self.starts[0] = self.operand.window(byte).wrapping_sub(byte);
                self.starts[last % (2 * MAX_LANES)] = self.operand.window(start + byte).wrapping_sub(byte);
                self.edge = if byte < 8 { 0 } else { bytes.saturating_sub(start + VECTOR - 1) };
            }
        }
        self.live
    }

    /// A pointer to the present `byte` of a live stream, with 8 bytes readable before it and 64 from it on.
    #[inline(always)]
    pub(super) fn window(&self, stream: usize, byte: usize) -> *const u8 {
        self.starts[stream].wrapping_add(byte)
    }
}

/// A result that drops whatever is stored past its end.
///
/// A store that starts in its last [`VECTOR`] bytes goes to a longer stand-in for them, which is merged
/// in afterwards.
#[derive(Clone, Copy)]
pub(in crate::mul) struct Sink {
    limbs: Shared,
    /// The byte that the stand-in starts at, which is negative if the result is very short.
    edge: isize,
    stand_in: Shared,
}

impl Sink {
    /// Lets `work` store to `out`. It must cover all of it, and stores that overlap must agree.
    #[inline]
    pub(in crate::mul) fn with(out: &mut [u64], work: impl FnOnce(Self)) {
        let (len, mut stand_in) = (out.len(), [0; 2 * MAX_LANES]);
        let last = len.saturating_sub(MAX_LANES);
        out[last..].fill(0);
        let edge = 8 * len as isize - VECTOR as isize;
        work(Self { limbs: Shared::new(out.as_mut_ptr()), edge, stand_in: Shared::new(stand_in.as_mut_ptr()) });
        for (limb, stored) in out[last..].iter_mut().rev().zip(stand_in[..MAX_LANES].iter().rev()) {
            *limb |= stored;
        }
    }

    /// Stores `v` from byte `at` on.
    ///
    /// # Safety
    /// The call is within [`Sink::with`], no other thread stores to the same bytes, and `at < 2^63`.
    #[inline(always)]
    pub(in crate::mul) unsafe fn store<L: Lanes>(&self, l: L, at: usize, v: L::U) {
        let past_edge = (at as isize).wrapping_sub(self.edge);
        // SAFETY: both places have room for a vector there; stores need no alignment.
        unsafe {
            if past_edge <= 0 {
                l.store(self.limbs.at(0).byte_add(at), v);
            } else if past_edge < VECTOR as isize {
                l.store(self.stand_in.at(0).byte_offset(past_edge), v);
            }
        }
    }
}
