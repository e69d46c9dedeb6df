//! What constant-time modular arithmetic needs from a back end.

#[cfg(native = "aarch64")]
mod aarch64;
mod multipliers;
mod redc;
#[cfg(native = "wasm32")]
mod wasm32;
#[cfg(native = "x86_64")]
mod x86_64;

pub(crate) use multipliers::{DigitLanes, DoubleLanes, NarrowLanes, WideLanes, narrow_lanes, with_digit_lanes};
pub(crate) use redc::Redc;
