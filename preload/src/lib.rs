//! Stands in for GMP's arithmetic: `LD_PRELOAD=libnikhilam_gmp.so gp`.
//!
//! It takes the calls that programs make. Where GMP's own calls pass through the PLT, they come here too.
//! Nothing runs until the first call: there is no constructor.
//!
//! It must never bring its host down, so every function can do without GMP, without memory and after a panic.

#![cfg(all(target_os = "linux", target_pointer_width = "64"))]

#[macro_use]
mod export;

mod allocator;
mod gmp;
mod loader;
// It takes two instructions of assembly to learn who called.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod mpz;
mod operations;
mod partial;
mod policy;
mod product;
mod secret;
mod signals;
mod staging;
mod stats;
#[cfg(test)]
mod tests;
mod unwinding;
