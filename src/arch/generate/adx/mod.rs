//! x86-64 with `mulx`, `adcx` and `adox`: low halves carry through CF while high halves use OF.

mod chains;
mod karatsuba;
mod montgomery;
mod shifts;
mod words;

use super::code::{Code, emit};

pub struct Adx;

/// A function whose `body` changes the `saved` registers, which the caller expects back.
fn saving(saved: &[&str], body: impl FnOnce(&mut Code)) -> Code {
    let mut code = Code::default();
    saved.iter().for_each(|register| emit!(code, "push {register}"));
    body(&mut code);
    saved.iter().rev().for_each(|register| emit!(code, "pop {register}"));
    emit!(code, "ret");
    code
}
