//! Steps through the x86-64 assembly, and at every instruction asks the system's own unwinder for the kernel's caller.
//! It must find the address and the registers that the kernel was entered with.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "linux.rs")]
mod system;

use crate::host;
use nikhilam::modular::Montgomery;
use nikhilam::{Backend, Multiplier, Threshold, Thresholds, limbs};
use std::collections::BTreeSet;
use std::sync::Mutex;

const ENDBR64: [u8; 4] = [0xf3, 0x0f, 0x1e, 0xfa];
const TRAP_FLAG: u32 = 0x100;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Frame {
    ip: u64,
    sp: u64,
    /// rbx, rbp and r12 to r15.
    saved: [u64; 6],
}

struct Trace {
    /// Of the kernel that is running.
    caller: Option<Frame>,
    /// The landing pads passed. There is room, as the handler must not allocate.
    pads: Vec<u64>,
    steps: u64,
    /// The first instruction at which the caller was lost.
    lost: Option<u64>,
}

/// Only the handler takes this while the thread is stepping.
static TRACE: Mutex<Trace> = Mutex::new(Trace { caller: None, pads: Vec::new(), steps: 0, lost: None });

/// `unwind` gives the first frame whose stack pointer is at least the one that it is given.
fn on_step(now: Frame, unwind: impl FnOnce(u64) -> Option<Frame>) {
    let mut trace = TRACE.lock().unwrap();
    trace.caller.take_if(|caller| now.sp >= caller.sp);
    // SAFETY: code is readable, and at a function's first instruction the return address is on top of the stack.
    unsafe {
        if (now.ip as *const [u8; 4]).read() == ENDBR64 && trace.pads.len() < trace.pads.capacity() {
            trace.pads.push(now.ip);
            trace.caller.get_or_insert(Frame { ip: *(now.sp as *const u64), sp: now.sp + 8, ..now });
        }
    }
    if let Some(caller) = trace.caller {
        trace.steps += 1;
        if unwind(caller.sp) != Some(caller) {
            trace.lost.get_or_insert(now.ip);
        }
    }
}

fn stepping(work: impl FnOnce()) {
    // SAFETY: the handler takes the traps.
    let toggle = || unsafe { std::arch::asm!("pushfq", "xor qword ptr [rsp], {}", "popfq", const TRAP_FLAG) };
    toggle();
    work();
    toggle();
}

/// Returns whether it could run.
pub fn check() -> bool {
    let Some(backend) = Backend::available().find(|backend| backend.uses_adx()) else {
        host::print("unwinding: SKIPPED, as this CPU cannot run the assembly");
        return false;
    };
    let off = [
        Threshold::MulRadix48,
        Threshold::ThinRadix48,
        Threshold::SqrRadix48,
        Threshold::VectorAdd,
        Threshold::VectorShift,
    ];
    let thresholds = off.into_iter().fold(Thresholds::baked(backend), |all, key| all.with(key, Thresholds::NEVER));
    let thresholds = thresholds.with(Threshold::MulKaratsuba, 24).with(Threshold::SqrKaratsuba, 25);
    let words = Multiplier::for_backend(backend).with_thresholds(thresholds);
    let (a, mut out) = (crate::Operands::new(1).random(32).iter().map(|limb| limb | 1).collect::<Vec<_>>(), [0; 64]);
    let contexts: Vec<_> = (1..=16).map(|n| Montgomery::for_backend(&a[..n], backend).unwrap()).collect();
    TRACE.lock().unwrap().pads.reserve(1 << 16);
    system::handle_traps();
    stepping(|| {
        let short = (1..=9).flat_map(|n| (1..=n).map(move |m| (n, m)));
        for (n, m) in short.chain((1..=9).map(|m| (19, m))).chain([(12, 12), (16, 2), (24, 24), (25, 25)]) {
            words.mul(&mut out[..n + m], &a[..n], &a[1..=m]);
        }
        for n in (1..=10).chain([17, 25]) {
            words.sqr(&mut out[..2 * n], &a[..n]);
            _ = words.add(&mut out[..n], &a[..n], &a[..n]);
            words.shl(&mut out[..n], &a[..n], 5);
            _ = limbs::mul_limb_assign(&mut out[..n], 3);
        }
        words.with_thresholds(thresholds.with(Threshold::SqrKaratsuba, 99)).sqr(&mut out[..52], &a[..26]);
        for context in &contexts {
            context.mul(&mut out[..context.limbs()], &a[1..=context.limbs()], &a[1..=context.limbs()]);
        }
    });
    let trace = TRACE.lock().unwrap();
    let kernels = BTreeSet::from_iter(&trace.pads).len();
    assert!(trace.lost.is_none(), "the unwinder lost the caller at {:#x?}", trace.lost);
    assert!(kernels >= 100, "only {kernels} landing pads were passed");
    host::print(&format!("unwinding from {} instructions in {kernels} kernels: ok", trace.steps));
    true
}
