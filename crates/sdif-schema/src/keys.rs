//! The keys of a document's rows: what a triple can name, and what a `Ref` may.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::suggest::did_you_mean;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_parser::data::{Name, Record, RecordColumn, Records, row_key};
use sdif_parser::{Document, Span};

use crate::project::Others;
use crate::schema::Schema;
use crate::tables::{NamedTable, Tables};
use crate::types::Keys;

/// The column that holds the keys of `table`: its primary key, else `id`.
pub fn key_column<'d>(table: Records<'d>, schema: Option<&Schema>) -> Option<RecordColumn<'d>> {
    let declared = schema.and_then(|schema| schema.primary_key(table.name().written()));
    table.key_column(declared.map(Name::new))
}

/// `table#key`, which names a row whichever other tables have the same key.
pub fn qualified_key(table: Records<'_>, key: &str) -> String {
    format!("{}#{key}", table.name())
}

/// The table and the key, if `text` is `table#key`. Where a table is `declared`, it must be that one.
#[inline]
pub fn split_qualified<'t>(text: &'t str, declared: Option<&str>) -> Option<(&'t str, &'t str)> {
    let hash = text.bytes().position(|byte| byte == b'#')?;
    let (table, key) = (&text[..hash], &text[hash + 1..]);
    declared
        .is_none_or(|declared| Name::new(declared) == Name::new(table))
        .then_some((table, key))
}

/// The columns of one table that its schema declares as the primary key.
///
/// Only such a key must be free of repeats, and only one of a single column satisfies a `Ref`.
pub(crate) struct PrimaryKey<'d>(Vec<RecordColumn<'d>>);

impl<'d> PrimaryKey<'d> {
    /// The primary key of `table`, if it is declared and the table has all its columns.
    pub(crate) fn find(table: &NamedTable<'d>, schema: &Schema) -> Option<Self> {
        let names = crate::schema::key_columns(schema, &table.name).iter();
        let columns: Option<Vec<_>> = names
            .map(|name| table.records.column(Name::new(name)))
            .collect();
        columns.filter(|columns| !columns.is_empty()).map(Self)
    }

    pub(crate) fn is_one_column(&self) -> bool {
        self.0.len() == 1
    }

    pub(crate) fn first_column(&self) -> RecordColumn<'d> {
        self.0[0]
    }

    /// The key of `row` and where it starts. That of several columns is spelled as a list.
    #[inline]
    pub(crate) fn of(&self, row: Record<'d>) -> Option<(Cow<'d, str>, Span)> {
        if let [column] = self.0[..] {
            return Self::in_column(row, column);
        }
        let parts: Vec<_> = self
            .0
            .iter()
            .map(|&column| Self::in_column(row, column))
            .collect();
        let &(_, span) = parts.iter().flatten().next()?;
        let spell = |part: Option<(Cow<'d, str>, Span)>| match part {
            Some((text, _)) if text.contains([',', '"']) => quoted(&text, Escapes::Controls).into(),
            Some((text, _)) => text,
            None => Cow::Borrowed(""),
        };
        let parts: Vec<_> = parts.into_iter().map(spell).collect();
        Some((format!("[{}]", parts.join(",")).into(), span))
    }

    #[inline]
    pub(crate) fn in_column(
        row: Record<'d>,
        column: RecordColumn<'d>,
    ) -> Option<(Cow<'d, str>, Span)> {
        let cell = row.cell(column)?;
        Some((row_key(cell)?, cell.span().into()))
    }
}

/// A table at any depth, with what identifies its rows.
pub(crate) struct KeyedTable<'d> {
    pub(crate) table: NamedTable<'d>,
    pub(crate) is_declared: bool,
    pub(crate) primary: Option<PrimaryKey<'d>>,
    /// The column whose cells a triple can name.
    pub(crate) column: Option<RecordColumn<'d>>,
}

pub(crate) fn keyed_tables<'d>(
    doc: &'d Document<'d>,
    schema: Option<&Schema>,
) -> Vec<KeyedTable<'d>> {
    let mut declared = HashMap::default();
    if let Some(schema) = schema {
        let found = Tables::of(doc, schema).all.into_iter();
        let found = found.filter(|table| schema.declares_table(&table.name));
        declared.extend(found.map(|table| (table.records.span().start, table.name)));
    }
    let keyed = |records: Records<'d>| {
        let name = declared.remove(&records.span().start);
        let is_declared = name.is_some();
        let table = NamedTable {
            name: name.unwrap_or(records.name().written().into()),
            records,
        };
        let primary = schema
            .filter(|_| is_declared)
            .and_then(|schema| PrimaryKey::find(&table, schema));
        let column = match &primary {
            Some(primary) if primary.is_one_column() => Some(primary.first_column()),
            _ => key_column(records, schema),
        };
        KeyedTable {
            table,
            is_declared,
            primary,
            column,
        }
    };
    Records::all(doc).into_iter().map(keyed).collect()
}

/// The name of a shared table of `doc` whose rows count for no project, since it lacks a key column.
pub fn keyless_shared_table(doc: &Document<'_>, schema: &Schema) -> Option<String> {
    let lacks_its_key = |table: &NamedTable<'_>| {
        let declared = schema.tables.get(&table.name);
        declared.is_some_and(|declared| declared.shared && !declared.key_columns.is_empty())
            && table.records.iter().any(|row| !row.is_wrapper())
            && PrimaryKey::find(table, schema).is_none()
    };
    Some(
        Tables::of(doc, schema)
            .all
            .into_iter()
            .find(lacks_its_key)?
            .name
            .into_owned(),
    )
}

