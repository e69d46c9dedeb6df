//! `NIKHILAM_BACKEND` forces a back end, and a bad name falls back to detection.

use crate::child::in_child;
use crate::common::backends;
use crate::common::operands::Operands;
use crate::common::oracle::gmp_product;
use nikhilam::{Backend, NameError};
use std::ffi::CString;

fn chooses(name: &[u8], expected: Backend) -> bool {
    let (a, name) = (Operands::new(60).random(50), CString::new(name).expect("there is no NUL"));
    in_child(|| {
        // SAFETY: the child has one thread.
        unsafe { libc::setenv(c"NIKHILAM_BACKEND".as_ptr(), name.as_ptr(), 1) };
        let mut out = [0; 100];
        nikhilam::mul(&mut out, &a, &a);
        assert_eq!(out[..], gmp_product(&a, &a));
        Backend::current() == expected
    })
}

#[test]
fn each_back_end_can_be_forced() {
    for backend in backends().into_iter().filter(|&backend| backend != Backend::software_model()) {
        assert!(chooses(backend.name().as_bytes(), backend), "{backend}");
    }
}

/// The free functions have a jump table, which is filled for the chosen back end alone.
#[test]
fn short_shapes_on_each_forced_back_end() {
    for backend in backends().into_iter().filter(|&backend| backend != Backend::software_model()) {
        let (a, name) = (Operands::new(61).random(400), CString::new(backend.name()).expect("there is no NUL"));
        let exact = in_child(|| {
            // SAFETY: the child has one thread.
            unsafe { libc::setenv(c"NIKHILAM_BACKEND".as_ptr(), name.as_ptr(), 1) };
            for n in (0..=34).chain([100, 390]) {
                let (x, mut out) = (&a[..n], vec![u64::MAX; 2 * n]);
                nikhilam::sqr(&mut out, x);
                assert_eq!(out, gmp_product(x, x), "the square of {n} limbs");
                for m in 0..=34 {
                    let (y, mut out) = (&a[400 - m..], vec![u64::MAX; n + m]);
                    nikhilam::mul(&mut out, x, y);
                    assert_eq!(out, gmp_product(x, y), "{n} × {m} limbs");
                }
            }
            Backend::current() == backend
        });
        assert!(exact, "{backend}");
    }
}

#[test]
fn a_bad_name_falls_back_to_detection() {
    let fastest = Backend::available().last().expect("scalar runs anywhere");
    for name in ["avx2", "avx512", "neon", "simd128"] {
        if !Backend::available().any(|backend| backend.name() == name) {
            assert_eq!(name.parse::<Backend>(), Err(NameError::UnsupportedBackend(name.into())));
            assert!(chooses(name.as_bytes(), fastest), "{name}");
        }
    }
    assert_eq!("mmx".parse::<Backend>(), Err(NameError::UnknownBackend("mmx".into())));
    for name in [&b"mmx"[..], b"", b"model", b"\xff\xfe"] {
        assert!(chooses(name, fastest), "{name:?}");
    }
}

#[cfg(feature = "profile")]
#[test]
fn a_profile_in_the_environment_is_used_unless_it_is_bad() {
    use nikhilam::{Multiplier, Threshold, Thresholds};
    let (a, path) =
        (Operands::new(62).random(20), std::env::temp_dir().join(format!("nikhilam-{}.toml", std::process::id())));
    let (keys, name) =
        ("[thresholds]\nmul_fft = 2", CString::new(path.as_os_str().as_encoded_bytes()).expect("there is no NUL"));
    let other = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    for (text, is_used) in [
        (format!("version = 1\n{keys}"), true),
        (format!("version = 1\nbackend = '{other}'\n{keys}"), false),
        (format!("version = 1\n{keys}\nsqr_fft = -1"), false),
    ] {
        std::fs::write(&path, &text).expect("the temporary folder is writable");
        let as_expected = in_child(|| {
            // SAFETY: the child has one thread.
            unsafe { libc::setenv(c"NIKHILAM_PROFILE".as_ptr(), name.as_ptr(), 1) };
            let mut out = [0; 40];
            nikhilam::mul(&mut out, &a, &a);
            assert_eq!(out[..], gmp_product(&a, &a));
            let baked = Thresholds::baked(Backend::current());
            Multiplier::new().thresholds() == if is_used { baked.with(Threshold::MulFft, 2) } else { baked }
        });
        assert!(as_expected, "{text}");
    }
    std::fs::remove_file(path).expect("it was written");
}
