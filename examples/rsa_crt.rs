//! An RSA-2048 private-key operation by the Chinese remainder theorem, checked against OpenSSL's.
//!
//! It shows the arithmetic alone: real RSA also needs padding and blinding.

use nikhilam::ct;
use nikhilam::modular::{Error, Montgomery};

// A throwaway key from `openssl genrsa 2048`.
const P: &str = "\
    ffd175c3af99d1286f6d27fa0b9461551c656a7f5bee729b30bcda58f2d1d549\
    287ac64a4f55ff403964f69547b7bfad4c8b8631f373bca2e5f0a99b0a95f76a\
    dd0f627ffced4259c25d18dc37ce3127dd1778cdfa31336de0e56d92dd486727\
    04345ad5ad39b95507377c98e99e8153cceb1098a3234faae04cf3bf75e3de31";
const Q: &str = "\
    e30e8af5c338711b5c8c473e73f3dafe87b6e53b7d2b0af160323bd1009a1b57\
    ebd4ec54e1d60e4317f496d54693eab950fc586a3eec320192e6654e1d99afcf\
    99fd6eee2282561eab848459a9db702873f2ac879cac2afc6a811b353b8d1674\
    cb221017f9266b9d73d97a7b085dc331b0c689f6abed3f66581d7e0916baa2b7";
const D_MOD_P: &str = "\
    806d2246e4303f4da26ad547f56a3f56e01395dc6c458fe993152c34bd6a543e\
    0f015becd05966f4521bfaa2c4c75d85ddc8a9cd07e051922207a8cdfa098195\
    777712c7182df042698e1d3de9122da14aa04ef87123242384650996525ad7d6\
    41891b14ec8aef1cddaba0748fcc103706c7f7a3f93a6ff363f99de0bf896ef1";
const D_MOD_Q: &str = "\
    b66a7ca1add1aead38d14a7b965497e05dd046a26091301d7417678f2658a917\
    1dd4d679eb6639d7156bdfb2411d9d3a7d21ff367c8eee2ded83446859c79b43\
    c287a593940dfa7a7179e98acfb80887b77f83b4ffde223ae0a610e1d7922634\
    76ee4ad7b7c77235f1590bd9c482efcb0026c1b877b0077b85d74be6a9681049";
const Q_INVERSE: &str = "\
    6e2b14a528b385b50584eb643574a5bc16a45cd69c6e61a71973a10282126b7f\
    7b6608bc841b1b9364525bab5212bb5acf9cf7bb2b5bf4146d00614f021bfdce\
    19a3163c2bfb393579c41af21c0ed88583b4b5bec19f2d235ac404cfd4dfc49e\
    6838771b57dda903d74086919a137cee32518b3edf959f5bec7b779bce0d5b2b";

const MESSAGE: &[u8] = b"Nikhilam navatashcaramam dashatah";
/// What `openssl pkeyutl -decrypt -pkeyopt rsa_padding_mode:none` makes of the message, with zeros
/// before it to fill 256 bytes.
const EXPECTED: &str = "\
    3b40a3a50c29c49d53037061f24f838a07a2fd27ba0039704c2cd9fa3fed731f\
    b6ca3ec74893e136c1f27794bc4370bc9d1377701f335fe52a6b93ed3cc682a8\
    a3434c2d360f0175ff8d198178f0652a0a147129af49f649cfc8aa0f39f2f5da\
    bd7a887343b197829b168732b92f9eaddb6bcf5cac5a0c7808e72482a89994f8\
    5b607382320a1e737b2ccd83152fcdd59d1683b62c344c97f7d470f407ac716a\
    0a8ab1652aee1996d5c741ff4ba0aae93689b08794502d1cc63a25251e36a0b1\
    400e183c97240184b2d9b08df6a341e463db3508e8db09e590714e1fe5cde10a\
    7e6860a8a33d5d74bccd0fefcab9152ef2409a31018b70d5b66b5c10e54a56d6";

/// Limbs from big-endian hex. This parser is not constant-time.
fn from_hex<const N: usize>(hex: &str) -> [u64; N] {
    std::array::from_fn(|i| u64::from_str_radix(&hex[16 * (N - 1 - i)..][..16], 16).expect("the constant is hex"))
}

fn main() -> Result<(), Error> {
    let [p, q, d_mod_p, d_mod_q, q_inverse] = [P, Q, D_MOD_P, D_MOD_Q, Q_INVERSE].map(from_hex::<16>);
    let mut message = [0; 32];
    for (i, &byte) in MESSAGE.iter().rev().enumerate() {
        message[i / 8] |= u64::from(byte) << (8 * (i % 8));
    }

    let (mod_p, mod_q) = (Montgomery::new(&p)?, Montgomery::new(&q)?);
    let [mut s_p, mut s_q] = [[0; 16]; 2];
    Montgomery::pow_pair([&mod_p, &mod_q], [&mut s_p, &mut s_q], [&message; 2], [&d_mod_p, &d_mod_q])?;

    // Garner's formula: s = s_q + q·h, where h = (s_p − s_q)/q mod p.
    let [mut form_p, mut form_q, mut difference, mut h] = [[0; 16]; 4];
    mod_p.to_montgomery(&mut form_p, &s_p);
    mod_p.to_montgomery(&mut form_q, &s_q);
    mod_p.sub(&mut difference, &form_p, &form_q);
    mod_p.mul(&mut h, &difference, &q_inverse);
    // `limbs::add` is variable-time, so the last sum is taken modulo n, which it is under.
    let mod_n = Montgomery::new(ct::mul_array(&p, &q).as_flattened())?;
    let mut signature = [0; 32];
    mod_n.add(&mut signature, ct::mul_array(&q, &h).as_flattened(), [s_q, [0; 16]].as_flattened());
    assert_eq!(signature, from_hex(EXPECTED), "the result differs from OpenSSL's");

    let mut recovered = [0; 32];
    mod_n.pow_vartime(&mut recovered, &signature, &[65537])?;
    assert_eq!(recovered, message);
    println!("the result is OpenSSL's, and the public exponent recovers the message");
    Ok(())
}
