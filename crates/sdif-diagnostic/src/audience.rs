//! Who reads the messages: a programmer who calls the library, or someone who runs the command.
//!
//! Each is told of the setting that they can reach: `Limits::max_depth`, or `--max-depth`. That is
//! a fact about the whole program, so it is said once, and not passed down to every message.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_COMMAND: AtomicBool = AtomicBool::new(false);

/// Makes every later message of this process name the command's flags. Only the command calls it.
pub fn word_messages_for_the_command() {
    IS_COMMAND.store(true, Ordering::Relaxed);
}

/// The wording for this process.
pub fn library_or_command<T>(library: T, command: T) -> T {
    if IS_COMMAND.load(Ordering::Relaxed) {
        command
    } else {
        library
    }
}

/// What to call the limit whose flag is `--{flag}`, in backticks.
pub fn limit_name(flag: &str) -> String {
    library_or_command(
        format!("`Limits::{}`", flag.replace('-', "_")),
        format!("`--{flag}`"),
    )
}
