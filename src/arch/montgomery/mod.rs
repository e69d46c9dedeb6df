//! What constant-time modular arithmetic needs from a back end.

mod multipliers;
mod redc;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
mod x86_64;

pub(crate) use multipliers::{DigitLanes, DoubleLanes, NarrowLanes, WideLanes, narrow_lanes, with_digit_lanes};
pub(crate) use redc::Redc;
