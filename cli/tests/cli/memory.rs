//! Runs the program under caps on its address space, as `ulimit -v` sets them.

use super::{Shell, success};
use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, Output};

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;

fn run_capped(mut command: Command, bytes: u64) -> io::Result<Output> {
    let cap = libc::rlimit { rlim_cur: bytes as _, rlim_max: bytes as _ };
    let set_cap = move || {
        // SAFETY: `cap` is a valid limit.
        if unsafe { libc::setrlimit(libc::RLIMIT_AS, &cap) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    // SAFETY: `set_cap` makes one system call, which is allowed between fork and exec.
    unsafe { command.pre_exec(set_cap) }.output()
}

/// A little over the least cap under which the loader and Rust's runtime can start the program.
fn least_cap(shell: &Shell) -> u64 {
    let caps: Vec<_> = (0..1024 * MIB).step_by(64 * KIB as usize).collect();
    let starts = |cap| run_capped(shell.command("mul 2 3"), cap).is_ok_and(|output| output.status.success());
    caps[caps.partition_point(|&cap| !starts(cap)) + 1]
}

/// Checks that a run ended for want of memory, in good order, and returns what it says it was doing.
#[track_caller]
fn phase_of_failure(shell: &Shell, output: Output, files: &[String], case: &str) -> String {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), message.lines().count()), (Some(1), 1), "{case}: {}: {message}", output.status);
    assert!(output.stdout.is_empty(), "{case}: part of the result was printed");
    assert_eq!((shell.read("out").as_str(), shell.files().as_slice()), ("as it was", files), "{case}");
    let doing = message.strip_prefix("error: out of memory while ").unwrap_or_else(|| panic!("{case}: {message}"));
    doing.split([':', ';']).next().unwrap().into()
}

/// Raises the cap a step at a time until the command gives its result, and checks that these phases failed on the way.
/// The file `in` is its standard input, `out` is there to be kept or replaced, and `profile` starts threads early.
#[track_caller]
fn sweep(input: impl AsRef<[u8]>, arguments: &str, step: u64, phases: &[&str]) {
    let shell = Shell::new();
    shell.write("in", input);
    shell.write("profile", "version = 1\n[thresholds]\nparallel = 1000\n");
    let command = || {
        let mut command = shell.command(arguments);
        command.stdin(File::open(shell.path("in")).unwrap()).env_remove("RUST_MIN_STACK");
        command
    };
    shell.write("out", "as it was");
    let result = (success(command().output().unwrap()), shell.read("out"));
    shell.write("out", "as it was");

    let (files, mut failed) = (shell.files(), BTreeSet::new());
    for cap in (least_cap(&shell)..).step_by(step as usize).take(2000) {
        let (output, case) = (run_capped(command(), cap).unwrap(), format!("{arguments}, in {} KiB", cap / KIB));
        if output.status.success() {
            assert!((success(output), shell.read("out")) == result, "{case}: a wrong result");
            return assert!(phases.iter().all(|&phase| failed.contains(phase)), "{case}: only {failed:?} failed");
        }
        failed.insert(phase_of_failure(&shell, output, &files, &case));
    }
    panic!("{arguments}: no cap was enough");
}

const READING: &str = "reading an operand";
const EVALUATING: &str = "computing an operand from its text";
const COMPUTING: &str = "computing the result";
const PRINTING: &str = "printing the result";

#[test]
fn the_square_of_a_large_mersenne_number_in_250_megabytes() {
    let shell = Shell::new();
    shell.write("out", "as it was");
    for arguments in ["sqr 2^400000000-1 --hex", "sqr 2^400000000-1 --hex --output out"] {
        let output = run_capped(shell.command(arguments), 250_000 * KIB).unwrap();
        phase_of_failure(&shell, output, &["out".into()], arguments);
    }
}

#[test]
fn a_short_form_under_every_cap() {
    sweep("", "sqr 2^8000000-1 --hex --threads 1 --output out", 128 * KIB, &[EVALUATING, COMPUTING, PRINTING]);
    sweep("", "mul 3^1000000 7^400000+1 --hex --threads 1", 128 * KIB, &[EVALUATING, COMPUTING]);
}

#[test]
fn decimal_digits_under_every_cap() {
    let digits = "1234567890".repeat(30_000);
    sweep(&digits, "sqr @in --threads 1", 128 * KIB, &[READING, EVALUATING, COMPUTING]);
    sweep("", "sqr 2^1000000-1 --threads 1", 128 * KIB, &[PRINTING]);
}

#[test]
fn standard_input_and_utf16_under_every_cap() {
    let digits = "123456789abcdef\\\n".repeat(40_000) + "0";
    sweep(&digits, "mul hex:- 3 --hex --threads 1 --output out", 64 * KIB, &[READING]);
    let utf16: Vec<_> = digits.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sweep(utf16, "mul hex:- 3 --hex --threads 1", 128 * KIB, &[READING]);
}

#[test]
fn a_modular_power_under_every_cap() {
    sweep("fedcba9876543211".repeat(8_000), "powmod -3^300000 5 hex:@in --hex --threads 1", 128 * KIB, &[COMPUTING]);
}

/// The fine steps fall between a thread's stack and its signal stack.
#[test]
fn threads_under_every_cap() {
    let digits = "fedcba9876543211".repeat(4_000);
    let arguments = "sqr hex:@in --hex --threads 3 --thresholds profile --output out";
    sweep(&digits, arguments, 12 * KIB, &["starting 3 threads"]);
    sweep("", "sqr 2^8000000-3^600000 --hex --threads 2", 512 * KIB, &["starting 2 threads", COMPUTING]);
}
