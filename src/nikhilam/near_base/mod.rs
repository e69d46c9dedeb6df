//! Products of operands near a base, in linear time plus the products of their short parts.
//!
//! With `a = x + α` and `b = y + β`, `ab = xy + xβ + yα + αβ`; for `x = y`, that is the paper's
//! `x(a + β) + αβ`. A base `s·2^k` and a deficit are both islands between runs of zero or one bits,
//! and a dense operand is one long island. So every case is one sum:
//!
//! ```text
//! a = Σ aᵢ·B^pᵢ      b = Σ bⱼ·B^qⱼ      a·b = Σ aᵢ·bⱼ·B^(pᵢ + qⱼ)
//! ```

mod cost;
mod islands;
mod probe;
mod runs;
mod sum;
mod terms;

pub(crate) use probe::may_have_runs;

use crate::kernels::Kernels;
use islands::{Island, Islands};

/// The shortcut takes no more scratch than the dense product, or than this many times the output.
pub(crate) const SCRATCH_FACTOR: usize = 5;

/// The dense products that the shortcut is given. They take lengths in either order.
pub(crate) trait Dense: Copy {
    fn kernels(&self) -> &Kernels;
    fn mul_scratch(self, n: usize, m: usize) -> usize;
    fn sqr_scratch(self, n: usize) -> usize;
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]);
    fn sqr(self, out: &mut [u64], a: &[u64], scratch: &mut [u64]);
}

/// How one product is cut into terms. For a square, the terms under the diagonal are left out and
/// those over it are doubled.
pub(crate) struct Plan<'a, const SQUARE: bool> {
    operands: [&'a [u64]; 2],
    /// A square uses only the first.
    islands: [Islands; 2],
    /// Whether no island is over two limbs, as in a Mersenne, Fermat, Proth or Solinas number.
    short: bool,
    /// Limbs of scratch for a term that cannot be written in place.
    buffer: usize,
    /// Limbs of scratch in all.
    pub(crate) scratch: usize,
}

impl<'a, const SQUARE: bool> Plan<'a, SQUARE> {
    /// The operands that are cut into islands.
    const SIDES: usize = if SQUARE { 1 } else { 2 };

    /// An empty plan for `a·b`; for a square, `b` is `a`. It is large, so it is filled in place.
    #[inline(always)]
    pub(crate) fn new(a: &'a [u64], b: &'a [u64]) -> Self {
        Self { operands: [a, b], islands: [Islands::new(), Islands::new()], short: false, buffer: 0, scratch: 0 }
    }

    /// Fills in the plan. Returns whether it beats the dense product and keeps to [`SCRATCH_FACTOR`].
    #[inline(always)]
    pub(crate) fn pays(&mut self, dense: impl Dense) -> bool {
        let (kernels, [a, b]) = (dense.kernels(), self.operands);
        for (islands, operand) in self.islands[..Self::SIDES].iter_mut().zip([a, b]) {
            if SQUARE || may_have_runs(operand) { islands.find(kernels, operand) } else { islands.add_whole(operand) }
        }
        // The terms must win by more than the estimates are out.
        let limit = cost::dense(kernels, a.len(), b.len(), SQUARE) / 16 * 15;
        let (rows, columns) = self.rows_and_columns();
        let terms = if SQUARE { rows.len() * (rows.len() + 1) / 2 } else { rows.len() * columns.len() };
        let all_short = |islands: &[Island]| islands.iter().all(|island| island.len() <= 2);
        self.short = all_short(rows) && (SQUARE || all_short(columns));
        if self.short {
            return terms as u64 * cost::SHORT_TERM < limit;
        }
        // The count stops once they have lost, so it takes a small share of the dense time.
        let mut spent = 0;
        self.all_terms(|n, m, square| {
            spent += cost::term(kernels, n, m, square);
            spent < limit
        }) && self.reserve(dense)
    }

    #[inline]
    fn rows_and_columns(&self) -> (&[Island], &[Island]) {
        (self.islands[0].as_slice(), self.islands[Self::SIDES - 1].as_slice())
    }

    /// Calls `visit` with the lengths of each term's factors and whether it is a square, while that returns true.
    #[inline(always)]
    fn all_terms(&self, mut visit: impl FnMut(usize, usize, bool) -> bool) -> bool {
        let (rows, columns) = self.rows_and_columns();
        for (i, row) in rows.iter().enumerate() {
            for (j, column) in columns[if SQUARE { i } else { 0 }..].iter().enumerate() {
                if !visit(row.len(), column.len(), SQUARE && j == 0) {
                    return false;
                }
            }
        }
        true
    }

    /// Counts the scratch, and returns whether that is within the limit.
    #[inline(always)]
    fn reserve(&mut self, dense: impl Dense) -> bool {
        let scratch = |n, m, square| if square { dense.sqr_scratch(n) } else { dense.mul_scratch(n, m) };
        let (row, row_copies) = self.islands[0].longest_and_copied();
        let (column, column_copies) = if SQUARE { (row, 0) } else { self.islands[1].longest_and_copied() };
        let mut products = 0;
        self.all_terms(|n, m, square| {
            products = products.max(scratch(n, m, square));
            true
        });
        // A lone term is written in place. A doubled one has a limb more.
        self.buffer = if matches!(self.rows_and_columns(), ([_], [_])) { 0 } else { row + column + 1 };
        self.scratch = row_copies + column_copies + self.buffer + products;
        let [a, b] = self.operands;
        self.scratch <= SCRATCH_FACTOR * (a.len() + b.len()) || self.scratch <= scratch(a.len(), b.len(), SQUARE)
    }
}
