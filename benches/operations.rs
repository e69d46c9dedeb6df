//! Division, square roots and partial products, as the Markdown tables of docs/operations.md.
//!
//! ```text
//! NIKHILAM_GMP=/path/to/libgmp.so cargo bench --bench operations [-- division halves near-base]
//! ```
//!
//! `NIKHILAM_GMP` names a GMP built for this CPU, and `NIKHILAM_BACKEND` picks our back end.

mod common;

use common::{gmp_function, header, is_wanted, random, row, time_ratio};
use gmp_mpfr_sys::gmp;
use nikhilam::Multiplier;
use std::ffi::c_long;
use std::hint::black_box;

type Divide = unsafe extern "C" fn(*mut u64, *mut u64, c_long, *const u64, c_long, *const u64, c_long);
type Root = unsafe extern "C" fn(*mut u64, *mut u64, *const u64, c_long) -> c_long;

fn cell(ratio: f64) -> String {
    format!("{ratio:.2}")
}

/// GMP's time over that of `ours(quotient, remainder)`, for `a` by `d`.
fn division_ratio(theirs: Divide, a: &[u64], d: &[u64], ours: impl Fn(&mut [u64], &mut [u64])) -> String {
    let [(mut q, mut r), mut our] = [(); 2].map(|()| (vec![0; a.len() + 1 - d.len()], vec![0; d.len()]));
    let (n, m) = (a.len() as c_long, d.len() as c_long);
    // SAFETY: the lengths are those that `mpn_tdiv_qr` asks for, and the top limb of `d` is not zero.
    let gmp = || unsafe { theirs(q.as_mut_ptr(), r.as_mut_ptr(), 0, a.as_ptr(), n, d.as_ptr(), m) };
    let ratio = time_ratio(gmp, || ours(black_box(&mut our.0), &mut our.1));
    assert!((q, r) == our);
    cell(ratio)
}

fn root_ratio(theirs: Root, a: &[u64]) -> String {
    let [(mut s, mut r), mut our] = [(); 2].map(|()| (vec![0; a.len() / 2], vec![0; a.len()]));
    // SAFETY: the lengths are those that `mpn_sqrtrem` asks for, and the top limb of `a` is not zero.
    let gmp = || _ = unsafe { theirs(s.as_mut_ptr(), r.as_mut_ptr(), a.as_ptr(), a.len() as c_long) };
    let ratio = time_ratio(gmp, || nikhilam::sqrt_rem(black_box(&mut our.0), &mut our.1[..=a.len() / 2], a).unwrap());
    assert!(s == our.0);
    cell(ratio)
}

fn main() -> Result<(), String> {
    // SAFETY: these are the functions' types.
    let (divide, root) = unsafe {
        (
            gmp_function::<Divide>(c"__gmpn_tdiv_qr", gmp::mpn_tdiv_qr)?,
            gmp_function::<Root>(c"__gmpn_sqrtrem", gmp::mpn_sqrtrem)?,
        )
    };
    let plain = |a: &[u64], d: &[u64]| division_ratio(divide, a, d, |q, r| nikhilam::div_rem(q, r, a, d).unwrap());
    if is_wanted("division") {
        header("As a multiple of GMP's speed, on 2n limbs:", &["n", "Division", "Prepared", "Square root"]);
        for n in [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 4096, 16_384, 65_536] {
            let (a, d) = (random(2 * n, 1), random(n, 2));
            let divisor = Multiplier::new().prepare_divisor(&d, 2 * n).map_err(|error| error.to_string())?;
            let prepared = division_ratio(divide, &a, &d, |q, r| divisor.div_rem(q, r, &a).unwrap());
            row(n, [plain(&a, &d), prepared, root_ratio(root, &a)]);
        }
    }
    if is_wanted("near-base") {
        header("Division of 2n limbs near a base, as a multiple of GMP's speed:", &["n", "2^k − c", "2^k + c"]);
        for n in [16, 64, 512, 4096] {
            let (a, mut under, mut over) = (random(2 * n, 1), vec![u64::MAX; n], vec![0; n]);
            (under[0], under[n - 1], over[0], over[n - 1]) = (a[0], u64::MAX >> 7, a[0], 1 << 20);
            row(n, [plain(&a, &under), plain(&a, &over)]);
        }
    }
    if is_wanted("halves") {
        header("Time as a share of the whole product's:", &["Limbs", "Low half", "High half"]);
        for n in [16, 32, 48, 64, 96, 128, 256, 1024] {
            let (a, b, mut whole, mut half) = (random(n, 1), random(n, 2), vec![0; 2 * n], vec![0; n]);
            let mut share = |part: fn(&mut [u64], &[u64], &[u64]) -> _| {
                let part = || Result::<(), nikhilam::Error>::unwrap(part(black_box(&mut half), &a, &b));
                cell(time_ratio(part, || nikhilam::mul(black_box(&mut whole), &a, &b)))
            };
            row(n, [share(nikhilam::try_mul_low), share(nikhilam::try_mul_high)]);
        }
        header("Time as a share of the whole product's:", &["Limbs", "Wrap-around"]);
        for n in [256, 1000, 4096, 16_384, 100_000].map(nikhilam::wrapped_limbs) {
            let (a, b, mut whole, mut half) = (random(n, 1), random(n, 2), vec![0; 2 * n], vec![0; n]);
            let wrapped = || _ = nikhilam::try_mul_wrapped(black_box(&mut half), &a, &b).unwrap();
            row(n, [cell(time_ratio(wrapped, || nikhilam::mul(black_box(&mut whole), &a, &b)))]);
        }
    }
    Ok(())
}
