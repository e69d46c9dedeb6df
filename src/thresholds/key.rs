//! The names of the thresholds. This file depends on nothing, so the build script can share it.

macro_rules! thresholds {
    ($($(#[$doc:meta])* $variant:ident $name:literal min $min:literal,)*) => {
        /// One crossover: the length, in limbs of the shorter operand, from which a method is used.
        ///
        /// Where several methods have been reached, the most elaborate is used: `docs/tuning.md` has the order.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Threshold {
            $($(#[$doc])* $variant,)*
        }

        impl Threshold {
            /// Every threshold.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its key in a profile.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The least value: below it the method could not make progress.
            pub const fn minimum(self) -> usize {
                match self { $(Self::$variant => $min,)* }
            }
        }
    };
}

thresholds! {
    /// Vector addition and subtraction, in place of the carry flag.
    VectorAdd "vector_add" min 1,
    /// Vector shifts.
    VectorShift "vector_shift" min 1,
    /// The radix-52 basecase (AVX-512 only), for operands of equal length.
    MulRadix52 "mul_radix52" min 1,
    /// The radix-52 basecase when the other operand is far longer. Shapes between interpolate.
    ThinRadix52 "thin_radix52" min 1,
    /// The radix-52 basecase for squares.
    SqrRadix52 "sqr_radix52" min 1,
    /// Karatsuba for products.
    MulKaratsuba "mul_karatsuba" min 2,
    /// Karatsuba for squares.
    SqrKaratsuba "sqr_karatsuba" min 2,
    /// Toom-3 for products.
    MulToom3 "mul_toom3" min 5,
    /// Toom-3 for squares.
    SqrToom3 "sqr_toom3" min 5,
    /// The floating FFT, for operands of equal length.
    MulFft "mul_fft" min 1,
    /// The floating FFT when the other operand is far longer. Shapes between interpolate.
    ThinFft "thin_fft" min 1,
    /// The floating FFT for squares.
    SqrFft "sqr_fft" min 1,
    /// The number-theoretic transform for products.
    MulNtt "mul_ntt" min 1,
    /// The number-theoretic transform for squares.
    SqrNtt "sqr_ntt" min 1,
    /// Probing the operands of a product for the near-base shortcut.
    MulNearBase "mul_near_base" min 1,
    /// Probing the operand of a square for the near-base shortcut.
    SqrNearBase "sqr_near_base" min 1,
    /// The paper's n0: Algorithm 3 splits from this length and calls Algorithm 2 below it.
    Hybrid "hybrid" min 2,
    /// Several threads, where they are allowed; this one counts the limbs of the product.
    Parallel "parallel" min 2,
    /// The length of the longer operand from which radix 52 takes a shorter one of `thin_radix52` limbs.
    LongRadix52 "long_radix52" min 1,
    /// Karatsuba for unequal lengths, which save fewer limb pairs. `mul_karatsuba` must be reached too.
    UnequalKaratsuba "unequal_karatsuba" min 2,
    /// Karatsuba on slices of an operand at least twice as long. `mul_karatsuba` must be reached too.
    ThinKaratsuba "thin_karatsuba" min 2,
    /// Karatsuba for constant-time products, whose masked passes cost more.
    CtMulKaratsuba "ct_mul_karatsuba" min 33,
    /// Karatsuba for constant-time squares.
    CtSqrKaratsuba "ct_sqr_karatsuba" min 33,
    /// A lone Montgomery product in radix 52 (AVX-512 only). This and the next four count the limbs of the modulus.
    MontgomeryRadix52 "montgomery_radix52" min 4,
    /// A whole modular power on vectors of digits.
    PowDigits "pow_digits" min 4,
    /// Two modular powers side by side in radix 52 (AVX-512 only).
    PairRadix52 "pair_radix52" min 4,
    /// Public powers from three ordinary products a step.
    PowLong "pow_long" min 1,
    /// Public powers by folding, for a modulus near a base.
    PowFold "pow_fold" min 1,
    /// Our product in place of GMP's, under rug and the preload.
    GmpMul "gmp_mul" min 1,
    /// Our product in place of GMP's low half, under the preload.
    GmpLowHalf "gmp_low_half" min 1,
    /// Our product in place of GMP's wrap-around product, under the preload.
    GmpWraparound "gmp_wraparound" min 1,
    /// GMP's product in place of our constant-time one, under the preload; this one counts the longer operand.
    GmpSecret "gmp_secret" min 1,
    /// Our product in place of num-bigint's, for operands of equal length.
    NumBigintMul "num_bigint_mul" min 3,
    /// Our product in place of dashu's, for operands of equal length.
    DashuMul "dashu_mul" min 3,
    /// Our product in place of that of crypto-bigint's `Uint`.
    CryptoBigintMul "crypto_bigint_mul" min 5,
    /// The radix-48 basecase (AVX2 only), for operands of equal length.
    MulRadix48 "mul_radix48" min 1,
    /// The radix-48 basecase when the other operand is far longer. Shapes between interpolate.
    ThinRadix48 "thin_radix48" min 1,
    /// The radix-48 basecase for squares.
    SqrRadix48 "sqr_radix48" min 1,
    /// Karatsuba inside radix 52, 48 or 28, for products whose basecase would be in that radix.
    MulDigitKaratsuba "mul_digit_karatsuba" min 2,
    /// The same for squares.
    SqrDigitKaratsuba "sqr_digit_karatsuba" min 2,
    /// Partial products in a digit radix, in place of a part of the whole product.
    DigitWindow "digit_window" min 2,
    /// Wrap-around transforms for partial products; this one counts the limbs of their period.
    Wraparound "wraparound" min 4,
    /// Newton's iteration for a reciprocal of this length, in place of long division.
    NewtonReciprocal "newton_reciprocal" min 3,
    /// Division by blocks; this one counts the longer of the divisor and the quotient.
    DivBlocks "div_blocks" min 2,
    /// The length that the shorter of the two must have for that.
    ThinDivBlocks "thin_div_blocks" min 2,
    /// Looking at a divisor for Nikhilam's division.
    DivNearBase "div_near_base" min 4,
    /// Printing by a tree, for a number of this length.
    PrintTree "print_tree" min 2,
    /// Parsing by a tree of products, for a number of this length.
    ParseTree "parse_tree" min 2,
    /// For a modulus of this length, a power's squares in radix 52 are reduced by a table (AVX-512 only).
    PowTabled "pow_tabled" min 4,
    /// The same for two powers side by side.
    PairTabled "pair_tabled" min 4,
    /// Printing by a tree of fractions, in place of a tree of divisions.
    PrintFractions "print_fractions" min 2,
    /// Division by halves, in place of long division, for a divisor of this length.
    DivHalves "div_halves" min 6,
    /// The length that the quotient must have for that.
    ThinDivHalves "thin_div_halves" min 1,
    /// Fourier's division (AVX2 and AVX-512), for a divisor of this length.
    DivFourier "div_fourier" min 8,
    /// The length that the quotient must have for that.
    ThinDivFourier "thin_div_fourier" min 1,
    /// The square root by halves, in place of a limb at a time, for a root of this length.
    SqrtHalves "sqrt_halves" min 3,
    /// Blocks for a prepared divisor, whose reciprocal costs nothing; this one counts the shorter of it and the quotient.
    PreparedDivBlocks "prepared_div_blocks" min 2,
    /// Partial products as a part of a whole transform, in place of a digit radix.
    TransformWindow "transform_window" min 2,
    /// Our division in place of GMP's, under the preload; this one counts the shorter of the divisor and the quotient.
    GmpDiv "gmp_div" min 1,
    /// The same where only the quotient is wanted, as in an exact division.
    GmpQuotient "gmp_quotient" min 1,
    /// Our square root in place of GMP's, for a root of this length.
    GmpSqrt "gmp_sqrt" min 1,
    /// The same where no remainder is wanted.
    GmpSqrtAlone "gmp_sqrt_alone" min 1,
    /// Our printing in place of GMP's.
    GmpPrint "gmp_print" min 1,
    /// Our parsing in place of GMP's.
    GmpParse "gmp_parse" min 1,
    /// Our modular powers in place of GMP's, for a modulus of this length.
    GmpPowMod "gmp_pow_mod" min 1,
    /// The same for powers of secrets, where `NIKHILAM_GMP_SECRETS` allows it.
    GmpPowSecret "gmp_pow_secret" min 1,
    /// Our powers with no modulus in place of GMP's, for a result of this length.
    GmpPow "gmp_pow" min 1,
    /// The same for factorials and Fibonacci numbers.
    GmpSequence "gmp_sequence" min 1,
    /// Our gcd and modular inverse in place of GMP's.
    GmpGcd "gmp_gcd" min 1,
    /// The half-gcd, in place of Lehmer's steps, for tops of this length.
    HalfGcd "half_gcd" min 4,
    /// Public powers in radix 48 (AVX2 only), for a modulus of this length.
    PowRadix48 "pow_radix48" min 4,
    /// The radix-28 basecase (NEON and WebAssembly), for operands of equal length.
    MulRadix28 "mul_radix28" min 1,
    /// The radix-28 basecase when the other operand is far longer. Shapes between interpolate.
    ThinRadix28 "thin_radix28" min 1,
    /// The radix-28 basecase for squares.
    SqrRadix28 "sqr_radix28" min 1,
}

/// The value that turns a method off.
pub(crate) const NEVER: usize = usize::MAX;

impl Threshold {
    /// Its value when `leader` is set to `limbs`, if it follows that key.
    ///
    /// A profile or a program that sets only `mul_karatsuba`, say, means every Karatsuba on limbs. So the
    /// keys for its variants move with it, by their usual ratios, until they are set themselves.
    pub(crate) const fn following(self, leader: Self, limbs: usize) -> Option<usize> {
        let (times, over) = match (leader, self) {
            (Self::MulKaratsuba, Self::UnequalKaratsuba) => (4, 3),
            (Self::MulKaratsuba, Self::ThinKaratsuba) => (5, 3),
            (Self::MulKaratsuba, Self::CtMulKaratsuba) | (Self::SqrKaratsuba, Self::CtSqrKaratsuba) => (5, 2),
            _ => return None,
        };
        Some(match limbs.checked_mul(times) {
            Some(scaled) if scaled < 1 << 31 => scaled.div_ceil(over),
            _ => NEVER,
        })
    }

    /// Sets it among the `values` of all the keys, and its followers too. Each is raised to its minimum.
    pub(crate) const fn set(self, values: &mut [usize; Self::ALL.len()], limbs: usize) {
        let mut i = 0;
        while i < values.len() {
            let key = Self::ALL[i];
            if let Some(limbs) = if i == self as usize { Some(limbs) } else { key.following(self, limbs) } {
                values[i] = if limbs < key.minimum() { key.minimum() } else { limbs };
            }
            i += 1;
        }
    }
}
