//! From a `kind Schema` document to a [`Schema`].

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Location, Sink, shown};
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Limits, Row, Span, Statement, Table, Value, ValueKind};

use crate::is_schema::is_schema;
use crate::schema::{Declaration, Declared, ForKind, Schema, TableColumns};
use crate::types::{AnyKey, Type};

/// One of the tables that a schema is made of.
struct Layout {
    name: &'static str,
    /// The first one names the row.
    columns: &'static [&'static str],
    /// How many of the first columns must be there.
    needed: usize,
}

/// They are loaded in this order, so that the others can refer to `tables`.
const LAYOUTS: [Layout; 5] = [
    Layout {
        name: "tables",
        columns: &["name", "ordered", "primary_key"],
        needed: 1,
    },
    Layout {
        name: "fields",
        columns: &["name", "type", "required", "default"],
        needed: 1,
    },
    Layout {
        name: "columns",
        columns: &["name", "table", "type", "required"],
        needed: 2,
    },
    Layout {
        name: "relations",
        columns: &["predicate", "subject_type", "object_type", "required"],
        needed: 1,
    },
    Layout {
        name: "rule_functions",
        columns: &["name", "min_args", "max_args"],
        needed: 1,
    },
];

impl Schema {
    /// Reads a schema from its text.
    ///
    /// # Errors
    /// `SDIF_SCHEMA` for each thing that is wrong with it.
    pub fn parse(text: &str) -> Result<Self, Diagnostics> {
        let doc = sdif_lint::parse(text.into(), None, Limits::default());
        Self::from_document(&doc.map_err(Diagnostics::into_schema_faults)?)
    }

    /// Reads a schema from a parsed document.
    ///
    /// # Errors
    /// `SDIF_SCHEMA` for each thing that is wrong with it.
    pub fn from_document(doc: &Document<'_>) -> Result<Self, Diagnostics> {
        let mut schema = Self::default();
        let mut problems = Syntax::of(doc).diagnose(|sink| {
            let mut loader = Loader {
                doc,
                schema: &mut schema,
                sink,
            };
            loader.document();
        });
        problems.sort();
        if problems.has_errors() {
            return Err(problems);
        }
        schema.warnings = problems;
        Ok(schema)
    }
}

struct Loader<'d, 'a> {
    doc: &'d Document<'d>,
    schema: &'a mut Schema,
    sink: &'a mut Sink,
}

/// The cell in `column`, unless it is absent, empty or `null`.
fn given<'d>(row: Row<'d>, column: &str) -> Option<Value<'d>> {
    row.get(column)
        .filter(|cell| !cell.is_null() && !cell.text().is_empty())
}

