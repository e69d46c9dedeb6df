//! The name that a program prints before a number: `Modulus=`, `%1 =`, `Out[1]=`, `modulus:`, `const n =`.
//!
//! A label is skipped, so it must be certain that no part of the value is in it. Whatever could be digits stays
//! digits, and whatever could be arithmetic makes an equation, whose right side need not be the number meant.

use super::cursor::{Cursor, is_blank, is_line_break};
use super::{ParseError, Syntax};

/// Mathematica's marks for the forms that print an integer whole and in decimal.
const WHOLE_FORMS: &[&str] = &["//InputForm", "//FullForm", "//OutputForm"];
/// After one of these, a colon starts a type and does not end the label: `let n: u64 = 5;`.
const DECLARATIONS: &[&str] = &["let ", "const ", "static ", "pub "];

/// Steps over a label and the blanks after it, if one stands here, and returns its name.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, syntax: Syntax) -> Result<Option<&'a str>, ParseError> {
    let mut after = *cursor;
    let name = name(&mut after);
    after.skip_spaces();
    let is_label = !name.is_empty()
        && if after.eat(&[":=", "="]) {
            // `n-k = 5` is an equation, where `private-key:` is a name.
            !name.contains('-') && after.peek() != Some('=') && !could_be_digits(name, syntax)
        } else {
            !name.contains(':') && ends_at_colon(name, after, syntax) && after.eat(&[":"])
        };
    if is_label {
        after.skip_lines();
        if after.peek().is_none() {
            return Err(cursor.error("no number follows this label"));
        }
        *cursor = after;
        return Ok(Some(name));
    }
    let Some((left, _)) = cursor.rest().split_once('=').filter(|_| syntax.separator != Some('=')) else {
        return Ok(None);
    };
    match left.trim_end() {
        _ if left.contains(is_line_break) => Ok(None),
        "" => Err(cursor.error("there is no name before this `=`")),
        left if could_be_digits(left, syntax) => {
            Err(cursor.error("what stands before `=` could be digits, so it is no label; an operand is one number"))
        }
        _ => Err(cursor.error("this is an equation, and an operand is one number; only a name can be its label")),
    }
}

/// The place of the first `=` or `:` from `cursor` on that ends a label.
pub(super) fn find_end(mut cursor: Cursor, syntax: Syntax) -> Option<Cursor> {
    loop {
        let before = cursor.take_while(|c| !matches!(c, '=' | ':') || Some(c) == syntax.separator);
        let word = before.trim_end_matches(' ').rsplit(|c| !is_in_word(c)).next()?;
        if cursor.peek()? == '=' || word.starts_with(char::is_alphabetic) && ends_at_colon(word, cursor, syntax) {
            return Some(cursor);
        }
        cursor.eat(&[":"]);
    }
}

/// The radix that a name such as `n_hex` speaks of.
pub(super) fn radix_named(name: &str) -> Option<u32> {
    name.split(|c: char| !c.is_alphabetic()).find_map(|word| match word.to_lowercase().as_str() {
        "bin" | "binary" => Some(2),
        "oct" | "octal" => Some(8),
        "dec" | "decimal" => Some(10),
        "hex" | "hexadecimal" => Some(16),
        _ => None,
    })
}

/// Steps over the words that stand here, with spaces between them.
fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = *cursor;
    let mut awaits_type = start.clone().eat(DECLARATIONS);
    let mut ahead = start;
    while word(&mut ahead) {
        *cursor = ahead;
        let is_spaced = ahead.skip_spaces();
        if awaits_type && ahead.eat(&[": "]) {
            awaits_type = false;
        } else if !is_spaced {
            break;
        }
    }
    cursor.since(start)
}

/// Steps over a word such as `prime1`, `key.n`, `private-key`, `%1` or `Out[1]`, and tells whether one stood here.
fn word(cursor: &mut Cursor) -> bool {
    let mut ahead = *cursor;
    ahead.take_while(|c| matches!(c, '_' | '$' | '%'));
    // PARI/GP and gdb number their results.
    let is_numbered = matches!(ahead.since(*cursor), "%" | "$") && ahead.at_digit(10);
    if !is_numbered && !ahead.peek().is_some_and(char::is_alphabetic) {
        return false;
    }
    loop {
        ahead.take_while(is_in_word);
        *cursor = ahead;
        if !(ahead.eat(&[".", "-"]) && ahead.peek().is_some_and(char::is_alphabetic)) {
            break;
        }
    }
    ahead = *cursor;
    if ahead.eat(&["["]) && !ahead.take_while(|c| c.is_ascii_digit()).is_empty() && ahead.eat(&["]"]) {
        ahead.eat(WHOLE_FORMS);
        *cursor = ahead;
    }
    true
}

/// Not every numeral: `x²` is a power.
fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Whether `name` is a label, given that a colon stands at `colon`.
///
/// Whatever the radix, three things speak of hex groups: two characters, hex digits alone, and a digit hard against
/// the colon. Any two of them leave a doubt, as in `c5: 01`, `fe80:1` and the mistyped `cS:01`.
fn ends_at_colon(name: &str, mut colon: Cursor, syntax: Syntax) -> bool {
    colon.eat(&[":"]);
    let signs_of_hex = [name.len() == 2, name.chars().all(|c| c.is_ascii_hexdigit()), colon.at_digit(16)];
    signs_of_hex.into_iter().filter(|&sign| sign).count() < 2 && !could_be_digits(name, syntax)
}

fn could_be_digits(name: &str, syntax: Syntax) -> bool {
    name.chars().all(|c| c.is_digit(syntax.radix) || c == '_' || Some(c) == syntax.separator || is_blank(c))
}
