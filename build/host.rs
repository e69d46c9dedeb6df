//! Decides, in one place, which architecture's code the target can run.

use crate::generate::Unwinding;
use std::env;

/// One of the target's `cfg` values, with commas between them if it has several.
fn cfg(name: &str) -> String {
    env::var(format!("CARGO_CFG_{}", name.to_uppercase())).unwrap_or_default()
}

/// The folder of `src/arch` that suits the target, unless only plain Rust does.
pub fn native() -> Option<&'static str> {
    let has = |feature| cfg("target_feature").split(',').any(|name| name == feature);
    let is_usual = cfg("target_pointer_width") == "64" && cfg("target_endian") == "little";
    // Miri runs no assembly, and `cpuid` faults in an SGX enclave.
    if env::var_os("CARGO_CFG_MIRI").is_some() || cfg("target_env") == "sgx" {
        return None;
    }
    match &*cfg("target_arch") {
        "x86_64" if is_usual && has("sse2") => Some("x86_64"),
        "aarch64" if is_usual && has("neon") => Some("aarch64"),
        "wasm32" if has("simd128") => Some("wasm32"),
        _ => None,
    }
}

pub fn unwinding() -> Unwinding {
    match &*cfg("target_os") {
        "windows" | "uefi" | "cygwin" => Unwinding::Seh,
        "none" => Unwinding::Absent,
        _ => Unwinding::Dwarf,
    }
}
