//! Products of operands near a base, in linear time plus the products of their short parts.
//!
//! A *base* is a number that costs nothing to multiply by: a power of two, or a short multiple of one. An operand
//! is near it if their difference, the *deficit*, is short. With bases `x` and `y` and deficits `α` and `β`,
//! `(x + α)(y + β) = xy + xβ + yα + αβ`; for `x = y`, that is the paper's `x(a + β) + αβ`.
//!
//! In limbs, such an operand is mostly *runs* of zeros or of ones. What lies between the runs we call *islands*,
//! and each is a short signed number at some place. In decimal, where nines stand for ones:
//!
//! ```text
//! a = 2999995 = 3·10⁶ − 5      b = 1000007 = 1·10⁶ + 7      a·b = 3·10¹² + 21·10⁶ − 5·10⁶ − 35
//! ```
//!
//! A dense operand is simply one long island. So with `B = 2^64`, every case is one sum of *terms*, one for
//! each pair of islands:
//!
//! ```text
//! a = Σ aᵢ·B^pᵢ      b = Σ bⱼ·B^qⱼ      a·b = Σ aᵢ·bⱼ·B^(pᵢ + qⱼ)
//! ```
//!
//! The `aᵢ` are the *rows* and the `bⱼ` the *columns*. A [`probe`] turns most operands away at once. For the rest,
//! [`runs`] and [`islands`] cut them up, [`cost`] weighs the terms against the dense product, and [`terms`]
//! multiplies them into a [`sum`].

mod cost;
mod islands;
mod probe;
mod runs;
mod sum;
mod terms;

pub(crate) use probe::may_have_runs;

use crate::limbs::Products;
use islands::{Island, Islands};

/// The shortcut takes no more scratch than the dense product, or than this many times the output.
pub(crate) const SCRATCH_FACTOR: usize = 5;

/// The product of two islands, of `n` and `m` limbs.
struct Term {
    n: usize,
    m: usize,
    /// Whether they are one island.
    square: bool,
    lowest: bool,
}

/// How one product is cut into terms. For a square, the terms under the diagonal are left out and
/// those over it are doubled.
pub(crate) struct Terms<'a, const SQUARE: bool> {
    operands: [&'a [u64]; 2],
    /// A square uses only the first.
    islands: [Islands; 2],
    /// Whether no island is over two limbs, as in a Mersenne, Fermat, Proth or Solinas number.
    short: bool,
    /// Limbs of scratch that [`Terms::run`] needs.
    pub(crate) scratch: usize,
}

impl<'a, const SQUARE: bool> Terms<'a, SQUARE> {
    /// The operands that are cut into islands.
    const SIDES: usize = if SQUARE { 1 } else { 2 };

    /// No terms yet, for `a·b`; for a square, `b` is `a`. It is large, so it is filled in place.
    #[inline(always)]
    pub(crate) fn new(a: &'a [u64], b: &'a [u64]) -> Self {
        Self { operands: [a, b], islands: [Islands::new(), Islands::new()], short: false, scratch: 0 }
    }

    /// Finds the terms. Returns whether they beat the dense product and keep to [`SCRATCH_FACTOR`].
    #[inline(always)]
    pub(crate) fn pays(&mut self, dense: impl Products) -> bool {
        let (kernels, [a, b]) = (dense.kernels(), self.operands);
        for (islands, operand) in self.islands[..Self::SIDES].iter_mut().zip([a, b]) {
            if SQUARE || may_have_runs(operand) { islands.find(kernels, operand) } else { islands.add_whole(operand) }
        }
        // The terms must win by more than the estimates are out.
        let limit = cost::dense(kernels, a.len(), b.len(), SQUARE) / 16 * 15;
        let (rows, columns) = self.rows_and_columns();
        let terms = if SQUARE { rows.len() * (rows.len() + 1) / 2 } else { rows.len() * columns.len() };
        let all_short = |islands: &[Island]| islands.iter().all(|island| island.len() <= 2);
        if all_short(rows) && (SQUARE || all_short(columns)) {
            self.short = true;
            return terms as u64 * cost::SHORT_TERM < limit;
        }
        // Counting many terms one by one would take a tenth of the dense time, so a bound goes first.
        if terms > 9 && cost::least(kernels, rows, columns) >> u8::from(SQUARE) >= limit {
            return false;
        }
        let mut spent = 0;
        self.all_terms(|Term { n, m, square, .. }| {
            spent += cost::term(kernels, n, m, square);
            spent < limit
        }) && self.reserve(dense)
    }

    #[inline]
    fn rows_and_columns(&self) -> (&[Island], &[Island]) {
        (self.islands[0].as_slice(), self.islands[Self::SIDES - 1].as_slice())
    }

    /// Calls `visit` on each term while it returns true. The highest comes first: where the search
    /// for runs gave up, that is the dearest.
    #[inline(always)]
    fn all_terms(&self, mut visit: impl FnMut(Term) -> bool) -> bool {
        let (rows, columns) = self.rows_and_columns();
        for (i, row) in rows.iter().enumerate().rev() {
            for (j, column) in columns[if SQUARE { i } else { 0 }..].iter().enumerate().rev() {
                if !visit(Term { n: row.len(), m: column.len(), square: SQUARE && j == 0, lowest: i + j == 0 }) {
                    return false;
                }
            }
        }
        true
    }

    /// Counts the scratch, and returns whether that is within the limit.
    #[inline(always)]
    fn reserve(&mut self, dense: impl Products) -> bool {
        let scratch = |n, m, square| if square { dense.sqr_scratch(n) } else { dense.mul_scratch(n, m) };
        let mut most = 0;
        self.all_terms(|Term { n, m, square, lowest }| {
            // The lowest term is written in place. Another may need a buffer, with a limb more if it is doubled.
            most = most.max(scratch(n, m, square) + if lowest { 0 } else { n + m + 1 });
            true
        });
        self.scratch = most + self.islands[..Self::SIDES].iter().map(Islands::copied_limbs).sum::<usize>();
        let [a, b] = self.operands;
        self.scratch <= SCRATCH_FACTOR * (a.len() + b.len()) || self.scratch <= scratch(a.len(), b.len(), SQUARE)
    }
}
