//! `modular`, and the part of `interop` that needs no feature.

use crate::{BinaryMethod, UnaryMethod};
use nikhilam::interop::{NikhilamExt, PowModError};
use nikhilam::modular::{self, Error, Montgomery, NearBase};
use nikhilam::{Backend, Multiplier};
use std::fmt::Debug;

type Checked<T = ()> = Result<T, Error>;

const _: fn(&mut [u64], &[u64], &[u64], &[u64]) -> Checked = modular::pow_vartime;
const _: fn(&Multiplier, &mut [u64], &[u64], &[u64], &[u64]) -> Checked = Multiplier::pow_vartime;

implements!(Error => Copy + Eq + std::error::Error + From<nikhilam::Error>);
const _: [Error; 3] = [Error::ZeroModulus, Error::EvenModulus, Error::NotNearBase];
const _: fn(nikhilam::Error) -> Error = Error::Memory;
fn fields(error: Error) -> [usize; 2] {
    if let Error::OutputLength { out, modulus, .. } = error { [out, modulus] } else { [0, 0] }
}

implements!(Montgomery, NearBase => Clone + Debug);
const _: fn(&[u64]) -> Checked<Montgomery> = Montgomery::new;
const _: fn(&[u64], Backend) -> Checked<Montgomery> = Montgomery::for_backend;
const _: fn(&Montgomery) -> usize = Montgomery::limbs;
const _: [UnaryMethod<Montgomery>; 3] = [Montgomery::to_montgomery, Montgomery::from_montgomery, Montgomery::sqr];
const _: [BinaryMethod<Montgomery>; 3] = [Montgomery::mul, Montgomery::add, Montgomery::sub];
const _: [BinaryMethod<Montgomery, Checked>; 2] = [Montgomery::pow, Montgomery::pow_vartime];
const _: fn([&Montgomery; 2], [&mut [u64]; 2], [&[u64]; 2], [&[u64]; 2]) -> Checked = Montgomery::pow_pair;

const _: fn(&[u64]) -> Checked<NearBase> = NearBase::new;
const _: fn(&[u64], Backend) -> Checked<NearBase> = NearBase::for_backend;
const _: fn(&NearBase) -> usize = NearBase::limbs;
const _: [UnaryMethod<NearBase>; 3] = [NearBase::reduce, NearBase::sqr, NearBase::sqr_vartime];
const _: [BinaryMethod<NearBase>; 2] = [NearBase::mul, NearBase::mul_vartime];
const _: BinaryMethod<NearBase, Checked> = NearBase::pow;

implements!(PowModError => Copy + Eq + std::error::Error + From<Error>);
const _: [PowModError; 2] = [PowModError::NegativeExponent, PowModError::NoInverse];
const _: fn(Error) -> PowModError = PowModError::Modular;
pub(crate) fn extends<T: NikhilamExt<Product = P>, P>() {
    let _: fn(&T, &T) -> P = T::nikhilam_mul;
    let _: fn(&T) -> P = T::nikhilam_sqr;
    let _: fn(&T, &T, &T) -> Result<T, PowModError> = T::nikhilam_pow_mod;
}
