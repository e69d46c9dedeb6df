//! Powers that stay in radix 52 from the first product to the last, one or two at once.
//!
//! The form of `x` is then `x·R·2^spare`, held as any congruent number under `3m`.

use super::form::{Form, set};
use super::odd::Odd;
use super::power::{Exponent, Ring};
use super::radix52::{MAX_PAIRED_VECTORS, Moduli, Radix52, to_digits};
use crate::arch::MAX_LANES;
use crate::ct::secret::Secret;
use crate::error::Error;

/// Under this many limbs, a power by itself is faster on words.
const LEAST_SINGLE_LIMBS: usize = 7;

/// Whether [`pow`] takes these one or two moduli, and beats the word kernels.
pub(super) fn pays(moduli: &[&Odd]) -> bool {
    let shape = |modulus: &Odd| (modulus.kernels.backend(), modulus.limbs.len());
    moduli[0].radix52.as_ref().is_some_and(|radix52| match *moduli {
        [first, second] => shape(first) == shape(second) && radix52.part_limbs() <= MAX_PAIRED_VECTORS * MAX_LANES,
        _ => moduli[0].limbs.len() >= LEAST_SINGLE_LIMBS,
    })
}

fn digits(modulus: &Odd) -> &Radix52 {
    modulus.radix52.as_ref().expect("the power pays")
}

struct DigitRing<'a> {
    moduli: Moduli<'a>,
    scratch: &'a mut [u64],
}

impl Ring for DigitRing<'_> {
    fn mul(&mut self, x: &mut [u64], y: &[u64]) -> Result<(), Error> {
        self.moduli.multiply(x, Some(y), 1, self.scratch);
        Ok(())
    }

    fn sqr(&mut self, x: &mut [u64], times: usize) -> Result<(), Error> {
        self.moduli.multiply(x, None, times, self.scratch);
        Ok(())
    }
}

/// `outs[i] = bases[i]^exponent mod moduli[i]`, where [`pays`]. It writes `outs` last.
pub(super) fn pow(
    moduli: &[(&Odd, Form)],
    outs: &mut [&mut [u64]],
    bases: &[&[u64]],
    exponent: Exponent,
) -> Result<(), Error> {
    let first = moduli[0].0;
    let (n, part, backend) = (first.limbs.len(), digits(first).part_limbs(), first.kernels.backend());
    let len = moduli.len() * part;
    let lengths = [len, len, len, first.scratch_limbs(), n, n, n];
    let mut memory = Secret::zeroed(lengths.iter().sum())?;
    let mut rest = &mut *memory;
    let [x, one, scratch, word_scratch, unit, base, spare] =
        lengths.map(|limbs| rest.split_off_mut(..limbs).expect("the lengths add up"));

    for (p, &(modulus, form)) in moduli.iter().enumerate() {
        let ring = &mut modulus.ring(word_scratch);
        form.enter(ring, unit, &[1 << digits(modulus).spare_bits()], spare)?;
        form.enter(ring, base, bases[p], spare)?;
        ring.mul(base, unit)?;
        to_digits(backend, &mut one[p * part..][..part], unit);
        to_digits(backend, &mut x[p * part..][..part], base);
    }
    let ring = &mut DigitRing { moduli: digits(first).moduli(moduli.get(1).map(|second| digits(second.0))), scratch };
    exponent.raise(ring, x, one)?;

    one.chunks_mut(part).for_each(|one| set(one, 1));
    ring.mul(x, one)?;
    for ((out, x), (modulus, _)) in outs.iter_mut().zip(x.chunks_mut(part)).zip(moduli) {
        digits(modulus).reduce(out, x, one);
    }
    Ok(())
}
