//! RSA signatures a second: the example's, the `rsa` crate's own, and OpenSSL's. None of them blinds.

use crate::library::library;
use crate::openssl::{Handle, OpenSsl};
use crate::race::{head, race};
use anyhow::{Context, Result};
use nikhilam_rsa_sign::Signer;
use rand::SeedableRng;
use rsa::PrivateKey;
use rsa::sha2::{Digest, Sha256};
use rsa::traits::{PrivateKeyParts, PublicKeyParts};
use std::ffi::{c_int, c_uint};

const MESSAGE: &[u8] = b"Nikhilam navatashcaramam dashatah";
/// OpenSSL's number for SHA-256.
const NID_SHA256: c_int = 672;

library! {
    Rsa, "RSA_",
    new() -> Handle;
    set0_key(Handle, Handle, Handle, Handle) -> c_int;
    set0_factors(Handle, Handle, Handle) -> c_int;
    set0_crt_params(Handle, Handle, Handle, Handle) -> c_int;
    blinding_off(Handle);
    sign(c_int, *const u8, c_uint, *mut u8, *mut c_uint, Handle) -> c_int;
}

impl Rsa {
    /// A copy of `key` that lives until the process ends.
    fn copy(&self, openssl: &OpenSsl, key: &PrivateKey) -> Option<Handle> {
        let (primes, q_inverse) = (key.primes(), key.qinv()?.retrieve());
        let [n, e, d, p, q, d_p, d_q, q_inverse] =
            [key.n(), key.e(), key.d(), &primes[0], &primes[1], key.dp()?, key.dq()?, &q_inverse]
                .map(|number: &rsa::BoxedUint| openssl.number(number.as_words()));
        // SAFETY: the handles are fresh, and the key takes them over.
        unsafe {
            let copy = (self.new)();
            let set = [
                (self.set0_key)(copy, n, e, d),
                (self.set0_factors)(copy, p, q),
                (self.set0_crt_params)(copy, d_p, d_q, q_inverse),
            ];
            (self.blinding_off)(copy);
            (set == [1; 3]).then_some(copy)
        }
    }
}

pub fn table(openssl: &OpenSsl, folder: &str, sizes: &[usize]) -> Result<()> {
    let library = Rsa::load(&format!("{folder}/libcrypto.so"))?;
    head(&["Bits", "Back end", "The example", "`rsa` alone", "OpenSSL"]);
    for &bits in sizes {
        let key = PrivateKey::new(&mut rand::rngs::StdRng::seed_from_u64(1), bits)?;
        let (signer, copy) = (Signer::new(&key)?, library.copy(openssl, &key).context("OpenSSL refused the key")?);
        let [mut ours, mut crates, mut theirs] = [(); 3].map(|()| vec![0; key.size()]);
        let times = race(&mut [
            Box::new(|| ours = signer.sign(MESSAGE).unwrap()),
            Box::new(|| crates = key.pkcs1v15_sign::<Sha256>(MESSAGE).unwrap()),
            Box::new(|| {
                let hash = Sha256::digest(MESSAGE);
                // SAFETY: the key is live, and the signature has room for its size.
                let done = unsafe { (library.sign)(NID_SHA256, hash.as_ptr(), 32, theirs.as_mut_ptr(), &mut 0, copy) };
                assert_eq!(done, 1);
            }),
        ]);
        assert!(ours == crates && ours == theirs, "the signatures differ");
        let rates: String = times.iter().map(|time| format!(" {:.0} |", 1.0 / time)).collect();
        println!("| {bits} | {} |{rates}", nikhilam::Backend::current());
    }
    Ok(())
}
