//! Runs a check in a process of its own.

use std::panic::{self, AssertUnwindSafe};

/// What `work` returns in a forked child. It panics if the child panics, aborts or faults.
#[track_caller]
pub fn in_child(work: impl FnOnce() -> bool) -> bool {
    // SAFETY: the child takes no lock that another test's thread could have held, but the C
    // allocator's, which `fork` looks after; it leaves by `_exit`, never through the harness.
    let status = unsafe {
        let child = libc::fork();
        assert!(child >= 0, "fork failed");
        if child == 0 {
            let result = panic::catch_unwind(AssertUnwindSafe(work));
            // The harness's capture of the message dies with the child.
            if let Err(payload) = &result {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let line = format!("{}\n", text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic"));
                libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
            }
            libc::_exit(result.map_or(2, i32::from));
        }
        let mut status = 0;
        assert_eq!(libc::waitpid(child, &mut status, 0), child);
        status
    };
    assert!(libc::WIFEXITED(status) && libc::WEXITSTATUS(status) < 2, "the child ended with status {status:#x}");
    libc::WEXITSTATUS(status) == 1
}
