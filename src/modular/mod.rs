//! Modular products and powers, on little-endian limbs.
//!
//! | Modulus | Use | May be secret |
//! |---|---|---|
//! | odd | [`Montgomery`] on slices, or [`Residue`] | modulus, operands, exponent |
//! | odd, many at once | [`Batch`] | moduli, operands, exponents |
//! | odd, with one base for many powers | [`FixedBase`] | modulus, base, exponents |
//! | `2^k ± c` | [`NearBase`] | operands, exponent |
//! | any but zero | [`pow_vartime`] | nothing |
//!
//! Lengths are always public. `docs/crypto.md` says what is promised and how it is checked. There
//! has been no audit.

// Every function here is generic or `#[inline]`, so that it is compiled only into the programs that call it.

mod arithmetic;
mod batch;
mod digits;
mod error;
mod fixed_base;
mod fixed_windows;
mod lane_scan;
mod limb_product;
mod montgomery;
mod near_base;
mod odd_modulus;
mod radix;
mod residue;
mod sliding_windows;
mod strips;
mod vartime;
mod weights;

pub use batch::Batch;
pub use error::Error;
pub use fixed_base::FixedBase;
pub use montgomery::Montgomery;
pub use near_base::NearBase;
pub use residue::Residue;
pub use vartime::pow_vartime;
