//! Interleaved ratios, as the Markdown tables of docs/performance.md.
//!
//! ```text
//! NIKHILAM_GMP=/path/to/libgmp.so cargo bench --bench ratios --features parallel [-- first products cycles passes steps savings threads grid]
//! ```
//!
//! `NIKHILAM_GMP` names a GMP built for this CPU, and `NIKHILAM_BACKEND` picks our back end.

mod common;

use common::{gmp_function, header, is_wanted, least_time, random, row, time_ratio};
use gmp_mpfr_sys::gmp;
use nikhilam::{Backend, Multiplier, Workspace, limbs};
use std::ffi::{c_long, c_uint};
use std::hint::black_box;
use std::iter::successors;
use std::slice::{from_raw_parts, from_raw_parts_mut};
use std::time::Instant;

type MpnPass = unsafe extern "C" fn(*mut u64, *const u64, *const u64, c_long) -> u64;
type MpnShift = unsafe extern "C" fn(*mut u64, *const u64, c_long, c_uint) -> u64;
type MpnMul = unsafe extern "C" fn(*mut u64, *const u64, c_long, *const u64, c_long) -> u64;
type MpnSqr = unsafe extern "C" fn(*mut u64, *const u64, c_long);

fn cell(ratio: f64) -> String {
    format!("{ratio:.2}")
}

/// A closure that multiplies random operands of these lengths.
fn product(multiplier: Multiplier, n: usize, m: usize) -> impl FnMut() {
    let (a, b, mut out) = (random(n, 1), random(m, 2), vec![0; n + m]);
    move || multiplier.mul(&mut out, &a, &b)
}

fn square(multiplier: Multiplier, n: usize) -> impl FnMut() {
    let (a, mut out) = (random(n, 1), vec![0; 2 * n]);
    move || multiplier.sqr(&mut out, &a)
}

fn first_product() {
    let (a, b, mut out) = (random(1000, 1), random(1000, 2), vec![0; 2000]);
    let start = Instant::now();
    nikhilam::mul(&mut out, &a, &b);
    println!("The first product of 1000 limbs took {:.0?}, on {}.", start.elapsed(), Backend::current());
}

fn products() -> Result<(), String> {
    // SAFETY: these are the functions' types.
    let (mul, sqr) = unsafe {
        (gmp_function::<MpnMul>(c"__gmpn_mul", gmp::mpn_mul)?, gmp_function::<MpnSqr>(c"__gmpn_sqr", gmp::mpn_sqr)?)
    };
    let title = format!("Times faster than GMP on {}, and a square's share of a product's time:", Backend::current());
    header(&title, &["Limbs", "Product", "Square", "Share"]);
    for n in [2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 4096, 16_384, 65_536, 262_144] {
        let (a, b, len) = (random(n, 1), random(n, 2), n as c_long);
        let [mut product, mut square, mut theirs] = [(); 3].map(|()| vec![0; 2 * n]);
        let mut our_mul = || nikhilam::mul(black_box(&mut product), &a, &b);
        let mut our_sqr = || nikhilam::sqr(black_box(&mut square), &a);
        let share = time_ratio(&mut our_sqr, &mut our_mul);
        // SAFETY: the lengths are those of the vectors.
        let their_mul = || _ = unsafe { mul(theirs.as_mut_ptr(), a.as_ptr(), len, b.as_ptr(), len) };
        let of_product = time_ratio(their_mul, our_mul);
        assert!(product == theirs, "the products differ at {n} limbs");
        // SAFETY: as above.
        let of_square = time_ratio(|| unsafe { sqr(theirs.as_mut_ptr(), a.as_ptr(), len) }, our_sqr);
        assert!(square == theirs, "the squares differ at {n} limbs");
        row(n, [of_product, of_square, share].map(cell));
    }
    Ok(())
}

fn cycles() {
    // Each multiplication waits for the last, and takes three cycles on every recent x86 core.
    let chain = || _ = black_box((0..1000).fold(black_box(3u64), |x, _| x.wrapping_mul(x)));
    header("Cycles of a product, at best:", &["Limbs", "Cycles"]);
    for n in [8, 16, 32, 64, 256, 4096, 16_384, 262_144] {
        let (a, b, mut out) = (random(n, 1), random(n, 2), vec![0; 2 * n]);
        let seconds = least_time(|| nikhilam::mul(black_box(&mut out), &a, &b));
        row(n, [format!("{:.0}", 3000.0 * seconds / least_time(chain))]);
    }
}

