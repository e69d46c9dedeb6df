//! Shifts by less than a limb: by a word kernel where there is one, or else on lanes.
//! Each output vector joins two loads that lie one limb apart.

use crate::arch::portable::Scalar;
use crate::arch::{Kernel, Lanes, with_lanes};
use crate::kernels::Kernels;
use crate::thresholds::Threshold;

/// Stores one vector of `a[i] >> down | a[i + 1] << (64 − down)` at `out + i`.
///
/// # Safety
/// `a` covers `i + N + 1` limbs and `out` covers `i + N`.
#[inline(always)]
unsafe fn join<L: Lanes>(l: L, out: *mut u64, a: *const u64, i: usize, down: u64) {
    // SAFETY: the caller's contract.
    unsafe {
        let (low, high) = (l.load(a.add(i)), l.load(a.add(i + 1)));
        l.store(out.add(i), l.or(l.shr(low, l.splat(down)), l.shl(high, l.splat(64 - down))));
    }
}

/// A left shift walks down and a right shift up, so that either can work in place.
///
/// # Safety
/// Both pointers cover `len ≥ 1` limbs, and are equal or do not overlap. `0 < bits < 64`.
#[inline(always)]
unsafe fn pass<L: Lanes, const LEFT: bool>(l: L, out: *mut u64, a: *const u64, len: usize, bits: u64) -> u64 {
    let joins = len - 1;
    let (vectors, singles) = (joins / L::N, joins % L::N);
    // SAFETY: the joins cover the indices `0..len − 1`, each once.
    unsafe {
        let (bottom, top) = (*a, *a.add(joins));
        if LEFT {
            for v in (0..vectors).rev() {
                join(l, out.add(1), a, singles + v * L::N, 64 - bits);
            }
            for i in (0..singles).rev() {
                join(Scalar::default(), out.add(1), a, i, 64 - bits);
            }
            *out = bottom << bits;
            top >> (64 - bits)
        } else {
            for v in 0..vectors {
                join(l, out, a, v * L::N, bits);
            }
            for i in joins - singles..joins {
                join(Scalar::default(), out, a, i, bits);
            }
            *out.add(joins) = top >> bits;
            bottom << (64 - bits)
        }
    }
}

/// Out of line, or each caller would store the lengths before it compared them.
#[cold]
#[inline(never)]
#[track_caller]
fn unequal_lengths(out_len: usize, len: usize) -> ! {
    panic!("the output ({out_len} limbs) must be as long as the operand ({len})")
}

impl Kernels {
    /// # Safety
    /// Both pointers cover `len` limbs, and are equal or do not overlap.
    #[inline(always)]
    #[track_caller]
    unsafe fn shift<const LEFT: bool>(&self, out: *mut u64, a: *const u64, len: usize, bits: u32) -> u64 {
        // SAFETY: the caller's contract, and the kernel is the one for this length.
        unsafe {
            match self.word_shift::<LEFT>(len) {
                Some(kernel) if (1..64).contains(&bits) => kernel(out, a, len, bits.into()),
                _ => self.shift_on_lanes::<LEFT>(out, a, len, bits),
            }
        }
    }

    /// The word kernel for a shift of `len` limbs by 1 to 63 bits, if one takes it.
    #[inline(always)]
    pub(super) fn word_shift<const LEFT: bool>(&self, len: usize) -> Option<Kernel<u64>> {
        let kernels = if LEFT { &self.words().shl } else { &self.words().shr };
        if self.reaches(Threshold::VectorShift, len) { None } else { kernels[len.min(kernels.len()).checked_sub(1)?] }
    }

    /// # Safety
    /// As for [`Kernels::shift`].
    #[inline(never)]
    #[track_caller]
    unsafe fn shift_on_lanes<const LEFT: bool>(&self, out: *mut u64, a: *const u64, len: usize, bits: u32) -> u64 {
        assert!(bits < 64, "a shift must be under 64 bits, not {bits}");
        let bits = u64::from(bits);
        // SAFETY: the caller's contract; the passes get a positive length and count.
        unsafe {
            if bits == 0 || len == 0 {
                out.copy_from(a, len);
                0
            } else if self.reaches(Threshold::VectorShift, len) {
                with_lanes!(self.backend(), |l| l.vectorize(
                    #[inline(always)]
                    move || pass::<_, LEFT>(l, out, a, len, bits)
                ))
            } else {
                pass::<_, LEFT>(Scalar::default(), out, a, len, bits)
            }
        }
    }

    #[inline]
    #[track_caller]
    fn shift_into<const LEFT: bool>(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        let len = a.len();
        if out.len() != len {
            unequal_lengths(out.len(), len)
        }
        // SAFETY: the lengths are equal, and `out` is borrowed exclusively.
        unsafe { self.shift::<LEFT>(out.as_mut_ptr(), a.as_ptr(), len, bits) }
    }

    /// `out = a << bits`, for `bits < 64`. Returns the bits shifted out, at the bottom of a limb.
    #[inline]
    #[track_caller]
    pub(crate) fn shl(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        self.shift_into::<true>(out, a, bits)
    }

    /// `out = a >> bits`, for `bits < 64`. Returns the bits shifted out, at the top of a limb.
    #[inline]
    #[track_caller]
    pub(crate) fn shr(&self, out: &mut [u64], a: &[u64], bits: u32) -> u64 {
        self.shift_into::<false>(out, a, bits)
    }

    /// [`Kernels::shl`] in place.
    #[inline]
    pub(crate) fn shl_assign(&self, a: &mut [u64], bits: u32) -> u64 {
        let (len, a) = (a.len(), a.as_mut_ptr());
        // SAFETY: one slice is both output and input.
        unsafe { self.shift::<true>(a, a, len, bits) }
    }

    /// [`Kernels::shr`] in place.
    #[inline]
    pub(crate) fn shr_assign(&self, a: &mut [u64], bits: u32) -> u64 {
        let (len, a) = (a.len(), a.as_mut_ptr());
        // SAFETY: one slice is both output and input.
        unsafe { self.shift::<false>(a, a, len, bits) }
    }
}
