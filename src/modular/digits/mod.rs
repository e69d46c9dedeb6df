//! Montgomery products of one number whose digits lie across the lanes of vectors. Branches and
//! addresses depend on lengths alone.

mod radix52;
mod rows;

use super::arithmetic::{Arithmetic, carve, set};
use crate::arch::montgomery::Redc;
use crate::arch::{Backend, MAX_LANES};
use crate::ct::secret::{Secret, passes};
use crate::error::Error;
use crate::kernels::Kernels;

/// How numbers modulo an odd `m` of `n` limbs are cut into `d` digits of 52 bits.
///
/// The digits have *spare* bits beyond the limbs: `52d = 64n + spare`, with `spare ≥ 4`. So where a
/// product on limbs divides by `R = 2^(64n)`, one on digits divides by `R·2^spare`, which is at least
/// `16m`. Factors under `3m` then give a result under `3m`, and nothing is subtracted between products.
///
/// A number, padded with zeros to whole vectors, is a *part*. A residue is one part, or two for a pair of moduli.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layout {
    backend: Backend,
    limbs: usize,
    digits: usize,
}

impl Layout {
    /// `None` if the back end has no multiplier for digits, or if a lane could overflow.
    #[inline]
    pub(super) fn new(backend: Backend, limbs: usize) -> Option<Self> {
        let digits = (64 * limbs + 4).div_ceil(52);
        (backend.has_ifma() && digits <= rows::MAX_DIGITS).then_some(Self { backend, limbs, digits })
    }

    /// Whether there are kernels for two moduli side by side.
    #[inline]
    pub(super) fn pairs(&self) -> bool {
        self.part_limbs() <= rows::MAX_PAIRED_VECTORS * MAX_LANES
    }

    #[inline]
    pub(super) fn spare_bits(self) -> u32 {
        (52 * self.digits - 64 * self.limbs) as u32
    }

    #[inline]
    pub(super) fn part_limbs(self) -> usize {
        self.digits.next_multiple_of(MAX_LANES)
    }

    /// Cuts `limbs` into a part.
    #[inline]
    pub(super) fn cut(self, part: &mut [Secret], limbs: &[Secret]) {
        radix52::to_digits(self.backend, part, limbs);
    }

    /// The limbs that [`Layout::prepare`] writes: those of the kernel, then `m` padded to a part.
    #[inline]
    pub(super) fn constant_limbs(self) -> usize {
        rows::constant_limbs(self.digits) + self.part_limbs()
    }

    #[inline]
    pub(super) fn prepare(self, constants: &mut [Secret], m: &[Secret]) {
        let (kernel, padded) = constants.split_at_mut(rows::constant_limbs(self.digits));
        self.cut(&mut kernel[..self.part_limbs()], m);
        rows::constants(kernel, self.digits, m[0].negated_inverse());
        set(padded, m);
    }

    /// Turns a part that is under `R + 2m` into limbs, less `m` up to twice. `scratch` is as long.
    #[inline]
    fn join(self, constants: &[Secret], part: &mut [Secret], scratch: &mut [Secret]) {
        let (n, redc, m) = (self.limbs, Redc::of(self.backend), &constants[rows::constant_limbs(self.digits)..]);
        radix52::to_limbs(self.backend, &mut scratch[..=n], part);
        passes::settle(redc, &mut part[..=n], &scratch[..=n], Secret::ZERO, &m[..=n]);
        passes::settle(redc, &mut scratch[..n], &part[..n], part[n], &m[..n]);
        part[..n].copy_from_slice(&scratch[..n]);
    }

    /// The limbs of scratch, starting on a cache line, that [`Layout::lone_product`] needs.
    #[inline]
    pub(super) fn lone_scratch_limbs(self) -> usize {
        3 * self.part_limbs()
    }

    /// `x = x·y/R mod m` from limbs to limbs, or the square if there is no `y`.
    #[inline]
    pub(super) fn lone_product(
        self,
        kernels: &Kernels,
        constants: &[Secret],
        x: &mut [Secret],
        y: Option<&[Secret]>,
        scratch: &mut [Secret],
    ) {
        let (n, [a, b, spare]) = (self.limbs, carve(scratch, [self.part_limbs(); 3]));
        // The kernel also divides by 2^spare, so one factor is multiplied by that.
        spare[n] = passes::shl(kernels, &mut spare[..n], y.unwrap_or(x), self.spare_bits());
        self.cut(a, x);
        self.cut(b, &spare[..=n]);
        rows::multiply(self.backend, self.digits, &[constants], (a, Some(b)), 1, spare);
        self.join(constants, a, b);
        x.copy_from_slice(&a[..n]);
    }

    /// The limbs of memory, starting on a cache line, that [`Layout::arithmetic`] needs.
    #[inline]
    pub(super) fn power_limbs(self, parts: usize, _squarings: u64) -> usize {
        parts * (self.constant_limbs() + self.part_limbs())
    }

    /// Products modulo one or two `moduli`, for a power of about so many squarings.
    #[inline]
    pub(super) fn arithmetic<'a>(
        self,
        moduli: &[&[Secret]],
        _squarings: u64,
        memory: &'a mut [Secret],
    ) -> DigitArithmetic<'a> {
        let (parts, len) = (moduli.len(), self.constant_limbs());
        let (constants, scratch) = memory.split_at_mut(parts * len);
        for (constants, m) in constants.chunks_mut(len).zip(moduli) {
            self.prepare(constants, m);
        }
        DigitArithmetic {
            layout: self,
            parts,
            constants: [&constants[..len], &constants[(parts - 1) * len..]],
            scratch,
        }
    }
}

/// One modulus, or two whose products run side by side, with scratch.
pub(super) struct DigitArithmetic<'a> {
    layout: Layout,
    parts: usize,
    constants: [&'a [Secret]; 2],
    scratch: &'a mut [Secret],
}

impl DigitArithmetic<'_> {
    #[inline]
    fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize) {
        let Layout { backend, digits, .. } = self.layout;
        rows::multiply(backend, digits, &self.constants[..self.parts], (x, y), times, self.scratch);
    }

    #[inline]
    pub(super) fn layout(&self) -> Layout {
        self.layout
    }

    /// Multiplies the forms `x` by the plain numbers `factor`, which it spends. Each part of `x` then
    /// starts with the limbs of its plain product.
    #[inline]
    pub(super) fn leave(&mut self, x: &mut [Secret], factor: &mut [Secret]) {
        self.products(x, Some(factor), 1);
        for (part, constants) in x.chunks_mut(self.layout.part_limbs()).zip(self.constants) {
            self.layout.join(constants, part, factor);
        }
    }
}

impl Arithmetic<Secret> for DigitArithmetic<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [Secret], y: &[Secret]) -> Result<(), Error> {
        self.products(x, Some(y), 1);
        Ok(())
    }

    #[inline]
    fn sqr(&mut self, x: &mut [Secret], times: usize) -> Result<(), Error> {
        self.products(x, None, times);
        Ok(())
    }
}
