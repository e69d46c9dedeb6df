//! The `scalar` back end and the software model: plain Rust for any target.

// Targets without IFMA name the model's type, but only the feature makes a value.
#![cfg_attr(not(feature = "software-model"), allow(dead_code, unused_imports))]

mod lanes;
pub(super) mod model;
mod multiply;
mod squares;
mod words;

pub(crate) use lanes::Scalar;
pub(crate) use model::{Model, PairModel};
pub(crate) use multiply::mul_add;
pub(crate) use words::WORDS;
