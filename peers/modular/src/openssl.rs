//! OpenSSL's constant-time powers, with the Montgomery context made beforehand, as RSA has it.

use crate::library::library;
use std::ffi::{c_int, c_void};

pub type Handle = *mut c_void;

library! {
    OpenSsl, "BN_",
    new() -> Handle;
    lebin2bn(*const u8, c_int, Handle) -> Handle;
    bn2lebinpad(Handle, *mut u8, c_int) -> c_int;
    CTX_new() -> Handle;
    MONT_CTX_new() -> Handle;
    MONT_CTX_set(Handle, Handle, Handle) -> c_int;
    mod_exp_mont_consttime(Handle, Handle, Handle, Handle, Handle, Handle) -> c_int;
    mod_exp_mont_consttime_x2(Handle, Handle, Handle, Handle, Handle, Handle, Handle, Handle, Handle, Handle, Handle) -> c_int;
}

/// One power's numbers. They live until the process ends.
pub struct Power<'a> {
    library: &'a OpenSsl,
    limbs: usize,
    /// The result, base, exponent, modulus and Montgomery context.
    handles: [Handle; 5],
    pool: Handle,
}

impl OpenSsl {
    /// A number that lives until the process ends.
    pub fn number(&self, limbs: &[u64]) -> Handle {
        let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
        // SAFETY: the pointer covers its length.
        unsafe { (self.lebin2bn)(bytes.as_ptr(), bytes.len() as c_int, std::ptr::null_mut()) }
    }

    /// For `[base, exponent, modulus]`.
    pub fn prepare(&self, numbers: [&[u64]; 3]) -> Power<'_> {
        let [base, exponent, modulus] = numbers.map(|limbs| self.number(limbs));
        // SAFETY: the handles are fresh.
        unsafe {
            let (pool, context) = ((self.CTX_new)(), (self.MONT_CTX_new)());
            assert_eq!((self.MONT_CTX_set)(context, modulus, pool), 1);
            let handles = [(self.new)(), base, exponent, modulus, context];
            Power { library: self, limbs: numbers[2].len(), handles, pool }
        }
    }
}

impl Power<'_> {
    pub fn run(&self) {
        let [out, base, exponent, modulus, context] = self.handles;
        // SAFETY: the handles are live.
        let status = unsafe { (self.library.mod_exp_mont_consttime)(out, base, exponent, modulus, self.pool, context) };
        assert_eq!(status, 1);
    }

    pub fn run_with(&self, other: &Self) {
        let ([a, b, c, d, e], [f, g, h, i, j]) = (self.handles, other.handles);
        // SAFETY: the handles are live.
        assert_eq!(unsafe { (self.library.mod_exp_mont_consttime_x2)(a, b, c, d, e, f, g, h, i, j, self.pool) }, 1);
    }

    pub fn result(&self) -> Vec<u64> {
        let mut bytes = vec![0; 8 * self.limbs];
        // SAFETY: the handle is live, and the pointer covers its length.
        assert!(unsafe { (self.library.bn2lebinpad)(self.handles[0], bytes.as_mut_ptr(), bytes.len() as c_int) } > 0);
        bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect()
    }
}
