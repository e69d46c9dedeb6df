//! The top level of a product: check the lengths, ask the ladder, obtain the scratch, run it.

use super::ladder::{Ladder, Paper, Rung, STACK_KARATSUBA_LIMBS};
use super::method::Method;
use super::stack;
use crate::error::Error;
use crate::limbs::Products;
use crate::nikhilam::near_base::{SCRATCH_FACTOR, Terms, may_have_runs};
use crate::nikhilam::{bit_serial, hybrid};
use crate::scratch::{STACK_LIMBS, with_scratch};

/// The most limbs that a product may have: 2^29, or 4 GiB.
pub const MAX_PRODUCT_LIMBS: usize = 1 << 29;

#[inline]
pub(super) fn check_limit(n: usize, m: usize) -> Result<usize, Error> {
    let limbs = n.saturating_add(m);
    if limbs > MAX_PRODUCT_LIMBS { Err(Error::TooLong { limbs, max: MAX_PRODUCT_LIMBS }) } else { Ok(limbs) }
}

#[inline]
pub(super) fn check_lengths(out: usize, a: usize, b: usize) -> Result<(), Error> {
    if check_limit(a, b)? == out { Ok(()) } else { Err(Error::OutputLength { out, a, b }) }
}

/// Where a product gets its scratch.
pub(super) trait Memory {
    /// Runs `work` on `limbs` limbs, or fails without running it.
    fn lend(self, limbs: usize, work: impl FnOnce(&mut [u64])) -> Result<(), Error>;

    /// How many limbs to ask for, to have at least `limbs` that are not on the stack.
    #[inline]
    fn off_stack(limbs: usize) -> usize {
        limbs
    }
}

/// The stack, or the library's own buffer.
pub(super) struct Automatic;

impl Memory for Automatic {
    #[inline]
    fn lend(self, limbs: usize, work: impl FnOnce(&mut [u64])) -> Result<(), Error> {
        if limbs == 0 {
            work(&mut []);
            return Ok(());
        }
        with_scratch(limbs, work)
    }

    #[inline]
    fn off_stack(limbs: usize) -> usize {
        limbs.max(STACK_LIMBS + 1)
    }
}

/// The most scratch that [`mul`] borrows for operands of these lengths.
pub(super) fn mul_scratch(ladder: Ladder, n: usize, m: usize) -> Result<usize, Error> {
    let limbs = check_limit(n, m)?;
    Ok(match ladder.paper(n.max(m)) {
        Some(Paper::BitSerial) => bit_serial::mul_scratch(n, m),
        Some(Paper::Hybrid) => hybrid::mul_scratch(ladder.kernels, n, m),
        None => ladder.mul_scratch(n, m).max(if ladder.probes_mul(n.min(m)) { SCRATCH_FACTOR * limbs } else { 0 }),
    })
}

/// The most scratch that [`sqr`] borrows for an operand of this length.
pub(super) fn sqr_scratch(ladder: Ladder, n: usize) -> Result<usize, Error> {
    let limbs = check_limit(n, n)?;
    Ok(match ladder.paper(n) {
        Some(Paper::BitSerial) => bit_serial::sqr_scratch(n),
        Some(Paper::Hybrid) => hybrid::sqr_scratch(ladder.kernels, n),
        None => ladder.sqr_scratch(n).max(if ladder.probes_sqr(n) { SCRATCH_FACTOR * limbs } else { 0 }),
    })
}

/// Whether the near-base shortcut deserves a closer look. For a square, `b` is `a`.
#[inline(always)]
pub(super) fn passes_probe<const SQUARE: bool>(ladder: Ladder, a: &[u64], b: &[u64]) -> bool {
    if SQUARE {
        ladder.probes_sqr(a.len()) && may_have_runs(a)
    } else {
        ladder.probes_mul(a.len().min(b.len())) && (may_have_runs(a) || may_have_runs(b))
    }
}

/// Whether [`product`] takes the near-base shortcut.
pub(super) fn is_near_base<const SQUARE: bool>(ladder: Ladder, a: &[u64], b: &[u64]) -> bool {
    check_limit(a.len(), b.len()).is_ok()
        && passes_probe::<SQUARE>(ladder, a, b)
        && Terms::<SQUARE>::new(a, b).pays(ladder)
}

