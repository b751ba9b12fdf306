//! Verbatim text between lines of `"""`.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from, trim_end};
use sdif_lexer::narrative::{self, QUOTES};
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parsed, Parser};
use crate::Span;
use crate::tree::NodeKind;

impl<'t> Parser<'t> {
    /// `narrative = key '"""' line* '"""'`
    pub(super) fn narrative(&mut self, head: Head<'t>) -> Parsed {
        let text = self.text;
        let mut lines = lines_from(text, self.pos);
        let Some(mut close) = lines.find(|line| narrative::closes(line.body(text))) else {
            let problem = Draft::error(Code::NarrativeUnclosed, "this narrative is never closed")
                .at(head.line.content..head.line.end)
                .label("opened here")
                .hint("end it with a line that holds only `\"\"\"`, indented like its key");
            self.error(head.line, problem);
            self.pos = text.len();
            return Ok(());
        };
        if close.margin(text) != head.line.margin(text) {
            self.error(close, misaligned_close(close, head.indent));
            close = self.aligned_close_after(close, head.line).unwrap_or(close);
        }
        let body = Span::new(self.pos, close.start);
        if body.range().len() > self.limits.max_string.saturating_add(1) {
            return Err(self.too_long(self.span(head.key)));
        }
        self.pos = close.next;
        if is_key(head.key) {
            self.push_node(head.key, NodeKind::Narrative { body });
        }
        Ok(())
    }

    /// A close that is level with `opening`, if one comes before the next narrative opens.
    fn aligned_close_after(&self, misaligned: Line, opening: Line) -> Option<Line> {
        let text = self.text;
        for line in lines_from(text, misaligned.next) {
            let body = line.body(text);
            if narrative::closes(body) {
                if line.margin(text) == opening.margin(text) {
                    return Some(line);
                }
            } else if trim_end(body).ends_with(QUOTES) {
                return None;
            }
        }
        None
    }
}

fn misaligned_close(close: Line, indent: usize) -> Draft {
    let message = "the closing `\"\"\"` is not at its key's indentation";
    let hint = format!(
        "put {} before it, as before the key; text with a line of `\"\"\"` in it needs a quoted \
         string",
        counted(indent, "space")
    );
    Draft::error(Code::NarrativeCloseAlign, message)
        .at(close.content..close.content + QUOTES.len())
        .hint(hint)
}
