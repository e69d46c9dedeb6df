//! Public powers modulo an odd number of at least three limbs.
//!
//! A power starts with plain products and divisions, which need no set-up. It goes on so while the
//! number is short, and to the end if that is near. Otherwise it moves to the forms that suit the modulus.

use super::doubles;
use super::forms::Forms;
use super::fused;
use super::long::Long;
use super::remainder::{ByLimb, Divisor};
use crate::arch::STRIP;
use crate::arch::native::with_fma48;
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::limbs::trim;
use crate::modular::arithmetic::{OnPublic, bit_length, carve, field, set};
use crate::modular::digits::Layout;
use crate::modular::limb_product::LimbArithmetic;
use crate::modular::near_base::fold::Fold;
use crate::modular::sliding_windows::Windows;
use crate::mul::{Ladder, Multiplier, with_temporary};
use crate::thresholds::Threshold;

/// Entering a form takes a division, and leaving it a reduction. So forms cannot gain on this many products.
const FEW_PRODUCTS: u64 = 2;

/// Whether the low `bits` bits of an exponent take few squarings and products.
#[inline]
fn are_few(exponent: &[u64], bits: u64) -> bool {
    bits <= FEW_PRODUCTS && bits + u64::from(field(exponent, 0, bits as u32).count_ones()) <= FEW_PRODUCTS
}

/// The settings of the `chosen` multiplier, or else those of the free functions.
#[inline]
pub(super) fn ladder(chosen: Option<&Multiplier>) -> Ladder<'_> {
    match chosen {
        Some(multiplier) => multiplier.ladder(),
        None => Ladder::current(),
    }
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

/// `out = base^exponent mod m`. The numbers have no zero limbs at their tops, none is zero, and the exponent is over 1. It writes `out` last.
///
/// An exponent of 2 needs no forms, and so takes an even modulus too.
#[inline]
pub(super) fn pow(
    chosen: Option<&Multiplier>,
    out: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    m: &[u64],
) -> Result<(), Error> {
    let (n, divisor) = (m.len(), Divisor { ladder: ladder(chosen), modulus: m });
    if fused::suits(n, base, exponent) {
        return fused::pow(&divisor, out, base, exponent);
    }
    let lengths = [2 * n, n, n, exponent.len()];
    with_temporary(lengths.iter().sum(), |memory| {
        let [product, x, reduced, own_exponent] = carve(memory, lengths);
        divisor.remainder(reduced, base, 0)?;
        set(x, reduced);
        let (base, bits) = (trim(reduced), bit_length(exponent) - 1);
        if !matches!(base, [] | [1]) {
            set(own_exponent, exponent);
            let mut power = Power { divisor, base, exponent: own_exponent, bits, x, product };
            power.by_division()?;
            if power.bits > 0 {
                power.choose_forms(chosen)?;
            }
        }
        set(out, x);
        Ok(())
    })
}

