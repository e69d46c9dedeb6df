//! Conversion with no tree, in quadratic time: by the [`table`] where that serves, or else a word at a time.

use super::notation::Notation;
use super::table;
use super::tree::MAX_LEAF_LIMBS;
use crate::arch::Backend;
use crate::div::limb::OneLimb;
use crate::error::Error;
use crate::limbs::{trim, write_padded};
use crate::mul::with_temporary;
use crate::scratch::on_stack;

/// Writes the digits of `a`, whose top limb is not zero, and returns how many there are. `text` is as long as
/// [`Notation::digits`] says.
#[inline]
pub(super) fn print(backend: Backend, notation: Notation, text: &mut [u8], a: &[u64]) -> Result<usize, Error> {
    if !notation.is_decimal() || a.len() > table::MAX_LIMBS {
        return with_temporary(scratch(a.len()), |scratch| Ok(print_words(notation, text, a, scratch)));
    }
    Ok(table::print(backend, text, a))
}

/// Fills `text` with the digits of a leaf, whose top limb is not zero, after as many zeros as that takes.
#[inline]
pub(super) fn print_padded(backend: Backend, notation: Notation, text: &mut [u8], leaf: &[u64]) {
    if notation.is_decimal() {
        return table::print_padded(backend, text, leaf);
    }
    let digits = on_stack::<{ scratch(MAX_LEAF_LIMBS) }, _>(scratch(leaf.len()), |scratch| {
        print_words(notation, text, leaf, scratch)
    });
    let zeros = text.len() - digits;
    text.copy_within(..digits, zeros);
    text[..zeros].fill(b'0');
}

/// A copy of the number, and its words. A word is worth over 58 bits, and a pass may leave a zero word at the top.
const fn scratch(limbs: usize) -> usize {
    2 * limbs + limbs / 8 + 3
}

#[inline]
fn print_words(notation: Notation, text: &mut [u8], a: &[u64], scratch: &mut [u64]) -> usize {
    let (rest, words) = scratch.split_at_mut(a.len());
    let count = divide_into_words(notation, words, rest, a);
    spell_words(notation, text, trim(&words[..count]))
}

/// Writes the words of `a`, lowest first, and returns how many.
///
/// Each step of a division waits for the one before, so a pass runs two divisions, the second on the first's quotient.
#[inline(always)]
fn divide_into_words(notation: Notation, words: &mut [u64], rest: &mut [u64], a: &[u64]) -> usize {
    let (base, shift) = (OneLimb::new(notation.word_base), notation.word_base.leading_zeros());
    // The remainder is kept shifted, as the divisor is.
    let step = |remainder: &mut u64, limb: u64| {
        let quotient;
        (quotient, *remainder) = base.step(*remainder | limb >> 1 >> (63 - shift), limb << shift);
        quotient
    };
    rest.copy_from_slice(a);
    let (mut len, mut count) = (a.len(), 0);
    while len > 1 {
        let (mut low, mut high) = (0, 0);
        for limb in rest[..len].iter_mut().rev() {
            *limb = step(&mut high, step(&mut low, *limb));
        }
        words[count..count + 2].copy_from_slice(&[low >> shift, high >> shift]);
        (len, count) = (trim(&rest[..len]).len(), count + 2);
    }
    let last = rest.first().copied().unwrap_or(0);
    words[count..count + 2].copy_from_slice(&[last % notation.word_base, last / notation.word_base]);
    count + 2
}

/// For words whose top one is not zero.
#[inline(always)]
fn spell_words(notation: Notation, text: &mut [u8], words: &[u64]) -> usize {
    let (digits, mut first) = (notation.word_digits, [0; 64]);
    let Some((&top, words)) = words.split_last() else { return 0 };
    notation.spell(&mut first, top);
    let head = top.ilog(notation.radix.into()) as usize + 1;
    text[..head].copy_from_slice(&first[digits - head..digits]);
    for (i, &word) in words.iter().rev().enumerate() {
        notation.spell(&mut text[head + i * digits..], word);
    }
    head + words.len() * digits
}

/// Writes the value of checked digits to all of `out`, which has room for it.
#[inline]
pub(super) fn parse(backend: Backend, notation: Notation, out: &mut [u64], text: &[u8]) {
    if notation.is_decimal() && text.len() <= table::MAX_DIGITS {
        return table::parse(backend, out, text);
    }
    let (digits, base) = (notation.word_digits, u128::from(notation.word_base));
    let step = |carry: &mut u64, limb: u64| {
        let sum = u128::from(limb) * base + u128::from(*carry);
        *carry = (sum >> 64) as u64;
        sum as u64
    };
    let (head, pairs) = text.split_at(text.len() % (2 * digits));
    let (first, second) = head.split_at(head.len().saturating_sub(digits));
    let mut top = notation.read(second);
    let mut carried = [step(&mut top, notation.read(first)), top];
    let (mut pairs, mut len) = (pairs.chunks_exact(2 * digits), 0);
    let len = loop {
        // The limbs that do not fit are zero.
        let kept = if carried[1] != 0 { 2 } else { usize::from(carried[0] != 0) };
        out[len..].iter_mut().zip(carried).for_each(|(limb, carry)| *limb = carry);
        len += kept;
        // Horner's rule, two words a pass: the second multiplication follows the first along the limbs.
        let Some(pair) = pairs.next() else { break len };
        let (mut high, mut low) = (notation.read(&pair[..digits]), notation.read(&pair[digits..]));
        for limb in &mut out[..len] {
            *limb = step(&mut low, step(&mut high, *limb));
        }
        carried = [step(&mut low, high), low];
    };
    write_padded(&mut out[len..], &[]);
}
