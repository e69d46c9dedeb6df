//! Computes digits of π with this library alone, does the same with GMP, and compares the digits and the times.
//!
//! ```text
//! NIKHILAM_GMP=/path/to/libgmp.so cargo run --release --example pi 1000000
//! ```
//!
//! `NIKHILAM_GMP` names a GMP built for this CPU. Without it, rug's portable one is used.

mod gmp;
mod ours;

use std::error::Error;
use std::ops::Range;
use std::time::Instant;

/// With more, a term of the series would not fit in 128 bits.
const MAX_DIGITS: u32 = 100_000_000;
/// Computed past the last one that is shown, to take the rounding.
const GUARD_DIGITS: u32 = 16;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What the series needs of a library's natural numbers.
trait Arithmetic {
    type Number;

    fn small(&self, value: u128) -> Self::Number;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn add(&self, a: Self::Number, b: &Self::Number, subtract: bool) -> Self::Number;
    fn div(&self, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;
    fn sqrt(&self, a: &Self::Number) -> Result<Self::Number>;
    fn decimal(&self, a: &Self::Number) -> Result<Vec<u8>>;
}

/// Part of the Chudnovskys' series, by binary splitting. Term `k` is `±(13591409 + 545140134k)` times the product of
/// `p(j)/q(j)` up to `j = k`. For some `terms` this gives the products `P` and `Q`, and `T`, with which their sum is
/// `T/Q`. The terms fall and alternate, so counting the first as positive keeps `T` positive.
fn split<A: Arithmetic>(with: &A, terms: Range<u32>) -> Result<[A::Number; 3]> {
    if terms.len() == 1 {
        let k = u128::from(terms.start);
        let (p, q) = match k {
            0 => (1, 1),
            _ => ((6 * k - 5) * (2 * k - 1) * (6 * k - 1), k.pow(3) * (640_320u128.pow(3) / 24)),
        };
        return Ok([p, q, p * (13_591_409 + 545_140_134 * k)].map(|value| with.small(value)));
    }
    let middle = terms.start.midpoint(terms.end);
    let ([p1, q1, t1], [p2, q2, t2]) = (split(with, terms.start..middle)?, split(with, middle..terms.end)?);
    let t = with.add(with.mul(&t1, &q2)?, &with.mul(&p1, &t2)?, (middle - terms.start) % 2 == 1);
    Ok([with.mul(&p1, &p2)?, with.mul(&q1, &q2)?, t])
}

fn power_of_ten<A: Arithmetic>(with: &A, exponent: u32) -> Result<A::Number> {
    if exponent <= 38 {
        return Ok(with.small(10u128.pow(exponent)));
    }
    let root = power_of_ten(with, exponent / 2)?;
    with.mul(&with.mul(&root, &root)?, &with.small(10u128.pow(exponent % 2)))
}

/// The 3 and so many digits after it, and the seconds that they took: `π = 426880·√10005·Q/T`.
fn pi(with: &impl Arithmetic, digits: u32) -> Result<(Vec<u8>, f64)> {
    let (start, places) = (Instant::now(), digits + GUARD_DIGITS);
    // Each term gives 14.18 digits.
    let [_, q, t] = split(with, 0..(f64::from(places) / 14.18) as u32 + 2)?;
    let root = with.sqrt(&with.mul(&power_of_ten(with, 2 * places)?, &with.small(10_005 * 426_880 * 426_880))?)?;
    let mut text = with.decimal(&with.div(&with.mul(&root, &q)?, &t)?)?;
    text.truncate(1 + digits as usize);
    Ok((text, start.elapsed().as_secs_f64()))
}

fn main() -> Result<()> {
    let text = std::env::args().nth(1).unwrap_or("1000000".into());
    let digits = text.parse().ok().filter(|digits| (20..=MAX_DIGITS).contains(digits));
    let digits = digits.ok_or(format!("the digits must number from 20 to {MAX_DIGITS}, not `{text}`"))?;
    let (gmp, ours) = (gmp::Gmp::load()?, ours::Nikhilam);
    let ((found, our_time), (expected, gmp_time)) = (pi(&ours, digits)?, pi(&gmp, digits)?);
    if found != expected {
        return Err("the digits differ from GMP's".into());
    }
    let found = str::from_utf8(&found)?;
    println!("{}.{}...{}", &found[..1], &found[1..11], &found[found.len() - 10..]);
    println!("{digits} digits agree with GMP's: {our_time:.3} s, and {gmp_time:.3} s with GMP");
    Ok(())
}

#[test]
fn the_thousandth_digit() {
    for (text, _) in [pi(&ours::Nikhilam, 1000).unwrap(), pi(&gmp::Gmp::load().unwrap(), 1000).unwrap()] {
        assert!(text.starts_with(b"31415926535") && text.ends_with(b"2164201989"));
    }
}