/// `x = x·y mod m`, or the square if there is no `y`.
#[inline]
fn plain_product(divisor: &Divisor, x: &mut [u64], y: Option<&[u64]>, product: &mut [u64]) -> Result<(), Error> {
    let a = trim(x);
    let product = &mut product[..a.len() + y.unwrap_or(a).len()];
    match y {
        Some(y) => divisor.ladder.try_mul(product, a, y)?,
        None => divisor.ladder.try_sqr(product, a)?,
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
        if let [base] = *self.base
            && base.is_power_of_two()
        {
            // The power is a lone bit for as long as that stays under the modulus.
            let (log, most) = (u64::from(base.ilog2()), bit_length(self.divisor.modulus) - 1);
            let mut bit = log;
            while self.bits > 0 && 2 * bit + log < most {
                (bit, self.bits) = (2 * bit + log * u64::from(self.next_bit()), self.bits - 1);
            }
            self.x[0] = 0;
            self.x[(bit / 64) as usize] = 1 << (bit % 64);
        } else if let [base] = *self.base {
            while self.bits > 0
                && let Some(square) = self.x[0].checked_mul(self.x[0])
                && let Some(next) = square.checked_mul(if self.next_bit() { base } else { 1 })
            {
                (self.x[0], self.bits) = (next, self.bits - 1);
            }
        }
        while self.bits > 0 && (3 * trim(self.x).len() < self.x.len() || are_few(self.exponent, self.bits)) {
            plain_product(&self.divisor, self.x, None, self.product)?;
            if self.next_bit() {
                plain_product(&self.divisor, self.x, Some(self.base), self.product)?;
            }
            self.bits -= 1;
        }
        Ok(())
    }

    #[inline]
    fn choose_forms(&mut self, chosen: Option<&Multiplier>) -> Result<(), Error> {
        let Divisor { ladder, modulus: m } = self.divisor;
        let (kernels, n) = (ladder.kernels(), m.len());
        let multiplier = || chosen.copied().unwrap_or_default();
        // On limbs, a base of one limb saves the products by a table, which are a fifth of the work.
        let digits_from = kernels.thresholds.get(Threshold::PowDigits);
        let digits_from = digits_from.saturating_add(if self.base.len() == 1 { digits_from / 4 } else { 0 });
        // Under its top limb, a modulus that folds well has a run of zeros or of ones.
        if kernels.reaches(Threshold::PowFold, n)
            && matches!(m[n - 2], 0 | u64::MAX)
            && let Some(fold) = Fold::new(m, multiplier())?.filter(Fold::takes_few_folds)
        {
            with_temporary(fold.scratch_limbs(), |scratch| self.finish(&mut fold.arithmetic(scratch), n))
        } else if kernels.reaches(Threshold::PowLong, n) {
            with_temporary(4 * n, |memory| self.finish(&mut Long::new(&multiplier(), m, memory)?, n))
        } else if kernels.backend().description().fma48
            && let Some(sizes) = doubles::Sizes::new(n, kernels.thresholds.get(Threshold::PowRadix48), self.bits)
        {
            self.on_doubles(sizes)
        } else if let Some(layout) = Layout::new(kernels.backend(), n, &kernels.thresholds)
            .filter(|layout| layout.is_wide() && layout.repays(digits_from, self.bits))
        {
            with_temporary(layout.power_limbs(self.bits), |memory| {
                let arithmetic = layout.arithmetic(Secret::slice(m), self.bits, Secret::slice_mut(memory));
                self.finish(&mut OnPublic(arithmetic), layout.residue_limbs())
            })
        } else {
            let (modulus, inverse) = (Secret::slice(m), &Secret::from(m[0]).negated_inverse());
            with_temporary(2 * n, |scratch| {
                let scratch = Secret::slice_mut(scratch);
                self.finish(&mut OnPublic(LimbArithmetic { kernels, modulus, inverse, radix52: None, scratch }), n)
            })
        }
    }

    #[inline]
    fn on_doubles(&mut self, _sizes: doubles::Sizes) -> Result<(), Error> {
        with_fma48!(
            self.divisor.ladder.kernels().backend(),
            |l| crate::arch::native::with_default_rounding(|| {
                with_temporary(_sizes.memory_limbs(), |memory| {
                    self.finish(&mut doubles::Doubles::new(l, self.divisor, _sizes, memory), _sizes.residue_limbs())
                })
            }),
            unreachable!("the back end has radix 48")
        )
    }

    /// The width of the windows whose powers of the base all fit in a limb, if forms of `len` limbs are
    /// limbs and those windows beat a table.
    #[inline]
    fn one_limb_windows(&self, len: usize) -> Option<u32> {
        let (&[base], n) = (self.base, self.x.len() as u64) else { return None };
        let width = (63 / (base - 1).checked_ilog2().map_or(1, |log| log + 1) + 1).ilog2().max(1);
        // In products of limbs, one by a limb costs n, and the quotient for it as much as a strip, or in memory as two.
        let (by_limb, by_entry) = (n + (STRIP as u64) * if n <= STRIP as u64 { 1 } else { 2 }, n * n);
        let with_table = Windows::new(self.exponent, self.bits, len).width;
        (len == self.x.len() && by_limb * u64::from(with_table + 1) < by_entry * u64::from(width + 1)).then_some(width)
    }

    /// Takes the remaining bits on forms of `len` limbs.
    #[inline]
    fn finish(&mut self, forms: &mut dyn Forms, len: usize) -> Result<(), Error> {
        let (n, all_bits) = (self.x.len(), bit_length(self.exponent));
        let scales = matches!(*self.base, [base] if base <= forms.most_scale());
        let one_limb = if scales { Some(if self.base == [2] { 2 } else { 1 }) } else { self.one_limb_windows(len) };
        // The product for the lowest bit is the one that leaves the forms, unless it is by a limb.
        let odd = self.exponent[0] % 2 == 1 && one_limb.is_none();
        self.exponent[0] -= u64::from(odd);
        let mut windows = Windows::new(self.exponent, self.bits, len);
        let needs_table = one_limb.is_none() && windows.ones > 0;
        let lengths = [len, len, usize::from(needs_table) * windows.entries() * len];
        with_temporary(lengths.iter().sum(), |memory| {
            let [x, spare, table] = carve(memory, lengths);
            if needs_table {
                forms.enter(&self.divisor, &mut table[..len], self.base, spare)?;
                windows.fill(forms, table, spare)?;
            }
            // A start from the table saves a division, which is worth doing a bit or two again.
            if needs_table && all_bits - self.bits <= u64::from(windows.width) + FEW_PRODUCTS {
                windows.bits = all_bits;
                windows.start(x, table);
            } else {
                forms.enter(&self.divisor, x, self.x, spare)?;
            }
            if let Some(width) = one_limb {
                windows.width = width;
                let mut by_limb = None;
                for (squarings, window) in windows {
                    forms.sqr(x, squarings)?;
                    match self.base[0].pow(window as u32) {
                        1 => {}
                        2 if !scales => self.divisor.double(x),
                        factor if scales => forms.scale(x, factor),
                        factor => by_limb.get_or_insert_with(|| ByLimb::new(self.divisor)).mul(x, factor),
                    }
                }
            } else {
                windows.finish(forms, x, table)?;
            }
            if odd { forms.leave_times(x, self.base, spare) } else { forms.leave(x, spare) }?;
            set(self.x, &x[..n]);
            Ok(())
        })
    }
}
