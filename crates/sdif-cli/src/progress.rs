//! One line on a terminal that shows what is going on, once work has run for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
/// The line is padded to this width. Spaces erase on every console, which escape codes do not.
const WIDTH: usize = 40;

struct State {
    /// What is being done. `None` shows nothing.
    phase: Option<&'static str>,
    /// Whether any phase has begun. The first one starts the thread that draws.
    has_begun: bool,
    /// Whether the line is on the screen.
    is_drawn: bool,
}

static STATE: Mutex<State> = Mutex::new(State {
    phase: None,
    has_begun: false,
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
    if state.has_begun {
        return;
    }
    state.has_begun = true;
    if io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        // Without a thread there is just no progress.
        let _ = thread::Builder::new().spawn(draw_forever);
    }
}

pub(crate) fn next_file() {
    FILES_STARTED.fetch_add(1, Ordering::Relaxed);
}

/// Erases the line, until the next [`phase`].
pub(crate) fn stop() {
    let mut state = state();
    state.phase = None;
    if state.is_drawn {
        state.is_drawn = false;
        let _ = io::stderr().write_all(format!("\r{:WIDTH$}\r", "").as_bytes());
    }
}

fn draw_forever() {
    let start = Instant::now();
    thread::sleep(DELAY);
    for spinner in ['|', '/', '-', '\\'].into_iter().cycle() {
        let mut state = state();
        if let Some(what) = state.phase {
            let files = FILES_STARTED.load(Ordering::Relaxed);
            let count = if files > 1 {
                format!(" file {files}")
            } else {
                String::new()
            };
            let seconds = start.elapsed().as_secs_f32();
            let line = format!("{spinner} {what}{count} ({seconds:.1} s)");
            let _ = io::stderr().write_all(format!("\r{line:WIDTH$}").as_bytes());
            state.is_drawn = true;
        }
        drop(state);
        thread::sleep(TICK);
    }
}
