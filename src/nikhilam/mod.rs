//! The Nikhilam identity in its bit-serial and near-base forms.
//!
//! For a base `x`, with `a = x + α` and `b = x + β`: `ab = x(a + β) + αβ`.

pub(crate) mod bit_serial;
pub(crate) mod hybrid;
pub(crate) mod near_base;
pub mod trace;
