//! A panic in the library must not reach the host. Only here can one be brought about; tests/run does the rest.

use crate::partial::{__gmpn_mullo_n, __gmpn_mulmod_bnm1, __gmpn_sqrmod_bnm1};
use crate::product::{__gmpn_mul, __gmpn_mul_n, __gmpn_sqr};
use std::cell::Cell;

thread_local! {
    static PANIC_FROM: Cell<usize> = const { Cell::new(usize::MAX) };
    static PANICS_DUE: Cell<usize> = const { Cell::new(0) };
    static PANICS: Cell<usize> = const { Cell::new(0) };
}

pub(crate) fn panic_if_asked(out: &mut [u64]) {
    if out.len() >= PANIC_FROM.get() {
        PANICS.set(PANICS.get() + 1);
        out.fill(0x5a);
        panic!("as the test asked");
    }
}

pub(crate) fn panic_if_due() {
    if let Some(left) = PANICS_DUE.get().checked_sub(1) {
        PANICS_DUE.set(left);
        panic!("as the test asked");
    }
}

fn every_result(n: usize) -> [Vec<u64>; 6] {
    let [a, b] = [3, 5].map(|seed| Vec::from_iter((0..n as u32).map(|i| u64::wrapping_pow(seed, 99 + i))));
    let (a, b, mut scratch) = (a.as_ptr(), b.as_ptr(), vec![0; 2 * n + 4]);
    let mut results = [2 * n - 1, 2 * n, 2 * n, n, n, n].map(|len| vec![0; len]);
    let out = results.each_mut().map(|out| out.as_mut_ptr());
    // SAFETY: GMP's contracts.
    unsafe {
        __gmpn_mul(out[0], a, n, b, n - 1);
        __gmpn_mul_n(out[1], a, b, n);
        __gmpn_sqr(out[2], a, n);
        __gmpn_mullo_n(out[3], a, b, n);
        __gmpn_mulmod_bnm1(out[4], n, a, n, b, n, scratch.as_mut_ptr());
        __gmpn_sqrmod_bnm1(out[5], n, a, n, scratch.as_mut_ptr());
    }
    results
}

#[test]
fn every_export_outlives_a_panic() {
    for (n, panic_from) in [(32, 0), (100, 0), (700, 0), (700, 300)] {
        PANIC_FROM.set(usize::MAX);
        PANICS_DUE.set(0);
        let want = every_result(n);
        PANIC_FROM.set(panic_from);
        PANICS_DUE.set(usize::MAX);
        assert!(every_result(n) == want, "{n} limbs");
        assert!(PANICS.replace(0) >= 3, "{n} limbs");
    }
}

#[test]
fn an_operation_outlives_panics_with_its_inputs_whole() {
    unsafe extern "C-unwind" {
        fn __gmpn_tdiv_qr(q: *mut u64, r: *mut u64, fraction: usize, a: *const u64, n: usize, d: *const u64, m: usize);
    }
    for (n, panics) in [(2, 1), (500, 1), (500, 2)] {
        let [q, d] = [3, 5].map(|seed| Vec::from_iter((0..n as u32).map(|i| u64::wrapping_pow(seed, 99 + i))));
        let (mut a, mut quotient) = (nikhilam::try_mul_to_vec(&q, &d).unwrap(), vec![0; n + 1]);
        PANICS_DUE.set(panics);
        let in_place = a.as_mut_ptr();
        // SAFETY: GMP's contract, which lets the remainder replace the dividend.
        unsafe { __gmpn_tdiv_qr(quotient.as_mut_ptr(), in_place, 0, in_place, 2 * n, d.as_ptr(), n) };
        assert!(PANICS_DUE.get() == 0 && quotient[..n] == q && a[..n].iter().all(|&limb| limb == 0), "{n} limbs");
    }
}
