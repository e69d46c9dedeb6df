//! `mpz_mul`, `mpz_addmul` and `mpz_submul`. Unlike the products on limbs, they keep no secrets: nor do GMP's.

use super::integer::{Integer, Output, len, store, value};
use super::memory::Call;
use crate::policy::{is_direct, is_uncounted};
use crate::product::{mpn_mul, mpn_sqr, multiply_public};
use crate::staging::{attempt, significant};
use nikhilam::__private::{accumulate, accumulate_array, in_registers, mul_in_pieces, with_limbs};
use std::mem::MaybeUninit;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// A product of operands this short is one kernel, and can wait on the stack.
const SHORT_LIMBS: usize = 16;

type ShortProduct = MaybeUninit<[u64; 2 * SHORT_LIMBS]>;

/// The operands' limbs, the longer first, and whether the product is negative.
///
/// # Safety
/// They are valid integers.
#[inline(always)]
unsafe fn factors<'a>(x: *const Integer, y: *const Integer) -> (&'a [u64], &'a [u64], bool) {
    // SAFETY: the caller's contract.
    let (x, y) = unsafe { (value(x), value(y)) };
    let (a, b) = if x.limbs.len() >= y.limbs.len() { (x.limbs, y.limbs) } else { (y.limbs, x.limbs) };
    (a, b, x.negative != y.negative)
}

/// The length by which a call is taken, where `z` needs `room`: that of the shorter operand. If a short product must
/// wait for `malloc`, there is nothing to gain.
///
/// # Safety
/// They are valid integers.
#[inline(always)]
unsafe fn length(z: *const Integer, x: *const Integer, y: *const Integer, room: usize) -> usize {
    // SAFETY: the caller's contract.
    unsafe { if (*z).has_room(room) || len(x) + len(y) > SHORT_LIMBS { len(x).min(len(y)) } else { 0 } }
}

/// Writes `a·b` by way of our `mpn_mul`, which cannot fail, and returns its length.
///
/// # Safety
/// That function's contract. Neither operand's top limb is zero.
#[inline(always)]
unsafe fn product(out: *mut u64, a: &[u64], b: &[u64]) -> usize {
    let (n, m) = (a.len(), b.len());
    // SAFETY: the caller's contract.
    let top = unsafe {
        if std::ptr::eq(a, b) {
            mpn_sqr(out, a.as_ptr(), n);
            *out.add(2 * n - 1)
        } else {
            mpn_mul(out, a.as_ptr(), n, b.as_ptr(), m)
        }
    };
    n + m - usize::from(top == 0)
}

/// Does a product of up to four pairs of limbs, in less time than it takes to hand one on.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn mul_tiny(z: *mut Integer, x: *const Integer, y: *const Integer) -> Option<()> {
    type Tiny = unsafe extern "C" fn(*mut Integer, *const Integer, *const Integer);
    static BY_LENGTHS: [[Option<Tiny>; 4]; 4] = [
        [Some(tiny::<1, 1>), Some(tiny::<1, 2>), Some(tiny::<1, 3>), Some(tiny::<1, 4>)],
        [Some(tiny::<2, 1>), Some(tiny::<2, 2>), None, None],
        [Some(tiny::<3, 1>), None, None, None],
        [Some(tiny::<4, 1>), None, None, None],
    ];
    // SAFETY: the caller's contract; and the function is the one for these lengths, for which `z` has room.
    unsafe {
        let (n, m) = (len(x), len(y));
        let tiny = (*BY_LENGTHS.get(n.wrapping_sub(1))?.get(m.wrapping_sub(1))?)?;
        ((*z).has_room(n + m) && is_uncounted()).then(|| tiny(z, x, y))
    }
}

/// # Safety
/// GMP's contract, for operands of `N` and `M` limbs and a `z` with room for both.
unsafe extern "C" fn tiny<const N: usize, const M: usize>(z: *mut Integer, x: *const Integer, y: *const Integer) {
    // SAFETY: the caller's contract. The operands are read before `z`, which may be one of them, is written.
    unsafe {
        let (a, b) = ((*x).limbs.cast::<[u64; N]>().read(), (*y).limbs.cast::<[u64; M]>().read());
        let (product, negative) = (in_registers(a, b), (*x).size ^ (*y).size < 0);
        let out = (*z).limbs;
        (0..N + M).for_each(|i| *out.add(i) = product[i]);
        (*z).set_size(N + M - usize::from(product[N + M - 1] == 0), negative);
    }
}

