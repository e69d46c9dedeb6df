//! Remainders of public numbers. Throughout, `B = 2^64`.
//!
//! A power needs no quotient, and its numbers are often shifted by a whole modulus. So a short modulus has a
//! division of its own here, which stays in registers and shifts as it goes. A longer one goes to [`crate::div`].

use crate::arch::STRIP;
use crate::div::limb::TwoLimbs;
use crate::div::long::{self, Wanted};
use crate::error::Error;
use crate::limbs::{compare, trim};
use crate::modular::arithmetic::{carve, set, with_limbs};
use crate::mul::{Ladder, with_temporary};
use core::hint::select_unpredictable;

#[inline(always)]
pub(super) fn wide(high: u64, low: u64) -> u128 {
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

#[cold]
#[inline]
fn rarely() {}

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

/// Limb `i` of `x·2^up`, for `up < 64`. Those outside it are zero.
#[inline(always)]
fn shifted(x: &[u64], i: usize, up: u32) -> u64 {
    let limb = |i: usize| x.get(i).copied().unwrap_or(0);
    (wide(limb(i), limb(i.wrapping_sub(1))) << (up % 64) >> 64) as u64
}

/// A divisor of 2 to [`STRIP`] limbs whose top bit is set, for divisions in registers.
struct Short<const N: usize> {
    d: [u64; N],
    reciprocal: TwoLimbs,
}

impl<const N: usize> Short<N> {
    /// `m·2^shift`, for an `m` of `N` limbs.
    #[inline(always)]
    fn new(m: &[u64], shift: u32, reciprocal: TwoLimbs) -> Self {
        Self { d: core::array::from_fn(|i| shifted(&m[..N], i, shift)), reciprocal }
    }

    /// Divides `r·B + low`, where `r < d`. It leaves the remainder in `r`, and returns the quotient.
    #[inline(always)]
    fn step(&self, r: &mut [u64; N], low: u64) -> u64 {
        let (d, top) = (&self.d, wide(r[N - 1], r[N - 2]));
        let d_top = wide(d[N - 1], d[N - 2]);
        *r = core::array::from_fn(|i| if i == 0 { low } else { r[i - 1] });
        if N > 2 && top == d_top {
            // The quotient is then B − 1 exactly.
            rarely();
            sub_multiple(r, d, u64::MAX);
            return u64::MAX;
        }
        let (q, rest) = self.reciprocal.step(top, r[N - 2]);
        let (rest, too_high) = rest.overflowing_sub(sub_multiple(r, &d[..N - 2], q).into());
        (r[N - 1], r[N - 2]) = ((rest >> 64) as u64, rest as u64);
        if too_high {
            rarely();
            r.iter_mut().zip(d).fold(0, |carry, (r, &d)| {
                let sum = u128::from(*r) + u128::from(d) + carry;
                *r = sum as u64;
                sum >> 64
            });
        }
        q - u64::from(too_high)
    }

    /// Writes `r/2^shift`.
    #[inline(always)]
    fn shift_down(out: &mut [u64], r: [u64; N], shift: u32) {
        for (i, out) in out[..N].iter_mut().enumerate() {
            *out = (wide(r.get(i + 1).copied().unwrap_or(0), r[i]) >> (shift % 64)) as u64;
        }
    }

    /// `out = x·2^up mod m`, where `d = m·2^shift`.
    #[inline(always)]
    fn remainder(&self, out: &mut [u64], x: &[u64], up: u64, shift: u32) {
        let (zeros, up) = (((up + u64::from(shift)) / 64) as usize, (up as u32).wrapping_add(shift) % 64);
        let limb = |i: usize| shifted(x, i.wrapping_sub(zeros), up);
        // The remainder starts as the most top limbs that are seen at a glance to be under d.
        let mut len = zeros + x.len() + 1;
        len -= usize::from(limb(len - 1) == 0);
        let steps = (len + usize::from(limb(len.wrapping_sub(1)) >= self.d[N - 1])).saturating_sub(N);
        let mut r = core::array::from_fn(|i| limb(steps + i));
        for i in (0..steps).rev() {
            self.step(&mut r, limb(i));
        }
        Self::shift_down(out, r, shift);
    }
}

/// `x·2^up mod m`, for an `m` of two limbs.
#[inline]
pub(super) fn by_two_limbs(x: &[u64], up: u64, m: u128) -> u128 {
    let (d, mut out) = (m << m.leading_zeros(), [0; 2]);
    Short { d: [d as u64, (d >> 64) as u64], reciprocal: TwoLimbs::new((d >> 64) as u64, d as u64) }.remainder(
        &mut out,
        x,
        up,
        m.leading_zeros(),
    );
    wide(out[1], out[0])
}

/// A modulus of at least two limbs, ready to divide by.
#[derive(Clone, Copy)]
pub(super) struct Divisor<'a> {
    pub(super) ladder: Ladder<'a>,
    pub(super) modulus: &'a [u64],
    /// The modulus, shifted left by `shift` so that its top bit is set. A short one is shifted as it is used.
    normalized: &'a [u64],
    shift: u32,
    reciprocal: TwoLimbs,
}

