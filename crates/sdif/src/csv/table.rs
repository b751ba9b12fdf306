//! A sheet that comes back to a table: which columns and rows it has now, and how each cell is spelled.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Draft, Sink, shown};
use sdif_lexer::keys::ITEM;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{Place, needs_quotes};
use sdif_lint::for_writers as lint;
use sdif_parser::data::{Name, Node, Record, RecordColumn, Records};
use sdif_parser::syntax::Syntax;
use sdif_schema::{SchemaPart, key_columns};
use sdif_serde::csv::parts::{
    Cell, Contents, Kind, Returned, ReturnedRow, cell_text, check_blocks, choice, guarded,
    has_header, name_by_position, unguarded,
};

use super::Options;
use super::habit::{Habit, Rewritten};
use super::matching::{is_rewritten, is_same, match_rows};
use super::splice::{NewCell, NewColumn, NewRow, splice};
use super::with_schema::declared_kind;
use crate::{Code, Diagnostics, Document, Result, Schema, Statement, Value};

/// A column of the table as it is.
struct OldColumn<'a> {
    column: RecordColumn<'a>,
    /// What the sheet calls it.
    heading: String,
    holds_strings: bool,
    habit: Habit<'a>,
}

/// The cells of `record`, by column.
fn cells_of<'d>(record: Record<'d>, columns: &[RecordColumn<'d>]) -> Vec<Option<Node<'d>>> {
    if let Record::Row(row) = record {
        return row.cells().map(|cell| Some(Node::Value(cell))).collect();
    }
    let members: HashMap<_, _> = record.cells().collect();
    columns
        .iter()
        .map(|column| members.get(&column.name).copied())
        .collect()
}

fn old_columns<'a>(
    table: Records<'a>,
    cells: &[Vec<Option<Node<'a>>>],
    texts: &'a [Vec<Cow<'a, str>>],
    options: &Options,
    declared: impl Fn(&str) -> Option<Kind>,
) -> Vec<OldColumn<'a>> {
    let marks: Vec<_> = match table {
        Records::Rows(table) => table
            .columns()
            .map(|column| column.holds_strings())
            .collect(),
        _ => Vec::new(),
    };
    let old_column = |column: RecordColumn<'a>| {
        let (at, name) = (column.position, column.name.decoded());
        let holds_strings = marks.get(at) == Some(&true);
        let mut habit = Habit::default();
        for (cells, texts) in cells.iter().zip(texts) {
            habit.add(&texts[at], cells[at]);
        }
        habit.declare(declared(&name));
        if holds_strings {
            habit.kind = Some(Kind::Strings);
        }
        let heading = if has_header(options) {
            name.into_owned()
        } else {
            name_by_position(at)
        };
        OldColumn {
            column,
            heading,
            holds_strings,
            habit,
        }
    };
    table.columns().into_iter().map(old_column).collect()
}

