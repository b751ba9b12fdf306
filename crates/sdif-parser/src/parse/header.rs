//! Lines with a bracket after their key: tables, relation groups and alias headers.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;

use super::statement::Head;
use super::{Parser, Step};
use crate::Span;

impl<'t> Parser<'t> {
    /// `bracketed = key "[" text "]" [":"]`; `rest` starts at the bracket.
    pub(super) fn bracketed(&mut self, head: Head<'t>, rest: &'t str) -> Step {
        if let Some(inner) = rest[1..].strip_suffix("]:") {
            let is_group = head.key == "rel" || self.tree.resolve(head.key, self.text) == "rel";
            return if is_group {
                self.group(head, trim(inner))
            } else {
                self.table(head, inner)
            };
        }
        if head.key == "alias" {
            return self.alias_header(head, rest);
        }
        let key = shown(head.key);
        let problem = if rest.ends_with(']') {
            let end = Span::at(self.span(rest).end());
            let problem = Draft::error(Code::TableHeader, "a header must end with `:`")
                .at(end)
                .label("`:` belongs here");
            if self.has_children(head.indent) {
                problem.hint(format!("write `{key}{}:`", shown(rest))).fix(
                    "end the header with `:`",
                    end,
                    ":",
                )
            } else {
                problem.hint(format!(
                    "write `{key}{0}:` for a table, or `{key} {0}` for a list",
                    shown(rest)
                ))
            }
        } else if rest.ends_with(':') {
            Draft::error(Code::TableHeader, "a header must end with `]:`")
                .at(self.span(rest))
                .hint(format!("write `{key}[first,second]:`"))
        } else {
            Draft::error(Code::Key, "a key cannot hold `[`")
                .at(self.span(&rest[..1]))
                .label("not allowed in a key")
                .hint(format!(
                    "a table's header is `{key}[first,second]:`, with its rows on the lines below"
                ))
        };
        self.error(head.line, problem);
        self.skip_children(head.indent);
        Ok(())
    }
}
