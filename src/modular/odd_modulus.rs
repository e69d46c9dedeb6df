//! A secret odd modulus `m` of `n` limbs, set up with no division.
//!
//! With `R = 2^(64n)`, the *form* of `x` is `x·R mod m`. The Montgomery product `a·b/R mod m` of two
//! forms is the form of their product. So a number enters by a product with `R²`, and leaves by one with 1.

use super::arithmetic::{Arithmetic, bit_length, set};
use super::digits::{Layout, Pairing};
use super::limb_product::LimbArithmetic;
use super::sliding_windows::Windows;
use crate::arch::Backend;
use crate::arch::montgomery::Redc;
use crate::ct::masked::{add_masked, normalize, subtract_once};
use crate::ct::secret::{Secret, passes};
use crate::ct::wiped::{Wiped, with_wiped};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::thresholds::{Threshold, Thresholds};

#[derive(Clone)]
pub(super) struct OddModulus {
    pub(super) kernels: &'static Kernels,
    redc: &'static Redc,
    pub(super) len: usize,
    /// `m`, then `R² mod m`, then `−1/m mod 2^64`.
    memory: Wiped,
    /// The constants for radix 52, if even one product repays the conversions.
    radix52: Option<(Layout, Wiped)>,
    /// The digits for powers, if the back end multiplies any.
    pub(super) layout: Option<Layout>,
    /// [`Threshold::PowDigits`]
    pub(super) digits_from: usize,
    /// How two powers run side by side, if they do.
    pub(super) pairing: Option<Pairing>,
}

/// Sets `x` to a number of `n` limbs that is congruent to `R·2^doublings`. `scratch` has `2n` limbs.
#[inline]
pub(super) fn small_form(kernels: &Kernels, x: &mut [Secret], m: &[Secret], doublings: u64, scratch: &mut [Secret]) {
    let (multiple, spare) = scratch.split_at_mut(m.len());
    // For a multiple of m in R/2..R, R − multiple ≡ R, and is at most the multiple. Doublings keep both.
    multiple.copy_from_slice(m);
    normalize(kernels, multiple, spare);
    x.fill(Secret::ZERO);
    let _ = passes::sub_assign(kernels, x, multiple);
    for _ in 0..doublings {
        let carry = passes::shl_assign(kernels, x, 1);
        subtract_once(kernels, x, carry, multiple);
    }
}

/// `x = x^exponent`, for a secret `x` and a public exponent that is not zero.
#[inline]
pub(super) fn raise_to_public(
    arithmetic: &mut dyn Arithmetic<Secret>,
    x: &mut [Secret],
    exponent: &[u64],
) -> Result<(), Error> {
    let mut windows = Windows::new(exponent, bit_length(exponent), x.len());
    let mut table = Wiped::zeroed(windows.entries() * x.len())?;
    table[..x.len()].copy_from_slice(x);
    windows.fill(arithmetic, &mut table, x)?;
    windows.start(x, &table);
    windows.finish(arithmetic, x, &table)
}

impl OddModulus {
    #[inline]
    pub(super) fn new(m: &[Secret], backend: Backend, thresholds: &Thresholds) -> Result<Self, Error> {
        let (n, layout) = (m.len(), Layout::new(backend, m.len(), thresholds));
        let from = |threshold| layout.filter(|_| n >= thresholds.get(threshold));
        let mut memory = Wiped::zeroed(2 * n + 1)?;
        memory[..n].copy_from_slice(m);
        memory[2 * n] = m[0].negated_inverse();
        let mut radix52 = None;
        if let Some(layout) = from(Threshold::MontgomeryRadix52).filter(Layout::is_wide) {
            let mut constants = Wiped::zeroed(layout.constant_limbs())?;
            layout.prepare(&mut constants, m);
            radix52 = Some((layout, constants));
        }
        let (digits_from, tabled) = (thresholds.get(Threshold::PowDigits), from(Threshold::PairTabled).is_some());
        let pairing = from(Threshold::PairRadix52).and_then(|layout| Pairing::new(layout, tabled));
        let (kernels, redc) = (Kernels::baked(backend), Redc::of(backend));
        let mut modulus = Self { kernels, redc, len: n, memory, radix52, layout, digits_from, pairing };
        let r_squared = modulus.find_r_squared()?;
        modulus.memory[n..2 * n].copy_from_slice(&r_squared);
        Ok(modulus)
    }

