//! Malformed strings, among them Windows paths and patterns whose backslashes are not doubled.

use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::narrative::QUOTES;
use sdif_lexer::quote::{self, StringFault};
use sdif_lexer::spelling::is_curly_quote;

const DOUBLE_BACKSLASHES: &str = "double the backslashes";

pub(super) fn malformed(problem: Draft, text: &str, span: Span) -> Draft {
    let string = span.slice(text);
    match quote::check(string) {
        Ok(()) => problem,
        Err(StringFault::Unclosed) => unclosed(problem, string, span),
        Err(StringFault::Trailing(_)) if string.starts_with(QUOTES) => {
            problem.hint("a narrative's text starts on the line after its `\"\"\"`")
        }
        Err(StringFault::Trailing(_)) => problem.hint(
            "put all of the text inside the quotes, with `\\\"` for a quote; in a list, separate \
             items with `,`",
        ),
        Err(StringFault::NotACharacter(_)) => problem
            .hint("write the character itself, or both halves of the pair, as in `\\ud83d\\ude80`"),
        Err(StringFault::Escape(_)) => match with_literal_backslashes(string) {
            Some(mended) => problem
                .hint(hint_with(
                    "double each backslash:",
                    &mended,
                    "double each backslash",
                ))
                .fix(DOUBLE_BACKSLASHES, span, mended),
            None => problem.hint(
                "write `\\\\` for a backslash; the other escapes are `\\\"`, `\\n`, `\\r`, `\\t`, \
                 `\\uXXXX` and `\\UXXXXXXXX`",
            ),
        },
    }
}

fn unclosed(problem: Draft, string: &str, span: Span) -> Draft {
    let Some(path) = string.strip_suffix("\\\"") else {
        if string.contains(is_curly_quote) {
            return problem.hint("a curly quote does not close a string; write `\"`");
        }
        return problem
            .hint("add the closing `\"`; write `\\n` for a line break, or use a narrative");
    };
    let problem = problem.hint("the last quote is escaped; write `\\\\` for a backslash");
    // A path that ends with a backslash escapes its own closing quote.
    if !path[1..].contains('"')
        && starts_like_a_path(&path[1..])
        && let Some(mended) = with_literal_backslashes(&format!("{path}\\\\\""))
    {
        return problem.fix(DOUBLE_BACKSLASHES, span, mended);
    }
    problem
}

fn starts_like_a_path(text: &str) -> bool {
    text.starts_with(".\\")
        || text.starts_with("..\\")
        || matches!(text.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic())
}

/// The quoted `string` with its backslashes doubled, when that is surely what its author meant.
fn with_literal_backslashes(string: &str) -> Option<String> {
    let mut rest = &string[1..string.len() - 1];
    let is_network_path = rest.starts_with(r"\\") && !rest[2..].contains(r"\\");
    let is_path = is_network_path || starts_like_a_path(rest);
    let mut mended = String::from('"');
    if is_network_path {
        // Its two leading backslashes read as one escape, which the loop would leave alone.
        mended.push_str(r"\\");
    }
    while let Some(at) = rest.find('\\') {
        let next = rest[at + 1..].chars().next()?;
        if matches!(next, '\\' | '"') {
            mended.push_str(&rest[..at + 2]);
            rest = &rest[at + 2..];
            continue;
        }
        // Outside a path, `\n` may be a line break, and `\'` or `\/` another language's escape.
        if !is_path && (quote::escape(rest, at).is_ok() || matches!(next, '\'' | '/')) {
            return None;
        }
        mended.push_str(&rest[..at]);
        mended.push_str(r"\\");
        rest = &rest[at + 1..];
    }
    mended.push_str(rest);
    mended.push('"');
    Some(mended)
}
