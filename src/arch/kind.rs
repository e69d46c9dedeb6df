//! What each back end is. This file depends on nothing, so the build script can share it.

/// The instruction sets that we tell apart, slowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// `Avx512` in plain Rust, for tests. Where a profile turns radix 52 off, it can model radix 28 too.
    Model,
    Scalar,
    Simd128,
    Neon,
    /// AVX2 and FMA without ADX, as on Haswell.
    Avx2,
    Avx2Adx,
    /// AVX-512 F, BW, DQ, VL, VBMI and IFMA, on top of `Avx2Adx`.
    Avx512,
}

/// The CPUs that have profiles of their own: `tuning/avx2-zen4.toml`, say, over the back end's. A family never
/// decides which instructions run, so a wrong guess costs only speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Other,
    Zen4,
    /// Neoverse N1, and the Cortex-A76 that it comes from, whose 64-bit multiplier is slow.
    N1,
    /// Neoverse V1 and Apple's cores, which decode enough to fill four vector pipes.
    Wide,
    /// Any WebAssembly engine.
    Wasm,
}

impl Family {
    /// In the order of the discriminants.
    pub(crate) const ALL: [Self; 5] = [Self::Other, Self::Zen4, Self::N1, Self::Wide, Self::Wasm];

    /// WebAssembly has neither a fused multiply-add nor a 128-bit product, so it has no multiplier for the primes.
    #[inline]
    pub(crate) const fn has_quick_ntt(self) -> bool {
        !matches!(self, Self::Wasm)
    }
}

/// All that the rest of the library knows of a back end, apart from its instructions.
#[derive(Clone, Copy)]
pub(crate) struct Description {
    /// As users and profiles write it.
    pub(crate) name: &'static str,
    /// The `target_arch` that can run it, unless any can.
    #[allow(dead_code, reason = "the build script reads it")]
    pub(crate) architecture: Option<&'static str>,
    /// Its profiles in `tuning/`. Each overrides the keys of those before it.
    #[allow(dead_code, reason = "the build script reads it")]
    pub(crate) profiles: &'static [&'static str],
    /// Whether its word kernels are the generated assembly of its architecture, and not plain Rust.
    pub(crate) assembly: bool,
    /// Whether it multiplies 52-bit digits.
    pub(crate) ifma: bool,
    /// Whether it multiplies 48-bit digits, as doubles.
    pub(crate) fma48: bool,
    /// Whether it multiplies 28-bit digits.
    pub(crate) mul32: bool,
    /// Sixteenths of a cycle for each pair of limbs in a product on words. This and the next steer the
    /// near-base shortcut; they are fitted to a Zen 5 core, and guessed for NEON and WebAssembly.
    pub(crate) word_cost: u64,
    /// Sixteenths of a cycle for each limb of a product and each level of its transform.
    pub(crate) transform_cost: u64,
}

impl Kind {
    /// In the order of the discriminants.
    pub(crate) const ALL: [Self; 7] =
        [Self::Model, Self::Scalar, Self::Simd128, Self::Neon, Self::Avx2, Self::Avx2Adx, Self::Avx512];

    #[inline]
    pub(crate) const fn description(self) -> Description {
        const SCALAR: Description = Description {
            name: "scalar",
            architecture: None,
            profiles: &["scalar"],
            assembly: false,
            ifma: false,
            fma48: false,
            mul32: false,
            word_cost: 28,
            transform_cost: 176,
        };
        const NEON: Description = Description {
            name: "neon",
            architecture: Some("aarch64"),
            profiles: &["neon"],
            assembly: true,
            mul32: true,
            transform_cost: 72,
            ..SCALAR
        };
        const SIMD128: Description = Description {
            name: "simd128",
            architecture: Some("wasm32"),
            profiles: &["simd128"],
            mul32: true,
            word_cost: 48,
            transform_cost: 110,
            ..SCALAR
        };
        const AVX2: Description = Description {
            name: "avx2",
            architecture: Some("x86_64"),
            profiles: &["avx2"],
            assembly: true,
            ifma: false,
            fma48: true,
            mul32: false,
            word_cost: 19,
            transform_cost: 44,
        };
        const AVX512: Description =
            Description { name: "avx512", profiles: &["avx512"], ifma: true, fma48: false, transform_cost: 26, ..AVX2 };
        match self {
            Self::Model => {
                Description { name: "model", architecture: None, assembly: false, mul32: true, word_cost: 28, ..AVX512 }
            }
            Self::Scalar => SCALAR,
            Self::Simd128 => SIMD128,
            Self::Neon => NEON,
            Self::Avx2 => {
                Description { profiles: &["avx2", "avx2-without-adx"], assembly: false, word_cost: 28, ..AVX2 }
            }
            Self::Avx2Adx => AVX2,
            Self::Avx512 => AVX512,
        }
    }

    /// The names that users may give, each once.
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        [Self::Scalar, Self::Avx2Adx, Self::Avx512, Self::Neon, Self::Simd128]
            .into_iter()
            .map(|kind| kind.description().name)
    }
}
