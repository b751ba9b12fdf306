//! The first reading of a sheet, which finds its faults and its columns.

use sdif_diagnostic::{Code, Draft, Severity, Sink};
use sdif_parser::Limits;

use super::header::{self, Column};
use super::options::{Contents, Options, choice};
use super::quotes;
use super::relations::EdgeList;
use super::sheet::{Row, Sheet};
use super::table::Kind;
use super::title::{BetterHeader, ragged};

pub(super) enum Layout {
    Table(Vec<Column>),
    Edges(EdgeList),
}

/// The layout, or `None` if `sink` was given errors. The error is one that ends the reading.
pub(super) fn survey(
    sheet: &Sheet,
    options: &Options,
    sink: &mut Sink,
) -> Result<Option<Layout>, Draft> {
    if sheet.dialect.has_quotes {
        quotes::check(&sheet.text, sheet.dialect.start, sheet.dialect.delimiter)?;
    }
    let first = first_row(sheet, options)?;
    if let Some(rival) = sheet.dialect.rival {
        sink.push(two_delimiters(sheet.dialect.delimiter, rival).at(first.span.clone()));
    }
    let kinds = kinds_of_columns(sheet, &first, options, sink)?;
    if sink.has_errors() {
        return Ok(None);
    }
    let has_header = !options.no_header;
    let columns = if has_header {
        header::named(sheet, &first, &kinds, sink)
    } else {
        header::numbered(&kinds)
    };
    if sink.has_errors() {
        return Ok(None);
    }
    if !matches!(options.part, Contents::Relations) {
        return Ok(Some(Layout::Table(columns)));
    }
    let edges = EdgeList::survey(
        sheet.data_rows(has_header),
        &first,
        has_header,
        &columns,
        sink,
    )?;
    Ok(Some(Layout::Edges(edges)))
}

fn first_row(sheet: &Sheet, options: &Options) -> Result<Row, Draft> {
    let mut first = Row::default();
    if !sheet.rows().read(&mut first) {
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
    }
    let limit = options.limits.max_columns;
    if first.cells.len() > limit {
        let what = "the number of columns";
        let refusal = Draft::over_limit(Code::PolicyTableColumnCount, what, limit, "max-columns");
        return Err(refusal.at(first.span));
    }
    Ok(first)
}

/// Reads every row, and reports those that do not fit the `first`.
fn kinds_of_columns(
    sheet: &Sheet,
    first: &Row,
    options: &Options,
    sink: &mut Sink,
) -> Result<Vec<Kind>, Draft> {
    let width = first.cells.len();
    let mut kinds = vec![Kind::Empty; width];
    // A repeated header is pointed out only once.
    let mut looks_for_header = !options.no_header && width > 1;
    let mut rows = sheet.data_rows(!options.no_header);
    let mut row = Row::default();
    let mut count = 0;
    while rows.read(&mut row) {
        count += 1;
        check_limits(&row, count, &options.limits)?;
        if row.cells.len() != width {
            if !sink.has_errors()
                && first.filled_cells() == 1
                && let Some(better) = BetterHeader::find(sheet)
            {
                return Err(better.blame(first));
            }
            sink.push_with(Severity::Error, || ragged(&row, width));
            continue;
        }
        for (kind, cell) in kinds.iter_mut().zip(&row.cells) {
            kind.add(cell);
        }
        if looks_for_header
            && row.cells.as_slice() == first.cells.as_slice()
            && row.cells == first.cells
        {
            looks_for_header = false;
            let doubt = Draft::warning(
                Code::Csv,
                "this row repeats the header, and is kept as data",
            );
            sink.push(
                doubt
                    .at(row.span.clone())
                    .hint("if files were joined here, remove it"),
            );
        }
    }
    Ok(kinds)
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
