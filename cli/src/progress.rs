//! What the program is doing: for the message when memory runs out, and for a terminal during a long job.

use std::io::{self, IsTerminal, StderrLock, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize};
use std::thread;
use std::time::{Duration, Instant};

/// A shorter job shows nothing.
const PATIENCE: Duration = Duration::from_secs(2);
const REDRAW: Duration = Duration::from_millis(250);
/// The stack of the thread that draws.
pub const STACK_BYTES: usize = 128 << 10;

#[derive(Clone, Copy)]
pub enum Phase {
    Reading,
    Evaluating,
    Computing,
    Printing,
}

const DESCRIPTIONS: [&str; 4] =
    ["reading an operand", "computing an operand from its text", "computing the result", "printing the result"];

/// A [`Phase`], or else none has begun.
static PHASE: AtomicU8 = AtomicU8::new(u8::MAX);
/// The columns that the progress line covers. This and the next change only under the lock of standard error.
static COLUMNS: AtomicUsize = AtomicUsize::new(0);
static FINISHED: AtomicBool = AtomicBool::new(false);

impl Phase {
    pub fn enter(self) {
        PHASE.store(self as u8, Relaxed);
    }
}

/// The number of the current phase, from 1, and its description.
pub fn current() -> Option<(usize, &'static str)> {
    let index = usize::from(PHASE.load(Relaxed));
    DESCRIPTIONS.get(index).map(|&description| (index + 1, description))
}

pub fn is_wanted() -> bool {
    io::stderr().is_terminal()
}

/// Keeps a line on standard error up to date until [`finish`]. If no thread can start, the job goes on without it.
pub fn show() {
    let start = Instant::now();
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        thread::sleep(PATIENCE);
        while draw(start) {
            thread::sleep(REDRAW);
        }
    });
}

/// Returns whether the job is still running. It allocates nothing under the lock, which a failed allocation needs.
fn draw(start: Instant) -> bool {
    let (step, description) = current().unwrap_or_default();
    let line = format!("[{step}/{}] {description}, {} s", DESCRIPTIONS.len(), start.elapsed().as_secs());
    let mut terminal = io::stderr().lock();
    let is_running = !FINISHED.load(Relaxed);
    if is_running {
        let columns = COLUMNS.fetch_max(line.len(), Relaxed);
        let _ = write!(terminal, "\r{line:columns$}");
    }
    is_running
}

/// Standard error, with no progress line on it. It allocates nothing.
pub fn cleared() -> StderrLock<'static> {
    let mut terminal = io::stderr().lock();
    let columns = COLUMNS.swap(0, Relaxed);
    if columns > 0 {
        let _ = write!(terminal, "\r{:columns$}\r", "");
    }
    terminal
}

/// Removes the line for good.
pub fn finish() {
    let _terminal = cleared();
    FINISHED.store(true, Relaxed);
}
