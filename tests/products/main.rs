//! Products, squares and passes against GMP, on every back end and algorithm.

#[path = "../common/mod.rs"]
mod common;

mod digits;
mod errors;
#[cfg(unix)]
mod guard_pages;
mod hard_inputs;
mod near_base;
mod paper;
mod passes;
mod shapes;
mod thresholds;
mod vectors;
