//! Marks the secrets undefined, so that valgrind reports each branch and address that depends on them.
//!
//! Run it under valgrind. With the argument `controls` it runs the cases that must be reported.

use nikhilam::{Backend, ct};
use nikhilam_constant_time::{CASES, Case, Secrets};
use std::hint::black_box;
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

/// The limbs of each kernel and strip width, of RSA's primes, and of Karatsuba and the vector passes on every back end.
fn lengths(case: &Case) -> Vec<usize> {
    let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| case.name.starts_with(prefix));
    if case.leaks {
        vec![4, 16]
    } else if is(&["`ct::"]) {
        (1..=65).chain([80, 701]).collect()
    } else if is(&["`Residue`", "`Batch", "`FixedBase", "every kernel"]) {
        // The longest is for the passes alone, which these cases share with the others.
        (1..=17).chain([24, 32, 65]).collect()
    } else {
        (1..=17).chain([24, 32, 65, 701]).collect()
    }
}

/// The unequal products: strips, slices of the longer operand, and Karatsuba on unequal halves.
const SHAPES: [(usize, usize); 7] = [(200, 4), (40, 10), (40, 16), (40, 24), (40, 32), (60, 39), (150, 50)];

/// Runs `work` on fresh secrets and `2·limbs` of output. It passes if valgrind reports just when the work `leaks`,
/// and has followed the secrets into the output.
fn passes(name: &str, leaks: bool, limbs: usize, work: impl FnOnce(&Secrets, &mut [u64])) -> bool {
    let (mut secrets, mut out) = (Secrets::zeros(limbs), vec![0; 2 * limbs]);
    secrets.randomize();
    request([MAKE_UNDEFINED, secrets.0.as_mut_ptr().expose_provenance(), 8 * secrets.0.len(), 0, 0, 0]);
    // Validity is tracked bit by bit, so this defines those two bits alone.
    secrets.make_moduli_odd();
    let before = errors();
    work(&secrets, &mut out);
    let (reports, followed) = (errors() - before, is_secret(&out));
    let passed = (reports > 0) == leaks && (followed || leaks);
    if !passed {
        println!("FAILED {name} at {limbs} limbs: {reports} reports; secret output: {followed}");
    }
    passed
}

fn main() -> ExitCode {
    if request([RUNNING_ON_VALGRIND, 0, 0, 0, 0, 0]) == 0 {
        eprintln!("error: this check must run under valgrind");
        return ExitCode::FAILURE;
    }
    let controls = std::env::args().any(|argument| argument == "controls");
    let mut results = vec![];
    for backend in backends() {
        println!("back end {backend}{}", if backend.uses_adx() { "+adx" } else { "" });
        for case in CASES.iter().filter(|case| case.leaks == controls) {
            results.extend(lengths(case).into_iter().map(|limbs| {
                let exponent_limbs = if matches!(limbs, 2 | 11) { limbs } else { 1 };
                passes(case.name, case.leaks, limbs, |secrets, out| case.set_up(backend, secrets, exponent_limbs)(out))
            }));
        }
        for (n, m) in SHAPES.into_iter().filter(|_| !controls) {
            results.push(passes(&format!("`ct::mul` by {m} limbs"), false, n, |secrets, out| {
                let [_, _, a, b, _] = secrets.numbers(0);
                ct::mul_on(backend, &mut out[..n + m], a, &b[..m]);
                ct::mul(black_box(&mut out[..n + m]), &b[..m], a);
            }));
        }
    }
    let failed = results.iter().filter(|&&passed| !passed).count();
    println!("{}: {} passed, {failed} failed", if controls { "controls" } else { "memcheck" }, results.len() - failed);
    ExitCode::from(u8::from(failed > 0))
}
