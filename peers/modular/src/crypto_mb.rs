//! Intel's eight powers at once, which need IFMA.

use crate::library::library;
use std::ffi::c_int;

type Eight = *const [*const u64; 8];

library! {
    CryptoMb, "mbx_",
    exp_BufferSize(c_int) -> c_int;
    exp_mb8(*const [*mut u64; 8], Eight, Eight, c_int, Eight, c_int, *mut u8, c_int) -> u32;
}

impl CryptoMb {
    pub fn buffer(&self, bits: usize) -> Vec<u8> {
        // SAFETY: it only computes a size.
        vec![0; unsafe { (self.exp_BufferSize)(bits as c_int) } as usize]
    }

    /// Eight powers of `[base, exponent, modulus]`, set-up included. Each number and output has `bits` bits.
    pub fn pow(&self, outs: &mut [Vec<u64>; 8], numbers: &[[Vec<u64>; 3]; 8], bits: usize, buffer: &mut [u8]) {
        assert!(numbers.iter().flatten().chain(&*outs).all(|limbs| limbs.len() == bits.div_ceil(64)));
        let [bases, exponents, moduli] = [0, 1, 2].map(|i| numbers.each_ref().map(|numbers| numbers[i].as_ptr()));
        let (outs, bits, len) = (outs.each_mut().map(|out| out.as_mut_ptr()), bits as c_int, buffer.len() as c_int);
        // SAFETY: the lengths were checked.
        let status =
            unsafe { (self.exp_mb8)(&outs, &bases, &exponents, bits, &moduli, bits, buffer.as_mut_ptr(), len) };
        assert_eq!(status, 0, "crypto_mb refused");
    }
}
