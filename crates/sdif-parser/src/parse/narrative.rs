//! Verbatim text between lines of `"""`.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from, trim_end, trim_start};
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parser, Step};
use crate::Span;
use crate::tree::NodeKind;

const QUOTES: &str = "\"\"\"";

/// Whether `rest`, what follows a key, opens a narrative; and if so, the comment after it.
pub(super) fn opens_narrative(rest: &str) -> Option<Option<&str>> {
    let after = trim_start(rest).strip_prefix(QUOTES)?;
    match trim_start(after) {
        "" => Some(None),
        comment if comment.starts_with('#') && comment.len() < after.len() => Some(Some(comment)),
        _ => None,
    }
}

impl<'t> Parser<'t> {
    /// `narrative = key '"""' line* '"""'`
    pub(super) fn narrative(&mut self, head: Head<'t>) -> Step {
        let text = self.text;
        let margin = &text[head.line.start..head.line.content];
        let is_bare = |line: &Line| trim_end(line.body(text)) == QUOTES;
        let is_aligned = |line: &Line| &text[line.start..line.content] == margin;
        let Some(mut close) = lines_from(text, self.pos).find(is_bare) else {
            let problem = Draft::error(Code::NarrativeUnclosed, "this narrative is never closed")
                .at(head.line.content..head.line.end)
                .label("opened here")
                .hint("end it with a line that holds only `\"\"\"`, indented like its key");
            self.error(head.line, problem);
            self.pos = text.len();
            return Ok(());
        };
        if !is_aligned(&close) {
            let problem = Draft::error(
                Code::NarrativeCloseAlign,
                "the closing `\"\"\"` is not at its key's indentation",
            )
            .at(close.content..close.content + QUOTES.len())
            .hint(format!(
                "put {} before it, as before the key; text with a line of `\"\"\"` in it needs a quoted string",
                counted(head.indent, "space")
            ));
            self.error(close, problem);
            // If an aligned close comes before the next narrative opens, that one was meant.
            let next = lines_from(text, close.next).find(|line| {
                trim_end(line.body(text)).ends_with(QUOTES) && (!is_bare(line) || is_aligned(line))
            });
            close = next.filter(is_bare).unwrap_or(close);
        }
        let body = Span::new(self.pos, close.start);
        if body.range().len() > self.limits.max_string.saturating_add(1) {
            return Err(self.too_long(self.span(head.key)));
        }
        if head.line.has_leading_tab() {
            self.retab_narrative(head, margin, close);
        }
        self.pos = close.next;
        if is_key(head.key) {
            self.push_node(head.key, NodeKind::Narrative { body });
        }
        Ok(())
    }

    /// Makes the fix for a key's tabs move the narrative's lines too, so that its text stays the same.
    fn retab_narrative(&mut self, head: Head<'t>, margin: &str, close: Line) {
        let text = self.text;
        let lines = lines_from(&text[..close.next], self.pos)
            .filter(|line| text[line.start..].starts_with(margin));
        if let Some(problem) = self.sink.last_within(head.line.start..head.line.content) {
            lines.for_each(|line| {
                problem.extend_fix(
                    Span::new(line.start, line.start + margin.len()),
                    " ".repeat(head.indent),
                )
            });
        }
    }
}
