//! Turns the profiles in `tuning/` into constants.

use std::{error::Error, fmt::Write, fs};

/// Rust source with one `Thresholds` constant for each back end.
pub fn bake() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tuning");
    let mut source = String::new();
    for backend in ["scalar", "avx2", "avx512", "neon"] {
        let profile: toml::Table = fs::read_to_string(format!("tuning/{backend}.toml"))?.parse()?;
        write!(source, "pub(crate) const {}: Thresholds = Thresholds::NONE", backend.to_uppercase())?;
        for (key, value) in profile["thresholds"].as_table().ok_or("no thresholds")? {
            let variant: String = key.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
            if let Some(limbs) = value.as_integer() {
                write!(source, ".with(Threshold::{variant}, {limbs})")?;
            }
        }
        source += ";\n";
    }
    Ok(source)
}
