//! Nikhilam reduction: modulo `2^k ± c`, the base `2^k` is `∓c`, so `h·2^k + l ≡ l ∓ c·h`.
//!
//! How many folds a product needs follows from the lengths of `k` and `c`, so with
//! [`Timing::Constant`] all here branches on the modulus alone.

use super::fold_short::ShortFold;
use super::form::set;
use super::power::{Exponent, Ring, bit_length};
use crate::arch::montgomery::Redc;
use crate::ct::masked::negate_masked;
use crate::ct::passes;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::{compare, trim};
use crate::mul::{Multiplier, basecase};

/// Whether a fold may branch on its operands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    Constant,
    Variable,
}

/// A modulus `2^k ± c` of `n` limbs.
#[derive(Clone)]
pub(super) struct Fold {
    multiplier: Multiplier,
    pub(super) modulus: Secret,
    k: usize,
    /// Whether the modulus is `2^k + c`.
    above: bool,
    c: Secret,
    /// The least `j` with `c ≤ 2^j`. It is at most `k − 2`, so each fold shortens its input.
    c_bits: usize,
    pub(super) short: Option<ShortFold>,
}

impl Fold {
    /// `None` if the modulus, which is not zero, is too far from a power of two.
    pub(super) fn new(modulus: &[u64], multiplier: Multiplier) -> Result<Option<Self>, Error> {
        let bits = bit_length(modulus) as usize;
        let Some(second) = bits.checked_sub(2) else { return Ok(None) };
        let above = modulus[second / 64] >> (second % 64) & 1 == 0;
        let mut c = Secret::copy_of(trim(modulus))?;
        if !above {
            negate_masked(&mut c, u64::MAX);
        }
        // A deficit may reach 2^second, and the bits over that are the base's.
        c[(bits - 1) / 64] &= (1 << ((bits - 1) % 64)) - 1;
        let power_of_two = c.iter().map(|limb| u64::from(limb.count_ones())).sum::<u64>() == 1;
        let (k, c_bits) = (bits - usize::from(above), bit_length(&c) as usize - usize::from(power_of_two));
        if c_bits + 2 > k || c_bits > k - k / 4 {
            return Ok(None);
        }
        let (modulus, c) = (Secret::copy_of(modulus)?, Secret::copy_of(trim(&c))?);
        let short = if above { None } else { ShortFold::new(modulus.len(), k, &c) };
        Ok(Some(Self { multiplier, modulus, k, above, c, c_bits, short }))
    }

    /// Whether folding costs under one more product.
    pub(super) fn takes_few_folds(&self) -> bool {
        self.c_bits <= self.k / 3
    }

    /// The limbs of each of the three buffers of a fold.
    fn width(&self) -> usize {
        (2 * self.modulus.len() + 2).next_multiple_of(crate::scratch::LINE)
    }

    /// The limbs of scratch that [`Fold::ring`] needs.
    pub(super) fn scratch_limbs(&self) -> usize {
        3 * self.width()
    }

    pub(super) fn ring<'a>(&'a self, timing: Timing, scratch: &'a mut [u64]) -> FoldRing<'a> {
        let (x, scratch) = scratch.split_at_mut(self.width());
        let (high, term) = scratch.split_at_mut(self.width());
        FoldRing { fold: self, timing, x, high, term }
    }

    /// `out = a·b`, or `a²` if there is no `b`.
    fn multiply(&self, timing: Timing, out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> Result<(), Error> {
        match (timing, b) {
            (Timing::Constant, Some(b)) => basecase::mul(self.multiplier.kernels(), out, a, b),
            (Timing::Constant, None) => basecase::sqr(self.multiplier.kernels(), out, a),
            (Timing::Variable, Some(b)) => self.multiplier.try_mul(out, a, b)?,
            (Timing::Variable, None) => self.multiplier.try_sqr(out, a)?,
        }
        Ok(())
    }

    pub(super) fn multiplier(&self) -> &Multiplier {
        &self.multiplier
    }

    /// `out = base^exponent mod m`, in constant time if the exponent is secret. It writes `out` last.
    pub(super) fn pow(&self, out: &mut [u64], base: &[u64], exponent: Exponent) -> Result<(), Error> {
        let timing = if matches!(exponent, Exponent::Public(_)) { Timing::Variable } else { Timing::Constant };
        let mut memory = Secret::zeroed(self.scratch_limbs() + 2 * out.len())?;
        let (scratch, residues) = memory.split_at_mut(self.scratch_limbs());
        let (ring, (x, one)) = (&mut self.ring(timing, scratch), residues.split_at_mut(out.len()));
        ring.reduce(x, base)?;
        set(one, 1);
        exponent.raise(ring, x, one)?;
        out.copy_from_slice(x);
        Ok(())
    }
}

/// A modulus with scratch for its folds.
pub(super) struct FoldRing<'a> {
    fold: &'a Fold,
    timing: Timing,
    /// The number being reduced.
    x: &'a mut [u64],
    high: &'a mut [u64],
    term: &'a mut [u64],
}

