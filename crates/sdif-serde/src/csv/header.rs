//! The names of the columns.

use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_lexer::spelling::{is_date, is_date_time, is_number};

use super::options::choice;
use super::sheet::{Row, Sheet};
use super::table::Kind;
use super::title::BetterHeader;

/// A column that is kept.
pub(super) struct Column {
    /// Which cell of a row it is.
    pub(super) index: usize,
    /// Not yet escaped.
    pub(super) name: String,
    pub(super) kind: Kind,
}

fn name_by_position(index: usize) -> String {
    format!("column{}", index + 1)
}

/// The columns of a sheet that has no header.
pub(super) fn numbered(kinds: &[Kind]) -> Vec<Column> {
    let mut columns = Vec::new();
    for (index, &kind) in kinds.iter().enumerate() {
        columns.push(Column {
            index,
            name: name_by_position(index),
            kind,
        });
    }
    columns
}

/// The columns that `header` names. `kinds` says what stands under each of its cells.
pub(super) fn named(sheet: &Sheet, header: &Row, kinds: &[Kind], sink: &mut Sink) -> Vec<Column> {
    let spans = sheet.cell_spans(header);
    let mut columns = Vec::new();
    for (index, (name, &kind)) in header.cells.iter().zip(kinds).enumerate() {
        // Spreadsheets save their unused columns too.
        if !spans[index].is_empty() || kind != Kind::Empty {
            columns.push(Column {
                index,
                name: name.to_owned(),
                kind,
            });
        }
    }
    if lacks_too_many_names(&columns, &spans)
        && let Some(better) = BetterHeader::find(sheet)
    {
        sink.push(better.blame(header));
        return columns;
    }
    name_the_unnamed(&mut columns, &spans, sink);
    check_repeats(&columns, &spans, sink);
    check_spelling(&columns, &spans, sink);
    if looks_like_data(&columns) {
        let no_header = choice("no-header", "header(false)");
        let doubt = Draft::warning(Code::Csv, "this row names the columns, but looks like data");
        let hint = format!("if it is data, give {no_header}");
        sink.push(doubt.at(header.span.clone()).hint(hint).naming([no_header]));
    }
    columns
}

/// Whether a number stands above numbers, or every name is a date or a number.
///
/// Years are common names of columns, and so is `0,1,2`, as pandas numbers them.
fn looks_like_data(columns: &[Column]) -> bool {
    let is_label = |column: &Column| {
        column.name.parse().is_ok_and(|number: usize| {
            (1800..2200).contains(&number) || number.abs_diff(column.index) <= 1
        })
    };
    let is_odd_number = |column: &Column| is_number(&column.name) && !is_label(column);
    let heads_numbers = |column: &Column| column.kind == Kind::Numbers && is_odd_number(column);
    let is_value = |column: &Column| {
        is_odd_number(column) || is_date(&column.name) || is_date_time(&column.name)
    };
    columns.iter().any(heads_numbers) || columns.iter().all(is_value)
}

/// The unnamed columns at the left are an index, as pandas saves it. One more may be an oversight.
fn lacks_too_many_names(columns: &[Column], spans: &[Range<usize>]) -> bool {
    let is_unnamed = |column: &&Column| spans[column.index].is_empty();
    let after_index = columns.iter().skip_while(is_unnamed);
    let unnamed = after_index.clone().filter(is_unnamed).count();
    unnamed > 1 || (unnamed == 1 && after_index.count() == 2)
}

/// The first column with no name keeps the empty one, so that it is exported as it came.
fn name_the_unnamed(columns: &mut [Column], spans: &[Range<usize>], sink: &mut Sink) {
    let mut is_empty_name_taken = false;
    for (position, column) in columns.iter_mut().enumerate() {
        if !column.name.is_empty() {
            continue;
        }
        let mut message = format!("column {} has data but no name", column.index + 1);
        if is_empty_name_taken {
            column.name = name_by_position(column.index);
            message += &format!(", so it is called `{}`", column.name);
        }
        if is_empty_name_taken || (position > 0 && spans[column.index].is_empty()) {
            let skip = choice("skip", "skip").with_value("N");
            let doubt = Draft::warning(Code::Csv, message).at(spans[column.index].clone());
            sink.push(
                doubt
                    .hint(format!("name it; if this row is a title, give {skip}"))
                    .naming([skip]),
            );
        }
        is_empty_name_taken = true;
    }
}

fn check_repeats(columns: &[Column], spans: &[Range<usize>], sink: &mut Sink) {
    let mut first_with_name = HashMap::default();
    for column in columns {
        let first = *first_with_name.entry(&column.name).or_insert(column.index);
        if first == column.index {
            continue;
        }
        let skip = choice("skip", "skip").with_value("N");
        let no_header = choice("no-header", "header(false)");
        let message = format!("the column `{}` is repeated", shown(&column.name));
        sink.push(
            Draft::error(Code::Csv, message)
                .at(spans[column.index].clone())
                .see(spans[first].clone(), "it first stands here")
                .hint(format!(
                    "rename one; if this row is no header, give {skip} or {no_header}"
                ))
                .naming([skip, no_header]),
        );
    }
}

/// Warns of names that suggest another layout than the one that was read.
fn check_spelling(columns: &[Column], spans: &[Range<usize>], sink: &mut Sink) {
    if let Some(column) = columns
        .iter()
        .find(|column| column.name.trim() != column.name)
    {
        let message = "white space at the edge of a name or a cell is kept as part of it";
        let doubt = Draft::warning(Code::Csv, message).at(spans[column.index].clone());
        sink.push(doubt.hint("if it is only there for the layout, remove it from the file"));
    }
    if let [only] = columns
        && spans[only.index].len() == only.name.len()
        && let Some(other) = only
            .name
            .chars()
            .find(|&character| "|,;\t".contains(character))
    {
        let other = other.escape_default();
        let delimiter =
            choice("delimiter", &format!("delimiter('{other}')")).with_value(format!("'{other}'"));
        let doubt = Draft::warning(Code::Csv, "the whole header is the name of one column");
        sink.push(
            doubt
                .at(spans[only.index].clone())
                .hint(format!("for several, give {delimiter}"))
                .naming([delimiter]),
        );
    }
}
