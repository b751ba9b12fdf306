//! The top-level tables of the documents, written as rows or as `__item` blocks.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_parser::Document;
use sdif_parser::data::{DEFAULT_KEY, Name, RecordColumn, Records};

use super::by_name::ByName;
use super::key_choice::ChosenKeys;
use super::keys::{DocumentKeys, TableKeys, TableSet};
use super::seen_table::{KeyCandidate, SeenTable};
use super::{InferredTable, InferredValue};
use crate::tables::top_level_tables;

#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    /// Every top-level name that has been a table, or could have been one.
    pub(super) by_name: ByName<SeenTable>,
    pub(super) may_be_shared: bool,
    /// The names that have stood for something other than a table.
    other_uses: HashSet<String>,
    /// The index of the table for each bit of a `TableSet`.
    pub(super) referable: Vec<usize>,
}

impl Tables {
    /// Adds the tables of `doc`, and returns their keys.
    pub(super) fn add<'d>(&mut self, doc: &'d Document<'d>) -> DocumentKeys<'d> {
        // All the keys are read first, since a cell may refer to a later table.
        let mut keys = DocumentKeys::default();
        keys.may_be_elsewhere = self.may_be_shared;
        let mut tables = Vec::new();
        for statement in doc.statements() {
            if Records::of(statement).is_none() {
                self.note_other_use(statement.key());
            }
        }
        for table in top_level_tables(doc) {
            let index = self.by_name.index_of(table.name().written());
            self.read_keys(index, table, &mut keys);
            tables.push((index, table));
        }

        for (index, table) in tables {
            let seen = &mut self.by_name[index];
            seen.columns
                .values_mut()
                .for_each(|column| column.values.compact());
            seen.documents += 1;
            seen.longest = seen.longest.max(table.len());
            seen.add_rows(table, &keys);
            if matches!(table, Records::Blocks(_)) && table.iter().any(|row| row.is_wrapper()) {
                self.note_other_use(table.name().written());
            } else {
                seen.is_table |= table.has_rows_or_header();
            }
        }
        keys
    }

    fn note_other_use(&mut self, name: &str) {
        if !self.other_uses.contains(name) {
            self.other_uses.insert(name.to_owned());
        }
    }

    /// Sees whether the table at `index` still has a key, and if so adds its keys to `all_keys`.
    fn read_keys<'d>(&mut self, index: usize, table: Records<'d>, all_keys: &mut DocumentKeys<'d>) {
        let seen = &mut self.by_name[index];
        if table.is_empty() {
            return;
        }
        let candidate = std::mem::replace(&mut seen.key, KeyCandidate::None);
        let Some(column) = column_to_try(table) else {
            return;
        };
        let name = match candidate {
            KeyCandidate::Unknown => column.name.to_string(),
            KeyCandidate::Column(name) if Name::new(&name) == column.name => name,
            _ => return,
        };
        let Some(keys) = distinct_keys(table, column) else {
            return;
        };
        seen.key = KeyCandidate::Column(name);
        if self.may_be_shared {
            seen.all_keys.extend(keys.iter().map(|key| &**key));
        }
        if seen.bit.is_none() && self.referable.len() < TableSet::CAPACITY {
            seen.bit = Some(self.referable.len());
            self.referable.push(index);
        }
        if let Some(bit) = seen.bit {
            all_keys.insert(
                bit,
                TableKeys {
                    table: table.name().written(),
                    keys,
                },
            );
        }
    }

    /// Whether `name` is a table wherever it is used, so that it needs no row in `fields`.
    pub(super) fn fully_describe(&self, name: &str) -> bool {
        let is_table = self.by_name.get(name).is_some_and(|seen| seen.is_table);
        is_table && !self.other_uses.contains(name)
    }

    pub(super) fn infer(&self, documents: usize, keys: &ChosenKeys<'_>) -> Vec<InferredTable> {
        let mut tables = Vec::new();
        for (index, (name, seen)) in self.by_name.iter().enumerate() {
            if !seen.is_table {
                continue;
            }
            // A required column makes its table required, unless that is shared.
            let shared = keys.is_shared(index);
            let is_in_all = seen.documents == documents || shared;
            let mut columns = Vec::new();
            for (name, column) in seen.columns.iter() {
                let role = keys.role_of_column(index, name, column);
                columns.push(InferredValue {
                    name: name.to_owned(),
                    value_type: column.values.narrowest_type(role).to_string(),
                    required: is_in_all && seen.always_has(column),
                });
            }
            tables.push(InferredTable {
                name: name.to_owned(),
                shared,
                primary_key: keys.key_of(index).map(str::to_owned),
                columns,
            });
        }
        tables
    }
}

/// The one column that is tried as the key: `id` in any case, or else the first.
fn column_to_try(table: Records<'_>) -> Option<RecordColumn<'_>> {
    let columns = table.columns();
    let is_id = |column: &&RecordColumn<'_>| {
        column
            .name
            .written()
            .eq_ignore_ascii_case(DEFAULT_KEY.written())
    };
    columns.iter().find(is_id).or(columns.first()).copied()
}

/// The keys in `column`, if every row has one of its own.
fn distinct_keys<'d>(
    table: Records<'d>,
    column: RecordColumn<'d>,
) -> Option<HashSet<Cow<'d, str>>> {
    let mut keys = HashSet::with_capacity_and_hasher(table.len(), Default::default());
    for row in table.iter() {
        if !keys.insert(row.key(column)?) {
            return None;
        }
    }
    Some(keys)
}
