//! What constant-time modular arithmetic needs from a back end.

mod digits;
mod portable;
mod redc;

pub(crate) use digits::Digits;
pub(crate) use redc::Redc;
