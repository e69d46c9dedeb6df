//! Tests whether the Mersenne number `2^p − 1` is prime, by squaring and folding.
//!
//! `cargo run --release --example lucas_lehmer 44497`

use nikhilam::limbs;
use nikhilam::modular::NearBase;
use std::error::Error;

/// For an odd prime `p`, `2^p − 1` is prime just when `p − 2` steps of `s ← s² − 2` take 4 to 0.
fn is_mersenne_prime(p: usize) -> Result<bool, Box<dyn Error>> {
    let mut modulus = vec![u64::MAX; p.div_ceil(64)];
    modulus[p / 64] >>= 64 - p % 64;
    let context = NearBase::new(&modulus)?;
    let (mut s, mut square) = (vec![0; modulus.len()], vec![0; modulus.len()]);
    s[0] = 4;
    for _ in 2..p {
        context.sqr_vartime(&mut square, &s);
        if limbs::sub(&mut s, &square, &[2]) {
            // The square was 0 or 1.
            let _ = limbs::sub(&mut s, &modulus, &[2 - square[0]]);
        }
    }
    Ok(s.iter().all(|&limb| limb == 0))
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args().nth(1).unwrap_or("4423".into());
    let p = text.parse::<u32>().ok().filter(|&p| p > 2 && (2..=p.isqrt()).all(|factor| p % factor != 0));
    let p = p.ok_or(format!("the exponent must be an odd prime under 2^32, not `{text}`"))?;
    println!("2^{p} - 1 is {}", if is_mersenne_prime(p as usize)? { "prime" } else { "composite" });
    Ok(())
}
