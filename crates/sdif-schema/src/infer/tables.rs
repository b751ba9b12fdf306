//! The top-level tables of the documents, written as rows or as `__item` blocks.

use foldhash::HashSet;
use sdif_parser::Document;

use super::by_name::ByName;
use super::key_choice::ChosenKeys;
use super::keys::{DocumentKeys, TableKeys, TableSet};
use super::seen_table::{KeyCandidate, SeenTable};
use super::written::Written;
use super::{InferredTable, InferredValue};
use crate::item_table::is_wrapper;

#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    /// Every top-level name that has been a table, or could have been one.
    pub(super) by_name: ByName<SeenTable>,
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
        let mut tables = Vec::new();
        for statement in doc.statements() {
            let name = statement.key();
            let Some(written) = Written::of(statement) else {
                self.note_other_use(name);
                continue;
            };
            let index = self.by_name.index_of(name);
            self.read_keys(index, name, written, &mut keys);
            tables.push((index, written));
        }
        for (index, written) in tables {
            let seen = &mut self.by_name[index];
            seen.documents += 1;
            seen.longest = seen.longest.max(written.row_count());
            match written {
                Written::Rows(table) => seen.add_rows(table, &keys),
                Written::Items(table) => {
                    seen.add_items(table, &keys);
                    if table.items().any(is_wrapper) {
                        self.note_other_use(table.name());
                    } else {
                        seen.is_table |= table.items().next().is_some();
                    }
                }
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
    fn read_keys<'d>(
        &mut self,
        index: usize,
        name: &'d str,
        written: Written<'d>,
        all_keys: &mut DocumentKeys<'d>,
    ) {
        let seen = &mut self.by_name[index];
        let Some(column) = written.key_column() else {
            return;
        };
        let is_candidate = seen.key == KeyCandidate::Unknown || seen.key.column() == Some(column);
        seen.key = KeyCandidate::None;
        if !is_candidate {
            return;
        }
        let Some(keys) = written.distinct_keys(column) else {
            return;
        };
        seen.key = KeyCandidate::Column(column.to_owned());
        if seen.bit.is_none() && self.referable.len() < TableSet::CAPACITY {
            seen.bit = Some(self.referable.len());
            self.referable.push(index);
        }
        if let Some(bit) = seen.bit {
            all_keys.insert(bit, TableKeys { table: name, keys });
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
            // A required column makes its table required.
            let is_in_all = seen.documents == documents;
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
                primary_key: keys.key_of(index).map(str::to_owned),
                columns,
            });
        }
        tables
    }
}
