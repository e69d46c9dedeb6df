//! Bakes the threshold profiles into the library, and writes out the assembly kernels.

#[path = "src/arch/kind.rs"]
#[allow(dead_code, reason = "the library uses the rest")]
mod arch;
#[path = "src/arch/generate/mod.rs"]
mod generate;
#[path = "build/host.rs"]
mod host;
#[path = "build/profiles.rs"]
mod profiles;

use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    // Tests that read outside vectors are reported as ignored unless their folder is named.
    println!("cargo::rerun-if-env-changed=NIKHILAM_VECTORS\ncargo::rustc-check-cfg=cfg(nikhilam_vectors)");
    if env::var_os("NIKHILAM_VECTORS").is_some() {
        println!("cargo::rustc-cfg=nikhilam_vectors");
    }
    println!(r#"cargo::rustc-check-cfg=cfg(native, values("x86_64", "aarch64", "wasm32"))"#);
    let native = host::native().inspect(|native| println!("cargo::rustc-cfg=native={native:?}"));
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    fs::write(out_dir.join("profiles.rs"), profiles::bake()?)?;
    let [words, montgomery] = generate::sources(native.unwrap_or_default(), host::unwinding());
    fs::write(out_dir.join("words.rs"), words)?;
    fs::write(out_dir.join("montgomery.rs"), montgomery)?;
    Ok(())
}
