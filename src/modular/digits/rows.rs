//! The Montgomery product `a·b/D^d mod m` on `d` digits of 52 bits, where `D = 2^52`, a row at a time.
//!
//! A running sum lies across the lanes of a few vectors, one digit a lane; carries wait in the 12
//! spare bits of each. Step `i` adds the *row* `a·b[i]`, and divides the sum by `D` modulo `m`. There
//! are two ways to divide. For the examples, let `D = 10`, `m = 97` and the sum be 1234.
//!
//! - An *ordinary* step adds the multiple of `m` that clears the lowest digit, and drops that digit:
//!   (1234 + 8·97)/10 = 201. To find the 8 it multiplies the digit by `−1/m mod D`, and then it
//!   multiplies `m` by that. The next step waits for both, and at RSA's lengths that wait bounds the speed.
//! - A *dropping* step (Orup's quotient pipelining) drops the lowest digit `q` as it is, and owes `q/D`.
//!   With `f = 1/D² mod m`, that is `q·f·D`. Here `f = 65`, and 123 + 4·65·10 = 2723 ≡ 201. The
//!   debt lies above the digit that the next step drops, so that step need not wait for it.
//!
//! The last two steps are ordinary, so that the result fits. Each kind of step adds at most
//! `(D^d − 1)·m` in all, before the division by `D^d`, so the result is under `a·b/D^d + 2m`.
//!
//! IFMA gives the low or the high 52 bits of a product of digits. The high *half* belongs one digit up.

use super::carries::Carries;
use crate::arch::montgomery::WideLanes;
use crate::arch::{MAX_LANES, RADIX52_MASK, unroll, with_ifma};
use crate::ct::secret::Secret;
use crate::modular::radix::{MAX_WIDE_DIGITS, Radix};

// A lane gains under `4·2^52 + 2^12` in a step, and two more digits in each of the last two.
const _: () = assert!((MAX_WIDE_DIGITS as u128 + 2) * ((4 << 52) + (1 << 12)) < 1 << 64);

/// The limbs of [`constants`].
#[inline]
pub(super) fn constant_limbs(digits: usize) -> usize {
    2 * digits.next_multiple_of(MAX_LANES) + MAX_LANES
}

/// Given the digits of `m` in whole vectors, appends those of `f`, and then `inverse = −1/m mod D`.
#[inline]
pub(super) fn constants(memory: &mut [Secret], digits: usize, inverse: Secret) {
    let (m, rest) = memory.split_at_mut(digits.next_multiple_of(MAX_LANES));
    let (f, inverse) = (&mut rest[..m.len()], inverse & RADIX52_MASK);
    f.fill(Secret::ZERO);
    f[0] = 1.into();
    // Two ordinary steps divide 1 by D², and keep it at most m.
    for _ in 0..2 {
        let (q, mut carry) = (f[0].wrapping_mul(inverse) & RADIX52_MASK, Secret::ZERO);
        for j in 0..digits {
            let (low, high) = q.mul_add(m[j], f[j], carry);
            (f[j.saturating_sub(1)], carry) = (low & RADIX52_MASK, high << 12 | low >> 52);
        }
        f[digits - 1] = carry;
    }
    rest[m.len()] = inverse;
}

/// The operands of the product modulo one modulus.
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
unsafe fn vector<L: WideLanes>(l: L, from: *const u64, v: usize) -> L::U {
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
    /// Step `i`, on a sum that already has the low halves of its row. It moves the sum one digit down,
    /// and adds all that starts at the new lowest digit:
    ///
    /// - the high halves of this row, and the low halves of the next if there is one;
    /// - the low halves of `q·f` for the digit dropped one step ago, which is `dropped[0]`;
    /// - the high halves of `q·f` for the digit dropped two steps ago, which is `dropped[1]`.
    #[inline(always)]
    unsafe fn step<L: WideLanes>(self, l: L, sum: &mut [L::U], dropped: &mut [L::U; 2], i: usize, kind: Step) {
        let (vectors, zero) = (sum.len(), l.splat(0));
        // SAFETY: the caller's contract, with `i`, and `i + 1` unless it is the last, digits of `b`.
        unsafe {
            let (b, mut q) = (l.splat(*self.b.add(i)), l.splat_lowest::<1>(sum[0]));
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
    #[inline(always)]
    unsafe fn store<L: WideLanes>(self, l: L, sum: &[L::U]) {
        let mut carries = Carries::<L, 1>::new(l);
        for (v, &sum) in sum.iter().enumerate() {
            // SAFETY: the caller's contract.
            unsafe { l.store(self.a.add(v * MAX_LANES), carries.digits(sum)) };
        }
    }
}

/// `a = a·b/D^digits` in each part, `times` times over.
///
/// # Safety
/// As for the methods of [`Part`], whose vectors hold `digits ≥ 2` digits.
#[inline(always)]
unsafe fn products<L: WideLanes, const P: usize>(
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
unsafe fn in_registers<L: WideLanes, const P: usize, const V: usize>(
    l: L,
    parts: [Part; P],
    digits: usize,
    times: usize,
) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract.
        move || unsafe { products(l, parts, [[l.splat(0); V]; P].each_mut().map(|sum| &mut sum[..]), digits, times) },
    )
}

/// [`products`] with the sums in `scratch`, which has a part for each and starts on a cache line.
#[inline(always)]
unsafe fn dispatch<L: WideLanes, const P: usize>(
    l: L,
    parts: [Part; P],
    digits: usize,
    times: usize,
    scratch: &mut [Secret],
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
pub(super) const MAX_PAIRED_VECTORS: usize = 5;

/// `x = x·y/D^digits` in each part, `times` times over; `y` is `x` if there is none.
///
/// `moduli` has what [`constants`] wrote for each of one or two parts. `scratch` is as long as `x`,
/// and starts on a cache line.
#[inline]
pub(super) fn multiply(
    Radix { backend, digits, .. }: Radix,
    moduli: &[&[Secret]],
    (x, y): (&mut [Secret], Option<&[Secret]>),
    times: usize,
    scratch: &mut [Secret],
) {
    let len = digits.next_multiple_of(MAX_LANES);
    assert!(digits >= 2 && x.len() == moduli.len() * len && y.is_none_or(|y| y.len() == x.len()));
    let a = x.as_mut_ptr().cast::<u64>();
    let b = y.map_or(a.cast_const(), |y| y.as_ptr().cast());
    let part = |p: usize| Part {
        a: a.wrapping_add(p * len),
        b: b.wrapping_add(p * len),
        constants: moduli[p][..constant_limbs(digits)].as_ptr().cast(),
    };
    with_ifma!(
        backend,
        // SAFETY: each pointer covers a part, or the constants, and `x` is borrowed exclusively.
        |l| unsafe {
            match moduli.len() {
                1 => dispatch(l, [part(0)], digits, times, scratch),
                _ => dispatch(l, [part(0), part(1)], digits, times, scratch),
            }
        },
        unreachable!("radix 52 is chosen only with IFMA")
    )
}
