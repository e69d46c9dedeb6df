//! Signs with a new key from the `rsa` crate, and has that crate verify the signature.

use nikhilam_rsa_sign::Signer;
use rsa::PrivateKey;
use rsa::sha2::Sha256;

const MESSAGE: &[u8] = b"Nikhilam navatashcaramam dashatah";

fn main() -> anyhow::Result<()> {
    let key = PrivateKey::new(&mut rand::rng(), 2048)?;
    let signature = Signer::new(&key)?.sign(MESSAGE)?;
    key.to_public_key().pkcs1v15_verify::<Sha256>(MESSAGE, &signature)?;
    println!("the rsa crate accepts the signature");
    Ok(())
}
