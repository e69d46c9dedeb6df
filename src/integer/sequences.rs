//! Factorials and Fibonacci numbers.

use super::Operations;
use crate::error::Error;
use crate::limbs::{add_limb, no_carry, sub_limb, trim, write_padded};
use crate::mul::{Ladder, with_temporary};
use crate::scratch::Buffer;
use core::mem::swap;

/// Enough limbs for `n!`, which is at most `n·(n/e)^n·e`, where `log₂ e > 1.4375`. Saturates.
#[inline]
pub fn factorial_limbs(n: u64) -> usize {
    let power = super::power_limbs(&[n.max(1)], n);
    if power == usize::MAX { power } else { power + 3 - (u128::from(n) * 23 / 16 / 64).min(power as u128) as usize }
}

/// Enough limbs for the Fibonacci number `F(n)`, which has under `0.6943·n + 1` bits.
#[inline]
pub fn fibonacci_limbs(n: u64) -> usize {
    usize::try_from(u128::from(n) * 711 / 1024 / 64 + 1).unwrap_or(usize::MAX)
}

/// A number in a buffer, with a spare one of the same size for the next product.
struct Running<'a> {
    limbs: &'a mut [u64],
    spare: &'a mut [u64],
    len: usize,
}

impl Running<'_> {
    /// Multiplies it by `factor`, or by itself.
    #[inline]
    fn times(&mut self, ladder: Ladder, factor: Option<&[u64]>) -> Result<(), Error> {
        let x = &self.limbs[..self.len];
        let product = &mut self.spare[..x.len() + factor.unwrap_or(x).len()];
        match factor {
            Some(factor) => ladder.try_mul(product, x, factor)?,
            None => ladder.try_sqr(product, x)?,
        }
        self.len = trim(product).len();
        swap(&mut self.limbs, &mut self.spare);
        Ok(())
    }
}

/// Replaces some limbs, none of them zero, by their product. `spare` is as long.
#[inline]
fn multiply_out(ladder: Ladder, factors: &mut [u64], spare: &mut [u64]) -> Result<(), Error> {
    // No product of so few is faster than one limb at a time.
    if factors.len() <= 16 {
        for len in 1..factors.len() {
            let limb = factors[len];
            factors[len] = ladder.kernels().mul_limb_assign(&mut factors[..len], limb);
        }
    } else {
        let (low, high) = factors.split_at_mut(factors.len() / 2);
        multiply_out(ladder, low, spare)?;
        multiply_out(ladder, high, spare)?;
        let (low, high) = (trim(low), trim(high));
        let product = &mut spare[..low.len() + high.len()];
        ladder.try_mul(product, high, low)?;
        write_padded(factors, product);
    }
    Ok(())
}

/// Clears bit `i` unless `2i + 1` is prime.
#[inline]
fn sieve(bits: &mut [u64]) {
    bits.fill(u64::MAX);
    bits[0] -= 1;
    let end = 64 * bits.len();
    for i in (1..).take_while(|i| 2 * i * (i + 1) < end) {
        if bits[i / 64] >> (i % 64) & 1 == 1 {
            (2 * i * (i + 1)..end)
                .step_by(2 * i + 1)
                .for_each(|multiple| bits[multiple / 64] &= !(1 << (multiple % 64)));
        }
    }
}

/// The odd primes of a sieve, in order.
#[inline]
fn primes(bits: &[u64]) -> impl Iterator<Item = u64> {
    (0..).zip(bits).flat_map(|(index, &word)| {
        let rests = core::iter::successors(Some(word), |rest| Some(rest & rest.checked_sub(1)?));
        rests.filter(|&rest| rest != 0).map(move |rest| 128 * index + 2 * u64::from(rest.trailing_zeros()) + 1)
    })
}

