//! Turns the profiles in `tuning/`, and those that `NIKHILAM_THRESHOLDS` names, into constants.

#[path = "../src/thresholds/key.rs"]
mod key;
#[path = "../src/thresholds/profile.rs"]
mod profile;

use key::Threshold;
use profile::{BACKENDS, NEVER, Profile};
use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, process};

/// Rust source with a `Baked` constant for each back end.
pub fn bake() -> Result<String, Box<dyn Error>> {
    // An error returned from `main` would be shown in its debug form.
    source().inspect_err(|error| {
        eprintln!("error: {error}");
        process::exit(1)
    })
}

fn source() -> Result<String, Box<dyn Error>> {
    let overrides = overrides().map_err(|error| format!("NIKHILAM_THRESHOLDS: {error}"))?;
    let mut source = String::new();
    for backend in BACKENDS {
        let path = format!("tuning/{backend}.toml");
        let mut profile = read(Path::new(&path))?;
        for over in overrides.iter().filter(|over| over.backend().is_none_or(|name| name == backend)) {
            profile.values = std::array::from_fn(|index| over.values[index].or(profile.values[index]));
            (profile.cpu, profile.estimate) = (over.cpu.clone(), over.estimate);
        }

        let (name, cpu, estimate) = (backend.to_uppercase(), profile.cpu(), profile.is_estimate());
        write!(source, "pub(super) const {name}: Baked = Baked {{ cpu: {cpu:?}, estimate: {estimate}, ")?;
        source += "thresholds: Thresholds([";
        for (key, value) in Threshold::ALL.iter().zip(profile.values) {
            match value.ok_or_else(|| format!("{path}: `thresholds.{}` is missing", key.name()))? {
                NEVER => source += "Thresholds::NEVER, ",
                limbs => write!(source, "{limbs}, ")?,
            }
        }
        source += "]) };\n";
    }
    Ok(source)
}

/// The user's profiles, listed as in `PATH`.
fn overrides() -> Result<Vec<Profile>, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=NIKHILAM_THRESHOLDS");
    let list = env::var_os("NIKHILAM_THRESHOLDS").unwrap_or_default();
    let runnable: &[&str] = match env::var("CARGO_CFG_TARGET_ARCH")?.as_str() {
        "x86_64" => &["scalar", "avx2", "avx512"],
        "aarch64" => &["scalar", "neon"],
        _ => &["scalar"],
    };
    let mut profiles = Vec::new();
    for path in env::split_paths(&list).filter(|path| !path.as_os_str().is_empty()).map(locate) {
        let profile = read(&path)?;
        if let Some(backend) = profile.backend().filter(|backend| !runnable.contains(backend)) {
            println!("cargo::warning={} is for the {backend} back end, which this target lacks", path.display());
        }
        profiles.push(profile);
    }
    Ok(profiles)
}

/// Cargo runs this script in the library's folder, but a relative path starts where the user is.
fn locate(path: PathBuf) -> PathBuf {
    if path.is_absolute() {
        return path;
    }
    println!("cargo::rerun-if-env-changed=PWD");
    let from_shell = env::var_os("PWD").map(|folder| Path::new(&folder).join(&path));
    from_shell.filter(|path| path.exists()).unwrap_or(path)
}

fn read(path: &Path) -> Result<Profile, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(Profile::read(path)?)
}
