//! Powers that stay in radix 52 from the first product to the last, for IFMA.
//!
//! A modulus of `n` limbs takes `d` digits, where `52d = 64n + spare` and `spare ≥ 4`. The form of
//! `x` is then `x·R·2^spare`, held as any congruent number under `3m`.

mod product;

use super::form::{Form, set};
use super::odd::Odd;
use super::power::{Exponent, Ring};
use crate::arch::MAX_LANES;
use crate::ct::masked::subtract_once;
use crate::ct::secret::Secret;
use crate::error::Error;
use product::{MAX_DIGITS, MAX_PAIRED_VECTORS, Moduli, constant_limbs, part_limbs};

fn digits(limbs: usize) -> usize {
    (64 * limbs + 4).div_ceil(52)
}

/// Whether [`pow`] takes these one or two moduli, and beats the word kernels.
pub(super) fn pays(moduli: &[&Odd]) -> bool {
    let (backend, limbs) = (moduli[0].kernels.backend(), moduli[0].limbs.len());
    let (least_limbs, most_digits) =
        if moduli.len() == 1 { (8, MAX_DIGITS) } else { (5, MAX_PAIRED_VECTORS * MAX_LANES) };
    let alike = moduli.iter().all(|other| other.kernels.backend() == backend && other.limbs.len() == limbs);
    backend.has_ifma() && alike && limbs >= least_limbs && digits(limbs) <= most_digits
}

/// Rewrites a number from words of `FROM` bits to words of `TO` bits, padding it with zeros.
fn repack<const FROM: u32, const TO: u32>(out: &mut [u64], number: &[u64]) {
    let (mut words, mut held, mut bits) = (number.iter(), 0, 0);
    for out in out {
        while bits < TO {
            held |= u128::from(*words.next().unwrap_or(&0)) << bits;
            bits += FROM;
        }
        *out = held as u64 & u64::MAX >> (64 - TO);
        (held, bits) = (held >> TO, bits - TO);
    }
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
    let (first, parts) = (moduli[0].0, moduli.len());
    let (n, digits) = (first.limbs.len(), digits(first.limbs.len()));
    let (part, stride) = (part_limbs(digits), constant_limbs(digits).next_multiple_of(MAX_LANES));
    let mut memory = Secret::zeroed(parts * (3 * part + stride) + first.scratch_limbs() + 3 * n)?;
    let mut rest = &mut *memory;
    let mut take = |limbs: usize| rest.split_off_mut(..limbs).expect("the lengths add up");
    let [x, one, scratch, constants] = [part, part, part, stride].map(|limbs| take(parts * limbs));
    let (word_scratch, words) = (take(first.scratch_limbs()), take(3 * n));

    for (p, &(modulus, form)) in moduli.iter().enumerate() {
        let (ring, (unit, words)) = (&mut modulus.ring(word_scratch), words.split_at_mut(n));
        let (base, spare) = words.split_at_mut(n);
        form.enter(ring, unit, &[1 << (52 * digits - 64 * n)], spare)?;
        form.enter(ring, base, bases[p], spare)?;
        ring.mul(base, unit)?;
        repack::<64, 52>(&mut one[p * part..][..part], unit);
        repack::<64, 52>(&mut x[p * part..][..part], base);
        repack::<64, 52>(&mut constants[p * stride..][..part], &modulus.limbs);
        product::constants(&mut constants[p * stride..], digits, modulus.inverse);
    }
    let constants = [0, parts - 1].map(|p| &constants[p * stride..]);
    let ring = &mut DigitRing {
        moduli: Moduli { backend: first.kernels.backend(), digits, constants: &constants[..parts] },
        scratch,
    };
    exponent.raise(ring, x, one)?;

    // The steps add at most 2m·(D^d − D^(d − 1)), so the product with 1 is under 2m.
    one.chunks_mut(part).for_each(|one| set(one, 1));
    ring.mul(x, one)?;
    for ((out, x), (modulus, _)) in outs.iter_mut().zip(x.chunks(part)).zip(moduli) {
        repack::<52, 64>(&mut words[..n + 1], x);
        out.copy_from_slice(&words[..n]);
        subtract_once(&modulus.kernels, out, words[n] != 0, &modulus.limbs);
    }
    Ok(())
}
