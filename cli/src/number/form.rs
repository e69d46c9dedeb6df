//! A number that has been read and sized, but not yet computed.

use dashu_int::{IBig, UBig};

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

    /// Converts the digits and does the arithmetic.
    pub fn value(&self) -> IBig {
        match &self.node {
            Node::Literal { digits, radix } => {
                UBig::from_str_radix(digits, *radix).expect("the digits were checked as they were read").into()
            }
            Node::Negative(form) => -form.value(),
            Node::Sum(terms) => terms.iter().map(Self::value).reduce(|a, b| a + b).unwrap_or(IBig::ZERO),
            Node::Product(factors) => factors.iter().map(Self::value).reduce(|a, b| a * b).unwrap_or(IBig::ONE),
            Node::Power(base, exponent) => base.value().pow(*exponent),
        }
    }
}
