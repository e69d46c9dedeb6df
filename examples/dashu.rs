//! Newton's iteration for √2 as a fraction, on dashu: `cargo run --release --example dashu --features dashu`.

use dashu_int::IBig;
use nikhilam::interop::NikhilamExt;

fn main() {
    let (mut p, mut q) = (IBig::from(3), IBig::from(2));
    for _ in 0..16 {
        (p, q) = (p.nikhilam_sqr() + 2 * q.nikhilam_sqr(), 2 * p.nikhilam_mul(&q));
    }
    // Every step solves Pell's equation.
    assert_eq!(&p * &p - 2 * &q * &q, IBig::ONE);
    println!("√2 ≈ {} / 10^50", p * IBig::from(10).pow(50) / q);
}
