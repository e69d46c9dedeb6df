//! The C interface. `include/nikhilam.h` states each function's contract.

mod arguments;
mod checked;
mod handles;
mod mpn;
mod status;
