//! Traps as exceptions, and the unwinder of structured exception handling.

use super::{Frame, TRAP_FLAG, on_step};
use std::ptr::null_mut;
use windows_sys::Win32::Foundation::EXCEPTION_SINGLE_STEP;
use windows_sys::Win32::System::Diagnostics::Debug::*;

/// Only `stepping` has this instruction, and while it steps, only to stop.
const POPFQ: u8 = 0x9d;

fn frame(context: &CONTEXT) -> Frame {
    let saved = [context.Rbx, context.Rbp, context.R12, context.R13, context.R14, context.R15];
    Frame { ip: context.Rip, sp: context.Rsp, saved }
}

/// Replaces a frame with its caller's.
unsafe fn go_up(context: &mut CONTEXT) {
    let (mut base, mut data, mut establisher) = (0, null_mut(), 0);
    // SAFETY: the context is one of this thread's frames.
    unsafe {
        let function = RtlLookupFunctionEntry(context.Rip, &mut base, null_mut());
        if function.is_null() {
            (context.Rip, context.Rsp) = (*(context.Rsp as *const u64), context.Rsp + 8);
        } else {
            RtlVirtualUnwind(
                UNW_FLAG_NHANDLER,
                base,
                context.Rip,
                function,
                context,
                &mut data,
                &mut establisher,
                null_mut(),
            );
        }
    }
}

unsafe extern "system" fn on_exception(pointers: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system passes valid records.
    unsafe {
        if (*(*pointers).ExceptionRecord).ExceptionCode != EXCEPTION_SINGLE_STEP {
            return EXCEPTION_CONTINUE_SEARCH;
        }
        let context = &mut *(*pointers).ContextRecord;
        on_step(frame(context), |sp| {
            let mut above = *context;
            while above.Rsp < sp {
                go_up(&mut above);
            }
            Some(frame(&above))
        });
        // Windows clears the flag at each trap.
        if *(context.Rip as *const u8) != POPFQ {
            context.EFlags |= TRAP_FLAG;
        }
        EXCEPTION_CONTINUE_EXECUTION
    }
}

pub fn handle_traps() {
    // SAFETY: the handler has that signature.
    assert!(!unsafe { AddVectoredExceptionHandler(1, Some(on_exception)) }.is_null());
}
