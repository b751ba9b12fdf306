//! Comparing two objects: their statements, and the rows of their tables.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use sdif_lexer::quote::{self, Escapes};
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Layout, Name, Node, Record, Records, Role};
use sdif_parser::{Narrative, Object, Statement};
use sdif_schema::Schema;

use super::change::{Change, Part};
use super::rows::{RowPair, Version, changed_rows};
use crate::matching::{Pair, Sides, declared_key, hunks, is_reordered, pair_up};

/// The path of one part in each document. Its position may differ between them.
pub(super) type Location = Sides<DataPath>;

impl Location {
    /// The path for a change to `new`, which is `None` if it was removed.
    fn for_change<T>(&self, new: &Option<T>) -> String {
        if new.is_some() {
            self.new.to_string()
        } else {
            self.old.to_string()
        }
    }
}

pub(super) struct Differ<'s> {
    /// The schema that gives rows their keys.
    pub(super) keys_from: Option<&'s Schema>,
    /// The schema that sorts unordered tables, as it does for a hash.
    pub(super) order_from: Option<&'s Schema>,
    /// The tables of the source, by where each one's name stands in the outline.
    pub(super) sources: Sides<HashMap<usize, Records<'s>>>,
    pub(super) uses_fast_paths: bool,
    /// The keys that lead to what is being compared.
    pub(super) keys: Vec<&'s str>,
    pub(super) changes: Vec<Change>,
}

impl<'s> Differ<'s> {
    /// Records a change, if the two texts differ.
    pub(super) fn compare(&mut self, part: Part, path: &Location, texts: Pair<impl AsRef<str>>) {
        let Sides { old, new } = texts.as_ref().map(|text| text.as_ref().map(AsRef::as_ref));
        if old != new {
            self.changes.push(Change {
                part,
                path: path.for_change(&new),
                line: None,
                old: old.map(str::to_owned),
                new: new.map(str::to_owned),
            });
        }
    }

    /// Compares two lists of things that are only their text, in any order.
    pub(super) fn compare_lists(&mut self, part: Part, path: &Location, lists: Sides<Vec<&str>>) {
        for pair in pair_up(lists.as_ref().map(|list| list.iter().copied())) {
            self.compare(part, path, pair.items(&lists));
        }
    }

    fn record_reordering(&mut self, path: &Location) {
        self.changes.push(Change {
            part: Part::Order,
            path: path.new.to_string(),
            line: None,
            old: None,
            new: None,
        });
    }

    pub(super) fn rules(&mut self, objects: Pair<Object<'_>>, path: &Location) {
        let rules = objects.map(|object| {
            object
                .iter()
                .flat_map(Object::rules)
                .map(|rule| rule.text())
                .collect()
        });
        self.compare_lists(Part::Rule, path, rules);
    }

    /// Compares all that two objects hold. `layouts` says what each is as data.
    pub(super) fn contents(
        &mut self,
        objects: Pair<Object<'s>>,
        layouts: Pair<Layout>,
        path: &Location,
    ) {
        let statements = objects.map(|object| object.iter().flat_map(Object::statements).collect());
        self.statements(&statements, layouts, path, false);
    }

