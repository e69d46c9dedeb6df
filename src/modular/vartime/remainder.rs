//! Remainders of public numbers. Throughout, `B = 2^64`.
//!
//! Short divisors take the schoolbook method, with Möller and Granlund's reciprocal. A longer one is
//! halved until it is short (Burnikel and Ziegler), so that nearly all the work is in products.

use super::memory::with_memory;
use crate::arch::STRIP;
use crate::error::Error;
use crate::limbs::{compare, sub_limb, trim};
use crate::modular::arithmetic::{carve, set};
use crate::mul::Multiplier;
use core::hint::select_unpredictable;

#[inline(always)]
fn wide(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// `x mod m`
#[inline]
pub(super) fn by_limb(x: &[u64], m: u64) -> u64 {
    let (rest, mut sum) = match *x {
        [] => return 0,
        [x] => return x % m,
        [ref rest @ .., low, high] => (rest, wide(high, low)),
    };
    if !rest.is_empty() {
        // The sum stays in two limbs: what leaves them comes back times c ≡ B².
        let c = u128::MAX % u128::from(m) + 1;
        for &limb in rest.iter().rev() {
            let (next, carry) = ((sum >> 64) * (c as u64 as u128)).overflowing_add(wide(sum as u64, limb));
            sum = next + select_unpredictable(carry, c, 0);
        }
    }
    (sum % u128::from(m)) as u64
}

/// `⌊(B³ − 1)/d⌋ − B` for a `d` of two limbs whose top bit is set.
#[inline]
fn reciprocal(d: u128) -> u64 {
    let (high, low) = (d >> 64, d as u64 as u128);
    // B³ − 1 − B·d is the three limbs `!d` and B − 1. The top limb of d gives a quotient at most 2 too high.
    let (mut q, mut rest) = (!d / high, !d % high);
    while rest >> 64 == 0 && q * low > wide(rest as u64, u64::MAX) {
        (q, rest) = (q - 1, rest + high);
    }
    q as u64
}

/// The quotient and remainder of `top·B + low` by `d`, where `top < d`.
#[inline(always)]
fn three_by_two(top: u128, low: u64, d: u128, reciprocal: u64) -> (u64, u128) {
    let estimate = ((top >> 64) * u128::from(reciprocal)).wrapping_add(top);
    let q = ((estimate >> 64) as u64).wrapping_add(1);
    let rest = wide(top as u64, low).wrapping_sub(d).wrapping_sub(d.wrapping_mul(estimate >> 64));
    let too_high = (rest >> 64) as u64 >= estimate as u64;
    let (q, rest) = (q.wrapping_sub(too_high.into()), rest.wrapping_add(select_unpredictable(too_high, d, 0)));
    if rest >= d { rarely(q + 1, rest - d) } else { (q, rest) }
}

#[cold]
#[inline]
fn rarely(q: u64, rest: u128) -> (u64, u128) {
    (q, rest)
}

/// `x −= q·d` for equal lengths. Returns the limb that is still owed.
#[inline(always)]
fn sub_multiple(x: &mut [u64], d: &[u64], q: u64) -> u64 {
    x.iter_mut().zip(d).fold(0, |owed, (x, &d)| {
        let product = u128::from(q) * u128::from(d) + u128::from(owed);
        let borrow;
        (*x, borrow) = x.overflowing_sub(product as u64);
        (product >> 64) as u64 + u64::from(borrow)
    })
}

/// A modulus of at least two limbs, ready to divide by.
pub(super) struct Divisor<'a> {
    pub(super) multiplier: &'a Multiplier,
    pub(super) modulus: &'a [u64],
    /// The modulus, shifted left by `shift` so that its top bit is set.
    normalized: &'a [u64],
    shift: u32,
    reciprocal: u64,
}

impl<'a> Divisor<'a> {
    /// The top limb of `modulus` is not zero, and `memory` is as long.
    #[inline]
    pub(super) fn new(multiplier: &'a Multiplier, modulus: &'a [u64], memory: &'a mut [u64]) -> Self {
        let (n, shift) = (modulus.len(), modulus[modulus.len() - 1].leading_zeros());
        multiplier.kernels().shl(memory, modulus, shift);
        let reciprocal = reciprocal(wide(memory[n - 1], memory[n - 2]));
        Self { multiplier, modulus, normalized: memory, shift, reciprocal }
    }

    /// `out = x·2^up mod m`, where `out` is as long as the modulus.
    #[inline]
    pub(super) fn remainder(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        let (n, x) = (out.len(), trim(x));
        if up == 0 && compare(x, self.modulus).is_lt() {
            set(out, x);
            return Ok(());
        }
        // Shortening costs two divisions with quotients of `step` limbs, so it needs twice that to gain.
        let step = n.max(x.len().isqrt()).max(STRIP);
        if x.len() < n + 4 * step {
            return self.by_blocks(out, x, up);
        }
        with_memory(3 * (n + step), |memory| {
            let [short, scratch] = carve(memory, [n + step, 2 * (n + step)]);
            self.shorten(short, x, scratch)?;
            self.by_blocks(out, short, up)
        })
    }

