//! An odd modulus in radix 52, for IFMA. Branches and addresses depend on lengths alone.
//!
//! A modulus of `n` limbs takes `d` digits, where `52d = 64n + spare` and `spare ≥ 4`. So a product
//! here divides by `R·2^spare`, which is at least `16m`.

mod product;

pub(super) use product::{MAX_PAIRED_VECTORS, Moduli};

use crate::arch::montgomery::Redc;
use crate::arch::{Backend, Ifma, Lanes, MAX_LANES, RADIX52_MASK, with_ifma};
use crate::ct::secret::Secret;
use crate::error::Error;
use crate::kernels::Kernels;
use product::{MAX_DIGITS, constant_limbs, part_limbs};

/// Under this, even two powers at once are faster on words.
const LEAST_LIMBS: usize = 4;

/// The bytes of a vector of digits.
const BYTES: usize = 52;

#[derive(Clone)]
pub(super) struct Radix52 {
    backend: Backend,
    limbs: usize,
    digits: usize,
    /// The product's constants, then the modulus in `n + 1` limbs.
    memory: Secret,
}

impl Radix52 {
    /// `None` without IFMA, or at a length where it does not serve. `inverse` is `−1/m mod 2^64`.
    pub(super) fn new(modulus: &[u64], inverse: u64, backend: Backend) -> Result<Option<Self>, Error> {
        let (limbs, digits) = (modulus.len(), (64 * modulus.len() + 4).div_ceil(52));
        if !backend.has_ifma() || limbs < LEAST_LIMBS || digits > MAX_DIGITS {
            return Ok(None);
        }
        let mut memory = Secret::zeroed(constant_limbs(digits) + limbs + 1)?;
        to_digits(backend, &mut memory[..part_limbs(digits)], modulus);
        product::constants(&mut memory, digits, inverse);
        memory[constant_limbs(digits)..][..limbs].copy_from_slice(modulus);
        Ok(Some(Self { backend, limbs, digits, memory }))
    }

    pub(super) fn spare_bits(&self) -> u32 {
        (52 * self.digits - 64 * self.limbs) as u32
    }

    /// The limbs of a residue in digits: whole vectors.
    pub(super) fn part_limbs(&self) -> usize {
        part_limbs(self.digits)
    }

    /// For products modulo this and, side by side, a `second` of the same length.
    pub(super) fn moduli<'a>(&'a self, second: Option<&'a Self>) -> Moduli<'a> {
        let (first, second) = (&*self.memory, second.map(|second| &*second.memory));
        Moduli { backend: self.backend, digits: self.digits, first, second }
    }

    /// The limbs of scratch, starting on a cache line, that [`Radix52::product`] needs.
    pub(super) fn scratch_limbs(&self) -> usize {
        3 * self.part_limbs()
    }

    /// `x = x·y/R mod m` on limbs, or the square if there is no `y`.
    pub(super) fn product(&self, kernels: &Kernels, x: &mut [u64], y: Option<&[u64]>, scratch: &mut [u64]) {
        let (n, (a, scratch)) = (self.limbs, scratch.split_at_mut(self.part_limbs()));
        let (b, spare) = scratch.split_at_mut(self.part_limbs());
        spare[n] = kernels.shl(&mut spare[..n], y.unwrap_or(x), self.spare_bits());
        to_digits(self.backend, a, x);
        to_digits(self.backend, b, &spare[..=n]);
        self.moduli(None).multiply(a, Some(b), 1, spare);
        self.reduce(x, a, b);
    }

    /// Writes a part that is under `R + 2m` as limbs, less `m` up to twice. It spends the part, and
    /// `scratch` is as long.
    pub(super) fn reduce(&self, out: &mut [u64], part: &mut [u64], scratch: &mut [u64]) {
        let (n, redc, m) = (self.limbs, Redc::of(self.backend), &self.memory[constant_limbs(self.digits)..]);
        to_limbs(self.backend, &mut scratch[..=n], part);
        redc.settle(&mut part[..=n], &scratch[..=n], 0, m);
        redc.settle(out, &part[..n], part[n], &m[..n]);
    }
}

/// Cuts `limbs` into whole vectors of `digits`, padded with zeros.
pub(super) fn to_digits(backend: Backend, digits: &mut [u64], limbs: &[u64]) {
    with_ifma!(
        backend,
        |l| l.vectorize(
            #[inline(always)]
            || for (v, digits) in digits.as_chunks_mut::<MAX_LANES>().0.iter_mut().enumerate() {
                let at = (BYTES * v).min(8 * limbs.len());
                // SAFETY: the load stops at the end of `limbs`, and a chunk is a vector.
                unsafe {
                    let bytes = l.load_bytes(limbs.as_ptr().cast::<u8>().add(at), 8 * limbs.len() - at);
                    l.store(digits.as_mut_ptr(), l.and(l.bytes_to_digits(bytes), l.splat(RADIX52_MASK)));
                }
            }
        ),
        unreachable!("radix 52 is chosen only with IFMA")
    )
}

/// Packs whole vectors of `digits` into `limbs`, whose top limb they may fill only in part.
fn to_limbs(backend: Backend, limbs: &mut [u64], digits: &[u64]) {
    if let Some(top) = limbs.last_mut() {
        *top = 0;
    }
    with_ifma!(
        backend,
        |l| l.vectorize(
            #[inline(always)]
            || for (v, digits) in digits.as_chunks::<MAX_LANES>().0.iter().enumerate() {
                let at = (BYTES * v).min(8 * limbs.len());
                let count = BYTES.min(8 * limbs.len() - at);
                // SAFETY: the store stops at the end of `limbs`, and a chunk is a vector.
                unsafe {
                    l.store_bytes(
                        limbs.as_mut_ptr().cast::<u8>().add(at),
                        count,
                        l.digits_to_bytes(l.load(digits.as_ptr())),
                    )
                }
            }
        ),
        unreachable!("radix 52 is chosen only with IFMA")
    )
}
