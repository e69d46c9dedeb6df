//! Constant-time products and modular arithmetic against GMP, on every back end.

#[path = "../common/mod.rs"]
mod common;

mod checks;
mod errors;
#[cfg(unix)]
mod guard_pages;
mod hard_inputs;
mod many;
mod public_powers;
mod shapes;
mod vectors;
mod wiping;
