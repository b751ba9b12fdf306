//! The explanation of each diagnostic code. A test runs every example, and `docs/diagnostics.md` is made from them.

mod conversion;
mod policy;
mod schema;
mod syntax;

use std::fmt::Write;

use crate::Code;

const CHECK: &str = "check example.sdif";

/// A code's cause, an example that raises it, and the mend.
#[derive(Clone, Copy)]
struct Entry {
    code: Code,
    cause: &'static str,
    /// The arguments of `sdif`; the first with a dot names the example's file. Empty for a library call.
    command: &'static str,
    wrong: &'static str,
    /// The file once mended. If it is empty, `mended_command` is the mend.
    mended: &'static str,
    mended_command: &'static str,
    /// Another file that the example needs: its name and its text.
    beside: Option<(&'static str, &'static str)>,
}

const fn entry(
    code: Code,
    cause: &'static str,
    wrong: &'static str,
    mended: &'static str,
) -> Entry {
    Entry {
        code,
        cause,
        command: CHECK,
        wrong,
        mended,
        mended_command: "",
        beside: None,
    }
}

impl Entry {
    const fn run(self, command: &'static str) -> Self {
        Self { command, ..self }
    }

    const fn then_run(self, mended_command: &'static str) -> Self {
        Self {
            mended_command,
            ..self
        }
    }

    const fn beside(self, name: &'static str, text: &'static str) -> Self {
        Self {
            beside: Some((name, text)),
            ..self
        }
    }
}

/// The cause of `code`, a wrong example and its mend, as a section of Markdown.
///
/// ```
/// assert!(sdif::explain(sdif::Code::IndentTab).starts_with("## SDIF_INDENT_TAB\n"));
/// ```
pub fn explain(code: Code) -> String {
    let mut text = format!("## {code}\n\n{}\n", code.summary());
    let mut entries = [
        syntax::ENTRIES,
        policy::ENTRIES,
        schema::ENTRIES,
        conversion::ENTRIES,
    ]
    .into_iter()
    .flatten();
    let Some(entry) = entries.find(|entry| entry.code == code) else {
        return text;
    };
    // Writing to a `String` cannot fail.
    let _ = writeln!(text, "{}", entry.cause);
    let mut block = |title: String, body: &str| _ = write!(text, "\n{title}:\n\n```\n{body}```\n");
    if entry.command.is_empty() {
        block("Wrong, in Rust".to_owned(), entry.wrong);
        block("Mended".to_owned(), entry.mended);
        return text;
    }
    if let Some((name, body)) = entry.beside {
        block(format!("Given `{name}`"), body);
    }
    let file = entry
        .command
        .split(' ')
        .find(|argument| argument.starts_with("example."))
        .unwrap_or("example.sdif");
    block(
        format!("`sdif {}` raises it for this `{file}`", entry.command),
        entry.wrong,
    );
    if entry.mended.is_empty() {
        block(
            "Run this instead".to_owned(),
            &format!("sdif {}\n", entry.mended_command),
        );
    } else {
        block("Mended".to_owned(), entry.mended);
    }
    text
}
