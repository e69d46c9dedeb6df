//! Radix conversion, built on products. All of it is variable-time.
//!
//! Below, `B = 2^64` and `r` is the radix. A *word* is as many digits as always fit in a limb: 19 in decimal.
//!
//! | Number | Printing | Parsing |
//! |---|---|---|
//! | In a radix that is a power of two | [`bits`] | [`bits`] |
//! | Short, in decimal | [`table`]: sums of products with powers that are baked in | [`table`] |
//! | Short, in another radix | [`short`]: a division for each word | [`short`]: a multiplication for each word |
//! | Longer | [`remainders`]: a tree of divisions | [`parse`]: a tree of products |
//! | Long | [`fractions`]: a tree of partial products, down to its [`leaves`] | The same |

mod bits;
mod entry;
mod fractions;
mod leaves;
mod notation;
mod parse;
mod power;
mod remainders;
mod short;
mod table;
#[cfg(test)]
mod tests;
mod tree;

pub use entry::{digits_needed, from_digits, limbs_needed, to_digits};
