//! One line's first words decide what it starts.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, is_blank, trim_start};
use sdif_lexer::spelling::{is_key, is_key_char};
use sdif_lexer::token::{Token, tokens};

use super::block::Level;
use super::narrative::opens_narrative;
use super::{Parser, Step, foreign};

use crate::tree::{Indices, NodeKind};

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
    pub(super) fn statement(&mut self, line: Line, indent: usize, depth: usize) -> Step {
        let body = line.body(self.text);
        let mut key_len = 0;
        for (token, text) in tokens::<Token>(body) {
            match token {
                Token::At if key_len == 0 => return self.directive(line, depth),
                Token::Word | Token::Other | Token::At => key_len += text.len(),
                Token::Space
                | Token::Colon
                | Token::OpenBracket
                | Token::Equals
                | Token::TripleQuote => {
                    break;
                }
            }
        }
        let head = Head {
            line,
            indent,
            depth,
            key: &body[..key_len],
        };
        if !is_key(head.key) {
            self.bad_key(head);
        }
        if let Some(comment) = opens_narrative(&body[key_len..]) {
            comment
                .into_iter()
                .for_each(|comment| self.comment(comment));
            return self.narrative(head);
        }
        let rest = self.code(line).get(key_len..).unwrap_or("");
        match tokens::<Token>(rest).next() {
            None => self.valueless(head),
            Some((Token::Colon, _)) if rest == ":" => return self.colon_block(head),
            Some((Token::OpenBracket, _)) => return self.bracketed(head, rest),
            Some((Token::Space, space)) => return self.field(head, &rest[space.len()..]),
            Some(_) => return self.foreign_separator(head, rest),
        }
        Ok(())
    }

    /// `block = key ":"`, where the keys `rel` and `rules` have their own kinds of rows.
    fn colon_block(&mut self, head: Head<'t>) -> Step {
        match head.key {
            "rel" => self.relations(head, None, false),
            "rules" => self.rules(head),
            _ => self.object(head),
        }
    }

    /// `object = key ":" statement*`
    fn object(&mut self, head: Head<'t>) -> Step {
        if head.depth >= self.limits.max_depth {
            let limit = self.limits.max_depth;
            return Err(Draft::over_limit(
                Code::PolicyNestingDepth,
                "the depth of objects",
                limit,
                "max-depth",
            )
            .at(self.span(head.key)));
        }
        let index = self.tree.nodes.len();
        self.push_node(
            head.key,
            NodeKind::Object {
                children: Indices::default(),
            },
        );
        self.block(Some(head.indent), Level::default(), head.depth + 1)?;
        self.tree.nodes[index].kind = NodeKind::Object {
            children: Indices::new(index + 1, self.tree.nodes.len()),
        };
        Ok(())
    }

    /// `field = key value`; with the value `rel:` and deeper lines, a labelled relation block.
    fn field(&mut self, head: Head<'t>, value: &'t str) -> Step {
        if value == "rel:" && self.has_children(head.indent) {
            return self.relations(head, None, true);
        }
        if matches!(value.as_bytes(), [b'=', next, ..] if is_blank(*next)) {
            return self.foreign_separator(head, value);
        }
        if is_key(head.key) && self.check_value(head, value)? {
            self.push_node(
                head.key,
                NodeKind::Field {
                    value: self.span(value),
                },
            );
        }
        Ok(())
    }

    fn valueless(&mut self, head: Head<'t>) {
        let key = shown(head.key);
        let hint = if self.has_children(head.indent) {
            format!("write `{key}:` to open a block")
        } else {
            format!(
                "write `{key} VALUE`, `{key} \"\"` for an empty string, or `{key}:` for an object"
            )
        };
        let problem =
            Draft::error(Code::Field, format!("`{key}` has no value")).at(self.span(head.key));
        self.error(head.line, problem.label("a value must follow").hint(hint));
        self.skip_children(head.indent);
    }

    fn bad_key(&mut self, head: Head<'t>) {
        let body = head.line.body(self.text);
        if foreign::is_fence(body) {
            self.file.saw_fence = true;
            let problem =
                Draft::error(Code::Key, "a Markdown code fence is not SDIF").at(self.span(body));
            self.error(head.line, problem.hint("remove this line"));
            return;
        }
        let Some((at, bad)) = body
            .char_indices()
            .find(|(_, character)| !is_key_char(*character))
        else {
            return;
        };
        let verb = if at == 0 { "start with" } else { "hold" };
        let hint = match bad {
            _ if bad.is_whitespace() && !bad.is_ascii() => "replace it with an ordinary space",
            '/' if body.starts_with("//") => "a comment starts with `#`",
            '(' if at == 0 => "a rule goes, indented, under `rules:`",
            '"' if at == 0 => "keys are never quoted; write `_` or `-` between words",
            _ => "a key is made of letters, digits, `_`, `-` and `.`, and a space follows it",
        };
        let start = head.line.content + at;
        let problem = Draft::error(Code::Key, format!("a key cannot {verb} {}", describe(bad)));
        self.error(
            head.line,
            problem
                .at(start..start + bad.len_utf8())
                .label("not allowed in a key")
                .hint(hint),
        );
    }

    /// The habits of other formats: `name: value` and `name = value`. `rest` starts at the separator.
    fn foreign_separator(&mut self, head: Head<'t>, rest: &'t str) -> Step {
        let (separator, after) = rest.split_at(1);
        let value = trim_start(after);
        let key = shown(head.key);
        let mut problem = Draft::error(
            Code::Key,
            format!("`{separator}` does not separate a key from its value"),
        )
        .at(self.span(separator))
        .label("a space belongs here")
        .hint(format!(
            "write `{key} {}`",
            if value.is_empty() {
                "VALUE".to_owned()
            } else {
                shown(value)
            }
        ));
        let has_children = self.has_children(head.indent);
        let is_spaced = value.len() < after.len();
        if matches!(value, "|" | "|-" | ">" | ">-") && has_children {
            problem = problem.hint(format!(
                "write `{key} \"\"\"`, the lines, and a closing `\"\"\"`"
            ));
        } else if separator == "\"" {
            problem = Draft::error(Code::Key, "a space must follow the key")
                .at(self.span(separator))
                .hint("close the narrative on a line of its own");
        } else if separator == ":" && !is_spaced {
            let hint = "a key cannot hold `:`; write `key value`, or put a triple under `rel:`";
            problem = problem.label("not allowed in a key").hint(hint);
        } else if matches!(head.key, "rel" | "rules") && separator == ":" {
            problem = problem.label("the line ends here").hint(format!(
                "put each row on a line of its own, indented under `{key}:`"
            ));
        } else if !value.is_empty() {
            problem = problem.fix(
                "separate the key and the value with a space",
                self.span(head.key).end()..self.span(value).start(),
                " ",
            );
        }
        self.error(head.line, problem);
        if opens_narrative(value).is_some() {
            return self.narrative(head);
        }
        self.skip_children(head.indent);
        Ok(())
    }
}
