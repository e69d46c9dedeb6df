//! Exact big-integer multiplication on kernels chosen at run time.

#![cfg_attr(not(any(feature = "std", test)), no_std)]

extern crate alloc;

mod arch;
pub mod ct;
mod error;
pub mod interop;
mod kernels;
pub mod limbs;
pub mod modular;
mod mul;
mod nikhilam;
mod scratch;
mod thresholds;

pub use arch::Backend;
pub use error::{Error, NameError};
pub use mul::{Algorithm, MAX_PRODUCT_LIMBS, Method, Multiplier, Prepared, Workspace, mul, sqr, try_mul, try_sqr};
pub use nikhilam::trace;
pub use thresholds::*;
