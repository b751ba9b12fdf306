use foldhash::HashSet;
use sdif_parser::{Document, Row, Statement, Table, Value};

use crate::Schema;

/// Calls `visit` with each thing that a triple can name: the document's `id`, and each row's key.
///
/// A row's key is its primary key, else its `id` column.
pub fn for_each_entity<'d>(
    doc: &'d Document<'d>,
    schema: Option<&Schema>,
    mut visit: impl FnMut(Value<'d>, Option<(Table<'d>, Row<'d>)>),
) {
    doc.field("id").into_iter().for_each(|id| visit(id, None));
    let mut objects = vec![doc.root()];
    while let Some(object) = objects.pop() {
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => objects.push(inner),
                Statement::Table(table) => {
                    let primary = schema
                        .and_then(|schema| table.column_index(schema.primary_key(table.name())?));
                    let Some(column) = primary.or_else(|| table.column_index("id")) else {
                        continue;
                    };
                    for row in table.rows() {
                        row.cells()
                            .nth(column)
                            .filter(|key| !key.is_null())
                            .into_iter()
                            .for_each(|key| visit(key, Some((table, row))));
                    }
                }
                _ => {}
            }
        }
    }
}

/// The names that `dangling` accepts, from any number of documents.
#[derive(Debug, Default)]
pub struct Entities(HashSet<Box<str>>);

impl Entities {
    /// The entities of `doc`. A row is named by its key, and by `table#key`.
    pub fn of(doc: &Document<'_>, schema: Option<&Schema>) -> Self {
        let mut names = HashSet::default();
        for_each_entity(doc, schema, |key, row| {
            names.extend(row.map(|(table, _)| format!("{}#{key}", table.name()).into()));
            names.insert(key.text().into());
        });
        Self(names)
    }

    /// Adds those of another document.
    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}
