//! One run of digits, with its prefix and whatever may stand between its digits.

use super::cursor::Cursor;
use super::stray::stray;
use super::{Form, ParseError, Syntax};

pub(super) struct Literal {
    pub(super) form: Form,
    /// The radix that it was read in.
    pub(super) radix: u32,
    /// Whether it would have another value if it had been meant as decimal.
    pub(super) depends_on_radix: bool,
}

pub(super) fn read(cursor: &mut Cursor, syntax: Syntax) -> Result<Literal, ParseError> {
    let prefix = if cursor.eat(&["0x", "0X"]) {
        Some(16)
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
    Ok(Literal { form: Form::literal(digits, radix), radix, depends_on_radix })
}

/// If the digits go on after a gap: the grouping mark in the gap, and the place of the next digit.
fn gap(mut cursor: Cursor, radix: u32, syntax: Syntax) -> Option<(Option<char>, Cursor)> {
    let is_mark = |c| c == '_' || Some(c) == syntax.separator || (c == ':' && radix == 16);
    let mark = cursor.peek().filter(|&c| is_mark(c));
    cursor.eat_if(is_mark);

    let mut wrap = cursor;
    if wrap.eat(&["\\"]) && wrap.skip_lines() {
        cursor = wrap;
    } else if syntax.join || mark == Some(':') {
        cursor.skip_lines();
    }
    cursor.at_digit(radix).then_some((mark, cursor))
}
