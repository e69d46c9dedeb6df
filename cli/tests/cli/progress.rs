//! Runs the program with a pseudo-terminal of the test's own as its standard error.

use super::{Shell, success};
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

/// The job lasts as long as the test holds back its operand.
#[test]
fn a_long_job_shows_its_phase_on_a_terminal_and_then_erases_it() {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the two descriptors are written, and then each has one owner.
    let [mut screen, terminal] = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, null_mut(), null_mut(), null_mut()), 0);
        [screen, terminal].map(|descriptor| File::from_raw_fd(descriptor))
    };
    let shell = Shell::new();
    let [mut piped, mut shown] =
        [shell.command("sqr -").spawn(), shell.command("sqr -").stderr(terminal).spawn()].map(Result::unwrap);
    let mut read_until = |end: &str| {
        let mut seen = String::new();
        while !seen.ends_with(end) {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            seen.push(byte[0].into());
        }
        seen
    };
    assert!(read_until(" s").starts_with("\r[1/4] reading an operand, "));
    [&mut piped, &mut shown].into_iter().for_each(|child| child.stdin.take().unwrap().write_all(b"12").unwrap());
    read_until(&format!("{:20}\r", ""));
    let [piped, shown] = [piped, shown].map(|child| child.wait_with_output().unwrap());
    assert!(piped.stderr.is_empty());
    assert_eq!([success(piped), success(shown)], ["144\n"; 2]);
}