impl Operations<'_> {
    /// Writes `n!` to all of `out`, which has at least [`factorial_limbs`] limbs.
    ///
    /// A prime `p` divides it `⌊n/p⌋ + ⌊n/p²⌋ + …` times. So its odd part is found as a power is, a bit of the exponents at
    /// a time: square, and multiply by the primes that have that bit.
    #[inline]
    pub fn factorial(self, out: &mut [u64], n: u64) -> Result<(), Error> {
        let (ladder, twos) = (self.ladder(), n - u64::from(n.count_ones()));
        let (zeros, out) = out.split_at_mut((twos / 64) as usize);
        // The product of all primes up to `n` is under `4^n`, and any two limbs of factors hold 64 bits.
        let (room, most_factors) = (out.len() + 1, (n / 16) as usize + 2);
        let mut scratch = Buffer::new(2 * room + 2 * most_factors + (n / 128) as usize + 1)?;
        let (limbs, scratch) = scratch.split_at_mut(room);
        let (spare, scratch) = scratch.split_at_mut(room);
        let (factors, scratch) = scratch.split_at_mut(most_factors);
        let (spare_factors, odd_primes) = scratch.split_at_mut(most_factors);
        sieve(odd_primes);
        limbs[0] = 1;
        let mut x = Running { limbs, spare, len: 1 };
        for bit in (0..n.max(1).ilog2()).rev() {
            let mut count = 1;
            factors[0] = 1;
            // The exponent is under `n/(p − 1)`.
            for p in primes(odd_primes).take_while(|&p| p - 1 <= n >> bit) {
                let exponent: u64 = core::iter::successors(Some(n / p), |&rest| (rest >= p).then(|| rest / p)).sum();
                let factor = if exponent >> bit & 1 == 1 { p } else { 1 };
                match factors[count - 1].checked_mul(factor) {
                    Some(product) => factors[count - 1] = product,
                    None => (factors[count], count) = (factor, count + 1),
                }
            }
            multiply_out(ladder, &mut factors[..count], spare_factors)?;
            x.times(ladder, None)?;
            x.times(ladder, Some(trim(&factors[..count])))?;
        }
        super::power::write_shifted(ladder, [zeros, out], &x.limbs[..x.len], twos);
        Ok(())
    }

    /// Writes the Fibonacci number `F(n)` to all of `out`, which has at least [`fibonacci_limbs`] limbs.
    ///
    /// Two squares double an index: `F(2k − 1) = F(k)² + F(k − 1)²` and `F(2k + 1) = 4F(k)² − F(k − 1)² + 2(−1)^k`. The
    /// last doubling is one product: `F(2k) = F(k)·(F(k) + 2F(k − 1))`, or that difference of squares.
    #[inline]
    pub fn fibonacci(self, out: &mut [u64], n: u64) -> Result<(), Error> {
        if n < 2 {
            write_padded(out, &[n]);
            return Ok(());
        }
        let (ladder, kernels, room) = (self.ladder(), self.ladder().kernels(), fibonacci_limbs(n / 2) + 4);
        let add_two =
            |x: &mut [u64], k: u64| no_carry(if k.is_multiple_of(2) { add_limb(x, 2) } else { sub_limb(x, 2) });
        with_temporary(4 * room, |scratch| {
            let (pair, squares) = scratch.split_at_mut(2 * room);
            // `F(k)` and `F(k − 1)`, for the top bits `k` of `n`. Both are padded to `len` limbs.
            let ((mut f, mut before), mut len) = (pair.split_at_mut(room), 1);
            (f[0], before[0]) = (1, 0);
            for bit in (1..n.ilog2()).rev() {
                let (high, low) = squares.split_at_mut(room);
                let (high, low) = (&mut high[..=2 * len], &mut low[..=2 * len]);
                ladder.try_sqr(&mut high[..2 * len], &f[..len])?;
                ladder.try_sqr(&mut low[..2 * len], &before[..len])?;
                (high[2 * len], low[2 * len]) = (0, 0);
                let (above, below) = (&mut f[..=2 * len], &mut before[..=2 * len]);
                no_carry(kernels.add(below, high, low));
                kernels.shl(above, high, 2);
                no_carry(kernels.sub_assign(above, low));
                add_two(above, n >> (bit + 1));
                no_carry(if n >> bit & 1 == 1 {
                    kernels.sub_from(below, above)
                } else {
                    kernels.sub_assign(above, below)
                });
                len = trim(above).len();
            }
            (f[len], before[len]) = (0, 0);
            (f, before) = (&mut f[..=len], &mut before[..=len]);
            if n.is_multiple_of(2) {
                kernels.shl_assign(before, 1);
                no_carry(kernels.add_assign(before, f));
            } else {
                kernels.shl_assign(f, 1);
                no_carry(kernels.add_assign(f, before));
                kernels.shl_assign(before, 1);
                no_carry(kernels.sub_from(before, f));
            }
            let product = &mut squares[..trim(f).len() + trim(before).len()];
            ladder.try_mul(product, trim(f), trim(before))?;
            if n % 2 == 1 {
                add_two(product, n / 2);
            }
            write_padded(out, trim(product));
            Ok(())
        })
    }
}
