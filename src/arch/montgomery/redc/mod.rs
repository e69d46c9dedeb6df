//! Montgomery reduction on 64-bit registers. Branches and addresses depend on lengths alone.
//!
//! With `n` limbs in the odd modulus `m`, `B = 2^64` and `R = B^n`, `inverse` is `−1/m mod B`.

mod portable;

use crate::arch::{Backend, STRIP};

cfg_if::cfg_if! {
    if #[cfg(any(native = "x86_64", native = "aarch64"))] {
        mod assembly {
            use super::Redc;
            include!(concat!(env!("OUT_DIR"), "/montgomery.rs"));
        }
    } else {
        use self::portable as assembly;
    }
}

/// Up to this many limbs, a whole Montgomery product fits in the registers of x86-64.
pub(super) const FUSED: usize = 6;

/// The one signature of the kernels: `(out, x, word, m, extra)`. [`Redc`] says what each means.
#[cfg(target_arch = "x86_64")]
type Kernel<Word> = unsafe extern "sysv64" fn(*mut u64, *const u64, Word, *const u64, u64) -> u64;
#[cfg(not(target_arch = "x86_64"))]
type Kernel<Word> = unsafe extern "C" fn(*mut u64, *const u64, Word, *const u64, u64) -> u64;

/// The reduction kernels of a back end. Tables are indexed by length or width, less one.
pub(crate) struct Redc {
    /// `[n](out, a, b, m, inverse)`: a product, then [`Redc::reduce`]. `out` may be `a` or `b`.
    pub(super) product: [Kernel<*const u64>; FUSED],
    /// `[n − FUSED](out, t, n, m, inverse)`, for `n ≤ STRIP`: [`Redc::reduce`] in registers.
    pub(super) short: [Kernel<usize>; STRIP - FUSED],
    /// `[w](t, &inverse, n, m, carry)`, for `w ≤ n`: adds `carry·R`, and the multiple of `m` that
    /// would clear `t[..w]`, to `t[..n + w]`. Leaves garbage in `t[..w]`, and returns the carry.
    pub(super) strip: [Kernel<usize>; STRIP],
    /// `(out, x, n, m, carry)`: [`Redc::settle`].
    pub(super) settle: Kernel<usize>,
}

impl Redc {
    #[inline]
    pub(crate) fn of(backend: Backend) -> &'static Self {
        if backend.description().assembly { &assembly::REDC } else { &portable::REDC }
    }

    /// Whether [`Redc::product`] takes this many limbs.
    #[inline]
    pub(crate) fn fuses(limbs: usize) -> bool {
        limbs <= FUSED
    }

    /// [`Redc::reduce`] of `a·b`.
    ///
    /// # Safety
    /// Each pointer covers `m.len()` limbs. `out` is `a`, is `b`, or overlaps neither.
    #[inline]
    pub(crate) unsafe fn product(&self, out: *mut u64, a: *const u64, b: *const u64, m: &[u64], inverse: u64) {
        // SAFETY: the caller's contract, and the kernel is the one for this length.
        unsafe { self.product[m.len() - 1](out, a, b, m.as_ptr(), inverse) };
    }

    /// `out ≡ t/R (mod m)`, under `R`; and under `m` if `t < m·R`. It spends `t`.
    #[inline]
    pub(crate) fn reduce(&self, out: &mut [u64], t: &mut [u64], m: &[u64], inverse: &u64) {
        let n = m.len();
        assert!(n >= 1 && t.len() == 2 * n && out.len() == n);
        if let Some(short) = self.short.get(n.wrapping_sub(FUSED + 1)) {
            // SAFETY: the kernel is the one for this length, and the lengths agree.
            unsafe { short(out.as_mut_ptr(), t.as_ptr(), n, m.as_ptr(), *inverse) };
            return;
        }
        let (mut done, mut width, mut carry) = (0, (n - 1) % STRIP + 1, 0);
        while done < n {
            // SAFETY: the strips tile the low half, so `done + n + width ≤ 2n`.
            carry = unsafe { self.strip[width - 1](t.as_mut_ptr().add(done), inverse, n, m.as_ptr(), carry) };
            (done, width) = (done + width, STRIP);
        }
        self.settle(out, &t[n..], carry, m);
    }

    /// `out = x + carry·R − m` unless that is negative, and otherwise `x`; `carry ≤ 1`.
    #[inline]
    pub(crate) fn settle(&self, out: &mut [u64], x: &[u64], carry: u64, m: &[u64]) {
        assert!(!m.is_empty() && out.len() == m.len() && x.len() == m.len());
        // SAFETY: the lengths agree, and `out` is borrowed exclusively.
        unsafe { (self.settle)(out.as_mut_ptr(), x.as_ptr(), m.len(), m.as_ptr(), carry) };
    }
}
