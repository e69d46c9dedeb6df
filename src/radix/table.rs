//! Short decimal numbers, by a table of what each place of one base is worth in the other.
//!
//! A *group* is sixteen digits, so it is under `G = 10^16`. To print, place `j` of the result is the sum over `i` of
//! limb `i` times group `j` of `B^i`; to parse, of group `i` times limb `j` of `G^i`. No term waits for another, as it
//! would in a chain of divisions. A term is under `B·G < 2^117.2`, so a sum of under 100 is under `2^124`, and all the
//! carries can wait for one pass.

use super::notation::{GROUP_BASE, GROUP_DIGITS};
use crate::arch::Backend;
use crate::arch::decimal::{Narrow, read_sixteen, spell_sixteen, sum_rows};
use crate::limbs::{trim, write_padded};
use crate::scratch::on_stack;
use core::iter::repeat;

/// The tables serve numbers of up to this many limbs, or digits.
pub(super) const MAX_LIMBS: usize = 65;
pub(super) const MAX_DIGITS: usize = 78 * GROUP_DIGITS;
/// Places of the result that are summed side by side: a vector of them.
const STRIP: usize = 4;
/// More places than either base needs.
const PLACES: usize = 80;

static TO_GROUPS: Table<660> = Table::new(MAX_LIMBS, 1 << 64, GROUP_BASE as u128);
static TO_LIMBS: Table<524> = Table::new(MAX_DIGITS / GROUP_DIGITS + 1, GROUP_BASE as u128, 1 << 64);

/// The powers of one base, written in another and cut into strips. A strip keeps only the powers that are not zero in it.
struct Table<const ROWS: usize> {
    rows: [[u64; STRIP]; ROWS],
    /// For each strip: its lowest power, and where its rows start and end.
    strips: [[u16; 3]; PLACES / STRIP],
}

impl<const ROWS: usize> Table<ROWS> {
    const fn new(count: usize, from: u128, to: u128) -> Self {
        let (mut powers, mut i) = ([[0; PLACES]; PLACES], 1);
        powers[0][0] = 1;
        while i < count {
            let (mut carry, mut j) = (0, 0);
            while j < PLACES {
                carry += powers[i - 1][j] as u128 * from;
                (powers[i][j], carry, j) = ((carry % to) as u64, carry / to, j + 1);
            }
            i += 1;
        }
        let (mut table, mut strip, mut end) = (Self { rows: [[0; STRIP]; ROWS], strips: [[0; 3]; _] }, 0, 0);
        while strip < PLACES / STRIP {
            let (start, mut first, mut i) = (end, 0, 0);
            while i < count {
                let row = powers[i].as_chunks().0[strip];
                if !matches!(row, [0, 0, 0, 0]) {
                    first = if end == start { i } else { first };
                    assert!(i - first == end - start);
                    (table.rows[end], end) = (row, end + 1);
                }
                i += 1;
            }
            (table.strips[strip], strip) = ([first as u16, start as u16, end as u16], strip + 1);
        }
        assert!(end == ROWS);
        table
    }

    /// The lowest power that has anything in a strip, and the rows from that one up.
    #[inline(always)]
    fn strip(&self, strip: usize) -> (usize, &[[u64; STRIP]]) {
        let [first, start, end] = self.strips[strip].map(usize::from);
        (first, &self.rows[start..end])
    }

    /// One strip of the number that has these places, before any carry.
    #[inline(always)]
    fn sums(&self, backend: Backend, strip: usize, places: &[u64], narrow: Narrow) -> [u128; STRIP] {
        let (first, rows) = self.strip(strip);
        sum_rows(backend, places.get(first..).unwrap_or_default(), rows, narrow)
    }
}

/// Three small numbers that make `sum` in base `G`, lowest first: under `2G`, `2G` and `2^18`.
///
/// Each quotient is taken from the top bits alone and rounded down. The first leaves under `G² + 2^83 < 2^107`.
#[inline(always)]
fn split(sum: u128) -> [u64; 3] {
    const SQUARE: u128 = GROUP_BASE as u128 * GROUP_BASE as u128;
    let top = (sum >> 64) as u64 / SQUARE.div_ceil(1 << 64) as u64;
    let rest = sum - u128::from(top) * SQUARE;
    let middle = ((u128::from((rest >> 43) as u64) * ((1 << 117) / GROUP_BASE as u128)) >> 74) as u64;
    [(rest as u64).wrapping_sub(middle.wrapping_mul(GROUP_BASE)), middle, top]
}

/// Lends the lowest `count` groups of `a`, lowest first.
#[inline(always)]
fn with_groups<R>(backend: Backend, a: &[u64], count: usize, work: impl FnOnce(&[u64]) -> R) -> R {
    assert!(a.len() <= MAX_LIMBS);
    if let (&[limb], ..=2) = (a, count) {
        return work(&[limb % GROUP_BASE, limb / GROUP_BASE][..count]);
    }
    on_stack::<PLACES, _>(count, |groups| {
        let (mut next, mut after) = (0, 0);
        for (strip, groups) in groups.chunks_mut(STRIP).enumerate() {
            for (group, sum) in groups.iter_mut().zip(TO_GROUPS.sums(backend, strip, a, Narrow::Rows)) {
                let [low, middle, top] = split(sum);
                let total = low + next;
                (*group, next, after) = (total % GROUP_BASE, middle + after + total / GROUP_BASE, top);
            }
        }
        work(groups)
    })
}

