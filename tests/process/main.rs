//! Behaviour that depends on the state of the process: its allocator, its environment and its
//! floating-point mode.
//!
//! The library chooses a back end, builds tables and keeps a buffer once in a process. So these
//! tests multiply only in forked children, each of which starts with none of that done.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod allocation;
mod child;
mod environment;
mod rounding;
