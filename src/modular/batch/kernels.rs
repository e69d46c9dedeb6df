//! Montgomery products with one number in each lane: vector `j` holds digit `j` of them all.
//!
//! Each lane then runs the plain schoolbook method, and nothing crosses between lanes. With `d` digits
//! in radix `D`, the result is `a·b/D^d mod m`, and is under `a·b/D^d + m`.
//!
//! Each function needs its numbers to cover `d` vectors, and the columns `t` to cover `2d`.

use crate::arch::montgomery::{DigitLanes, NarrowLanes};
use crate::modular::radix::Radix;
use crate::modular::strips::{Columns, clear, load, with_width};
use crate::modular::weights::Weights;

/// `t = a·b`
#[inline(always)]
pub(super) unsafe fn product<L: DigitLanes>(l: L, d: usize, t: *mut u64, a: *const u64, b: *const u64) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract. The strips tile `b`.
        move || unsafe {
            let mut i = 0;
            clear(l, t, 0..d);
            while i < d {
                let width = (d - i).min(L::STRIP);
                clear(l, t, d + i..d + i + width);
                with_width!(L::STRIP, width, |G| {
                    Columns::<L, G>::new(l, t.add(L::N * i)).finish(a, d, &load(l, b.add(L::N * i)))
                });
                i += width;
            }
        },
    )
}

/// `t = a²`: twice the products of digits with those above them, and the squares of the digits.
#[inline(always)]
pub(super) unsafe fn square<L: DigitLanes>(l: L, d: usize, t: *mut u64, a: *const u64) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract. The strips tile all but the top digit.
        move || unsafe {
            let mut i = 0;
            clear(l, t, 0..d);
            while i < d {
                let (width, top) = ((d - 1 - i).min(L::STRIP), d - 1 - i <= L::STRIP);
                let end = i + width + usize::from(top);
                clear(l, t, d + i..d + end);
                with_width!(L::STRIP, width, |G| {
                    let (factors, above) = (load(l, a.add(L::N * i)), a.add(L::N * (i + 1)));
                    let mut columns = Columns::<L, G>::new(l, t.add(L::N * (2 * i + 1)));
                    columns.triangle(above, &factors, None);
                    columns.finish(above.add(L::N * G), d - 1 - i - G, &factors);
                });
                // No later strip reaches these columns. Finished now, their stores overlap its products.
                for j in i..end {
                    let (digit, at) = (l.load(a.add(L::N * j)), t.add(2 * L::N * j));
                    let [low, high] = load::<L, 2>(l, at);
                    l.store(at, l.add_low(l.add(low, low), digit, digit));
                    l.store(at.add(L::N), l.add_high(l.add(high, high), digit, digit));
                }
                i = end;
            }
        },
    )
}

/// Each of the [crowded columns](Radix::crowded_columns) of `t` passes its high bits up.
#[inline(always)]
unsafe fn relieve<L: DigitLanes>(l: L, radix: Radix, t: *mut u64) {
    if const { L::HALVES } {
        return;
    }
    let (crowded, bits, mask) = (radix.crowded_columns(), l.splat(radix.bits.into()), l.splat(radix.mask()));
    let (next, mut below) = (t.wrapping_add(L::N * crowded.end), l.splat(0));
    // SAFETY: the caller's contract. The top column is never crowded.
    unsafe {
        for at in crowded.map(|column| t.add(L::N * column)) {
            let sum = l.load(at);
            l.store(at, l.add(l.and(sum, mask), core::mem::replace(&mut below, l.shr(sum, bits))));
        }
        l.store(next, l.add(l.load(next), below));
    }
}

/// `out = t/D^d mod m`, where the vector after `m` is `−1/m mod D`. It spends `t`.
#[inline(always)]
pub(super) unsafe fn reduce<L: DigitLanes>(l: L, radix: Radix, out: *mut u64, t: *mut u64, m: *const u64) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract. The strips tile the low half of `t`.
        move || unsafe {
            let (d, mut i) = (radix.digits, 0);
            let bits = l.splat(if L::HALVES { 52 } else { radix.bits.into() });
            let (mask, inverse) = (l.splat(radix.mask()), l.load(m.add(L::N * d)));
            relieve(l, radix, t);
            while i < d {
                let width = (d - i).min(L::STRIP);
                with_width!(L::STRIP, width, |G| {
                    // First each quotient digit clears its column, with the low digits of `m` as the factors.
                    // It is kept in that column's place. Then the quotient is the strip for the rest of `m`.
                    let (quotient, low_m) = (t.add(L::N * i), load(l, m));
                    let mut columns = Columns::<L, G>::new(l, quotient);
                    for _ in 0..G {
                        let q = l.add_low(l.splat(0), columns.open[0], inverse);
                        let q = if L::HALVES { q } else { l.and(q, mask) };
                        l.store(columns.at, q);
                        let carry = l.shr(columns.step([q; 2], &low_m, G), bits);
                        columns.open[0] = l.add(l.fence(columns.open[0]), carry);
                    }
                    columns.finish(m.add(L::N * G), d - G, &load(l, quotient));
                });
                i += width;
            }
            let mut carry = l.splat(0);
            for j in 0..d {
                let sum = l.add(l.load(t.add(L::N * (d + j))), carry);
                carry = l.shr(sum, bits);
                l.store(out.add(L::N * j), l.and(sum, mask));
            }
        },
    )
}

