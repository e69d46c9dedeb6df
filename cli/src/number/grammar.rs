//! Signs and short forms.
//!
//! ```text
//! sum     = [sign] product {sign product}
//! product = power {"*" power}
//! power   = (literal | "(" sum ")") ["^" power]
//! ```
//!
//! A short form stays on one line, so that a list of signed numbers is never taken for a sum.

use super::cursor::Cursor;
use super::stray::stray;
use super::{Form, ParseError, Syntax, literal};

const PLUS: &[&str] = &["+"];
const MINUS: &[&str] = &["-", "\u{2212}"];
const TIMES: &[&str] = &["*", "×"];
const POWER: &[&str] = &["^", "**"];

/// Bounds the recursion through parentheses and exponents.
const MAX_DEPTH: usize = 32;
/// An exponent is computed as it is read, so it must be cheap.
const MAX_EXPONENT_BITS: u64 = 128;

/// A literal or a short form, and what its surroundings need to know of it.
pub(super) struct Value<'a> {
    /// An error here is a doubt about the whole. It yields to any fault in the text that follows, which explains more.
    pub(super) form: Result<Form, ParseError>,
    /// That of the last literal.
    pub(super) radix: u32,
    pub(super) has_suffix: bool,
    /// Whether a literal has no prefix.
    pub(super) has_bare_digits: bool,
    /// The first literal that C would read as octal, with another value.
    pub(super) octal_in_source: Option<Cursor<'a>>,
}

pub(super) fn read<'a>(cursor: &mut Cursor<'a>, syntax: Syntax) -> Result<Value<'a>, ParseError> {
    let start = *cursor;
    let mut parser = Parser {
        cursor: start,
        syntax,
        radix: syntax.radix,
        first_operator: None,
        radix_in_doubt: None,
        octal_in_source: None,
        suffix: None,
        has_power: false,
        has_bare_digits: false,
    };
    let form = parser.sum(0)?;
    *cursor = parser.cursor;
    let Parser { radix, has_bare_digits, octal_in_source, suffix, .. } = parser;
    let form = parser.doubt(start, &form).map_or(Ok(form), Err);
    Ok(Value { form, radix, has_suffix: suffix.is_some(), has_bare_digits, octal_in_source })
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    /// That of the latest literal.
    radix: u32,
    first_operator: Option<Cursor<'a>>,
    radix_in_doubt: Option<Cursor<'a>>,
    octal_in_source: Option<Cursor<'a>>,
    /// The first that a literal has.
    suffix: Option<&'a str>,
    has_power: bool,
    has_bare_digits: bool,
}

impl Parser<'_> {
    /// Why `form`, which was read from `start` to here, cannot be taken as it stands.
    fn doubt(&self, start: Cursor, form: &Form) -> Option<ParseError> {
        let text = self.cursor.since(start);
        Some(match (self.first_operator, self.radix_in_doubt, self.suffix) {
            // 2024-01-02 is a date, 10-20 a range, and (5) is an accountant's −5.
            (Some(at), ..) if !self.has_power => {
                at.error("this is not one number, nor a short form, which has a power in it, as in 3*2^1000+1")
            }
            (Some(_), Some(at), _) => at.error(format!(
                "in a short form, these digits could be decimal or radix {}; \
                 give them a prefix, or put dec: before the operand",
                self.syntax.radix
            )),
            (.., Some(suffix)) if text.contains('^') => start.error(format!(
                "in a language with the suffix `{suffix}`, `^` may be exclusive or; for a power, write `**`"
            )),
            (.., Some(suffix)) if suffix.contains(['u', 'U']) && MINUS.iter().any(|sign| text.starts_with(sign)) => {
                start.error(format!("the suffix `{suffix}` means unsigned, so a negative value may wrap around"))
            }
            _ if form.exceeds(self.syntax.max_bits) => self.too_large(start),
            _ => return None,
        })
    }

    fn sum(&mut self, depth: usize) -> Result<Form, ParseError> {
        let mut negative = !self.cursor.eat(PLUS) && self.cursor.eat(MINUS);
        let mut terms = Vec::new();
        loop {
            terms.push(self.product(depth)?.negative_if(negative));
            let mut ahead = self.cursor;
            let spaced = ahead.skip_spaces();
            let sign = ahead;
            if spaced && (ahead.eat(PLUS) || ahead.eat(MINUS)) && !ahead.skip_spaces() {
                return Err(sign.error("a second number may start here; in a sum, space both sides of the sign alike"));
            }
            negative = self.operator(MINUS);
            if !negative && !self.operator(PLUS) {
                return Ok(Form::sum(terms));
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Form, ParseError> {
        let mut factors = vec![self.power(depth)?];
        while self.operator(TIMES) {
            factors.push(self.power(depth)?);
        }
        Ok(Form::product(factors))
    }

    fn power(&mut self, depth: usize) -> Result<Form, ParseError> {
        let start = self.cursor;
        if depth > MAX_DEPTH {
            return Err(start.error(format!("the short form is nested more than {MAX_DEPTH} deep")));
        }
        let base = self.atom(depth)?;
        if !self.operator(POWER) {
            return Ok(base);
        }
        self.has_power = true;

        let at = self.cursor;
        let negative = self.cursor.eat(MINUS);
        let exponent = self.power(depth + 1)?.negative_if(negative);
        if exponent.exceeds(MAX_EXPONENT_BITS) {
            return Err(self.too_large(start));
        }
        let (negative, limbs) = exponent.short_value();
        if negative {
            return Err(at.error("a negative exponent makes a fraction, and an operand is an integer"));
        }
        match usize::try_from(limbs.first().copied().unwrap_or(0)) {
            Ok(exponent) if limbs.len() < 2 && exponent as u64 <= self.syntax.max_bits => Ok(base.power(exponent)),
            _ => Err(self.too_large(start)),
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Form, ParseError> {
        let start = self.cursor;
        if start.peek() == Some('(') && self.operator(&["("]) {
            let form = self.sum(depth + 1)?;
            let mut ahead = self.cursor;
            ahead.skip_spaces();
            if ahead.eat(&[")"]) {
                self.cursor = ahead;
                return Ok(form);
            }
            return Err(if ahead.is_at_end() {
                start.error("this `(` is not closed")
            } else {
                stray(self.cursor, self.radix)
            });
        }
        let literal = literal::read(&mut self.cursor, self.syntax)?;
        self.radix = literal.radix;
        self.suffix = self.suffix.or(literal.suffix);
        self.has_bare_digits |= !literal.has_prefix;
        if literal.depends_on_radix {
            self.radix_in_doubt.get_or_insert(start);
        }
        if literal.looks_octal {
            self.octal_in_source.get_or_insert(start);
        }
        Ok(literal.form)
    }

    /// Steps over an operator and the spaces around it, if it comes next.
    fn operator(&mut self, spellings: &[&str]) -> bool {
        let mut ahead = self.cursor;
        ahead.skip_spaces();
        let at = ahead;
        let found = ahead.eat(spellings);
        if found {
            ahead.skip_spaces();
            self.cursor = ahead;
            self.first_operator.get_or_insert(at);
        }
        found
    }

    fn too_large(&self, at: Cursor) -> ParseError {
        let bits = self.syntax.max_bits;
        let digits = (bits as f64 * std::f64::consts::LOG10_2).ceil();
        at.error(format!("too large: the limit is 2^{bits}, a number of {digits} decimal digits"))
    }
}
