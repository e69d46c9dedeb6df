//! The proof that a back end can run.

use super::kind::{Description, Family, Kind};
use core::fmt;

/// A set of kernels: `scalar`, `avx2`, `avx512`, `neon` or `simd128`.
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend(Kind, Family);

impl Backend {
    /// A slow model of `avx512` in plain Rust, which runs the same algorithms on any CPU.
    #[cfg(feature = "software-model")]
    pub const fn software_model() -> Self {
        Self(Kind::Model, Family::Other)
    }

    /// The name that [`str::parse`] and `NIKHILAM_BACKEND` take.
    pub const fn name(self) -> &'static str {
        self.description().name
    }

    /// Whether its word kernels use the x86 `mulx`, `adcx` and `adox` instructions.
    pub const fn uses_adx(self) -> bool {
        cfg!(native = "x86_64") && self.description().assembly
    }

    /// # Safety
    /// The value must not be used unless this CPU can run `kind`.
    pub(crate) const unsafe fn assume(kind: Kind) -> Self {
        Self(kind, Family::Other)
    }

    pub(crate) const fn on(self, family: Family) -> Self {
        Self(self.0, family)
    }

    #[inline]
    pub(crate) const fn family(self) -> Family {
        self.1
    }

    #[inline]
    pub(crate) const fn kind(self) -> Kind {
        self.0
    }

    #[inline]
    pub(crate) const fn description(self) -> Description {
        self.0.description()
    }

    #[inline]
    pub(crate) const fn has_ifma(self) -> bool {
        self.description().ifma
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Backend").field(&self.0).finish()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
