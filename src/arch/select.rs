//! Which back end runs. These are the only places that make a [`Backend`] from what the CPU reports.

use super::{Backend, Family, Kind, Words, native, portable};
use crate::error::NameError;
use core::str::FromStr;
use core::sync::atomic::{AtomicU8, Ordering};

impl Backend {
    /// The back end of [`mul`](crate::mul) and [`sqr`](crate::sqr), chosen once in a process.
    ///
    /// It is the one that the environment variable `NIKHILAM_BACKEND` names, if this CPU can run
    /// that (and the `std` feature is on); otherwise the fastest available.
    #[inline]
    pub fn current() -> Self {
        // No lock: racing threads compute the same value, and a fork or a signal can strand nobody.
        static CHOSEN: AtomicU8 = AtomicU8::new(u8::MAX);
        let (stored, families) = (usize::from(CHOSEN.load(Ordering::Relaxed)), Family::ALL.len());
        if let Some(&kind) = Kind::ALL.get(stored / families) {
            // SAFETY: it was stored below, from a `Backend`.
            return unsafe { Self::assume(kind) }.on(Family::ALL[stored % families]);
        }
        let chosen = Self::choose();
        CHOSEN.store(chosen.kind() as u8 * families as u8 + chosen.family() as u8, Ordering::Relaxed);
        chosen
    }

    #[cold]
    fn choose() -> Self {
        #[cfg(feature = "std")]
        if let Some(forced) = std::env::var("NIKHILAM_BACKEND").ok().and_then(|name| name.parse().ok()) {
            return forced;
        }
        Self::available().last().expect("the scalar back end runs everywhere")
    }

    /// The back ends that this CPU can run, slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kinds = core::iter::once(Kind::Scalar).chain(native::detect().into_iter().flatten());
        let family = native::family();
        // SAFETY: plain Rust runs anywhere, and the other kinds have been detected.
        kinds.map(move |kind| unsafe { Self::assume(kind) }.on(family))
    }

    pub(crate) const fn words(self) -> &'static Words {
        // A kind with assembly is detected only on its own architecture.
        if self.description().assembly { native::WORDS } else { &portable::WORDS }
    }
}

impl FromStr for Backend {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        Self::available().find(|backend| backend.name() == name).ok_or_else(|| {
            if Kind::names().any(|known| known == name) {
                NameError::UnsupportedBackend(name.into())
            } else {
                NameError::UnknownBackend(name.into())
            }
        })
    }
}
