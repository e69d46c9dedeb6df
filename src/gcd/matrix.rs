//! The matrix of a run of steps, or those of its rows that are wanted.

use crate::error::Error;
use crate::limbs::{no_carry, trim};
use crate::mul::{Ladder, Reused, with_temporary};
use crate::thresholds::Threshold;

/// A matrix whose entries are under `2^63`, by rows.
pub(super) type Short = [[u64; 2]; 2];

/// The last rows of a matrix: both, one or none.
pub(super) struct Rows<'a> {
    /// The entries, by rows. Each has `room` limbs, at least one more than it can come to need.
    limbs: &'a mut [u64],
    room: usize,
    /// No entry is longer than this.
    len: usize,
}

impl<'a> Rows<'a> {
    /// As many rows as fill `limbs`.
    #[inline]
    pub(super) fn of_identity(limbs: &'a mut [u64], room: usize) -> Self {
        limbs.fill(0);
        limbs.rchunks_mut(room.max(1)).step_by(3).for_each(|entry| entry[0] = 1);
        Self { limbs, room: room.max(1), len: 1 }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.limbs.is_empty()
    }

    /// The entries of the last row.
    #[inline]
    pub(super) fn last(&self) -> [&[u64]; 2] {
        self.row(self.limbs.len() - 2 * self.room)
    }

    /// The entries of a whole matrix.
    #[inline]
    pub(super) fn entries(&self) -> [[&[u64]; 2]; 2] {
        [self.row(0), self.last()]
    }

    #[inline]
    fn row(&self, start: usize) -> [&[u64]; 2] {
        [start, start + self.room].map(|start| trim(&self.limbs[start..][..self.len]))
    }

    /// Has `change` change each row, whose entries grow by at most so many limbs. It gets just that much of them.
    #[inline]
    fn change_rows(
        &mut self,
        growth: usize,
        mut change: impl FnMut([&mut [u64]; 2]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (most, mut len) = ((self.len + growth).min(self.room), self.len);
        for row in self.limbs.chunks_exact_mut(2 * self.room) {
            let (u, v) = row.split_at_mut(self.room);
            change([&mut u[..most], &mut v[..most]])?;
            len += trim(&u[len..most]).len().max(trim(&v[len..most]).len());
        }
        self.len = len;
        Ok(())
    }

    /// Appends the steps of a short matrix.
    #[inline]
    pub(super) fn times_short(&mut self, [[m00, m01], [m10, m11]]: Short) {
        let times = |limb: u64, entry: u64| u128::from(limb) * u128::from(entry);
        let _ = self.change_rows(1, |[u, v]| {
            let mut carries = [0; 2];
            for (u, v) in u.iter_mut().zip(v) {
                let sums = [carries[0] + times(*u, m00) + times(*v, m10), carries[1] + times(*u, m01) + times(*v, m11)];
                ([*u, *v], carries) = (sums.map(|sum| sum as u64), sums.map(|sum| sum >> 64));
            }
            Ok(())
        });
    }

    /// Appends the step that took `q` of the other number from number `which`.
    #[inline]
    pub(super) fn add_multiple(&mut self, ladder: Ladder, which: usize, q: &[u64]) -> Result<(), Error> {
        self.change_rows(q.len() + 1, |[u, v]| {
            let (sum, other) = if which == 0 { (v, trim(u)) } else { (u, trim(v)) };
            with_temporary(other.len() + q.len(), |product| {
                ladder.try_mul(product, other, q).map(|()| no_carry(ladder.kernels().add_assign(sum, trim(product))))
            })
        })
    }

    /// Appends the steps of a whole matrix.
    #[inline]
    pub(super) fn times(&mut self, ladder: Ladder, matrix: &Rows) -> Result<(), Error> {
        let len = self.len;
        self.change_rows(matrix.len + 1, |mut sums| {
            with_temporary(2 * len, |old| {
                for (old, sum) in old.chunks_mut(len).zip(&mut sums) {
                    old.copy_from_slice(&sum[..len]);
                    sum[..len].fill(0);
                }
                old.chunks(len).zip(matrix.entries()).try_for_each(|(old, row)| {
                    times_both(ladder, trim(old), row, |column, product| {
                        no_carry(ladder.kernels().add_assign(sums[column], trim(product)))
                    })
                })
            })
        })
    }
}

/// Shows `take` the product of `x` with each of the entries, by its index. A transform of `x` serves for both.
#[inline]
pub(super) fn times_both(
    ladder: Ladder,
    x: &[u64],
    entries: [&[u64]; 2],
    mut take: impl FnMut(usize, &[u64]),
) -> Result<(), Error> {
    let longer = entries[0].len().max(entries[1].len());
    let is_long = ladder.kernels().reaches(Threshold::MulFft, x.len().min(entries[0].len()).min(entries[1].len()));
    let reused = if is_long { Some(Reused::for_window(ladder, longer, x, 0..longer + x.len(), 2)?) } else { None };
    with_temporary(longer + x.len(), |scratch| {
        for (index, entry) in entries.into_iter().enumerate() {
            let product = &mut scratch[..entry.len() + x.len()];
            match &reused {
                Some(reused) => reused.window(ladder, product, entry, x, 0)?,
                None => ladder.try_mul(product, x, entry)?,
            }
            take(index, product);
        }
        Ok(())
    })
}
