//! macOS saves a thread's AVX-512 registers only once it has used them, so until then XCR0 denies that it can.

/// Whether it will.
#[cfg(target_os = "macos")]
pub(super) fn offers_avx512() -> bool {
    use core::ffi::{CStr, c_char, c_int, c_void};
    unsafe extern "C" {
        fn sysctlbyname(
            name: *const c_char,
            old: *mut c_void,
            len: *mut usize,
            new: *mut c_void,
            new_len: usize,
        ) -> c_int;
    }
    let read = |name: &CStr| {
        let (mut value, mut len) = ([0u8; 64], 64);
        // SAFETY: it writes at most `len` bytes, and sets nothing.
        let status =
            unsafe { sysctlbyname(name.as_ptr(), value.as_mut_ptr().cast(), &mut len, core::ptr::null_mut(), 0) };
        if status == 0 { value } else { [0; _] }
    };
    read(c"hw.optional.avx512f")[0] != 0 && keeps_masks(&read(c"kern.osrelease"))
}

/// Before Darwin 21.3 (macOS 12.2), a signal could corrupt the mask registers.
fn keeps_masks(release: &[u8]) -> bool {
    let mut numbers =
        release.split(|byte| !byte.is_ascii_digit()).map(|part| str::from_utf8(part).ok()?.parse::<u32>().ok());
    numbers.next().flatten().zip(numbers.next().flatten()).is_some_and(|version| version >= (21, 3))
}

#[test]
fn only_kernels_that_keep_the_masks_are_trusted() {
    assert!([&b"21.3.0\0\0"[..], b"21.10.0", b"22.0.0", b"100.1"].into_iter().all(keeps_masks));
    assert!(![&b"21.2.0\0\0"[..], b"20.6.0", b"9.8.0", b"22", b"\0\0", b""].into_iter().any(keeps_masks));
}
