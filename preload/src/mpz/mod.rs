//! The functions on GMP's integers.
//!
//! GMP's contract for all: any output may be an input too, an input may be read-only, and an output may have no limbs
//! yet. Two outputs are never the same.

mod callers;
mod division;
mod gcd;
mod integer;
mod memory;
mod power;
mod product;
mod root;
mod sequences;
mod text;
