//! Products of two numbers side by side in radix 52, each with its own modulus.

use super::tabled::Tabled;
use super::{Layout, rows};
use crate::arch::MAX_LANES;
use crate::ct::scan;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::modular::arithmetic::{Arithmetic, carve};
use crate::modular::lane_scan;

/// How the two numbers share a residue.
#[derive(Clone, Copy)]
pub(in crate::modular) enum Pairing {
    /// One follows the other, and the steps of their [`rows`] alternate.
    Rows(Layout),
    /// Their digits alternate, and they are reduced by a table.
    Tabled(Layout),
}

impl Pairing {
    /// `None` if there is no kernel for two such numbers. If `tabled`, that kernel is preferred.
    #[inline]
    pub(in crate::modular) fn new(layout: Layout, tabled: bool) -> Option<Self> {
        if !layout.is_wide() {
            None
        } else if tabled && layout.size(2).has_kernel() {
            Some(Self::Tabled(layout))
        } else {
            (layout.residue_limbs() <= rows::MAX_PAIRED_VECTORS * MAX_LANES).then_some(Self::Rows(layout))
        }
    }

    /// That of one number.
    #[inline]
    pub(in crate::modular) fn layout(self) -> Layout {
        let (Self::Rows(layout) | Self::Tabled(layout)) = self;
        layout
    }

    #[inline]
    pub(in crate::modular) fn residue_limbs(self) -> usize {
        match self {
            Self::Rows(layout) => 2 * layout.residue_limbs(),
            Self::Tabled(layout) => layout.size(2).limbs(),
        }
    }

    /// Where a residue keeps the digits of `number`, which is 0 or 1.
    #[inline]
    pub(in crate::modular) fn places(self, number: usize) -> impl Iterator<Item = usize> {
        let len = self.residue_limbs() / 2;
        let (first, step) = if matches!(self, Self::Rows(_)) { (number * len, 1) } else { (number, 2) };
        (0..len).map(move |digit| first + step * digit)
    }

    /// Reads all of `table`, and copies to `out` each number from the entry that has its index.
    #[inline]
    pub(in crate::modular) fn lookup(self, out: &mut [Secret], table: &[Secret], indices: [Secret; 2]) {
        let (backend, len) = (self.layout().radix.backend, out.len());
        if let Self::Tabled(_) = self {
            return lane_scan::lookup(backend, out, table, &core::array::from_fn(|lane| indices[lane % 2]));
        }
        for (number, out) in out.chunks_mut(len / 2).enumerate() {
            scan::lookup(backend, out, &table[number * len / 2..], len, table.len() / len, indices[number]);
        }
    }

    /// The constants of each modulus, and the kernel's memory.
    #[inline]
    fn lengths(self) -> [usize; 3] {
        match self {
            Self::Rows(layout) => [layout.constant_limbs(), layout.constant_limbs(), self.residue_limbs()],
            Self::Tabled(layout) => [layout.residue_limbs(), layout.residue_limbs(), layout.size(2).memory_limbs()],
        }
    }

    /// The limbs of memory, starting on a cache line, that [`Pairing::arithmetic`] needs.
    #[inline]
    pub(in crate::modular) fn memory_limbs(self) -> usize {
        self.lengths().iter().sum()
    }

    #[inline]
    pub(in crate::modular) fn arithmetic<'a>(
        self,
        [p, q]: [&[Secret]; 2],
        memory: &'a mut [Secret],
    ) -> impl Arithmetic<Secret> + use<'a> {
        let [first, second, memory] = carve(memory, self.lengths());
        match self {
            Self::Rows(layout) => {
                layout.prepare(first, p);
                layout.prepare(second, q);
                let constants = [first, second].map(|constants| &constants[layout.residue_limbs()..]);
                PairArithmetic::Rows { layout, constants, scratch: memory }
            }
            Self::Tabled(layout) => {
                layout.cut(first, p);
                layout.cut(second, q);
                let moduli = [(&*first, p[0].negated_inverse()), (&*second, q[0].negated_inverse())];
                PairArithmetic::Tabled(Tabled::new(layout.radix.backend, layout.radix.digits, moduli, memory))
            }
        }
    }
}

enum PairArithmetic<'a> {
    Rows { layout: Layout, constants: [&'a [Secret]; 2], scratch: &'a mut [Secret] },
    Tabled(Tabled<'a, 2>),
}

impl PairArithmetic<'_> {
    #[inline]
    fn products(&mut self, x: &mut [Secret], y: Option<&[Secret]>, times: usize) {
        match self {
            Self::Rows { layout, constants, scratch } => {
                rows::multiply(layout.radix, constants, (x, y), times, scratch)
            }
            Self::Tabled(tabled) => tabled.products(x, y, times),
        }
    }
}

impl Arithmetic<Secret> for PairArithmetic<'_> {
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
