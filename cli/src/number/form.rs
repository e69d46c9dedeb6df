//! A number that has been read and sized, but not yet computed.

use super::integer::Integer;
use nikhilam::{Backend, Error, Multiplier};

/// A literal, or arithmetic on literals.
#[derive(Debug)]
pub struct Form {
    node: Node,
    /// Neither the value nor any step towards it is over `2^log2` in magnitude.
    log2: f64,
}

#[derive(Debug)]
enum Node {
    Literal { digits: String, radix: u32 },
    Negative(Box<Form>),
    Sum(Vec<Form>),
    Product(Vec<Form>),
    Power(Box<Form>, usize),
}

impl Form {
    /// For one or more digits that are valid in `radix`.
    pub(super) fn literal(digits: String, radix: u32) -> Self {
        let significant = digits.trim_start_matches('0');
        let (head, tail) = significant.split_at(significant.len().min(13));
        // The head fits an f64 exactly, and the tail adds less than one unit to it.
        let head = u64::from_str_radix(head, radix).unwrap_or(1) + u64::from(!tail.is_empty());
        let log2 = (head as f64).log2() + tail.len() as f64 * f64::from(radix).log2();
        Self { node: Node::Literal { digits, radix }, log2 }
    }

    pub(super) fn negative_if(self, negative: bool) -> Self {
        if negative { Self { log2: self.log2, node: Node::Negative(Box::new(self)) } } else { self }
    }

    pub(super) fn sum(terms: Vec<Self>) -> Self {
        let top = terms.iter().map(|term| term.log2).fold(0.0, f64::max);
        let log2 = top + terms.iter().map(|term| (term.log2 - top).exp2()).sum::<f64>().log2();
        Self { node: Node::Sum(terms), log2 }
    }

    pub(super) fn product(factors: Vec<Self>) -> Self {
        Self { log2: factors.iter().map(|factor| factor.log2).sum(), node: Node::Product(factors) }
    }

    pub(super) fn power(self, exponent: usize) -> Self {
        Self { log2: self.log2 * exponent.max(1) as f64, node: Node::Power(Box::new(self), exponent) }
    }

    pub(super) fn exceeds(&self, bits: u64) -> bool {
        self.log2 > bits as f64
    }

    /// About the limbs in the longest step towards the value.
    pub fn limbs(&self) -> usize {
        (self.log2 / 64.0) as usize
    }

    /// Converts the digits and does the arithmetic.
    pub fn value(&self, multiplier: &Multiplier) -> Result<Integer, Error> {
        let fold = |forms: &[Self], join: &dyn Fn(Integer, Integer) -> Result<Integer, Error>| {
            let values = forms.iter().map(|form| form.value(multiplier));
            values.reduce(|a, b| join(a?, b?)).expect("a sum or a product has one part or more")
        };
        match &self.node {
            Node::Literal { digits, radix } => Integer::parse(multiplier, digits, *radix),
            Node::Negative(form) => form.value(multiplier).map(Integer::negated),
            Node::Sum(terms) => fold(terms, &|a, b| Ok(a.plus(b))),
            Node::Product(factors) => fold(factors, &|a, b| a.times(multiplier, &b)),
            Node::Power(base, exponent) => base.value(multiplier)?.pow(multiplier, *exponent),
        }
    }

    /// The sign and the limbs of a value that is known to be short.
    pub(super) fn short_value(&self) -> (bool, Vec<u64>) {
        self.value(&Multiplier::for_backend(Backend::current())).expect("short numbers need no scratch").into_parts()
    }
}
