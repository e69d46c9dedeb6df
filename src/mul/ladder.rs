//! The ladder: the whole choice of method for a product of `n × m` limbs, `n ≥ m`, or a square of `n`.
//!
//! A product takes the first rung, from the top, whose threshold it reaches and whose shape it has:
//!
//! ```text
//! the paper's algorithms     only when asked for by name                       Ladder::paper
//! near a base                if a probe finds runs, and they pay               Ladder::probes_mul
//! NTT, FFT                   ┐
//! Toom-3                     │ these take scratch from the caller              Ladder::mul_rung
//! Karatsuba in digits        │
//! Karatsuba, slices          ┘
//! either one on the stack      up to 128 limbs                                 stack_mul_rung
//! radix 52, 28, words          the basecases                                   mul_basecase
//! ```
//!
//! There are two exceptions. The basecase in radix 48 outranks Karatsuba on limbs, which starts sooner. And a square
//! between the FFT's end and the NTT's threshold splits: see `Ladder::past_the_fft`.
//!
//! A partial product has two rungs of its own, `Ladder::cyclic` and `Ladder::band_radix`.
//!
//! The first two apply to a whole call; the others again to every smaller product inside it. Nothing
//! here multiplies. `dense` carries a rung out, `table` keeps the answers for short shapes, and
//! `explain` names them.

use super::algorithm::Algorithm;
use super::method::Method;
use super::threads::Threads;
use super::toom3;
use super::transform::{Cyclic, Job, LARGE_OPERAND, NTT_PLANS, Plan, fft_plans};
use crate::arch::native::transforms_are_exact;
use crate::kernels::Kernels;
use crate::limbs::halves;
use crate::thresholds::Threshold::*;

/// Operands of up to this many limbs are promised no allocation, so Karatsuba then keeps its scratch on the stack.
pub(super) const STACK_KARATSUBA_LIMBS: usize = 128;

/// Whether any back end of this build has radix 28. The others need not ask at each call.
const HAS_MUL32: bool = cfg!(any(native = "aarch64", native = "wasm32", feature = "software-model"));

/// The width of the digits that a vector multiplier takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Bits28,
    Bits48,
    Bits52,
}

/// The quadratic methods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basecase {
    Words,
    Digits(Width),
}

/// The rungs that need no scratch from the caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StackRung {
    Basecase(Basecase),
    Karatsuba,
    DigitKaratsuba(Width),
}

/// What one level of a dense product does.
#[derive(Clone, Copy)]
pub(super) enum Rung {
    Stack(StackRung),
    Slices,
    Karatsuba,
    DigitKaratsuba(Width),
    Toom3,
    Transform(Job),
}

/// The paper's algorithms.
#[derive(Clone, Copy)]
pub(super) enum Paper {
    BitSerial,
    Hybrid,
}

/// The families of methods that an [`Algorithm`] can name, simplest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Basecase,
    Karatsuba,
    Toom3,
    Fft,
    Ntt,
}

/// The settings that decide a product's method.
#[derive(Clone, Copy)]
pub(crate) struct Ladder<'a> {
    pub(super) kernels: &'a Kernels,
    algorithm: Algorithm,
    /// The highest tier allowed.
    ceiling: Tier,
    /// Whether this level takes the ceiling whatever the thresholds say.
    forced: bool,
    threads: Threads,
}

impl<'a> Ladder<'a> {
    #[inline]
    pub(crate) fn new(kernels: &'a Kernels, algorithm: Algorithm, parallel: bool) -> Self {
        let named = match algorithm {
            Algorithm::Schoolbook => Some(Tier::Basecase),
            Algorithm::Karatsuba => Some(Tier::Karatsuba),
            Algorithm::Toom3 => Some(Tier::Toom3),
            Algorithm::Fft => Some(Tier::Fft),
            Algorithm::Ntt => Some(Tier::Ntt),
            Algorithm::Auto | Algorithm::Nikhilam | Algorithm::Hybrid => None,
        };
        let threads = if parallel { Threads::ALL } else { Threads::ONE };
        Self { kernels, algorithm, ceiling: named.unwrap_or(Tier::Ntt), forced: named.is_some(), threads }
    }

    /// The settings of the free functions.
    #[inline]
    pub(super) fn automatic(kernels: &'a Kernels) -> Self {
        Self::new(kernels, Algorithm::Auto, false)
    }

    /// For the products that this level is made of.
    #[inline]
    pub(super) fn below(self) -> Self {
        Self { forced: false, ..self }
    }

    /// For one of two products that run side by side.
    pub(crate) fn half(self) -> Self {
        Self { threads: self.threads.half(), ..self }
    }

