//! Where an operand comes from: the argument itself, a file, or standard input.

use crate::args::InputOptions;
use crate::number::{self, Form, Syntax};
use anyhow::{Context, Result, bail, ensure};
use dashu_int::IBig;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// No operand is over 2 to this power: 512 MiB, or 1.29 billion decimal digits.
pub const MAX_BITS: u64 = 1 << 32;
/// Room for the largest operand in decimal or hex, wrapped, in UTF-16.
const MAX_FILE_BYTES: u64 = 4 << 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Literal(OsString),
    File(PathBuf),
    StandardInput,
}

impl Operand {
    /// Operands may start with `-`, so a mistyped option arrives here too.
    pub fn from_argument(argument: OsString) -> Result<Self> {
        Ok(match argument.as_encoded_bytes() {
            b"-" => Self::StandardInput,
            b"@" => bail!("a file name should follow the `@`"),
            // SAFETY: the bytes are those of an `OsStr`, split just after an ASCII character.
            [b'@', path @ ..] => Self::File(unsafe { OsStr::from_encoded_bytes_unchecked(path) }.into()),
            [b'-', b'-', letter, ..] if letter.is_ascii_alphabetic() => bail!("there is no such option"),
            _ => Self::Literal(argument),
        })
    }

    fn parse(&self, name: &str, syntax: Syntax) -> Result<Form> {
        let from = |bytes: Result<Vec<u8>>| Ok(number::parse(&bytes?, syntax)?);
        let (form, origin): (Result<Form>, _) = match self {
            Self::File(path) => (from(read_file(path)), path.display().to_string()),
            Self::StandardInput => (from(read_all(io::stdin())), "standard input".into()),
            Self::Literal(text) => {
                let mut form = from(Ok(text.as_encoded_bytes().into()));
                if form.is_err() && Path::new(text).is_file() {
                    form = form.with_context(|| format!("to read the file, write @{}", text.display()));
                }
                (form, abridge(&text.to_string_lossy()))
            }
        };
        form.with_context(|| format!("{name} ({origin})"))
    }
}

/// The values of named operands. All are checked before any is converted, so a refusal comes at once.
pub fn read<const N: usize>(operands: [(&str, &Operand); N], options: &InputOptions) -> Result<[IBig; N]> {
    let piped = operands.iter().filter(|(_, operand)| **operand == Operand::StandardInput).count();
    ensure!(piped <= 1, "only one operand can come from standard input");
    let syntax =
        Syntax { radix: options.input_radix, separator: options.separator, join: options.join, max_bits: MAX_BITS };
    let forms = operands.iter().map(|(name, operand)| operand.parse(name, syntax)).collect::<Result<Vec<_>>>()?;
    Ok(std::array::from_fn(|index| forms[index].value()))
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).context("cannot open it")?;
    check_length(file.metadata()?.len())?;
    read_all(file)
}

fn read_all(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).context("cannot read it")?;
    check_length(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_length(bytes: u64) -> Result<()> {
    ensure!(bytes <= MAX_FILE_BYTES, "too large: the limit is {} GiB of text", MAX_FILE_BYTES >> 30);
    Ok(())
}

/// Short enough to quote, on one line.
fn abridge(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let head: String = characters.by_ref().take(32).collect();
    format!("`{head}{}`", if characters.next().is_some() { "…" } else { "" })
}
