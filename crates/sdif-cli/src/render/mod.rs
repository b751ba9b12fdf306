//! Diagnostics for people and for programs.

pub(crate) mod machine;

use std::fmt::Write;

use miette::{GraphicalReportHandler, GraphicalTheme};
use sdif::Diagnostics;
use sdif_diagnostic::printable;
use sdif_diagnostic::suggest::counted;

use crate::console;
use crate::status::Status;

/// Each problem with its excerpt and its hint.
pub(crate) fn human(problems: &Diagnostics) -> String {
    let mut text = String::new();
    if problems.is_empty() {
        return text;
    }
    let theme = if console::stderr_has_color() {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    // Wrapping would cut the text that a hint says to type.
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_links(false)
        .with_wrap_lines(false)
        .with_show_related_as_nested(true);
    for problem in problems {
        if handler.render_report(&mut text, problem).is_err() {
            text += &problem.one_line();
        }
        text.truncate(text.trim_end().len());
        text += "\n\n";
    }
    text + &omitted(problems)
}

/// One line for each problem.
pub(crate) fn short(problems: &Diagnostics) -> String {
    let mut text = String::new();
    for problem in problems {
        let hint = problem
            .hint()
            .map(|hint| format!(" (hint: {hint})"))
            .unwrap_or_default();
        let _ = writeln!(text, "{}{hint}", problem.one_line());
    }
    text
}

/// The count of the problems that a flood left out, on a line, or nothing.
pub(crate) fn omitted(problems: &Diagnostics) -> String {
    if problems.omitted() == 0 {
        return String::new();
    }
    let file = problems
        .last()
        .and_then(|last| last.file())
        .map(|file| format!("{}: ", printable(file)))
        .unwrap_or_default();
    format!(
        "{file}{} not shown (`--max-diagnostics`)\n",
        counted(problems.omitted(), "more problem")
    )
}

/// Shows the warnings of a command whose work goes on.
pub(crate) fn warnings(problems: &Diagnostics) {
    console::message(&(short(problems) + &omitted(problems)));
}

/// Whether `fmt --repair` has a mend for every error, or if there are none, for some warning.
pub(crate) fn is_repairable(problems: &Diagnostics) -> bool {
    let mut errors = problems
        .iter()
        .filter(|problem| problem.severity() == sdif::Severity::Error);
    if problems.has_errors() {
        errors.all(sdif::Diagnostic::is_repairable)
    } else {
        problems.iter().any(sdif::Diagnostic::is_repairable)
    }
}

/// Shows why a command could not finish.
pub(crate) fn failure(problems: &Diagnostics) -> Status {
    let status = Status::of(problems);
    let advice = if status == Status::Finding && is_repairable(problems) {
        "`sdif fmt --repair` can mend this"
    } else {
        ""
    };
    console::message((human(problems) + advice).trim_end());
    status
}
