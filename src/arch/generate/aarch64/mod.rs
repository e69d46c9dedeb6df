//! aarch64 with `mul`, `umulh` and `adcs`: a row is one chain of low halves, then one of high halves.

mod montgomery;
mod words;

use super::code::{Code, emit};

pub struct Aarch64;

/// A function whose `body` changes the `saved` registers, which the caller expects back. They go in pairs.
fn saving(saved: &[&str], body: impl FnOnce(&mut Code)) -> Code {
    let mut code = Code::default();
    saved.chunks(2).for_each(|pair| emit!(code, "stp {}, {}, [sp, #-16]!", pair[0], pair[1]));
    body(&mut code);
    saved.chunks(2).rev().for_each(|pair| emit!(code, "ldp {}, {}, [sp], #16", pair[0], pair[1]));
    emit!(code, "ret");
    code
}