    /// Sets `short` to a number congruent to `x`, by Horner's rule. `scratch` is twice as long.
    ///
    /// The limbs that a step pushes out of `short` come back times `c = B^short.len() mod m`.
    #[inline]
    fn shorten(&self, short: &mut [u64], x: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
        let (kernels, n, len) = (self.multiplier.kernels(), self.modulus.len(), short.len());
        let [product, c] = carve(scratch, [len, n]);
        self.by_blocks(c, &[1], 64 * len as u64)?;
        let (rest, top) = x.split_at(x.len() - len);
        short.copy_from_slice(top);
        for piece in rest.rchunks(len - n) {
            let (kept, product) = (len - piece.len(), &mut product[..n + piece.len()]);
            self.multiplier.try_mul(product, &short[kept..], c)?;
            short.copy_within(..kept, piece.len());
            short[..piece.len()].copy_from_slice(piece);
            // After a carry, `short` is under the product, and so has room for c.
            if kernels.add_assign(short, product) {
                let _ = kernels.add_assign(short, c);
            }
        }
        Ok(())
    }

    /// [`Divisor::remainder`] by long division, with up to as many quotient limbs at a time as the modulus has.
    #[inline]
    fn by_blocks(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        let (kernels, n, up) = (self.multiplier.kernels(), out.len(), up + u64::from(self.shift));
        let zeros = (up / 64) as usize;
        let lengths = [n.max(zeros + x.len() + 1), n, n];
        with_memory(lengths.iter().sum(), |memory| {
            let [u, q, scratch] = carve(memory, lengths);
            u.fill(0);
            u[zeros + x.len()] = kernels.shl(&mut u[zeros..][..x.len()], x, up as u32 % 64);
            let mut left = trim(u).len().saturating_sub(n);
            loop {
                let block = left.min(n);
                left -= block;
                self.divide(&mut q[..block], &mut u[left..][..n + block], self.normalized, scratch)?;
                if left == 0 {
                    kernels.shr(out, &u[..n], self.shift);
                    return Ok(());
                }
            }
        })
    }

    /// Divides `u` by `d`, the top limbs of the normalized modulus, and leaves the remainder at the bottom of `u`.
    ///
    /// `u` is as long as `q` and `d` together, and `q` is no longer than `d`. The quotient may have one
    /// bit more than `q` holds, which is returned.
    #[inline]
    fn divide(&self, q: &mut [u64], u: &mut [u64], d: &[u64], scratch: &mut [u64]) -> Result<bool, Error> {
        let (kernels, k, n) = (self.multiplier.kernels(), q.len(), d.len());
        if n <= STRIP {
            return Ok(self.schoolbook(q, u, d));
        }
        if k == n {
            let (q_low, q_high) = q.split_at_mut(k / 2);
            let over = self.divide(q_high, &mut u[k / 2..], d, scratch)?;
            self.divide(q_low, &mut u[..n + k / 2], d, scratch)?;
            return Ok(over);
        }
        // The top limbs of `d` give a quotient that is at most 2 too high. The others then take their share.
        let (d_low, d_high) = d.split_at(n - k.max(2));
        let mut over = self.divide(q, &mut u[d_low.len()..], d_high, scratch)?;
        let (u, product) = (&mut u[..n], &mut scratch[..k + d_low.len()]);
        self.multiplier.try_mul(product, d_low, q)?;
        let mut owed = u8::from(kernels.sub_assign(u, product));
        if over {
            owed += u8::from(kernels.sub_assign(&mut u[k..], d_low));
        }
        while owed > 0 {
            over &= !sub_limb(q, 1);
            owed -= u8::from(kernels.add_assign(u, d));
        }
        Ok(over)
    }

    /// [`Divisor::divide`], a limb of the quotient at a time.
    #[inline]
    fn schoolbook(&self, q: &mut [u64], u: &mut [u64], d: &[u64]) -> bool {
        let (kernels, n) = (self.multiplier.kernels(), d.len());
        let (d_low, d_top) = (&d[..n - 2], wide(d[n - 1], d[n - 2]));
        let over = u[q.len()..].iter().rev().ge(d.iter().rev());
        if over {
            let _ = kernels.sub_assign(&mut u[q.len()..], d);
        }
        for (i, q) in q.iter_mut().enumerate().rev() {
            let u = &mut u[i..=i + n];
            let top = wide(u[n], u[n - 1]);
            if top == d_top {
                // The quotient limb is then B − 1 exactly.
                *q = u64::MAX;
                sub_multiple(u, d, *q);
                continue;
            }
            let (estimate, rest) = three_by_two(top, u[n - 2], d_top, self.reciprocal);
            let (rest, too_high) = rest.overflowing_sub(sub_multiple(u, d_low, estimate).into());
            (*q, u[n - 1], u[n - 2]) = (estimate, (rest >> 64) as u64, rest as u64);
            if too_high {
                *q -= 1;
                let _ = kernels.add_assign(&mut u[..n], d);
            }
        }
        over
    }
}
