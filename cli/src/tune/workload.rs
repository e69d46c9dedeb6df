//! The operands of a contest, and the calls that are timed.

use super::crates::Crate;
use super::gmp::{Call, integers};
use super::{modular, operations};
use nikhilam::{Method, Multiplier, Threshold};
use std::hint::black_box;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Add,
    Shift,
    Product,
    Square,
    /// The other operand is far longer.
    ThinProduct,
    /// The other operand is a quarter longer.
    UnequalProduct,
    /// The other operand has `thin_radix52` limbs.
    LongProduct,
    /// The length is the product's.
    ProductOfLength,
    /// One operand is near a base and the other is dense, which is where the shortcut gains least.
    NearBaseProduct,
    NearBaseSquare,
    Operation(operations::Work),
    Modular(modular::Work),
    /// Ours against GMP's.
    Gmp(Call),
    GmpInteger(integers::Operation),
    /// Ours against another crate's.
    Crate(Crate),
}

/// One of a contest's two sides, at one length.
#[derive(Clone, Copy)]
pub struct Side {
    pub multiplier: Multiplier,
    /// Whether it is the side with the method, for the work in which the multiplier does not decide that.
    pub with: bool,
}

impl Work {
    pub fn description(self) -> &'static str {
        match self {
            Self::Add => "add and subtract",
            Self::Shift => "shift left and right",
            Self::Product | Self::ProductOfLength | Self::Gmp(Call::Mul) | Self::Crate(_) => "dense product",
            Self::Square => "dense square",
            Self::ThinProduct | Self::LongProduct | Self::Gmp(Call::ThinMul) => "thin product",
            Self::Operation(work) => work.description(),
            Self::Modular(work) => work.description(),
            Self::GmpInteger(operation) => operation.description(),
            Self::UnequalProduct => "unequal product",
            Self::Gmp(Call::SecMul) => "secret product",
            Self::Gmp(Call::SecSqr) => "secret square",
            Self::Gmp(Call::MulloN) => "low half",
            Self::Gmp(Call::MulmodBnm1) => "wrap-around product",
            Self::NearBaseProduct => "near-base product",
            Self::NearBaseSquare => "near-base square",
        }
    }

    /// The lengths of the two operands, where `thin_radix52` is `thin`.
    fn shape(self, limbs: usize, thin: usize) -> (usize, usize) {
        match self {
            Self::ThinProduct | Self::Gmp(Call::ThinMul) => ((64 * limbs).max(1000), limbs),
            Self::Operation(work) => work.shape(limbs),
            Self::UnequalProduct => (limbs + limbs / 4, limbs),
            Self::LongProduct => (limbs, thin.min(limbs)),
            Self::ProductOfLength => (limbs.div_ceil(2), limbs / 2),
            _ => (limbs, limbs),
        }
    }
}

/// Both sides of a contest use the same memory, so that neither gains by its alignment.
pub struct Workload {
    work: Work,
    thin: usize,
    a: Vec<u64>,
    b: Vec<u64>,
    out: Vec<u64>,
    contexts: modular::Contexts,
    integers: Option<integers::Operands>,
}

impl Workload {
    pub fn new(work: Work, longest: usize, multiplier: &Multiplier) -> Self {
        let thin = multiplier.thresholds().get(Threshold::ThinRadix52);
        let (n, m) = work.shape(longest, thin);
        let mut random = fastrand::Rng::with_seed(1307_2735);
        let [mut a, mut b] = [n, m].map(|limbs| (0..limbs).map(|_| random.u64(..)).collect::<Vec<_>>());
        if matches!(work, Work::NearBaseProduct | Work::NearBaseSquare) {
            // At every length, a power of two less a deficit of one limb.
            a[1..].fill(u64::MAX);
        }
        if work == Work::Operation(operations::Work::NearBaseDivision) {
            b[1..].fill(u64::MAX);
        }
        let room = if matches!(work, Work::Gmp(_)) { Call::room(n, m) } else { n + m };
        Self { work, thin, a, b, out: vec![0; room], contexts: modular::Contexts::default(), integers: None }
    }

    /// The method that `multiplier` takes at the top level.
    pub fn method(&self, multiplier: &Multiplier, limbs: usize) -> Method {
        let (n, m) = self.work.shape(limbs, self.thin);
        match self.work {
            Work::Square | Work::NearBaseSquare => multiplier.explain_sqr(&self.a[..n]),
            _ => multiplier.explain_mul(&self.a[..n], &self.b[..m]),
        }
    }

    /// Not inlined, so that both sides run the very same loop.
    #[inline(never)]
    pub fn run(&mut self, &Side { ref multiplier, with }: &Side, limbs: usize, calls: u64) {
        let (n, m) = self.work.shape(limbs, self.thin);
        let (a, b, out) = (&mut self.a[..n], &self.b[..m], &mut self.out[..n + m]);
        // As within a product, each pass reads what the one before it wrote.
        match self.work {
            Work::Add => (0..calls).for_each(|_| {
                black_box(multiplier.add(&mut out[..n], a, b));
                black_box(multiplier.sub(a, &out[..n], b));
            }),
            Work::Shift => (0..calls).for_each(|_| {
                black_box(multiplier.shl(&mut out[..n], a, black_box(13)));
                black_box(multiplier.shr(a, &out[..n], black_box(13)));
            }),
            Work::Square | Work::NearBaseSquare => (0..calls).for_each(|_| multiplier.sqr(black_box(out), a)),
            Work::Operation(work) => work.run(multiplier, out, [a, b], calls),
            Work::Modular(work) => self.contexts.run(work, multiplier, out, [a, b], calls),
            // For secrets, the method that the threshold turns on is GMP's.
            Work::Gmp(call) => {
                let ours = with != matches!(call, Call::SecMul | Call::SecSqr);
                call.run(ours, multiplier, &mut self.out, [a, b], calls);
            }
            Work::GmpInteger(operation) => operation.run(with, multiplier, &mut self.integers, limbs, calls),
            Work::Crate(peer) => peer.run(with, [a, b], calls),
            _ => (0..calls).for_each(|_| multiplier.mul(black_box(out), a, b)),
        }
    }
}