fn passes() -> Result<(), String> {
    // SAFETY: these are the functions' types.
    let (add, sub, shl, shr) = unsafe {
        (
            gmp_function::<MpnPass>(c"__gmpn_add_n", gmp::mpn_add_n)?,
            gmp_function::<MpnPass>(c"__gmpn_sub_n", gmp::mpn_sub_n)?,
            gmp_function::<MpnShift>(c"__gmpn_lshift", gmp::mpn_lshift)?,
            gmp_function::<MpnShift>(c"__gmpn_rshift", gmp::mpn_rshift)?,
        )
    };
    header("Times faster than GMP's passes:", &["Limbs", "add", "sub", "shl", "shr"]);
    for len in [1, 2, 4, 8, 16, 32, 64, 256, 1024, 16384] {
        let (a, b, mut out) = (random(len, 1), random(len, 2), vec![0; len]);
        let (out, n, bits) = (out.as_mut_ptr(), len as c_long, black_box(13));
        // A macro, so that our side is a direct call, as in a user's code. Its lengths are hidden at each one.
        macro_rules! race {
            ($theirs:ident($their_last:expr, $their_end:expr), $ours:ident($last:expr)) => {
                // SAFETY: all have `len` limbs, and the two closures take turns at `out`.
                cell(unsafe {
                    time_ratio(
                        || _ = black_box($theirs(out, a.as_ptr(), $their_last, $their_end)),
                        || {
                            let len = black_box(len);
                            let (out, a) = (from_raw_parts_mut(out, len), from_raw_parts(a.as_ptr(), len));
                            black_box(limbs::$ours(out, a, $last(len)));
                        },
                    )
                })
            };
        }
        let other = |len| &b[..len];
        row(
            len,
            [
                race!(add(b.as_ptr(), black_box(n)), add(other)),
                race!(sub(b.as_ptr(), black_box(n)), sub(other)),
                race!(shl(black_box(n), bits), shl(|_| bits)),
                race!(shr(black_box(n), bits), shr(|_| bits)),
            ],
        );
    }
    Ok(())
}

fn steps() {
    header(
        "The largest rises in time over a step of 3%, from 128 limbs to a million:",
        &["", "1st", "2nd", "3rd", "4th"],
    );
    let lengths: Vec<usize> = successors(Some(128), |n| Some(n + n * 3 / 100)).take_while(|&n| n < 1_030_000).collect();
    let auto = Multiplier::new();
    let product_rise = |n, longer| time_ratio(product(auto, longer, longer), product(auto, n, n));
    let square_rise = |n, longer| time_ratio(square(auto, longer), square(auto, n));
    for (name, rise) in [("Products", &product_rise as &dyn Fn(usize, usize) -> f64), ("Squares", &square_rise)] {
        let mut rises: Vec<_> = lengths.windows(2).map(|pair| (rise(pair[0], pair[1]), pair[0], pair[1])).collect();
        rises.sort_by(|x, y| y.0.total_cmp(&x.0));
        // The largest of 300 noisy ratios is mostly noise: take the median of three for the top ones.
        for (ratio, n, longer) in &mut rises[..12] {
            let mut again = [*ratio, rise(*n, *longer), rise(*n, *longer)];
            again.sort_by(f64::total_cmp);
            *ratio = again[1];
        }
        rises.sort_by(|x, y| y.0.total_cmp(&x.0));
        row(name, rises[..4].iter().map(|(ratio, _, longer)| format!("{:.0}% at {longer}", 100.0 * (ratio - 1.0))));
    }
}

fn savings() -> Result<(), String> {
    header("As a share of a product's time:", &["Limbs", "Square", "Prepared product"]);
    let auto = Multiplier::new();
    for n in [256, 1000, 4096, 20_000, 65_536, 300_000, 1_048_576] {
        let (a, mut out) = (random(n, 1), vec![0; 2 * n]);
        let prepared = auto.prepare(&random(n, 2), n).map_err(|error| error.to_string())?;
        let shares = [
            time_ratio(square(auto, n), product(auto, n, n)),
            time_ratio(|| prepared.mul(&mut out, &a), product(auto, n, n)),
        ];
        row(n, shares.map(cell));
    }
    Ok(())
}

