//! Alias headers, and the checks that need every alias of the document.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, trim};
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parsed, Parser};
use crate::Span;
use crate::tree::{DirectiveName, Indices, Node, NodeKind};
use crate::view::column_name;

impl<'t> Parser<'t> {
    /// `alias = "alias[" key "=" key ("," key "=" key)* "]"`; `rest` starts at the bracket.
    pub(super) fn alias_header(&mut self, head: Head<'t>, rest: &'t str) -> Parsed {
        if head.depth > 0 {
            self.error(head.line, self.nested_directive(head.key));
            return Ok(());
        }
        self.error_unless_ai(head.line, needs_ai_profile(self.span(head.key)).into());
        if !self.may_be_ai() {
            return Ok(());
        }
        self.check_len(rest)?;
        let Some(entries) = rest[1..].strip_suffix(']') else {
            self.error(head.line, malformed(self.span(rest)));
            return Ok(());
        };
        for entry in entries.split(',') {
            if let Err(problem) = self.alias(trim(entry)) {
                self.error(head.line, problem);
                return Ok(());
            }
        }
        let args = self.span(entries);
        self.push_node(
            head.key,
            NodeKind::Directive {
                name: DirectiveName::Alias,
                args,
            },
        );
        Ok(())
    }

    fn alias(&mut self, entry: &str) -> Result<(), Draft> {
        let (short, long) = match entry.split_once('=') {
            Some((short, long)) if is_key(short) && is_key(long) => (short, long),
            _ => return Err(malformed(self.span(entry))),
        };
        for word in [short, long] {
            if matches!(word, "include" | "alias") {
                let message = format!("`{word}` is reserved, and cannot be part of an alias");
                return Err(Draft::error(Code::PolicyAliasReserved, message)
                    .at(self.span(word))
                    .hint("choose another name, or remove the entry"));
            }
        }
        let span = self.span(long);
        let first = self
            .tree
            .aliases
            .entry(short.into())
            .or_insert(span)
            .slice(self.text);
        if first == long {
            return Ok(());
        }
        let message = format!(
            "`{}` stands for both `{}` and `{}`",
            shown(short),
            shown(first),
            shown(long)
        );
        Err(Draft::error(Code::PolicyAliasCollision, message)
            .at(self.span(entry))
            .hint("give each long name a short name of its own"))
    }

    /// Checks that the document is still SDIF, and within its size, with its aliases written out.
    pub(super) fn check_aliases(&mut self) -> Parsed {
        if !self.tree.aliases.is_empty() {
            for index in 0..self.tree.nodes.len() {
                let node = self.tree.nodes[index];
                if let Some(problem) = self.problem_once_resolved(node) {
                    self.report(Line::around(self.text, node.key.start()), problem.into());
                }
            }
            self.expansion += self.growth_from_aliases();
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

    /// The bytes that the long names would add.
    fn growth_from_aliases(&self) -> usize {
        let growth = |written: Span| {
            let name = column_name(written.slice(self.text));
            self.tree
                .resolve(name, self.text)
                .len()
                .saturating_sub(name.len())
        };
        let mut total = 0;
        for node in &self.tree.nodes {
            total += growth(node.key);
        }
        for &column in &self.tree.columns {
            total += growth(column);
        }
        for &row in &self.tree.triples {
            let [_, predicate, _] = self.tree.terms(row);
            total += growth(predicate);
        }
        total
    }

    fn problem_once_resolved(&self, Node { key, kind }: Node) -> Option<Draft> {
        let short = key.slice(self.text);
        let long = self.tree.resolve(short, self.text);
        match (kind, long) {
            (
                NodeKind::Directive {
                    name: DirectiveName::Alias,
                    ..
                },
                _,
            ) if self.includes_are_followed && !self.tree.is_ai => {
                let hint = "the file that includes this one needs the header `@sdif.ai 1.0` too";
                Some(needs_ai_profile(key).hint(hint))
            }
            (NodeKind::Object { .. }, "rel" | "rules") | (NodeKind::Table { .. }, "rel") => {
                let message = format!(
                    "`{}` stands for `{long}`, which opens another kind of block",
                    shown(short)
                );
                let hint = format!(
                    "write `{long}` itself; an alias for `rel` works only in a group, after its \
                     `alias[…]` line"
                );
                Some(
                    Draft::error(Code::PolicyAliasReserved, message)
                        .at(key)
                        .hint(hint),
                )
            }
            (NodeKind::Table { columns, .. }, _) => self.column_repeated_by_alias(columns),
            _ => None,
        }
    }

    fn column_repeated_by_alias(&self, columns: Indices) -> Option<Draft> {
        let mut seen = HashSet::default();
        for &column in &self.tree.columns[columns.range()] {
            let name = column_name(column.slice(self.text));
            if !seen.insert(self.tree.resolve(name, self.text)) {
                let message = format!("through an alias, `{}` repeats another column", shown(name));
                let problem = Draft::error(Code::TableHeader, message).at(column);
                return Some(problem.hint("give each column a name of its own"));
            }
        }
        None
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
