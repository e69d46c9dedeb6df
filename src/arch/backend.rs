//! Which back end runs.

use super::{Words, native, portable};
use crate::error::NameError;
use core::sync::atomic::{AtomicU8, Ordering};
use core::{fmt, str::FromStr};

/// The instruction sets that we tell apart, slowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Model,
    Scalar,
    Neon,
    /// AVX2 and FMA without ADX, as on Haswell.
    Avx2,
    Avx2Adx,
    /// AVX-512 F, BW, DQ, VL, VBMI and IFMA, on top of `Avx2Adx`.
    Avx512,
}

impl Kind {
    /// In the order of the discriminants.
    pub(crate) const ALL: [Self; 6] = [Self::Model, Self::Scalar, Self::Neon, Self::Avx2, Self::Avx2Adx, Self::Avx512];

    const fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::Scalar => "scalar",
            Self::Neon => "neon",
            Self::Avx2 | Self::Avx2Adx => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// A set of kernels: `scalar`, `avx2`, `avx512` or `neon`.
///
/// A value exists only if this CPU and its operating system can run it.
///
/// ```
/// use nikhilam::Backend;
///
/// let scalar: Backend = "scalar".parse()?;
/// assert!(Backend::available().any(|backend| backend == scalar));
/// println!("running on {}", Backend::current());
/// # Ok::<(), nikhilam::NameError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Backend(Kind);

impl Backend {
    /// The back end of [`mul`](crate::mul) and [`sqr`](crate::sqr), chosen once in a process.
    ///
    /// It is the one that the environment variable `NIKHILAM_BACKEND` names, if this CPU can run
    /// that (and the `std` feature is on); otherwise the fastest available.
    ///
    /// ```
    /// assert!(nikhilam::Backend::available().any(|backend| backend == nikhilam::Backend::current()));
    /// ```
    #[inline]
    pub fn current() -> Self {
        // No lock: racing threads compute the same value, and a fork or a signal can strand nobody.
        static CHOSEN: AtomicU8 = AtomicU8::new(u8::MAX);
        if let Some(&kind) = Kind::ALL.get(usize::from(CHOSEN.load(Ordering::Relaxed))) {
            return Self(kind);
        }
        let chosen = Self::choose();
        CHOSEN.store(chosen.0 as u8, Ordering::Relaxed);
        chosen
    }

    #[cold]
    fn choose() -> Self {
        #[cfg(feature = "std")]
        if let Some(forced) = std::env::var("NIKHILAM_BACKEND").ok().and_then(|name| name.parse().ok()) {
            return forced;
        }
        Self::available().last().unwrap_or(Self(Kind::Scalar))
    }

    /// The back ends that this CPU can run, slowest first.
    ///
    /// ```
    /// assert_eq!(nikhilam::Backend::available().next().map(|backend| backend.name()), Some("scalar"));
    /// ```
    pub fn available() -> impl Iterator<Item = Self> {
        core::iter::once(Kind::Scalar).chain(native::detect().into_iter().flatten()).map(Self)
    }

    /// A slow model of `avx512` in plain Rust, which runs the same algorithms on any CPU.
    ///
    /// ```
    /// assert_eq!(nikhilam::Backend::software_model().name(), "model");
    /// ```
    #[cfg(feature = "software-model")]
    pub const fn software_model() -> Self {
        Self(Kind::Model)
    }

    /// The name that [`str::parse`] and `NIKHILAM_BACKEND` take.
    ///
    /// ```
    /// let backend = nikhilam::Backend::current();
    /// assert_eq!(backend.name().parse(), Ok(backend));
    /// ```
    pub const fn name(self) -> &'static str {
        self.0.name()
    }

    /// Whether its word kernels use the x86 `mulx`, `adcx` and `adox` instructions.
    ///
    /// ```
    /// assert!(!"scalar".parse::<nikhilam::Backend>()?.uses_adx());
    /// # Ok::<(), nikhilam::NameError>(())
    /// ```
    pub const fn uses_adx(self) -> bool {
        matches!(self.0, Kind::Avx2Adx | Kind::Avx512)
    }

    /// # Safety
    /// The value must not be used unless this CPU can run `kind`.
    pub(crate) const unsafe fn assume(kind: Kind) -> Self {
        Self(kind)
    }

    #[inline]
    pub(crate) const fn kind(self) -> Kind {
        self.0
    }

    #[inline]
    pub(crate) const fn has_ifma(self) -> bool {
        matches!(self.0, Kind::Avx512 | Kind::Model)
    }

    pub(crate) const fn words(self) -> &'static Words {
        match native::words(self.0) {
            Some(words) => words,
            None => &portable::WORDS,
        }
    }
}

impl FromStr for Backend {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        Self::available().find(|backend| backend.name() == name).ok_or_else(|| {
            if Kind::ALL.iter().any(|&kind| kind != Kind::Model && kind.name() == name) {
                NameError::UnsupportedBackend(name.into())
            } else {
                NameError::UnknownBackend(name.into())
            }
        })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
