//! A whole text: one value, and what programs print around it.
//!
//! ```text
//! text  = [label] (value | '"' value '"' | "'" value "'" | "mpz(" value ")") [";"]
//! value = sum | decimal " (" hex ")"
//! ```

use super::cursor::Cursor;
use super::grammar::{self, Value};
use super::stray::{stray, surplus};
use super::{Form, ParseError, Syntax, label};

/// What may open a value, and what then closes it. gmpy2 prints `mpz(95)`.
const ENCLOSURES: [(&str, &str); 3] = [("\"", "\""), ("'", "'"), ("mpz(", ")")];

pub(super) fn parse(text: &str, syntax: Syntax) -> Result<Form, ParseError> {
    let mut cursor = Cursor::new(text);
    cursor.skip_lines();
    if cursor.peek().is_none() {
        return Err(Cursor::new(text).error("it is empty: there is no number"));
    }
    let name = label::read(&mut cursor, syntax)?;
    // A later label trips the parser in many ways, as its letters may be hex digits, and is the real cause of each.
    after_label(cursor, name, syntax).map_err(|error| match (label::find_end(cursor, syntax), name) {
        (Some(at), Some(_)) => {
            at.error("a second label ends here, and an operand is one number with one label at most")
        }
        (Some(at), None) => {
            at.error("a label ends here, but other text stands before it, and an operand is one number")
        }
        (None, _) => error,
    })
}

fn after_label(start: Cursor, name: Option<&str>, syntax: Syntax) -> Result<Form, ParseError> {
    let mut cursor = start;
    let enclosure = ENCLOSURES.into_iter().find(|(opening, _)| cursor.eat(&[opening]));
    let value = match said_twice(&mut cursor)? {
        Some(value) => value,
        None => grammar::read(&mut cursor, syntax)?,
    };
    if let Some((opening, closing)) = enclosure
        && !cursor.eat(&[closing])
    {
        return Err(if cursor.is_at_end() {
            start.error(format!("this `{opening}` is not closed; the text may be cut short"))
        } else {
            stray(cursor, value.radix)
        });
    }

    let mut ahead = cursor;
    ahead.skip_spaces();
    let has_semicolon = ahead.eat(&[";"]);
    if has_semicolon {
        cursor = ahead;
    }
    if !cursor.is_at_end() {
        return Err(if cursor.follows_digit() && !value.has_suffix {
            stray(cursor, value.radix)
        } else {
            surplus(cursor)
        });
    }

    if let Some(at) = value.octal_in_source.filter(|_| has_semicolon || value.has_suffix) {
        return Err(at.error("in source code a leading 0 may mean octal; write 0o for octal, or drop the 0"));
    }
    match name.and_then(label::radix_named) {
        Some(radix) if radix != syntax.radix && value.has_bare_digits => {
            let cause =
                format!("the label speaks of radix {radix}, but these digits are read in radix {}", syntax.radix);
            Err(if radix == 16 { start.error(cause).perhaps_hex() } else { start.error(cause) })
        }
        _ => value.form,
    }
}

/// OpenSSL prints a value of one word in both radixes, as `65537 (0x10001)`, even among values in bare hex.
fn said_twice<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Value<'a>>, ParseError> {
    let mut ahead = *cursor;
    let negative = ahead.eat(&["-"]);
    let Ok(decimal) = ahead.take_while(|c| c.is_ascii_digit()).parse::<u128>() else { return Ok(None) };
    if !(ahead.skip_spaces() && ahead.eat(&[if negative { "(-0x" } else { "(0x" }])) {
        return Ok(None);
    }
    let hex = ahead.take_while(|c| c.is_ascii_hexdigit());
    if !ahead.eat(&[")"]) {
        return Ok(None);
    }
    if u128::from_str_radix(hex, 16) != Ok(decimal) {
        return Err(cursor.error("this number and the one in parentheses differ, and an operand is one number"));
    }
    *cursor = ahead;
    let form = Ok(Form::literal(hex.into(), 16).negative_if(negative));
    Ok(Some(Value { form, radix: 16, has_suffix: false, has_bare_digits: false, octal_in_source: None }))
}
