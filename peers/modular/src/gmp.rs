//! GMP's powers, and a Lucas–Lehmer loop on its `mpn` layer.

use crate::library::library;
use std::ffi::{c_int, c_long, c_uint, c_ulong};

#[repr(C)]
struct Mpz {
    allocated: c_int,
    size: c_int,
    limbs: *mut u64,
}

library! {
    Gmp, "__gmp",
    z_init(*mut Mpz);
    z_clear(*mut Mpz);
    z_roinit_n(*mut Mpz, *const u64, c_long) -> *const Mpz;
    z_ui_pow_ui(*mut Mpz, c_ulong, c_ulong);
    z_powm(*mut Mpz, *const Mpz, *const Mpz, *const Mpz);
    z_powm_sec(*mut Mpz, *const Mpz, *const Mpz, *const Mpz);
    n_sqr(*mut u64, *const u64, c_long);
    n_rshift(*mut u64, *const u64, c_long, c_uint) -> u64;
    n_add_n(*mut u64, *const u64, *const u64, c_long) -> u64;
    n_add_1(*mut u64, *const u64, c_long, u64) -> u64;
}

/// One power's numbers, with a result whose memory is kept between runs.
pub struct Power<'a> {
    library: &'a Gmp,
    out: Mpz,
    views: [Mpz; 3],
    limbs: usize,
}

impl Power<'_> {
    /// `mpz_powm_sec` if `secret`, and otherwise `mpz_powm`.
    #[inline]
    pub fn run(&mut self, secret: bool) {
        let (power, [base, exponent, m]) =
            (if secret { self.library.z_powm_sec } else { self.library.z_powm }, &self.views);
        // SAFETY: the numbers are live, and the views are only read.
        unsafe { power(&mut self.out, base, exponent, m) }
    }

    pub fn result(&self) -> Vec<u64> {
        // SAFETY: the result is live, and is not negative.
        let mut limbs = unsafe { std::slice::from_raw_parts(self.out.limbs, self.out.size as usize) }.to_vec();
        limbs.resize(self.limbs.max(limbs.len()), 0);
        limbs
    }
}

impl Drop for Power<'_> {
    fn drop(&mut self) {
        // SAFETY: the result was initialised.
        unsafe { (self.library.z_clear)(&mut self.out) }
    }
}

impl Gmp {
    /// For `[base, exponent, modulus]`.
    pub fn prepare<'a>(&'a self, numbers: [&'a [u64]; 3]) -> Power<'a> {
        let [mut out, mut views @ ..] = [(); 4].map(|()| Mpz { allocated: 0, size: 0, limbs: std::ptr::null_mut() });
        // SAFETY: each view covers its slice, which outlives it.
        unsafe {
            for (view, limbs) in views.iter_mut().zip(numbers) {
                (self.z_roinit_n)(view, limbs.as_ptr(), limbs.len() as c_long);
            }
            (self.z_init)(&mut out);
        }
        Power { library: self, out, views, limbs: numbers[2].len() }
    }

    pub fn pow(&self, secret: bool, numbers: [&[u64]; 3]) -> Vec<u64> {
        let mut power = self.prepare(numbers);
        power.run(secret);
        power.result()
    }

    /// The limbs of `base^exponent`.
    pub fn whole_power(&self, base: c_ulong, exponent: c_ulong) -> Vec<u64> {
        let mut power = self.prepare([&[0]; 3]);
        // SAFETY: the result is live.
        unsafe { (self.z_ui_pow_ui)(&mut power.out, base, exponent) };
        power.result()
    }

    /// `out = s² mod 2^p − 1` by a shift and an add, for an odd `p`. `square` is twice as long as `s`.
    pub fn mersenne_square(&self, out: &mut [u64], s: &[u64], p: usize, square: &mut [u64]) {
        let (n, bits) = (s.len(), p % 64);
        assert!(bits % 2 == 1 && n == p / 64 + 1 && out.len() == n && square.len() == 2 * n);
        let (out, square, mask) = (out.as_mut_ptr(), square.as_mut_ptr(), (1 << bits) - 1);
        // SAFETY: the lengths were checked, and a right shift may work in place.
        unsafe {
            (self.n_sqr)(square, s.as_ptr(), n as c_long);
            let (high, low_top) = (square.add(n - 1), *square.add(n - 1) & mask);
            (self.n_rshift)(high, high, n as c_long + 1, bits as c_uint);
            let carry = if n > 1 { (self.n_add_n)(out, square, high, n as c_long - 1) } else { 0 };
            let top = low_top + *high.add(n - 1) + carry;
            *out.add(n - 1) = top & mask;
            (self.n_add_1)(out, out, n as c_long, top >> bits);
        }
    }
}
