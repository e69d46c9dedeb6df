//! Which calls we take and which go to GMP.

use crate::gmp::{Address, Function};
use crate::{allocator, signals, stats, unwinding};
use nikhilam::__private::{Operations, threshold};
use nikhilam::{Multiplier, Threshold, Thresholds};
use std::ffi::CStr;
use std::io::{Write, stderr};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// Up to this length, products take no branch that depends on values: Nettle passes secrets.
pub(crate) const SECRET_LIMBS: usize = 32;

/// No lock guards the set-up: racing threads store the same values, and a fork can strand nobody.
static IS_SET_UP: AtomicBool = AtomicBool::new(false);

/// Whether the set-up is done and calls are not being counted, so that a call may skip [`serve`].
static IS_UNCOUNTED: AtomicBool = AtomicBool::new(false);

/// The longest operand of the secret products that we take, once [`IS_UNCOUNTED`] holds; until then, zero.
static DIRECT_LIMBS: AtomicUsize = AtomicUsize::new(0);

/// The shortest operand of the longer products that we take, likewise; until then, out of reach.
static UNCOUNTED_FROM: AtomicUsize = AtomicUsize::new(usize::MAX);

/// The length from which each operation is ours, once [`IS_UNCOUNTED`] holds; until then, out of reach.
static TAKEN_FROM: [AtomicUsize; Threshold::ALL.len()] = [const { AtomicUsize::new(usize::MAX) }; _];

/// The same, but zero until then.
static HANDED_ON_UNDER: [AtomicUsize; Threshold::ALL.len()] = [const { AtomicUsize::new(0) }; _];

static TAKES_SECRETS: AtomicBool = AtomicBool::new(false);

/// Whether an operation of this length is ours with no more ado.
#[inline(always)]
pub(crate) fn is_taken(key: Threshold, limbs: usize) -> bool {
    limbs >= TAKEN_FROM[key as usize].load(Relaxed)
}

/// Whether it is GMP's with no more ado.
#[inline(always)]
pub(crate) fn is_handed_on(key: Threshold, limbs: usize) -> bool {
    limbs < HANDED_ON_UNDER[key as usize].load(Relaxed)
}

fn taken_from(key: Threshold) -> usize {
    if key != Threshold::GmpPowSecret || TAKES_SECRETS.load(Relaxed) { threshold(key) } else { Thresholds::NEVER }
}

/// The length of a division of `n` limbs by `m`: that of the divisor or of the quotient, whichever is shorter.
#[inline(always)]
pub(crate) fn division_length(n: usize, m: usize) -> usize {
    m.min((n + 1).saturating_sub(m))
}

/// The length of a text, as if it were decimal.
#[inline(always)]
pub(crate) fn parsed_length(bytes: usize) -> usize {
    bytes.div_ceil(19)
}

#[inline(always)]
pub(crate) fn is_uncounted() -> bool {
    IS_UNCOUNTED.load(Relaxed)
}

/// Whether an `n × m` product, `n ≥ m`, is ours with no more ado. [`serve`] would add a fifth to a short one's time.
#[inline(always)]
pub(crate) fn is_ours(n: usize, m: usize) -> bool {
    if n > SECRET_LIMBS { m >= UNCOUNTED_FROM.load(Relaxed) } else { is_direct(n) }
}

/// Whether a product whose longer operand has this length may jump to its kernel.
#[inline(always)]
pub(crate) fn is_direct(limbs: usize) -> bool {
    limbs <= DIRECT_LIMBS.load(Relaxed)
}

/// Settles a call that writes `out`, in the first of three ways that works.
///
/// 1. `attempt` computes it if we beat GMP at its lengths and have the memory, and returns whether it did.
/// 2. The process has GMP's `function`. This returns its address, and the caller hands it the call.
/// 3. `without_gmp` computes it, and cannot fail.
#[inline(always)]
pub(crate) fn serve(
    function: &Function,
    out: &mut [u64],
    attempt: impl FnOnce(&mut [u64]) -> bool,
    without_gmp: impl FnOnce(&mut [u64]),
) -> Option<Address> {
    unwinding::uncancelled(|| settle(function, out, attempt, without_gmp))
}

