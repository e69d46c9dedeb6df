//! The Montgomery product on `d` digits of 52 bits, `a·b/D^d` with `D = 2^52`, one row of `a·b` a step.
//!
//! An ordinary step multiplies the lowest digit of the sum by `−1/m`, and then `m` by that. Each step
//! waits for the one before, and at RSA's lengths that latency bounds the speed. But with
//! `f = 1/D² mod m`, a step can drop the lowest digit `q` and add `q·f` two digits up, where the
//! next step does not need it (Orup's quotient pipelining). Only the last two steps are ordinary.
//!
//! Each kind of step adds at most `(D^d − 1)·m` in all, so the result is under `a·b/D^d + 2m`.
//! If `D^d ≥ 9m`, inputs under `3m` give a result under `3m`.

use crate::arch::montgomery::Digits;
use crate::arch::{Backend, MAX_LANES, RADIX52_MASK, unroll, with_ifma};

/// A lane gains under `4·2^52 + 2^12` in a step, and two more digits in each of the last two.
pub(super) const MAX_DIGITS: usize = 1000;
const _: () = assert!((MAX_DIGITS as u128 + 2) * ((4 << 52) + (1 << 12)) < 1 << 64);

/// One modulus, or two whose products run side by side. A residue is one *part* for each.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Moduli<'a> {
    pub(super) backend: Backend,
    pub(super) digits: usize,
    /// For each modulus, what [`constants`] wrote.
    pub(super) first: &'a [u64],
    pub(super) second: Option<&'a [u64]>,
}

/// The limbs of a part: whole vectors, with zeros above its digits.
pub(super) fn part_limbs(digits: usize) -> usize {
    digits.next_multiple_of(MAX_LANES)
}

/// The limbs of [`constants`].
pub(super) fn constant_limbs(digits: usize) -> usize {
    2 * part_limbs(digits) + 1
}

/// Given the part `m` followed by zeros, appends the part `f` and then `inverse = −1/m mod D`.
pub(super) fn constants(memory: &mut [u64], digits: usize, inverse: u64) {
    let (m, rest) = memory.split_at_mut(part_limbs(digits));
    let inverse = inverse & RADIX52_MASK;
    let f = &mut rest[..digits];
    f[0] = 1;
    // Two ordinary steps divide 1 by D², and keep it at most m.
    for _ in 0..2 {
        let q = u128::from(f[0].wrapping_mul(inverse) & RADIX52_MASK);
        let mut carry = (u128::from(f[0]) + q * u128::from(m[0])) >> 52;
        for j in 1..digits {
            carry += u128::from(f[j]) + q * u128::from(m[j]);
            f[j - 1] = carry as u64 & RADIX52_MASK;
            carry >>= 52;
        }
        f[digits - 1] = carry as u64;
    }
    rest[m.len()] = inverse;
}

/// The operands of one part.
#[derive(Clone, Copy)]
struct Part {
    /// The first factor, and the result.
    a: *mut u64,
    b: *const u64,
    constants: *const u64,
}

/// # Safety
/// `from` covers `v + 1` vectors.
#[inline(always)]
unsafe fn vector<L: Digits>(l: L, from: *const u64, v: usize) -> L::U {
    // SAFETY: the caller's contract.
    unsafe { l.load(from.add(v * MAX_LANES)) }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Dropping,
    Ordinary,
    /// Ordinary, with no row to follow.
    Last,
}

/// Each method needs `a` and `b` to cover as many vectors as `sum`, and `constants` twice that and a limb.
impl Part {
    /// Moves a sum that has the low halves of `a·b[i]` one digit down, and adds what belongs there:
    /// the high halves of `a·b[i]`, the low ones of `a·b[i + 1]` unless it is the last step, and
    /// a half of `q·f` for each of the two digits `dropped` before, the latest first.
    #[inline(always)]
    unsafe fn step<L: Digits>(self, l: L, sum: &mut [L::U], dropped: &mut [L::U; 2], i: usize, kind: Step) {
        let (vectors, zero) = (sum.len(), l.splat(0));
        // SAFETY: the caller's contract, with `i`, and `i + 1` unless it is the last, digits of `b`.
        unsafe {
            let (b, mut q) = (l.splat(*self.b.add(i)), l.splat_first(sum[0]));
            if kind != Step::Dropping {
                q = l.mul_add_low(zero, q, l.splat(*self.constants.add(2 * vectors * MAX_LANES)));
                for (v, sum) in sum.iter_mut().enumerate() {
                    *sum = l.mul_add_low(*sum, vector(l, self.constants, v), q);
                }
            }
            let carry = l.keep(l.shr(sum[0], l.splat(52)), 1);
            for v in 0..vectors {
                let (a, f) = (vector(l, self.a, v), vector(l, self.constants, vectors + v));
                // In the order in which their inputs are ready.
                let mut terms = l.mul_add_high(zero, a, b);
                if kind != Step::Last {
                    terms = l.mul_add_low(terms, a, l.splat(*self.b.add(i + 1)));
                }
                terms = l.mul_add_high(terms, f, dropped[1]);
                if kind != Step::Last {
                    terms = l.mul_add_low(terms, f, dropped[0]);
                }
                if kind != Step::Dropping {
                    terms = l.mul_add_high(terms, vector(l, self.constants, v), q);
                }
                if v == 0 {
                    terms = l.fence(l.add(terms, carry));
                }
                sum[v] = l.add(terms, l.window(sum[v], sum.get(v + 1).copied().unwrap_or(zero), 1));
            }
            *dropped = [q, dropped[0]];
        }
    }

