//! A constant-time product and power, on crypto-bigint:
//! `cargo run --release --example crypto_bigint --features crypto-bigint`.

use crypto_bigint::U1280;
use nikhilam::interop::{NikhilamExt, PowModError};

fn main() -> Result<(), PowModError> {
    let prime = U1280::MAX >> 1u32; // 2^1279 − 1
    let secret = U1280::MAX / U1280::from(0x1234_5677u32);

    assert_eq!(secret.nikhilam_mul(&prime), secret.widening_mul(&prime));

    let inverse = secret.nikhilam_pow_mod(&(prime - U1280::from(2u8)), &prime)?;
    assert_eq!(inverse.mul_mod(&secret, &prime.to_nz().expect("a prime is not zero")), U1280::ONE);
    println!("by Fermat's little theorem, the inverse is {inverse}");
    Ok(())
}
