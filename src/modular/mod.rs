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

mod digit_power;
mod error;
mod fold;
mod fold_short;
mod form;
mod long;
mod montgomery;
mod near_base;
mod odd;
mod power;
mod radix52;
mod two_adic;
mod vartime;

pub use error::Error;
pub use montgomery::Montgomery;
pub use near_base::NearBase;
pub use vartime::pow_vartime;
