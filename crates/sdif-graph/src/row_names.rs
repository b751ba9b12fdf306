//! Which row a name means. A row is its key, and `table#key` too; where several tables have one key,
//! only the longer names tell their rows apart.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_parser::Document;
use sdif_parser::data::Name;
use sdif_schema::{Schema, for_each_entity, split_qualified};

/// The tables that have each key.
#[derive(Default)]
pub(crate) struct RowNames<'d>(HashMap<Cow<'d, str>, Tables<'d>>);

/// Nearly every key is in one table, which takes no allocation.
struct Tables<'d> {
    first: Name<'d>,
    others: Vec<Name<'d>>,
}

impl<'d> Tables<'d> {
    fn iter(&self) -> impl Iterator<Item = Name<'d>> {
        std::iter::once(self.first).chain(self.others.iter().copied())
    }
}

impl<'d> RowNames<'d> {
    /// The rows of `docs`, each under the very text of its key.
    pub(crate) fn of(docs: &[(&'d Document<'d>, Option<&'d Schema>)]) -> Self {
        let mut names = Self::default();
        for &(doc, schema) in docs {
            names.add(doc, schema, |key| key);
        }
        names
    }

    /// Adds the rows of `doc`, each under the `node` of its key.
    pub(crate) fn add(
        &mut self,
        doc: &'d Document<'d>,
        schema: Option<&Schema>,
        node: impl Fn(Cow<'d, str>) -> Cow<'d, str>,
    ) {
        for_each_entity(doc, schema, |entity| {
            if let Some((table, _)) = entity.row {
                let name = table.name();
                let tables = self.0.entry(node(entity.key)).or_insert(Tables {
                    first: name,
                    others: Vec::new(),
                });
                if !tables.iter().any(|known| known == name) {
                    tables.others.push(name);
                }
            }
        });
    }

    /// Whether `text` is `table#key` for some row.
    pub(crate) fn is_qualified(&self, text: &str) -> bool {
        let has = |(table, key)| {
            self.0
                .get(key)
                .is_some_and(|tables| tables.iter().any(|name| name == Name::new(table)))
        };
        split_qualified(text, None).is_some_and(has)
    }

    /// Whether `key` alone names a row of `table`, since no other table has it.
    pub(crate) fn is_only_in(&self, key: &str, table: &str) -> bool {
        self.0
            .get(key)
            .is_some_and(|tables| tables.others.is_empty() && tables.first == Name::new(table))
    }

    /// The tables that have `key`, if there are several.
    pub(crate) fn sharing(&self, key: &str) -> impl Iterator<Item = Name<'d>> {
        self.0
            .get(key)
            .filter(|tables| !tables.others.is_empty())
            .into_iter()
            .flat_map(Tables::iter)
    }
}