    /// Resolves the carries and stores the digits in `a`.
    ///
    /// After one pass a lane is under `2^52 + 2^12`, so it carries at most one: an addition of bit
    /// masks then ripples those carries through the lanes that are all ones.
    #[inline(always)]
    unsafe fn store<L: Digits>(self, l: L, sum: &[L::U]) {
        let full = l.splat(RADIX52_MASK);
        let (mut below, mut carry) = (l.splat(0), 0);
        for (v, &sum) in sum.iter().enumerate() {
            let over = l.shr(sum, l.splat(52));
            let digits = l.add(l.and(sum, full), l.window(below, over, 7));
            let passes_on = l.equal(digits, full);
            let rippled = 2 * l.less(full, digits) + passes_on + carry;
            let digits = l.and(l.add_where(digits, l.splat(1), rippled ^ passes_on, 0), full);
            // SAFETY: the caller's contract.
            unsafe { l.store(self.a.add(v * MAX_LANES), digits) };
            (below, carry) = (over, rippled >> MAX_LANES);
        }
    }
}

/// `a = a·b/D^digits` in each part, `times` times over.
///
/// # Safety
/// As for the methods of [`Part`], whose vectors hold `digits ≥ 2` digits.
#[inline(always)]
unsafe fn products<L: Digits, const P: usize>(
    l: L,
    parts: [Part; P],
    sums: [&mut [L::U]; P],
    digits: usize,
    times: usize,
) {
    // SAFETY: the caller's contract.
    unsafe {
        for _ in 0..times {
            let mut dropped = [[l.splat(0); 2]; P];
            for p in 0..P {
                for (v, sum) in sums[p].iter_mut().enumerate() {
                    *sum = l.mul_add_low(l.splat(0), vector(l, parts[p].a, v), l.splat(*parts[p].b));
                }
            }
            for i in 0..digits - 2 {
                unroll!(p in P => { parts[p].step(l, sums[p], &mut dropped[p], i, Step::Dropping) });
            }
            unroll!(p in P => { parts[p].step(l, sums[p], &mut dropped[p], digits - 2, Step::Ordinary) });
            unroll!(p in P => { parts[p].step(l, sums[p], &mut dropped[p], digits - 1, Step::Last) });
            unroll!(p in P => { parts[p].store(l, sums[p]) });
        }
    }
}

/// [`products`] with sums of `V` vectors in registers.
#[inline(always)]
unsafe fn in_registers<L: Digits, const P: usize, const V: usize>(l: L, parts: [Part; P], digits: usize, times: usize) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract.
        move || unsafe { products(l, parts, [[l.splat(0); V]; P].each_mut().map(|sum| &mut sum[..]), digits, times) },
    )
}

/// [`products`] with the sums in `scratch`, which has a part for each and starts on a cache line.
#[inline(always)]
unsafe fn dispatch<L: Digits, const P: usize>(
    l: L,
    parts: [Part; P],
    digits: usize,
    times: usize,
    scratch: &mut [u64],
) {
    let vectors = digits.div_ceil(MAX_LANES);
    macro_rules! unrolled {
        ($($vectors:literal)*) => {$(
            if const { L::IN_REGISTERS && (P == 1 || $vectors <= MAX_PAIRED_VECTORS) } && vectors == $vectors {
                // SAFETY: the caller's contract.
                return unsafe { in_registers::<L, P, $vectors>(l, parts, digits, times) };
            }
        )*};
    }
    unrolled!(1 2 3 4 5 6 7 8 9 10);
    // SAFETY: any eight limbs are a vector.
    let mut sums = unsafe { scratch.align_to_mut::<L::U>() }.1.chunks_exact_mut(vectors);
    let sums = core::array::from_fn(|_| sums.next().expect("the scratch has an aligned part for each modulus"));
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract.
        move || unsafe { products(l, parts, sums, digits, times) },
    )
}

/// From more vectors than this, one product keeps the multipliers busy by itself.
pub(in crate::modular) const MAX_PAIRED_VECTORS: usize = 5;

impl Moduli<'_> {
    /// `x = x·y/D^digits` in each part, `times` times over; `y` is `x` if there is none.
    ///
    /// `scratch` is as long as `x`, and starts on a cache line.
    pub(in crate::modular) fn multiply(self, x: &mut [u64], y: Option<&[u64]>, times: usize, scratch: &mut [u64]) {
        let Self { backend, digits, first, second } = self;
        let len = part_limbs(digits);
        assert!(
            digits >= 2 && x.len() == (1 + usize::from(second.is_some())) * len && y.is_none_or(|y| y.len() == x.len())
        );
        let a = x.as_mut_ptr();
        let b = y.map_or(a.cast_const(), <[u64]>::as_ptr);
        let part = |p: usize, constants: &[u64]| Part {
            a: a.wrapping_add(p * len),
            b: b.wrapping_add(p * len),
            constants: constants[..constant_limbs(digits)].as_ptr(),
        };
        with_ifma!(
            backend,
            // SAFETY: each pointer covers a part, or the constants, and `x` is borrowed exclusively.
            |l| unsafe {
                match second {
                    None => dispatch(l, [part(0, first)], digits, times, scratch),
                    Some(second) => dispatch(l, [part(0, first), part(1, second)], digits, times, scratch),
                }
            },
            unreachable!("radix 52 is chosen only with IFMA")
        )
    }
}
