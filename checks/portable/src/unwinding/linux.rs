//! Traps as signals, and the unwinder that panics and C++ exceptions use.

use super::{Frame, on_step};
use libc::{c_int, c_void};

#[allow(improper_ctypes, reason = "the unwinder only passes the search on")]
unsafe extern "C" {
    fn _Unwind_Backtrace(each: unsafe extern "C" fn(*mut c_void, &mut Search) -> c_int, search: &mut Search) -> c_int;
    fn _Unwind_GetIP(context: *mut c_void) -> u64;
    fn _Unwind_GetCFA(context: *mut c_void) -> u64;
    fn _Unwind_GetGR(context: *mut c_void, register: c_int) -> u64;
}

struct Search {
    sp: u64,
    found: Option<Frame>,
}

/// Returns zero to go on.
unsafe extern "C" fn each_frame(context: *mut c_void, search: &mut Search) -> c_int {
    // SAFETY: the unwinder's context is valid during this call, and above a signal's frame it has every register.
    search.found = unsafe {
        let sp = _Unwind_GetCFA(context);
        let saved = || [3, 6, 12, 13, 14, 15].map(|dwarf_number| _Unwind_GetGR(context, dwarf_number));
        (sp >= search.sp).then(|| Frame { ip: _Unwind_GetIP(context), sp, saved: saved() })
    };
    search.found.is_some().into()
}

extern "C" fn on_trap(_: c_int, _: *mut libc::siginfo_t, context: &libc::ucontext_t) {
    let register = |index: c_int| context.uc_mcontext.gregs[index as usize] as u64;
    let saved =
        [libc::REG_RBX, libc::REG_RBP, libc::REG_R12, libc::REG_R13, libc::REG_R14, libc::REG_R15].map(register);
    on_step(Frame { ip: register(libc::REG_RIP), sp: register(libc::REG_RSP), saved }, |sp| {
        let mut search = Search { sp, found: None };
        // SAFETY: the callback takes that argument.
        unsafe { _Unwind_Backtrace(each_frame, &mut search) };
        search.found
    });
}

pub fn handle_traps() {
    // SAFETY: zeros are an empty action, and the handler has the signature for `SA_SIGINFO`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (on_trap as *const () as usize, libc::SA_SIGINFO);
        assert_eq!(libc::sigaction(libc::SIGTRAP, &action, std::ptr::null_mut()), 0);
    }
}