/// Some schedulers leave two threads on one core for as long as a whole product takes.
fn pin_to_core(_core: usize) {
    #[cfg(target_os = "linux")]
    // SAFETY: a set of cores is plain bits, and its size goes with it.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        libc::CPU_SET(_core, &mut cores);
        libc::sched_setaffinity(0, size_of_val(&cores), &cores);
    }
}

fn threads() -> Result<(), String> {
    rayon::ThreadPoolBuilder::new().start_handler(pin_to_core).build_global().map_err(|error| error.to_string())?;
    let (one, all) = (Multiplier::new(), Multiplier::new().with_parallel(true));
    header("Times faster on all cores than on one:", &["Limbs", "Product", "Square", "× 1000 limbs", "Two apart"]);
    for n in [20_000, 65_536, 100_000, 262_144, 1_048_576] {
        let of_product = |m| time_ratio(product(one, n, m), product(all, n, m));
        // The control: unrelated products on two threads show what the machine itself gives.
        let own_product = || {
            let (a, b, mut out, mut workspace) = (random(n, 1), random(n, 2), vec![0; 2 * n], Workspace::new());
            move || assert!(one.try_mul_in(&mut workspace, &mut out, &a, &b).is_ok())
        };
        let (mut left, mut right) = (own_product(), own_product());
        let apart = 2.0 * time_ratio(own_product(), || _ = rayon::join(&mut left, &mut right));
        row(n, [of_product(n), time_ratio(square(one, n), square(all, n)), of_product(1000), apart].map(cell));
    }
    Ok(())
}

/// The entry point of the C library, so that both sides pay for one call with GMP's signature.
unsafe extern "C" fn our_mul(out: *mut u64, a: *const u64, n: c_long, b: *const u64, m: c_long) -> u64 {
    #[inline(never)]
    unsafe extern "C" fn general(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) -> u64 {
        // SAFETY: the contract of `mpn_mul`.
        unsafe {
            nikhilam::mul(from_raw_parts_mut(out, n + m), from_raw_parts(a, n), from_raw_parts(b, m));
            *out.add(n + m - 1)
        }
    }
    // SAFETY: the contract of `mpn_mul`.
    unsafe { nikhilam::__private::mpn_mul(out, a, n as usize, b, m as usize, general) }
}

fn grid() -> Result<(), String> {
    // SAFETY: that is its type.
    let theirs = unsafe { gmp_function::<MpnMul>(c"__gmpn_mul", gmp::mpn_mul)? };
    // Short shapes change kernel from one length to the next, so none is skipped.
    let next = |&n: &usize| Some(if n < 34 { n + 1 } else { n + n * 2 / 5 });
    let lengths: Vec<usize> = successors(Some(1), next).take_while(|&n| n < 100_000).chain([100_000]).collect();
    let mut ratios = Vec::new();
    for (i, &n) in lengths.iter().enumerate() {
        for &m in &lengths[..=i] {
            let (a, b, mut ours, mut expected) = (random(n, 1), random(m, 2), vec![0; n + m], vec![0; n + m]);
            let call = |function: MpnMul, out: *mut u64| {
                let (function, a, b) = (black_box(function), a.as_ptr(), b.as_ptr());
                // SAFETY: the lengths are those of the vectors, and `n ≥ m ≥ 1`.
                move || _ = unsafe { function(out, a, n as c_long, b, m as c_long) }
            };
            ratios.push((time_ratio(call(theirs, expected.as_mut_ptr()), call(our_mul, ours.as_mut_ptr())), n, m));
            assert!(ours == expected, "the products differ at {n} × {m}");
        }
    }
    ratios.sort_by(|x, y| x.0.total_cmp(&y.0));
    header(&format!("The slowest of {} shapes up to 100000 × 100000:", ratios.len()), &["Shape", "Times GMP"]);
    ratios[..12].iter().for_each(|&(ratio, n, m)| row(format!("{n} × {m}"), [cell(ratio)]));
    Ok(())
}

fn main() -> Result<(), String> {
    if is_wanted("first") {
        first_product();
    }
    if is_wanted("products") {
        products()?;
    }
    if is_wanted("cycles") {
        cycles();
    }
    if is_wanted("passes") {
        passes()?;
    }
    if is_wanted("steps") {
        steps();
    }
    if is_wanted("savings") {
        savings()?;
    }
    if is_wanted("threads") {
        threads()?;
    }
    if is_wanted("grid") {
        grid()?;
    }
    Ok(())
}
