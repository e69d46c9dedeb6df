//! Radices that are powers of two, where each digit is a field of bits.

use super::notation::Notation;

/// Writes the lowest `text.len()` digits of `a`.
#[inline]
pub(super) fn print(notation: Notation, text: &mut [u8], a: &[u64]) {
    let (width, alphabet) = (notation.radix.ilog2() as usize, notation.alphabet());
    let (limb, mut bit) = (|i: u64| u128::from(a.get(i as usize).copied().unwrap_or(0)), 0u64);
    for digits in text.rchunks_mut(64 / width) {
        let mut fields = ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64;
        for byte in digits.iter_mut().rev() {
            *byte = alphabet[fields as usize & ((1 << width) - 1)];
            fields >>= width;
        }
        bit += (digits.len() * width) as u64;
    }
}

/// Writes the value of checked digits to all of `out`, which has room for it.
#[inline]
pub(super) fn parse(notation: Notation, out: &mut [u64], text: &[u8]) {
    let (width, values) = (notation.radix.ilog2() as usize, notation.values());
    let (mut words, mut pending, mut bits) = (text.rchunks(64 / width), 0u128, 0);
    for limb in out {
        while bits < 64
            && let Some(digits) = words.next()
        {
            let word = digits.iter().fold(0, |word, &byte| word << width | u64::from(values[usize::from(byte)]));
            pending |= u128::from(word) << bits;
            bits += digits.len() * width;
        }
        (*limb, pending, bits) = (pending as u64, pending >> 64, bits.saturating_sub(64));
    }
}
