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

pub(crate) use probe::may_have_runs;

use crate::kernels::Kernels;
use islands::{Island, Islands, MAX_ISLANDS};
use sum::Sum;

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
    /// Limbs of scratch for a term that cannot be written in place.
    buffer: usize,
    /// Limbs of scratch in all.
    pub(crate) scratch: usize,
}

impl<'a, const SQUARE: bool> Plan<'a, SQUARE> {
    /// An empty plan for `a·b`; for a square, `b` is `a`. It is large, so it is filled in place.
    #[inline(always)]
    pub(crate) fn new(a: &'a [u64], b: &'a [u64]) -> Self {
        Self { operands: [a, b], islands: [Islands::new(), Islands::new()], buffer: 0, scratch: 0 }
    }

    /// Fills in the plan. Returns whether it beats the dense product and keeps to [`SCRATCH_FACTOR`].
    #[inline]
    pub(crate) fn pays(&mut self, dense: impl Dense) -> bool {
        self.cut(dense.kernels()) && self.reserve(dense)
    }

    #[inline]
    fn rows_and_columns(&self) -> (&[Island], &[Island]) {
        (self.islands[0].as_slice(), self.islands[usize::from(!SQUARE)].as_slice())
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

    /// Finds the islands, and returns whether their terms cost less than the dense product.
    #[inline]
    fn cut(&mut self, kernels: &Kernels) -> bool {
        for side in 0..if SQUARE { 1 } else { 2 } {
            let (islands, operand) = (&mut self.islands[side], self.operands[side]);
            if SQUARE || may_have_runs(operand) { islands.find(kernels, operand) } else { islands.add_whole(operand) }
        }
        let [a, b] = self.operands;
        let product = |n, m, square| if square { cost::sqr(kernels, n) } else { cost::mul(kernels, n, m) };
        // The terms must win by more than the estimates are out. The count stops once they have
        // lost, so it takes a small share of the dense time.
        let (limit, mut spent) = (product(a.len(), b.len(), SQUARE) / 16 * 15, 0);
        self.all_terms(|n, m, square| {
            spent += cost::term(n + m) + product(n, m, square);
            spent < limit
        })
    }

    /// Counts the scratch, and returns whether that is within the limit.
    #[inline]
    fn reserve(&mut self, dense: impl Dense) -> bool {
        let scratch = |n, m, square| if square { dense.sqr_scratch(n) } else { dense.mul_scratch(n, m) };
        let (mut longest_term, mut products) = (0, 0);
        self.all_terms(|n, m, square| {
            (longest_term, products) = (longest_term.max(n + m), products.max(scratch(n, m, square)));
            true
        });
        // A lone term is written in place. A doubled one has a limb more.
        let lone = matches!(self.rows_and_columns(), ([_], [_]));
        self.buffer = if lone { 0 } else { longest_term + usize::from(SQUARE) };
        self.scratch = self.islands[0].copied_limbs() + self.islands[1].copied_limbs() + self.buffer + products;
        let [a, b] = self.operands;
        self.scratch <= SCRATCH_FACTOR * (a.len() + b.len()) || self.scratch <= scratch(a.len(), b.len(), SQUARE)
    }

    /// Writes the product to `out`, once [`Plan::pays`] has said yes.
    pub(crate) fn run(&self, dense: impl Dense, out: &mut [u64], scratch: &mut [u64]) {
        let (buffer, mut scratch) = scratch.split_at_mut(self.buffer);
        let mut magnitudes = [[&[][..]; MAX_ISLANDS]; 2];
        for side in 0..if SQUARE { 1 } else { 2 } {
            for (magnitude, island) in magnitudes[side].iter_mut().zip(self.islands[side].as_slice()) {
                *magnitude = island.magnitude(self.operands[side], &mut scratch);
            }
        }

        let (kernels, (rows, columns)) = (dense.kernels(), self.rows_and_columns());
        let mut sum = Sum::new(kernels, out);
        // Each row's terms rise in offset, so merging the rows gives them all in order.
        let mut next: [u8; MAX_ISLANDS] = core::array::from_fn(|i| if SQUARE { i as u8 } else { 0 });
        let offset_of = |i: usize, j: u8| Some((rows[i].start + columns.get(usize::from(j))?.start, i));
        while let Some((offset, i)) = (0..rows.len()).filter_map(|i| offset_of(i, next[i])).min_by_key(|term| term.0) {
            let j = usize::from(next[i]);
            next[i] += 1;
            let (x, y) = (magnitudes[0][i], magnitudes[usize::from(!SQUARE)][j]);
            let (len, doubled) = (x.len() + y.len(), SQUARE && i != j);
            sum.add(offset, len + usize::from(doubled), rows[i].negative != columns[j].negative, buffer, |term| {
                let (product, top) = term.split_at_mut(len);
                match (x, y) {
                    _ if SQUARE && i == j => dense.sqr(product, x, scratch),
                    (&[base], other) | (other, &[base]) if base.is_power_of_two() && other.len() > 8 => {
                        product[len - 1] = kernels.shl(&mut product[..len - 1], other, base.ilog2());
                    }
                    _ => dense.mul(product, x, y, scratch),
                }
                if doubled {
                    top[0] = kernels.shl_assign(product, 1);
                }
            });
        }
        sum.finish();
    }
}
