//! The names that a document's rules ask about, and the one pass over each table that they name.

use std::collections::BTreeMap;

use foldhash::HashMap;
use sdif_parser::{Statement, Table};

use super::context::Context;
use super::named_value::NamedValue;
use super::values::Target;
use crate::names::{Named, ROOT};
use crate::schema::Declaration;

/// A target is known by its index in `all`.
#[derive(Default)]
pub(super) struct Targets<'d> {
    pub(super) all: Vec<Target<'d>>,
    /// By the scope in which the name was found, and the name.
    known: HashMap<(usize, String), usize>,
}

struct WatchedTable<'d> {
    table: Table<'d>,
    watches: Vec<Watch<'d>>,
}

/// A target's interest in one column.
struct Watch<'d> {
    target: usize,
    column: usize,
    column_name: &'d str,
    declaration: Option<&'d Declaration>,
}

impl<'d> Targets<'d> {
    /// What `name` means in a rule of the object `scope`. The nearest level that has it wins.
    pub(super) fn find(&mut self, context: &Context<'d>, name: &str, mut scope: usize) -> usize {
        loop {
            let place = (scope, name.to_owned());
            if let Some(&known) = self.known.get(&place) {
                return known;
            }
            let lookup = context.lookup(name, scope);
            if scope == ROOT || !lookup.is_empty() {
                self.known.insert(place, self.all.len());
                self.all.push(Target::new(lookup));
                return self.all.len() - 1;
            }
            scope = context.names.scopes[scope].parent;
        }
    }

    /// Answers all that has been asked of the targets.
    pub(super) fn read_values(&mut self, context: &Context<'d>) {
        // By where each table stands, which keeps findings in the order of the source.
        let mut tables = BTreeMap::new();
        for (index, target) in self.all.iter_mut().enumerate() {
            target.read_statements(context);
            for &named in &target.lookup.found {
                let Named::Column(table, column) = named else {
                    continue;
                };
                let column_name = table.columns().nth(column).map_or("", |each| each.name());
                let applied = context.schema.as_ref();
                let declaration =
                    applied.and_then(|applied| applied.schema.column(table.name(), column_name));
                target.is_typed |= declaration.is_some();

                let start = Statement::Table(table).key_span().start;
                let watched = tables.entry(start).or_insert(WatchedTable {
                    table,
                    watches: Vec::new(),
                });
                watched.watches.push(Watch {
                    target: index,
                    column,
                    column_name,
                    declaration,
                });
            }
        }
        for watched in tables.into_values() {
            self.read_table(watched, context);
        }
    }

    fn read_table(&mut self, watched: WatchedTable<'d>, context: &Context<'d>) {
        let WatchedTable { table, mut watches } = watched;
        watches.sort_by_key(|watch| watch.column);
        for (row_index, row) in table.rows().enumerate() {
            let mut cells = row.cells();
            let mut next_column = 0;
            for same_column in watches.chunk_by(|a, b| a.column == b.column) {
                let column = same_column[0].column;
                let Some(cell) = cells.nth(column - next_column) else {
                    break;
                };
                next_column = column + 1;
                let value = NamedValue::of(cell);
                for watch in same_column {
                    let path = || format!("{}[{row_index}].{}", table.name(), watch.column_name);
                    let target = &mut self.all[watch.target];
                    target.see(&value, &path);
                    if let Some(declaration) = watch.declaration
                        && let Some(applied) = &context.schema
                    {
                        target.judge_cell(cell, declaration, &applied.keys, &path);
                    }
                }
            }
        }
    }
}
