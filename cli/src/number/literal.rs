//! One run of digits, with its prefix, its suffix and whatever may stand between its digits.

use super::cursor::Cursor;
use super::stray::stray;
use super::{Form, ParseError, Syntax};

/// What follows an integer in JavaScript, Python 2, C and Rust. A lone `l` is not here, as it passes for a 1.
const SUFFIXES: &[&str] = &["n", "L", "LL", "U", "UL", "ULL", "u", "ul", "ull", "uL", "uLL", "LU", "LLU"];
/// In Rust, these follow `u` or `i`.
const WIDTHS: &[&str] = &["8", "16", "32", "64", "128", "size"];

pub(super) struct Literal<'a> {
    pub(super) form: Form,
    /// The radix that it was read in.
    pub(super) radix: u32,
    /// Whether it would have another value if it had been meant as decimal.
    pub(super) depends_on_radix: bool,
    /// Whether it is decimal with a leading 0, and would have another value if it had been meant as octal.
    pub(super) looks_octal: bool,
    pub(super) has_prefix: bool,
    pub(super) suffix: Option<&'a str>,
}

pub(super) fn read<'a>(cursor: &mut Cursor<'a>, syntax: Syntax) -> Result<Literal<'a>, ParseError> {
    let prefix = if cursor.eat(&["0x", "0X"]) {
        Some(16)
    } else if cursor.eat(&["0o", "0O"]) {
        Some(8)
    } else {
        // In bare hex, `0b` is two digits.
        (syntax.radix != 16 && cursor.eat(&["0b", "0B"])).then_some(2)
    };
    let radix = prefix.unwrap_or(syntax.radix);
    if !cursor.at_digit(radix) {
        return Err(stray(*cursor, radix));
    }

    let mut digits = String::new();
    let mut last_mark = None;
    loop {
        let start = *cursor;
        let mut group = 0;
        // A group may itself be wrapped.
        let next = loop {
            let run = cursor.take_while(|c| c.is_digit(radix));
            digits.push_str(run);
            group += run.len();
            match gap(*cursor, radix, syntax) {
                Some((None, after)) => *cursor = after,
                Some((Some(mark), after)) => break Some((mark, after)),
                None => break None,
            }
        };
        let next_mark = next.map(|(mark, _)| mark);
        if (last_mark == Some(':') || next_mark == Some(':')) && group != 2 {
            return Err(start.error("colons separate bytes of two hex digits each, and this is not one"));
        }
        if let (Some(mark @ (',' | '.')), None, 10, false) = (last_mark, next_mark, radix, group == 3) {
            return Err(start.error(format!("the last group is not three digits, so `{mark}` may be a decimal mark")));
        }
        let Some((_, after)) = next else { break };
        (last_mark, *cursor) = (next_mark, after);
    }
    let depends_on_radix = prefix.is_none() && radix != 10 && digits.len() > 1;
    let looks_octal = radix == 10
        && digits.starts_with('0')
        && digits.trim_start_matches('0').len() > 1
        && !digits.contains(['8', '9']);
    let (form, suffix) = (Form::literal(digits, radix), suffix(cursor));
    Ok(Literal { form, radix, depends_on_radix, looks_octal, has_prefix: prefix.is_some(), suffix })
}

/// Steps over a suffix, if one stands here.
fn suffix<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let is_set_off = ahead.eat(&["_"]);
    let word = ahead.take_while(char::is_alphanumeric);
    let is_rust = word.strip_prefix(['u', 'i']).is_some_and(|width| WIDTHS.contains(&width));
    (is_rust || !is_set_off && SUFFIXES.contains(&word)).then(|| {
        *cursor = ahead;
        word
    })
}

/// If the digits go on after a gap: the grouping mark in the gap, and the place of the next digit.
fn gap(mut cursor: Cursor, radix: u32, syntax: Syntax) -> Option<(Option<char>, Cursor)> {
    let is_mark = |c| c == '_' || Some(c) == syntax.separator || (c == ':' && radix == 16);
    let eat_mark = |cursor: &mut Cursor| cursor.peek().filter(|_| cursor.eat_if(is_mark));
    let mark = eat_mark(&mut cursor);

    let mut wrap = cursor;
    if wrap.eat(&["\\"]) && wrap.skip_lines() {
        // Mathematica starts the next line with `>`.
        if wrap.eat(&[">"]) {
            wrap.skip_spaces();
        }
        cursor = wrap;
    } else if syntax.join || mark == Some(':') {
        cursor.skip_lines();
    }
    // A line may break on either side of the mark.
    let mark = mark.or_else(|| eat_mark(&mut cursor));
    cursor.at_digit(radix).then_some((mark, cursor))
}
