//! Single-steps each case on x86-64 Linux, which reaches AVX-512 where valgrind cannot.
//!
//! It hashes the address of every instruction and of every memory operand. The hash must be the
//! same for zero, all-ones and random secrets. Each run is a fork, so that the heaps are alike.

use iced_x86::{Decoder, DecoderOptions, InstructionInfoFactory, Register};
use nikhilam::Backend;
use nikhilam_constant_time::{CASES, Case, Secrets};
use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{Read, Write};
use std::process::ExitCode;

thread_local! {
    static TRACE: RefCell<(DefaultHasher, InstructionInfoFactory)> =
        RefCell::new((DefaultHasher::new(), InstructionInfoFactory::new()));
}

/// Where the kernel saves each general register, in the order of their encodings.
const SAVED: [c_int; 16] = {
    use libc::*;
    [
        REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI, REG_R8, REG_R9, REG_R10, REG_R11,
        REG_R12, REG_R13, REG_R14, REG_R15,
    ]
};

/// Records the instruction at `rip`, which is about to run.
fn record(rip: u64, registers: &[i64]) {
    // SAFETY: code is readable, and an instruction has at most 15 bytes.
    let code = unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(rip as usize), 15) };
    let instruction = Decoder::with_ip(64, code, rip, DecoderOptions::NONE).decode();
    let value = |register: Register, _, _| match register {
        _ if register.is_segment_register() => Some(0),
        _ if register.is_gpr() => Some(registers[SAVED[register.full_register().number()] as usize] as u64),
        _ => None,
    };
    TRACE.with_borrow_mut(|(hasher, factory)| {
        assert!(!instruction.is_invalid());
        rip.hash(hasher);
        for operand in factory.info(&instruction).used_memory() {
            operand.virtual_address(0, value).expect("there is no gather or scatter").hash(hasher);
        }
    });
}

extern "C" fn on_step(_: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the kernel passes the interrupted context.
    let registers = unsafe { &(*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
    record(registers[libc::REG_RIP as usize] as u64, registers);
}

fn toggle_single_step() {
    // SAFETY: this flips the trap flag alone, and `main` has installed the handler.
    unsafe { std::arch::asm!("pushfq", "xor qword ptr [rsp], 0x100", "popfq") }
}

/// The hash of a case, set-up included.
#[inline(never)]
fn trace(case: &Case, secrets: &Secrets, out: &mut [u64]) -> u64 {
    let (mut reader, mut writer) = std::io::pipe().unwrap();
    // SAFETY: there is one thread, and the child ends here.
    unsafe {
        if libc::fork() == 0 {
            toggle_single_step();
            case.set_up(Backend::current(), secrets, 1)(out);
            toggle_single_step();
            writer.write_all(&TRACE.with_borrow(|(hasher, _)| hasher.finish()).to_le_bytes()).unwrap();
            libc::_exit(0);
        }
        libc::wait(std::ptr::null_mut());
    }
    drop(writer);
    let mut hash = [0; 8];
    reader.read_exact(&mut hash).expect("the child finishes");
    u64::from_le_bytes(hash)
}

fn main() -> ExitCode {
    let lengths: Result<Vec<usize>, _> = std::env::args().skip(1).map(|limbs| limbs.parse()).collect();
    let Some(lengths) = lengths.ok().filter(|lengths| lengths.iter().min() >= Some(&2)) else {
        eprintln!("usage: trace LIMBS...    (each at least 2)");
        return ExitCode::FAILURE;
    };
    // The generator allocates on first use, which must not fall between two runs.
    fastrand::seed(1);
    // The decoder's tables are built now, since the handler must not allocate.
    record(main as *const () as u64, &[0; 23]);
    // SAFETY: the handler has the signature that the flag asks for.
    unsafe {
        let (sa_sigaction, sa_flags) = (on_step as *const () as usize, libc::SA_SIGINFO);
        let action = libc::sigaction { sa_sigaction, sa_flags, ..std::mem::zeroed() };
        assert_eq!(libc::sigaction(libc::SIGTRAP, &action, std::ptr::null_mut()), 0);
    }
    println!("back end {}", Backend::current());
    let (mut passed, mut failed) = (0, 0);
    for (case, &limbs) in CASES.iter().flat_map(|case| lengths.iter().map(move |limbs| (case, limbs))) {
        let (mut secrets, mut out, mut hashes) = (Secrets::zeros(limbs), vec![0; 2 * limbs], [0; 3]);
        // One call site, so that every run has the same stack and return addresses.
        for (kind, hash) in std::hint::black_box(&mut hashes[..]).iter_mut().enumerate() {
            match kind {
                0 => {}
                1 => secrets.0.fill(u64::MAX),
                _ => secrets.randomize(),
            }
            secrets.make_moduli_odd();
            *hash = trace(case, &secrets, &mut out);
        }
        if (hashes != [hashes[0]; 3]) == case.leaks {
            passed += 1;
        } else {
            println!("FAILED {} at {limbs} limbs: {hashes:x?}", case.name);
            failed += 1;
        }
    }
    println!("trace: {passed} passed, {failed} failed");
    ExitCode::from(u8::from(failed > 0))
}
