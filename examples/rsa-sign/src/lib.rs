//! PKCS #1 v1.5 signatures with SHA-256, by the Chinese remainder theorem. It does not blind the message.

use anyhow::{Context, Result, ensure};
use nikhilam::ct;
use nikhilam::modular::{Montgomery, Residue};
use rsa::sha2::{Digest, Sha256};
use rsa::traits::{PrivateKeyParts, PublicKeyParts};
use rsa::{Pkcs1v15Sign, PrivateKey};

/// A key of two primes of equal length, with its contexts. It needs a target with 64-bit words.
pub struct Signer<'a> {
    key: &'a PrivateKey,
    mod_p: Montgomery,
    mod_q: Montgomery,
    mod_n: Montgomery,
}

impl<'a> Signer<'a> {
    pub fn new(key: &'a PrivateKey) -> Result<Self> {
        let [p, q] = key.primes() else { anyhow::bail!("the key has more than two primes") };
        let [mod_p, mod_q, mod_n] = [p.as_words(), q.as_words(), key.n().as_words()].map(Montgomery::new);
        let (mod_p, mod_q, mod_n) = (mod_p?, mod_q?, mod_n?);
        ensure!([2 * mod_p.limbs(), 2 * mod_q.limbs()] == [mod_n.limbs(); 2], "the primes differ in length");
        Ok(Self { key, mod_p, mod_q, mod_n })
    }

    /// The limbs of the bytes `00 01 ff … ff 00`, the name of the hash, and the hash.
    fn pad(&self, message: &[u8]) -> Result<Vec<u64>> {
        let tail = [&[0], &*Pkcs1v15Sign::new::<Sha256>().prefix, &Sha256::digest(message)].concat();
        let filler = self.key.size().checked_sub(2 + tail.len()).context("the key is too short")?;
        let mut limbs = vec![0; self.mod_n.limbs()];
        for (i, &byte) in [&[0, 1][..], &vec![0xff; filler], &tail].concat().iter().rev().enumerate() {
            limbs[i / 8] |= u64::from(byte) << (8 * (i % 8));
        }
        Ok(limbs)
    }

    pub fn sign(&self, message: &[u8]) -> Result<Vec<u8>> {
        let (Self { key, mod_p, mod_q, mod_n }, padded) = (self, self.pad(message)?);
        let (Some(d_p), Some(d_q), Some(q_inverse)) = (key.dp(), key.dq(), key.qinv()) else {
            anyhow::bail!("the key lacks its values for the Chinese remainder theorem")
        };
        let [mut s_p, mut s_q, mut h] = [(); 3].map(|()| vec![0; mod_p.limbs()]);
        Montgomery::pow_pair([mod_p, mod_q], [&mut s_p, &mut s_q], [&padded; 2], [d_p.as_words(), d_q.as_words()])?;

        // Garner's formula: s = s_q + q·h, where h = (s_p − s_q)/q mod p.
        let residue = |number: &[u64]| Residue::new(mod_p, number);
        ((residue(&s_p)? - &residue(&s_q)?) * &residue(q_inverse.retrieve().as_words())?).retrieve(&mut h);
        let [mut product, mut signature] = [(); 2].map(|()| vec![0; mod_n.limbs()]);
        ct::mul(&mut product, key.primes()[1].as_words(), &h);
        // `limbs::add` is variable-time, so the last sum is taken modulo n, which it is under.
        s_q.resize(mod_n.limbs(), 0);
        mod_n.add(&mut signature, &product, &s_q);

        // A signature with a fault in one half would give away the primes.
        mod_n.pow_vartime(&mut product, &signature, key.e().as_words())?;
        ensure!(product == padded, "the signature has a fault");
        let bytes: Vec<u8> = signature.iter().rev().flat_map(|limb| limb.to_be_bytes()).collect();
        Ok(bytes[bytes.len() - key.size()..].to_vec())
    }
}
