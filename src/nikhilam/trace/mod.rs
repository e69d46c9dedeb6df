//! The working of a product or a division, as the tables of Dwivedi's paper show it.
//!
//! ```
//! use nikhilam::trace::{Radix, Trace};
//!
//! let working = Trace::mul(&[95], &[96], Radix::Decimal)?.to_string();
//! assert!(working.contains("(95-4)=91") && working.contains("(5*4)=20"));
//! # Ok::<(), nikhilam::trace::Error>(())
//! ```

mod division;

use super::bit_serial;
use crate::kernels::Kernels;
use crate::limbs::trim;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;

/// The longest operand that can be traced, in bits. Its square already takes a row for each bit.
pub const MAX_BITS: u32 = u64::BITS;

/// The radix in which a trace is written, and of which its base is a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Radix {
    /// The base is the top bit of the smaller operand.
    Binary,
    /// The base is the power of ten that leaves the smallest deficit product.
    Decimal,
}

/// Why there is no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An operand is longer than [`MAX_BITS`].
    #[non_exhaustive]
    TooLong {
        /// Bits in the operand.
        bits: u64,
    },
    /// The divisor is zero.
    ZeroDivisor,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::TooLong { bits } = self else { return crate::error::Error::ZeroDivisor.fmt(f) };
        write!(f, "an operand of {bits} bits is too long to trace: the limit is {MAX_BITS} bits ({})", u64::MAX)
    }
}

impl core::error::Error for Error {}

/// The working of one product or division. `Display` prints it, and ends with a newline.
///
/// For a product, the first table has the base, the deficits, the cross sum and the deficit product. For equal
/// operands, a second has the `A_i` and `B_i` of the paper's Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trace {
    a: u128,
    b: u128,
    radix: Radix,
    divides: bool,
}

impl Trace {
    /// The working of `a·b`, for little-endian limbs.
    pub fn mul(a: &[u64], b: &[u64], radix: Radix) -> Result<Self, Error> {
        Ok(Self { a: readable(a)?, b: readable(b)?, radix, divides: false })
    }

    /// The working of Nikhilam's division of `a` by `d`: a row for each step, with the quotient so far.
    pub fn div(a: &[u64], d: &[u64], radix: Radix) -> Result<Self, Error> {
        let product = Self::mul(a, d, radix)?;
        if product.b == 0 { Err(Error::ZeroDivisor) } else { Ok(Self { divides: true, ..product }) }
    }

    /// The working of `a²`, for little-endian limbs.
    pub fn sqr(a: &[u64], radix: Radix) -> Result<Self, Error> {
        Self::mul(a, a, radix)
    }

    fn digits(&self, value: u128) -> String {
        match self.radix {
            Radix::Binary => format!("{value:b}"),
            Radix::Decimal => value.to_string(),
        }
    }

    fn base(&self) -> u128 {
        match self.radix {
            Radix::Binary => 1 << self.a.min(self.b).max(1).ilog2(),
            Radix::Decimal => {
                // Base 1 leaves a product that fits, so the least one fits too. Ties go to the nearer base.
                let remainder = |base: &u128| {
                    let (alpha, beta) = (self.a.abs_diff(*base), self.b.abs_diff(*base));
                    (alpha.saturating_mul(beta), alpha + beta)
                };
                (0..=u64::MAX.ilog10()).map(|power| 10u128.pow(power)).min_by_key(remainder).unwrap_or(1)
            }
        }
    }

    /// `ab = x(a + β) + αβ`, where `a = x + α` and `b = x + β`.
    fn identity(&self) -> Vec<[String; 3]> {
        let (base, digits) = (self.base(), |value| self.digits(value));
        let signed = |negative: bool, size: u128| format!("{}{}", if negative { "-" } else { "" }, digits(size));
        let (alpha, beta) = (self.a as i128 - base as i128, self.b as i128 - base as i128);
        let (cross, deficits) = (self.a as i128 + beta, alpha.unsigned_abs() * beta.unsigned_abs());
        let opposite = alpha.signum() * beta.signum() < 0;
        // The result fits, so the wrapped terms give it exactly.
        let result = cross.wrapping_mul(base as i128).wrapping_add(alpha.wrapping_mul(beta)) as u128;

        let operand = |name: &str, value: u128| {
            let (high, low) = (value.max(base), value.min(base));
            [name.into(), digits(value), format!("({}-{})={}", digits(high), digits(low), digits(high - low))]
        };
        let sign = |negative| if negative { '-' } else { '+' };
        let factor = |deficit: i128| signed(opposite && deficit < 0, deficit.unsigned_abs());
        let cross = signed(cross < 0, cross.unsigned_abs());
        let cross_sum = format!("({}{}{})={cross}", digits(self.a), sign(beta < 0), digits(beta.unsigned_abs()));
        let deficit_product = format!("({}*{})={}", factor(alpha), factor(beta), signed(opposite, deficits));
        let total = format!("{cross}*{}{}{}={}", digits(base), sign(opposite), digits(deficits), digits(result));
        vec![
            ["", "Integer", "Base difference"].map(String::from),
            ["Base".into(), digits(base), String::new()],
            operand("Multiplicand", self.a),
            operand("Multiplier", self.b),
            ["Cross sum".into(), cross_sum, String::new()],
            ["Deficit product".into(), String::new(), deficit_product],
            ["Result".into(), digits(result), total],
        ]
    }

    /// The `A_i` and `B_i`. `B_i` is the square of `A_(n + 1 − i)`, the low `i` bits of the operand.
    fn recurrence(&self) -> Vec<[String; 4]> {
        let (bits, digits) = (self.a.max(1).ilog2() as usize + 1, |value| self.digits(value));
        let mut squares = vec![0; bits];
        let (mut out, mut scratch) = ([0; 2], [0; bit_serial::sqr_scratch(1)]);
        bit_serial::recurrence(Kernels::current(), &mut out, &[self.a as u64], &mut scratch, |bit, square| {
            squares[bit..].fill(u128::from(square[1]) << 64 | u128::from(square[0]));
        });
        let low_bits = |count: usize| self.a % (1 << count);
        let row = |i: usize| {
            let (value, difference) = (digits(low_bits(i)), digits(low_bits(i - 1)));
            let step = match i {
                1 => format!("{value}*{value}"),
                _ if value == difference => format!("B_{}", i - 1),
                _ => format!("({value}+{difference})*{}+{}", digits(1 << (i - 1)), digits(squares[i - 2])),
            };
            [i.to_string(), digits(low_bits(bits + 1 - i)), digits(squares[i - 1]), step]
        };
        let header = ["i", "A_i", "B_i", "B_i comes from"].map(String::from);
        core::iter::once(header).chain((1..=bits).map(row)).collect()
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.divides {
            return write_table(f, &self.division());
        }
        write_table(f, &self.identity())?;
        if self.a == self.b {
            writeln!(f)?;
            write_table(f, &self.recurrence())?;
        }
        Ok(())
    }
}

fn readable(limbs: &[u64]) -> Result<u128, Error> {
    match trim(limbs) {
        [] => Ok(0),
        &[limb] => Ok(limb.into()),
        [below @ .., top] => Err(Error::TooLong { bits: 64 * below.len() as u64 + u64::from(top.ilog2()) + 1 }),
    }
}

fn write_table<const COLUMNS: usize>(f: &mut fmt::Formatter<'_>, rows: &[[String; COLUMNS]]) -> fmt::Result {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: [usize; COLUMNS] = core::array::from_fn(width);
    rows.iter().try_for_each(|row| {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        writeln!(f, "{}", cells.join(" | ").trim_end())
    })
}
