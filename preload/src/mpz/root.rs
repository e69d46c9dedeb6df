//! `mpz_sqrt` and `mpz_sqrtrem`.

use super::integer::{Integer, Output, store, value};
use super::memory::Call;
use crate::policy::division_by_zero;
use nikhilam::__private::Operations;
use std::ptr::null_mut;

/// The root's limbs, or zero for a negative number.
///
/// # Safety
/// It is a valid integer.
#[inline(always)]
unsafe fn length(a: *const Integer) -> usize {
    // SAFETY: the caller's contract.
    (unsafe { (*a).size }.max(0) as usize).div_ceil(2)
}

/// # Safety
/// GMP's contract, but `r` may be null.
#[inline(always)]
unsafe fn root(call: Call, operations: Operations, s: *mut Integer, r: *mut Integer, a: *const Integer) -> Option<()> {
    // SAFETY: the caller's contract.
    unsafe {
        let a = value(a);
        if a.negative {
            // GMP raises the same signal.
            division_by_zero();
        }
        let n = a.limbs.len();
        let outputs = [Output::new(s, n.div_ceil(2)), Output { z: r, most: n.min(n / 2 + 1), len: n / 2 + 1 }];
        store(call, outputs, [a.limbs], |[root, remainder]| {
            operations.sqrt_rem(root, remainder, a.limbs).map(|()| [false; 2])
        })
    }
}

export_mpz! {
    __gmpz_sqrt(s: *mut Integer, a: *const Integer) -> (),
    GmpSqrtAlone at length(a), |call, operations| root(call, operations, s, null_mut(), a),
}

export_mpz! {
    __gmpz_sqrtrem(s: *mut Integer, r: *mut Integer, a: *const Integer) -> (),
    GmpSqrt at length(a), |call, operations| root(call, operations, s, r, a),
}
