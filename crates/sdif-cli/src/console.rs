//! Standard output and standard error.
//!
//! Colour goes through an [`AutoStream`], since a Windows console shows escape codes as text until
//! it is told otherwise.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::OnceLock;

use anstream::AutoStream;
use anstyle::AnsiColor;
use clap::ColorChoice;
use sdif::Code;
use sdif::internal::{Draft, Printer};

use crate::progress;

static COLOR: OnceLock<ColorChoice> = OnceLock::new();

pub(crate) fn set_color(choice: ColorChoice) {
    COLOR.get_or_init(|| choice);
}

fn has_color(stream: &impl anstream::stream::RawStream) -> bool {
    match COLOR.get() {
        Some(ColorChoice::Always) => true,
        Some(ColorChoice::Never) => false,
        _ => AutoStream::choice(stream) != anstream::ColorChoice::Never,
    }
}

pub(crate) fn stderr_has_color() -> bool {
    has_color(&io::stderr())
}

/// Writes the lines of a diff to standard output, each coloured by its sign if colour is on.
pub(crate) fn output_diff(lines: impl Iterator<Item = impl AsRef<str>>) -> sdif::Result<()> {
    if !has_color(&io::stdout()) {
        return output(|out| write_diff(out, lines, false));
    }
    progress::stop();
    let mut out = BufWriter::new(AutoStream::always(io::stdout().lock()));
    written(write_diff(&mut out, lines, true).and_then(|()| out.flush()))
}

fn write_diff(
    out: &mut dyn Write,
    lines: impl Iterator<Item = impl AsRef<str>>,
    is_colored: bool,
) -> io::Result<()> {
    for line in lines {
        let line = line.as_ref();
        if is_colored && let Some(color) = diff_color(line) {
            let style = color.on_default();
            writeln!(out, "{style}{line}{style:#}")?;
        } else {
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

fn diff_color(line: &str) -> Option<AnsiColor> {
    match line.chars().next()? {
        '+' => Some(AnsiColor::Green),
        '-' => Some(AnsiColor::Red),
        '@' | '~' => Some(AnsiColor::Cyan),
        _ => None,
    }
}

/// Writes one JSON value to standard output.
pub(crate) fn output_json(
    write: impl FnOnce(&mut Printer<'_>) -> io::Result<()>,
) -> sdif::Result<()> {
    output(|out| {
        let mut json = Printer::new(out, false);
        write(&mut json)?;
        json.finish()
    })
}

/// Writes a result to standard output. A closed pipe ends it quietly.
pub(crate) fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> sdif::Result<()> {
    // A pipe may lead to the terminal too, as with `| less`.
    if io::stdout().is_terminal() || !is_file_redirect() {
        progress::stop();
    }
    written(write_buffered(write))
}

fn written(result: io::Result<()>) -> sdif::Result<()> {
    if let Err(error) = result
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        let message = format!("cannot write to standard output: {error}");
        return Err(Draft::error(Code::Io, message).about_file(None));
    }
    Ok(())
}

fn write_buffered(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 15, raw_stdout()?);
    write(&mut out)?;
    out.flush()
}

/// Standard output without the line buffering of `io::Stdout`, which splits every large write.
#[cfg(unix)]
fn raw_stdout() -> io::Result<std::fs::File> {
    use std::os::fd::AsFd;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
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
    if text.is_empty() {
        return;
    }
    progress::stop();
    let lines = text.strip_suffix('\n').unwrap_or(text);
    let mut stderr = io::stderr().lock();
    let _ = if stderr_has_color() {
        writeln!(AutoStream::always(stderr), "{lines}")
    } else {
        writeln!(stderr, "{lines}")
    };
}
