//! Division in its three roundings, `mpz_mod` and `mpz_divexact`.

use super::integer::{Integer, Output, len, store, value};
use super::memory::Call;
use crate::policy::{division_by_zero, division_length, is_uncounted};
use nikhilam::__private::{Operations, complement, increment};
use nikhilam::Error;
use std::ptr::null_mut;

#[derive(Clone, Copy)]
enum Rounding {
    Truncate,
    Floor,
    Ceiling,
    /// So that the remainder is not negative.
    Euclidean,
}

impl Rounding {
    /// Whether a remainder takes the quotient's magnitude up by one, given whether that and the dividend are negative.
    #[inline(always)]
    fn is_away(self, [quotient_is_negative, dividend_is_negative]: [bool; 2]) -> bool {
        match self {
            Self::Truncate => false,
            Self::Floor => quotient_is_negative,
            Self::Ceiling => !quotient_is_negative,
            Self::Euclidean => dividend_is_negative,
        }
    }
}

/// Either output may be null.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn divide(
    call: Call,
    operations: Operations,
    [q, r]: [*mut Integer; 2],
    [a, d]: [*const Integer; 2],
    rounding: Rounding,
) -> Option<()> {
    // SAFETY: the caller's contract.
    let (a, d) = unsafe { (value(a), value(d)) };
    let (n, m, negative) = (a.limbs.len(), d.limbs.len(), a.negative != d.negative);
    if m == 0 {
        division_by_zero();
    }
    let away = rounding.is_away([negative, a.negative]);
    let quotient = Output::new(q, (n + 1).saturating_sub(m) + usize::from(away));
    let remainder = Output { z: r, most: if away { m } else { m.min(n) }, len: if r.is_null() { 0 } else { m } };
    // SAFETY: the caller's contract.
    unsafe {
        store(call, [quotient, remainder], [a.limbs, d.limbs], |[quotient, remainder]| {
            let rounds = if r.is_null() {
                !operations.quotient(quotient, a.limbs, d.limbs)? && away
            } else {
                operations.div_rem(quotient, remainder, a.limbs, d.limbs)?;
                away && remainder.iter().any(|&limb| limb != 0)
            };
            if rounds {
                increment(quotient);
                complement(remainder, d.limbs);
            }
            Ok([negative, a.negative != rounds])
        })
    }
}

/// # Safety
/// GMP's contract.
unsafe fn divide_exactly(
    call: Call,
    operations: Operations,
    q: *mut Integer,
    [a, d]: [*const Integer; 2],
) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let (a, d) = (value(a), value(d));
        if d.limbs.is_empty() {
            division_by_zero();
        }
        let output = Output::new(q, (a.limbs.len() + 1).saturating_sub(d.limbs.len()));
        store(call, [output], [a.limbs, d.limbs], |[quotient]| {
            match operations.div_exact(quotient, a.limbs, d.limbs) {
                // GMP leaves some number, and goes on.
                Err(Error::Inexact) => operations.quotient(quotient, a.limbs, d.limbs).map(drop),
                result => result,
            }
            .map(|()| [a.negative != d.negative])
        })
    }
}

/// The limbs of two integers that have one each, unless calls are being counted or are not yet set up.
///
/// # Safety
/// They are valid integers.
#[inline(always)]
unsafe fn single_limbs(x: *const Integer, y: *const Integer) -> Option<[u64; 2]> {
    // SAFETY: the caller's contract.
    unsafe {
        // One more than each size is 0 or 2.
        let are_single = ((*x).size.wrapping_add(1) | (*y).size.wrapping_add(1)) & !2 == 0;
        (are_single && is_uncounted()).then(|| [*(*x).limbs, *(*y).limbs])
    }
}

/// Does a division of single limbs that needs no rounding, in less time than it takes to hand one on.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn divide_limbs([q, r]: [*mut Integer; 2], [a, d]: [*const Integer; 2], rounding: Rounding) -> Option<()> {
    // SAFETY: the caller's contract, and the outputs have room.
    unsafe {
        let ([x, y], signs) = (single_limbs(a, d)?, [(*a).size != (*d).size, (*a).size < 0]);
        let has_room = |z: *mut Integer| z.as_ref().is_none_or(|z| z.has_room(1));
        if rounding.is_away(signs) || !has_room(q) || !has_room(r) {
            return None;
        }
        for (z, limb, negative) in [(q, x.checked_div(y)?, signs[0]), (r, x % y, signs[1])] {
            if let Some(z) = z.as_mut() {
                *z.limbs = limb;
                z.set_size(usize::from(limb != 0), negative);
            }
        }
        Some(())
    }
}

macro_rules! divisions {
    ($($symbol:ident($($output:ident),*) = $outputs:expr, $rounding:ident, $key:ident;)*) => {$(
        export_mpz! {
            $symbol($($output: *mut Integer,)* a: *const Integer, d: *const Integer) -> (),
            [first divide_limbs($outputs, [a, d], Rounding::$rounding)]
            $key at division_length(len(a), len(d)),
            |call, operations| divide(call, operations, $outputs, [a, d], Rounding::$rounding),
        }
    )*};
}

divisions! {
    __gmpz_tdiv_qr(q, r) = [q, r], Truncate, GmpDiv;
    __gmpz_tdiv_q(q) = [q, null_mut()], Truncate, GmpQuotient;
    __gmpz_tdiv_r(r) = [null_mut(), r], Truncate, GmpDiv;
    __gmpz_fdiv_qr(q, r) = [q, r], Floor, GmpDiv;
    __gmpz_fdiv_q(q) = [q, null_mut()], Floor, GmpQuotient;
    __gmpz_fdiv_r(r) = [null_mut(), r], Floor, GmpDiv;
    __gmpz_cdiv_qr(q, r) = [q, r], Ceiling, GmpDiv;
    __gmpz_cdiv_q(q) = [q, null_mut()], Ceiling, GmpQuotient;
    __gmpz_cdiv_r(r) = [null_mut(), r], Ceiling, GmpDiv;
    __gmpz_mod(r) = [null_mut(), r], Euclidean, GmpDiv;
}

export_mpz! {
    __gmpz_divexact(q: *mut Integer, a: *const Integer, d: *const Integer) -> (),
    GmpQuotient at division_length(len(a), len(d)), |call, operations| divide_exactly(call, operations, q, [a, d]),
}
