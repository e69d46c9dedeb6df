//! The greatest common divisor, in variable time. Below, `B = 2^64`.
//!
//! Euclid's algorithm takes a multiple of one number from the other, again and again. Any run of such steps is a
//! *matrix* `M` with no negative entry and determinant 1, where `(a₀; b₀) = M·(a; b)`. The early steps depend only on
//! the tops of the numbers, so they are found there and applied to the rest at once:
//!
//! | Tops | Method |
//! |---|---|
//! | Two limbs | [`lehmer`]: quadratic time in all |
//! | A share of the length | [`half`]: the same, recursively, on the fast products |

mod half;
mod lehmer;
mod matrix;
mod pair;

use crate::error::Error;
use crate::limbs::{compare, no_carry, trim, write_padded};
use crate::mul::{Ladder, Multiplier, with_temporary};
use crate::thresholds::Threshold;
use core::cmp::Ordering;
use matrix::Rows;
use pair::Pair;

/// Writes the greatest common divisor of `a` and `b` to `out`. It is **variable-time**.
///
/// `out` needs as many limbs as the smaller number, not counting zeros at its top; if that is zero, as the other, which
/// is then the result. Any more are set to zero.
///
/// # Errors
/// If `out` is too short, or memory runs out. `out` is then untouched.
///
/// ```
/// let mut out = [0];
/// nikhilam::gcd(&mut out, &[0, 95], &[9120])?;
/// assert_eq!(out, [3040]);
/// # Ok::<(), nikhilam::Error>(())
/// ```
#[inline]
pub fn gcd(out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    Ladder::current().gcd(out, None, a, b).map(drop)
}

impl Multiplier {
    /// [`gcd()`] with these settings.
    #[inline]
    pub fn gcd(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        self.ladder().gcd(out, None, a, b).map(drop)
    }
}

impl Ladder<'_> {
    /// [`gcd()`]. A `cofactor`, which has at least one limb and as many as `b`, gets the magnitude of the `s` that is
    /// nearest to zero with `s·a ≡ gcd (mod b)`, and positive in a tie. Returns whether that is negative.
    #[inline]
    pub(crate) fn gcd(
        self,
        out: &mut [u64],
        cofactor: Option<&mut [u64]>,
        a: &[u64],
        b: &[u64],
    ) -> Result<bool, Error> {
        let (a, b) = (trim(a), trim(b));
        let (shorter, n) = (a.len().min(b.len()), a.len().max(b.len()));
        Error::check_room("gcd", out, if shorter == 0 { n } else { shorter })?;
        let room = if cofactor.is_some() { b.len() + 2 } else { 0 };
        with_temporary(2 * n + 2 * room, |scratch| {
            let (x, scratch) = scratch.split_at_mut(n);
            let (y, scratch) = scratch.split_at_mut(n);
            write_padded(x, a);
            write_padded(y, b);
            let (mut pair, mut row) = (Pair::new(x, y), Rows::of_identity(scratch, room));
            self.reduce_fully(&mut pair, &mut row)?;
            let ([x, y], ends_in_x) = (pair.numbers(), pair.numbers()[1].is_empty());
            write_padded(out, if ends_in_x { x } else { y });
            let Some(cofactor) = cofactor else { return Ok(false) };

            // With `(u, v)` as the matrix's second row, `x ≡ v·a` and `y ≡ −u·a`. The one that is zero gives `b/gcd`.
            let [u, v] = row.last();
            let (s, period) = if ends_in_x { (v, u) } else { (u, v) };
            write_padded(cofactor, if a.is_empty() { &[] } else { s });
            if period.is_empty() || trim(cofactor).is_empty() {
                return Ok(false);
            }
            no_carry(self.kernels().sub(&mut cofactor[..period.len()], period, s));
            let order = compare(cofactor, s);
            if order == Ordering::Greater {
                write_padded(cofactor, s);
            }
            Ok(order != Ordering::Equal && ends_in_x == (order == Ordering::Less) && !trim(cofactor).is_empty())
        })
    }

    /// Takes steps until one of the numbers is zero.
    #[inline]
    fn reduce_fully(self, pair: &mut Pair, rows: &mut Rows) -> Result<(), Error> {
        while pair.shorter() > 0 {
            let n = pair.len();
            if n <= 2 && rows.is_empty() {
                pair.finish_in_words();
                break;
            }
            // The top third costs the least for the gcd alone. A cofactor is multiplied by each matrix, and prefers fewer.
            let low = if rows.is_empty() { 2 * n / 3 } else { n / 3 };
            let advanced = if self.kernels().reaches(Threshold::HalfGcd, n - low) {
                half::reduce_by_tops(self, pair, rows, low)?
            } else {
                lehmer::step(pair, rows, 0)
            };
            if !advanced {
                pair.divide(self, rows, None)?;
            }
        }
        Ok(())
    }
}
