//! The powers of a [`Montgomery`](super::Montgomery) context. They write their outputs last.

use crate::arch::Backend;
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use crate::error::Error;
use crate::limbs::trim;
use crate::modular::arithmetic::{Arithmetic, bit_length, carve, field, set};
use crate::modular::digits::{DigitArithmetic, Layout, Pairing};
use crate::modular::fixed_windows;
use crate::modular::odd_modulus::{OddModulus, raise_to_public};

/// An exponent, and what may be revealed of it.
#[derive(Clone, Copy)]
pub(in crate::modular) enum Exponent<'a> {
    /// Only its length is revealed.
    Secret(&'a [Secret]),
    Public(&'a [u64]),
    /// So many squarings.
    TwoTo(usize),
}

impl Exponent<'_> {
    #[inline]
    fn bits(self) -> u64 {
        match self {
            Self::Secret(exponent) => 64 * exponent.len() as u64,
            Self::TwoTo(squarings) => squarings as u64,
            Self::Public(exponent) => bit_length(exponent),
        }
    }

    /// `x = x^self`, where `one` is the unit of the arithmetic. The `table` of a secret exponent is scanned on that
    /// back end, and has entries of so many limbs.
    #[inline]
    fn raise(
        self,
        arithmetic: &mut dyn Arithmetic<Secret>,
        table: (Backend, usize),
        x: &mut [Secret],
        one: &[Secret],
    ) -> Result<(), Error> {
        match self {
            Self::Secret(exponent) => fixed_windows::raise(arithmetic, table, x, one, exponent),
            Self::TwoTo(squarings) => arithmetic.sqr(x, squarings),
            Self::Public(exponent) if trim(exponent).is_empty() => {
                x.copy_from_slice(one);
                Ok(())
            }
            Self::Public(exponent) => raise_to_public(arithmetic, x, exponent),
        }
    }
}

/// `out = base^exponent mod modulus`
#[inline]
pub(in crate::modular) fn single(
    modulus: &OddModulus,
    out: &mut [Secret],
    base: &[Secret],
    exponent: Exponent,
) -> Result<(), Error> {
    if let Some(layout) = modulus.layout.filter(|layout| layout.repays(modulus.digits_from, exponent.bits())) {
        let lengths = [layout.residue_limbs(), layout.residue_limbs(), layout.power_limbs(exponent.bits())];
        let mut memory = Wiped::zeroed(lengths.iter().sum())?;
        let [x, one, memory] = carve(&mut memory, lengths);
        enter_digits(layout, modulus, [x, one], base)?;
        let arithmetic = &mut layout.arithmetic(modulus.limbs(), exponent.bits(), memory);
        exponent.raise(arithmetic, (modulus.kernels.backend(), layout.entry_limbs()), x, one)?;
        leave_digits(arithmetic, out, x, one);
        return Ok(());
    }
    modulus.with_arithmetic(3 * modulus.len, |arithmetic, memory| {
        let [x, one, spare] = carve(memory, [modulus.len; 3]);
        modulus.enter(arithmetic, x, base, spare)?;
        modulus.enter(arithmetic, one, &[1.into()], spare)?;
        exponent.raise(arithmetic, (modulus.kernels.backend(), modulus.len), x, one)?;
        arithmetic.reduce(out, x);
        Ok(())
    })
}

/// Writes the forms of `base` and of 1 in digits. There the form of `x` is `x·R·2^spare`: see [`Layout`].
#[inline]
fn enter_digits(
    layout: Layout,
    modulus: &OddModulus,
    [x, one]: [&mut [Secret]; 2],
    base: &[Secret],
) -> Result<(), Error> {
    modulus.with_arithmetic(3 * modulus.len, |arithmetic, memory| {
        let [unit, form, spare] = carve(memory, [modulus.len; 3]);
        modulus.enter(arithmetic, unit, &[(1 << layout.spare_bits()).into()], spare)?;
        modulus.enter(arithmetic, form, base, spare)?;
        arithmetic.mul(form, unit)?;
        layout.cut(one, unit);
        layout.cut(x, form);
        Ok(())
    })
}

/// Writes the number whose form is `x`, which it spends. `spare` is as long.
#[inline]
fn leave_digits(arithmetic: &mut DigitArithmetic, out: &mut [Secret], x: &mut [Secret], spare: &mut [Secret]) {
    set(spare, &[1.into()]);
    arithmetic.leave(x, spare);
    out.copy_from_slice(&x[..out.len()]);
}

/// Two powers side by side.
#[inline]
pub(super) fn pair(
    pairing: Pairing,
    moduli: [&OddModulus; 2],
    outs: [&mut [Secret]; 2],
    bases: [&[Secret]; 2],
    exponents: [&[Secret]; 2],
) -> Result<(), Error> {
    let layout = pairing.layout();
    let (len, pair_len) = (layout.residue_limbs(), pairing.residue_limbs());
    let lengths = [len, len, pair_len, pair_len, pairing.memory_limbs().max(layout.power_limbs(0))];
    let mut memory = Wiped::zeroed(lengths.iter().sum())?;
    let [x, one, xs, ones, memory] = carve(&mut memory, lengths);
    for p in 0..2 {
        enter_digits(layout, moduli[p], [x, one], bases[p])?;
        pairing.places(p).enumerate().for_each(|(i, place)| (xs[place], ones[place]) = (x[i], one[i]));
    }
    let bits = 64 * exponents[0].len().max(exponents[1].len()) as u64;
    let mut arithmetic = pairing.arithmetic(moduli.map(OddModulus::limbs), memory);
    fixed_windows::raise_with(&mut arithmetic, xs, ones, bits, pair_len, &|out, table, from, width| {
        pairing.lookup(out, table, exponents.map(|exponent| field(exponent, from, width)));
    })?;
    drop(arithmetic);
    for (p, out) in outs.into_iter().enumerate() {
        x.fill(Secret::ZERO);
        x.iter_mut().zip(pairing.places(p)).for_each(|(digit, place)| *digit = xs[place]);
        leave_digits(&mut layout.arithmetic(moduli[p].limbs(), 0, memory), out, x, one);
    }
    Ok(())
}
