//! Public powers modulo an odd number of at least two limbs.
//!
//! A power starts with plain products and divisions, which need no set-up. It goes on so while the
//! number is short, and to the end if that is near. Otherwise it moves to the forms that suit the modulus.

use super::forms::Forms;
use super::long::Long;
use super::memory::with_memory;
use super::remainder::Divisor;
use crate::arch::STRIP;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::{compare, trim};
use crate::modular::arithmetic::{OnPublic, bit_length, carve, field, set};
use crate::modular::digits::Layout;
use crate::modular::limb_product::LimbArithmetic;
use crate::modular::near_base::fold::Fold;
use crate::modular::sliding_windows::Windows;
use crate::mul::Multiplier;
use crate::thresholds::Threshold;

/// Entering a form takes a division, and leaving it a reduction. So forms cannot gain on this many products.
const FEW_PRODUCTS: u64 = 3;

/// Whether the low `bits` bits of an exponent take few squarings and products.
#[inline]
fn are_few(exponent: &[u64], bits: u64) -> bool {
    bits <= FEW_PRODUCTS && bits + u64::from(field(exponent, 0, bits as u32).count_ones()) <= FEW_PRODUCTS
}

/// Whether [`pow`] ends before it needs forms, and so takes an even modulus too.
#[inline]
pub(super) fn takes_few_products(exponent: &[u64]) -> bool {
    are_few(exponent, bit_length(exponent) - 1)
}

/// A power that has taken all but the low `bits` bits of its exponent.
struct Power<'a> {
    divisor: Divisor<'a>,
    /// Under the modulus, with no zero limb at its top.
    base: &'a [u64],
    exponent: &'a mut [u64],
    bits: u64,
    /// The power so far, as long as the modulus.
    x: &'a mut [u64],
    /// Twice as long.
    product: &'a mut [u64],
}

/// `out = base^exponent mod m`. The numbers have no zero limbs at their tops, and none is zero. It writes `out` last.
#[inline]
pub(super) fn pow(
    multiplier: &Multiplier,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    m: &[u64],
) -> Result<(), Error> {
    let n = m.len();
    if exponent == [1] && compare(base, m).is_lt() {
        set(out, base);
        return Ok(());
    }
    let lengths = [2 * n, n, n, n, exponent.len()];
    with_memory(lengths.iter().sum(), |memory| {
        let [product, x, reduced, normalized, own_exponent] = carve(memory, lengths);
        let divisor = Divisor::new(multiplier, m, normalized);
        divisor.remainder(reduced, base, 0)?;
        x.copy_from_slice(reduced);
        let (base, bits) = (trim(reduced), bit_length(exponent) - 1);
        if !matches!(base, [] | [1]) {
            own_exponent.copy_from_slice(exponent);
            let mut power = Power { divisor, base, exponent: own_exponent, bits, x, product };
            power.by_division()?;
            if power.bits > 0 {
                power.choose_forms()?;
            }
        }
        out.copy_from_slice(x);
        Ok(())
    })
}

/// `x = x·y mod m`, or the square if there is no `y`.
#[inline]
fn plain_product(divisor: &Divisor, x: &mut [u64], y: Option<&[u64]>, product: &mut [u64]) -> Result<(), Error> {
    let a = trim(x);
    let product = &mut product[..a.len() + y.unwrap_or(a).len()];
    match y {
        Some(y) => divisor.multiplier.try_mul(product, a, y)?,
        None => divisor.multiplier.try_sqr(product, a)?,
    }
    divisor.remainder(x, product, 0)
}

