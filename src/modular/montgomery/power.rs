//! The powers of a [`Montgomery`](super::Montgomery) context. They write their outputs last.

use crate::arch::Backend;
use crate::ct::secret::Secret;
use crate::ct::wiped::Wiped;
use crate::error::Error;
use crate::limbs::trim;
use crate::modular::arithmetic::{Arithmetic, bit_length, carve, set};
use crate::modular::digits::Layout;
use crate::modular::fixed_windows;
use crate::modular::odd_modulus::{OddModulus, raise_to_public};

/// An exponent, and what may be revealed of it.
#[derive(Clone, Copy)]
pub(in crate::modular) enum Exponent<'a> {
    /// One for each modulus. Only their lengths are revealed.
    Secret(&'a [&'a [Secret]]),
    Public(&'a [u64]),
}

impl Exponent<'_> {
    #[inline]
    fn bits(self) -> u64 {
        match self {
            Self::Secret(exponents) => 64 * exponents.iter().map(|exponent| exponent.len() as u64).max().unwrap_or(0),
            Self::Public(exponent) => bit_length(exponent),
        }
    }

    /// `x = x^self`, where `one` is the unit of the arithmetic.
    #[inline]
    fn raise(
        self,
        arithmetic: &mut dyn Arithmetic<Secret>,
        backend: Backend,
        x: &mut [Secret],
        one: &[Secret],
    ) -> Result<(), Error> {
        match self {
            Self::Secret(exponents) => fixed_windows::raise(arithmetic, backend, x, one, exponents),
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
    if let Some(layout) = modulus.for_one_power {
        return on_digits(layout, &[modulus], &mut [out], &[base], exponent);
    }
    modulus.with_arithmetic(3 * modulus.len, |arithmetic, memory| {
        let [x, one, spare] = carve(memory, [modulus.len; 3]);
        modulus.enter(arithmetic, x, base, spare)?;
        modulus.enter(arithmetic, one, &[1.into()], spare)?;
        exponent.raise(arithmetic, modulus.kernels.backend(), x, one)?;
        arithmetic.reduce(out, x);
        Ok(())
    })
}

/// `outs[i] = bases[i]^exponent mod moduli[i]`, for one modulus or two, on digits from the first product to the last.
///
/// There the form of `x` is `x·R·2^spare`: see [`Layout`].
#[inline]
pub(super) fn on_digits(
    layout: Layout,
    moduli: &[&OddModulus],
    outs: &mut [&mut [Secret]],
    bases: &[&[Secret]],
    exponent: Exponent,
) -> Result<(), Error> {
    let (n, part, parts) = (moduli[0].len, layout.part_limbs(), moduli.len());
    let lengths = [parts * part, parts * part, layout.power_limbs(parts, exponent.bits())];
    let mut memory = Wiped::zeroed(lengths.iter().sum())?;
    let [x, one, memory] = carve(&mut memory, lengths);
    for (p, modulus) in moduli.iter().enumerate() {
        modulus.with_arithmetic(3 * n, |arithmetic, memory| {
            let [unit, base, spare] = carve(memory, [n; 3]);
            modulus.enter(arithmetic, unit, &[(1 << layout.spare_bits()).into()], spare)?;
            modulus.enter(arithmetic, base, bases[p], spare)?;
            arithmetic.mul(base, unit)?;
            layout.cut(&mut one[p * part..][..part], unit);
            layout.cut(&mut x[p * part..][..part], base);
            Ok(())
        })?;
    }
    let limbs = [moduli[0].limbs(), moduli[parts - 1].limbs()];
    let arithmetic = &mut layout.arithmetic(&limbs[..parts], exponent.bits(), memory);
    exponent.raise(arithmetic, moduli[0].kernels.backend(), x, one)?;
    one.chunks_mut(part).for_each(|one| set(one, &[1.into()]));
    arithmetic.leave(x, one);
    outs.iter_mut().zip(x.chunks(part)).for_each(|(out, x)| out.copy_from_slice(&x[..n]));
    Ok(())
}
