//! Marks the secrets undefined, so that valgrind reports each branch and address that depends on them.
//!
//! Run it under valgrind. With the argument `controls` it runs the cases that must be reported.

use nikhilam::Backend;
use nikhilam_constant_time::{CASES, Secrets};
use std::process::ExitCode;

// Client requests, as valgrind.h and memcheck.h number them.
const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_UNDEFINED: usize = 0x4d43_0001;
const GET_VALIDITY: usize = 0x4d43_0008;

/// The answer to a request with its arguments, or 0 outside valgrind.
fn request(words: [usize; 6]) -> usize {
    let mut answer = 0;
    // SAFETY: the rotations add up to whole turns, so a real CPU changes only its flags.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") &words, inout("rdx") answer,
        );
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!(
            "ror x12, x12, #3", "ror x12, x12, #13", "ror x12, x12, #51", "ror x12, x12, #61", "orr x10, x10, x10",
            in("x4") &words, inout("x3") answer,
        );
    }
    answer
}

fn errors() -> usize {
    request([COUNT_ERRORS, 0, 0, 0, 0, 0])
}

/// Whether valgrind has followed a secret into `limbs`.
fn is_secret(limbs: &[u64]) -> bool {
    let mut undefined = vec![0u64; limbs.len()];
    let (from, to) = (limbs.as_ptr().expose_provenance(), undefined.as_mut_ptr().expose_provenance());
    request([GET_VALIDITY, from, to, size_of_val(limbs), 0, 0]) == 1 && undefined.iter().any(|&bits| bits != 0)
}

fn backends() -> Vec<Backend> {
    let mut all: Vec<_> = Backend::available().collect();
    #[cfg(target_arch = "x86_64")]
    if all.iter().any(|backend| backend.name() == "avx2" && !backend.uses_adx()) {
        // SAFETY: this runs only under valgrind, which emulates ADX wherever it offers AVX2.
        all.push(unsafe { nikhilam::__private::assume_adx() });
    }
    #[cfg(feature = "model")]
    all.push(Backend::software_model());
    all
}

fn main() -> ExitCode {
    if request([RUNNING_ON_VALGRIND, 0, 0, 0, 0, 0]) == 0 {
        eprintln!("error: this check must run under valgrind");
        return ExitCode::FAILURE;
    }
    let controls = std::env::args().any(|argument| argument == "controls");
    let (mut passed, mut failed) = (0, 0);
    for backend in backends() {
        println!("back end {backend}{}", if backend.uses_adx() { "+adx" } else { "" });
        for case in CASES.iter().filter(|case| case.leaks == controls) {
            // Each kernel's length and strip width, RSA's sizes, and on every back end Karatsuba and vector passes.
            let lengths = if controls { vec![4, 16] } else { (1..=17).chain([32, 65, 701]).collect() };
            // The longest is for the passes alone, which the cases of many products share with the others.
            let is_long = ["`Residue`", "`Batch", "`FixedBase"].iter().any(|name| case.name.starts_with(name));
            for limbs in lengths.into_iter().filter(|&limbs| limbs < 701 || !is_long) {
                let (mut secrets, mut out) = (Secrets::zeros(limbs), vec![0; 2 * limbs]);
                secrets.randomize();
                request([MAKE_UNDEFINED, secrets.0.as_mut_ptr().expose_provenance(), 8 * secrets.0.len(), 0, 0, 0]);
                // Validity is tracked bit by bit, so this defines those two bits alone.
                secrets.make_moduli_odd();
                let before = errors();
                case.set_up(backend, &secrets, if matches!(limbs, 2 | 11) { limbs } else { 1 })(&mut out);
                let (reports, followed) = (errors() - before, is_secret(&out));
                if (reports > 0) == case.leaks && (followed || case.leaks) {
                    passed += 1;
                } else {
                    println!("FAILED {} at {limbs} limbs: {reports} reports; secret output: {followed}", case.name);
                    failed += 1;
                }
            }
        }
    }
    println!("{}: {passed} passed, {failed} failed", if controls { "controls" } else { "memcheck" });
    ExitCode::from(u8::from(failed > 0))
}
