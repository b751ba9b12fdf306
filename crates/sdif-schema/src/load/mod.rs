//! From a `kind Schema` document to a [`Schema`].
//!
//! Each row of the schema's tables becomes one declaration (`rows`). What could never have worked is
//! an error. Whatever else would have no effect is a warning, so that no part is ignored in silence
//! and a schema that once loaded still does.

mod checks;
mod rows;

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Location, Sink, shown};
use sdif_parser::data::{Node, Record, Records};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, Span, Statement, Value};

use crate::is_schema::is_schema;
use crate::schema::{ForKind, Schema};

/// One of the tables that a schema is made of.
struct Layout {
    name: &'static str,
    /// The first one names the row.
    columns: &'static [&'static str],
    /// How many of the first columns must be there.
    needed: usize,
}

/// They are loaded in this order, so that each can refer to those before it.
const LAYOUTS: [Layout; 6] = [
    Layout {
        name: "tables",
        columns: &[
            "name",
            "ordered",
            "primary_key",
            "shared",
            "min",
            "max",
            "description",
        ],
        needed: 1,
    },
    Layout {
        name: "fields",
        columns: &[
            "name",
            "type",
            "required",
            "default",
            "min",
            "max",
            "description",
        ],
        needed: 1,
    },
    Layout {
        name: "columns",
        columns: &[
            "name",
            "table",
            "type",
            "required",
            "min",
            "max",
            "description",
        ],
        needed: 2,
    },
    Layout {
        name: "relations",
        columns: &[
            "predicate",
            "subject_type",
            "object_type",
            "required",
            "min",
            "max",
            "description",
        ],
        needed: 1,
    },
    Layout {
        name: "rule_functions",
        columns: &["name", "min_args", "max_args"],
        needed: 1,
    },
    Layout {
        name: CHECKS,
        columns: &["rule", "message"],
        needed: 1,
    },
];

/// Older schemas may use this name for something else, so its faults are only warnings.
const CHECKS: &str = "checks";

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
                key_cells: Vec::new(),
            };
            loader.document();
        });
        problems.sort();
        if problems.has_errors() {
            return Err(problems);
        }
        schema.warnings = problems;
        schema.document = Some(doc.clone().into_owned().into());
        Ok(schema)
    }

    /// What in the schema has no effect, such as a column that means nothing.
    ///
    /// ```
    /// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nrelations[predicate,subject]:\n")?;
    /// assert_eq!(schema.warnings()[0].hint(), Some("did you mean `subject_type`?"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

struct Loader<'d, 'a> {
    doc: &'d Document<'d>,
    schema: &'a mut Schema,
    sink: &'a mut Sink,
    /// Each table's name and its `primary_key`, which is checked once the columns are known.
    key_cells: Vec<(String, Value<'d>)>,
}

/// The single value in `column`, even an empty one.
fn cell<'d>(row: Record<'d>, column: &str) -> Option<Value<'d>> {
    match node(row, column)? {
        Node::Value(value) => Some(value),
        _ => None,
    }
}

fn node<'d>(row: Record<'d>, column: &str) -> Option<Node<'d>> {
    Some(row.cells().find(|(name, _)| name.written() == column)?.1)
}

/// The cell in `column`, unless it is absent, empty or `null`.
fn given<'d>(row: Record<'d>, column: &str) -> Option<Value<'d>> {
    cell(row, column).filter(|cell| !cell.is_null() && !cell.text().is_empty())
}

