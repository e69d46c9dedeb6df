//! A Fibonacci number by doubling, on rug: `cargo run --release --example rug --features rug`.

use nikhilam::interop::NikhilamExt;
use rug::Integer;

/// `F(n)` and `F(n + 1)`.
fn fibonacci(n: u32) -> (Integer, Integer) {
    if n == 0 {
        return (0.into(), 1.into());
    }
    let (a, b) = fibonacci(n / 2);
    let even = a.nikhilam_mul(&(Integer::from(&b << 1) - &a));
    let odd = a.nikhilam_sqr() + b.nikhilam_sqr();
    if n.is_multiple_of(2) { (even, odd) } else { (odd.clone(), even + odd) }
}

fn main() {
    let (value, _) = fibonacci(1_000_000);
    assert_eq!(value, Integer::from(Integer::fibonacci(1_000_000)));
    println!("F(1000000) has {} bits", value.significant_bits());
}
