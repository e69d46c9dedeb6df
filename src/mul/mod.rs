//! Products: the entry points, the planner, and one algorithm a file.

mod algorithm;
mod basecase;
mod dispatch;
mod entry;
mod fft;
pub(crate) mod fixed_time;
mod karatsuba;
mod method;
mod multiplier;
mod ntt;
mod planner;
mod prepared;
mod radix52;
mod slices;
pub(crate) mod table;
mod thin;
mod threads;
mod toom3;
mod transform;
mod tree;
mod workspace;

pub use algorithm::Algorithm;
pub use dispatch::MAX_PRODUCT_LIMBS;
pub use entry::{mul, sqr, try_mul, try_sqr};
pub use method::Method;
pub use multiplier::Multiplier;
pub(crate) use planner::{Planner, Tier};
pub use prepared::Prepared;
pub use workspace::Workspace;