impl FoldRing<'_> {
    /// `out = a mod m`, by Horner's rule on pieces of `n` limbs.
    pub(super) fn reduce(&mut self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        let n = out.len();
        let (mut rest, top) = a.split_at(a.len().div_ceil(n).saturating_sub(2) * n);
        self.x[..top.len()].copy_from_slice(top);
        self.x[top.len()..2 * n].fill(0);
        self.finish(out)?;
        while let Some(piece) = rest.split_off(rest.len().saturating_sub(n)..).filter(|piece| !piece.is_empty()) {
            self.x[..n].copy_from_slice(piece);
            self.x[n..2 * n].copy_from_slice(out);
            self.finish(out)?;
        }
        Ok(())
    }

    /// Loads `a·b`, or `a²` if there is no `b`, for [`FoldRing::finish`].
    pub(super) fn load_product(&mut self, a: &[u64], b: Option<&[u64]>) -> Result<(), Error> {
        self.fold.multiply(self.timing, &mut self.x[..2 * a.len()], a, b)
    }

    /// `out` = the `2n` limbs loaded, modulo `m`.
    pub(super) fn finish(&mut self, out: &mut [u64]) -> Result<(), Error> {
        let Fold { multiplier, modulus, k, above, c_bits, .. } = self.fold;
        let n = modulus.len();
        if let Some(short) = &self.fold.short {
            short.reduce(out, &self.x[..2 * n]);
            return Ok(());
        }
        let mut bits = 128 * n;
        loop {
            let term_bits = bits - k + c_bits;
            self.fold_once(bits, term_bits)?;
            // Above: l + m − c·h < 2^k + m. Below: l + c·h < 1.5·2^k. Either is under 2m.
            if term_bits < k + usize::from(*above) {
                break;
            }
            bits = term_bits + 1;
        }
        if self.timing == Timing::Variable && compare(&self.x[..=n], modulus).is_lt() {
            out.copy_from_slice(&self.x[..n]);
        } else {
            Redc::of(multiplier.backend()).settle(out, &self.x[..n], self.x[n], modulus);
        }
        Ok(())
    }

    /// Replaces `x < 2^bits`, for which `c·h < 2^term_bits`, by a congruent number.
    ///
    /// That is `l + c·h` below the base. Above it, it is `l − c·h + m·2^j`, with the least `j` for
    /// which `k + j ≥ term_bits`. If `term_bits > k`, both are under `2^(term_bits + 1)`.
    fn fold_once(&mut self, bits: usize, term_bits: usize) -> Result<(), Error> {
        let &Fold { ref multiplier, ref modulus, k, above, ref c, .. } = self.fold;
        let (kernels, n) = (multiplier.kernels(), modulus.len());
        let (high_len, len) = ((bits - k).div_ceil(64), (term_bits + 1).div_ceil(64).max(n + 1));
        let upper = &self.x[k / 64..bits.div_ceil(64)];
        let term_len = if **c == [1] {
            kernels.shr(&mut self.term[..upper.len()], upper, k as u32 % 64);
            high_len
        } else {
            kernels.shr(&mut self.high[..upper.len()], upper, k as u32 % 64);
            self.fold.multiply(self.timing, &mut self.term[..high_len + c.len()], &self.high[..high_len], Some(c))?;
            high_len + c.len()
        };
        let (x, term) = (&mut self.x[..len], &mut self.term[..len]);
        x[k / 64] &= (1 << (k % 64)) - 1;
        x[k / 64 + 1..].fill(0);
        // Only a pass of the full length hides how far its carry runs.
        let term_len = term_len.min(len);
        let padded = if self.timing == Timing::Constant || above { len } else { term_len };
        term[term_len..padded].fill(0);
        if above {
            // The borrow of the first pass and the carry of the second cancel.
            let _ = passes::sub_assign(kernels, x, term);
            let (j, m) = (term_bits.saturating_sub(k), &modulus[..k / 64 + 1]);
            term.fill(0);
            term[j / 64..][..m.len()].copy_from_slice(m);
            kernels.shl_assign(term, j as u32 % 64);
        }
        let _ =
            if padded == len { passes::add_assign(kernels, x, term) } else { kernels.add_assign(x, &term[..padded]) };
        Ok(())
    }
}

impl Ring for FoldRing<'_> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.load_product(x, Some(y))?;
        self.finish(x)
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.load_product(x, None)?;
            self.finish(x)?;
        }
        Ok(())
    }
}
