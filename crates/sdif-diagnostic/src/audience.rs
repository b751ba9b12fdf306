//! Who reads the messages: a Rust programmer, someone who runs the command, or a Python programmer.
//!
//! Each is told of the setting that they can reach: `Limits::max_depth`, `--max-depth` or
//! `max_depth`. That is a fact about the whole program, so it is said once, and not passed down to
//! every message.

use std::sync::OnceLock;

static AUDIENCE: OnceLock<Audience> = OnceLock::new();

/// Whose settings the messages name.
#[derive(Clone, Copy, Debug)]
pub enum Audience {
    /// The Rust library's. This is the default.
    Library,
    /// The command's flags.
    Command,
    /// The Python package's keyword arguments.
    Python,
}

/// Words every later message of this process for `audience`. Only the first call counts.
pub fn word_messages_for(audience: Audience) {
    AUDIENCE.get_or_init(|| audience);
}

/// The wording for this process.
pub fn by_audience<T>(library: T, command: T, python: T) -> T {
    match AUDIENCE.get() {
        None | Some(Audience::Library) => library,
        Some(Audience::Command) => command,
        Some(Audience::Python) => python,
    }
}

/// [`by_audience`], for a message that the Python package never gives.
pub fn library_or_command<T>(library: T, command: T) -> T {
    match AUDIENCE.get() {
        Some(Audience::Command) => command,
        _ => library,
    }
}

/// What to call the limit whose flag is `--{flag}`, in backticks.
pub fn limit_name(flag: &str) -> String {
    let field = flag.replace('-', "_");
    by_audience(
        format!("`Limits::{field}`"),
        format!("`--{flag}`"),
        format!("`{field}`"),
    )
}
