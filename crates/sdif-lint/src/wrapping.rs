//! A document inside a Markdown code fence.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, lines_from};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::words;
use sdif_parser::fault::Faults;

use crate::other_formats::is_header;

/// Where the document stands in a text, and the error for what is around it.
pub(crate) struct Unwrapped {
    pub(crate) document: Range<usize>,
    pub(crate) problem: Draft,
}

pub(crate) fn is_fence(body: &str) -> bool {
    body.starts_with("```") || body.starts_with("~~~")
}

/// Whether a line outside a fence reads as SDIF rather than as prose, so that it may be data.
fn is_statement(body: &str) -> bool {
    let key = body.split([' ', ':', '[']).next().unwrap_or(body);
    key.starts_with(char::is_lowercase)
        && is_key(key)
        && words(body).count() <= 2
        && key.len() < body.len()
}

/// The document inside the fence of `text`. The fix keeps any prose around the fence, as comments.
pub(crate) fn unwrap_document(text: &str, start: usize, faults: &Faults) -> Option<Unwrapped> {
    if !faults
        .lines
        .iter()
        .any(|&line| is_fence(Line::at(text, line).body(text)))
    {
        return None;
    }
    let lines = lines_from(text, start).filter(|line| !line.is_blank());
    let mut fences = lines.clone().filter(|line| is_fence(line.body(text)));
    let open = fences.next()?;
    let close = fences.last();
    let document = open.next..close.map_or(text.len(), |close| close.start);
    let (inside, outside): (Vec<Line>, Vec<Line>) =
        lines.partition(|line| document.contains(&line.start));
    let has_header = |lines: &[Line]| lines.iter().any(|line| is_header(line.body(text)));
    let is_fence_line = |line: Line| line == open || Some(line) == close;

    let has_prose = outside.iter().any(|&line| !is_fence_line(line));
    let language = open.body(text).trim_start_matches(['`', '~']).trim();
    let says_sdif = language.to_ascii_lowercase().contains("sdif") || has_header(&inside);
    let may_be_something_else = has_prose || !matches!(language, "" | "text" | "txt" | "plaintext");
    if has_header(&outside) || (may_be_something_else && !says_sdif) {
        return None;
    }
    let mut problem = Draft::error(
        Code::Key,
        "the document is wrapped in a Markdown code fence",
    )
    .at(open.content..open.end)
    .hint("remove the fence, and any text around it");
    if outside.iter().any(|line| is_statement(line.body(text))) {
        return Some(Unwrapped { document, problem });
    }
    let title = if has_prose {
        "remove the Markdown fence, and make the text around it a comment"
    } else {
        "remove the Markdown fence"
    };
    for line in outside {
        if is_fence_line(line) {
            problem = problem.fix(title, line.start..line.next, "");
        } else if !line.is_comment(text) {
            problem = problem.fix(title, Span::at(line.start), "# ");
        }
    }
    Some(Unwrapped { document, problem })
}
