//! A signed integer: the sign here, the magnitude in the library.

use nikhilam::{Error, Multiplier, limbs};

/// Zero is not negative, and has no limbs; any other value has no zero limb at its top.
#[derive(Debug, Default)]
pub struct Integer {
    negative: bool,
    limbs: Vec<u64>,
}

impl Integer {
    pub fn new(negative: bool, mut limbs: Vec<u64>) -> Self {
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        Self { negative: negative && !limbs.is_empty(), limbs }
    }

    pub fn into_parts(self) -> (bool, Vec<u64>) {
        (self.negative, self.limbs)
    }

    pub(super) fn parse(multiplier: &Multiplier, digits: &str, radix: u32) -> Result<Self, Error> {
        let mut limbs = vec![0; nikhilam::limbs_needed(digits.len(), radix)?];
        multiplier.from_digits(&mut limbs, digits.as_bytes(), radix)?;
        Ok(Self::new(false, limbs))
    }

    pub(super) fn negated(self) -> Self {
        Self::new(!self.negative, self.limbs)
    }

    pub fn plus(self, other: Self) -> Self {
        let is_smaller =
            |a: &[u64], b: &[u64]| a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev())).is_lt();
        let (large, small) = if is_smaller(&self.limbs, &other.limbs) { (other, self) } else { (self, other) };
        let pass = if large.negative == small.negative { limbs::add } else { limbs::sub };
        let len = large.limbs.len();
        let mut sum = vec![0; len + 1];
        sum[len] = pass(&mut sum[..len], &large.limbs, &small.limbs).into();
        Self::new(large.negative, sum)
    }

    pub(super) fn times(&self, multiplier: &Multiplier, other: &Self) -> Result<Self, Error> {
        let mut product = vec![0; self.limbs.len() + other.limbs.len()];
        multiplier.try_mul(&mut product, &self.limbs, &other.limbs)?;
        Ok(Self::new(self.negative != other.negative, product))
    }

    /// The base's factors of two become one shift, so `2^n` takes linear time.
    pub(super) fn pow(mut self, multiplier: &Multiplier, exponent: usize) -> Result<Self, Error> {
        let mut power = Self::new(false, vec![1]);
        let Some(lowest) = self.limbs.iter().position(|&limb| limb != 0) else {
            return Ok(if exponent == 0 { power } else { self });
        };
        let (bits, mut odd) = (self.limbs[lowest].trailing_zeros(), vec![0; self.limbs.len() - lowest]);
        limbs::shr(&mut odd, &self.limbs[lowest..], bits);
        self = Self::new(self.negative, odd);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            let mut square = vec![0; 2 * power.limbs.len()];
            multiplier.try_sqr(&mut square, &power.limbs)?;
            power = Self::new(false, square);
            if exponent >> bit & 1 == 1 {
                power = power.times(multiplier, &self)?;
            }
        }
        Ok(power.shifted((64 * lowest as u64 + u64::from(bits)) * exponent as u64))
    }

    fn shifted(self, bits: u64) -> Self {
        let (start, end) = ((bits / 64) as usize, (bits / 64) as usize + self.limbs.len());
        let mut shifted = vec![0; end + 1];
        shifted[end] = limbs::shl(&mut shifted[start..end], &self.limbs, (bits % 64) as u32);
        Self::new(self.negative, shifted)
    }

    /// Limbs in the magnitude.
    pub fn size(&self) -> usize {
        self.limbs.len()
    }

    /// A line of decimal, or of hex after `0x`, for each value. The text is sized first, as growing it could take
    /// twice the memory.
    pub fn lines(multiplier: &Multiplier, values: &[Self], hex: bool) -> Result<Vec<u8>, Error> {
        let (radix, prefix) = if hex { (16, "0x") } else { (10, "") };
        let room = |value: &Self| Ok(nikhilam::digits_needed(&value.limbs, radix)? + "-0x\n".len());
        let (mut text, mut end) = (vec![0; values.iter().map(room).sum::<Result<_, Error>>()?], 0);
        for value in values {
            let head = [if value.negative { "-" } else { "" }, prefix].concat();
            text[end..][..head.len()].copy_from_slice(head.as_bytes());
            end += head.len();
            end += multiplier.to_digits(&mut text[end..], &value.limbs, radix)?;
            text[end] = b'\n';
            end += 1;
        }
        text.truncate(end);
        Ok(text)
    }
}