#[inline(always)]
fn rung<const SQUARE: bool>(ladder: Ladder, n: usize, m: usize) -> Rung {
    if SQUARE { ladder.sqr_rung(n) } else { ladder.mul_rung(n, m) }
}

/// The method that [`product`] takes.
pub(super) fn method<const SQUARE: bool>(ladder: Ladder, a: &[u64], b: &[u64]) -> Method {
    let (n, m) = (a.len().max(b.len()), a.len().min(b.len()));
    match ladder.paper(n) {
        Some(Paper::BitSerial) => Method::BitSerial,
        Some(Paper::Hybrid) => Method::Hybrid,
        None if is_near_base::<SQUARE>(ladder, a, b) => Method::NearBase,
        None => rung::<SQUARE>(ladder, n, m).method(SQUARE),
    }
}

/// `out = a·b`. For a square, `b` is `a`.
#[inline(always)]
pub(super) fn product<const SQUARE: bool>(
    ladder: Ladder,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    memory: impl Memory,
) -> Result<(), Error> {
    check_lengths(out.len(), a.len(), b.len())?;
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if let Some(paper) = ladder.paper(a.len()) {
        return by_paper::<SQUARE>(ladder, paper, out, a, b, memory);
    }
    if passes_probe::<SQUARE>(ladder, a, b) {
        let otherwise = |out: &mut [u64], memory| {
            dense::<SQUARE, _>(ladder, rung::<SQUARE>(ladder, a.len(), b.len()), out, a, b, memory)
        };
        return near_base::<SQUARE, _>(ladder, out, [a, b], memory, otherwise);
    }
    match rung::<SQUARE>(ladder, a.len(), b.len()) {
        Rung::Stack(rung) if SQUARE => stack::sqr(ladder.kernels, rung, out, a),
        Rung::Stack(rung) if !ladder.threads_for(out.len()).are_several() => {
            stack::mul(ladder.kernels, rung, out, a, b)
        }
        rung => return dense::<SQUARE, _>(ladder, rung, out, a, b, memory),
    }
    Ok(())
}

#[inline(never)]
fn dense<const SQUARE: bool, M: Memory>(
    ladder: Ladder,
    rung: Rung,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    memory: M,
) -> Result<(), Error> {
    let limbs =
        if SQUARE { ladder.sqr_scratch_on(rung, a.len()) } else { ladder.mul_scratch_on(rung, a.len(), b.len()) };
    // A transform's own frames are nearly as large as the stack's scratch, and GMP leaves a preload no room for both.
    let off_stack = matches!(rung, Rung::Transform(_)) && a.len() > STACK_KARATSUBA_LIMBS;
    memory.lend(if off_stack { M::off_stack(limbs) } else { limbs }, |scratch| {
        if SQUARE { ladder.sqr_on(rung, out, a, scratch) } else { ladder.mul_on(rung, out, a, b, scratch) }
    })
}

/// The shortcut if it pays, and the product `otherwise` if not. Its frame stays off the dense path.
#[inline(never)]
pub(super) fn near_base<const SQUARE: bool, M: Memory>(
    ladder: Ladder,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    memory: M,
    otherwise: impl FnOnce(&mut [u64], M) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut terms = Terms::<SQUARE>::new(a, b);
    if terms.pays(ladder) {
        memory.lend(terms.scratch, |scratch| terms.run(ladder, out, scratch))
    } else {
        otherwise(out, memory)
    }
}

#[cold]
fn by_paper<const SQUARE: bool>(
    ladder: Ladder,
    paper: Paper,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    memory: impl Memory,
) -> Result<(), Error> {
    let limbs = if SQUARE { sqr_scratch(ladder, a.len())? } else { mul_scratch(ladder, a.len(), b.len())? };
    memory.lend(limbs, |scratch| match paper {
        Paper::BitSerial if SQUARE => bit_serial::sqr(ladder.kernels, out, a, scratch),
        Paper::BitSerial => bit_serial::mul(ladder.kernels, out, a, b, scratch),
        Paper::Hybrid if SQUARE => hybrid::sqr(ladder.kernels, out, a, scratch),
        Paper::Hybrid => hybrid::mul(ladder.kernels, out, a, b, scratch),
    })
}