    /// The threads that work on a product of `limbs` limbs.
    #[inline]
    pub(crate) fn threads_for(self, limbs: usize) -> Threads {
        if self.kernels.reaches(Parallel, limbs) { self.threads } else { Threads::ONE }
    }

    /// The paper's algorithm that was asked for, if one was.
    #[inline]
    pub(super) fn paper(self, n: usize) -> Option<Paper> {
        match self.algorithm {
            Algorithm::Hybrid if self.kernels.reaches(Hybrid, n) => Some(Paper::Hybrid),
            Algorithm::Hybrid | Algorithm::Nikhilam => Some(Paper::BitSerial),
            _ => None,
        }
    }

    /// Whether the operands of a product are probed for the near-base shortcut.
    #[inline(always)]
    pub(super) fn probes_mul(self, m: usize) -> bool {
        self.algorithm == Algorithm::Auto && self.kernels.reaches(MulNearBase, m)
    }

    /// Whether the operand of a square is.
    #[inline(always)]
    pub(super) fn probes_sqr(self, n: usize) -> bool {
        self.algorithm == Algorithm::Auto && self.kernels.reaches(SqrNearBase, n)
    }

    /// The rung of a dense product.
    #[inline(always)]
    pub(super) fn mul_rung(self, n: usize, m: usize) -> Rung {
        let kernels = self.kernels;
        if let Some(job) = self.transform_job(n, m) {
            return Rung::Transform(job);
        }
        if self.takes(Tier::Toom3, kernels.reaches(MulToom3, m)) && toom3::splits(m, m) {
            if toom3::splits(n, m) {
                return Rung::Toom3;
            }
            return if halves::splits(n, m) { Rung::Karatsuba } else { Rung::Slices };
        }
        let basecase = mul_basecase(kernels, n, m, false);
        if let Some(rung) = self.digit_rung(basecase, n, kernels.reaches(MulDigitKaratsuba, m)) {
            return rung;
        }
        if halves::splits(n, m) {
            if self.takes(Tier::Karatsuba, reaches_karatsuba(kernels, n, m)) {
                return self.karatsuba(n);
            }
        } else if m >= 2
            && self.takes(Tier::Karatsuba, kernels.reaches(MulKaratsuba, m) && kernels.reaches(ThinKaratsuba, m))
        {
            return Rung::Slices;
        }
        Rung::Stack(StackRung::Basecase(basecase))
    }

    /// The rung of a dense square.
    #[inline(always)]
    pub(super) fn sqr_rung(self, n: usize) -> Rung {
        let (reaches, basecase) =
            (|threshold| self.kernels.reaches(threshold, n), sqr_basecase(self.kernels, n, false));
        if let Some(plans) = self.plans(reaches(SqrFft), reaches(SqrNtt)).filter(|_| n > 0)
            && let Some(rung) =
                Job::choose_square(plans, n).map(Rung::Transform).or_else(|| self.past_the_fft(plans, n))
        {
            rung
        } else if self.takes(Tier::Toom3, reaches(SqrToom3)) && toom3::splits(n, n) {
            Rung::Toom3
        } else if let Some(rung) = self.digit_rung(basecase, n, reaches(SqrDigitKaratsuba)) {
            rung
        } else if self.takes(Tier::Karatsuba, reaches(SqrKaratsuba)) && n >= 2 {
            self.karatsuba(n)
        } else {
            Rung::Stack(StackRung::Basecase(basecase))
        }
    }

    /// The rung of a square that the FFT's `plans` do not serve. Under the NTT's threshold, that is a split into parts
    /// that they do. A square's parts take one buffer, so unlike a product's they keep to the limit on scratch.
    #[cold]
    fn past_the_fft(self, plans: &[Plan], n: usize) -> Option<Rung> {
        let reaches = |threshold| self.kernels.reaches(threshold, n);
        let may_split = !self.forced && !reaches(SqrNtt);
        let splits = |threshold, part| may_split && reaches(threshold) && Job::choose_square(plans, part).is_some();
        if splits(SqrKaratsuba, n.div_ceil(2)) {
            Some(Rung::Karatsuba)
        } else if splits(SqrToom3, n.div_ceil(3) + 1) {
            Some(Rung::Toom3)
        } else {
            Job::choose_square(self.stand_in()?, n).map(Rung::Transform)
        }
    }

