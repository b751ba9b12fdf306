//! YAML's `key: |` blocks, which become narratives.

use sdif_diagnostic::Draft;
use sdif_lexer::Span;
use sdif_lexer::line::{Line, lines_from};
use sdif_lexer::narrative::{self, QUOTES};

/// Advice on `header`, which is `key` and then `mark`, such as `|`.
pub(super) fn to_narrative(
    problem: Draft,
    text: &str,
    header: Line,
    key: Span,
    mark: Span,
) -> Draft {
    let name = key.slice(text);
    let problem = problem.hint(format!(
        "write `{name} {QUOTES}`, the lines, and a closing `{QUOTES}`"
    ));
    // The other marks fold lines or keep blank ones, which a narrative would not show.
    if !matches!(mark.slice(text), "|" | "|-") || header.has_leading_tab() {
        return problem;
    }
    let Some((body, end)) = unindented_body(text, header) else {
        return problem;
    };
    let title = "make the block a narrative";
    let close = format!("{}{QUOTES}\n", header.margin(text));
    problem
        .fix(title, key.end()..mark.end(), format!(" {QUOTES}"))
        .fix(title, header.next..end, body + &close)
}

/// The lines under `header`, moved level with it, and where they end.
fn unindented_body(text: &str, header: Line) -> Option<(String, usize)> {
    let is_inside = |line: &Line| line.is_blank() || line.spaces > header.spaces;
    let mut lines: Vec<Line> = lines_from(text, header.next)
        .take_while(is_inside)
        .collect();
    while lines.last()?.is_blank() {
        lines.pop();
    }
    let indent = lines.iter().find(|line| !line.is_blank())?.spaces;
    let mut body = String::new();
    for line in &lines {
        if !line.is_blank() {
            if line.spaces < indent || narrative::closes(line.body(text)) {
                return None;
            }
            body.push_str(header.margin(text));
            body.push_str(&text[line.start + indent..line.end]);
        }
        body.push('\n');
    }
    Some((body, lines.last()?.next))
}
