//! Division in its three roundings, `mpz_mod` and `mpz_divexact`.

use super::integer::{Integer, Output, len, store, value};
use super::memory::Call;
use crate::policy::{division_by_zero, division_length, is_uncounted};
use crate::staging::significant;
use nikhilam::__private::{Operations, complement, div_in_registers, increment};
use nikhilam::Error;
use std::ptr::null_mut;
use std::slice::from_raw_parts;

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

/// Does a division by up to four limbs that needs no rounding, in less time than it takes to hand one on.
///
/// # Safety
/// GMP's contract.
#[inline(always)]
unsafe fn divide_tiny([q, r]: [*mut Integer; 2], [a, d]: [*const Integer; 2], rounding: Rounding) -> Option<()> {
    type Tiny = unsafe extern "C" fn(*mut Integer, *mut Integer, *const Integer, *const Integer);
    const fn by_quotient<const M: usize>() -> [Tiny; 5] {
        [tiny::<1, M>, tiny::<2, M>, tiny::<3, M>, tiny::<4, M>, tiny::<5, M>]
    }
    static BY_DIVISOR: [[Tiny; 5]; 4] =
        [by_quotient::<1>(), by_quotient::<2>(), by_quotient::<3>(), by_quotient::<4>()];
    // SAFETY: the caller's contract; and the function is the one for these lengths, for which the outputs have room.
    unsafe {
        let (n, m) = (len(a), len(d));
        let tiny = *BY_DIVISOR.get(m.wrapping_sub(1))?.get(n.wrapping_sub(m))?;
        let has_room = |z: *mut Integer, limbs| z.as_ref().is_none_or(|z| z.has_room(limbs));
        let is_away = rounding.is_away([(*a).size ^ (*d).size < 0, (*a).size < 0]);
        (!is_away && has_room(q, n + 1 - m) && has_room(r, m) && is_uncounted()).then(|| tiny(q, r, a, d))
    }
}

/// # Safety
/// GMP's contract, for a quotient of `K` limbs and a divisor of `M`. Each output has that room, or is null.
unsafe extern "C" fn tiny<const K: usize, const M: usize>(
    q: *mut Integer,
    r: *mut Integer,
    a: *const Integer,
    d: *const Integer,
) {
    #[inline(always)]
    unsafe fn write<const N: usize>(z: *mut Integer, limbs: [u64; N], negative: bool) {
        // SAFETY: as for `tiny`.
        if let Some(z) = unsafe { z.as_mut() } {
            // SAFETY: likewise.
            (0..N).for_each(|i| unsafe { *z.limbs.add(i) = limbs[i] });
            z.set_size(significant(&limbs), negative);
        }
    }
    // SAFETY: the caller's contract. The inputs are read before the outputs, which may be among them, are written.
    unsafe {
        let (dividend, divisor) = (from_raw_parts((*a).limbs, K + M - 1), (*d).limbs.cast::<[u64; M]>().read());
        // Only a malformed integer has a zero at its top.
        if divisor[M - 1] == 0 {
            division_by_zero();
        }
        let signs = [(*a).size ^ (*d).size < 0, (*a).size < 0];
        let (quotient, remainder) = div_in_registers::<K, M>(dividend, divisor);
        write(q, quotient, signs[0]);
        write(r, remainder, signs[1]);
    }
}

macro_rules! divisions {
    ($($symbol:ident($($output:ident),*) = $outputs:expr, $rounding:ident, $key:ident;)*) => {$(
        export_mpz! {
            $symbol($($output: *mut Integer,)* a: *const Integer, d: *const Integer) -> (),
            [first divide_tiny($outputs, [a, d], Rounding::$rounding)]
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
