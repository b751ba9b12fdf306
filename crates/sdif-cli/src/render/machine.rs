//! The formats that programs read.

use std::io::{self, Write};

use sdif::Diagnostic;
use sdif::internal::{Printer, printable};

use super::with_flags;

/// Writes a string, or `null`.
pub(crate) fn text_or_null(json: &mut Printer<'_>, text: Option<&str>) -> io::Result<()> {
    match text {
        Some(text) => json.string(text),
        None => json.raw("null"),
    }
}

fn number_or_null(json: &mut Printer<'_>, number: Option<usize>) -> io::Result<()> {
    match number {
        Some(number) => json.raw(&number.to_string()),
        None => json.raw("null"),
    }
}

/// Writes the JSON of `check`.
pub(crate) fn check_result<'a>(
    json: &mut Printer<'_>,
    valid: bool,
    problems: impl Iterator<Item = &'a Diagnostic>,
    omitted: usize,
) -> io::Result<()> {
    json.object(|json| {
        json.key("valid")?.raw(&valid.to_string())?;
        json.key("diagnostics")?.array(|json| {
            for problem in problems {
                json.object(|json| diagnostic_members(json, problem))?;
            }
            Ok(())
        })?;
        if omitted > 0 {
            json.key("omitted")?.raw(&omitted.to_string())?;
        }
        Ok(())
    })
}

fn diagnostic_members(json: &mut Printer<'_>, problem: &Diagnostic) -> io::Result<()> {
    let problem = with_flags(problem);
    json.key("code")?.string(problem.code().as_str())?;
    json.key("severity")?
        .string(&problem.severity().to_string())?;
    json.key("message")?.string(problem.message())?;
    text_or_null(json.key("file")?, problem.file())?;
    number_or_null(json.key("line")?, problem.line())?;
    number_or_null(json.key("column")?, problem.column())?;
    text_or_null(json.key("path")?, problem.path())?;
    text_or_null(json.key("hint")?, problem.hint())
}

/// Writes a GitHub Actions annotation.
pub(crate) fn github(out: &mut dyn Write, problem: &Diagnostic) -> io::Result<()> {
    let problem = with_flags(problem);
    write!(out, "::{} ", problem.severity())?;
    if let Some(file) = problem.file() {
        let escaped = github_escaped(file).replace(':', "%3A").replace(',', "%2C");
        write!(out, "file={},", printable(&escaped))?;
    }
    if let Some(location) = problem.location() {
        write!(out, "line={},col={},", location.line(), location.column())?;
    }
    let mut message = problem.message().to_owned();
    if let Some(hint) = problem.hint() {
        message.push('\n');
        message.push_str(hint);
    }
    writeln!(
        out,
        "title={}::{}",
        problem.code(),
        github_escaped(&message)
    )
}

/// `text` escaped so that it cannot end its line, and so start a command of its own.
fn github_escaped(text: &str) -> String {
    // Runners also obey an older form of command, `##[name]`, anywhere in a line.
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
        .replace("##[", "## [")
}