    /// Matches statements by their kind and name, and compares each pair.
    fn statements(
        &mut self,
        statements: &Sides<Vec<Statement<'s>>>,
        layouts: Pair<Layout>,
        parent: &Location,
        are_cells: bool,
    ) {
        let pairs = pair_up(
            statements
                .as_ref()
                .map(|list| list.iter().map(|&each| (family(each), Name::of(each)))),
        );

        // Canonical form sorts fields, so only the order of blocks is the author's.
        let mut blocks = pairs.clone();
        blocks.retain(|pair| !matches!(pair.items(statements).old, Some(Statement::Field(_))));
        if is_reordered(&blocks) {
            self.record_reordering(parent);
        }

        let all = statements.old.iter().chain(&statements.new);
        let names: HashSet<_> = all.map(|&each| Name::of(each).decoded()).collect();
        for indices in pairs {
            let pair = indices.items(statements);
            let Some(either) = pair.new.or(pair.old) else {
                continue;
            };
            let path_in = |parent: &DataPath, layout, index: Option<usize>| match layout {
                Some(Layout::Dashes | Layout::Blocks) => parent.clone().index(index.unwrap_or(0)),
                // A path may name the table that a whole document is.
                Some(Layout::Wrapper)
                    if !parent.as_ref().is_empty() || !matches!(either, Statement::Table(_)) =>
                {
                    parent.clone()
                }
                _ => parent
                    .clone()
                    .member(Name::of(either), |name| names.contains(name)),
            };
            let path = Sides {
                old: path_in(&parent.old, layouts.old, indices.old),
                new: path_in(&parent.new, layouts.new, indices.new),
            };
            let are_items = layouts.map(|layout| layout == Some(Layout::Blocks));
            let depth = self.keys.len();
            if Role::of(either) == Role::Member {
                self.keys.push(either.key());
            }
            self.statement(pair, &path, are_items, are_cells);
            self.keys.truncate(depth);
        }
    }

