//! Bakes the threshold profiles into the library, and writes out the assembly kernels.

#[path = "src/arch/kind.rs"]
#[allow(dead_code, reason = "the library uses the rest")]
mod arch;
#[path = "src/arch/generate/mod.rs"]
mod generate;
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
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    fs::write(out_dir.join("profiles.rs"), profiles::bake()?)?;
    let [words, montgomery] = generate::sources(&env::var("CARGO_CFG_TARGET_ARCH")?);
    fs::write(out_dir.join("words.rs"), words)?;
    fs::write(out_dir.join("montgomery.rs"), montgomery)?;
    Ok(())
}
