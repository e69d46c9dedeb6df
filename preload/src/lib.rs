//! Stands in for GMP's multiplication: `LD_PRELOAD=libnikhilam_gmp.so gp`.
//!
//! GMP calls its own products through the PLT, so division, GCD and radix conversion come here too.
//! Nothing runs until the first call: there is no constructor.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

mod allocator;
mod gmp;
mod partial;
mod policy;
mod product;
mod signals;
mod stats;
