//! Runs the `nikhilam` program as a user would.

mod arithmetic;
mod files;
#[cfg(target_os = "linux")]
mod memory;
mod profiles;
#[cfg(target_os = "linux")]
mod progress;
mod tuner;
mod usage;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

/// A scratch folder in which to run the program.
struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let names = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.collect();
        names.sort();
        names
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nikhilam"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env_remove("NIKHILAM_BACKEND");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, input: &[u8], arguments: &str) -> Output {
        let mut child = self.command(arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    fn stdout(&self, arguments: &str) -> String {
        success(self.pipe(b"", arguments))
    }

    #[track_caller]
    fn assert_fails(&self, arguments: &str, words: &[&str]) {
        assert_failure(self.pipe(b"", arguments), words);
    }
}

#[track_caller]
fn success(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// An orderly failure: no panic, nothing on standard output, and these words on standard error.
#[track_caller]
fn assert_failure(output: Output, words: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(1 | 2)) && output.stdout.is_empty(), "{}: {message}", output.status);
    assert!(words.iter().all(|word| message.contains(word)), "not all of {words:?} are in: {message}");
}