impl<'a> Divisor<'a> {
    /// The top limb of `modulus` is not zero, and `memory` is as long if that is over [`STRIP`].
    #[inline]
    pub(super) fn new(ladder: Ladder<'a>, modulus: &'a [u64], memory: &'a mut [u64]) -> Self {
        let (n, shift) = (modulus.len(), modulus[modulus.len() - 1].leading_zeros());
        if n > STRIP {
            ladder.kernels().shl(memory, modulus, shift);
        }
        let reciprocal = TwoLimbs::new(shifted(modulus, n - 1, shift), shifted(modulus, n - 2, shift));
        Self { ladder, modulus, normalized: memory, shift, reciprocal }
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
        let step = n.max(2 * STRIP);
        if x.len() < n + 4 * step {
            return self.divide(out, x, up);
        }
        let step = step.max(x.len().isqrt());
        with_temporary(3 * (n + step), |memory| {
            let [short, scratch] = carve(memory, [n + step, 2 * (n + step)]);
            self.shorten(short, x, scratch)?;
            self.divide(out, short, up)
        })
    }

    /// `x = x·limb mod m`, for `x < m`.
    #[inline]
    pub(super) fn mul_limb(&self, x: &mut [u64], limb: u64) {
        let (Self { modulus, shift, reciprocal, .. }, n) = (*self, x.len());
        if n <= STRIP {
            with_limbs!(n => 2 3 4 5 6 7 8, |N| {
                let (mut low, mut r, mut carry) = (0, [0; N], 0);
                for i in 0..N {
                    let sum = u128::from(shifted(&x[..N], i, shift)) * u128::from(limb) + u128::from(carry);
                    (*if i == 0 { &mut low } else { &mut r[i - 1] }, carry) = (sum as u64, (sum >> 64) as u64);
                }
                r[N - 1] = carry;
                Short::<N>::new(modulus, shift, reciprocal).step(&mut r, low);
                Short::shift_down(x, r, shift);
            });
            return;
        }
        // The top limbs give a quotient that is at most 1 too high, and only they need be shifted.
        let kernels = self.ladder.kernels();
        let over = kernels.mul_limb_assign(x, limb);
        let top = wide(shifted(&[x[n - 1], over], 1, shift), shifted(x, n - 1, shift));
        let d_top = wide(self.normalized[n - 1], self.normalized[n - 2]);
        let q = if top == d_top { u64::MAX } else { reciprocal.step(top, shifted(x, n - 2, shift)).0 };
        if kernels.sub_mul_limb(x, modulus, q) != over {
            let _ = kernels.add_assign(x, modulus);
        }
    }

    /// Sets `short` to a number congruent to `x`, by Horner's rule. `scratch` is twice as long.
    ///
    /// The limbs that a step pushes out of `short` come back times `c = B^short.len() mod m`.
    #[inline]
    fn shorten(&self, short: &mut [u64], x: &[u64], scratch: &mut [u64]) -> Result<(), Error> {
        let (kernels, n, len) = (self.ladder.kernels(), self.modulus.len(), short.len());
        let [product, c] = carve(scratch, [len, n]);
        self.divide(c, &[1], 64 * len as u64)?;
        let (rest, top) = x.split_at(x.len() - len);
        short.copy_from_slice(top);
        for piece in rest.rchunks(len - n) {
            let (kept, product) = (len - piece.len(), &mut product[..n + piece.len()]);
            self.ladder.try_mul(product, &short[kept..], c)?;
            short.copy_within(..kept, piece.len());
            short[..piece.len()].copy_from_slice(piece);
            // After a carry, `short` is under the product, and so has room for c.
            if kernels.add_assign(short, product) {
                let _ = kernels.add_assign(short, c);
            }
        }
        Ok(())
    }

    /// [`Divisor::remainder`] by long division.
    #[inline]
    fn divide(&self, out: &mut [u64], x: &[u64], up: u64) -> Result<(), Error> {
        if out.len() <= STRIP {
            let Self { modulus, shift, reciprocal, .. } = *self;
            with_limbs!(out.len() => 2 3 4 5 6 7 8, |N| Short::<N>::new(modulus, shift, reciprocal).remainder(out, x, up, shift));
            return Ok(());
        }
        let (kernels, n, up) = (self.ladder.kernels(), out.len(), up + u64::from(self.shift));
        let zeros = (up / 64) as usize;
        let len = n.max(zeros + x.len() + 1) + 1;
        with_temporary(2 * len - n, |memory| {
            let (u, quotient) = memory.split_at_mut(len);
            u.fill(0);
            u[zeros + x.len()] = kernels.shl(&mut u[zeros..][..x.len()], x, up as u32 % 64);
            // The top `n` limbs must be under the divisor.
            let mut used = trim(u).len().max(n);
            used += usize::from(u[used - 1] >= self.normalized[n - 1]);
            long::divide(
                self.ladder,
                &mut quotient[..used - n],
                &mut u[..used],
                self.normalized,
                Wanted::QuotientAndRemainder,
            )?;
            kernels.shr(out, &u[..n], self.shift);
            Ok(())
        })
    }
}
