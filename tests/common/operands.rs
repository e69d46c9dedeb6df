//! Operands expanded from a seed. The fuzz targets and the portable check share this file, so it needs no GMP.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// The limbs at which carries start, stop and run.
const EDGE_LIMBS: [u64; 6] = [0, 1, 1 << 63, (1 << 63) - 1, u64::MAX - 1, u64::MAX];

/// A kind of operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Random,
    Ones,
    Zero,
    /// One set bit.
    LoneBit,
    /// Random, with zero limbs at the top and at the bottom.
    Padded,
    /// Each limb is 0, 1, 2^63, 2^64 − 1 or beside one of them.
    EdgeLimbs,
    /// The same for 52-bit digits.
    EdgeDigits,
    /// Alternating runs of zero and one bits.
    BitRuns,
    /// Two halves that differ in one bit at most, so that Karatsuba's difference vanishes.
    EqualHalves,
    /// `s·2^k ± d`, where `d` has any length and `k` any bit position.
    NearBase,
    /// Islands between runs of zero and all-ones limbs; either can be empty.
    Islands,
}

impl Pattern {
    pub const ALL: [Self; 11] = [
        Self::Random,
        Self::Ones,
        Self::Zero,
        Self::LoneBit,
        Self::Padded,
        Self::EdgeLimbs,
        Self::EdgeDigits,
        Self::BitRuns,
        Self::EqualHalves,
        Self::NearBase,
        Self::Islands,
    ];
}

/// A seeded source of operands, the same on every platform.
pub struct Operands(pub Xoshiro256PlusPlus);

impl Operands {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number in `0..=most`.
    pub fn up_to(&mut self, most: usize) -> usize {
        self.0.random_range(0..=most)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).expect("there is a choice")
    }

    pub fn random(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.0.random()).collect()
    }

    /// An operand of any pattern.
    pub fn any(&mut self, len: usize) -> Vec<u64> {
        let pattern = self.pick(&Pattern::ALL);
        self.of(pattern, len)
    }

    pub fn of(&mut self, pattern: Pattern, len: usize) -> Vec<u64> {
        let mut limbs = vec![0; len];
        match pattern {
            _ if len == 0 => {}
            Pattern::Random => limbs = self.random(len),
            Pattern::Ones => limbs.fill(u64::MAX),
            Pattern::Zero => {}
            Pattern::LoneBit => limbs[self.up_to(len - 1)] = 1 << self.up_to(63),
            Pattern::Padded => {
                let end = self.up_to(len);
                let start = self.up_to(end);
                limbs[start..end].copy_from_slice(&self.random(end - start));
            }
            Pattern::EdgeLimbs => limbs.fill_with(|| self.pick(&EDGE_LIMBS)),
            Pattern::EdgeDigits => limbs = from_digits(len, 52, |_| self.pick(&[0, 1, 1 << 51, (1 << 52) - 1])),
            Pattern::BitRuns => {
                let change_one_in = 1 << self.up_to(7);
                let mut bit = 0;
                limbs = from_digits(len, 1, |_| {
                    bit ^= u64::from(self.up_to(change_one_in) == 0);
                    bit
                });
            }
            Pattern::EqualHalves => {
                let half = self.random(len / 2);
                limbs[..len / 2].copy_from_slice(&half);
                limbs[len.div_ceil(2)..].copy_from_slice(&half);
                limbs[self.up_to(len - 1)] ^= self.pick(&[0, 1]);
            }
            Pattern::NearBase => {
                let deficit = self.up_to(len) >> self.pick(&[0, 1, 2, 5]);
                let below = self.0.random();
                limbs = self.near_base(len, deficit, below);
            }
            Pattern::Islands => limbs = self.islands(len),
        }
        limbs
    }

    /// `s·2^k ± d` in `len` limbs, with `s` short and `d` of `deficit` limbs, or else 1.
    pub fn near_base(&mut self, len: usize, deficit: usize, below: bool) -> Vec<u64> {
        let s: u64 = if self.0.random() { 1 } else { self.0.random::<u64>() | 1 };
        let k = (64 * len).saturating_sub(s.ilog2() as usize + 1 + self.up_to(70));
        let d = if deficit == 0 { vec![1] } else { self.random(deficit) };
        let (placed, mut carry) = (u128::from(s) << (k % 64), 0);
        let limb = |i: usize| {
            let of_s =
                i.checked_sub(k / 64).filter(|&above| above < 2).map_or(0, |above| (placed >> (64 * above)) as u64);
            let of_d = i128::from(d.get(i).copied().unwrap_or(0));
            let sum = carry + i128::from(of_s) + if below { -of_d } else { of_d };
            carry = sum >> 64;
            sum as u64
        };
        (0..len).map(limb).collect()
    }

    fn islands(&mut self, len: usize) -> Vec<u64> {
        let longest_run = 1 + (len >> self.up_to(4));
        let mut limbs = Vec::new();
        while limbs.len() < len {
            let (pattern, longest) =
                (self.pick(&[Pattern::Random, Pattern::EdgeLimbs, Pattern::LoneBit]), [1, 3, len / 8]);
            let longest = self.pick(&longest);
            let island = self.up_to(longest);
            limbs.extend(self.of(pattern, island));
            let fill = self.pick(&[0, u64::MAX]);
            limbs.resize(limbs.len() + self.up_to(longest_run), fill);
        }
        limbs.truncate(len);
        limbs
    }
}

/// `len` limbs made of digits of `width ≤ 64` bits, lowest first.
pub fn from_digits(len: usize, width: usize, mut digit: impl FnMut(usize) -> u64) -> Vec<u64> {
    let mut limbs = vec![0; len + 1];
    for (index, bit) in (0..64 * len).step_by(width).enumerate() {
        let placed = u128::from(digit(index)) << (bit % 64);
        limbs[bit / 64] |= placed as u64;
        limbs[bit / 64 + 1] |= (placed >> 64) as u64;
    }
    limbs.truncate(len);
    limbs
}