/// The text of `doc` with the sheet in place of `table`, and the doubts about that.
pub(super) fn replace_table(
    doc: &Document<'_>,
    table: Records<'_>,
    bytes: Vec<u8>,
    options: &Options,
    schema: Option<&Schema>,
) -> Result<(String, Diagnostics)> {
    check_blocks(table, doc)?;
    let table_name = &*name_in_schema(doc, table);
    let in_schema = |name: &str| declared_kind(schema?, SchemaPart::Columns(table_name), name);
    let columns = table.columns();
    let cells: Vec<_> = table.iter().map(|row| cells_of(row, &columns)).collect();
    let texts_of = |row: &Vec<_>| row.iter().map(|&cell| cell_text(cell, options)).collect();
    let texts: Vec<Vec<_>> = cells.iter().map(texts_of).collect();
    let old = old_columns(table, &cells, &texts, options, in_schema);

    let mut waiting: HashMap<_, Vec<&OldColumn<'_>>> = HashMap::default();
    for column in old.iter().rev() {
        waiting
            .entry(guarded(&column.heading))
            .or_default()
            .push(column);
    }
    let declared = |name: &str| match waiting.get(&*guarded(name)) {
        Some(columns) => columns[0].habit.kind,
        None => in_schema(name),
    };
    let has_empty_rows = texts
        .iter()
        .any(|row| row.iter().all(|text| text.is_empty()));
    let contents = Contents::Table(table_name.to_owned());
    let may_be_empty =
        old.is_empty() || (texts.is_empty() && old.iter().all(|it| it.heading.is_empty()));
    let sheet = Returned::read(
        bytes,
        options,
        contents,
        &declared,
        may_be_empty,
        has_empty_rows,
    )?;
    let mut warnings = sheet.warnings.clone();
    if sheet.columns.is_empty() && (old.is_empty() || texts.is_empty()) {
        return Ok((doc.source().to_owned(), warnings));
    }

    // For each column of the sheet, the one that it was.
    let was = sheet
        .columns
        .iter()
        .map(|column| waiting.get_mut(&*guarded(&column.heading))?.pop());
    let was: Vec<_> = was.collect();
    let mut new_columns = Vec::new();
    for (column, old) in sheet.columns.iter().zip(&was) {
        let old = old.map(|old| old.column);
        new_columns.push(NewColumn {
            name: &column.name,
            old,
        });
    }
    if sheet.columns.is_empty() {
        new_columns.extend(old.iter().map(|old| NewColumn {
            name: &old.heading,
            old: Some(old.column),
        }));
    } else {
        let gone: Vec<_> = waiting.into_values().flatten().collect();
        warnings.append(check_gone(doc, table, gone, old.len())?);
    }

    // The columns that both have, by their positions in the sheet and in the table.
    let shared = was
        .iter()
        .enumerate()
        .filter_map(|(at, old)| Some((at, (*old)?.column)));
    let shared: Vec<_> = shared.collect();
    let old_rows: Vec<Vec<_>> = texts
        .iter()
        .map(|row| shared.iter().map(|(_, old)| &*row[old.position]).collect())
        .collect();
    let new_rows: Vec<Vec<_>> = sheet
        .rows
        .iter()
        .map(|row| shared.iter().map(|&(at, _)| &*row.cells[at]).collect())
        .collect();
    let declared_key = schema.map_or(&[][..], |schema| key_columns(schema, table_name));
    let key = key_positions(table, declared_key, &shared);
    let partners = match_rows(&old_rows, &new_rows, &key);

    let mut rows = Vec::new();
    let problems = sheet.diagnose(|sink| {
        check_keys(&old_rows, &new_rows, &key, sink, |row| {
            sheet.span(&sheet.rows[row], shared[key[0]].0)
        });
        let mut speller = Speller {
            sheet: &sheet,
            options,
            is_block: matches!(table, Records::Blocks(_)) && !table.is_empty(),
            rewritten: Rewritten::default(),
            doubted: HashSet::default(),
        };
        for (row, &partner) in sheet.rows.iter().zip(&partners) {
            if partner.is_none() && has_empty_rows && row.cells.iter().all(String::is_empty) {
                continue;
            }
            let cell = |(at, old): (usize, &Option<_>)| {
                let before = partner.zip(*old).map(|(row, old): (_, &OldColumn<'_>)| {
                    (
                        &*texts[row][old.column.position],
                        cells[row][old.column.position],
                    )
                });
                speller.cell(row, at, *old, before, sink)
            };
            let cells = was.iter().enumerate().map(cell).collect();
            rows.push(NewRow {
                old: partner,
                cells,
            });
        }
        speller.rewritten.report(sink);
    });
    warnings.append(problems.into_result()?);
    Ok((splice(doc, table, &new_columns, &rows), warnings))
}

/// What a schema calls `table`: its key, after those of whatever it is inside, as in `orders.lines`.
fn name_in_schema(doc: &Document<'_>, table: Records<'_>) -> String {
    let start = table.statement().key_span().start;
    let mut keys = Vec::new();
    let mut around = doc
        .statements()
        .take_while(|it| it.key_span().start <= start)
        .last();
    while let Some(Statement::Object(object)) = around.filter(|it| it.key_span().start < start) {
        keys.extend(Some(object.key()).filter(|&key| key != ITEM));
        around = object
            .statements()
            .take_while(|it| it.key_span().start <= start)
            .last();
    }
    keys.push(table.name().written());
    keys.join(".")
}

/// Warns of the columns that are `gone`. If all `count` are, this is no sheet of that table.
fn check_gone(
    doc: &Document<'_>,
    table: Records<'_>,
    mut gone: Vec<&OldColumn<'_>>,
    count: usize,
) -> Result<Diagnostics> {
    gone.sort_by_key(|old| old.column.position);
    let problems = Syntax::of(doc).diagnose(|sink| {
        if count > 0 && gone.len() == count {
            let message = format!(
                "the sheet has none of the columns of `{}`",
                shown(table.name().written())
            );
            let no_header = choice("no-header", "header(false)");
            let hint = format!(
                "check that it is this table's; if its first row is data, give {no_header}"
            );
            return sink.push(
                Draft::error(Code::Csv, message)
                    .at(table.span())
                    .hint(hint)
                    .naming([no_header]),
            );
        }
        for old in gone {
            let message = format!(
                "the sheet lacks the column `{}`, so it is removed",
                shown(&old.heading)
            );
            let doubt = Draft::warning(Code::Csv, message).at(old.column.span);
            sink.push(doubt.hint("to keep it, put it back in the sheet under this name"));
        }
    });
    problems.into_result()
}

