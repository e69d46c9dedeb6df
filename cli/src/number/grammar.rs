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
use dashu_int::IBig;

const PLUS: &[&str] = &["+"];
const MINUS: &[&str] = &["-", "\u{2212}"];
const TIMES: &[&str] = &["*", "×"];
const POWER: &[&str] = &["^", "**"];

/// Bounds the recursion through parentheses and exponents.
const MAX_DEPTH: usize = 32;
/// An exponent is computed as it is read, so it must be cheap.
const MAX_EXPONENT_BITS: u64 = 128;

pub(super) fn parse(text: &str, syntax: Syntax) -> Result<Form, ParseError> {
    let mut cursor = Cursor::new(text);
    cursor.skip_lines();
    if cursor.peek().is_none() {
        return Err(Cursor::new(text).error("it is empty: there is no number"));
    }
    let mut parser =
        Parser { cursor, syntax, radix: syntax.radix, first_operator: None, radix_in_doubt: None, has_power: false };
    let form = parser.sum(0)?;

    let mut end = parser.cursor;
    end.skip_lines();
    if end.peek().is_some() {
        return Err(stray(parser.cursor, parser.radix));
    }
    match (parser.first_operator, parser.radix_in_doubt) {
        // 2024-01-02 is a date, 10-20 a range, and (5) is an accountant's −5.
        (Some(at), _) if !parser.has_power => {
            Err(at.error("this is not one number, nor a short form, which has a power in it, as in 3*2^1000+1"))
        }
        (Some(_), Some(at)) => Err(at.error(format!(
            "in a short form, these digits could be decimal or radix {}; give them a prefix, or drop --input-radix",
            syntax.radix
        ))),
        _ if form.exceeds(syntax.max_bits) => Err(parser.too_large(cursor)),
        _ => Ok(form),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    /// That of the latest literal.
    radix: u32,
    first_operator: Option<Cursor<'a>>,
    radix_in_doubt: Option<Cursor<'a>>,
    has_power: bool,
}

impl Parser<'_> {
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
        let exponent = exponent.value();
        if exponent < IBig::ZERO {
            return Err(at.error("a negative exponent makes a fraction, and an operand is an integer"));
        }
        match usize::try_from(exponent) {
            Ok(exponent) if exponent as u64 <= self.syntax.max_bits => Ok(base.power(exponent)),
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
            ahead.skip_lines();
            return Err(match ahead.peek() {
                None => start.error("this `(` is not closed"),
                Some(_) => stray(self.cursor, self.radix),
            });
        }
        let literal = literal::read(&mut self.cursor, self.syntax)?;
        self.radix = literal.radix;
        if literal.depends_on_radix {
            self.radix_in_doubt.get_or_insert(start);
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