    /// `R² mod m` is the form of `2^(64n)`, which is a public power of the form of a small power of two.
    #[inline]
    fn find_r_squared(&self) -> Result<Wiped, Error> {
        /// A doubling costs three passes, and these save three squarings.
        const DOUBLINGS: u64 = 8;
        let (n, mut x) = (self.len, Wiped::zeroed(self.len)?);
        self.with_arithmetic(2 * n, |arithmetic, spare| {
            small_form(self.kernels, &mut x, self.limbs(), DOUBLINGS, spare);
            raise_to_public(arithmetic, &mut x, &[64 / DOUBLINGS * n as u64])?;
            // `x ≡ R²` may exceed m. Times 1 it is R mod m, reduced, and times that it is reduced too.
            let unit = &mut spare[..n];
            set(unit, &[1.into()]);
            arithmetic.mul(unit, &x)?;
            arithmetic.mul(&mut x, unit)
        })?;
        Ok(x)
    }

    /// A clone, or the error that there is no memory for one.
    #[inline]
    pub(super) fn try_clone(&self) -> Result<Self, Error> {
        let radix52 = match &self.radix52 {
            Some((layout, constants)) => Some((*layout, Wiped::copy_of(constants)?)),
            None => None,
        };
        Ok(Self { memory: Wiped::copy_of(&self.memory)?, radix52, ..*self })
    }

    #[inline]
    pub(super) fn limbs(&self) -> &[Secret] {
        &self.memory[..self.len]
    }

    /// Runs `work` with the Montgomery product and `spare` more limbs of scratch.
    #[inline]
    pub(super) fn with_arithmetic(
        &self,
        spare: usize,
        work: impl FnOnce(&mut LimbArithmetic, &mut [Secret]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let radix52 = self.radix52.as_ref().map(|(layout, constants)| (*layout, &**constants));
        let limbs = radix52.map_or(2 * self.len, |(layout, _)| layout.lone_scratch_limbs());
        with_wiped(limbs + spare, |scratch| {
            let (scratch, spare) = scratch.split_at_mut(limbs);
            let (kernels, modulus, inverse) = (self.kernels, self.limbs(), &self.memory[2 * self.len]);
            work(&mut LimbArithmetic { kernels, modulus, inverse, radix52, scratch }, spare)
        })?
    }

    /// `out = a·b/R mod m`, if that can be done in registers. Returns whether it could.
    #[inline(always)]
    pub(super) fn try_fused(&self, out: &mut [Secret], a: &[Secret], b: &[Secret]) -> bool {
        let fused = Redc::fuses(self.len) && [out.len(), a.len(), b.len()] == [self.len; 3];
        if fused {
            let (factors, inverse) = ([a.as_ptr(), b.as_ptr()], self.memory[2 * self.len]);
            // SAFETY: the lengths agree, and `out` is borrowed exclusively.
            unsafe { passes::fused(self.redc, out.as_mut_ptr(), factors, self.limbs(), inverse) };
        }
        fused
    }

    /// `x = x + y mod m`, for both under `m`.
    #[inline]
    pub(super) fn add_assign(&self, x: &mut [Secret], y: &[Secret]) {
        let carry = passes::add_assign(self.kernels, x, y);
        subtract_once(self.kernels, x, carry, self.limbs());
    }

    /// `x = x − y mod m`, for both under `m`.
    #[inline]
    pub(super) fn sub_assign(&self, x: &mut [Secret], y: &[Secret]) {
        let borrow = passes::sub_assign(self.kernels, x, y);
        add_masked(x, self.limbs(), borrow.mask());
    }

    /// Writes the number whose form is `x` to `out`.
    #[inline]
    pub(super) fn leave(&self, out: &mut [Secret], x: &[Secret]) -> Result<(), Error> {
        self.with_arithmetic(0, |arithmetic, _| {
            arithmetic.reduce(out, x);
            Ok(())
        })
    }

    /// Writes the form of `a` to `out`, by Horner's rule on pieces of `n` limbs. `spare` has `n` limbs.
    #[inline]
    pub(super) fn enter(
        &self,
        arithmetic: &mut LimbArithmetic,
        out: &mut [Secret],
        a: &[Secret],
        spare: &mut [Secret],
    ) -> Result<(), Error> {
        let r_squared = &self.memory[self.len..2 * self.len];
        out.fill(Secret::ZERO);
        for (i, piece) in a.chunks(self.len).rev().enumerate() {
            if i > 0 {
                arithmetic.mul(out, r_squared)?;
            }
            set(spare, piece);
            arithmetic.mul(spare, r_squared)?;
            self.add_assign(out, spare);
        }
        Ok(())
    }
}
