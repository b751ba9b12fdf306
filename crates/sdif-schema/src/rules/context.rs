//! What rules are evaluated against, and what a name in one means.

use foldhash::HashMap;
use sdif_parser::Document;

use crate::entities::Entities;
use crate::names::{NameIndex, Named, ROOT};
use crate::namespaces::Namespaces;
use crate::primary_keys::PrimaryKeys;
use crate::schema::Schema;

pub(super) struct Context<'d> {
    pub(super) doc: &'d Document<'d>,
    pub(super) names: NameIndex<'d>,
    pub(super) schema: Option<AppliedSchema<'d>>,
    pub(super) entities: &'d Entities,
    pub(super) namespaces: Namespaces,
    /// The columns of every table, by their names alone.
    columns: HashMap<&'d str, Vec<Named<'d>>>,
}

/// A schema, with the keys that it finds in the document.
pub(super) struct AppliedSchema<'d> {
    pub(super) schema: &'d Schema,
    pub(super) keys: PrimaryKeys<'d>,
}

/// What a name in a rule refers to.
pub(super) struct Lookup<'d> {
    pub(super) found: Vec<Named<'d>>,
    /// The name from the top level of the document.
    pub(super) name: String,
}

impl<'d> Context<'d> {
    pub(super) fn new(
        doc: &'d Document<'d>,
        schema: Option<&'d Schema>,
        entities: &'d Entities,
    ) -> Self {
        let names = NameIndex::new(doc);
        let mut columns: HashMap<_, Vec<_>> = HashMap::default();
        for &table in &names.tables {
            for (index, column) in table.columns().enumerate() {
                columns
                    .entry(column.name())
                    .or_default()
                    .push(Named::Column(table, index));
            }
        }
        let schema = schema.map(|schema| AppliedSchema {
            schema,
            keys: PrimaryKeys::new(schema, doc),
        });
        Self {
            doc,
            names,
            schema,
            entities,
            namespaces: Namespaces::of(doc),
            columns,
        }
    }

    /// What `name` means in a rule of the object `scope`. The nearest level that has it wins.
    pub(super) fn lookup(&self, name: &str, mut scope: usize) -> Lookup<'d> {
        loop {
            let mut found = self.names.resolve(scope, name);
            if scope == ROOT
                && let Some(columns) = self.columns.get(name)
            {
                found.extend(columns);
            }
            if scope == ROOT || !found.is_empty() {
                return Lookup {
                    found,
                    name: self.names.prefix(scope) + name,
                };
            }
            scope = self.names.scopes[scope].parent;
        }
    }

    /// The schema's default for the field that was looked up, if the document lacks that field.
    pub(super) fn default_of(&self, lookup: &Lookup<'d>) -> Option<&'d str> {
        if lookup
            .found
            .iter()
            .any(|named| matches!(named, Named::Statement(_)))
        {
            return None;
        }
        let schema = self.schema.as_ref()?.schema;
        schema.fields.get(&lookup.name)?.default.as_deref()
    }
}
