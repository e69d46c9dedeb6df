//! Products of the integer types of other crates.
