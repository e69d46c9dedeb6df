//! Products: the entry points, the ladder that chooses a method, and one algorithm a file.

mod algorithm;
pub(crate) mod basecase;
mod call;
mod dense;
mod digits;
mod entry;
mod fallible;
mod fft;
mod forms;
mod karatsuba;
mod ladder;
mod method;
pub(crate) mod mpn;
mod multiplier;
mod ntt;
pub(crate) mod pieces;
mod prepared;
mod share;
mod slices;
mod stack;
pub(crate) mod table;
#[cfg(test)]
mod tests;
mod threads;
mod toom3;
mod transform;
mod tree;
mod window;
mod words;
mod workspace;
pub(crate) mod wrapped;

pub use algorithm::Algorithm;
pub use call::MAX_PRODUCT_LIMBS;
pub(crate) use digits::descending;
pub use entry::{mul, sqr, try_mul, try_sqr};
pub(crate) use fallible::with_temporary;
pub use forms::{try_add_mul, try_mul_high, try_mul_low, try_mul_to_vec, try_mul_wrapped, try_sub_mul, wrapped_limbs};
pub(crate) use ladder::Ladder;
pub use method::Method;
pub use multiplier::Multiplier;
pub use prepared::Prepared;
pub(crate) use window::Reused;
pub use workspace::Workspace;
