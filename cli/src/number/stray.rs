//! Says what a character that does not belong probably means, and what would settle it.

use super::ParseError;
use super::cursor::{Cursor, is_blank};

/// The error for whatever stands at `cursor`, where digits in `radix` have ended or should start.
pub(super) fn stray(cursor: Cursor, radix: u32) -> ParseError {
    let mut next = cursor;
    let new_line = next.skip_lines();
    let Some(c) = next.peek() else {
        return cursor.error("the text ends where a digit should be");
    };
    if !cursor.peek().is_some_and(is_blank) {
        return cursor.error(cause(cursor, c, radix));
    }
    if !cursor.follows_digit() {
        return cursor.error("there is white space where it cannot stand");
    }
    let place = if new_line { "on this line" } else { "here" };
    next.error(match c {
        _ if c.is_digit(radix) => {
            format!("a second number starts {place}; if it is all one number split into pieces, pass --join")
        }
        '+' | '-' | '\u{2212}' => format!("a second number starts {place}, and an operand is one number"),
        _ => format!("{} follows the number", describe(c)),
    })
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
            "`{c}` could be scientific notation, which may be rounded, or a hex digit; \
             write a short form like 1*10^10, or pass --input-radix 16"
        ),
        ':' if radix == 16 => "a byte should follow this `:`; the text may be cut short".into(),
        ':' | 'a'..='f' | 'A'..='F' if radix == 10 => {
            format!("`{c}` is not a decimal digit; for hex without 0x, pass --input-radix 16")
        }
        '_' => "`_` can only stand between two digits".into(),
        '\\' => "a backslash must end its line, and the digits go on in the next; the text may be cut short".into(),
        _ => {
            let kind = match radix {
                2 => "binary",
                10 => "decimal",
                _ => "hex",
            };
            format!("{} is not a {kind} digit", describe(c))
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
