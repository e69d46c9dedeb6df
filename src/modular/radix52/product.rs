//! The Montgomery product on `d` digits of 52 bits, `a·b/D^d` with `D = 2^52`, one row of `a·b` a step.
//!
//! An ordinary step multiplies the lowest digit of the sum by `−1/m`, and then `m` by that: two
//! products in a row, which at RSA's lengths bound the speed. Instead take `m̃`, the multiple of `m`
//! under `D·m` that is `−1 mod D`, and `f = (m̃ + 1)/D ≤ m`. As `f ≡ 1/D`, a step can drop the lowest
//! digit `q` and add `q·f` (Orup's method). Only the last step is ordinary.
//!
//! The first `d − 1` steps add under `D^(d − 1)·m̃`, and the last under `D^d·m`, so the result is
//! under `a·b/D^d + 2m`. If `D^d ≥ 9m`, inputs under `3m` give a result under `3m`.

use crate::arch::montgomery::Digits;
use crate::arch::{Backend, MAX_LANES};
use crate::arch::{RADIX52_MASK, with_ifma};

/// A lane gains under `4·2^52 + 2^12` in each step, so it cannot overflow in this many.
pub(super) const MAX_DIGITS: usize = 1000;
const _: () = assert!((MAX_DIGITS as u128 + 1) * ((4 << 52) + (1 << 12)) < 1 << 64);

/// One modulus, or two whose products run side by side. A residue is one *part* for each.
#[derive(Clone, Copy)]
pub(super) struct Moduli<'a> {
    pub(super) backend: Backend,
    pub(super) digits: usize,
    /// For each modulus, what [`constants`] wrote.
    pub(super) constants: &'a [&'a [u64]],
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
    let mut carry = (u128::from(m[0]) * u128::from(inverse) + 1) >> 52;
    for (f, &digit) in rest.iter_mut().zip(m[1..digits].iter().chain(&[0])) {
        carry += u128::from(digit) * u128::from(inverse);
        *f = carry as u64 & RADIX52_MASK;
        carry >>= 52;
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

/// What the lowest lane carries into the next, in lane 0.
#[inline(always)]
fn carry<L: Digits>(l: L, lowest: L::U) -> L::U {
    l.keep(l.shr(lowest, l.splat(52)), 1)
}

/// Vector `v` of the sum, one digit down.
#[inline(always)]
fn shifted<L: Digits>(l: L, sum: &[L::U], v: usize) -> L::U {
    l.window(sum[v], sum.get(v + 1).copied().unwrap_or(l.splat(0)), 1)
}

/// Each method needs `a` and `b` to cover as many vectors as `sum`, and `constants` twice that and a limb.
impl Part {
    /// Drops the lowest digit of a sum that has the low halves of `a·b[i]`. Returns that digit.
    ///
    /// The high halves of `q·f` lie a digit up, so they wait for the next step, as `late`.
    #[inline(always)]
    unsafe fn step<L: Digits>(self, l: L, sum: &mut [L::U], i: usize, late: L::U) -> L::U {
        let (vectors, q, carry) = (sum.len(), l.splat_first(sum[0]), carry(l, sum[0]));
        // SAFETY: the caller's contract, with `i + 1` a digit of `b`.
        let (b, next_b) = unsafe { (l.splat(*self.b.add(i)), l.splat(*self.b.add(i + 1))) };
        for v in 0..vectors {
            // SAFETY: the caller's contract.
            let (a, f) = unsafe { (vector(l, self.a, v), vector(l, self.constants, vectors + v)) };
            // These three do not wait for the step before.
            let mut early = l.mul_add_high(l.mul_add_low(l.mul_add_high(l.splat(0), a, b), a, next_b), f, late);
            if v == 0 {
                early = l.add(early, carry);
            }
            sum[v] = l.add(l.mul_add_low(early, f, q), shifted(l, sum, v));
        }
        q
    }

    /// The ordinary step, for the top digit `i` of `b`.
    #[inline(always)]
    unsafe fn last_step<L: Digits>(self, l: L, sum: &mut [L::U], i: usize, late: L::U) {
        let vectors = sum.len();
        // SAFETY: the caller's contract.
        unsafe {
            let (b, inverse) = (l.splat(*self.b.add(i)), l.splat(*self.constants.add(2 * vectors * MAX_LANES)));
            let q = l.mul_add_low(l.splat(0), l.splat_first(sum[0]), inverse);
            for (v, sum) in sum.iter_mut().enumerate() {
                *sum = l.mul_add_low(*sum, vector(l, self.constants, v), q);
            }
            let carry = carry(l, sum[0]);
            for v in 0..vectors {
                let mut high = l.mul_add_high(l.splat(0), vector(l, self.a, v), b);
                high = l.mul_add_high(high, vector(l, self.constants, vectors + v), late);
                high = l.mul_add_high(high, vector(l, self.constants, v), q);
                sum[v] = l.add(if v == 0 { l.add(high, carry) } else { high }, shifted(l, sum, v));
            }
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
/// As for the methods of [`Part`], whose vectors hold `digits ≥ 1` digits.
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
            let mut late = [l.splat(0); P];
            for p in 0..P {
                for (v, sum) in sums[p].iter_mut().enumerate() {
                    *sum = l.mul_add_low(l.splat(0), vector(l, parts[p].a, v), l.splat(*parts[p].b));
                }
            }
            for i in 0..digits - 1 {
                crate::arch::unroll!(p in P => { late[p] = parts[p].step(l, sums[p], i, late[p]) });
            }
            crate::arch::unroll!(p in P => {
                parts[p].last_step(l, sums[p], digits - 1, late[p]);
                parts[p].store(l, sums[p]);
            });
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
pub(super) const MAX_PAIRED_VECTORS: usize = 5;

impl Moduli<'_> {
    /// `x = x·y/D^digits` in each part, `times` times over; `y` is `x` if there is none.
    ///
    /// `scratch` is as long as `x`, and starts on a cache line.
    pub(super) fn multiply(self, x: &mut [u64], y: Option<&[u64]>, times: usize, scratch: &mut [u64]) {
        let Self { backend, digits, constants } = self;
        let len = part_limbs(digits);
        assert!(digits >= 1 && x.len() == constants.len() * len && y.is_none_or(|y| y.len() == x.len()));
        let a = x.as_mut_ptr();
        let b = y.map_or(a.cast_const(), <[u64]>::as_ptr);
        let part = |p: usize| Part {
            a: a.wrapping_add(p * len),
            b: b.wrapping_add(p * len),
            constants: constants[p][..constant_limbs(digits)].as_ptr(),
        };
        with_ifma!(
            backend,
            // SAFETY: each pointer covers a part, or the constants, and `x` is borrowed exclusively.
            |l| unsafe {
                match constants.len() {
                    1 => dispatch(l, [part(0)], digits, times, scratch),
                    _ => dispatch(l, [part(0), part(1)], digits, times, scratch),
                }
            },
            unreachable!("radix 52 is chosen only with IFMA")
        )
    }
}
