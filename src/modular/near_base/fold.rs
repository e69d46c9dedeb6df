//! Nikhilam reduction: modulo `2^k ± c`, the base `2^k` is `∓c`, so `h·2^k + l ≡ l ∓ c·h`.
//!
//! Here `l` is the low `k` bits of a number and `h` the rest. For example, 2^7 ≡ 1 modulo 127, so
//! 1000 = 7·2^7 + 104 ≡ 111. How many such *folds* a product needs follows from the lengths of `k`
//! and `c`, so on [`Secret`] limbs all here branches on the modulus alone.

use super::fold_short::ShortFold;
use crate::arch::montgomery::Redc;
use crate::ct::masked::negate_masked;
use crate::ct::secret::{Secret, passes};
use crate::ct::wiped::with_wiped;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::limbs::{compare, trim};
use crate::modular::arithmetic::{Arithmetic, bit_length, set};
use crate::mul::Multiplier;
use crate::scratch::with_scratch;
use alloc::vec::Vec;

/// The steps of a fold that are faster for public limbs (`u64`) than for secret ones.
pub(in crate::modular) trait FoldLimb: Copy + From<u64> {
    fn public(limbs: &[u64]) -> &[Self];
    fn secret(limbs: &[Self]) -> &[Secret];
    fn secret_mut(limbs: &mut [Self]) -> &mut [Secret];
    fn with_scratch(limbs: usize, work: impl FnOnce(&mut [Self]) -> Result<(), Error>) -> Result<(), Error>;
    /// `out = a·b`, or `a²` if there is no `b`.
    fn multiply(multiplier: &Multiplier, out: &mut [Self], a: &[Self], b: Option<&[Self]>) -> Result<(), Error>;
    /// `x += term[..len]`, wrapping. `term` is as long as `x`, and the rest of it is scratch.
    fn add(kernels: &Kernels, x: &mut [Self], term: &mut [Self], len: usize);
    /// Whether `x` may be seen to be under `m`.
    fn is_known_under(x: &[Self], m: &[u64]) -> bool;
}

impl FoldLimb for Secret {
    #[inline]
    fn public(limbs: &[u64]) -> &[Self] {
        Self::slice(limbs)
    }

    #[inline]
    fn secret(limbs: &[Self]) -> &[Secret] {
        limbs
    }

    #[inline]
    fn secret_mut(limbs: &mut [Self]) -> &mut [Secret] {
        limbs
    }

    #[inline]
    fn with_scratch(limbs: usize, work: impl FnOnce(&mut [Self]) -> Result<(), Error>) -> Result<(), Error> {
        with_wiped(limbs, work)?
    }

    #[inline]
    fn multiply(multiplier: &Multiplier, out: &mut [Self], a: &[Self], b: Option<&[Self]>) -> Result<(), Error> {
        passes::basecase(multiplier.kernels(), out, a, b);
        Ok(())
    }

    #[inline]
    fn add(kernels: &Kernels, x: &mut [Self], term: &mut [Self], len: usize) {
        // Only a pass of the full length hides how far its carry runs.
        term[len..].fill(Self::ZERO);
        let _ = passes::add_assign(kernels, x, term);
    }

    #[inline]
    fn is_known_under(_: &[Self], _: &[u64]) -> bool {
        false
    }
}

impl FoldLimb for u64 {
    #[inline]
    fn public(limbs: &[u64]) -> &[Self] {
        limbs
    }

    #[inline]
    fn secret(limbs: &[Self]) -> &[Secret] {
        Secret::slice(limbs)
    }

    #[inline]
    fn secret_mut(limbs: &mut [Self]) -> &mut [Secret] {
        Secret::slice_mut(limbs)
    }

    #[inline]
    fn with_scratch(limbs: usize, work: impl FnOnce(&mut [Self]) -> Result<(), Error>) -> Result<(), Error> {
        with_scratch(limbs, work)?
    }

