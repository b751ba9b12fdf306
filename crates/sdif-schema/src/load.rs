//! From a `kind Schema` document to a [`Schema`].

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Location, Sink, shown};
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Row, Statement, Table, Value};

use crate::schema::{Declaration, Declared, Schema};
use crate::types::{Keys, Type};

/// Each schema table with its columns. The first column names the row.
const LAYOUT: [(&str, &[&str]); 5] = [
    ("tables", &["name", "ordered", "primary_key"]),
    ("fields", &["name", "type", "required", "default"]),
    ("columns", &["name", "table", "type", "required"]),
    (
        "relations",
        &["predicate", "subject_type", "object_type", "required"],
    ),
    ("rule_functions", &["name", "min_args", "max_args"]),
];

pub(crate) fn load(doc: &Document<'_>) -> Result<Schema, Diagnostics> {
    let mut schema = Schema::default();
    let mut problems = Syntax::of(doc).diagnose(|sink| {
        Loader {
            doc,
            schema: &mut schema,
            sink,
        }
        .document()
    });
    problems.sort();
    if problems.has_errors() {
        Err(problems)
    } else {
        Ok(Schema {
            warnings: problems,
            ..schema
        })
    }
}

struct Loader<'d, 'a> {
    doc: &'d Document<'d>,
    schema: &'a mut Schema,
    sink: &'a mut Sink,
}

/// A default is judged with no document at hand, so any reference may be right.
pub(crate) struct AnyKey;

impl Keys for AnyKey {
    fn has(&self, _: &str, _: &str) -> bool {
        true
    }
}

/// The cell in `column`, unless it is absent, empty or `null`.
fn given<'d>(row: Row<'d>, column: &str) -> Option<Value<'d>> {
    row.get(column)
        .filter(|cell| !cell.is_null() && !cell.text().is_empty())
}

