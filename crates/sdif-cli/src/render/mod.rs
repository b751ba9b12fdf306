//! Diagnostics for people and for programs.

pub(crate) mod machine;

use sdif::internal::{Setting, counted, draw, printable};
use sdif::{Diagnostic, Diagnostics, Severity};

use crate::console;
use crate::status::Status;

/// `problem`, with each setting that it names spelled as a flag.
pub(crate) fn with_flags(problem: &Diagnostic) -> Diagnostic {
    problem.spelled_by(Setting::as_flag)
}

/// Each problem with its excerpt and its hint.
pub(crate) fn human(problems: &Diagnostics) -> String {
    let mut text = String::new();
    for problem in problems {
        text += &draw(&with_flags(problem), console::stderr_has_color());
        text += "\n\n";
    }
    text + &omitted(problems)
}

/// One line for each problem.
pub(crate) fn short(problems: &Diagnostics) -> String {
    let mut text = String::new();
    for problem in problems {
        let problem = with_flags(problem);
        text += &problem.one_line();
        if let Some(hint) = problem.hint() {
            text += &format!(" (hint: {hint})");
        }
        text.push('\n');
    }
    text
}

/// A line that counts the problems which `--max-diagnostics` left out, if it left out any.
pub(crate) fn omitted(problems: &Diagnostics) -> String {
    if problems.omitted() == 0 {
        return String::new();
    }
    let note = not_shown(problems.omitted());
    match problems.last().and_then(Diagnostic::file) {
        Some(file) => format!("{}: {note}\n", printable(file)),
        None => format!("{note}\n"),
    }
}

pub(crate) fn not_shown(count: usize) -> String {
    format!(
        "{} not shown (`--max-diagnostics`)",
        counted(count, "more problem")
    )
}

/// Shows the warnings of a command whose work goes on.
pub(crate) fn warnings(problems: &Diagnostics) {
    console::message(&(short(problems) + &omitted(problems)));
}

/// Whether `fmt --repair` has a mend for every error, or if there are none, for some warning.
pub(crate) fn is_repairable(problems: &Diagnostics) -> bool {
    if !problems.has_errors() {
        return problems.iter().any(Diagnostic::is_repairable);
    }
    for problem in problems {
        if problem.severity() == Severity::Error && !problem.is_repairable() {
            return false;
        }
    }
    true
}

/// Shows why a command could not finish.
pub(crate) fn failure(problems: &Diagnostics) -> Status {
    // A strict reading fails on warnings alone.
    let status = Status::of(problems).max(Status::Finding);
    let mut text = human(problems);
    if status == Status::Finding && problems.has_errors() && is_repairable(problems) {
        text += "`sdif fmt --repair` can mend this";
    }
    console::message(text.trim_end());
    status
}
