//! Texts that are not SDIF at all. Each gets one error instead of one for each line.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from};

/// The error for a text, from `start` on, that is plainly in another format.
pub(crate) fn other_format(text: &str, start: usize) -> Option<Draft> {
    let first = lines_from(text, start).find(|line| !line.is_blank())?;
    let body = first.body(text);
    let (what, hint) = if body.starts_with(['{', '[']) {
        ("JSON", "convert it with `sdif from-json`")
    } else if is_swimming_results(text, first) {
        (
            "swimming results (USA Swimming's Standard Data Interchange Format)",
            "the two formats share only a name; open this file with meet software",
        )
    } else if body.starts_with("SDIF") && (text.contains("\nSDFC") || text.contains("\nENDF")) {
        (
            "a sound analysis (Sound Description Interchange Format)",
            "the two formats share only a name; open this file with an audio tool",
        )
    } else {
        return None;
    };
    if lines_from(text, start).any(|line| is_header(line.body(text))) {
        return None;
    }
    let message = format!("this looks like {what}, not an SDIF document");
    Some(
        Draft::error(Code::VersionMissing, message)
            .at(first.content..first.end)
            .hint(hint),
    )
}

/// Whether the line `body` is, or tries to be, a document's header.
pub(crate) fn is_header(body: &str) -> bool {
    body.starts_with("@sdif")
}

/// Such a file opens with a description record: `A0`, an organization code and a version.
fn is_swimming_results(text: &str, first: Line) -> bool {
    let body = first.body(text).as_bytes();
    if body.len() < 13 || !matches!(body, [b'A', b'0', b'0'..=b'9' | b' ', ..]) {
        return false;
    }
    let second = Line::at(text, first.next).body(text);
    first.end - first.start >= 40 || matches!(second.as_bytes(), [b'B'..=b'Z', b'0'..=b'9', ..])
}
