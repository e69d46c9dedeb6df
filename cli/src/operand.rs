//! An operand: the radix that it names, and where its text comes from.

use crate::machine::Machine;
use crate::number::{self, Form, Integer, Syntax};
use crate::progress::Phase;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

/// No operand is over 2 to this power: 512 MiB, or 1.29 billion decimal digits.
pub const MAX_BITS: u64 = 1 << 32;
/// Room for the largest operand in decimal or hex, wrapped, in UTF-16.
const MAX_FILE_BYTES: u64 = 4 << 30;
/// A message quotes this much of a literal.
const QUOTED_CHARACTERS: usize = 32;
/// What may stand before an operand, and the radix that it gives to that operand alone.
const RADIX_PREFIXES: [(&str, u32); 3] = [("hex:", 16), ("dec:", 10), ("bin:", 2)];

#[derive(Clone, Debug)]
pub struct Operand {
    /// One of [`RADIX_PREFIXES`].
    prefix: Option<(&'static str, u32)>,
    source: Source,
}

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Literal(OsString),
    File(PathBuf),
    StandardInput,
}

impl Operand {
    /// Operands may start with `-`, so a mistyped option arrives here too.
    pub fn from_argument(argument: OsString) -> Result<Self> {
        let prefix = RADIX_PREFIXES.into_iter().find(|(prefix, _)| strip_prefix(&argument, prefix).is_some());
        let rest = prefix.and_then(|(prefix, _)| strip_prefix(&argument, prefix)).unwrap_or(&argument);
        let source = match (rest.as_encoded_bytes(), strip_prefix(rest, "@")) {
            (b"-", _) => Source::StandardInput,
            (b"@", _) => bail!("a file name should follow the `@`"),
            (_, Some(path)) => Source::File(path.into()),
            ([b'-', b'-', letter, ..], _) if letter.is_ascii_alphabetic() => bail!("there is no such option"),
            (text, _) if looks_prefixed(text) => bail!("an operand takes one radix prefix: hex:, dec: or bin:"),
            _ => Source::Literal(rest.into()),
        };
        Ok(Self { prefix, source })
    }

    /// Whether it comes from a keyboard.
    pub fn is_typed(&self) -> bool {
        self.source == Source::StandardInput && io::stdin().is_terminal()
    }

    fn parse(&self, name: &str, syntax: Syntax) -> Result<Form> {
        let (prefix, radix) = self.prefix.unwrap_or(("", syntax.radix));
        let (bytes, origin) = match &self.source {
            Source::File(path) => (read_file(path), path.display().to_string()),
            Source::StandardInput => (read_all(io::stdin(), 0), "standard input".into()),
            Source::Literal(text) => (Ok(text.as_encoded_bytes().into()), abridge(&text.to_string_lossy())),
        };
        let form = bytes.and_then(|bytes| {
            number::parse(&bytes, Syntax { radix, ..syntax }).map_err(|error| match &self.source {
                Source::Literal(text) if Path::new(text).is_file() => {
                    anyhow!("{error}; to read the file, write {prefix}@{}", text.display())
                }
                source if error.may_be_hex => anyhow!("{error}; for hex without 0x, {}", source.as_hex()),
                _ => error.into(),
            })
        });
        form.with_context(|| format!("{name} ({origin})"))
    }
}

impl Source {
    /// How to have it read as hex. `--input-radix` would change the other operands too.
    fn as_hex(&self) -> String {
        match self {
            Self::File(path) => format!("write hex:@{}", path.display()),
            Self::StandardInput => "write hex:-".into(),
            Self::Literal(text) => match text.to_str() {
                Some(text) if text.len() <= QUOTED_CHARACTERS && text.bytes().all(|byte| byte.is_ascii_graphic()) => {
                    format!("write hex:{text}")
                }
                _ => "put hex: before it".into(),
            },
        }
    }
}

fn strip_prefix<'a>(text: &'a OsStr, prefix: &str) -> Option<&'a OsStr> {
    let rest = text.as_encoded_bytes().strip_prefix(prefix.as_bytes())?;
    // SAFETY: the bytes are those of an `OsStr`, split just after valid UTF-8.
    Some(unsafe { OsStr::from_encoded_bytes_unchecked(rest) })
}

/// Whether it starts as `oct:17` or `base16:10` does. Skipped as a label, such a word would leave a wrong value.
/// Hex bytes such as `c0:ff` do not count, nor does a drive as in `X:\a.txt`, nor a label with a space after it.
fn looks_prefixed(text: &[u8]) -> bool {
    let (word, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count());
    let is_name = word.first().is_some_and(u8::is_ascii_alphabetic) && !word.iter().all(u8::is_ascii_hexdigit);
    is_name && matches!(rest, [b':', next, ..] if next.is_ascii_alphanumeric() || b"@+-".contains(next))
}

/// The values of named operands. All are checked before any is converted, so a refusal comes at once.
pub fn read<const N: usize>(
    machine: &Machine,
    operands: [(&str, &Operand); N],
    syntax: Syntax,
) -> Result<[Integer; N]> {
    let piped = operands.iter().filter(|(_, operand)| operand.source == Source::StandardInput).count();
    ensure!(piped <= 1, "only one operand can come from standard input");
    Phase::Reading.enter();
    let forms = operands.iter().map(|(name, operand)| operand.parse(name, syntax)).collect::<Result<Vec<_>>>()?;
    Phase::Evaluating.enter();
    let mut values = std::array::from_fn(|_| Integer::default());
    for (value, form) in values.iter_mut().zip(forms) {
        *value = form.value(&machine.multiplier_for(form.limbs())?)?;
    }
    Ok(values)
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).context("cannot open it")?;
    let length = file.metadata()?.len();
    check_length(length)?;
    read_all(file, length)
}

fn read_all(source: impl Read, expected_bytes: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(expected_bytes)?)?;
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
    let head: String = characters.by_ref().take(QUOTED_CHARACTERS).collect();
    format!("`{head}{}`", if characters.next().is_some() { "…" } else { "" })
}
