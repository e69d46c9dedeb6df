//! Powers with secret exponents.
//!
//! The exponent is read a *window* of a few bits at a time. Every window costs the same squarings,
//! one scan of the table of powers and one product, even if it is zero.

use super::arithmetic::{Arithmetic, field};
use super::lane_scan;
use crate::arch::{Backend, MAX_LANES};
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

/// Writes `x` to `entry`. If that is half as long, the two halves of `x` share its limbs.
#[inline]
fn pack(entry: &mut [Secret], x: &[Secret]) {
    let (low, high) = x.split_at(entry.len());
    entry.copy_from_slice(low);
    entry.iter_mut().zip(high).for_each(|(entry, &high)| *entry = *entry | high << 32);
}

/// Undoes [`pack`] in place, given an entry of `len` limbs at the start of `x`.
#[inline]
fn unpack(x: &mut [Secret], len: usize) {
    let (low, high) = x.split_at_mut(len);
    low.iter_mut().zip(high).for_each(|(low, high)| (*low, *high) = (*low & u64::from(u32::MAX), *low >> 32));
}

/// `x = x^exponent` for an exponent of `bits` bits, where `one` is the unit of the arithmetic.
///
/// An entry of the table has `len` limbs: as many as `x`, or at least half as many if each of those fits in 32 bits.
#[inline]
pub(super) fn raise_with(
    arithmetic: &mut dyn Arithmetic<Secret>,
    x: &mut [Secret],
    one: &[Secret],
    bits: u64,
    len: usize,
    choose: Choose,
) -> Result<(), Error> {
    let width = width(bits);
    let mut memory = Wiped::zeroed(len.saturating_mul(1 << width).saturating_add(x.len()))?;
    let (table, factor) = memory.split_at_mut(len << width);
    pack(&mut table[..len], one);
    pack(&mut table[len..2 * len], x);
    for i in 2..1 << width {
        // An odd power follows from the one just made.
        if i % 2 == 0 {
            factor[..len].copy_from_slice(&table[i / 2 * len..][..len]);
            unpack(factor, len);
            arithmetic.sqr(factor, 1)?;
        } else {
            arithmetic.mul(factor, x)?;
        }
        pack(&mut table[i * len..][..len], factor);
    }
    let read = |out: &mut [Secret], window: u64| {
        choose(&mut out[..len], table, window * u64::from(width), width);
        unpack(out, len);
    };
    let top = bits.saturating_sub(1) / u64::from(width);
    read(x, top);
    for window in (0..top).rev() {
        arithmetic.sqr(x, width as usize)?;
        // The scan does not wait for the squarings, so it overlaps the last of them.
        read(factor, window);
        arithmetic.mul(x, factor)?;
    }
    Ok(())
}

/// `x = x^exponent`, with entries of `len` limbs as for [`raise_with`]. Only the exponent's length is revealed.
#[inline]
pub(super) fn raise(
    arithmetic: &mut dyn Arithmetic<Secret>,
    (backend, len): (Backend, usize),
    x: &mut [Secret],
    one: &[Secret],
    exponent: &[Secret],
) -> Result<(), Error> {
    raise_with(arithmetic, x, one, 64 * exponent.len() as u64, len, &|out, table, from, width| {
        let index = field(exponent, from, width);
        if len < one.len() {
            // Packed digits are whole vectors, which this scan takes in one pass.
            lane_scan::lookup(backend, out, table, &[index; MAX_LANES]);
        } else {
            lookup(backend, out, table, len, 1 << width, index);
        }
    })
}