#[inline(always)]
fn spell(text: &mut [u8], groups: &[u64]) {
    text.as_chunks_mut().0.iter_mut().zip(groups.iter().rev()).for_each(|(text, &group)| *text = spell_sixteen(group));
}

/// Writes the digits of `a`, which is not zero and has no more of them than `text` has bytes. Returns how many.
#[inline]
pub(super) fn print(backend: Backend, text: &mut [u8], a: &[u64]) -> usize {
    with_groups(backend, a, text.len().div_ceil(GROUP_DIGITS), |groups| {
        let (&top, groups) = trim(groups).split_last().expect("it is not zero");
        let first = u128::from_le_bytes(spell_sixteen(top));
        let zeros = (first & u128::from_le_bytes([15; GROUP_DIGITS])).trailing_zeros() as usize / 8;
        let (head, first) = (GROUP_DIGITS - zeros, (first >> (8 * zeros)).to_le_bytes());
        if groups.is_empty() {
            text[..head].copy_from_slice(&first[..head]);
        } else {
            // What follows the head is overwritten.
            text[..GROUP_DIGITS].copy_from_slice(&first);
            spell(&mut text[head..], groups);
        }
        head + GROUP_DIGITS * groups.len()
    })
}

/// Fills `text`, which is whole groups, with zeros and then the digits of `a`.
#[inline]
pub(super) fn print_padded(backend: Backend, text: &mut [u8], a: &[u64]) {
    with_groups(backend, a, text.len() / GROUP_DIGITS, |groups| spell(text, groups))
}

/// Writes the value of checked digits to all of `out`, which has room for it.
#[inline]
pub(super) fn parse(backend: Backend, out: &mut [u64], text: &[u8]) {
    assert!(text.len() <= MAX_DIGITS);
    let (head, whole) = text.as_rchunks();
    let top = match text.first_chunk() {
        _ if head.is_empty() => 0,
        // The shift drops the digits after the head, and puts zeros before it.
        Some(&first) => read_sixteen(&(u128::from_le_bytes(first) << (8 * (GROUP_DIGITS - head.len()))).to_le_bytes()),
        None => head.iter().fold(0, |value, byte| 10 * value + u64::from(byte & 15)),
    };
    if let [] | [_] = whole {
        let value =
            whole.iter().fold(u128::from(top), |top, low| top * u128::from(GROUP_BASE) + u128::from(read_sixteen(low)));
        let limbs = [value as u64, (value >> 64) as u64].into_iter().chain(repeat(0));
        return out.iter_mut().zip(limbs).for_each(|(out, limb)| *out = limb);
    }
    on_stack::<PLACES, _>(text.len().div_ceil(GROUP_DIGITS), |groups| {
        groups[groups.len() - 1] = top;
        groups.iter_mut().zip(whole.iter().rev()).for_each(|(group, digits)| *group = read_sixteen(digits));
        // A number has no more limbs than groups.
        let (out, padding) = out.split_at_mut(out.len().min(groups.len()));
        let mut carry = 0;
        write_strips(out, |strip| {
            TO_LIMBS.sums(backend, strip, groups, Narrow::Factors).map(|sum| {
                carry = (carry >> 64) + sum;
                carry as u64
            })
        });
        write_padded(padding, &[]);
    })
}

/// Writes `G^groups` to all of `out`, which has room for it, for up to [`MAX_DIGITS`] digits.
#[inline]
pub(super) fn power(out: &mut [u64], groups: usize) {
    write_strips(out, |strip| {
        let (first, rows) = TO_LIMBS.strip(strip);
        rows.get(groups.wrapping_sub(first)).copied().unwrap_or_default()
    })
}

#[inline(always)]
fn write_strips(out: &mut [u64], mut limbs: impl FnMut(usize) -> [u64; STRIP]) {
    for (strip, out) in out.chunks_mut(STRIP).enumerate() {
        let limbs = limbs(strip);
        // A copy of any length would be a call.
        for (i, limb) in limbs.into_iter().enumerate() {
            out.get_mut(i).into_iter().for_each(|out| *out = limb);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    /// The largest sums, and those either side of each multiple at which an estimate could be too high or too low.
    #[test]
    fn a_split_is_exact_and_within_its_bounds() {
        let (base, mut rng) = (u128::from(GROUP_BASE), StdRng::seed_from_u64(3));
        let most = MAX_LIMBS as u128 * (base << 64);
        for _ in 0..20_000 {
            let any = rng.random_range(base * base..most) >> rng.random_range(0..10);
            let edges = [any, most, any / base * base, any.next_multiple_of(base * base)];
            for sum in edges.into_iter().flat_map(|edge| [edge - 1, edge]) {
                let [low, middle, top] = split(sum).map(u128::from);
                assert_eq!((top * base + middle) * base + low, sum);
                assert!(low < 2 * base && middle < 2 * base && top < 1 << 18, "{sum}");
            }
        }
    }
}
