//! The names of the columns.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_lexer::spelling::{is_date, is_date_time, is_number};

use super::cells::{Kind, Tally};
use super::options::{Options, choice, delimiter_choice};
use super::sheet::{Row, Sheet};
use super::survey::Declared;
use super::title::{Remedy, ShortHeader, lines_of_title};

/// A column that is kept.
pub(super) struct Column {
    /// Which cell of a row it is.
    pub(super) index: usize,
    /// What the header says there.
    pub(super) heading: String,
    /// That, unless another column has it first. Not yet escaped.
    pub(super) name: String,
    pub(super) kind: Kind,
}

impl Column {
    fn new(index: usize, heading: String, tally: &Tally) -> Self {
        Self {
            index,
            name: heading.clone(),
            heading,
            kind: tally.kind(),
        }
    }
}

/// What the column at `index` is called if nothing names it.
pub fn name_by_position(index: usize) -> String {
    format!("column{}", index + 1)
}

/// The columns of a sheet that has no header. With more than `limit`, its empty ones are padding.
pub(super) fn numbered(mut tallies: &[Tally], limit: usize) -> Vec<Column> {
    if tallies.len() > limit {
        let last_used = tallies.iter().rposition(|tally| tally.has_data);
        tallies = &tallies[..=last_used.unwrap_or(0)];
    }
    let column = |(index, tally)| Column::new(index, name_by_position(index), tally);
    tallies.iter().enumerate().map(column).collect()
}

/// Where the names of the columns stand.
pub(super) struct Header<'t> {
    sheet: Sheet<'t>,
    spans: Vec<Range<usize>>,
}

impl<'t> Header<'t> {
    /// The header that is the `first` row. If that is one name short, it is given the empty one.
    pub(super) fn complete(sheet: Sheet<'t>, first: &mut Row, sink: &mut Sink) -> Self {
        let mut spans: Vec<_> = sheet.cell_spans(first.span.start).collect();
        let Range { start, end } = first.span;
        match ShortHeader::of(sheet) {
            None => {}
            Some(ShortHeader::EmptyLastColumn) => {
                first.cells.push_field("");
                spans.push(end..end);
            }
            Some(ShortHeader::RowNames { is_certain }) => {
                first.cells = std::iter::once("").chain(&first.cells).collect();
                spans.insert(0, start..start);
                if !is_certain {
                    let message = "this header is one name short, so the first column gets the empty name, as in R";
                    let lines = lines_of_title(sheet).unwrap_or(1);
                    let skip = choice("skip", &format!("skip({lines})")).with_value(lines);
                    let hint = format!(
                        "if another column lacks its name, add that; if a cell holds the delimiter, \
                         put quotes around it; if this row is a title, give {skip}"
                    );
                    let doubt = Draft::warning(Code::Csv, message).at(start..end);
                    sink.push(doubt.hint(hint).naming([skip]));
                }
            }
        }
        Self { sheet, spans }
    }

    /// The columns that `row` names. `tallies` say what stands under each of its cells.
    pub(super) fn columns(
        &self,
        row: &Row,
        tallies: &[Tally],
        options: &Options,
        declared: Declared<'_>,
        sink: &mut Sink,
    ) -> Result<Vec<Column>, Draft> {
        let (sheet, spans) = (self.sheet, &self.spans[..]);
        let mut columns = Vec::new();
        for (index, (name, tally)) in row.cells.iter().zip(tallies).enumerate() {
            // Spreadsheets save their unused columns too.
            if !spans[index].is_empty() || tally.has_data {
                columns.push(Column::new(index, name.to_owned(), tally));
            }
        }
        // Names that are all expected leave no doubt that this is the header.
        if columns
            .iter()
            .all(|column| declared(&column.name).is_some())
        {
            number_repeats(&mut columns, spans, sink);
            return Ok(columns);
        }
        if lacks_too_many_names(&columns, spans)
            && let Some(title) = Remedy::title(sheet)
            && let Some(blame) = Remedy::blame_first_row(Some(&title), sheet, row, options)
        {
            return Err(blame);
        }
        if looks_like_data(&columns) {
            let no_header = choice("no-header", "header(false)");
            let doubt =
                Draft::warning(Code::Csv, "this row names the columns, but looks like data");
            let hint = format!("if it is data, give {no_header}");
            sink.push(doubt.at(row.span.clone()).hint(hint).naming([no_header]));
        }
        check_spelling(&columns, spans, sink);
        name_the_unnamed(&mut columns, spans, sink);
        number_repeats(&mut columns, spans, sink);
        Ok(columns)
    }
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

/// Calls the second `a` `a_2`, and so on, passing over names that other columns have.
fn number_repeats(columns: &mut [Column], spans: &[Range<usize>], sink: &mut Sink) {
    let mut taken: HashSet<_> = columns.iter().map(|column| column.name.clone()).collect();
    // For each name, its first column and its last number.
    let mut seen = HashMap::default();
    for column in columns {
        let (first, number) = seen.entry(column.name.clone()).or_insert((column.index, 1));
        if *first == column.index {
            continue;
        }
        let repeated = column.name.clone();
        while !taken.insert(column.name.clone()) {
            *number += 1;
            column.name = format!("{repeated}_{number}");
        }
        let no_header = choice("no-header", "header(false)");
        let message = format!(
            "the column `{}` is repeated, so this one is called `{}`",
            shown(&repeated),
            shown(&column.name)
        );
        sink.push(
            Draft::warning(Code::Csv, message)
                .at(spans[column.index].clone())
                .see(spans[*first].clone(), "it first stands here")
                .hint(format!("rename one; if this row is data, give {no_header}"))
                .naming([no_header]),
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
        let delimiter = delimiter_choice(other);
        let doubt = Draft::warning(Code::Csv, "the whole header is the name of one column");
        sink.push(
            doubt
                .at(spans[only.index].clone())
                .hint(format!("for several, give {delimiter}"))
                .naming([delimiter]),
        );
    }
}
