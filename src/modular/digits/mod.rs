//! Montgomery products of one number whose digits lie across the lanes of vectors. Branches and
//! addresses depend on lengths alone.

mod carries;
mod narrow;
mod pair;
mod radix52;
mod rows;
mod short_square;
mod tabled;

use super::arithmetic::{Arithmetic, carve, set};
use super::radix::Radix;
use crate::arch::montgomery::Redc;
use crate::arch::{Backend, MAX_LANES};
use crate::ct::secret::{Secret, passes};
use crate::error::Error;
use crate::kernels::Kernels;
use crate::thresholds::{Threshold, Thresholds};
use narrow::Narrow;
use tabled::{Size, Tabled};

pub(super) use pair::Pairing;

/// Numbers in a [`Radix`], whose `n`, `R` and spare bits are used here. A *residue* is the digits of one, padded
/// with zeros to whole vectors.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layout {
    radix: Radix,
    /// Whether a long power may use [`tabled`].
    tabled: bool,
}

impl Layout {
    #[inline]
    pub(super) fn new(backend: Backend, limbs: usize, thresholds: &Thresholds) -> Option<Self> {
        let tabled = limbs >= thresholds.get(Threshold::PowTabled);
        Radix::new(backend, limbs).map(|radix| Self { radix, tabled })
    }

    /// Whether the digits have 52 bits.
    #[inline]
    pub(super) fn is_wide(&self) -> bool {
        self.radix.backend.has_ifma()
    }

    #[inline]
    pub(super) fn spare_bits(self) -> u32 {
        self.radix.spare_bits()
    }

    #[inline]
    pub(super) fn residue_limbs(self) -> usize {
        self.radix.digits.next_multiple_of(MAX_LANES)
    }

    /// The limbs of a residue in a table of powers.
    #[inline]
    pub(super) fn entry_limbs(self) -> usize {
        self.residue_limbs() / self.radix.digits_in_a_limb()
    }

    /// Cuts `limbs` into a residue.
    #[inline]
    pub(super) fn cut(self, residue: &mut [Secret], limbs: &[Secret]) {
        if self.is_wide() {
            radix52::to_digits(self.radix.backend, residue, limbs)
        } else {
            narrow::to_digits(self.radix, residue, limbs)
        }
    }

    /// The limbs that [`Layout::prepare`] writes: `m` padded to a residue, then any constants for [`rows`].
    #[inline]
    pub(super) fn constant_limbs(self) -> usize {
        self.residue_limbs() + if self.is_wide() { rows::constant_limbs(self.radix.digits) } else { 0 }
    }

    #[inline]
    pub(super) fn prepare(self, constants: &mut [Secret], m: &[Secret]) {
        let (padded, for_rows) = constants.split_at_mut(self.residue_limbs());
        set(padded, m);
        if self.is_wide() {
            self.cut(&mut for_rows[..self.residue_limbs()], m);
            rows::constants(for_rows, self.radix.digits, m[0].negated_inverse());
        }
    }

    /// Turns a residue that is under `R + 2m` into limbs, less `m` up to twice. `scratch` is as long.
    #[inline]
    fn join(self, m: &[Secret], residue: &mut [Secret], scratch: &mut [Secret]) {
        let (n, redc) = (self.radix.limbs, Redc::of(self.radix.backend));
        if self.is_wide() {
            radix52::to_limbs(self.radix.backend, &mut scratch[..=n], residue);
        } else {
            narrow::to_limbs(self.radix, &mut scratch[..=n], residue);
        }
        passes::settle(redc, &mut residue[..=n], &scratch[..=n], Secret::ZERO, &m[..=n]);
        passes::settle(redc, &mut scratch[..n], &residue[..n], residue[n], &m[..n]);
        residue[..n].copy_from_slice(&scratch[..n]);
    }

    /// The limbs of scratch, starting on a cache line, that [`Layout::lone_product`] needs.
    #[inline]
    pub(super) fn lone_scratch_limbs(self) -> usize {
        3 * self.residue_limbs()
    }

    /// `x = x·y/R mod m` from limbs to limbs, or the square if there is no `y`. The digits are wide.
    #[inline]
    pub(super) fn lone_product(
        self,
        kernels: &Kernels,
        constants: &[Secret],
        x: &mut [Secret],
        y: Option<&[Secret]>,
        scratch: &mut [Secret],
    ) {
        let (n, [a, b, spare]) = (self.radix.limbs, carve(scratch, [self.residue_limbs(); 3]));
        // The kernel also divides by 2^spare, so one factor is multiplied by that.
        spare[n] = passes::shl(kernels, &mut spare[..n], y.unwrap_or(x), self.spare_bits());
        self.cut(a, x);
        self.cut(b, &spare[..=n]);
        rows::multiply(self.radix, &[&constants[a.len()..]], (a, Some(b)), 1, spare);
        self.join(constants, a, b);
        x.copy_from_slice(&a[..n]);
    }

