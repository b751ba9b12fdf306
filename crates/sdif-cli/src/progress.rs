//! One line on standard error that shows what is going on, once work has run for a second on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const ERASE: &str = "\r\x1b[2K";

struct State {
    /// What is being done. `None` shows nothing.
    phase: Option<&'static str>,
    is_ticking: bool,
    is_drawn: bool,
}

static STATE: Mutex<State> = Mutex::new(State {
    phase: None,
    is_ticking: false,
    is_drawn: false,
});
static FILES_STARTED: AtomicUsize = AtomicUsize::new(0);

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Names the work that starts now.
pub(crate) fn phase(what: &'static str) {
    let mut state = state();
    state.phase = Some(what);
    FILES_STARTED.store(0, Ordering::Relaxed);
    if !std::mem::replace(&mut state.is_ticking, true)
        && io::stderr().is_terminal()
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    {
        // Without a thread there is just no progress.
        let _ = thread::Builder::new().spawn(tick);
    }
}

pub(crate) fn next_file() {
    FILES_STARTED.fetch_add(1, Ordering::Relaxed);
}

/// Erases the line, until the next [`phase`].
pub(crate) fn stop() {
    let mut state = state();
    state.phase = None;
    if std::mem::take(&mut state.is_drawn) {
        let _ = io::stderr().write_all(ERASE.as_bytes());
    }
}

fn tick() {
    let start = Instant::now();
    thread::sleep(QUIET);
    for spinner in ['|', '/', '-', '\\'].into_iter().cycle() {
        let mut state = state();
        if let Some(what) = state.phase {
            let files = FILES_STARTED.load(Ordering::Relaxed);
            let count = if files > 1 {
                format!(" file {files}")
            } else {
                String::new()
            };
            let _ = io::stderr().write_all(
                format!(
                    "{ERASE}{spinner} {what}{count} ({:.1} s)",
                    start.elapsed().as_secs_f32()
                )
                .as_bytes(),
            );
            state.is_drawn = true;
        }
        drop(state);
        thread::sleep(TICK);
    }
}
