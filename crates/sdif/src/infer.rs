//! Inferring a schema from documents, and writing it as text.

use std::fmt;
use std::io;

use sdif_emit::LineWriter;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{Place, needs_quotes};
use sdif_lint::for_writers::is_doubtful_value;
use sdif_schema::infer::{Evidence, Inferred};

use crate::{Document, Result};

/// The text of a schema that all of `docs` pass, as `sdif infer` prints it.
///
/// [`SchemaInference`] says what the schema holds, and takes documents one at a time.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n  T2\t5\n")?;
/// let text = sdif::infer_schema([&doc])?;
/// assert!(text.contains("  tasks\thours\tInteger\ttrue\n"));
///
/// let wrong = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\tmany\n")?;
/// assert!(sdif::Schema::parse(&text)?.validate(&wrong).has_errors());
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`SchemaInference::add`].
pub fn infer_schema<'a>(docs: impl IntoIterator<Item = &'a Document<'a>>) -> Result<String> {
    let mut inference = SchemaInference::new();
    for doc in docs {
        inference.add(doc)?;
    }
    Ok(inference.to_string())
}

/// A schema that is inferred from one document after another. It displays as the schema's text.
///
/// The schema declares the documents' kind, fields, tables, columns, keys and predicates. Each has
/// the narrowest type that fits, and is required if it is always there. An `Enum` takes a few
/// values that often repeat, and a `Ref` values that are all keys of one table.
///
/// No document is kept, so there may be any number of them.
///
/// ```
/// let mut inference = sdif::SchemaInference::new();
/// inference.add(&sdif::parse("@sdif 1.0\ndue 2026-05-20\nsize 1\n")?)?;
/// inference.add(&sdif::parse("@sdif 1.0\nsize 2.5\n")?)?;
/// assert_eq!(
///     inference.to_string(),
///     "@sdif 1.0\nkind Schema\n\nfields[name,type,required,default]:\n  \
///      due\tDate\tfalse\tnull\n  size\tDecimal\ttrue\tnull\n"
/// );
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SchemaInference {
    evidence: Evidence,
}

impl SchemaInference {
    /// An inference from no documents yet, whose schema allows anything.
    pub fn new() -> Self {
        Self::default()
    }

    /// An inference for documents that will be checked together, as those of a folder are. A table is
    /// `shared` if values in other documents are its keys. That takes a hash of each name in them.
    ///
    /// ```
    /// let mut inference = sdif::SchemaInference::of_project();
    /// inference.add(&sdif::parse("@sdif 1.0\nteams[id]:\n  web\n")?)?;
    /// inference.add(&sdif::parse("@sdif 1.0\nrel:\n  T1 owned_by web\n")?)?;
    /// assert!(inference.to_string().contains("  owned_by\tIdentifier\tRef(teams)\t"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn of_project() -> Self {
        Self {
            evidence: Evidence::of_project(),
        }
    }

    /// Widens the schema so that `doc` passes it too.
    ///
    /// A `kind Schema` document counts only if all the documents are such, so that a folder may
    /// hold its own schema.
    ///
    /// # Errors
    /// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_TABLE` if `doc` repeats a key at its top level,
    /// which no schema allows. The document is then left out.
    pub fn add(&mut self, doc: &Document<'_>) -> Result<()> {
        self.evidence.add(doc)
    }

    /// How many documents the schema is inferred from.
    pub fn document_count(&self) -> usize {
        self.evidence.document_count()
    }

    /// Each `kind` that those documents have. With several, a schema for each would say more.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.evidence.kinds()
    }
}

impl fmt::Display for SchemaInference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = LineWriter::new(Vec::new());
        write_schema(&self.evidence.infer(), &mut lines).map_err(|_| fmt::Error)?;
        f.write_str(&lines.into_string())
    }
}

type Lines = LineWriter<Vec<u8>>;

fn write_schema(schema: &Inferred, lines: &mut Lines) -> io::Result<()> {
    lines.version()?;
    lines.field(0, "kind", "Schema")?;
    for (key, value) in [("id", &schema.id), ("for_kind", &schema.for_kind)] {
        if let Some(text) = value {
            let is_quoted = needs_quotes(text, Place::Field) || is_doubtful_value(key, text);
            lines.field(0, key, spelled(text, is_quoted))?;
        }
    }

    let mut fields = Vec::new();
    for field in &schema.fields {
        let (name, required) = (cell(&field.name), field.required.to_string());
        fields.push([name, type_cell(&field.value_type), required, null()]);
    }
    write_table(
        lines,
        "fields",
        &["name", "type", "required", "default"],
        &fields,
    )?;

    let mut tables = Vec::new();
    let mut columns = Vec::new();
    for table in &schema.tables {
        let key = table.primary_key.as_deref().map_or_else(null, cell);
        // Nothing in the data says whether order matters, and `false` would change hashes.
        tables.push([
            cell(&table.name),
            true.to_string(),
            key,
            table.shared.to_string(),
        ]);
        for column in &table.columns {
            columns.push([
                cell(&table.name),
                cell(&column.name),
                type_cell(&column.value_type),
                column.required.to_string(),
            ]);
        }
    }
    let header = ["name", "ordered", "primary_key", "shared"];
    let width = header.len() - usize::from(!schema.tables.iter().any(|table| table.shared));
    write_table(lines, "tables", &header[..width], &tables)?;
    write_table(
        lines,
        "columns",
        &["table", "name", "type", "required"],
        &columns,
    )?;

    let mut relations = Vec::new();
    for relation in &schema.relations {
        relations.push([
            cell(&relation.predicate),
            type_cell(&relation.subject_type),
            type_cell(&relation.object_type),
            relation.required.to_string(),
        ]);
    }
    let header = ["predicate", "subject_type", "object_type", "required"];
    write_table(lines, "relations", &header, &relations)
}

/// A table with no rows is left out, since it would forbid what the documents merely lack.
fn write_table<const WIDTH: usize>(
    lines: &mut Lines,
    name: &str,
    columns: &[&str],
    rows: &[[String; WIDTH]],
) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    lines.blank_line()?;
    lines.table_header(0, name, columns)?;
    for row in rows {
        lines.row(1, &row[..columns.len()])?;
    }
    Ok(())
}

fn null() -> String {
    "null".to_owned()
}

fn cell(text: &str) -> String {
    spelled(text, needs_quotes(text, Place::Cell))
}

/// The type that allows anything is written as a bare `null`.
fn type_cell(name: &str) -> String {
    if name == "null" { null() } else { cell(name) }
}

fn spelled(text: &str, is_quoted: bool) -> String {
    if is_quoted {
        quoted(text, Escapes::Controls)
    } else {
        text.to_owned()
    }
}
