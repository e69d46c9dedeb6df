//! Turns the profiles in `tuning/`, and those that `NIKHILAM_THRESHOLDS` names, into constants.

#[path = "../src/thresholds/key.rs"]
mod key;
#[path = "../src/thresholds/profile.rs"]
mod profile;

use crate::arch::{Family, Kind};
use key::{NEVER, Threshold};
use profile::Profile;
use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, process};

/// A Rust array with a `Baked` for each kind of back end and each family of CPUs.
pub fn bake() -> Result<String, Box<dyn Error>> {
    // An error returned from `main` would be shown in its debug form.
    source().inspect_err(|error| {
        eprintln!("error: {error}");
        process::exit(1)
    })
}

fn source() -> Result<String, Box<dyn Error>> {
    let overrides = overrides().map_err(|error| format!("NIKHILAM_THRESHOLDS: {error}"))?;
    let mut source = String::from("[");
    println!("cargo::rerun-if-changed=tuning");
    for kind in Kind::ALL {
        source += "[";
        for family in Family::ALL {
            let mut paths: Vec<_> =
                kind.description().profiles.iter().map(|name| format!("tuning/{name}.toml")).collect();
            let own = paths[paths.len() - 1].replace(".toml", &format!("-{family:?}.toml").to_lowercase());
            paths.extend(Path::new(&own).exists().then_some(own));
            let mut layers = paths.iter().map(|path| read(Path::new(path))).collect::<Result<Vec<_>, _>>()?;
            let backend = layers[0].backend;
            layers.extend(overrides.iter().filter(|over| over.backend.is_none() || over.backend == backend).cloned());
            source += &constant(&layers)?;
        }
        source += "],";
    }
    Ok(source + "]")
}

/// Each key takes its value from the last of `layers` that has it.
fn constant(layers: &[Profile]) -> Result<String, Box<dyn Error>> {
    let top = &layers[layers.len() - 1];
    let mut source =
        format!("Baked {{ cpu: {:?}, estimate: {}, thresholds: Thresholds([", top.cpu(), top.is_estimate());
    if let Some(key) = Threshold::ALL.iter().find(|&&key| layers[0].values[key as usize].is_none()) {
        return Err(format!("the {:?} profile lacks `thresholds.{}`", layers[0].backend, key.name()).into());
    }
    for value in layers.iter().fold([NEVER; _], |values, layer| layer.over(values)) {
        match value {
            NEVER => source += "Thresholds::NEVER, ",
            limbs => write!(source, "{limbs}, ")?,
        }
    }
    Ok(source + "]) },\n")
}

/// The user's profiles, listed as in `PATH`.
fn overrides() -> Result<Vec<Profile>, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=NIKHILAM_THRESHOLDS");
    let list = env::var_os("NIKHILAM_THRESHOLDS").unwrap_or_default();
    let target = env::var("CARGO_CFG_TARGET_ARCH")?;
    let runs = |name: &str| {
        let mut all = Kind::ALL.iter().map(|kind| kind.description());
        all.any(|backend| backend.name == name && backend.architecture.is_none_or(|needed| needed == target))
    };
    let mut profiles = Vec::new();
    for path in env::split_paths(&list).filter(|path| !path.as_os_str().is_empty()).map(locate) {
        let profile = read(&path)?;
        if let Some(backend) = profile.backend().filter(|backend| !runs(backend)) {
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
