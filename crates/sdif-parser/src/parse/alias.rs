//! Alias headers, and the checks that need every alias of the document.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parser, Step};
use crate::Span;
use crate::tree::{DirectiveName, Node, NodeKind};
use crate::view::column_name;

impl<'t> Parser<'t> {
    /// `alias = "alias[" key "=" key ("," key "=" key)* "]"`; `rest` starts at the bracket.
    pub(super) fn alias_header(&mut self, head: Head<'t>, rest: &'t str) -> Step {
        if head.depth > 0 {
            self.error(head.line, self.nested_directive(head.key));
            return Ok(());
        }
        self.ai_only(needs_ai_profile(self.span(head.key)));
        if !self.may_be_ai() {
            return Ok(());
        }
        self.check_len(rest)?;
        let inner = rest[1..]
            .strip_suffix(']')
            .ok_or_else(|| malformed(self.span(rest)));
        match inner.and_then(|inner| {
            inner
                .split(',')
                .try_for_each(|entry| self.alias(trim(entry)))
                .map(|()| inner)
        }) {
            Ok(inner) => self.push_node(
                head.key,
                NodeKind::Directive {
                    name: DirectiveName::Alias,
                    args: self.span(inner),
                },
            ),
            Err(problem) => self.error(head.line, problem),
        }
        Ok(())
    }

    fn alias(&mut self, entry: &str) -> Result<(), Draft> {
        let names = entry
            .split_once('=')
            .filter(|(short, long)| is_key(short) && is_key(long));
        let (short, long) = names.ok_or_else(|| malformed(self.span(entry)))?;
        if let Some(word) = [short, long]
            .into_iter()
            .find(|word| matches!(*word, "include" | "alias"))
        {
            let problem = Draft::error(
                Code::PolicyAliasReserved,
                format!("`{word}` is reserved, and cannot be part of an alias"),
            );
            return Err(problem
                .at(self.span(word))
                .hint("choose another name, or remove the entry"));
        }
        let span = self.span(long);
        let first = *self.tree.aliases.entry(short.into()).or_insert(span);
        if first.slice(self.text) == long {
            return Ok(());
        }
        let message = format!(
            "`{}` stands for both `{}` and `{}`",
            shown(short),
            shown(first.slice(self.text)),
            shown(long)
        );
        Err(Draft::error(Code::PolicyAliasCollision, message)
            .at(self.span(entry))
            .hint("give each long name a short name of its own"))
    }

    /// Checks that the document is still SDIF, and within its size, with its aliases written out.
    pub(super) fn check_aliases(&mut self) -> Step {
        if !self.tree.aliases.is_empty() {
            for index in 0..self.tree.nodes.len() {
                self.check_resolved(self.tree.nodes[index]);
            }
            let tree = &self.tree;
            let names = tree
                .nodes
                .iter()
                .map(|node| node.key)
                .chain(tree.columns.iter().copied());
            let names = names.chain(tree.triples.iter().map(|&row| tree.terms(row)[1]));
            let growth = |name: &str| {
                tree.resolve(name, self.text)
                    .len()
                    .saturating_sub(name.len())
            };
            self.expansion += names
                .map(|name| growth(column_name(name.slice(self.text))))
                .sum::<usize>();
        }
        if self.text.len() + self.expansion <= self.limits.max_size {
            return Ok(());
        }
        let what = "the size in bytes, with aliases and grouped subjects written out,";
        Err(Draft::over_limit(
            Code::PolicyDocumentSize,
            what,
            self.limits.max_size,
            "max-size",
        ))
    }

    fn check_resolved(&mut self, Node { key, kind }: Node) {
        let (text, tree) = (self.text, &self.tree);
        let problem = match (kind, tree.resolve(key.slice(text), text)) {
            (NodeKind::Directive { name: DirectiveName::Alias, .. }, _) if self.joins_files && !tree.is_ai => {
                needs_ai_profile(key).hint("the file that includes this one needs the header `@sdif.ai 1.0` too")
            }
            (NodeKind::Object { .. }, long @ ("rel" | "rules")) | (NodeKind::Table { .. }, long @ "rel") => {
                Draft::error(Code::PolicyAliasReserved, format!("`{}` stands for `{long}`, which opens another kind of block", shown(key.slice(text))))
                    .at(key)
                    .hint(format!("write `{long}` itself; an alias for `rel` works only in a group, after its `alias[…]` line"))
            }
            (NodeKind::Table { columns, .. }, _) => {
                let mut seen = HashSet::default();
                let written = |span: &Span| column_name(span.slice(text));
                let mut columns = tree.columns[columns.range()].iter();
                let Some(repeat) = columns.find(|span| !seen.insert(tree.resolve(written(span), text))) else {
                    return;
                };
                Draft::error(Code::TableHeader, format!("through an alias, `{}` repeats another column", shown(written(repeat))))
                    .at(*repeat)
                    .hint("give each column a name of its own")
            }
            _ => return,
        };
        self.sink.push(problem);
    }
}

fn needs_ai_profile(at: Span) -> Draft {
    Draft::error(Code::AiAlias, "`alias[…]` belongs to the AI profile")
        .at(at)
        .hint("change the header to `@sdif.ai 1.0`, or write the long names")
}

fn malformed(at: Span) -> Draft {
    Draft::error(Code::AliasSyntax, "an alias is two keys joined by `=`")
        .at(at)
        .hint("write `alias[k=kind,st=status]`")
}
