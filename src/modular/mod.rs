//! Modular products and powers, on little-endian limbs.
//!
//! | Modulus | Use | May be secret |
//! |---|---|---|
//! | odd | [`Montgomery`] | modulus, operands, exponent |
//! | `2^k ± c` | [`NearBase`] | operands, exponent |
//! | any but zero | [`pow_vartime`] | nothing |
//!
//! Lengths are always public. `docs/crypto.md` says what is promised and how it is checked. There
//! has been no audit.

// Every function here is generic or `#[inline]`, so that it is compiled only into the programs that call it.

mod arithmetic;
mod digits;
mod error;
mod fixed_windows;
mod lane_scan;
mod limb_product;
mod montgomery;
mod near_base;
mod odd_modulus;
mod radix;
mod sliding_windows;
mod strips;
mod vartime;

pub use error::Error;
pub use montgomery::Montgomery;
pub use near_base::NearBase;
pub use vartime::pow_vartime;
