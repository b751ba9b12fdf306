//! Lines with a bracket after their key: tables, relation groups and alias headers.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;

use super::statement::Head;
use super::{Mistake, Parsed, Parser};
use crate::Span;
use crate::fault::FaultKind;

impl<'t> Parser<'t> {
    /// `bracketed = key "[" text "]" [":"]`; `rest` starts at the bracket.
    pub(super) fn bracketed(&mut self, head: Head<'t>, rest: &'t str) -> Parsed {
        if let Some(inner) = rest[1..].strip_suffix("]:") {
            if head.key == "rel" || self.tree.resolve(head.key, self.text) == "rel" {
                return self.group(head, trim(inner));
            }
            return self.table(head, inner);
        }
        if head.key == "alias" {
            return self.alias_header(head, rest);
        }
        let mistake = self.malformed_header(head, rest);
        self.error(head.line, mistake);
        self.skip_children(head.indent);
        Ok(())
    }

    fn malformed_header(&mut self, head: Head<'t>, rest: &'t str) -> Mistake {
        let key = shown(head.key);
        let brackets = self.span(rest);
        if rest.ends_with(']') {
            let problem = Draft::error(Code::TableHeader, "a header must end with `:`")
                .at(Span::at(brackets.end()))
                .label("`:` belongs here");
            let kind = FaultKind::HeaderWithoutColon {
                key: self.span(head.key),
                brackets,
                has_children: self.has_children(head.indent),
            };
            Mistake::new(problem, kind)
        } else if rest.ends_with(':') {
            Draft::error(Code::TableHeader, "a header must end with `]:`")
                .at(brackets)
                .hint(format!("write `{key}[first,second]:`"))
                .into()
        } else {
            let hint = format!(
                "a table's header is `{key}[first,second]:`, with its rows on the lines below"
            );
            Draft::error(Code::Key, "a key cannot hold `[`")
                .at(self.span(&rest[..1]))
                .label("not allowed in a key")
                .hint(hint)
                .into()
        }
    }
}
