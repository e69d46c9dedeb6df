//! Says what a character that does not belong probably means, and what would settle it.

use super::ParseError;
use super::cursor::{Cursor, is_blank};

/// What PARI/GP, Mathematica and others print in place of digits.
const ELISIONS: &[&str] = &["[+++]", "<<", "...", "…"];

/// The error for whatever stands at `cursor`, where digits in `radix` have ended or should start.
pub(super) fn stray(cursor: Cursor, radix: u32) -> ParseError {
    let mut next = cursor;
    let new_line = next.skip_lines();
    let Some(c) = next.peek() else {
        return cursor.error("the text ends where a digit should be");
    };
    if ELISIONS.iter().any(|elision| next.rest().starts_with(elision)) {
        return next.error("digits have been left out here; have the program print the number in full");
    }
    if !cursor.peek().is_some_and(is_blank) {
        let error = cursor.error(cause(cursor, c, radix));
        let is_hex = radix == 10 && (c.is_ascii_hexdigit() || c == ':') && !is_in_word(cursor);
        return if is_hex { error.perhaps_hex() } else { error };
    }
    if !cursor.follows_digit() {
        return cursor.error("there is white space where it cannot stand");
    }
    let place = if new_line { "on this line" } else { "here" };
    let mut group = next;
    if c.is_digit(radix) {
        next.error(format!("a second number starts {place}; if it is all one number split into pieces, pass --join"))
    } else if new_line && group.eat(&[",", ".", "'", "_", ":"]) && group.at_digit(radix) {
        let options = if matches!(c, '_' | ':') { "--join".into() } else { format!("--join --separator \"{c}\"") };
        next.error(format!("`{c}` starts this line; if the number goes on here, pass {options}"))
    } else {
        surplus(cursor)
    }
}

/// The error for text that follows a complete number.
pub(super) fn surplus(mut cursor: Cursor) -> ParseError {
    let place = if cursor.skip_lines() { "on this line" } else { "here" };
    cursor.error(match cursor.peek().unwrap_or_default() {
        '0'..='9' | '+' | '-' | '\u{2212}' => format!("a second number starts {place}, and an operand is one number"),
        c => format!("{} follows the number", describe(c)),
    })
}

/// Whether a letter that is no hex digit comes before the word's end, as in `error` and unlike in `ffL`.
fn is_in_word(mut cursor: Cursor) -> bool {
    cursor.take_while(|c| c.is_ascii_hexdigit());
    !matches!(cursor.take_while(char::is_alphabetic), "" | "L")
}

fn cause(mut cursor: Cursor, c: char, radix: u32) -> String {
    let after_digit = cursor.follows_digit();
    cursor.eat_if(|_| true);
    let mut exponent = cursor;
    exponent.eat(&["+", "-"]);
    let group = cursor.take_while(|c| c.is_digit(radix)).len();
    let between_digits = after_digit && group > 0;
    match c {
        ',' | '.' if between_digits && group == 3 => format!(
            "`{c}` could group thousands, start a fraction or part two numbers; if it groups, pass --separator {c}"
        ),
        ',' if between_digits => {
            "`,` could start a fraction, part two numbers or group digits; if it groups, pass --separator ,".into()
        }
        '.' if group > 0 => "`.` starts a fraction, and an operand is an integer".into(),
        '\'' | '\u{2019}' if between_digits => format!("if `{c}` groups digits, pass --separator \"{c}\""),
        'e' | 'E' if radix == 10 && after_digit && exponent.at_digit(10) => format!(
            "`{c}` could be a hex digit, or scientific notation, which may be rounded and needs a short form like 1*10^10"
        ),
        ':' if radix == 16 => "a byte should follow this `:`; the text may be cut short".into(),
        'l' if after_digit => "`l` could be a suffix or a mistyped 1; the suffix is written `L`".into(),
        '_' => "`_` can only stand between two digits".into(),
        '\\' => "a backslash must end its line, and the digits go on in the next; the text may be cut short".into(),
        _ => {
            let kind = match radix {
                2 => "a binary",
                8 => "an octal",
                10 => "a decimal",
                _ => "a hex",
            };
            format!("{} is not {kind} digit", describe(c))
        }
    }
}

/// Look-alikes and control characters are named by their code.
fn describe(c: char) -> String {
    match c {
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if c.is_control() => format!("U+{:04X}", u32::from(c)),
        _ => format!("`{c}` (U+{:04X})", u32::from(c)),
    }
}
