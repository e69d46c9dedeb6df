//! Lanes that write down their floating-point operations, so that tests can bound what the real loops do.
//!
//! A lane holds either a constant, or an unknown: a NaN whose payload is its place on this thread's tape.
//! Unknowns pass through memory and shuffles as any double does.

use crate::arch::{Lanes, MAX_LANES};
use core::array::from_fn;
use core::cell::RefCell;

/// How an unknown came about.
#[derive(Clone, Copy)]
pub(in crate::mul) enum Origin {
    Input,
    /// `sign·factors[0]·factors[1] + addend`, rounded once. A sum or a difference has a factor of 1.
    Operation {
        sign: f64,
        factors: [f64; 2],
        addend: f64,
        is_product: bool,
    },
}

thread_local!(static TAPE: RefCell<Vec<Origin>> = const { RefCell::new(Vec::new()) });

const UNKNOWN: u64 = 0x7ff8 << 48;

fn record(origin: Origin) -> f64 {
    TAPE.with_borrow_mut(|tape| {
        tape.push(origin);
        f64::from_bits(UNKNOWN + tape.len() as u64 - 1)
    })
}

/// A new unknown.
pub(in crate::mul) fn input() -> f64 {
    record(Origin::Input)
}

/// Where an unknown is on the tape, or `None` for a constant.
pub(in crate::mul) fn place(value: f64) -> Option<usize> {
    value.is_nan().then(|| (value.to_bits() - UNKNOWN) as usize)
}

/// Hands over the tape, and starts a new one.
pub(in crate::mul) fn take_tape() -> Vec<Origin> {
    TAPE.take()
}

/// `is_product` marks [`Lanes::fmul`] and [`Lanes::fmul_add`].
#[inline(never)]
fn operation(sign: f64, a: f64, b: f64, addend: f64, is_product: bool) -> f64 {
    if sign * a == 1.0 && addend == 0.0 {
        b
    } else if sign * a == 1.0 && b == 0.0 {
        addend
    } else if [a, b, addend].iter().any(|value| value.is_nan()) {
        record(Origin::Operation { sign, factors: [a, b], addend, is_product })
    } else {
        (sign * a).mul_add(b, addend)
    }
}

#[derive(Clone, Copy)]
pub(in crate::mul) struct Traced<const N: usize, const FUSED: bool>;

/// The butterflies use none of these.
macro_rules! unused {
    ($(fn $name:ident($($type:ty),*) -> $result:ty;)*) => {$(
        fn $name(self, $(_: $type),*) -> $result {
            unreachable!("an unknown has no bits")
        }
    )*};
}

impl<const N: usize, const FUSED: bool> Lanes for Traced<N, FUSED> {
    const N: usize = N;
    const FUSED: bool = FUSED;
    type U = [f64; N];
    type F = [f64; N];
    type Splitter = ();

    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn splat(self, x: u64) -> [f64; N] {
        [f64::from_bits(x); N]
    }

    unsafe fn load(self, from: *const u64) -> [f64; N] {
        // SAFETY: the caller's contract.
        unsafe { from.cast::<[f64; N]>().read_unaligned() }
    }

    unsafe fn store(self, to: *mut u64, v: [f64; N]) {
        // SAFETY: the caller's contract.
        unsafe { to.cast::<[f64; N]>().write_unaligned(v) }
    }

    fn move_up(self, below: [f64; N], a: [f64; N]) -> [f64; N] {
        from_fn(|i| if i == 0 { below[N - 1] } else { a[i - 1] })
    }

    fn transpose(self, rows: &mut [[f64; N]; MAX_LANES]) {
        let old = *rows;
        (0..N).for_each(|i| rows[i] = from_fn(|j| old[j][i]));
    }

    fn to_bits(self, a: [f64; N]) -> [f64; N] {
        a
    }

    fn with_bits(self, a: [f64; N]) -> [f64; N] {
        a
    }

    #[inline(never)]
    fn fadd(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| operation(1.0, 1.0, b[i], a[i], false))
    }

    #[inline(never)]
    fn fsub(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| operation(-1.0, 1.0, b[i], a[i], false))
    }

    #[inline(never)]
    fn fmul(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        from_fn(|i| operation(1.0, a[i], b[i], 0.0, true))
    }

    #[inline(never)]
    fn fmul_add(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N] {
        if FUSED { from_fn(|i| operation(1.0, a[i], b[i], c[i], true)) } else { self.fadd(c, self.fmul(a, b)) }
    }

    #[inline(never)]
    fn fneg_mul_add(self, a: [f64; N], b: [f64; N], c: [f64; N]) -> [f64; N] {
        if FUSED { from_fn(|i| operation(-1.0, a[i], b[i], c[i], false)) } else { self.fsub(c, self.fmul(a, b)) }
    }

    unused! {
        fn add(Self::U, Self::U) -> Self::U;
        fn sub(Self::U, Self::U) -> Self::U;
        fn and(Self::U, Self::U) -> Self::U;
        fn or(Self::U, Self::U) -> Self::U;
        fn shl(Self::U, Self::U) -> Self::U;
        fn shr(Self::U, Self::U) -> Self::U;
        fn less(Self::U, Self::U) -> u32;
        fn equal(Self::U, Self::U) -> u32;
        fn less_lanes(Self::U, Self::U) -> Self::U;
        fn add_where(Self::U, Self::U, u32, usize) -> Self::U;
        fn splitter(u32) -> ();
    }

    unsafe fn balanced_digits(self, _: &(), _: *const u8, _: usize) -> [f64; N] {
        unreachable!("an unknown has no bits")
    }
}