    /// The transform for a product, or for a prepared factor of `m` limbs, which may be the longer.
    /// Where the FFT has no plan, the NTT may stand in.
    #[inline(always)]
    pub(super) fn transform_job(self, n: usize, m: usize) -> Option<Job> {
        let (long, short, kernels) = (n.max(m), n.min(m), self.kernels);
        let reaches_fft = kernels.shape_reaches(MulFft, ThinFft, long, short);
        let plans = self.plans(reaches_fft, kernels.reaches(MulNtt, short)).filter(|_| short > 0)?;
        Job::choose(plans, n, m).or_else(|| Job::choose(self.stand_in()?, n, m))
    }

    /// The wrap-around transform for a partial product of `n × m` limbs, in either order, if one of at least this
    /// `period` is quicker than the whole product. It need be no shorter than that if a factor's transform is `kept`.
    #[inline]
    pub(super) fn cyclic(self, period: usize, n: usize, m: usize, kept: bool) -> Option<Cyclic> {
        let (long, short) = (n.max(m), n.min(m));
        // A whole product stretches a plan by up to an eighth, and takes a thin shape in slices.
        if !kept && 8 * period > 7 * (n + m) || long / 6 >= short {
            return None;
        }
        let plans = self.cyclic_plans(period)?;
        Cyclic::choose(plans, period, n, m).or_else(|| Cyclic::choose(self.stand_in()?, period, n, m))
    }

    /// The same for exactly this `period`, which both operands are shorter than.
    #[inline]
    pub(super) fn cyclic_of_period(self, period: usize, n: usize, m: usize) -> Option<Cyclic> {
        let plans = self.cyclic_plans(period).filter(|_| n.max(m) / 6 < n.min(m))?;
        Cyclic::of_period(plans, period, n, m).or_else(|| Cyclic::of_period(self.stand_in()?, period, n, m))
    }

    /// The least period that has one for the longest operands.
    #[inline]
    pub(super) fn next_period(self, at_least: usize) -> Option<usize> {
        let plans = self.cyclic_plans(at_least)?;
        Cyclic::next_period(plans, at_least).or_else(|| Cyclic::next_period(self.stand_in()?, at_least))
    }

    #[inline]
    fn cyclic_plans(self, period: usize) -> Option<&'static [Plan]> {
        self.kernels.reaches(Wraparound, period).then(|| self.plans(true, self.kernels.reaches(MulNtt, period / 2)))?
    }

    /// The radix in which a partial product may skip columns. That outlasts the whole product in digits.
    #[inline]
    pub(super) fn band_radix(self, n: usize, m: usize) -> Option<Width> {
        let kernels = self.kernels;
        let in_range = kernels.reaches(DigitWindow, m) && !kernels.shape_reaches(TransformWindow, ThinFft, n, m);
        match mul_basecase(kernels, n, m, false) {
            Basecase::Digits(radix) if in_range && self.algorithm == Algorithm::Auto => Some(radix),
            _ => None,
        }
    }

    /// The plans of the transform that is taken, if one is.
    #[inline(always)]
    fn plans(self, reaches_fft: bool, reaches_ntt: bool) -> Option<&'static [Plan]> {
        let (fft, ntt) = (self.takes(Tier::Fft, reaches_fft), self.takes(Tier::Ntt, reaches_ntt));
        ((fft || ntt) && transforms_are_exact())
            .then(|| if ntt { &NTT_PLANS } else { fft_plans(self.kernels.backend()) })
    }

    /// The plans for what the FFT has none for. On a family with no quick NTT, Toom-3 cuts such a product to the
    /// FFT's size, until the NTT reaches its own threshold.
    #[inline(always)]
    fn stand_in(self) -> Option<&'static [Plan]> {
        let has_toom3 = [MulToom3, SqrToom3].into_iter().all(|key| self.kernels.reaches(key, LARGE_OPERAND));
        (self.kernels.backend().family().has_quick_ntt() || !has_toom3 || self.forced).then_some(&NTT_PLANS)
    }

    /// The rungs in digits that outrank Karatsuba on limbs. A named algorithm has only the latter at its top level.
    #[inline(always)]
    fn digit_rung(self, basecase: Basecase, n: usize, reaches_karatsuba: bool) -> Option<Rung> {
        match basecase {
            _ if self.forced => None,
            Basecase::Digits(radix) if reaches_karatsuba && n <= STACK_KARATSUBA_LIMBS => {
                Some(Rung::Stack(StackRung::DigitKaratsuba(radix)))
            }
            Basecase::Digits(radix) if reaches_karatsuba => Some(Rung::DigitKaratsuba(radix)),
            Basecase::Digits(Width::Bits48) => Some(Rung::Stack(StackRung::Basecase(basecase))),
            _ => None,
        }
    }

    /// A level that is forced splits whatever the thresholds say, which the stack's own ladder would not.
    #[inline(always)]
    fn karatsuba(self, n: usize) -> Rung {
        if n <= STACK_KARATSUBA_LIMBS && !self.forced { Rung::Stack(StackRung::Karatsuba) } else { Rung::Karatsuba }
    }

    /// Whether `tier` is forced, or is allowed and has `reached` its threshold.
    #[inline(always)]
    fn takes(self, tier: Tier, reached: bool) -> bool {
        self.forced && tier == self.ceiling || tier <= self.ceiling && reached
    }
}

