//! The algorithms that a caller can ask for.

use crate::error::NameError;
use core::{fmt, str::FromStr};

/// How a [`Multiplier`](crate::Multiplier) multiplies.
///
/// A named algorithm does the top level of every product whose shape it can split; the thresholds
/// choose among it and the simpler ones below that.
///
/// ```
/// use nikhilam::Algorithm;
///
/// assert_eq!("karatsuba".parse(), Ok(Algorithm::Karatsuba));
/// assert_eq!(Algorithm::default().name(), "auto");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest method for the operands, the near-base shortcut included.
    #[default]
    Auto,
    /// The paper's Algorithms 1 and 2: bit-serial squares, and a product from two of them.
    Nikhilam,
    /// The paper's Algorithm 3: Karatsuba, down to Algorithm 2 under [`Threshold::Hybrid`](crate::Threshold::Hybrid).
    Hybrid,
    /// The quadratic basecase; for squares, word-radix Nikhilam.
    Schoolbook,
    /// Three products of half the length.
    Karatsuba,
    /// Five products of a third of the length.
    Toom3,
    /// The floating FFT. Past the lengths at which it is proved exact, the NTT.
    Fft,
    /// The number-theoretic transform.
    Ntt,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Nikhilam,
        Self::Hybrid,
        Self::Schoolbook,
        Self::Karatsuba,
        Self::Toom3,
        Self::Fft,
        Self::Ntt,
    ];

    /// The name that [`str::parse`] takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Nikhilam => "nikhilam",
            Self::Hybrid => "hybrid",
            Self::Schoolbook => "schoolbook",
            Self::Karatsuba => "karatsuba",
            Self::Toom3 => "toom3",
            Self::Fft => "fft",
            Self::Ntt => "ntt",
        }
    }
}

impl FromStr for Algorithm {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        let found = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        found.copied().ok_or_else(|| NameError::UnknownAlgorithm(name.into()))
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
