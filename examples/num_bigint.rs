//! A factorial by binary splitting, on num-bigint: `cargo run --release --example num_bigint --features num-bigint`.

use nikhilam::interop::NikhilamExt;
use num_bigint::BigUint;

/// The product of `low..=high`.
fn range_product(low: u32, high: u32) -> BigUint {
    if low == high {
        return low.into();
    }
    let middle = low.midpoint(high);
    // In place of `*`.
    range_product(low, middle).nikhilam_mul(&range_product(middle + 1, high))
}

fn main() {
    let factorial = range_product(1, 20_000);
    assert_eq!(factorial, (1..=20_000u32).product());
    println!("20000! has {} bits", factorial.bits());
}
