//! A place in a text, and the errors that name one.

use std::fmt;

/// Why a text is not a number, and where.
#[derive(Debug)]
pub struct ParseError {
    line: usize,
    column: usize,
    cause: String,
    /// Whether the text may be hex without a prefix. The caller knows how its user would say so.
    pub may_be_hex: bool,
}

impl ParseError {
    /// An error at the character that follows `before`.
    pub(super) fn after(before: &str, cause: impl Into<String>) -> Self {
        let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|&c| !is_line_break(c)).count();
        Self { line, column, cause: cause.into(), may_be_hex: false }
    }

    pub(super) fn perhaps_hex(self) -> Self {
        Self { may_be_hex: true, ..self }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.cause)
    }
}

impl std::error::Error for ParseError {}

pub(super) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// White space, the invisible marks that come along with a paste, and DOS's end-of-file mark.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\x1a' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{feff}')
}

/// Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub(super) fn rest(self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The text from `start` to here.
    pub(super) fn since(self, start: Self) -> &'a str {
        &self.text[start.offset..self.offset]
    }

    /// Whether only blanks remain.
    pub(super) fn is_at_end(self) -> bool {
        self.rest().chars().all(is_blank)
    }

    pub(super) fn peek(self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn at_digit(self, radix: u32) -> bool {
        self.peek().is_some_and(|c| c.is_digit(radix))
    }

    pub(super) fn follows_digit(self) -> bool {
        self.text[..self.offset].ends_with(|c: char| c.is_ascii_hexdigit())
    }

    /// Steps over the first of `tokens` that stands here, if any does.
    pub(super) fn eat(&mut self, tokens: &[&str]) -> bool {
        let found = tokens.iter().find(|token| self.rest().starts_with(**token));
        self.offset += found.map_or(0, |token| token.len());
        found.is_some()
    }

    /// Steps over one character, if it is wanted.
    pub(super) fn eat_if(&mut self, wanted: impl Fn(char) -> bool) -> bool {
        let found = self.peek().filter(|&c| wanted(c));
        self.offset += found.map_or(0, char::len_utf8);
        found.is_some()
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    /// Steps over blanks within the line, and tells whether there were any.
    pub(super) fn skip_spaces(&mut self) -> bool {
        !self.take_while(|c| is_blank(c) && !is_line_break(c)).is_empty()
    }

    /// Steps over all blanks, and tells whether a line ended among them.
    pub(super) fn skip_lines(&mut self) -> bool {
        self.take_while(is_blank).contains(is_line_break)
    }

    pub(super) fn error(self, cause: impl Into<String>) -> ParseError {
        ParseError::after(&self.text[..self.offset], cause)
    }
}
