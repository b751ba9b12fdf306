//! An import whose types come from a schema.

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Draft, shown};
use sdif_lexer::keys::{escape_compact, unescape};
use sdif_lexer::line::line_start;
use sdif_schema::{SchemaPart, declaration, declarations, typing_of};
use sdif_serde::csv::parts::{
    Contents, Kind, blame_cells, choice, contents, import_declared, with_way_to_read,
};

use super::{Imported, Options};
use crate::{Code, Limits, Loader, Result, Schema};

/// What a schema says of a table that holds for that table alone.
const ABOUT_ONE_TABLE: [Code; 6] = [
    Code::Bound,
    Code::Type,
    Code::Enum,
    Code::RequiredCell,
    Code::RequiredColumn,
    Code::DuplicateKey,
];

/// Like [`import`](super::import()), but each column or predicate that `schema` declares has that
/// type, and a table's cells are validated. `TRUE` and `True` are booleans too.
///
/// Unless the options name the table, it is the only one that the schema declares.
///
/// ```
/// use sdif::csv::{Options, import_with_schema};
///
/// let schema = sdif::Schema::parse(
///     "@sdif 1.0\nkind Schema\ncolumns[table,name,type]:\n  apps\tversion\tString\n  apps\tlive\tBoolean\n",
/// )?;
/// let apps = import_with_schema("version,live\n1.10,TRUE\n", &Options::new(), &schema)?;
/// assert_eq!(apps.to_string(), "@sdif 1.0\napps[version,live]:\n  \"1.10\"\ttrue\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for `import`; `SDIF_USAGE` if the schema does not say which table this is; the errors of
/// validation, each at its cell of the sheet.
pub fn import_with_schema(
    bytes: impl Into<Vec<u8>>,
    options: &Options,
    schema: &Schema,
) -> Result<Imported> {
    let table = match contents(options) {
        Contents::Relations(_) => {
            let declared = |name: &str| declared_kind(schema, SchemaPart::Relations, name);
            return import_declared(bytes.into(), options, &declared);
        }
        Contents::Table(name) => declared_table(schema, Some(name))?,
        Contents::Unnamed => declared_table(schema, None)?,
    };
    let written = escape_compact(&table, false);
    let declared = |name: &str| declared_kind(schema, SchemaPart::Columns(&written), name);
    let imported = import_declared(bytes.into(), &options.clone().table(&table), &declared)?;

    // The sheet was within its limits, and no problem may be crowded out by those of other parts.
    let mut limits = Limits::default();
    (limits.max_size, limits.max_string) = (Limits::MAX_SIZE, Limits::MAX_SIZE);
    (limits.max_rows, limits.max_columns) = (usize::MAX, usize::MAX);
    limits.max_diagnostics = usize::MAX;
    let text = imported.to_string();
    let problems = schema.validate(&Loader::new().limits(limits).parse(&text)?);
    // Under the version and any comments stands the header, and each line after it is a row.
    let header_line = 2 + text
        .lines()
        .skip(1)
        .take_while(|line| line.starts_with('#'))
        .count();
    let mut at_cells = Vec::new();
    for problem in problems
        .iter()
        .filter(|it| ABOUT_ONE_TABLE.contains(&it.code()))
    {
        let Some(place) = problem
            .location()
            .filter(|place| place.line() >= header_line)
        else {
            continue;
        };
        let start = place.range().start;
        let column = text[line_start(&text, start)..start].matches('\t').count();
        at_cells.push((
            place.line().checked_sub(header_line + 1),
            column,
            move |cell: &str| {
                let restated = Draft::restating(problem).severity(problem.severity());
                let could_be_null =
                    problem.code() == Code::Type && !cell.starts_with(char::is_numeric);
                let is_comma_number = problem.code() == Code::Type && cell.contains(',');
                match could_be_null || is_comma_number {
                    true => with_way_to_read(restated, cell, options),
                    false => restated,
                }
            },
        ));
    }
    blame_cells(imported, at_cells)
}

/// The kind that `schema` gives the column or the predicate `name`, which is not escaped.
pub(super) fn declared_kind(schema: &Schema, of: SchemaPart<'_>, name: &str) -> Option<Kind> {
    let found = match of {
        SchemaPart::Relations => declaration(schema, of, name),
        _ => declaration(schema, of, &escape_compact(name, false)),
    };
    Kind::declared(typing_of(schema, found?))
}

/// The name of the table that the sheet is: the `wanted` one, or else the only one.
fn declared_table(schema: &Schema, wanted: Option<&str>) -> Result<String> {
    let tables: Vec<_> = sdif_schema::tables_with_columns(schema)
        .map(unescape)
        .collect();
    let has_columns = |name: &str| {
        !declarations(schema, SchemaPart::Columns(&escape_compact(name, false))).is_empty()
    };
    let message = match (wanted, &tables[..]) {
        (Some(name), _) if has_columns(name) => return Ok(name.to_owned()),
        (None, [only]) => return Ok(only.to_string()),
        (None, _) if has_columns("rows") => return Ok("rows".to_owned()),
        (_, []) => "the schema declares no columns".to_owned(),
        (Some(name), _) => format!("the schema declares no columns for `{}`", shown(name)),
        (None, _) => "the schema declares several tables, and the sheet is one".to_owned(),
    };
    let choices: Vec<_> = tables
        .iter()
        .map(|name| choice("table", &format!("table({name:?})")).with_value(name))
        .collect();
    let spelled: Vec<_> = choices.iter().map(ToString::to_string).collect();
    let hint = match wanted.and_then(|name| did_you_mean(name, tables.iter().map(AsRef::as_ref))) {
        Some(near_miss) => near_miss,
        None if tables.is_empty() => "add a table `columns[table,name,type]` to it".to_owned(),
        None => format!("give {}", spelled.join(" or ")),
    };
    Err(Draft::error(Code::Usage, message)
        .hint(hint)
        .naming(choices)
        .about_file(None))
}
