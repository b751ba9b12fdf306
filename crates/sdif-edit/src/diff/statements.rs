//! Comparing what two objects hold.

use sdif_diagnostic::shown;
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::syntax::Written;
use sdif_parser::{Narrative, Object, Statement, Table};

use super::change::{Change, Part};
use super::differ::Differ;
use crate::matching::{Pair, Sides, hunks, is_reordered, pair_up};

impl Differ<'_> {
    pub(super) fn rules(&mut self, objects: Pair<Object<'_>>, path: &str) {
        let rules = objects.map(|object| match object {
            Some(object) => object.rules().map(|rule| rule.text()).collect(),
            None => Vec::new(),
        });
        self.compare_lists(Part::Rule, path, rules);
    }

    /// Matches statements by their kind and key, and compares each pair.
    pub(super) fn statements(&mut self, objects: Pair<Object<'_>>, parent: &str) {
        let statements = objects.map(|object| match object {
            Some(object) => object.statements().collect(),
            None => Vec::new(),
        });
        let pairs = pair_up(statements.as_ref().map(|list| {
            list.iter()
                .map(|statement| (std::mem::discriminant(statement), statement.key()))
        }));
        // Canonical form sorts fields, so only the order of blocks is the author's.
        let mut blocks = pairs.clone();
        blocks.retain(|pair| !matches!(pair.items(&statements).old, Some(Statement::Field(_))));
        if is_reordered(&blocks) {
            self.record_reordering(parent);
        }
        for pair in pairs {
            self.statement(pair.items(&statements), parent);
        }
    }

    /// Compares two statements of the same kind and key.
    fn statement(&mut self, pair: Pair<Statement<'_>>, parent: &str) {
        let Some(either) = pair.old.or(pair.new) else {
            return;
        };
        let key = shown(either.key());
        let path = if parent.is_empty() {
            key
        } else {
            format!("{parent}.{key}")
        };
        if let (Some(Statement::Narrative(old)), Some(Statement::Narrative(new))) =
            (pair.old, pair.new)
        {
            return self.narratives(Sides { old, new }, &path);
        }
        let summaries = pair.map_present(summary);
        match either {
            Statement::Field(_) => self.compare(Part::Field, &path, summaries),
            Statement::Narrative(_) => self.compare(Part::Narrative, &path, summaries),
            Statement::Object(_) => {
                self.compare(Part::Object, &path, summaries);
                let objects = pair.map(as_object);
                self.statements(objects, &path);
                self.rules(objects, &path);
            }
            Statement::Table(_) => {
                self.compare(Part::Table, &path, summaries);
                self.rows(pair.map(as_table), either.key(), &path);
            }
            _ => {}
        }
    }

    fn narratives(&mut self, narratives: Sides<Narrative<'_>>, path: &str) {
        let lines: Sides<Vec<&str>> = narratives.map(|narrative| narrative.lines().collect());
        let has_several = lines.old.len() > 1 || lines.new.len() > 1;
        for mut hunk in hunks(&lines.old, &lines.new) {
            loop {
                let indices = Sides {
                    old: hunk.old.next(),
                    new: hunk.new.next(),
                };
                let Some(index) = indices.new.or(indices.old) else {
                    break;
                };
                let texts = indices.items(&lines);
                let Sides { old, new } =
                    texts.map_present(|line| quote::quoted(line, Escapes::Tabs));
                self.changes.push(Change {
                    part: Part::Narrative,
                    path: path.to_owned(),
                    line: has_several.then_some(index + 1),
                    old,
                    new,
                });
            }
        }
    }
}

/// What a change shows of a statement. Members and rows have changes of their own.
fn summary(statement: Statement<'_>) -> String {
    match statement {
        Statement::Field(field) => field.value().spelling().to_owned(),
        Statement::Narrative(narrative) => quote::quoted(&narrative.text(), Escapes::Tabs),
        Statement::Table(table) => {
            let columns: Vec<_> = table.columns().map(|column| column.written()).collect();
            format!("[{}]", columns.join(","))
        }
        _ => String::new(),
    }
}

fn as_object(statement: Option<Statement<'_>>) -> Option<Object<'_>> {
    match statement {
        Some(Statement::Object(object)) => Some(object),
        _ => None,
    }
}

fn as_table(statement: Option<Statement<'_>>) -> Option<Table<'_>> {
    match statement {
        Some(Statement::Table(table)) => Some(table),
        _ => None,
    }
}
