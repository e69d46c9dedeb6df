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
pub(crate) use digit_lanes::{Fma48, IfmaBody, IfmaKernels, StepProducts};
pub(crate) use entry::Entry;
pub(crate) use hints::{align_caller, any_word, off_the_straight_path, opaque};
pub(crate) use kind::{Family, Kind};
pub(crate) use lanes::{Ifma, Lanes, MAX_LANES, RADIX52_MASK, unroll};
pub(crate) use words::{Kernel, Product, STRIP, Words, try_kernel};

cfg_if::cfg_if! {
    if #[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))] {
        mod assembly;
        pub(crate) mod x86_64;
        pub(crate) use x86_64 as native;
    } else if #[cfg(all(
        target_arch = "aarch64", target_feature = "neon", target_endian = "little", target_pointer_width = "64"
    ))] {
        pub(crate) mod aarch64;
        mod assembly;
        pub(crate) use aarch64 as native;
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

pub(crate) use {with_ifma, with_lanes};
