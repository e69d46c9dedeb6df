//! The root of the crate, `ct`, `limbs` and `trace`.

use crate::{Binary, BinaryMethod, Unary, UnaryMethod};
use nikhilam::trace::{self, Radix, Trace};
use nikhilam::{Algorithm, Backend, Error, Method, Multiplier, NameError, Prepared, Threshold, Thresholds, Workspace};
use nikhilam::{ct, limbs};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

type Checked<T = ()> = Result<T, Error>;

const _: [Binary; 2] = [nikhilam::mul, ct::mul];
const _: [Unary; 2] = [nikhilam::sqr, ct::sqr];
const _: [Binary<Checked>; 2] = [nikhilam::try_mul, ct::try_mul];
const _: [Unary<Checked>; 2] = [nikhilam::try_sqr, ct::try_sqr];
const _: () = assert!(nikhilam::MAX_PRODUCT_LIMBS >= 1usize << 29);

const _: fn(Backend, &mut [u64], &[u64], &[u64]) = ct::mul_on;
const _: fn(Backend, &mut [u64], &[u64]) = ct::sqr_on;
fn arrays<const N: usize>(a: &[u64; N]) -> [[[u64; N]; 2]; 2] {
    [ct::mul_array::<N>(a, a), ct::sqr_array::<N>(a)]
}

const _: [Binary<bool>; 2] = [limbs::add, limbs::sub];
const _: [fn(&mut [u64], &[u64], u32) -> u64; 2] = [limbs::shl, limbs::shr];

implements!(Error, trace::Error => Copy + Eq + std::error::Error);
implements!(NameError => Clone + Eq + std::error::Error);
const _: [fn(String) -> NameError; 3] =
    [NameError::UnknownBackend, NameError::UnsupportedBackend, NameError::UnknownAlgorithm];
fn fields(error: Error, trace: trace::Error) -> (Vec<usize>, u64) {
    let lengths = match error {
        Error::OutputLength { out, a, b, .. } => vec![out, a, b],
        Error::TooLong { limbs, max, .. } => vec![limbs, max],
        Error::Alloc { bytes, .. } => vec![bytes],
        _ => vec![],
    };
    (lengths, if let trace::Error::TooLong { bits, .. } = trace { bits } else { 0 })
}

implements!(Backend, Algorithm => Copy + Debug + Display + Eq + Hash + FromStr<Err = NameError>);
const _: fn() -> Backend = Backend::current;
const _: fn(Backend) -> &'static str = Backend::name;
const _: fn(Backend) -> bool = Backend::uses_adx;
fn available() -> impl Iterator<Item = Backend> + Send + Sync + 'static {
    Backend::available()
}

implements!(Algorithm => Default);
variants!(Algorithm: Auto, Nikhilam, Hybrid, Schoolbook, Karatsuba, Toom3, Fft, Ntt);
const _: &[Algorithm] = Algorithm::ALL;
const _: fn(Algorithm) -> &'static str = Algorithm::name;

implements!(Method => Copy + Debug + Display + Eq + Hash);
variants!(Method: Schoolbook, WordRadix, Radix52, Slices, Karatsuba, Toom3, Fft, Ntt, BitSerial, Hybrid, NearBase);

implements!(Threshold => Copy + Debug + Eq + Hash);
variants!(Threshold: VectorAdd, VectorShift, MulRadix52, ThinRadix52, SqrRadix52, MulKaratsuba, SqrKaratsuba, MulToom3,
    SqrToom3, MulFft, ThinFft, SqrFft, MulNtt, SqrNtt, MulNearBase, SqrNearBase, Hybrid, Parallel);
const _: &[Threshold] = Threshold::ALL;
const _: fn(Threshold) -> &'static str = Threshold::name;
const _: fn(Threshold) -> usize = Threshold::minimum;

implements!(Thresholds => Copy + Debug + Eq);
const _: () = assert!(Thresholds::NEVER == usize::MAX);
const _: fn(Backend) -> Thresholds = Thresholds::baked;
const _: fn(&Thresholds, Threshold) -> usize = Thresholds::get;
const _: fn(Thresholds, Threshold, usize) -> Thresholds = Thresholds::with;

implements!(Multiplier => Copy + Debug + Default);
const _: fn() -> Multiplier = Multiplier::new;
const _: fn(Backend) -> Multiplier = Multiplier::for_backend;
const _: fn(Multiplier, Algorithm) -> Multiplier = Multiplier::with_algorithm;
const _: fn(Multiplier, Thresholds) -> Multiplier = Multiplier::with_thresholds;
const _: fn(&Multiplier) -> Backend = Multiplier::backend;
const _: fn(&Multiplier) -> Algorithm = Multiplier::algorithm;
const _: fn(&Multiplier) -> Thresholds = Multiplier::thresholds;
const _: BinaryMethod<Multiplier> = Multiplier::mul;
const _: UnaryMethod<Multiplier> = Multiplier::sqr;
const _: BinaryMethod<Multiplier, Checked> = Multiplier::try_mul;
const _: UnaryMethod<Multiplier, Checked> = Multiplier::try_sqr;
const _: fn(&Multiplier, &mut Workspace, &mut [u64], &[u64], &[u64]) -> Checked = Multiplier::try_mul_in;
const _: fn(&Multiplier, &mut Workspace, &mut [u64], &[u64]) -> Checked = Multiplier::try_sqr_in;
const _: fn(&Multiplier, usize, usize) -> Checked<usize> = Multiplier::mul_scratch_limbs;
const _: fn(&Multiplier, usize) -> Checked<usize> = Multiplier::sqr_scratch_limbs;
const _: fn(&Multiplier, &[u64], &[u64]) -> Method = Multiplier::explain_mul;
const _: fn(&Multiplier, &[u64]) -> Method = Multiplier::explain_sqr;
const _: [BinaryMethod<Multiplier, bool>; 2] = [Multiplier::add, Multiplier::sub];
const _: [fn(&Multiplier, &mut [u64], &[u64], u32) -> u64; 2] = [Multiplier::shl, Multiplier::shr];
const _: fn(&Multiplier, &[u64], usize) -> Checked<Prepared> = Multiplier::prepare;

implements!(Prepared => Debug);
const _: UnaryMethod<Prepared> = Prepared::mul;
const _: UnaryMethod<Prepared, Checked> = Prepared::try_mul;
const _: fn(&Prepared, &mut Workspace, &mut [u64], &[u64]) -> Checked = Prepared::try_mul_in;

implements!(Workspace => Debug + Default);
const _: Workspace = Workspace::new();
const _: fn(&Workspace) -> usize = Workspace::limbs;
const _: fn(&mut Workspace, usize) -> Checked = Workspace::reserve;

const fn at_compile_time(backend: Backend, algorithm: Algorithm, key: Threshold) {
    let thresholds = Thresholds::baked(backend).with(key, key.minimum());
    let multiplier = Multiplier::for_backend(backend).with_algorithm(algorithm).with_thresholds(thresholds);
    let _ = (multiplier.backend().name(), multiplier.algorithm().name(), multiplier.thresholds().get(key));
    let _ = (backend.uses_adx(), key.name());
}

implements!(Radix => Copy + Debug + Eq + Hash);
variants!(Radix: Binary, Decimal);
implements!(Trace => Copy + Debug + Display + Eq);
const _: () = assert!(trace::MAX_BITS >= 64u32);
const _: fn(&[u64], &[u64], Radix) -> Result<Trace, trace::Error> = Trace::mul;
const _: fn(&[u64], Radix) -> Result<Trace, trace::Error> = Trace::sqr;
