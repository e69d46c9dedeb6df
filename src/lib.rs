//! Exact big-integer multiplication on AVX-512, AVX2, NEON and scalar kernels chosen at run time. On WebAssembly,
//! build with `-C target-feature=+simd128` for its vectors.
//!
//! Numbers are slices of 64-bit limbs, least significant first.
//!
//! ```
//! let (a, b) = ([u64::MAX, 1], [3]);
//! let mut product = [0; 3];
//! nikhilam::mul(&mut product, &a, &b);
//! assert_eq!(product, [u64::MAX - 2, 5, 0]);
//! ```
//!
//! | For | Use |
//! |---|---|
//! | Products of public values, as fast as possible | [`mul()`], [`sqr`], [`try_mul`], [`try_sqr`] |
//! | Part of a product, or a sum with it | [`try_mul_low`], [`try_mul_high`], [`try_mul_wrapped`], [`try_add_mul`], [`try_sub_mul`], [`try_mul_to_vec`] |
//! | Division, square roots and the gcd | [`div_rem`], [`div_exact`], [`Divisor`], [`sqrt_rem`], [`gcd()`] |
//! | Text, in radices 2 to 62 | [`to_digits`], [`from_digits`] |
//! | Secrets | [`ct`], [`modular`] |
//! | Many large products | [`Prepared`], [`Workspace`] |
//! | A fixed back end, algorithm or thresholds; threads | [`Multiplier`] |
//! | The integers of other crates | [`interop`] |
//! | Addition, subtraction, shifts, and a product by one limb in place | [`limbs`] |
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | `NIKHILAM_BACKEND`, and a buffer kept between calls. Without it: `no_std` with `alloc` |
//! | `parallel` | `Multiplier::with_parallel`, on rayon |
//! | `profile` | Reading and writing threshold profiles, and `NIKHILAM_PROFILE` |
//! | `num-bigint`, `rug`, `dashu`, `crypto-bigint` | [`interop`] for that crate |
//! | `num-bigint-04`, `dashu-04`, `crypto-bigint-05` | The same for that earlier series |
//! | `software-model` | The digit multipliers of AVX-512 and NEON in plain Rust, for testing on any CPU |
//!
//! # Memory
//!
//! Operands of up to 128 limbs use only the stack. A longer product obtains its scratch once, before
//! it writes anything; from an operand of 65536 limbs, that is at most five times the product (and
//! 12 MiB more on WebAssembly). The
//! library keeps one scratch buffer of up to 128 MiB, and up to 6 MiB of roots of unity for each
//! back end that has run. It takes no locks.

#![cfg_attr(not(any(feature = "std", test)), no_std)]

extern crate alloc;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod arch;
pub mod ct;
mod div;
mod error;
mod gcd;
mod integer;
pub mod interop;
mod kernels;
pub mod limbs;
pub mod modular;
mod mul;
mod nikhilam;
mod radix;
mod root;
mod scratch;
mod thresholds;
mod witness;

pub use arch::Backend;
pub use div::{Divisor, div_exact, div_rem};
pub use error::{Error, NameError};
pub use gcd::gcd;
pub use mul::{Algorithm, MAX_PRODUCT_LIMBS, Method, Multiplier, Prepared, Workspace, mul, sqr, try_mul, try_sqr};
pub use mul::{try_add_mul, try_mul_high, try_mul_low, try_mul_to_vec, try_mul_wrapped, try_sub_mul, wrapped_limbs};
pub use nikhilam::trace;
pub use radix::{digits_needed, from_digits, limbs_needed, to_digits};
pub use root::sqrt_rem;
#[cfg(feature = "profile")]
pub use thresholds::{Profile, ProfileError};
pub use thresholds::{Threshold, Thresholds};