/// Does a product with a short operand, if it can go straight to `z` or wait on the stack.
///
/// # Safety
/// GMP's contract, and neither operand is zero.
#[inline(always)]
unsafe fn mul_short(z: *mut Integer, x: *const Integer, y: *const Integer) -> Option<()> {
    // SAFETY: the caller's contract, and `z` has room. Like GMP, this takes integers to share limbs only if they start
    // at the same one.
    unsafe {
        let ((a, b, negative), out) = (factors(x, y), (*z).limbs);
        if b.len() > SHORT_LIMBS || !(*z).has_room(a.len() + b.len()) {
            return None;
        }
        let mut stack = ShortProduct::uninit();
        let is_apart = a.as_ptr() != out && b.as_ptr() != out;
        if !is_apart && a.len() > SHORT_LIMBS {
            return None;
        }
        let limbs = product(if is_apart { out } else { stack.as_mut_ptr().cast() }, a, b);
        if !is_apart {
            out.copy_from_nonoverlapping(stack.as_ptr().cast(), limbs);
        }
        (*z).set_size(limbs, negative);
        Some(())
    }
}

/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn mul(call: Call, z: *mut Integer, x: *const Integer, y: *const Integer) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, b, negative) = factors(x, y);
        let output = Output::new(z, if b.is_empty() { 0 } else { a.len() + b.len() });
        store(call, [output], [a, b], |[out]| {
            if !b.is_empty() {
                mul_in_pieces(out, a, b, multiply_public);
            }
            Ok([negative])
        })
    }
}

/// The room that `z` needs for `z ± x·y`.
///
/// # Safety
/// They are valid integers.
#[inline(always)]
unsafe fn room_for_sum(z: *const Integer, x: *const Integer, y: *const Integer) -> usize {
    // SAFETY: the caller's contract.
    unsafe { len(z).max(len(x) + len(y)) + 1 }
}

/// Adds the term to `z`, which has room for a limb more than the longer of the two.
///
/// # Safety
/// It is a valid output, and the term is not in it.
#[inline(always)]
unsafe fn add_term(z: &mut Integer, term: &[u64], negative: bool) {
    // SAFETY: the caller's contract.
    unsafe { add_by(z, term.len(), negative, |sum, subtract| accumulate(sum, term, subtract)) }
}

/// [`add_term`] for a term of `term_limbs`, which `accumulate` adds to a magnitude or subtracts from it.
///
/// # Safety
/// As for [`add_term`].
#[inline(always)]
unsafe fn add_by(z: &mut Integer, term_limbs: usize, negative: bool, accumulate: impl Fn(&mut [u64], bool) -> bool) {
    let (limbs, was_negative) = (z.size.unsigned_abs() as usize, z.size < 0);
    // SAFETY: the caller's contract.
    let sum = unsafe { from_raw_parts_mut(z.limbs, limbs.max(term_limbs) + 1) };
    sum[sum.len() - 1] = 0;
    if limbs < term_limbs {
        sum[limbs..].fill(0);
    }
    let changes_sign = accumulate(sum, was_negative != negative);
    z.set_size(significant(sum), was_negative != changes_sign);
}

/// [`mul_tiny`] for `z ± x·y`.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn add_tiny(z: *mut Integer, x: *const Integer, y: *const Integer, subtract: bool) -> Option<()> {
    type Tiny = unsafe extern "C" fn(*mut Integer, *const Integer, *const Integer, bool);
    static BY_LENGTHS: [[Option<Tiny>; 4]; 4] = [
        [Some(tiny_sum::<1, 1, 2>), Some(tiny_sum::<1, 2, 3>), Some(tiny_sum::<1, 3, 4>), Some(tiny_sum::<1, 4, 5>)],
        [Some(tiny_sum::<2, 1, 3>), Some(tiny_sum::<2, 2, 4>), None, None],
        [Some(tiny_sum::<3, 1, 4>), None, None, None],
        [Some(tiny_sum::<4, 1, 5>), None, None, None],
    ];
    // SAFETY: the caller's contract; and the function is the one for these lengths, for which `z` has room.
    unsafe {
        let tiny = (*BY_LENGTHS.get(len(x).wrapping_sub(1))?.get(len(y).wrapping_sub(1))?)?;
        ((*z).has_room(room_for_sum(z, x, y)) && is_uncounted()).then(|| tiny(z, x, y, subtract))
    }
}

