//! A radix: its alphabet, how long numbers are in it, and single words to and from text.

use crate::arch::decimal::spell_sixteen;
use crate::error::Error;

const SMALL_LETTERS: &[u8] = b"0123456789abcdefghijklmnopqrstuvwxyz";
const BOTH_CASES: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The value of each byte as a digit, or 255, if `a` is worth `small_a`.
const fn values(small_a: u8) -> [u8; 256] {
    let (mut values, mut i) = ([u8::MAX; 256], 0);
    while i < BOTH_CASES.len() {
        values[BOTH_CASES[i] as usize] = if i < 36 { i as u8 } else { i as u8 - 36 + small_a };
        i += 1;
    }
    values
}

/// Bits after the point in a logarithm.
const LOG_BITS: u32 = 32;
/// Decimal digits are read and spelt in *groups* of this many.
pub(super) const GROUP_DIGITS: usize = 16;
pub(super) const GROUP_BASE: u64 = 10u64.pow(GROUP_DIGITS as u32);

/// From radix 2 up.
static NOTATIONS: [Notation; 61] = {
    let (mut all, mut i) = ([Notation::DECIMAL; 61], 0);
    while i < all.len() {
        (all[i], i) = (Notation::work_out(i as u32 + 2), i + 1);
    }
    all
};

#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub(super) radix: u32,
    /// Digits in a word.
    pub(super) word_digits: usize,
    /// `r^word_digits`, which is under `B`.
    pub(super) word_base: u64,
    /// `log₂ r`, rounded up, in units of `2^−LOG_BITS`.
    bits_per_digit: u64,
    /// `1/log₂ r`, rounded up, in units of `2^−63`.
    digits_per_bit: u64,
}

impl Notation {
    pub(super) const DECIMAL: Self = Self::work_out(10);

    #[inline]
    pub(super) fn new(radix: u32) -> Result<Self, Error> {
        NOTATIONS.get((radix as usize).wrapping_sub(2)).copied().ok_or(Error::Radix { radix })
    }

    const fn work_out(radix: u32) -> Self {
        let (mut word_digits, mut word_base) = (0, 1u64);
        while let Some(next) = word_base.checked_mul(radix as u64) {
            (word_digits, word_base) = (word_digits + 1, next);
        }
        // Squaring a mantissa doubles its logarithm, which brings the next bit above the point. Cutting each square
        // lowers the result by under 2^−61 in all, and stopping by under a unit.
        let (mut log, mut mantissa) = (radix.ilog2() as u64, (radix as u64) << (63 - radix.ilog2()));
        let (inexact, mut bits) = (!radix.is_power_of_two(), 0);
        while inexact && bits < LOG_BITS {
            let square = mantissa as u128 * mantissa as u128;
            let bit = (square >> 127) as u64;
            (log, mantissa, bits) = (2 * log + bit, (square >> (63 + bit)) as u64, bits + 1);
        }
        log <<= LOG_BITS - bits;
        let digits_per_bit = (1u128 << (63 + LOG_BITS)).div_ceil(log as u128) as u64;
        Self { radix, word_digits, word_base, bits_per_digit: log + 2 * inexact as u64, digits_per_bit }
    }

    #[inline(always)]
    pub(super) fn is_decimal(self) -> bool {
        self.radix == 10
    }

    /// The length of a decimal number that takes as long with no tree. Other radices have no table, so their cost, which
    /// is quadratic, is about four times as high.
    #[inline(always)]
    pub(super) fn cost(self, limbs: usize) -> usize {
        if self.is_decimal() { limbs } else { 2 * limbs }
    }

    /// At least `log₂ r^digits`.
    #[inline(always)]
    pub(super) fn bits(self, digits: usize) -> u128 {
        (digits as u128 * u128::from(self.bits_per_digit)).div_ceil(1 << LOG_BITS)
    }

    /// Enough limbs for any number of so many digits.
    #[inline(always)]
    pub(super) fn limbs(self, digits: usize) -> usize {
        self.bits(digits).div_ceil(64) as usize
    }

    /// Enough digits for any number with as many bits as `a`, whose top limb is not zero. Saturates.
    #[inline(always)]
    pub(super) fn digits(self, a: &[u64]) -> usize {
        let Some(top) = a.last() else { return 1 };
        let bits = 64 * a.len() as u64 - u64::from(top.leading_zeros());
        let digits = if self.radix.is_power_of_two() {
            bits.div_ceil(self.radix.ilog2().into()).into()
        } else {
            (u128::from(bits) * u128::from(self.digits_per_bit)).div_ceil(1 << 63)
        };
        digits.try_into().unwrap_or(usize::MAX)
    }

    #[inline(always)]
    pub(super) fn alphabet(self) -> &'static [u8] {
        if self.radix <= 36 { SMALL_LETTERS } else { BOTH_CASES }
    }

    #[inline(always)]
    pub(super) fn values(self) -> &'static [u8; 256] {
        if self.radix <= 36 { &const { values(10) } } else { &const { values(36) } }
    }

    /// Refuses all but one digit or more.
    #[inline(always)]
    pub(super) fn check(self, text: &[u8]) -> Result<(), Error> {
        // With no early exit, this runs in vectors.
        if self.is_decimal() && !text.is_empty() && text.iter().fold(0, |most, byte| (byte ^ b'0').max(most)) < 10 {
            return Ok(());
        }
        match text.iter().position(|&byte| u32::from(self.values()[usize::from(byte)]) >= self.radix) {
            Some(position) => Err(Error::BadDigit { position, byte: text[position], radix: self.radix }),
            None if text.is_empty() => Err(Error::NoDigits),
            None => Ok(()),
        }
    }

    /// The value of up to a word of checked digits.
    #[inline(always)]
    pub(super) fn read(self, text: &[u8]) -> u64 {
        let (radix, values) = (u64::from(self.radix), self.values());
        text.iter().fold(0, |word, &byte| word * radix + u64::from(values[usize::from(byte)]))
    }

    /// Writes all the digits of a word, with its leading zeros.
    #[inline(always)]
    pub(super) fn spell(self, text: &mut [u8], word: u64) {
        if self.is_decimal() {
            let head = (word / GROUP_BASE) as u32;
            text[..3].copy_from_slice(&[head / 100, head / 10 % 10, head % 10].map(|digit| b'0' + digit as u8));
            return text[3..19].copy_from_slice(&spell_sixteen(word % GROUP_BASE));
        }
        // As a fraction of B, this lies between word/word_base and (word + 1)/word_base, so it starts with those digits.
        let mut fraction = ((u128::from(word) << 64) / u128::from(self.word_base)) as u64 + 1;
        for byte in &mut text[..self.word_digits] {
            let product = u128::from(fraction) * u128::from(self.radix);
            (*byte, fraction) = (self.alphabet()[(product >> 64) as usize], product as u64);
        }
    }

    /// Runs `work`, in a copy of its own for decimal, where all of the above folds to constants.
    #[inline(always)]
    pub(super) fn specialise<R>(self, work: impl FnOnce(Self) -> R) -> R {
        if self.is_decimal() { work(Self::DECIMAL) } else { work(self) }
    }
}

/// `text` from its first digit that is not zero.
#[inline(always)]
pub(super) fn significant(text: &[u8]) -> &[u8] {
    &text[text.iter().position(|&byte| byte != b'0').unwrap_or(text.len())..]
}
