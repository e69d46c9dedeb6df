//! The operands of a contest, and the calls that are timed.

use nikhilam::{Method, Multiplier};
use std::hint::black_box;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Add,
    Shift,
    Product,
    Square,
    /// The other operand is far longer.
    ThinProduct,
    /// The length is the product's.
    ProductOfLength,
    /// One operand is near a base and the other is dense, which is where the shortcut gains least.
    NearBaseProduct,
    NearBaseSquare,
}

impl Work {
    pub fn description(self) -> &'static str {
        match self {
            Self::Add => "add and subtract",
            Self::Shift => "shift left and right",
            Self::Product | Self::ProductOfLength => "dense product",
            Self::Square => "dense square",
            Self::ThinProduct => "thin product",
            Self::NearBaseProduct => "near-base product",
            Self::NearBaseSquare => "near-base square",
        }
    }

    /// The lengths of the two operands.
    fn shape(self, limbs: usize) -> (usize, usize) {
        match self {
            Self::ThinProduct => ((64 * limbs).max(1000), limbs),
            Self::ProductOfLength => (limbs.div_ceil(2), limbs / 2),
            _ => (limbs, limbs),
        }
    }
}

/// Both sides of a contest use the same memory, so that neither gains by its alignment.
pub struct Workload {
    work: Work,
    a: Vec<u64>,
    b: Vec<u64>,
    out: Vec<u64>,
}

impl Workload {
    pub fn new(work: Work, longest: usize) -> Self {
        let (n, m) = work.shape(longest);
        let mut random = fastrand::Rng::with_seed(1307_2735);
        let [mut a, b] = [n, m].map(|limbs| (0..limbs).map(|_| random.u64(..)).collect::<Vec<_>>());
        if matches!(work, Work::NearBaseProduct | Work::NearBaseSquare) {
            // At every length, a power of two less a deficit of one limb.
            a[1..].fill(u64::MAX);
        }
        Self { work, a, b, out: vec![0; n + m] }
    }

    /// The method that `multiplier` takes at the top level.
    pub fn method(&self, multiplier: &Multiplier, limbs: usize) -> Method {
        let (n, m) = self.work.shape(limbs);
        match self.work {
            Work::Square | Work::NearBaseSquare => multiplier.explain_sqr(&self.a[..n]),
            _ => multiplier.explain_mul(&self.a[..n], &self.b[..m]),
        }
    }

    /// Not inlined, so that both sides run the very same loop.
    #[inline(never)]
    pub fn run(&mut self, multiplier: &Multiplier, limbs: usize, calls: u64) {
        let (n, m) = self.work.shape(limbs);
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
            _ => (0..calls).for_each(|_| multiplier.mul(black_box(out), a, b)),
        }
    }
}
