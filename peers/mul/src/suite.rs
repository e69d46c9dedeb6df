//! The kinds of work, their shapes and their operands.

use clap::ValueEnum;
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// Random operands of equal length
    Mul,
    /// The square of a random operand
    Sqr,
    /// A long random operand and a short one
    Thin,
    /// Both operands near a power of two
    NearBase,
    /// One operand near a power of two, and one random
    NearBaseDense,
    /// Quotient and remainder of twice the length by the length
    Div,
    /// Root and remainder of twice the length
    Sqrt,
    /// Printing in decimal
    Print,
    /// Parsing decimal
    Parse,
}

/// Lengths past the sweep, where only GMP and FLINT keep us company.
pub const HUGE: [usize; 3] = [2_600_000, 4_000_000, 10_000_000];

/// Limbs in the longer operand and in the shorter.
pub type Shape = (usize, usize);

/// Without a second operand, the product is a square.
pub struct Operands {
    pub a: Vec<u64>,
    pub b: Option<Vec<u64>>,
}

impl Suite {
    pub fn title(self) -> &'static str {
        match self {
            Self::Mul => "Products",
            Self::Sqr => "Squares",
            Self::Thin => "Thin products",
            Self::NearBase => "Both operands near a base",
            Self::NearBaseDense => "One operand near a base",
            Self::Div => "Division of 2n limbs by n",
            Self::Sqrt => "Square roots of 2n limbs",
            Self::Print => "Printing",
            Self::Parse => "Parsing",
        }
    }

    pub fn is_product(self) -> bool {
        !matches!(self, Self::Div | Self::Sqrt | Self::Print | Self::Parse)
    }

    /// Runs of shapes, each by rising cost. `chosen` replaces the lengths of the shorter operand.
    pub fn sweeps(self, chosen: &[u32]) -> Vec<Vec<Shape>> {
        // Three to an octave: the two between powers of two lie just past common transform lengths.
        let thirds = |stride| (0..=60).step_by(stride).map(|third| (f64::from(third) / 3.0).exp2().round() as usize);
        let mut lengths: Vec<_> = match self {
            _ if !chosen.is_empty() => chosen.iter().map(|&limbs| limbs as usize).collect(),
            Self::Mul | Self::Sqr => thirds(1).chain(HUGE).collect(),
            Self::Thin => vec![1, 2, 3, 5, 10, 20, 50, 100, 300, 1000, 3000, 10_000, 30_000],
            Self::NearBase | Self::NearBaseDense => thirds(2).collect(),
            Self::Div | Self::Sqrt | Self::Print | Self::Parse => thirds(1).filter(|&n| n <= 1 << 18).collect(),
        };
        lengths.sort_unstable();
        lengths.dedup();
        if self == Self::Thin {
            let sweep = |long: usize| lengths.iter().filter(|&&m| 3 * m <= long).map(|&m| (long, m)).collect();
            return [1000, 10_000, 100_000, 1_000_000].map(sweep).into();
        }
        // Shorter than this, a deficit of two limbs is no longer near a base.
        let shortest = if matches!(self, Self::NearBase | Self::NearBaseDense) { 4 } else { 1 };
        vec![lengths.into_iter().filter(|&n| n >= shortest).map(|n| (n, n)).collect()]
    }

    /// Whether a table, which is shorter than the sweep, has a row for this shape.
    pub fn tabulates(self, (_, m): Shape) -> bool {
        let third = (3.0 * (m as f64).log2()).round() as usize;
        match self {
            Self::Mul | Self::Sqr => m.is_power_of_two() || third % 6 == 2 || HUGE.contains(&m),
            Self::Thin => 10usize.pow(m.ilog10()) == m,
            Self::NearBase | Self::NearBaseDense => m.is_power_of_two() || third % 12 == 4,
            Self::Div | Self::Sqrt | Self::Print | Self::Parse => m.is_power_of_two(),
        }
    }

    pub fn operands(self, (n, m): Shape) -> Operands {
        let n = if matches!(self, Self::Div | Self::Sqrt) { 2 * n } else { n };
        let mut random = fastrand::Rng::with_seed((n as u64) << 32 | m as u64);
        let [mut a, mut b] = [n, m].map(|limbs| (0..limbs).map(|_| random.u64(1..)).collect::<Vec<_>>());
        if matches!(self, Self::NearBase | Self::NearBaseDense) {
            // 2^(64n − 5) less a deficit of two limbs.
            a[2..].fill(u64::MAX);
            a[n - 1] >>= 5;
        }
        if self == Self::NearBase {
            // The same base, and an excess of one limb.
            b[1..].fill(0);
            b[m - 1] = 1 << 59;
        }
        Operands { a, b: (self != Self::Sqr).then_some(b) }
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
