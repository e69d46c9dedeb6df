//! The stored form of thresholds: a versioned TOML file.
//!
//! This file needs only `key` and `arch::Kind`, so the build script shares it. What ties a profile to
//! a back end is in the parent module.

use super::key::{NEVER, Threshold};
use crate::arch::Kind;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fmt, str::FromStr};
use toml::de::{DeTable as Table, DeValue as Value};

const VERSION: i64 = 1;
/// A profile is a few hundred bytes; this stops the reading of a wrong file.
const MAX_BYTES: u64 = 1 << 20;

/// Thresholds as `nikhilam tune` stores them, with the back end and the CPU that they are for.
///
/// It parses from TOML and displays as TOML. Only `version` is required.
///
/// ```
/// use nikhilam::{Backend, Profile, Threshold};
///
/// let profile: Profile = "version = 1\n[thresholds]\nmul_karatsuba = 40".parse()?;
/// assert_eq!(profile.thresholds(Backend::current()).get(Threshold::MulKaratsuba), 40);
/// assert_eq!(profile.to_string().parse::<Profile>()?, profile);
/// # Ok::<(), nikhilam::ProfileError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub(super) backend: Option<&'static str>,
    pub(super) cpu: Option<String>,
    pub(super) estimate: bool,
    pub(super) values: [Option<usize>; Threshold::ALL.len()],
}

impl Profile {
    /// Reads a file. An error names the file, and the key if one is at fault.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ProfileError> {
        let path = path.as_ref();
        let profile = read_text(path).map_err(ProfileError::new).and_then(|text| text.parse());
        profile.map_err(|error| ProfileError { file: Some(path.into()), ..error })
    }

    /// The name of the back end that it is for, which this CPU may lack; `None` if it is for any.
    pub fn backend(&self) -> Option<&str> {
        self.backend
    }

    /// The CPU that it was made for.
    pub fn cpu(&self) -> Option<&str> {
        self.cpu.as_deref()
    }

    /// Whether its values were estimated and not measured.
    pub fn is_estimate(&self) -> bool {
        self.estimate
    }

    /// The values of all the keys, with its own in place of `defaults`.
    pub(super) fn over(&self, mut defaults: [usize; Threshold::ALL.len()]) -> [usize; Threshold::ALL.len()] {
        // A key that follows another is listed after it.
        for (key, value) in Threshold::ALL.iter().zip(self.values) {
            value.into_iter().for_each(|limbs| key.set(&mut defaults, limbs));
        }
        defaults
    }

    fn set(&mut self, key: &str, value: &Value) -> Result<(), String> {
        let bad = |wanted: &str| bad_value(key, value, wanted);
        match key {
            "version" => {}
            "backend" => {
                let known = Kind::names().find(|&name| value.as_str() == Some(name));
                self.backend = Some(
                    known.ok_or_else(|| bad(&format!("one of {}", Kind::names().collect::<Vec<_>>().join(", "))))?,
                );
            }
            "cpu" => self.cpu = Some(value.as_str().ok_or_else(|| bad("a string"))?.into()),
            "estimate" => self.estimate = value.as_bool().ok_or_else(|| bad("true or false"))?,
            "thresholds" => {
                for (name, value) in value.as_table().ok_or_else(|| bad("a table"))? {
                    let threshold = threshold(name.get_ref())?;
                    self.values[threshold as usize] = Some(limbs(threshold, value.get_ref())?);
                }
            }
            _ if threshold(key).is_ok() => return Err(format!("the key `{key}` belongs under `[thresholds]`")),
            _ => return Err(format!("unknown key `{key}`: the keys are version, backend, cpu, estimate, thresholds")),
        }
        Ok(())
    }
}

impl FromStr for Profile {
    type Err = ProfileError;

    fn from_str(text: &str) -> Result<Self, ProfileError> {
        let table = Table::parse(text).map_err(|error| ProfileError::new(format!("{error}").trim_end().into()))?;
        let table = table.get_ref();
        // First, since a newer version explains any key that we do not know.
        check_version(table.get("version").map(|value| value.get_ref())).map_err(ProfileError::new)?;
        let mut profile = Self { backend: None, cpu: None, estimate: false, values: [None; Threshold::ALL.len()] };
        table
            .iter()
            .try_for_each(|(key, value)| profile.set(key.get_ref(), value.get_ref()))
            .map_err(ProfileError::new)?;
        Ok(profile)
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version = {VERSION}")?;
        if let Some(backend) = self.backend {
            writeln!(f, "backend = \"{backend}\"")?;
        }
        if let Some(cpu) = &self.cpu {
            let escape = |c: char| match c {
                _ if c == '"' || c == '\\' || c.is_control() => format!("\\u{:04X}", u32::from(c)),
                _ => c.into(),
            };
            writeln!(f, "cpu = \"{}\"", cpu.chars().map(escape).collect::<String>())?;
        }
        if self.estimate {
            writeln!(f, "estimate = true")?;
        }
        writeln!(f, "\n[thresholds]")?;
        Threshold::ALL.iter().zip(self.values).try_for_each(|(key, value)| match value {
            None => Ok(()),
            Some(NEVER) => writeln!(f, "{} = \"never\"", key.name()),
            Some(limbs) => writeln!(f, "{} = {limbs}", key.name()),
        })
    }
}

fn read_text(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| format!("cannot read it: {error}"))? as u64 > MAX_BYTES {
        return Err("it is far too long to be a threshold profile".into());
    }
    let text = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    text.ok_or_else(|| "it is not UTF-8 text, as TOML must be; save it as UTF-8".into())
}

fn check_version(version: Option<&Value>) -> Result<(), String> {
    let version =
        version.ok_or_else(|| format!("the key `version` is missing: a profile starts with `version = {VERSION}`"))?;
    match integer(version) {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => {
            Err(format!("`version` is {newer}, but this release reads version {VERSION}; upgrade, or tune again"))
        }
        _ => Err(bad_value("version", version, &VERSION.to_string())),
    }
}

fn integer(value: &Value) -> Option<i64> {
    value.as_integer().and_then(|digits| i64::from_str_radix(digits.as_str(), digits.radix()).ok())
}

fn threshold(name: &str) -> Result<Threshold, String> {
    Threshold::ALL.iter().copied().find(|key| key.name() == name).ok_or_else(|| {
        let names: Vec<_> = Threshold::ALL.iter().map(|key| key.name()).collect();
        format!("unknown key `thresholds.{name}`: the thresholds are {}", names.join(", "))
    })
}

fn limbs(threshold: Threshold, value: &Value) -> Result<usize, String> {
    let minimum = threshold.minimum();
    match integer(value) {
        None if value.as_str() == Some("never") => Ok(NEVER),
        // No operand has 2^31 limbs, and what is left fits every target's `usize`.
        Some(limbs) if limbs >= 1 << 31 => Ok(NEVER),
        Some(limbs) if limbs >= minimum as i64 => Ok(limbs as usize),
        _ => {
            let wanted = format!("a whole number of limbs from {minimum} up, or \"never\"");
            Err(bad_value(&format!("thresholds.{}", threshold.name()), value, &wanted))
        }
    }
}

fn bad_value(key: &str, value: &Value, wanted: &str) -> String {
    let found = match value {
        Value::String(text) => format!("{text:?}"),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => number.to_string(),
        other => format!("of type {}", other.type_str()),
    };
    format!("`{key}` is {found}, but must be {wanted}")
}

/// Why a [`Profile`] was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProfileError {
    file: Option<PathBuf>,
    cause: String,
}

impl ProfileError {
    fn new(cause: String) -> Self {
        Self { file: None, cause }
    }
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for ProfileError {}
