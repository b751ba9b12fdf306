//! Texts that are not SDIF, or that wrap it. Each gets one error instead of one per line.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::words;

use crate::Span;

/// The error for a text, from `start` on, that is plainly in another format.
pub(super) fn other_format(text: &str, start: usize) -> Option<Draft> {
    let first = lines_from(text, start).find(|line| !line.is_blank())?;
    let (what, hint) = match first.body(text).as_bytes() {
        [b'{' | b'[', ..] => ("JSON", "convert it with `sdif from-json`"),
        // A swimming file opens with a file description record: `A0`, an organization code and a version.
        [b'A', b'0', b'0'..=b'9' | b' ', rest @ ..]
            if rest.len() >= 10 && is_swimming(text, first) =>
        {
            (
                "swimming results (USA Swimming's Standard Data Interchange Format)",
                "the two formats share only a name; open this file with meet software",
            )
        }
        [b'S', b'D', b'I', b'F', ..] if text.contains("\nSDFC") || text.contains("\nENDF") => (
            "a sound analysis (Sound Description Interchange Format)",
            "the two formats share only a name; open this file with an audio tool",
        ),
        _ => return None,
    };
    let has_header = lines_from(text, start).any(|line| is_header(line, text));
    let message = format!("this looks like {what}, not an SDIF document");
    (!has_header).then(|| {
        Draft::error(Code::VersionMissing, message)
            .at(first.content..first.end)
            .hint(hint)
    })
}

fn is_swimming(text: &str, first: Line) -> bool {
    let is_record =
        |line: Line| matches!(line.body(text).as_bytes(), [b'B'..=b'Z', b'0'..=b'9', ..]);
    first.end - first.start >= 40 || lines_from(text, first.next).next().is_some_and(is_record)
}

fn is_header(line: Line, text: &str) -> bool {
    line.body(text).starts_with("@sdif")
}

/// Whether a line outside a fence reads as SDIF rather than as prose, so that it may be data.
fn is_statement(line: Line, text: &str) -> bool {
    let body = line.body(text);
    let key = body.split([' ', ':', '[']).next().unwrap_or(body);
    key.starts_with(char::is_lowercase)
        && is_key(key)
        && words(body).count() <= 2
        && key.len() < body.len()
}

pub(super) fn is_fence(body: &str) -> bool {
    body.starts_with("```") || body.starts_with("~~~")
}

/// The document inside a Markdown code fence, and the error for the fence.
///
/// The fix keeps any prose around the fence, as comments.
pub(super) fn fenced(text: &str, start: usize) -> Option<(Range<usize>, Draft)> {
    let lines = lines_from(text, start).filter(|line| !line.is_blank());
    let mut fences = lines.clone().filter(|line| is_fence(line.body(text)));
    let open = fences.next()?;
    let close = fences.last();
    let inner = open.next..close.map_or(text.len(), |close| close.start);
    let (mut inside, outside) = (
        lines.clone().filter(|line| inner.contains(&line.start)),
        lines.filter(|line| !inner.contains(&line.start)),
    );
    let is_fence_line = |line: &Line| *line == open || Some(*line) == close;
    let has_prose = outside.clone().any(|line| !is_fence_line(&line));
    let says_sdif = open.body(text).to_ascii_lowercase().contains("sdif")
        || inside.any(|line| is_header(line, text));
    let language = open.body(text).trim_start_matches(['`', '~']).trim();
    let may_be_something_else = has_prose || !matches!(language, "" | "text" | "txt" | "plaintext");
    if outside.clone().any(|line| is_header(line, text)) || (may_be_something_else && !says_sdif) {
        return None;
    }
    let problem = Draft::error(
        Code::Key,
        "the document is wrapped in a Markdown code fence",
    )
    .at(open.content..open.end)
    .hint("remove the fence, and any text around it");
    let title = if has_prose {
        "remove the Markdown fence, and make the text around it a comment"
    } else {
        "remove the Markdown fence"
    };
    if outside.clone().any(|line| is_statement(line, text)) {
        return Some((inner.clone(), problem));
    }
    let mend = |problem: Draft, line: Line| match line {
        _ if is_fence_line(&line) => problem.fix(title, line.start..line.next, ""),
        _ if line.is_comment(text) => problem,
        _ => problem.fix(title, Span::at(line.start), "# "),
    };
    Some((inner.clone(), outside.fold(problem, mend)))
}
