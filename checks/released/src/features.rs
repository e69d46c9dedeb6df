//! What each feature adds, when it alone is on.

#[cfg(feature = "parallel")]
const fn parallel(multiplier: nikhilam::Multiplier, on: bool) -> nikhilam::Multiplier {
    multiplier.with_parallel(on)
}

#[cfg(feature = "software-model")]
const _: nikhilam::Backend = nikhilam::Backend::software_model();

#[cfg(feature = "profile")]
mod profile {
    use nikhilam::{Backend, Profile, ProfileError, Thresholds};
    use std::fmt::{Debug, Display};

    implements!(Profile => Clone + Debug + Display + Eq + std::str::FromStr<Err = ProfileError>);
    implements!(ProfileError => Clone + Eq + std::error::Error);
    const _: fn(Backend, &str, Thresholds) -> Profile = Profile::new;
    const _: fn(Backend) -> Profile = Profile::baked;
    const _: [fn(&Profile) -> Option<&str>; 2] = [Profile::backend, Profile::cpu];
    const _: fn(&Profile) -> bool = Profile::is_estimate;
    const _: fn(&Profile, Backend) -> Thresholds = Profile::thresholds;
    fn read(path: impl AsRef<std::path::Path>) -> Result<Profile, ProfileError> {
        Profile::read(path)
    }
}

#[cfg(feature = "crypto-bigint")]
fn crypto_bigint<const N: usize>() {
    use crypto_bigint::{BoxedUint, Choice, Int, Uint};
    crate::modular::extends::<Uint<N>, (Uint<N>, Uint<N>)>();
    crate::modular::extends::<Int<N>, (Uint<N>, Uint<N>, Choice)>();
    crate::modular::extends::<BoxedUint, BoxedUint>();
}

#[cfg(feature = "dashu")]
fn dashu() {
    crate::modular::extends::<dashu_int::UBig, dashu_int::UBig>();
    crate::modular::extends::<dashu_int::IBig, dashu_int::IBig>();
}

#[cfg(feature = "num-bigint")]
fn num_bigint() {
    crate::modular::extends::<num_bigint::BigUint, num_bigint::BigUint>();
    crate::modular::extends::<num_bigint::BigInt, num_bigint::BigInt>();
}

#[cfg(feature = "rug")]
fn rug() {
    crate::modular::extends::<rug::Integer, rug::Integer>();
}