#[inline(never)]
fn settle(
    function: &Function,
    out: &mut [u64],
    attempt: impl FnOnce(&mut [u64]) -> bool,
    without_gmp: impl FnOnce(&mut [u64]),
) -> Option<Address> {
    if !IS_SET_UP.load(Relaxed) {
        set_up();
    }
    let real = if attempt(out) {
        None
    } else {
        function.address(out.len()).or_else(|| {
            without_gmp(out);
            None
        })
    };
    stats::count(real.is_none());
    real
}

/// [`serve`] for an operation other than a product, where `search` finds GMP's function. With none, an attempt succeeds.
pub(crate) fn serve_operation(
    key: Threshold,
    limbs: usize,
    attempt: &mut dyn FnMut(Operations) -> bool,
    search: &dyn Fn() -> Option<Address>,
) -> Option<Address> {
    unwinding::uncancelled(|| settle_operation(key, limbs, attempt, search))
}

#[inline(never)]
fn settle_operation(
    key: Threshold,
    limbs: usize,
    attempt: &mut dyn FnMut(Operations) -> bool,
    search: &dyn Fn() -> Option<Address>,
) -> Option<Address> {
    if !IS_SET_UP.load(Acquire) {
        set_up();
    }
    let done = limbs >= taken_from(key) && attempt(Operations(None));
    let real = if done { None } else { search() };
    if !(done || real.is_some() || attempt(Operations(None)) || frugally(attempt)) {
        out_of_memory();
    }
    stats::count(real.is_none());
    real
}

/// Makes an attempt with no transforms, which need the most memory.
#[cold]
fn frugally(attempt: &mut dyn FnMut(Operations) -> bool) -> bool {
    use Threshold::{MulFft, MulNtt, SqrFft, SqrNtt, ThinFft, Wraparound};
    let multiplier = Multiplier::new();
    let transforms = [MulFft, ThinFft, SqrFft, MulNtt, SqrNtt, Wraparound].into_iter();
    let thresholds = transforms.fold(multiplier.thresholds(), |all, key| all.with(key, Thresholds::NEVER));
    allocator::as_last_resort(|| attempt(Operations(Some(&multiplier.with_thresholds(thresholds)))))
}

/// Ends a host that has no GMP, as one would have.
#[cold]
pub(crate) fn out_of_memory() -> ! {
    let _ = stderr().write_all(b"libnikhilam_gmp: cannot allocate memory\n");
    std::process::abort()
}

/// Does what GMP would, in a host that has none. A handler may `longjmp` out.
#[cold]
pub(crate) fn division_by_zero() -> ! {
    // SAFETY: it has no precondition.
    unsafe { libc::raise(libc::SIGFPE) };
    std::process::abort()
}

/// Whether an environment variable is set, to neither nothing nor `0`.
pub(crate) fn is_asked_for(variable: &CStr) -> bool {
    // SAFETY: the name is a C string, and so is any value. Whoever changes the environment must keep other threads off it.
    unsafe {
        libc::getenv(variable.as_ptr()).as_ref().is_some_and(|value| ![c"", c"0"].contains(&CStr::from_ptr(value)))
    }
}

#[cold]
fn set_up() {
    signals::deferred(|| {
        TAKES_SECRETS.store(is_asked_for(c"NIKHILAM_GMP_SECRETS"), Relaxed);
        // The library reads its environment here, where no signal can come.
        let from: [_; Threshold::ALL.len()] = std::array::from_fn(|key| taken_from(Threshold::ALL[key]));
        if !stats::start() {
            for (key, from) in from.into_iter().enumerate() {
                TAKEN_FROM[key].store(from, Relaxed);
                HANDED_ON_UNDER[key].store(from, Relaxed);
            }
            DIRECT_LIMBS.store(threshold(Threshold::GmpSecret).saturating_sub(1).min(SECRET_LIMBS), Relaxed);
            UNCOUNTED_FROM.store(threshold(Threshold::GmpMul), Relaxed);
            IS_UNCOUNTED.store(true, Relaxed);
        }
        IS_SET_UP.store(true, Release);
    })
}