    #[inline]
    fn multiply(multiplier: &Multiplier, out: &mut [Self], a: &[Self], b: Option<&[Self]>) -> Result<(), Error> {
        match b {
            Some(b) => multiplier.try_mul(out, a, b),
            None => multiplier.try_sqr(out, a),
        }
    }

    #[inline]
    fn add(kernels: &Kernels, x: &mut [Self], term: &mut [Self], len: usize) {
        let _ = kernels.add_assign(x, &term[..len]);
    }

    #[inline]
    fn is_known_under(x: &[Self], m: &[u64]) -> bool {
        compare(x, m).is_lt()
    }
}

#[inline]
fn copy_of(limbs: &[u64]) -> Result<Vec<u64>, Error> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(limbs.len()).map_err(|_| Error::Alloc { bytes: size_of_val(limbs) })?;
    copy.extend_from_slice(limbs);
    Ok(copy)
}

/// A modulus `2^k ± c` of `n` limbs.
#[derive(Clone)]
pub(in crate::modular) struct Fold {
    pub(super) multiplier: Multiplier,
    pub(super) modulus: Vec<u64>,
    k: usize,
    /// Whether the modulus is `2^k + c`.
    above: bool,
    c: Vec<u64>,
    /// The least `j` with `c ≤ 2^j`. It is at most `k − 2`, so each fold shortens its input.
    c_bits: usize,
    pub(super) short: Option<ShortFold>,
}

impl Fold {
    /// `None` if the modulus, which is not zero, is too far from a power of two.
    #[inline]
    pub(in crate::modular) fn new(modulus: &[u64], multiplier: Multiplier) -> Result<Option<Self>, Error> {
        let bits = bit_length(modulus) as usize;
        let Some(second) = bits.checked_sub(2) else { return Ok(None) };
        let above = modulus[second / 64] >> (second % 64) & 1 == 0;
        let mut c = copy_of(trim(modulus))?;
        if !above {
            negate_masked(Secret::slice_mut(&mut c), u64::MAX.into());
        }
        // A deficit may reach 2^second, and the bits over that are the base's.
        c[(bits - 1) / 64] &= (1 << ((bits - 1) % 64)) - 1;
        let power_of_two = c.iter().map(|limb| u64::from(limb.count_ones())).sum::<u64>() == 1;
        let (k, c_bits) = (bits - usize::from(above), bit_length(&c) as usize - usize::from(power_of_two));
        if c_bits + 2 > k || c_bits > k - k / 4 {
            return Ok(None);
        }
        let (modulus, c) = (copy_of(modulus)?, copy_of(trim(&c))?);
        let short = if above { None } else { ShortFold::new(modulus.len(), k, &c) };
        Ok(Some(Self { multiplier, modulus, k, above, c, c_bits, short }))
    }

    /// Whether folding costs under one more product.
    #[inline]
    pub(in crate::modular) fn takes_few_folds(&self) -> bool {
        self.c_bits <= self.k / 3
    }

    /// The limbs of each of the three buffers of a fold.
    #[inline]
    fn width(&self) -> usize {
        (2 * self.modulus.len() + 2).next_multiple_of(crate::scratch::LINE)
    }

    /// The limbs of scratch that [`Fold::arithmetic`] needs.
    #[inline]
    pub(in crate::modular) fn scratch_limbs(&self) -> usize {
        3 * self.width()
    }

    pub(in crate::modular) fn arithmetic<'a, Limb>(&'a self, scratch: &'a mut [Limb]) -> FoldArithmetic<'a, Limb> {
        let (x, scratch) = scratch.split_at_mut(self.width());
        let (high, term) = scratch.split_at_mut(self.width());
        FoldArithmetic { fold: self, x, high, term }
    }
}

/// A modulus with scratch for its folds.
pub(in crate::modular) struct FoldArithmetic<'a, Limb> {
    fold: &'a Fold,
    /// The number being reduced.
    x: &'a mut [Limb],
    high: &'a mut [Limb],
    term: &'a mut [Limb],
}

