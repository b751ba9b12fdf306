//! A missing header, and misspelt directives.

use sdif_diagnostic::Draft;
use sdif_diagnostic::suggest::closest;
use sdif_lexer::Span;
use sdif_lexer::line::{BOM, Line, content_lines_from};
use sdif_lexer::token::split_comment;
use sdif_parser::syntax::directive_names;

use crate::resembles::prose::shows_a_document;
use crate::wrapping::is_fence;

/// Adds the header to the file that is `text` from `start` on.
pub(super) fn no_header(problem: Draft, text: &str, start: usize, uses_ai_syntax: bool) -> Draft {
    let file = &text[start..];
    let first = Line::at(text, start);
    let (code, _) = split_comment(first.body(text));
    if let Some(header) = header_meant(code) {
        let hint = format!("write this line as `{header}`");
        let line = Span::of(code, text);
        return problem.hint(hint).fix("add the header's `@`", line, header);
    }
    // An inserted header would push a second byte order mark into the first key.
    if file.trim_ascii().is_empty() || file.starts_with(BOM) {
        return problem;
    }
    let lines = content_lines_from(text, start).map(|line| line.body(text));
    // A fence that is still here holds another language, whose lines may look like fields.
    let mut above_any_fence = lines.clone().take_while(|line| !is_fence(line));
    if !above_any_fence.any(shows_a_document) {
        return problem
            .hint("nothing in this text looks like data; a document starts with `@sdif 1.0`");
    }
    if lines
        .take(2)
        .filter(|line| line.trim_end().contains('\t'))
        .count()
        == 2
    {
        return problem.hint(
            "if this is a sheet, write `@sdif 1.0`, then a header such as `rows[name,age]:`, and \
             indent the rows under it",
        );
    }
    let header = if uses_ai_syntax {
        "@sdif.ai 1.0\n"
    } else {
        "@sdif 1.0\n"
    };
    problem.fix("add the header", Span::at(start), header)
}

/// The header, if `line` is one without its `@`, in any case.
fn header_meant(line: &str) -> Option<&'static str> {
    let mut headers = ["@sdif 1.0", "@sdif.ai 1.0"].into_iter();
    headers.find(|header| header[1..].eq_ignore_ascii_case(line))
}

/// Whether the unknown directive `name` with `args` is a misspelt `@sdif 1.0`.
pub(super) fn is_meant_as_header(name: &str, args: &str) -> bool {
    let meant = closest(name, directive_names());
    name.to_ascii_lowercase().starts_with("sdif")
        || (args == "1.0" && meant.is_some_and(|meant| meant.starts_with("sdif")))
}

pub(super) fn unknown(problem: Draft, name: &str) -> Draft {
    if name.contains(char::is_whitespace) {
        return problem.hint("replace the no-break or Unicode space with an ordinary one");
    }
    match closest(name, directive_names()) {
        Some(meant) => problem.hint(format!("did you mean `@{meant}`?")),
        None => problem,
    }
}
