//! Multiplies the islands in pairs, and adds the terms from the lowest up.

use super::Terms;
use super::islands::MAX_ISLANDS;
use super::sum::Sum;
use crate::arch::STRIP;
use crate::kernels::Kernels;
use crate::limbs::{Products, two_by_two};
use crate::witness;

impl<const SQUARE: bool> Terms<'_, SQUARE> {
    /// Writes the product to `out`, once [`Terms::pays`] has said yes.
    #[inline]
    pub(crate) fn run(&self, dense: impl Products, out: &mut [u64], scratch: &mut [u64]) {
        witness::running("near-base nikhilam");
        if self.short { self.run_in_registers(dense.kernels(), out) } else { self.run_on_kernels(dense, out, scratch) }
    }

    fn run_in_registers(&self, kernels: &Kernels, out: &mut [u64]) {
        let (mut sum, (rows, columns), [a, b]) = (Sum::new(kernels, out), self.rows_and_columns(), self.operands);
        self.each_term_by_offset(|i, j, offset| {
            let product = two_by_two(rows[i].short_magnitude(a), columns[j].short_magnitude(b));
            let negative = rows[i].negative != columns[j].negative;
            sum.add_fixed(offset, product, negative);
            if SQUARE && i != j {
                sum.add_fixed(offset, product, negative);
            }
        });
        sum.finish();
    }

    fn run_on_kernels<'a>(&'a self, dense: impl Products, out: &mut [u64], mut scratch: &'a mut [u64]) {
        let (kernels, (rows, columns)) = (dense.kernels(), self.rows_and_columns());
        let mut magnitudes = [[&[][..]; MAX_ISLANDS]; 2];
        for (side, magnitudes) in magnitudes[..Self::SIDES].iter_mut().enumerate() {
            for (magnitude, island) in magnitudes.iter_mut().zip(self.islands[side].as_slice()) {
                *magnitude = island.magnitude(self.operands[side], &mut scratch);
            }
        }
        let mut sum = Sum::new(kernels, out);
        self.each_term_by_offset(|i, j, offset| {
            let (x, y) = (magnitudes[0][i], magnitudes[Self::SIDES - 1][j]);
            let (len, doubled) = (x.len() + y.len(), SQUARE && i != j);
            sum.add(
                offset,
                len + usize::from(doubled),
                rows[i].negative != columns[j].negative,
                scratch,
                |term, scratch| {
                    let product = &mut term[..len];
                    match (x, y) {
                        _ if SQUARE && i == j => dense.sqr(product, x, scratch),
                        (&[base], other) | (other, &[base]) if other.len() > STRIP && base.is_power_of_two() => {
                            product[len - 1] = kernels.shl(&mut product[..len - 1], other, base.ilog2());
                        }
                        _ => dense.mul(product, x, y, scratch),
                    }
                    if doubled {
                        term[len] = kernels.shl_assign(product, 1);
                    }
                },
            );
        });
        sum.finish();
    }

    /// Calls `visit` with the row, the column and the offset of each term, lowest first.
    #[inline(always)]
    fn each_term_by_offset(&self, mut visit: impl FnMut(usize, usize, usize)) {
        // Offsets rise along each row, so this merges the rows. They also run out in order.
        let (rows, columns) = self.rows_and_columns();
        let mut next: [u8; MAX_ISLANDS] = core::array::from_fn(|i| if SQUARE { i as u8 } else { 0 });
        let mut first = 0;
        while first < rows.len() && !columns.is_empty() {
            let (mut lowest, mut offset) = (first, usize::MAX);
            for i in first..rows.len() {
                let candidate = rows[i].start + columns[usize::from(next[i])].start;
                if candidate < offset {
                    (lowest, offset) = (i, candidate);
                }
            }
            visit(lowest, next[lowest].into(), offset);
            next[lowest] += 1;
            first += usize::from(usize::from(next[lowest]) == columns.len());
        }
    }
}