/// The foot of the ladder, for the parts of a Karatsuba on the stack.
#[inline(always)]
pub(super) fn stack_mul_rung(kernels: &Kernels, n: usize, m: usize) -> StackRung {
    stack_rung(mul_basecase(kernels, n, m, false), reaches_karatsuba(kernels, n, m) && halves::splits(n, m))
}

/// [`stack_mul_rung`] for a square.
#[inline(always)]
pub(super) fn stack_sqr_rung(kernels: &Kernels, n: usize) -> StackRung {
    stack_rung(sqr_basecase(kernels, n, false), kernels.reaches(SqrKaratsuba, n))
}

#[inline(always)]
fn stack_rung(basecase: Basecase, splits: bool) -> StackRung {
    if splits && basecase != Basecase::Digits(Width::Bits48) {
        StackRung::Karatsuba
    } else {
        StackRung::Basecase(basecase)
    }
}

#[inline(always)]
fn reaches_karatsuba(kernels: &Kernels, n: usize, m: usize) -> bool {
    kernels.reaches(MulKaratsuba, m) && (n == m || kernels.reaches(UnequalKaratsuba, m))
}

/// The basecase of a product. `secret` operands stay off the floating-point unit, whose timing no vendor promises.
///
/// Under the threshold for equal lengths, radix 52 must repay its set-up. Each limb of `m` from the
/// thin threshold up gains the same for each limb of `n`, so the rule is on their product.
#[inline(always)]
pub(super) fn mul_basecase(kernels: &Kernels, n: usize, m: usize, secret: bool) -> Basecase {
    let (backend, gaining) =
        (kernels.backend().description(), (m + 1).saturating_sub(kernels.thresholds.get(ThinRadix52)));
    if backend.ifma
        && (kernels.reaches(MulRadix52, m) || gaining > 0 && kernels.reaches(LongRadix52, n.saturating_mul(gaining)))
    {
        Basecase::Digits(Width::Bits52)
    } else if backend.fma48 && !secret && kernels.shape_reaches(MulRadix48, ThinRadix48, n, m) {
        Basecase::Digits(Width::Bits48)
    } else if HAS_MUL32 && backend.mul32 && kernels.shape_reaches(MulRadix28, ThinRadix28, n, m) {
        Basecase::Digits(Width::Bits28)
    } else {
        Basecase::Words
    }
}

/// [`mul_basecase`] for a square.
#[inline(always)]
pub(super) fn sqr_basecase(kernels: &Kernels, n: usize, secret: bool) -> Basecase {
    let backend = kernels.backend().description();
    if backend.ifma && kernels.reaches(SqrRadix52, n) {
        Basecase::Digits(Width::Bits52)
    } else if backend.fma48 && !secret && kernels.reaches(SqrRadix48, n) {
        Basecase::Digits(Width::Bits48)
    } else if HAS_MUL32 && backend.mul32 && kernels.reaches(SqrRadix28, n) {
        Basecase::Digits(Width::Bits28)
    } else {
        Basecase::Words
    }
}

impl Rung {
    /// Its public name.
    pub(super) fn method(self, square: bool) -> Method {
        match self {
            Self::Stack(StackRung::Basecase(Basecase::Words)) if square => Method::WordRadix,
            Self::Stack(StackRung::Basecase(Basecase::Words)) => Method::Schoolbook,
            Self::Stack(StackRung::Basecase(Basecase::Digits(Width::Bits52))) => Method::Radix52,
            Self::Stack(StackRung::Basecase(Basecase::Digits(Width::Bits48))) => Method::Radix48,
            Self::Stack(StackRung::Basecase(Basecase::Digits(Width::Bits28))) => Method::Radix28,
            Self::Stack(StackRung::DigitKaratsuba(_)) | Self::DigitKaratsuba(_) => Method::DigitKaratsuba,
            Self::Stack(StackRung::Karatsuba) | Self::Karatsuba => Method::Karatsuba,
            Self::Slices => Method::Slices,
            Self::Toom3 => Method::Toom3,
            Self::Transform(job) if job.plan.is_fft() => Method::Fft,
            Self::Transform(_) => Method::Ntt,
        }
    }
}