impl Power<'_> {
    #[inline]
    fn next_bit(&self) -> bool {
        field(self.exponent, self.bits - 1, 1) == 1
    }

    /// Takes the bits that need no forms.
    #[inline]
    fn by_division(&mut self) -> Result<(), Error> {
        if let [base] = *self.base {
            while self.bits > 0
                && let Some(square) = self.x[0].checked_mul(self.x[0])
                && let Some(next) = square.checked_mul(if self.next_bit() { base } else { 1 })
            {
                (self.x[0], self.bits) = (next, self.bits - 1);
            }
        }
        while self.bits > 0 && (2 * trim(self.x).len() <= self.x.len() || are_few(self.exponent, self.bits)) {
            plain_product(&self.divisor, self.x, None, self.product)?;
            if self.next_bit() {
                plain_product(&self.divisor, self.x, Some(self.base), self.product)?;
            }
            self.bits -= 1;
        }
        Ok(())
    }

    #[inline]
    fn choose_forms(&mut self) -> Result<(), Error> {
        let Divisor { multiplier, modulus: m, .. } = self.divisor;
        let (kernels, n) = (multiplier.kernels(), m.len());
        // Under its top limb, a modulus that folds well has a run of zeros or of ones.
        if kernels.reaches(Threshold::PowFold, n)
            && matches!(m[n - 2], 0 | u64::MAX)
            && let Some(fold) = Fold::new(m, *multiplier)?.filter(Fold::takes_few_folds)
        {
            with_memory(fold.scratch_limbs(), |scratch| self.finish(&mut fold.arithmetic(scratch), n))
        } else if kernels.reaches(Threshold::PowLong, n) {
            with_memory(4 * n, |memory| self.finish(&mut Long::new(multiplier, m, memory)?, n))
        } else if let Some(layout) =
            Layout::new(kernels.backend(), n).filter(|_| kernels.reaches(Threshold::PowDigits, n))
        {
            with_memory(layout.power_limbs(1, self.bits), |memory| {
                let arithmetic = layout.arithmetic(&[Secret::slice(m)], self.bits, Secret::slice_mut(memory));
                self.finish(&mut OnPublic(arithmetic), layout.part_limbs())
            })
        } else {
            let (modulus, inverse) = (Secret::slice(m), &Secret::from(m[0]).negated_inverse());
            with_memory(2 * n, |scratch| {
                let scratch = Secret::slice_mut(scratch);
                self.finish(&mut OnPublic(LimbArithmetic { kernels, modulus, inverse, radix52: None, scratch }), n)
            })
        }
    }

    /// The width of the windows whose powers of the base all fit in a limb, if those beat a table.
    #[inline]
    fn one_limb_windows(&self, with_table: u32) -> Option<u32> {
        let (&[base], n) = (self.base, self.x.len() as u64) else { return None };
        let width = (1..=6).take_while(|width| base.checked_pow((1 << width) - 1).is_some()).last()?;
        // In products of limbs, one by a limb costs n, and the calls around it as much as a strip's square.
        let (by_limb, by_entry) = (n + (STRIP * STRIP) as u64, n * n);
        (by_limb * u64::from(with_table + 1) < by_entry * u64::from(width + 1)).then_some(width)
    }

    /// Takes the remaining bits on forms of `len` limbs.
    #[inline]
    fn finish(&mut self, forms: &mut dyn Forms, len: usize) -> Result<(), Error> {
        // The product for the lowest bit is the one that leaves the forms.
        let odd = self.exponent[0] % 2 == 1;
        self.exponent[0] &= !1;
        let (n, untouched) = (self.x.len(), self.bits + 1 == bit_length(self.exponent));
        let mut windows = Windows::new(self.exponent, self.bits + u64::from(untouched), len);
        let one_limb = self.one_limb_windows(windows.width).filter(|_| len == n);
        let needs_table = one_limb.is_none() && (untouched || windows.clone().any(|(_, window)| window != 0));
        let lengths = [len, len, usize::from(needs_table) * windows.entries() * len];
        with_memory(lengths.iter().sum(), |memory| {
            let [x, spare, table] = carve(memory, lengths);
            if needs_table {
                forms.enter(&self.divisor, &mut table[..len], self.base, spare)?;
                windows.fill(forms, table, spare)?;
            }
            if needs_table && untouched {
                windows.start(x, table);
            } else {
                windows.bits = self.bits;
                forms.enter(&self.divisor, x, self.x, spare)?;
            }
            if let Some(width) = one_limb {
                windows.width = width;
                for (squarings, window) in windows {
                    forms.sqr(x, squarings)?;
                    if window != 0 {
                        plain_product(&self.divisor, x, Some(&[self.base[0].pow(window as u32)]), self.product)?;
                    }
                }
            } else {
                windows.finish(forms, x, table)?;
            }
            if odd { forms.leave_times(x, self.base, spare) } else { forms.leave(x, spare) }?;
            self.x.copy_from_slice(&x[..n]);
            Ok(())
        })
    }
}