/// # Safety
/// GMP's contract, for factors of `N` and `M` limbs, which make `BOTH`, and a `z` with its [`room_for_sum`].
unsafe extern "C" fn tiny_sum<const N: usize, const M: usize, const BOTH: usize>(
    z: *mut Integer,
    x: *const Integer,
    y: *const Integer,
    subtract: bool,
) {
    // SAFETY: the caller's contract. The factors are read before `z`, which may be one of them, is written.
    unsafe {
        let (a, b) = ((*x).limbs.cast::<[u64; N]>().read(), (*y).limbs.cast::<[u64; M]>().read());
        let (product, negative) = (in_registers(a, b), (*x).size ^ (*y).size < 0);
        let term: [u64; BOTH] = std::array::from_fn(|i| product[i]);
        add_by(&mut *z, BOTH, negative != subtract, |sum, subtract| accumulate_array(sum, term, subtract));
    }
}

/// Does a short `z ± x·y`, if `z` has room.
///
/// # Safety
/// GMP's contract, and neither factor is zero.
#[inline(always)]
unsafe fn add_short(z: *mut Integer, x: *const Integer, y: *const Integer, subtract: bool) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, b, negative) = factors(x, y);
        if a.len() + b.len() > 2 * SHORT_LIMBS || !(*z).has_room(room_for_sum(z, x, y)) {
            return None;
        }
        let mut stack = ShortProduct::uninit();
        let limbs = product(stack.as_mut_ptr().cast(), a, b);
        add_term(&mut *z, from_raw_parts(stack.as_ptr().cast(), limbs), negative != subtract);
        Some(())
    }
}

/// # Safety
/// GMP's contract.
unsafe fn add(call: Call, z: *mut Integer, x: *const Integer, y: *const Integer, subtract: bool) -> Option<()> {
    // SAFETY: the caller's contract. The factors are read after `z`, which may be one of them, has moved.
    unsafe {
        if len(x).min(len(y)) == 0 {
            return Some(());
        }
        let room = room_for_sum(z, x, y);
        if !(*z).has_room(room) {
            (*z).grow(call, room)?;
        }
        let (a, b, negative) = factors(x, y);
        attempt(|| {
            with_limbs(a.len() + b.len(), |term| {
                mul_in_pieces(term, a, b, multiply_public);
                add_term(&mut *z, term, negative != subtract);
                Ok(())
            })
        })
    }
}

export_mpz! {
    __gmpz_mul(z: *mut Integer, x: *const Integer, y: *const Integer) -> (),
    [first mul_tiny(z, x, y)]
    [then mul_short(z, x, y)]
    GmpMul at match length(z, x, y, len(x) + len(y)) {
        // A kernel for two rows still beats GMP's loop.
        2 if is_direct(len(x).max(len(y))) => usize::MAX,
        limbs => limbs,
    },
    |call, _| mul(call, z, x, y),
}

export_mpz! {
    __gmpz_addmul(z: *mut Integer, x: *const Integer, y: *const Integer) -> (),
    [first add_tiny(z, x, y, false)]
    [then add_short(z, x, y, false)]
    GmpMul at length(z, x, y, room_for_sum(z, x, y)), |call, _| add(call, z, x, y, false),
}

export_mpz! {
    __gmpz_submul(z: *mut Integer, x: *const Integer, y: *const Integer) -> (),
    [first add_tiny(z, x, y, true)]
    [then add_short(z, x, y, true)]
    GmpMul at length(z, x, y, room_for_sum(z, x, y)), |call, _| add(call, z, x, y, true),
}