    /// Compares two statements of the same kind and name.
    fn statement(
        &mut self,
        pair: Pair<Statement<'s>>,
        path: &Location,
        are_items: Sides<bool>,
        is_cell: bool,
    ) {
        let Some(either) = pair.new.or(pair.old) else {
            return;
        };
        if let (Some(Statement::Narrative(old)), Some(Statement::Narrative(new))) =
            (pair.old, pair.new)
        {
            return self.narratives(Sides { old, new }, path);
        }
        let summaries = pair.map_present(summary);
        match either {
            Statement::Field(_) if is_cell => self.compare(Part::Cell, path, summaries),
            Statement::Field(_) => self.compare(Part::Field, path, summaries),
            Statement::Narrative(_) => self.compare(Part::Narrative, path, summaries),
            _ if family(either) == Family::Table => {
                self.tables(pair.map(|table| Records::of(table?)), path)
            }
            _ => {
                self.compare(Part::Object, path, summaries);
                let objects = pair.map(|statement| match statement {
                    Some(Statement::Object(object)) => Some(object),
                    _ => None,
                });
                let layout = |object: Option<Object<'_>>, is_item: bool| match Layout::of(object?) {
                    Layout::Wrapper if !is_item => Some(Layout::Map),
                    layout => Some(layout),
                };
                let layouts = Sides {
                    old: layout(objects.old, are_items.old),
                    new: layout(objects.new, are_items.new),
                };
                self.contents(objects, layouts, path);
                self.rules(objects, path);
            }
        }
    }

    fn narratives(&mut self, narratives: Sides<Narrative<'_>>, path: &Location) {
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
                    path: path.for_change(&new),
                    line: has_several.then_some(index + 1),
                    old,
                    new,
                });
            }
        }
    }

    /// Compares two tables of the outlines, however each is spelled.
    pub(super) fn tables(&mut self, outlined: Pair<Records<'s>>, path: &Location) {
        let versions = Sides {
            old: outlined
                .old
                .map(|table| Version::new(table, &self.sources.old)),
            new: outlined
                .new
                .map(|table| Version::new(table, &self.sources.new)),
        };
        match outlined.map_present(|table| matches!(table, Records::Rows(_))) {
            // The columns of blocks are whatever members they have, which their own changes show.
            Sides {
                old: Some(false),
                new: Some(false),
            } => {}
            Sides {
                old: Some(old),
                new: Some(new),
            } if old != new => {
                self.compare(Part::Spelling, path, outlined.map_present(spelling));
            }
            _ => self.compare(
                Part::Table,
                path,
                versions
                    .as_ref()
                    .map(|table| table.as_ref().map(Version::header)),
            ),
        }

        let found = changed_rows(
            &versions,
            declared_key(&self.keys, self.keys_from),
            self.order_from,
            self.uses_fast_paths,
        );
        if found.is_reordered {
            self.record_reordering(path);
        }
        for RowPair { rows, steps } in found.pairs {
            let path = Sides {
                old: path.old.clone().join(&steps.old),
                new: path.new.clone().join(&steps.new),
            };
            if let (Some(old), Some(new)) = (rows.old, rows.new) {
                self.cells(Sides { old, new }, &path);
                continue;
            }
            let lines = Sides {
                old: versions
                    .old
                    .as_ref()
                    .zip(rows.old)
                    .map(|(table, row)| table.line(row)),
                new: versions
                    .new
                    .as_ref()
                    .zip(rows.new)
                    .map(|(table, row)| table.line(row)),
            };
            self.compare(Part::Row, &path, lines);
            self.inner_blocks(rows, &path);
        }
    }

    fn cells(&mut self, rows: Sides<Record<'s>>, path: &Location) {
        if let (Record::Block(old), Record::Block(new)) = (rows.old, rows.new) {
            let members = rows.map(|row| row.members().collect());
            self.statements(&members, Sides::default(), path, true);
            return self.rules(Sides { old, new }.map(Some), path);
        }
        let is_one_spelling = matches!((rows.old, rows.new), (Record::Row(_), Record::Row(_)));
        let cells: Sides<Vec<_>> = rows.map(|row| {
            let values = row.cells().filter_map(|(name, cell)| match cell {
                Node::Value(value) => Some((name, value)),
                _ => None,
            });
            values.collect()
        });
        for indices in pair_up(
            cells
                .as_ref()
                .map(|cells| cells.iter().map(|&(name, _)| name)),
        ) {
            let pair = indices.items(&cells);
            let values = pair.map_present(|(_, value)| value);
            // A block quotes what a cell need not, and leaves out what a cell leaves empty.
            let filled = values.map(|value| value.filter(|value| !value.spelling().is_empty()));
            let is_respelled =
                !is_one_spelling && (filled.old == filled.new || values.old == values.new);
            if !is_respelled && let Some((name, _)) = pair.new.or(pair.old) {
                let spellings = values.map_present(|value| value.spelling());
                if spellings.old != spellings.new {
                    self.compare(
                        Part::Cell,
                        &path.clone().map(|row| row.cell(name)),
                        spellings,
                    );
                }
            }
        }
        self.inner_blocks(rows.map(Some), path);
    }

    /// Compares the members of blocks that no cell could hold.
    fn inner_blocks(&mut self, rows: Pair<Record<'s>>, path: &Location) {
        let is_block = |member: &Statement<'_>| !matches!(member, Statement::Field(_));
        let blocks: Sides<Vec<_>> = rows.map(|row| {
            row.into_iter()
                .flat_map(Record::members)
                .filter(is_block)
                .collect()
        });
        if !blocks.old.is_empty() || !blocks.new.is_empty() {
            self.statements(&blocks, Sides::default(), path, true);
        }
    }
}

/// The statements that can be versions of one another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Family {
    Field,
    Narrative,
    Object,
    Table,
}

fn family(statement: Statement<'_>) -> Family {
    match statement {
        Statement::Field(_) => Family::Field,
        Statement::Narrative(_) => Family::Narrative,
        _ if Records::of(statement).is_some_and(Records::holds_only_rows) => Family::Table,
        _ => Family::Object,
    }
}

fn spelling(table: Records<'_>) -> &'static str {
    match table {
        Records::Rows(_) => "rows",
        _ => "__item blocks",
    }
}

/// What a change shows of a statement. Members and rows have changes of their own.
fn summary(statement: Statement<'_>) -> Cow<'_, str> {
    match statement {
        Statement::Field(field) => field.value().spelling().into(),
        Statement::Narrative(narrative) => quote::quoted(&narrative.text(), Escapes::Tabs).into(),
        _ => "".into(),
    }
}
