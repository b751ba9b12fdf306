//! The first reading of a sheet, which finds its faults and its columns.

use sdif_diagnostic::{Code, Draft, Severity, Sink};
use sdif_parser::Limits;

use super::cells::{Kind, Tally, doubt_guesses};
use super::header::{Column, Header, numbered};
use super::options::{Contents, Options, choice};
use super::quotes;
use super::relations::EdgeList;
use super::sheet::{Row, Sheet};
use super::title::{Remedy, ragged};

/// Excel may save this many columns, however few are in use.
const WIDEST_SHEET: usize = 16_384;

/// The kind of each column or predicate, by its name, that need not be guessed.
pub(super) type Declared<'a> = &'a dyn Fn(&str) -> Option<Kind>;

pub(super) enum Layout {
    Table(Vec<Column>),
    Edges(EdgeList),
}

/// The layout, or `None` if `sink` was given errors. The error is one that ends the reading.
pub(super) fn survey(
    sheet: Sheet<'_>,
    options: &Options,
    declared: Declared<'_>,
    sink: &mut Sink,
) -> Result<Option<Layout>, Draft> {
    if let Some(fault) = quotes::fault(sheet) {
        let mend = "put quotes around the whole cell, and write each quote inside it as `\"\"`";
        return Err(Remedy::offer(
            Remedy::find(sheet, options).as_ref(),
            fault,
            mend,
        ));
    }
    let mut first = first_row(sheet, options)?;
    if let Some(rival) = sheet.dialect.rival {
        sink.push(two_delimiters(sheet.dialect.delimiter, rival).at(first.span.clone()));
    }
    let has_header = !options.no_header;
    let header = has_header.then(|| Header::complete(sheet, &mut first, sink));
    let tallies = tally_columns(sheet, &first, options, sink)?;
    if sink.has_errors() {
        return Ok(None);
    }
    let mut columns = match header {
        Some(header) => header.columns(&first, &tallies, options, declared, sink)?,
        None => numbered(&tallies, options.limits.max_columns),
    };
    if columns.len() > options.limits.max_columns {
        return Err(too_many_columns(&first, &options.limits));
    }
    if matches!(options.part, Contents::Relations(_)) {
        let edges = EdgeList::survey(sheet, &first, &columns, options, declared, sink)?;
        return Ok(Some(Layout::Edges(edges)));
    }
    let mut guessed = Vec::new();
    for column in &mut columns {
        match declared(&column.name) {
            Some(kind) => column.kind = kind,
            None => guessed.push((column.name.as_str(), &tallies[column.index])),
        }
    }
    doubt_guesses(&guessed, sheet, options, sink);
    Ok(Some(Layout::Table(columns)))
}

fn first_row(sheet: Sheet<'_>, options: &Options) -> Result<Row, Draft> {
    let Some(first) = sheet.rows().next() else {
        let skip = choice("skip", "skip");
        let hint = match options.skip {
            0 => "check that this is the right file".to_owned(),
            _ => format!("{skip} passes over all of them"),
        };
        return Err(
            Draft::error(Code::Csv, "there are no rows, not even a header")
                .hint(hint)
                .naming([skip]),
        );
    };
    if first.cells.len() > options.limits.max_columns.max(WIDEST_SHEET) {
        return Err(too_many_columns(&first, &options.limits));
    }
    Ok(first)
}

fn too_many_columns(first: &Row, limits: &Limits) -> Draft {
    let (what, limit) = ("the number of columns", limits.max_columns);
    Draft::over_limit(Code::PolicyTableColumnCount, what, limit, "max-columns")
        .at(first.span.clone())
}

/// Reads every row, and reports those that do not fit the `first`.
fn tally_columns(
    sheet: Sheet<'_>,
    first: &Row,
    options: &Options,
    sink: &mut Sink,
) -> Result<Vec<Tally>, Draft> {
    let width = first.cells.len();
    let mut tallies = vec![Tally::default(); width];
    // Each of these is pointed out only once.
    let mut looks_for_header = !options.no_header && width > 1;
    let mut looks_for_swallowed = sheet.dialect.has_quotes && width > 1;
    let mut looks_for_blank = width == 1 && !options.keeps_empty_rows;
    let mut remedy = None;

    let mut rows = sheet.data_rows(!options.no_header);
    let mut row = Row::default();
    let mut count = 0;
    let mut previous_end = None;
    while rows.read(&mut row) {
        count += 1;
        check_limits(&row, count, &options.limits)?;
        if row.cells.len() != width {
            if !sink.has_errors() {
                remedy = Remedy::find(sheet, options);
                if let Some(blame) = Remedy::blame_first_row(remedy.as_ref(), sheet, first, options)
                {
                    return Err(blame);
                }
            }
            sink.push_with(Severity::Error, || ragged(&row, width, remedy.as_ref()));
            continue;
        }
        for (index, (tally, cell)) in tallies.iter_mut().zip(&row.cells).enumerate() {
            tally.add(cell, row.spot(index), options);
        }
        if looks_for_header
            && row.cells.as_slice() == first.cells.as_slice()
            && row.cells == first.cells
        {
            looks_for_header = false;
            let message = "this row repeats the header, and is kept as data";
            let doubt = Draft::warning(Code::Csv, message).at(row.span.clone());
            sink.push(doubt.hint("if files were joined here, remove it"));
        }
        if looks_for_swallowed && let Some(doubt) = quotes::swallowed_rows(sheet, &row) {
            looks_for_swallowed = false;
            let mend = "close the quote on its line, unless the cell is meant so";
            sink.push(Remedy::offer(
                Remedy::no_quotes(sheet).as_ref(),
                doubt,
                mend,
            ));
        }
        if looks_for_blank {
            let above = previous_end.unwrap_or(first.span.end.min(row.span.start));
            if !(count == 1 && options.no_header) && sheet.lines_between(above, row.span.start) > 0
            {
                looks_for_blank = false;
                let message = "the blank line above this row is left out, as is any later one";
                let doubt = Draft::warning(Code::Csv, message).at(row.span.clone());
                sink.push(doubt.hint("if it is an empty cell, write `\"\"` on it"));
            }
            previous_end = Some(row.span.end);
        }
    }
    Ok(tallies)
}

fn check_limits(row: &Row, count: usize, limits: &Limits) -> Result<(), Draft> {
    let is_too_long = |text: &str| text.len() > limits.max_string;
    let refusal = if count > limits.max_rows {
        let what = "the number of rows";
        Draft::over_limit(Code::PolicyTableRowCount, what, limits.max_rows, "max-rows")
    } else if is_too_long(row.cells.as_slice()) && row.cells.iter().any(is_too_long) {
        let what = "the length of a cell";
        Draft::over_limit(
            Code::PolicyStringLength,
            what,
            limits.max_string,
            "max-string",
        )
    } else {
        return Ok(());
    };
    Err(refusal.at(row.span.clone()))
}

fn two_delimiters(taken: u8, rival: u8) -> Draft {
    let [taken, rival] = [taken, rival].map(u8::escape_ascii);
    let message = format!("the cells are split at `{taken}`, but `{rival}` would fit as well");
    let delimiter = choice("delimiter", "delimiter");
    Draft::warning(Code::Csv, message)
        .hint(format!("say which is meant with {delimiter}"))
        .naming([delimiter])
}