/// The text for people in `column`. In a block it may be a narrative.
fn prose(row: Record<'_>, column: &str) -> Option<String> {
    match node(row, column)? {
        Node::Narrative(narrative) => Some(narrative.text().into_owned()),
        _ => Some(given(row, column)?.text().into_owned()),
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

    fn wrong_layout(&mut self, layout: &Layout, at: Range<usize>, message: String, hint: String) {
        if layout.name == CHECKS {
            self.warn(at, format!("{message}, so this checks nothing"), hint);
        } else {
            self.error(at, message, hint);
        }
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
        self.schema.numbers_by_value = doc
            .field("numbers_by_value")
            .is_some_and(|flag| flag.spelling() == "true");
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
        self.undeclared_key_columns();
        self.misspelt_keys();
        if let Some(rule) = doc.root().rules().next() {
            self.warn(
                rule.span(),
                "a schema's `rules:` say nothing about the documents that use it",
                "put them in the table `checks[rule,message]:`",
            );
        }
    }

    fn find_table(&mut self, layout: &Layout) {
        let name = layout.name;
        let named = self
            .doc
            .statements()
            .filter(|statement| statement.key() == name);
        for (count, statement) in named.enumerate() {
            let at = statement.key_span();
            // An empty block is more likely a slip than a table that allows nothing.
            let table = Records::of(statement)
                .filter(|table| matches!(table, Records::EmptyList(_)) || table.holds_only_rows());
            match table {
                Some(table) if count == 0 => self.table(table, layout),
                Some(_) => self.wrong_layout(
                    layout,
                    at,
                    format!("`{name}` is repeated"),
                    "put all its rows in one table".to_owned(),
                ),
                None => {
                    let hint = format!("write `{name}[{}]:`", layout.columns.join(","));
                    self.wrong_layout(layout, at, format!("`{name}` must be a table"), hint);
                }
            }
        }
    }

    fn misspelt_keys(&mut self) {
        let tables = LAYOUTS.map(|layout| layout.name);
        for statement in self.doc.statements() {
            let key = statement.key();
            if tables.contains(&key) {
                continue;
            }
            let suggestion = match Records::of(statement) {
                Some(table) if table.holds_only_rows() && key == "rules" => {
                    Some(format!("did you mean `{CHECKS}`?"))
                }
                Some(table) if table.holds_only_rows() => did_you_mean(key, tables),
                _ => did_you_mean(key, ["for_kind"]),
            };
            if let Some(hint) = suggestion {
                let message = format!("`{key}` means nothing in a schema");
                self.warn(statement.key_span(), message, hint);
            }
        }
    }

    fn table(&mut self, table: Records<'d>, layout: &Layout) {
        let Layout {
            name: part,
            columns,
            needed,
        } = *layout;
        let present = table.columns();
        let has = |column: &str| present.iter().any(|each| each.name.written() == column);
        let all_columns = || format!("its columns are `{}`", columns.join("`, `"));
        if let Some(column) = columns[..needed].iter().find(|column| !has(column))
            && table.has_rows_or_header()
        {
            return self.wrong_layout(
                layout,
                table.span(),
                format!("`{part}` needs the column `{column}`"),
                all_columns(),
            );
        }
        for column in present
            .iter()
            .filter(|column| !columns.contains(&column.name.written()))
        {
            let name = column.name.written();
            let longer = columns
                .iter()
                .find(|known| known.split('_').any(|word| word == name));
            let hint = did_you_mean(name, columns.iter().copied())
                .or_else(|| Some(format!("did you mean `{}`?", longer?)))
                .unwrap_or_else(all_columns);
            let message = format!("the column `{}` means nothing in `{part}`", shown(name));
            self.warn(column.span.range(), message, hint);
        }
        let spans = std::iter::once(table.span()).chain(table.iter().map(Record::span));
        let mut locations = self.locate(spans.map(Span::from).collect()).into_iter();
        let header = locations.next();
        for (row, location) in table.iter().zip(locations) {
            self.blocks_in(row, layout);
            if part == CHECKS {
                self.check(row, location);
            } else {
                self.row(layout, row, location);
            }
        }
        if !matches!(part, "columns" | CHECKS) {
            self.declared(part, None).header = header;
        }
    }

    /// A row that is written as a block could hold what no cell can.
    fn blocks_in(&mut self, row: Record<'d>, layout: &Layout) {
        for member in row
            .members()
            .filter(|member| layout.columns.contains(&member.key()))
        {
            let is_prose = matches!(member, Statement::Narrative(_))
                && matches!(member.key(), "description" | "message");
            if !is_prose && !matches!(member, Statement::Field(_)) {
                let key = member.key();
                self.wrong_layout(
                    layout,
                    member.key_span(),
                    format!("`{key}` must be a single value"),
                    format!("write `{key} VALUE`"),
                );
            }
        }
    }

    fn undeclared_key_columns(&mut self) {
        for (table, cell) in std::mem::take(&mut self.key_cells) {
            let Some(columns) = self.schema.columns(&table) else {
                continue;
            };
            let mut keys = crate::schema::key_columns(self.schema, &table).iter();
            if let Some(key) = keys.find(|key| columns.get(key).is_none()) {
                let message = format!(
                    "the primary key `{}` is none of the declared columns of `{}`",
                    shown(key),
                    shown(&table)
                );
                let hint = did_you_mean(key, columns.names())
                    .unwrap_or_else(|| "add it to `columns`".to_owned());
                self.warn(cell.span(), message, hint);
            }
        }
    }
}