/// The columns that a `primary_key` cell names.
fn key_columns(cell: Value<'_>) -> Vec<String> {
    match cell.kind() {
        ValueKind::List => cell
            .items()
            .map(|column| column.text().into_owned())
            .collect(),
        _ => vec![cell.text().into_owned()],
    }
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

    fn locate(&self, spans: Vec<Span>) -> Vec<Location> {
        Syntax::of(self.doc).sources().locate_all(spans)
    }

    fn document(&mut self) {
        let doc = self.doc;
        if !is_schema(doc) {
            let at = match doc.field("kind") {
                Some(kind) => kind.span(),
                None => Syntax::of(doc).header().range(),
            };
            self.error(
                at,
                "this document is not a schema",
                "a schema has the field `kind Schema`",
            );
            return;
        }
        self.schema.id = doc.field("id").map(|id| id.text().into_owned());
        if let Some(kind) = doc.field("for_kind")
            && !kind.is_null()
            && let Some(location) = self.locate(vec![kind.span().into()]).pop()
        {
            let name = kind.text().into_owned();
            self.schema.for_kind = Some(ForKind { name, location });
        }
        for layout in &LAYOUTS {
            self.find_table(layout);
        }
        self.misspelt_keys();
    }

    fn find_table(&mut self, layout: &Layout) {
        let name = layout.name;
        let mut is_first = true;
        for statement in self.doc.statements() {
            if statement.key() != name {
                continue;
            }
            let at = statement.key_span();
            match statement {
                Statement::Table(table) if is_first => self.table(table, at, layout),
                Statement::Table(_) => {
                    self.error(
                        at,
                        format!("`{name}` is repeated"),
                        "put all its rows in one table",
                    );
                }
                _ => {
                    let hint = format!("write `{name}[{}]:`", layout.columns.join(","));
                    self.error(at, format!("`{name}` must be a table"), hint);
                }
            }
            is_first = false;
        }
    }

    fn misspelt_keys(&mut self) {
        let tables = LAYOUTS.map(|layout| layout.name);
        for statement in self.doc.statements() {
            let key = statement.key();
            if tables.contains(&key) {
                continue;
            }
            let suggestion = match statement {
                Statement::Table(_) => did_you_mean(key, tables),
                _ => did_you_mean(key, ["for_kind"]),
            };
            if let Some(hint) = suggestion {
                let message = format!("`{key}` means nothing in a schema");
                self.warn(statement.key_span(), message, hint);
            }
        }
    }

    fn table(&mut self, table: Table<'d>, header: Range<usize>, layout: &Layout) {
        let Layout {
            name: part,
            columns,
            needed,
        } = *layout;
        for column in &columns[..needed] {
            if table.column_index(column).is_none() {
                let hint = format!("its columns are `{}`", columns.join("`, `"));
                self.error(
                    header,
                    format!("`{part}` needs the column `{column}`"),
                    hint,
                );
                return;
            }
        }
        for column in table.columns() {
            let name = column.name();
            if !columns.contains(&name)
                && let Some(hint) = did_you_mean(name, columns.iter().copied())
            {
                let message = format!("the column `{name}` means nothing in `{part}`");
                self.warn(column.span(), message, hint);
            }
        }
        let mut spans = vec![Span::from(header)];
        for row in table.rows() {
            spans.push(row.span().into());
        }
        let mut locations = self.locate(spans).into_iter();
        let header = locations.next();
        for (row, location) in table.rows().zip(locations) {
            if let Some(name) = row.get(columns[0]) {
                self.row(table, row, name, location);
            }
        }
        if part != "columns" {
            self.declared(part, None).header = header;
        }
    }

    fn row(&mut self, table: Table<'d>, row: Row<'d>, name: Value<'d>, location: Location) {
        // A column is declared for a table, which is its owner.
        let owner = if table.name() == "columns" {
            row.get("table")
        } else {
            None
        };
        for cell in [Some(name), owner] {
            if let Some(cell) = cell
                && cell.text().is_empty()
            {
                let hint = "name what it declares, or remove it";
                self.error(cell.span(), "this row has no name", hint);
                return;
            }
        }
        let declaration = self.declaration(table, row, name, location);
        if let Some(owner) = owner {
            self.check_owner(owner);
        }
        let declared = self.declared(table.name(), owner);
        let Some(first) = declared.exactly(&declaration.name) else {
            declared.insert(declaration);
            return;
        };
        let message = format!("`{}` is declared twice", shown(&declaration.name));
        let problem = Draft::error(Code::Schema, message)
            .at(name.span())
            .see_elsewhere(&first.location, "first declared here")
            .hint("keep one of the rows");
        self.sink.push(problem);
    }

    /// Where the rows of the schema table `part` go; for `columns`, those of the table `owner`.
    fn declared(&mut self, part: &str, owner: Option<Value<'_>>) -> &mut Declared {
        let schema = &mut *self.schema;
        if let Some(owner) = owner {
            let table = owner.text().into_owned();
            let next = schema.columns.len();
            let index = schema.columns_of.insert(&table, next);
            if index == next {
                schema.columns.push(TableColumns {
                    table,
                    declared: Declared::default(),
                });
            }
            return &mut schema.columns[index].declared;
        }
        match part {
            "tables" => &mut schema.tables,
            "fields" => &mut schema.fields,
            "relations" => &mut schema.relations,
            _ => &mut schema.functions,
        }
    }

    /// Warns, once for each table, of columns whose table is not allowed.
    fn check_owner(&mut self, owner: Value<'_>) {
        let tables = &self.schema.tables;
        let name = owner.text();
        let is_allowed = tables.header.is_none() || tables.get(&name).is_some();
        if is_allowed || self.schema.columns(&name).is_some() {
            return;
        }
        let hint =
            did_you_mean(&name, tables.names()).unwrap_or_else(|| "add it to `tables`".to_owned());
        let message = format!(
            "`{}` has columns, but `tables` does not allow it",
            shown(&name)
        );
        self.warn(owner.span(), message, hint);
    }

    fn declaration(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        name: Value<'d>,
        location: Location,
    ) -> Declaration {
        let mut summary = Vec::new();
        for (column, cell) in table.columns().zip(row.cells()) {
            if cell.span() != name.span() {
                summary.push(format!("{} {}", column.name(), cell.spelling()));
            }
        }
        let (subject_type, value_type) = match table.name() {
            "relations" => (
                self.type_in(row, "subject_type", Type::Identifier),
                self.type_in(row, "object_type", Type::Identifier),
            ),
            _ => (Type::Any, self.type_in(row, "type", Type::Any)),
        };
        let default = given(row, "default");
        if let Some(default) = default
            && !value_type.accepts(syntax::value(default.spelling(), 0), &AnyKey)
        {
            let wanted = shown(&value_type.to_string());
            let message = format!("the default is not a valid `{wanted}`");
            self.warn(default.span(), message, value_type.advice());
        }
        let min_args = self.count_in(row, "min_args").unwrap_or(0);
        let max_args = self.count_in(row, "max_args");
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
            summary: summary.join("\n"),
            value_type,
            subject_type,
            required: self.flag_in(row, "required").unwrap_or(false),
            default: default.map(|default| default.text().into_owned()),
            ordered: self.flag_in(row, "ordered").unwrap_or(true),
            primary_key: given(row, "primary_key").map(|key| key.text().into_owned()),
            key_columns: given(row, "primary_key")
                .map(key_columns)
                .unwrap_or_default(),
            min_args,
            max_args,
        }
    }

    fn type_in(&mut self, row: Row<'d>, column: &str, absent: Type) -> Type {
        let Some(cell) = row.get(column).filter(|cell| !cell.text().is_empty()) else {
            return absent;
        };
        match self.parse_type(&cell.text()) {
            Ok(parsed) => parsed,
            Err(problem) => {
                self.sink.push(problem.at(cell.span()));
                Type::Any
            }
        }
    }

    fn parse_type(&self, text: &str) -> Result<Type, Draft> {
        let parsed = Type::parse(text)?;
        if let Type::Ref(table) = parsed.innermost()
            && self.schema.primary_key(table).is_none()
        {
            let suggestion = did_you_mean(table, self.schema.tables.names());
            let otherwise = "declare the table, with a `primary_key`, in `tables`";
            let message = format!("`{}` is not a table with a primary key", shown(table));
            let problem = Draft::error(Code::Schema, message);
            return Err(problem.hint(suggestion.as_deref().unwrap_or(otherwise)));
        }
        Ok(parsed)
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
        let parsed = text.parse().ok();
        if parsed.is_none() {
            let message = format!("`{column}` cannot be `{}`", shown(&text));
            self.error(cell.span(), message, hint);
        }
        parsed
    }
}