impl<'d> Loader<'d, '_> {
    fn error(&mut self, at: Range<usize>, message: impl AsRef<str>, hint: impl AsRef<str>) {
        self.sink
            .push(Draft::error(Code::Schema, message).at(at).hint(hint));
    }

    fn warn(&mut self, at: Range<usize>, message: impl AsRef<str>, hint: impl AsRef<str>) {
        self.sink
            .push(Draft::warning(Code::Schema, message).at(at).hint(hint));
    }

    fn locate(&self, spans: impl Iterator<Item = Range<usize>>) -> std::vec::IntoIter<Location> {
        Syntax::of(self.doc)
            .sources()
            .locate_all(spans.map(Into::into).collect())
            .into_iter()
    }

    fn document(&mut self) {
        let doc = self.doc;
        let kind = doc.field("kind");
        if kind.is_none_or(|kind| kind.text() != "Schema") {
            let at = kind.map_or(Syntax::of(doc).header().range(), |kind| kind.span());
            return self.error(
                at,
                "this document is not a schema",
                "a schema has the field `kind Schema`",
            );
        }
        self.schema.id = doc.field("id").map(|id| id.text().into_owned());
        self.schema.for_kind = doc
            .field("for_kind")
            .filter(|kind| !kind.is_null())
            .and_then(|kind| {
                Some((
                    kind.text().into_owned(),
                    self.locate([kind.span()].into_iter()).next()?,
                ))
            });
        for (name, columns) in LAYOUT {
            for (index, statement) in doc
                .statements()
                .filter(|statement| statement.key() == name)
                .enumerate()
            {
                match statement {
                    Statement::Table(table) if index == 0 => {
                        self.table(table, statement.key_span(), columns)
                    }
                    Statement::Table(_) => self.error(
                        statement.key_span(),
                        format!("`{name}` is repeated"),
                        "put all its rows in one table",
                    ),
                    _ => self.error(
                        statement.key_span(),
                        format!("`{name}` must be a table"),
                        format!("write `{name}[{}]:`", columns.join(",")),
                    ),
                }
            }
        }
        let known = LAYOUT.map(|(name, _)| name);
        for statement in doc
            .statements()
            .filter(|statement| !known.contains(&statement.key()))
        {
            let candidates: &[_] = if matches!(statement, Statement::Table(_)) {
                &known
            } else {
                &["for_kind"]
            };
            if let Some(hint) = did_you_mean(statement.key(), candidates.iter().copied()) {
                self.warn(
                    statement.key_span(),
                    format!("`{}` means nothing in a schema", statement.key()),
                    hint,
                );
            }
        }
    }

    fn table(&mut self, table: Table<'d>, header: Range<usize>, columns: &[&str]) {
        let part = table.name();
        let needed = &columns[..if part == "columns" { 2 } else { 1 }];
        if let Some(missing) = needed
            .iter()
            .find(|column| table.column_index(column).is_none())
        {
            return self.error(
                header,
                format!("`{part}` needs the column `{missing}`"),
                format!("its columns are `{}`", columns.join("`, `")),
            );
        }
        for column in table
            .columns()
            .filter(|column| !columns.contains(&column.name()))
        {
            if let Some(hint) = did_you_mean(column.name(), columns.iter().copied()) {
                self.warn(
                    column.span(),
                    format!("the column `{}` means nothing in `{part}`", column.name()),
                    hint,
                );
            }
        }
        let mut locations = self.locate(
            [header]
                .into_iter()
                .chain(table.rows().map(|row| row.span())),
        );
        let header = locations.next();
        for (row, location) in table.rows().zip(locations) {
            let (Some(name), owner) = (
                row.get(columns[0]),
                row.get("table").filter(|_| part == "columns"),
            ) else {
                continue;
            };
            if let Some(empty) = [Some(name), owner]
                .into_iter()
                .flatten()
                .find(|cell| cell.text().is_empty())
            {
                self.error(
                    empty.span(),
                    "this row has no name",
                    "name what it declares, or remove it",
                );
                continue;
            }
            let declaration = self.declaration(table, row, name, location);
            if let Some(owner) = owner {
                self.check_owner(owner);
            }
            let declared = self.declared(part, owner);
            if let Some(first) = declared
                .get(&declaration.name)
                .map(|first| first.location.clone())
            {
                let problem = Draft::error(
                    Code::Schema,
                    format!("`{}` is declared twice", shown(&declaration.name)),
                )
                .at(name.span());
                self.sink.push(
                    problem
                        .see_elsewhere(&first, "first declared here")
                        .hint("keep one of the rows"),
                );
            } else {
                declared.insert(declaration);
            }
        }
        if part != "columns" {
            self.declared(part, None).header = header;
        }
    }

    fn declared(&mut self, part: &str, owner: Option<Value<'_>>) -> &mut Declared {
        let schema = &mut *self.schema;
        match (part, owner) {
            (_, Some(owner)) => {
                let index = *schema
                    .columns_of
                    .entry(owner.text().into_owned())
                    .or_insert_with_key(|table| {
                        schema.columns.push((table.clone(), Declared::default()));
                        schema.columns.len() - 1
                    });
                &mut schema.columns[index].1
            }
            ("tables", _) => &mut schema.tables,
            ("fields", _) => &mut schema.fields,
            ("relations", _) => &mut schema.relations,
            _ => &mut schema.functions,
        }
    }

    fn check_owner(&mut self, owner: Value<'_>) {
        let (tables, name) = (&self.schema.tables, owner.text());
        if tables.header.is_some()
            && tables.get(&name).is_none()
            && self.schema.columns(&name).is_none()
        {
            let hint = did_you_mean(&name, tables.names())
                .unwrap_or_else(|| "add it to `tables`".to_owned());
            self.warn(
                owner.span(),
                format!(
                    "`{}` has columns, but `tables` does not allow it",
                    shown(&name)
                ),
                hint,
            );
        }
    }

    fn declaration(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        name: Value<'d>,
        location: Location,
    ) -> Declaration {
        let cells = table
            .columns()
            .zip(row.cells())
            .filter(|(_, cell)| cell.span() != name.span());
        let summary = cells
            .map(|(column, cell)| format!("{} {}", column.name(), cell.spelling()))
            .collect::<Vec<_>>()
            .join("\n");
        let (subject_type, value_type) = match table.name() {
            "relations" => (
                self.type_in(row, "subject_type", Type::Identifier),
                self.type_in(row, "object_type", Type::Identifier),
            ),
            _ => (Type::Any, self.type_in(row, "type", Type::Any)),
        };
        let default = given(row, "default");
        if let Some(default) = default
            .filter(|default| !value_type.accepts(syntax::value(default.spelling(), 0), &AnyKey))
        {
            self.warn(
                default.span(),
                format!(
                    "the default is not a valid `{}`",
                    shown(&value_type.to_string())
                ),
                value_type.advice(),
            );
        }
        let (min_args, max_args) = (
            self.count_in(row, "min_args").unwrap_or(0),
            self.count_in(row, "max_args"),
        );
        if max_args.is_some_and(|max| max < min_args) {
            self.error(
                row.span(),
                "`max_args` is less than `min_args`",
                "raise it, or write `null` for no maximum",
            );
        }
        Declaration {
            name: name.text().into_owned(),
            location,
            summary,
            value_type,
            subject_type,
            required: self.flag_in(row, "required").unwrap_or(false),
            default: default.map(|default| default.text().into_owned()),
            ordered: self.flag_in(row, "ordered").unwrap_or(true),
            primary_key: given(row, "primary_key").map(|key| key.text().into_owned()),
            min_args,
            max_args,
        }
    }

    fn type_in(&mut self, row: Row<'d>, column: &str, absent: Type) -> Type {
        let Some(cell) = row.get(column).filter(|cell| !cell.text().is_empty()) else {
            return absent;
        };
        let parsed = Type::parse(&cell.text()).and_then(|parsed| match parsed.innermost() {
            Type::Ref(table) if self.schema.primary_key(table).is_none() => {
                let hint = did_you_mean(table, self.schema.tables.names()).unwrap_or_else(|| {
                    "declare the table, with a `primary_key`, in `tables`".to_owned()
                });
                Err((
                    format!("`{}` is not a table with a primary key", shown(table)),
                    hint,
                ))
            }
            _ => Ok(parsed),
        });
        parsed
            .map_err(|(message, hint)| self.error(cell.span(), message, hint))
            .unwrap_or(Type::Any)
    }

    fn flag_in(&mut self, row: Row<'d>, column: &str) -> Option<bool> {
        self.parsed_in(row, column, "write `true` or `false`")
    }

    fn count_in(&mut self, row: Row<'d>, column: &str) -> Option<usize> {
        self.parsed_in(row, column, "write a whole number, or `null`")
    }

    fn parsed_in<T: std::str::FromStr>(
        &mut self,
        row: Row<'d>,
        column: &str,
        hint: &str,
    ) -> Option<T> {
        let cell = given(row, column)?;
        let text = cell.text();
        text.parse()
            .map_err(|_| {
                self.error(
                    cell.span(),
                    format!("`{column}` cannot be `{}`", shown(&text)),
                    hint,
                )
            })
            .ok()
    }
}
