//! Stands in for GMP's multiplication: `LD_PRELOAD=libnikhilam_gmp.so gp`.
//!
//! GMP calls its own products through the PLT, so division, GCD and radix conversion come here too.
//! Nothing runs until the first call: there is no constructor.
//!
//! It must never bring its host down, so every function can do without GMP, without memory and after a panic.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

mod allocator;
mod gmp;
mod loader;
mod partial;
mod policy;
mod product;
mod signals;
mod stats;
#[cfg(test)]
mod tests;
mod unwinding;
