//! The `simd128` back end. A module that uses vectors does not load where there are none, so it is chosen by the
//! build, with `-C target-feature=+simd128`.

mod simd128;

pub(super) use super::other::{WORDS, family};
pub(crate) use super::other::{ifma, make_readable, with_default_rounding, with_fma48};
pub(crate) use simd128::Simd128;

use super::{Backend, Kind};

pub(super) fn detect() -> [Option<Kind>; 1] {
    [Some(Kind::Simd128)]
}

#[inline]
pub(crate) fn mul32(backend: Backend) -> Option<Simd128> {
    Simd128::of(backend)
}

/// Breaks out of `$label` with `$body` if the back end is this architecture's.
macro_rules! try_lanes {
    ($label:lifetime, $backend:ident, |$lanes:ident| $body:expr) => {
        if let Some($lanes) = $crate::arch::wasm32::Simd128::of($backend) {
            break $label $body;
        }
    };
}
pub(crate) use try_lanes;

/// WebAssembly has one rounding mode, and never fuses two operations.
#[inline]
pub(crate) fn transforms_are_exact() -> bool {
    true
}
