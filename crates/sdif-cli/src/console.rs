//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::OnceLock;

use clap::ColorChoice;
use sdif_diagnostic::{Code, Draft};

use crate::progress;

static COLOR: OnceLock<ColorChoice> = OnceLock::new();

pub(crate) fn set_color(choice: ColorChoice) {
    COLOR.get_or_init(|| choice);
}

fn has_color(stream: &impl anstream::stream::RawStream) -> bool {
    match COLOR.get() {
        Some(ColorChoice::Always) => true,
        Some(ColorChoice::Never) => false,
        _ => anstream::AutoStream::choice(stream) != anstream::ColorChoice::Never,
    }
}

pub(crate) fn stderr_has_color() -> bool {
    has_color(&io::stderr())
}

/// Writes a line of a diff, coloured by its sign if standard output takes colour.
pub(crate) fn diff_painter() -> impl Fn(&mut dyn Write, &str) -> io::Result<()> {
    let is_colored = has_color(&io::stdout());
    move |out, line| match line.as_bytes().first().filter(|_| is_colored) {
        Some(b'+') => writeln!(out, "\x1b[32m{line}\x1b[0m"),
        Some(b'-') => writeln!(out, "\x1b[31m{line}\x1b[0m"),
        Some(b'@' | b'~') => writeln!(out, "\x1b[36m{line}\x1b[0m"),
        _ => writeln!(out, "{line}"),
    }
}

/// Writes a result to standard output. A closed pipe ends it quietly.
pub(crate) fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> sdif::Result<()> {
    // A pipe may lead to the terminal too, as with `| less`.
    if io::stdout().is_terminal() || !is_file_redirect() {
        progress::stop();
    }
    let written = raw_stdout().and_then(|raw| {
        let mut out = BufWriter::with_capacity(1 << 15, raw);
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Draft::error(
            Code::Io,
            format!("cannot write to standard output: {error}"),
        )
        .about_file(None)),
        _ => Ok(()),
    }
}

/// Standard output without the line buffering of `io::Stdout`, which splits every large write.
#[cfg(unix)]
fn raw_stdout() -> io::Result<std::fs::File> {
    std::os::fd::AsFd::as_fd(&io::stdout())
        .try_clone_to_owned()
        .map(Into::into)
}

#[cfg(not(unix))]
fn raw_stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

#[cfg(unix)]
fn is_file_redirect() -> bool {
    use std::os::unix::fs::FileTypeExt;
    raw_stdout()
        .and_then(|file| file.metadata())
        .is_ok_and(|metadata| !metadata.file_type().is_fifo())
}

#[cfg(not(unix))]
fn is_file_redirect() -> bool {
    false
}

/// Writes lines to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn message(text: &str) {
    if !text.is_empty() {
        progress::stop();
        let _ = writeln!(
            io::stderr().lock(),
            "{}",
            text.strip_suffix('\n').unwrap_or(text)
        );
    }
}
