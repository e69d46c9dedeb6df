//! Powers with secret exponents.
//!
//! The exponent is read a *window* of a few bits at a time. Every window costs the same squarings,
//! one scan of the table of powers and one product, even if it is zero.

use super::arithmetic::{Arithmetic, field};
use crate::arch::Backend;
use crate::ct::scan::lookup;
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use crate::error::Error;

/// The width of a window that costs least for an exponent of `bits` bits.
#[inline]
fn width(bits: u64) -> u32 {
    // The table costs 2^width products and the windows bits/width, with a scan of 2^width each.
    match bits {
        ..=64 => 3,
        65..=640 => 4,
        _ => 5,
    }
}

/// `choose(out, table, from, width)` copies to `out` the entry of `table` that those bits of the exponent name.
type Choose<'a> = &'a dyn Fn(&mut [Secret], &[Secret], u64, u32);

/// `x = x^exponent` for an exponent of `bits` bits, where `one` is the unit of the arithmetic.
#[inline]
pub(super) fn raise_with(
    arithmetic: &mut dyn Arithmetic<Secret>,
    x: &mut [Secret],
    one: &[Secret],
    bits: u64,
    choose: Choose,
) -> Result<(), Error> {
    let width = width(bits);
    let (len, entries) = (x.len(), 1usize << width);
    let mut memory = Wiped::zeroed((entries + 1).saturating_mul(len))?;
    let (table, factor) = memory.split_at_mut(entries * len);
    table[..len].copy_from_slice(one);
    table[len..2 * len].copy_from_slice(x);
    for i in 2..entries {
        let (known, next) = table[..(i + 1) * len].split_at_mut(i * len);
        if i % 2 == 0 {
            next.copy_from_slice(&known[i / 2 * len..][..len]);
            arithmetic.sqr(next, 1)?;
        } else {
            next.copy_from_slice(&known[(i - 1) * len..]);
            arithmetic.mul(next, x)?;
        }
    }
    let top = bits.saturating_sub(1) / u64::from(width);
    choose(x, table, top * u64::from(width), width);
    for window in (0..top).rev() {
        arithmetic.sqr(x, width as usize)?;
        // The scan does not wait for the squarings, so it overlaps the last of them.
        choose(factor, table, window * u64::from(width), width);
        arithmetic.mul(x, factor)?;
    }
    Ok(())
}

/// `x = x^exponent`. Only the exponent's length is revealed.
#[inline]
pub(super) fn raise(
    arithmetic: &mut dyn Arithmetic<Secret>,
    backend: Backend,
    x: &mut [Secret],
    one: &[Secret],
    exponent: &[Secret],
) -> Result<(), Error> {
    raise_with(arithmetic, x, one, 64 * exponent.len() as u64, &|out, table, from, width| {
        lookup(backend, out, table, one.len(), 1 << width, field(exponent, from, width));
    })
}
