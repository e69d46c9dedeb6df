//! Powers modulo an odd number whose whole Montgomery product stays in registers.
//!
//! With a short exponent such a power is a few hundred cycles. So it is compiled for each length, and keeps its
//! numbers in arrays. With `n` limbs and `R = 2^(64n)`, the *form* of `x` is `x·R mod m`.

use super::remainder::Divisor;
use crate::arch::montgomery::Redc;
use crate::ct::secret::limb_inverse;
use crate::error::Error;
use crate::modular::arithmetic::{bit_length, field, set, with_limbs};
use crate::modular::sliding_windows::Windows;
use core::mem::MaybeUninit;

/// The widest window, whose table is under a page.
const MAX_WIDTH: u32 = 6;

/// Whether [`pow`] takes a modulus of so many limbs, and neither a lone division nor a short start would gain on it.
#[inline]
pub(super) fn suits(limbs: usize, base: &[u64], exponent: &[u64]) -> bool {
    Redc::fuses(limbs) && exponent != [2] && !matches!(base, [3..=0xffff_ffff])
}

/// `out = base^exponent mod m`, where it [`suits`].
#[inline]
pub(super) fn pow(divisor: &Divisor, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
    with_limbs!(out.len() => 3 4 5 6, |N| power::<N>(divisor, out, base, exponent))
}

/// `x = 2x mod m`, for `x < m`.
#[inline(always)]
fn double<const N: usize>(x: &mut [u64; N], m: &[u64]) {
    let (mut less, mut carry, mut borrow) = ([0; N], 0, false);
    for i in 0..N {
        (x[i], carry) = (x[i] << 1 | carry, x[i] >> 63);
        let (difference, first) = x[i].overflowing_sub(m[i]);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (less[i], borrow) = (difference, first | second);
    }
    let keep = crate::arch::opaque(u64::from(borrow && carry == 0).wrapping_neg());
    x.iter_mut().zip(less).for_each(|(x, less)| *x = less ^ (less ^ *x) & keep);
}

#[inline(always)]
fn power<const N: usize>(divisor: &Divisor, out: &mut [u64], base: &[u64], exponent: &[u64]) -> Result<(), Error> {
    let (m, redc) = (&divisor.modulus[..N], Redc::of(divisor.ladder.kernels().backend()));
    let inverse = limb_inverse(m[0]).wrapping_neg();
    // SAFETY: each number has `N` limbs, as the modulus has, and each factor has been written.
    let product = |out: *mut [u64; N], a: *const [u64; N], b: *const [u64; N]| unsafe {
        redc.product(out.cast(), a.cast(), b.cast(), m, inverse)
    };
    let (mut x, mut last, bits) = ([0; N], [0; N], bit_length(exponent));
    set(&mut last, &[1]);
    if base == [2] {
        // The top bits of the exponent give a lone bit, and each set bit after them a doubling.
        let rest = bits.saturating_sub((64 * N).ilog2().into());
        divisor.remainder(&mut x, &[1], 64 * N as u64 + field(exponent, rest, (bits - rest) as u32))?;
        for bit in (0..rest).rev() {
            product(&raw mut x, &raw const x, &raw const x);
            if field(exponent, bit, 1) == 1 {
                double(&mut x, m);
            }
        }
    } else {
        let mut windows = Windows::new(exponent, bits, N);
        windows.width = windows.width.min(MAX_WIDTH);
        let mut table = [MaybeUninit::<[u64; N]>::uninit(); 1 << (MAX_WIDTH - 1)];
        divisor.remainder(table[0].write([0; N]), base, 64 * N as u64)?;
        let (table, x) = (table.as_mut_ptr().cast::<[u64; N]>(), &raw mut x);
        for entry in (1..windows.entries()).map(|i| table.wrapping_add(i)) {
            if entry == table.wrapping_add(1) {
                product(x, table, table);
            }
            product(entry, entry.wrapping_sub(1), x);
        }
        let mut power = table.wrapping_add(windows.next().map_or(0, |(_, window)| window / 2));
        while let Some((squarings, window)) = windows.next() {
            for _ in 0..squarings {
                product(x, power, power);
                power = x;
            }
            if window == 1 && windows.bits == 0 && base.len() <= N {
                // The base can be the last factor as it is, and so take the power out of its form.
                set(&mut last, base);
            } else if window != 0 {
                product(x, x, table.wrapping_add(window / 2));
            }
        }
        product(out[..N].as_mut_ptr().cast(), power, &last);
        return Ok(());
    }
    product(out[..N].as_mut_ptr().cast(), &x, &last);
    Ok(())
}