/// Something that a triple can name: a row, or a document by its `id`.
#[derive(Clone, Debug)]
pub struct Entity<'d> {
    /// The row's key, or the document's `id`.
    pub key: Cow<'d, str>,
    /// Where that stands.
    pub span: Range<usize>,
    /// The row and its table.
    pub row: Option<(Records<'d>, Record<'d>)>,
}

/// Calls `visit` with each entity of `doc`.
pub fn for_each_entity<'d>(
    doc: &'d Document<'d>,
    schema: Option<&Schema>,
    mut visit: impl FnMut(Entity<'d>),
) {
    if let Some(id) = doc.field("id") {
        visit(Entity {
            key: id.text(),
            span: id.span(),
            row: None,
        });
    }
    for KeyedTable { table, column, .. } in keyed_tables(doc, schema) {
        let Some(column) = column else {
            continue;
        };
        for row in table.records.iter() {
            if let Some((key, span)) = PrimaryKey::in_column(row, column) {
                visit(Entity {
                    key,
                    span: span.range(),
                    row: Some((table.records, row)),
                });
            }
        }
    }
}

/// The primary keys of each table. They are hashed when a `Ref` first needs them.
pub(crate) struct PrimaryKeys<'d> {
    /// By the decoded name.
    by_table: HashMap<Cow<'d, str>, KeysOfTable<'d>>,
    /// Who has the rest of the shared tables.
    others: Option<Others<'d>>,
    searches_of_project: AtomicUsize,
}

#[derive(Default)]
struct KeysOfTable<'d> {
    /// One for every table of the name that has the key column.
    tables: Vec<(Records<'d>, RecordColumn<'d>)>,
    is_shared: bool,
    /// A required key column that is absent is one error, not one for each `Ref` to its table.
    is_reported: bool,
    keys: OnceLock<HashSet<Cow<'d, str>>>,
}

impl<'d> KeysOfTable<'d> {
    /// In source order.
    fn texts(&self) -> impl Iterator<Item = Cow<'d, str>> {
        let keys = |&(table, column): &(Records<'d>, RecordColumn<'d>)| {
            table.iter().filter_map(move |row| row.key(column))
        };
        self.tables.iter().flat_map(keys)
    }
}

impl<'d> PrimaryKeys<'d> {
    pub(crate) fn new(schema: &'d Schema, tables: &Tables<'d>, others: Option<Others<'d>>) -> Self {
        let mut by_table = HashMap::default();
        for table in &schema.tables.rows {
            if let Some(key) = schema.primary_key(&table.name) {
                let is_required = schema
                    .column(&table.name, key)
                    .is_some_and(|column| column.required);
                let is_reported =
                    is_required && !schema.may_lack_table(&table.name) && !table.name.contains('.');
                let keys = KeysOfTable {
                    is_shared: table.shared,
                    is_reported,
                    ..KeysOfTable::default()
                };
                by_table.insert(Name::new(&table.name).decoded(), keys);
            }
        }
        for table in &tables.all {
            let Some(keys) = by_table.get_mut(&*Name::new(&table.name).decoded()) else {
                continue;
            };
            let primary = PrimaryKey::find(table, schema);
            keys.is_reported &= primary.is_none() && matches!(table.records, Records::Rows(_));
            keys.tables
                .extend(primary.map(|primary| (table.records, primary.first_column())));
        }
        Self {
            by_table,
            others,
            searches_of_project: AtomicUsize::new(0),
        }
    }

    fn of_table(&self, table: &str) -> Option<&KeysOfTable<'d>> {
        self.by_table.get(&*Name::new(table).decoded())
    }

    /// A hint with the key of `table` that `text` may misspell. Only the first keys are looked at.
    pub(crate) fn suggestion(&self, table: &str, text: &str) -> Option<String> {
        const OWN_KEYS: usize = 200;
        const PROJECT_KEYS: usize = 2000;
        const PROJECT_SEARCHES: usize = 10;
        let keys = self.of_table(table)?;
        let mut sample: Vec<_> = keys.texts().take(OWN_KEYS).collect();
        if keys.is_shared
            && let Some(Others::Read(project)) = self.others
            && self.searches_of_project.fetch_add(1, Ordering::Relaxed) < PROJECT_SEARCHES
        {
            sample.extend(
                project
                    .keys(Some(table), "", PROJECT_KEYS)
                    .into_iter()
                    .map(Cow::Owned),
            );
        }
        did_you_mean(text, sample.iter().map(|key| &**key))
    }
}

impl Keys for PrimaryKeys<'_> {
    fn has(&self, table: &str, text: &str) -> bool {
        let Some(own) = self.of_table(table) else {
            return false;
        };
        let keys = own.keys.get_or_init(|| own.texts().collect());
        own.is_reported
            || keys.contains(text)
            || split_qualified(text, Some(table)).is_some_and(|(_, key)| keys.contains(key))
            || (own.is_shared
                && self
                    .others
                    .is_some_and(|others| others.have_key(table, text)))
    }
}
