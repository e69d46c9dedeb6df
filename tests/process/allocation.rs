//! Short products allocate nothing, and a failed allocation is an error that leaves the output alone.

use crate::child::in_child;
use crate::common::operands::{Operands, Pattern};
use crate::common::oracle::{POISON, assert_product};
use crate::common::{is_bit_serial, multipliers, scaled};
use nikhilam::{Algorithm, Error, Multiplier};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// How many more allocations succeed on this thread.
    static ALLOWANCE: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Rationed;

// SAFETY: it is the system allocator, but that it may return null.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOWANCE.get().checked_sub(1) else { return std::ptr::null_mut() };
        ALLOWANCE.set(left);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

fn with_allowance<R>(allocations: usize, work: impl FnOnce() -> R) -> R {
    ALLOWANCE.set(allocations);
    let result = work();
    ALLOWANCE.set(usize::MAX);
    result
}

#[test]
fn no_allocation_up_to_128_limbs() {
    // The transforms need their tables.
    let needs_no_tables = |multiplier: &&Multiplier| !matches!(multiplier.algorithm(), Algorithm::Fft | Algorithm::Ntt);
    for multiplier in multipliers().iter().filter(needs_no_tables) {
        in_child(|| {
            let (mut operands, mut out) = (Operands::new(70), [0; 256]);
            let patterns: &[_] =
                if is_bit_serial(multiplier) { &[Pattern::LoneBit] } else { &[Pattern::Random, Pattern::Islands] };
            for n in (0..=128).rev().step_by(scaled(1, 16)) {
                for a in patterns.iter().map(|&pattern| operands.of(pattern, n)).collect::<Vec<_>>() {
                    assert_eq!(with_allowance(0, || multiplier.try_sqr(&mut out[..2 * n], &a)), Ok(()), "{n}");
                    for m in [n, 128] {
                        let b = operands.of(patterns[0], m);
                        assert_eq!(with_allowance(0, || multiplier.try_mul(&mut out[..n + m], &a, &b)), Ok(()), "{n}");
                    }
                }
            }
            true
        });
    }
}

#[test]
fn not_even_the_first_call_allocates() {
    let (a, mut out) = (Operands::new(71).random(128), [0; 256]);
    assert!(in_child(|| {
        // SAFETY: the child has one thread.
        unsafe { libc::unsetenv(c"NIKHILAM_BACKEND".as_ptr()) };
        with_allowance(0, || nikhilam::try_mul(&mut out, &a, &a).and(nikhilam::try_sqr(&mut out, &a))).is_ok()
    }));
}

/// Fails each allocation of a first product in turn, and returns how many it has.
fn fail_each_allocation(multiplier: &Multiplier, a: &[u64], b: Option<&[u64]>) -> usize {
    let run = |out: &mut [u64]| match b {
        Some(b) => multiplier.try_mul(out, a, b),
        None => multiplier.try_sqr(out, a),
    };
    let succeeds = |&allowance: &usize| {
        in_child(|| {
            let mut out = vec![POISON; a.len() + b.unwrap_or(a).len()];
            let result = with_allowance(allowance, || run(&mut out));
            if let Err(error) = result {
                assert!(matches!(error, Error::Alloc { bytes, .. } if bytes > 0), "{error}");
                assert!(out.iter().all(|&limb| limb == POISON), "the output was touched by {multiplier:?}");
                assert_eq!(run(&mut out), Ok(()), "the failure must not last");
            }
            assert_product("product", multiplier, &out, a, b.unwrap_or(a));
            result.is_ok()
        })
    };
    (0..64).find(succeeds).expect("a product makes few allocations")
}

#[test]
fn a_failed_allocation_is_an_error() {
    let mut operands = Operands::new(72);
    // Long enough that no scratch fits on the stack.
    let n = 4200;
    let (dense, lone_bit) = (operands.random(n), operands.of(Pattern::LoneBit, n));
    let near_base = operands.near_base(n, n / 10, true);
    let all = multipliers();
    let slow = |multiplier: &Multiplier| multiplier.backend() == nikhilam::Backend::software_model();
    for multiplier in all.iter().filter(|multiplier| !slow(multiplier)) {
        let (a, b) = match multiplier.algorithm() {
            Algorithm::Schoolbook => continue,
            Algorithm::Nikhilam | Algorithm::Hybrid => (&lone_bit, &lone_bit),
            Algorithm::Auto => (&dense, &near_base),
            _ => (&dense, &dense),
        };
        assert!(fail_each_allocation(multiplier, a, Some(b)) > 0, "{multiplier:?} allocated nothing");
        assert!(fail_each_allocation(multiplier, a, None) > 0, "{multiplier:?} allocated nothing");
    }
}