impl<Limb: FoldLimb> FoldArithmetic<'_, Limb> {
    /// `out = a mod m`, by Horner's rule on pieces of `n` limbs.
    pub(super) fn reduce(&mut self, out: &mut [Limb], a: &[Limb]) -> Result<(), Error> {
        let n = out.len();
        let (mut rest, top) = a.split_at(a.len().div_ceil(n).saturating_sub(2) * n);
        set(&mut self.x[..2 * n], top);
        self.finish(out)?;
        while let Some(piece) = rest.split_off(rest.len().saturating_sub(n)..).filter(|piece| !piece.is_empty()) {
            self.x[..n].copy_from_slice(piece);
            self.x[n..2 * n].copy_from_slice(out);
            self.finish(out)?;
        }
        Ok(())
    }

    /// Loads `a·b`, or `a²` if there is no `b`, for [`FoldArithmetic::finish`].
    pub(super) fn load_product(&mut self, a: &[Limb], b: Option<&[Limb]>) -> Result<(), Error> {
        Limb::multiply(&self.fold.multiplier, &mut self.x[..2 * a.len()], a, b)
    }

    /// `out` = the `2n` limbs loaded, modulo `m`.
    pub(super) fn finish(&mut self, out: &mut [Limb]) -> Result<(), Error> {
        let Fold { multiplier, modulus, k, above, c_bits, .. } = self.fold;
        let n = modulus.len();
        if let Some(short) = &self.fold.short {
            short.reduce(Limb::secret_mut(out), Limb::secret(&self.x[..2 * n]));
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
        if Limb::is_known_under(&self.x[..=n], modulus) {
            out.copy_from_slice(&self.x[..n]);
        } else {
            let (redc, x) = (Redc::of(multiplier.backend()), Limb::secret(self.x));
            passes::settle(redc, Limb::secret_mut(out), &x[..n], x[n], Secret::slice(modulus));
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
        let upper = Limb::secret(&self.x[k / 64..bits.div_ceil(64)]);
        let term_len = if **c == [1] {
            passes::shr(kernels, Limb::secret_mut(&mut self.term[..upper.len()]), upper, k as u32 % 64);
            high_len
        } else {
            passes::shr(kernels, Limb::secret_mut(&mut self.high[..upper.len()]), upper, k as u32 % 64);
            let term = &mut self.term[..high_len + c.len()];
            Limb::multiply(multiplier, term, &self.high[..high_len], Some(Limb::public(c)))?;
            term.len()
        };
        let (x, term) = (Limb::secret_mut(&mut self.x[..len]), Limb::secret_mut(&mut self.term[..len]));
        x[k / 64] = x[k / 64] & ((1 << (k % 64)) - 1);
        x[k / 64 + 1..].fill(Secret::ZERO);
        let mut term_len = term_len.min(len);
        if above {
            // The borrow of this pass and the carry of the next cancel.
            term[term_len..].fill(Secret::ZERO);
            let _ = passes::sub_assign(kernels, x, term);
            let (j, m) = (term_bits.saturating_sub(k), Secret::slice(&modulus[..k / 64 + 1]));
            term.fill(Secret::ZERO);
            term[j / 64..][..m.len()].copy_from_slice(m);
            passes::shl_assign(kernels, term, j as u32 % 64);
            term_len = len;
        }
        Limb::add(kernels, &mut self.x[..len], &mut self.term[..len], term_len);
        Ok(())
    }
}

impl<Limb: FoldLimb> Arithmetic<Limb> for FoldArithmetic<'_, Limb> {
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) -> Result<(), Error> {
        self.load_product(x, Some(y))?;
        self.finish(x)
    }

    fn sqr(&mut self, x: &mut [Limb], times: usize) -> Result<(), Error> {
        for _ in 0..times {
            self.load_product(x, None)?;
            self.finish(x)?;
        }
        Ok(())
    }
}