    #[inline]
    fn size(self, numbers: usize) -> Size {
        Size { digits: self.radix.digits, numbers }
    }

    /// The memory for [`tabled`], if that has a kernel and the squarings repay its table.
    #[inline]
    fn table_limbs(self, squarings: u64) -> usize {
        // A weight takes about half the time that a square saves.
        let size = self.size(1);
        if self.tabled && size.has_kernel() && 2 * squarings > size.weights() as u64 { size.memory_limbs() } else { 0 }
    }

    /// Whether so many squarings repay the set-up and the conversions, if digits draw level with limbs at `from` limbs.
    #[inline]
    pub(super) fn repays(self, from: usize, squarings: u64) -> bool {
        // Each side is a time, over the length: the gain grows with the excess, and the cost with the digits.
        let cost = if self.is_wide() { 2 } else { 4 } * self.radix.digits as u64;
        self.radix.limbs >= from && ((self.radix.limbs - from + 1) as u64).saturating_mul(squarings) >= cost
    }

    /// The limbs of memory, starting on a cache line, that [`Layout::arithmetic`] needs.
    #[inline]
    pub(super) fn power_limbs(self, squarings: u64) -> usize {
        let wide = || self.residue_limbs() + self.table_limbs(squarings);
        self.constant_limbs() + if self.is_wide() { wide() } else { narrow::memory_limbs(self.radix, squarings) }
    }

    /// Products modulo `m`, for a power of about so many squarings.
    #[inline]
    pub(super) fn arithmetic<'a>(self, m: &[Secret], squarings: u64, memory: &'a mut [Secret]) -> DigitArithmetic<'a> {
        let (constants, memory) = memory.split_at_mut(self.constant_limbs());
        self.prepare(constants, m);
        let kernels = if self.is_wide() {
            let [scratch, table] = carve(memory, [self.residue_limbs(), self.table_limbs(squarings)]);
            let modulus = (&constants[self.residue_limbs()..], m[0].negated_inverse());
            let tabled =
                (!table.is_empty()).then(|| Tabled::new(self.radix.backend, self.radix.digits, [modulus], table));
            DigitKernels::Wide { scratch, tabled }
        } else {
            DigitKernels::Narrow(Narrow::new(self.radix, m, squarings, memory))
        };
        DigitArithmetic { layout: self, constants, kernels }
    }
}

enum DigitKernels<'a> {
    Wide { scratch: &'a mut [Secret], tabled: Option<Tabled<'a, 1>> },
    Narrow(Narrow<'a>),
}

/// A modulus with scratch for its products.
pub(super) struct DigitArithmetic<'a> {
    pub(super) layout: Layout,
    constants: &'a [Secret],
    kernels: DigitKernels<'a>,
}

impl DigitArithmetic<'_> {
    /// The `last` product is under `x·y/D^d + 2m`.
    #[inline]
    fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize, last: bool) {
        match &mut self.kernels {
            DigitKernels::Wide { tabled: Some(tabled), .. } if y.is_none() || tabled.has_product() && !last => {
                tabled.products(x, y, times);
            }
            DigitKernels::Wide { scratch, .. } => {
                rows::multiply(self.layout.radix, &[&self.constants[scratch.len()..]], (x, y), times, scratch);
            }
            DigitKernels::Narrow(narrow) => narrow.products(x, y, times, 1 + usize::from(last)),
        }
    }

    /// Multiplies the form `x` by the plain number `factor`, which it spends. `x` then starts with the limbs of
    /// their plain product.
    #[inline]
    pub(super) fn leave(&mut self, x: &mut [Secret], factor: &mut [Secret]) {
        self.products(x, Some(factor), 1, true);
        self.layout.join(self.constants, x, factor);
    }
}

impl Arithmetic<Secret> for DigitArithmetic<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [Secret], y: &[Secret]) -> Result<(), Error> {
        self.products(x, Some(y), 1, false);
        Ok(())
    }

    #[inline]
    fn sqr(&mut self, x: &mut [Secret], times: usize) -> Result<(), Error> {
        self.products(x, None, times, false);
        Ok(())
    }
}
