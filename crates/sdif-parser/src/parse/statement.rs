//! One line's first words decide what it starts.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, is_blank, trim_start};
use sdif_lexer::narrative;
use sdif_lexer::spelling::{is_key, is_key_char};
use sdif_lexer::token::{Token, key_len, tokens};

use super::block::Level;
use super::statement_scan::{PlainLine, scan_statement};
use super::{Mistake, Parsed, Parser};
use crate::Span;
use crate::fault::FaultKind;
use crate::tree::{Indices, Node, NodeKind};

/// The first line of a statement.
#[derive(Clone, Copy)]
pub(super) struct Head<'t> {
    pub(super) line: Line,
    pub(super) indent: usize,
    /// How many objects are around it.
    pub(super) depth: usize,
    pub(super) key: &'t str,
}

impl<'t> Parser<'t> {
    /// `statement = directive | narrative | block | bracketed | field`
    #[inline(always)]
    pub(super) fn statement(&mut self, line: Line, indent: usize, depth: usize) -> Parsed {
        if !self.fast_paths || line.end - line.content > self.limits.max_string {
            return self.any_statement(line, indent, depth);
        }
        match scan_statement(self.text, line) {
            Some(PlainLine::Field { key, value }) => {
                let kind = NodeKind::Field { value };
                self.tree.nodes.push(Node { key, kind });
                Ok(())
            }
            Some(PlainLine::Header { key }) => self.colon_block(Head {
                line,
                indent,
                depth,
                key: key.slice(self.text),
            }),
            None => self.any_statement(line, indent, depth),
        }
    }

    #[inline(never)]
    fn any_statement(&mut self, line: Line, indent: usize, depth: usize) -> Parsed {
        let body = line.body(self.text);
        if body.starts_with('@') {
            return self.directive(line, depth);
        }
        let (key, after_key) = body.split_at(key_len(body));
        let head = Head {
            line,
            indent,
            depth,
            key,
        };
        if !is_key(key) {
            self.bad_key(line);
        }
        if let Some(opening) = narrative::opening(after_key) {
            if let Some(comment) = opening.comment {
                self.comment(comment);
            }
            return self.narrative(head);
        }
        let rest = self.code(line).get(key.len()..).unwrap_or("");
        match tokens::<Token>(rest).next() {
            None => self.key_alone(head),
            Some((Token::Colon, _)) if rest == ":" => self.colon_block(head),
            Some((Token::OpenBracket, _)) => self.bracketed(head, rest),
            Some((Token::Space, space)) => self.field(head, &rest[space.len()..]),
            Some(_) => self.wrong_separator(head, rest),
        }
    }

    /// `block = key ":"`, where the keys `rel` and `rules` have their own kinds of rows.
    fn colon_block(&mut self, head: Head<'t>) -> Parsed {
        match head.key {
            "rel" => self.relations(head, None, false),
            "rules" => self.rules(head),
            _ => self.object(head),
        }
    }

    /// `object = key ":" statement*`
    fn object(&mut self, head: Head<'t>) -> Parsed {
        let limit = self.limits.max_depth;
        if head.depth >= limit {
            let refusal = Draft::over_limit(
                Code::PolicyNestingDepth,
                "the depth of objects",
                limit,
                "max-depth",
            );
            return Err(refusal.at(self.span(head.key)));
        }
        // An object's node comes before its children, so it is finished only after them.
        let index = self.tree.nodes.len();
        self.push_node(
            head.key,
            NodeKind::Object {
                children: Indices::default(),
            },
        );
        self.block(Some(head.indent), Level::default(), head.depth + 1)?;
        let children = Indices::new(index + 1, self.tree.nodes.len());
        self.tree.nodes[index].kind = NodeKind::Object { children };
        Ok(())
    }

    /// `field = key value`; with the value `rel:` and deeper lines, a labelled relation block.
    fn field(&mut self, head: Head<'t>, value: &'t str) -> Parsed {
        if value == "rel:" && self.has_children(head.indent) {
            return self.relations(head, None, true);
        }
        if matches!(value.as_bytes(), [b'=', next, ..] if is_blank(*next)) {
            return self.wrong_separator(head, value);
        }
        if is_key(head.key) && self.check_value(head, value)? {
            let value = self.span(value);
            self.push_node(head.key, NodeKind::Field { value });
        }
        Ok(())
    }

    fn key_alone(&mut self, head: Head<'t>) -> Parsed {
        let key = self.span(head.key);
        let problem = Draft::error(Code::Field, format!("`{}` has no value", shown(head.key)))
            .at(key)
            .label("a value must follow");
        let has_children = self.has_children(head.indent);
        self.error(
            head.line,
            Mistake::new(problem, FaultKind::NoValue { key, has_children }),
        );
        self.skip_children(head.indent);
        Ok(())
    }

    fn bad_key(&mut self, line: Line) {
        let mut characters = line.body(self.text).char_indices();
        let Some((at, bad)) = characters.find(|(_, character)| !is_key_char(*character)) else {
            return;
        };
        let verb = if at == 0 { "start with" } else { "hold" };
        let character = Span::new(line.content + at, line.content + at + bad.len_utf8());
        let problem = Draft::error(Code::Key, format!("a key cannot {verb} {}", describe(bad)))
            .at(character)
            .label("not allowed in a key")
            .hint("a key is made of letters, digits, `_`, `-` and `.`, and a space follows it");
        self.error(line, Mistake::new(problem, FaultKind::BadKey { character }));
    }

    /// A line such as `name: value` or `name = value`. `rest` starts at the separator.
    fn wrong_separator(&mut self, head: Head<'t>, rest: &'t str) -> Parsed {
        let (separator, value) = rest.split_at(1);
        let problem = if separator == "\"" {
            Draft::error(Code::Key, "a space must follow the key")
        } else {
            let message = format!("`{separator}` does not separate a key from its value");
            Draft::error(Code::Key, message).label("a space belongs here")
        };
        let kind = FaultKind::Separator {
            key: self.span(head.key),
            rest: self.span(rest),
            has_children: self.has_children(head.indent),
        };
        self.error(
            head.line,
            Mistake::new(problem.at(self.span(separator)), kind),
        );
        if narrative::opening(trim_start(value)).is_some() {
            return self.narrative(head);
        }
        self.skip_children(head.indent);
        Ok(())
    }
}