/// Which of the `shared` columns identify a row. None do, unless all of the key's are there.
fn key_positions(
    table: Records<'_>,
    declared: &[String],
    shared: &[(usize, RecordColumn<'_>)],
) -> Vec<usize> {
    let position = |name: Name<'_>| shared.iter().position(|(_, column)| column.name == name);
    let found: Option<Vec<_>> = declared
        .iter()
        .map(|name| position(Name::new(name)))
        .collect();
    let by_default = || Vec::from_iter(table.key_column(None).and_then(|key| position(key.name)));
    found
        .filter(|found| !found.is_empty())
        .unwrap_or_else(by_default)
}

/// Refuses a key that the `new` rows repeat, unless the `old` ones repeated keys too.
fn check_keys(
    old: &[Vec<&str>],
    new: &[Vec<&str>],
    key: &[usize],
    sink: &mut Sink,
    span: impl Fn(usize) -> std::ops::Range<usize>,
) {
    let repeats = |rows: &[Vec<&str>]| {
        let mut first_with = HashMap::default();
        let mut found = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let own: Vec<_> = key
                .iter()
                .map(|&at| guarded(row[at]).into_owned())
                .collect();
            if !own.is_empty() && !own.iter().any(String::is_empty) {
                let first = *first_with.entry(own).or_insert(index);
                found.extend((first != index).then_some((first, index)));
            }
        }
        found
    };
    if !repeats(old).is_empty() {
        return;
    }
    for (first, again) in repeats(new) {
        let own: Vec<_> = key.iter().map(|&at| new[again][at]).collect();
        let message = format!("the key `{}` is repeated", shown(&own.join(",")));
        let problem = Draft::error(Code::DuplicateKey, message).at(span(again));
        sink.push(
            problem
                .see(span(first), "it first stands here")
                .hint("give each row a key of its own"),
        );
    }
}

fn value_of(cell: Option<Node<'_>>) -> Option<Value<'_>> {
    match cell? {
        Node::Value(value) => Some(value),
        _ => None,
    }
}

/// Decides how each cell of a sheet is written.
struct Speller<'a> {
    sheet: &'a Returned,
    options: &'a Options,
    is_block: bool,
    rewritten: Rewritten,
    /// The columns that have had their warning.
    doubted: HashSet<usize>,
}

impl<'a> Speller<'a> {
    /// The cell of `row` in the column `at`, given its text and its value `before`, if it had any.
    fn cell(
        &mut self,
        row: &'a ReturnedRow,
        at: usize,
        old: Option<&OldColumn<'a>>,
        before: Option<(&str, Option<Node<'_>>)>,
        sink: &mut Sink,
    ) -> NewCell<'a> {
        let (text, column) = (row.cells[at].as_str(), &self.sheet.columns[at]);
        let mut kind = column.kind;
        if let Some((old_text, cell)) = before {
            if is_same(old_text, text) {
                return NewCell::Kept;
            }
            if is_rewritten(old_text, text) {
                self.rewritten.add(value_of(cell), [old_text, text], || {
                    self.sheet.span(row, at)
                });
                return NewCell::Kept;
            }
            // A `'` that the document had already is the author's, and was no guard.
            if self.sheet.had_guards && unguarded(old_text) != old_text && guarded(text) != text {
                return NewCell::Spelled(quoted(&guarded(text), Escapes::Controls).into());
            }
            // Among mixed cells, one that had quotes to be text stays text.
            let was_quoted = value_of(cell).is_some_and(|value| value.is_quoted());
            if kind == Kind::Mixed
                && was_quoted
                && matches!(kind.read(old_text, self.options), Cell::Typed(_))
            {
                kind = Kind::Strings;
            }
        }
        let habit = old.map(|old| &old.habit);
        let usual = habit.filter(|habit| !habit.is_declared && kind == column.kind);
        match usual.and_then(|habit| habit.spellings.get(text)) {
            Some(Some(spelling)) => return NewCell::Spelled(Cow::Borrowed(spelling)),
            Some(None) => return NewCell::Absent,
            None => {}
        }
        let cell = kind.read(text, self.options);
        if let Some(doubt) =
            habit.and_then(|habit| habit.misfit(&column.name, text, &cell, self.options))
            && self.doubted.insert(at)
        {
            sink.push(doubt.at(self.sheet.span(row, at)));
        }
        let holds_strings = old.is_some_and(|old| old.holds_strings);
        let is_quoted = match cell {
            _ if self.is_block && text.is_empty() && (old.is_none() || before.is_none()) => {
                return NewCell::Absent;
            }
            // A `$` column has no null, and exports the empty string for none.
            Cell::Null if holds_strings => return NewCell::Spelled("\"\"".into()),
            Cell::Null => return NewCell::Spelled("null".into()),
            Cell::Typed(spelling) => return NewCell::Spelled(spelling),
            Cell::Text(_) if self.is_block => {
                needs_quotes(text, Place::Field) || lint::is_doubtful_value(&column.name, text)
            }
            Cell::Text(_) => {
                let place = if holds_strings {
                    Place::StringCell { is_first: true }
                } else {
                    Place::Cell
                };
                needs_quotes(text, place)
                    || lint::ends_with_fence(text)
                    || lint::is_markdown_row(text)
            }
        };
        NewCell::Spelled(if is_quoted {
            quoted(text, Escapes::Controls).into()
        } else {
            text.into()
        })
    }
}
