//! The C interface. `include/nikhilam.h` states each function's contract.

mod arguments;
mod checked;
mod claims;
mod handles;
mod mpn;
mod operations;
mod radix;
mod status;
