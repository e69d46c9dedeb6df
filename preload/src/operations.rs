//! Division, square roots, gcds and radix conversion on limbs.
//!
//! GMP's own code passes overlaps that its manual does not allow, so any output may overlap any input.

use crate::policy::{division_by_zero, division_length, parsed_length};
use crate::staging::{Place, attempt, significant, staged};
use nikhilam::__private::with_limbs;
use nikhilam::{Threshold, digits_needed, limbs_needed};
use std::ffi::c_int;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// Zero, which leaves the call to GMP, for a radix that our fast conversions lack.
#[inline(always)]
fn in_our_radices(radix: c_int, limbs: usize) -> usize {
    if radix <= 62 { limbs } else { 0 }
}

/// Copies a result and returns its length. Callers count on GMP to write no limb above it.
///
/// # Safety
/// `out` has room, and is apart from it.
unsafe fn write_significant(out: *mut u64, result: &[u64]) -> usize {
    let limbs = significant(result);
    // SAFETY: the caller's contract.
    unsafe { out.copy_from_nonoverlapping(result.as_ptr(), limbs) };
    limbs
}

// The top limb of `d` is not zero, `n ≥ m`, and there are no fraction limbs.
export_mpn! {
    __gmpn_tdiv_qr(q: *mut u64, r: *mut u64, _fraction: usize, a: *const u64, n: usize, d: *const u64, m: usize) -> (),
    GmpDiv at division_length(n, m),
    |operations| {
        if m == 0 {
            division_by_zero();
        }
        let (a, d) = (from_raw_parts(a, n), from_raw_parts(d, m));
        staged([Place::new(q, n + 1 - m), Place::new(r, m)], [a, d], |[q, r]| operations.div_rem(q, r, a, d))
    },
}

// Divides `a·B^fraction` by a normalised `d`. The remainder replaces `a`, and the quotient's top limb is returned.
export_mpn! {
    __gmpn_divrem(q: *mut u64, fraction: usize, a: *mut u64, n: usize, d: *const u64, m: usize) -> u64,
    GmpDiv at division_length(n + fraction, m),
    |operations| {
        let limbs = n + fraction - m;
        let places = [Place { start: q, room: limbs, len: limbs + 1 }, Place::new(a, m)];
        let (a, d) = (from_raw_parts(a, n), from_raw_parts(d, m));
        staged(places, [a, d], |[q, r]| {
            with_limbs(if fraction == 0 { 0 } else { fraction + n }, |raised| {
                if fraction > 0 {
                    raised[..fraction].fill(0);
                    raised[fraction..].copy_from_slice(a);
                }
                operations.div_rem(q, r, if fraction == 0 { a } else { raised }, d).map(|()| q[limbs])
            })
        })
    },
}

// Returns the remainder's length. `r` may be null.
export_mpn! {
    __gmpn_sqrtrem(s: *mut u64, r: *mut u64, a: *const u64, n: usize) -> usize,
    GmpSqrt at if r.is_null() && is_handed_on(Threshold::GmpSqrtAlone, n.div_ceil(2)) { 0 } else { n.div_ceil(2) },
    |operations| {
        let (a, rest) = (from_raw_parts(a, n), if r.is_null() { Place::nowhere(n / 2 + 1) } else { Place::new(r, n / 2 + 1) });
        staged([Place::new(s, n.div_ceil(2)), rest], [a], |[s, r]| operations.sqrt_rem(s, r, a).map(|()| significant(r)))
    },
}

// Writes the digits' values, and returns their count. Only they are written, so a bound on them need not be tight.
export_mpn! {
    __gmpn_get_str(values: *mut u8, radix: c_int, a: *mut u64, n: usize) -> usize,
    GmpPrint at in_our_radices(radix, n),
    |operations| {
        let (a, radix) = (if n == 0 { &[] } else { from_raw_parts(a, n) }, radix as u32);
        let most = digits_needed(a, radix).unwrap_or_else(|_| 64 * n / radix.ilog2() as usize + 1);
        attempt(|| operations.to_values(from_raw_parts_mut(values, most), a, radix))
    },
}

// Returns the number's length. `out` has a limb more than any number of so many digits.
export_mpn! {
    __gmpn_set_str(out: *mut u64, values: *const u8, count: usize, radix: c_int) -> usize,
    GmpParse at in_our_radices(radix, parsed_length(count)),
    |operations| {
        let (values, radix) = (from_raw_parts(values, count), radix as u32);
        attempt(|| {
            // A digit takes at most a byte.
            with_limbs(limbs_needed(count, radix).unwrap_or(count.div_ceil(8)), |number| {
                if count > 0 {
                    operations.read_values(number, values, radix)?;
                }
                Ok(write_significant(out, number))
            })
        })
    },
}

// Returns the gcd's length. `n ≥ m`, and the top limb of `b` is not zero.
export_mpn! {
    __gmpn_gcd(g: *mut u64, a: *mut u64, n: usize, b: *mut u64, m: usize) -> usize,
    GmpGcd at m,
    |operations| {
        let (a, b) = (from_raw_parts(a, n), from_raw_parts(b, m));
        attempt(|| with_limbs(m, |gcd| operations.gcd(gcd, a, b).map(|()| write_significant(g, gcd))))
    },
}

// The same, with the cofactor of `a` and its signed length.
export_mpn! {
    __gmpn_gcdext(g: *mut u64, s: *mut u64, s_len: *mut isize, a: *mut u64, n: usize, b: *mut u64, m: usize) -> usize,
    GmpGcd at m,
    |operations| {
        let (a, b) = (from_raw_parts(a, n), from_raw_parts(b, m));
        attempt(|| {
            with_limbs(2 * m, |scratch| {
                let (gcd, cofactor) = scratch.split_at_mut(m);
                let sign = if operations.gcd_and_cofactor(gcd, cofactor, a, b)? { -1 } else { 1 };
                *s_len = sign * write_significant(s, cofactor) as isize;
                Ok(write_significant(g, gcd))
            })
        })
    },
}
