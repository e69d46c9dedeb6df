//! Reads numbers as people have them, and refuses those whose meaning is in doubt.
//!
//! This module uses nothing else of the program, so that the fuzz target can include it.

mod cursor;
mod decode;
mod form;
mod grammar;
mod integer;
mod label;
mod literal;
mod statement;
mod stray;

pub use cursor::ParseError;
pub use form::Form;
pub use integer::Integer;

/// What the user has said about the way the numbers are written.
#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    /// The radix of digits that have no prefix: 2, 10 or 16.
    pub radix: u32,
    /// A character that groups digits, besides `_`.
    pub separator: Option<char>,
    /// Whether digits with spaces or line breaks between them are one number.
    pub join: bool,
    /// No value, final or intermediate, may be over 2 to this power.
    pub max_bits: u64,
}

/// Checks the text and the size of a number, in linear time. [`Form::value`] does the arithmetic.
pub fn parse(bytes: &[u8], syntax: Syntax) -> Result<Form, ParseError> {
    statement::parse(&decode::decode(bytes)?, syntax)
}

#[cfg(test)]
mod tests;
