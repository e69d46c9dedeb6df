//! Where results go: standard output, or a file that is replaced in one step.

use crate::progress;
use anyhow::{Context, Result};
use std::fmt::Display;
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Writes to standard output. A reader that has left is no error.
pub fn print(text: impl Display) -> Result<()> {
    Output::Standard.write(text)
}

/// Writes a line to standard error, where a failure has nowhere to be reported.
pub fn remark(line: impl Display) {
    let _ = writeln!(progress::cleared(), "{line}");
}

pub enum Output {
    Standard,
    File(PathBuf),
}

impl Output {
    /// Fails now, before any long work, if the file could not be written later. `-` is standard output.
    pub fn checked(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Self::Standard) };
        if !is_stream(path) {
            draft(path).with_context(|| cannot_write(path))?;
        }
        Ok(Self::File(path.into()))
    }

    pub fn write(&self, text: impl Display) -> Result<()> {
        self.write_whole(text.to_string().as_bytes())
    }

    /// With the text made first, neither exhausted memory nor a slow conversion comes between two of its bytes.
    pub fn write_whole(&self, text: &[u8]) -> Result<()> {
        match self {
            Self::Standard => stream(io::stdout().lock(), text).context("cannot write to standard output"),
            Self::File(path) => write_file(path, text).with_context(|| cannot_write(path)),
        }
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn write_file(path: &Path, text: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return stream(OpenOptions::new().append(true).open(path)?, text);
    }
    let (mut draft, target) = draft(path)?;
    draft.as_file_mut().write_all(text)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

fn stream(mut sink: impl Write, text: &[u8]) -> io::Result<()> {
    match sink.write_all(text).and_then(|()| sink.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// A device, a named pipe or an open descriptor, which must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|descriptor| path.starts_with(descriptor))
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// An empty file that can take the place of `path`, and that place, with symbolic links followed.
fn draft(path: &Path) -> io::Result<(NamedTempFile, PathBuf)> {
    // Opening refuses a folder, a loop of links and a file that we may not write.
    let permissions = match OpenOptions::new().write(true).open(path) {
        Ok(existing) => Some(existing.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let mut target = std::path::absolute(path)?;
    while let Ok(link) = fs::read_link(&target) {
        target.set_file_name(link);
    }
    let folder = target.parent().unwrap_or(&target);
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let draft = tempfile::Builder::new().prefix(".nikhilam-").make_in(folder, create)?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    Ok((draft, target))
}