/// `out = (t + carry)/D mod m`, where `t` has `d + 1` columns: one ordinary step, on lanes with no high halves.
#[inline(always)]
pub(super) unsafe fn clear_digit<L: NarrowLanes>(
    l: L,
    radix: Radix,
    out: *mut u64,
    t: *const u64,
    carry: L::U,
    m: *const u64,
) {
    let (d, bits, mask) = (radix.digits, l.splat(radix.bits.into()), l.splat(radix.mask()));
    // SAFETY: the caller's contract.
    unsafe {
        let lowest = l.add(l.load(t), carry);
        let q = l.and(l.add_low(l.splat(0), lowest, l.load(m.add(L::N * d))), mask);
        let mut sum = l.add_low(lowest, q, l.load(m));
        for j in 1..d {
            // Fenced, so that the carry is added last.
            sum = l.add(l.fence(l.add_low(l.load(t.add(L::N * j)), q, l.load(m.add(L::N * j)))), l.shr(sum, bits));
            l.store(out.add(L::N * (j - 1)), l.and(sum, mask));
        }
        l.store(out.add(L::N * (d - 1)), l.add(l.load(t.add(L::N * d)), l.shr(sum, bits)));
    }
}

/// [`reduce`] by a table, which is faster. It adds under `46m`.
#[inline(always)]
pub(super) unsafe fn reduce_by<L: NarrowLanes>(
    l: L,
    weights: &Weights,
    radix: Radix,
    out: *mut u64,
    t: *mut u64,
    m: *const u64,
) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract.
        move || unsafe {
            relieve(l, radix, t);
            let carry = weights.drop_digits(l, l, t, radix.digits - 1);
            clear_digit(l, radix, out, t.add(L::N * (radix.digits - 1)), carry, m);
        },
    )
}

/// Cuts numbers whose limbs lie one to a lane into digits. `limbs` covers `n + 2` vectors.
#[inline(always)]
pub(super) unsafe fn cut<L: DigitLanes>(l: L, radix: Radix, digits: *mut u64, limbs: *const u64) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract. The top digit starts in limb `n` at the latest.
        move || unsafe {
            for j in 0..radix.digits {
                let bit = j * radix.bits as usize;
                let ([low, high], down) = (load::<L, 2>(l, limbs.add(bit / 64 * L::N)), bit as u64 % 64);
                let digit = l.or(l.shr(low, l.splat(down)), l.shl(l.add(high, high), l.splat(63 - down)));
                l.store(digits.add(L::N * j), l.and(digit, l.splat(radix.mask())));
            }
        },
    )
}

/// Writes `x mod m` as `n` vectors of limbs, for digits `x < 2m`.
#[inline(always)]
pub(super) unsafe fn join<L: DigitLanes>(l: L, radix: Radix, limbs: *mut u64, x: *const u64, m: *const u64) {
    l.vectorize(
        #[inline(always)]
        // SAFETY: the caller's contract. The digits have under 64 spare bits, so they fill `n` limbs and no more.
        move || unsafe {
            let (zero, sign, mut borrow) = (l.splat(0), l.splat(63), l.splat(0));
            for j in 0..radix.digits {
                borrow = l.shr(l.sub(l.sub(l.load(x.add(L::N * j)), l.load(m.add(L::N * j))), borrow), sign);
            }
            let (over, bits) = (l.fence(l.sub(borrow, l.splat(1))), u64::from(radix.bits));
            let (mut borrow, mut limb, mut filled, mut to) = (zero, zero, 0, limbs);
            for j in 0..radix.digits {
                let digit = l.sub(l.sub(l.load(x.add(L::N * j)), l.and(l.load(m.add(L::N * j)), over)), borrow);
                borrow = l.shr(digit, sign);
                let digit = l.and(digit, l.splat(radix.mask()));
                (limb, filled) = (l.or(limb, l.shl(digit, l.splat(filled))), filled + bits);
                if filled >= 64 {
                    l.store(to, limb);
                    (filled, to) = (filled - 64, to.add(L::N));
                    limb = l.shr(digit, l.splat(bits - filled));
                }
            }
        },
    )
}
