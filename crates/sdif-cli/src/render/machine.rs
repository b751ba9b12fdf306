//! The formats that programs read.

use std::io::{self, Write};

use sdif::Diagnostic;
use sdif_serde::json::Printer;

/// A member of a diagnostic's JSON object, which it may lack.
pub(crate) enum Member<'a> {
    Text(Option<&'a str>),
    Number(Option<usize>),
}

/// Writes `members` as one object; an absent one is `null`, or with `skip_absent` left out.
pub(crate) fn json_object(
    printer: &mut Printer<'_>,
    members: &[(&str, Member<'_>)],
    skip_absent: bool,
) -> io::Result<()> {
    printer.object(|printer| {
        members.iter().try_for_each(|(key, member)| match member {
            Member::Text(Some(text)) => printer.key(key)?.string(text),
            Member::Number(Some(number)) => printer.key(key)?.raw(&number.to_string()),
            _ if skip_absent => Ok(()),
            _ => printer.key(key)?.raw("null"),
        })
    })
}

/// Writes the JSON of `check`.
pub(crate) fn json<'a>(
    out: &mut dyn Write,
    valid: bool,
    mut problems: impl Iterator<Item = &'a Diagnostic>,
    omitted: usize,
) -> io::Result<()> {
    use Member::{Number, Text};
    let one = |printer: &mut Printer<'_>, problem: &Diagnostic| {
        let severity = problem.severity().to_string();
        let members = [
            ("code", Text(Some(problem.code().as_str()))),
            ("severity", Text(Some(&severity))),
            ("message", Text(Some(problem.message()))),
            ("file", Text(problem.file())),
            ("line", Number(problem.line())),
            ("column", Number(problem.column())),
            ("path", Text(problem.path())),
            ("hint", Text(problem.hint())),
        ];
        json_object(printer, &members, false)
    };
    let mut printer = Printer::new(out, false);
    printer.object(|printer| {
        printer.key("valid")?.raw(&valid.to_string())?;
        printer
            .key("diagnostics")?
            .array(|printer| problems.try_for_each(|problem| one(printer, problem)))?;
        if omitted > 0 {
            printer.key("omitted")?.raw(&omitted.to_string())
        } else {
            Ok(())
        }
    })?;
    printer.finish()
}

/// Writes a GitHub Actions annotation. No text can end its line, and so start a command of its own.
pub(crate) fn github(out: &mut dyn Write, problem: &Diagnostic) -> io::Result<()> {
    // Runners also obey an older form of command, `##[name]`, anywhere in a line.
    let data = |text: &str| {
        text.replace('%', "%25")
            .replace('\r', "%0D")
            .replace('\n', "%0A")
            .replace("##[", "## [")
    };
    write!(out, "::{} ", problem.severity())?;
    if let Some(file) = problem.file() {
        let escaped = data(file).replace(':', "%3A").replace(',', "%2C");
        write!(out, "file={},", sdif_diagnostic::printable(&escaped))?;
    }
    if let Some(location) = problem.location() {
        write!(out, "line={},col={},", location.line(), location.column())?;
    }
    let hint = problem
        .hint()
        .map(|hint| format!("\n{hint}"))
        .unwrap_or_default();
    writeln!(
        out,
        "title={}::{}",
        problem.code(),
        data(&format!("{}{hint}", problem.message()))
    )
}
