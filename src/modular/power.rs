//! Powers in any ring: by fixed windows for secret exponents, by sliding ones for public.

use crate::arch::Backend;
use crate::ct::scan::lookup;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::trim;

/// Multiplication of residues in some representation, each of the same length.
pub(super) trait Ring {
    /// `x = x·y`
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error>;
    /// `x = x^(2^times)`
    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error>;
}

/// An exponent, and what may be revealed of it.
#[derive(Clone, Copy)]
pub(super) enum Exponent<'a> {
    /// One for each of the equal parts of a residue. Only their lengths are revealed.
    Secret(Backend, &'a [&'a [u64]]),
    Public(&'a [u64]),
}

impl Exponent<'_> {
    /// `x = x^self`, where `one` is the ring's unit.
    pub(super) fn raise(self, ring: &mut dyn Ring, x: &mut [u64], one: &[u64]) -> Result<(), Error> {
        match self {
            Self::Secret(backend, exponents) => fixed_windows(ring, backend, x, one, exponents),
            Self::Public(exponent) => sliding_windows(ring, x, one, exponent),
        }
    }
}

/// Bits `from..from + width` of `number`, for `width < 64`.
fn field(number: &[u64], from: u64, width: u64) -> u64 {
    let limb = |i: u64| u128::from(number.get(i as usize).copied().unwrap_or(0));
    ((limb(from / 64) | limb(from / 64 + 1) << 64) >> (from % 64)) as u64 & ((1 << width) - 1)
}

/// The bits of `number` up to its highest set one.
pub(super) fn bit_length(number: &[u64]) -> u64 {
    let number = trim(number);
    number.last().map_or(0, |top| 64 * number.len() as u64 - u64::from(top.leading_zeros()))
}

fn table(entries: usize, len: usize) -> Result<Secret, Error> {
    Secret::zeroed(entries.saturating_mul(len))
}

/// Every window costs the same squarings, one scan of the table and one product, even if it is zero.
fn fixed_windows(
    ring: &mut dyn Ring,
    backend: Backend,
    x: &mut [u64],
    one: &[u64],
    exponents: &[&[u64]],
) -> Result<(), Error> {
    let bits = 64 * exponents.iter().map(|exponent| exponent.len() as u64).max().unwrap_or(0);
    // The table costs 2^width products and the windows bits/width, with a scan of 2^width each.
    let width = match bits {
        ..=64 => 3,
        65..=640 => 4,
        _ => 5,
    };
    let (len, entries) = (x.len(), 1 << width);
    let mut memory = table(entries + 1, len)?;
    let (powers, factor) = memory.split_at_mut(entries * len);
    powers[..len].copy_from_slice(one);
    powers[len..2 * len].copy_from_slice(x);
    for i in 2..entries {
        let (known, next) = powers[..(i + 1) * len].split_at_mut(i * len);
        if i % 2 == 0 {
            next.copy_from_slice(&known[i / 2 * len..][..len]);
            ring.sqr(next, 1)?;
        } else {
            next.copy_from_slice(&known[(i - 1) * len..]);
            ring.mul(next, x)?;
        }
    }
    let part = len / exponents.len();
    let choose = |out: &mut [u64], window: u64| {
        for (i, exponent) in exponents.iter().enumerate() {
            let index = field(exponent, window * width, width);
            lookup(backend, &mut out[i * part..][..part], &powers[i * part..], len, entries, index);
        }
    };
    let top = bits.saturating_sub(1) / width;
    choose(x, top);
    for window in (0..top).rev() {
        ring.sqr(x, width as usize)?;
        // The scan does not wait for the squarings, so it overlaps the last of them.
        choose(factor, window);
        ring.mul(x, factor)?;
    }
    Ok(())
}

/// The table of odd powers stays under this many limbs, 64 MiB.
const TABLE_LIMBS: usize = 1 << 23;

/// Each window starts and ends on a set bit, and zeros between windows cost only squarings.
fn sliding_windows(ring: &mut dyn Ring, x: &mut [u64], one: &[u64], exponent: &[u64]) -> Result<(), Error> {
    let (len, bits) = (x.len(), bit_length(exponent));
    if bits == 0 {
        x.copy_from_slice(one);
        return Ok(());
    }
    let set_bits: u64 = exponent.iter().map(|limb| u64::from(limb.count_ones())).sum();
    let products = |width: &u64| (1 << (width - 1)) + set_bits.min(bits / (width + 1));
    let width = (1..=8).filter(|width| len <= TABLE_LIMBS >> (width - 1)).min_by_key(products).unwrap_or(1);
    let entries = 1 << (width - 1);
    let mut powers = table(entries, len)?;
    powers[..len].copy_from_slice(x);
    ring.sqr(x, usize::from(entries > 1))?;
    for i in 1..entries {
        powers.copy_within((i - 1) * len..i * len, i * len);
        ring.mul(&mut powers[i * len..][..len], x)?;
    }
    // `x` is the power for the bits from `done` up; those from `next` to `done` are zero.
    let (mut done, mut next) = (bits, bits);
    while next > 0 {
        if field(exponent, next - 1, 1) == 0 {
            next -= 1;
            continue;
        }
        let from = next.saturating_sub(width);
        let window = field(exponent, from, next - from);
        next = from + u64::from(window.trailing_zeros());
        let factor = &powers[(window >> window.trailing_zeros() >> 1) as usize * len..][..len];
        if done == bits {
            x.copy_from_slice(factor);
        } else {
            ring.sqr(x, (done - next) as usize)?;
            ring.mul(x, factor)?;
        }
        done = next;
    }
    ring.sqr(x, done as usize)
}
