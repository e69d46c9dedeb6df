//! The back ends: detection, and every intrinsic and assembly block.
//!
//! A back end supplies [`Words`], its kernels on 64-bit registers, and [`Lanes`], its vectors.

mod backend;
pub(crate) mod decimal;
mod digit_lanes;
mod entry;
mod hints;
mod kind;
mod lanes;
pub(crate) mod montgomery;
pub(crate) mod portable;
mod select;
mod words;

pub use backend::Backend;
pub(crate) use digit_lanes::{Fma48, IfmaBody, IfmaKernels, Mul32, StepProducts};
pub(crate) use entry::Entry;
pub(crate) use hints::{align_caller, any_word, off_the_straight_path, opaque};
pub(crate) use kind::{Family, Kind};
pub(crate) use lanes::{Ifma, Lanes, MAX_LANES, RADIX52_MASK, unroll};
pub(crate) use words::{Kernel, Product, STRIP, Words, try_kernel};

// The build script sets `native`: see `build/host.rs`.
cfg_if::cfg_if! {
    if #[cfg(native = "x86_64")] {
        mod assembly;
        pub(crate) mod x86_64;
        pub(crate) use x86_64 as native;
    } else if #[cfg(native = "aarch64")] {
        pub(crate) mod aarch64;
        mod assembly;
        pub(crate) use aarch64 as native;
    } else if #[cfg(native = "wasm32")] {
        #[allow(dead_code, unused_macros, unused_imports, reason = "`wasm32` takes the part that has no vectors")]
        mod other;
        pub(crate) mod wasm32;
        pub(crate) use wasm32 as native;
    } else {
        pub(crate) mod other;
        pub(crate) use other as native;
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] value of a back end.
macro_rules! with_lanes {
    ($backend:expr, |$lanes:ident| $body:expr) => {{
        let backend: $crate::arch::Backend = $backend;
        'chosen: {
            $crate::arch::native::try_lanes!('chosen, backend, |$lanes| $body);
            #[cfg(feature = "software-model")]
            if let Some($lanes) = $crate::arch::portable::Model::of(backend) {
                break 'chosen $body;
            }
            let $lanes = $crate::arch::portable::Scalar::default();
            break 'chosen $body;
        }
    }};
}

/// Evaluates `$body` with `$lanes` bound to the [`Ifma`] value of a back end, or else `$without`.
macro_rules! with_ifma {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {{
        let backend: $crate::arch::Backend = $backend;
        'chosen: {
            if let Some($lanes) = $crate::arch::native::ifma(backend) {
                break 'chosen ($body);
            }
            #[cfg(feature = "software-model")]
            if let Some($lanes) = $crate::arch::portable::Model::of(backend) {
                break 'chosen ($body);
            }
            $without
        }
    }};
}

/// The same for [`Mul32`].
macro_rules! with_mul32 {
    ($backend:expr, |$lanes:ident| $body:expr, $without:expr) => {{
        let backend: $crate::arch::Backend = $backend;
        #[allow(unused_labels, reason = "a build may have neither")]
        'chosen: {
            #[cfg(any(native = "aarch64", native = "wasm32"))]
            if let Some($lanes) = $crate::arch::native::mul32(backend) {
                break 'chosen ($body);
            }
            #[cfg(feature = "software-model")]
            if let Some($lanes) = $crate::arch::portable::PairModel::of(backend) {
                break 'chosen ($body);
            }
            let _ = backend;
            $without
        }
    }};
}

pub(crate) use {with_ifma, with_lanes, with_mul32};
