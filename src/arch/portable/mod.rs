//! The `scalar` back end and the software model: plain Rust for any target.

mod lanes;
// Targets without IFMA name its type, but only the feature can make a value.
#[cfg_attr(not(feature = "software-model"), allow(dead_code))]
pub(super) mod model;
mod words;

#[cfg(test)]
pub(crate) use lanes::Arrays;
pub(crate) use lanes::Scalar;
#[cfg(feature = "software-model")]
pub(crate) use model::Model;
pub(crate) use words::WORDS;
