//! Rows that do not fit the first one: why, and which options would make them.
//!
//! The first row may be a title, or a header that is one name short; or the delimiter is another,
//! or quotes are ordinary text. A hint names options only after the file was read with them, so
//! following it does not end in the next refusal.

use foldhash::HashSet;
use sdif_diagnostic::position::Locator;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Setting};
use sdif_lexer::spelling::is_number;

use super::dialect::{Dialect, SAMPLE_ROWS, most_common};
use super::options::{Options, choice, delimiter_choice};
use super::quotes;
use super::sheet::{Row, Sheet};

/// Why a header has one cell fewer than each row under it.
#[derive(Clone, Copy)]
pub(super) enum ShortHeader {
    /// The rows end with a delimiter.
    EmptyLastColumn,
    /// The rows start with their names, as R writes them.
    RowNames { is_certain: bool },
}

impl ShortHeader {
    pub(super) fn of(sheet: Sheet<'_>) -> Option<Self> {
        let mut rows = sheet.rows().peekable();
        let header = rows.next()?;
        let first = rows.peek()?.clone();
        let mut names = HashSet::default();
        let (mut end_empty, mut have_names, mut have_numbers) = (true, true, false);
        let has_number = |row: &Row| row.cells.iter().skip(1).any(is_number);
        for row in rows {
            if row.cells.len() != header.cells.len() + 1 {
                return None;
            }
            end_empty &= row.cells[header.cells.len()].is_empty();
            have_names =
                have_names && !row.cells[0].is_empty() && names.insert(row.cells[0].to_owned());
            have_numbers = have_numbers || has_number(&row);
        }
        if end_empty && header.cells.len() > 1 {
            return Some(Self::EmptyLastColumn);
        }
        let is_quoted =
            |row: &Row| sheet.dialect.has_quotes && sheet.text[row.span.clone()].starts_with('"');
        let is_data = has_number(&first) || &first.cells[0] == "1";
        let is_certain = is_data && is_quoted(&header) && is_quoted(&first);
        let is_title = header.cells.len() == 1
            || header.filled_cells() < header.cells.len()
            || sheet.lines_between(header.span.end, first.span.start) > 0
            || (have_numbers && !is_data);
        (have_names && (is_certain || !is_title)).then_some(Self::RowNames { is_certain })
    }
}

/// If a later row looks more like a header than the first does, the number of lines above it. That
/// is the first row of the usual width that has a name in all its cells, or all but an index's.
pub(super) fn lines_of_title(sheet: Sheet<'_>) -> Option<usize> {
    let sample: Vec<_> = sheet.rows().take(SAMPLE_ROWS).collect();
    let width = most_common(sample.iter().skip(1).map(|row| row.cells.len()))?;
    // Rows that are narrower than the first do not make that one a title.
    if sample[0].cells.len() > width {
        return None;
    }
    let most_filled = sample.iter().map(Row::filled_cells).max()?;
    let is_header = |row: &Row| {
        let unnamed_index = usize::from(row.cells[0].is_empty());
        row.cells.len() == width && row.filled_cells() + unnamed_index >= most_filled.min(width)
    };
    let index = sample.iter().position(is_header)?;
    // A header has a row of data under it.
    (index > 0 && index + 1 < sample.len()).then(|| line_of(sheet, &sample[index]) - 1)
}

fn line_of(sheet: Sheet<'_>, row: &Row) -> usize {
    Locator::new(sheet.text).locate(row.span.start).0
}

/// The first row that has another number of cells than the first of all.
fn first_ragged(sheet: Sheet<'_>) -> Option<Row> {
    let mut rows = sheet.rows();
    let width = rows.next()?.cells.len();
    rows.find(|row| row.cells.len() != width)
}

/// The number of columns, if `sheet` is a table with no fault.
fn even_width(sheet: Sheet<'_>) -> Option<usize> {
    let width = sheet.rows().next()?.cells.len();
    let is_even = first_ragged(sheet).is_none() || ShortHeader::of(sheet).is_some();
    (is_even && quotes::fault(sheet).is_none()).then_some(width)
}

/// Options with which a file reads, and what they suppose.
#[derive(Clone, Default)]
pub(super) struct Remedy {
    reasons: Vec<String>,
    settings: Vec<Setting>,
    has_title: bool,
}

impl Remedy {
    /// The fewest changes to `options` that make a table of `sheet`.
    pub(super) fn find(sheet: Sheet<'_>, options: &Options) -> Option<Self> {
        let cut = |options: &Options| Sheet {
            text: sheet.text,
            dialect: Dialect::of(sheet.text, options),
        };
        let mut found = Vec::new();
        for drops_quotes in [false, true] {
            for delimiter in [None, Some('|'), Some(';'), Some('\t'), Some(','), Some(' ')] {
                let lacks = |mark: char| !sheet.text.contains(mark);
                if delimiter.is_some_and(lacks) || (drops_quotes && lacks('"')) {
                    continue;
                }
                let mut tried = options.clone();
                let mut remedy = Self::default();
                if let Some(delimiter) = delimiter {
                    tried.delimiter = Some(delimiter);
                    let reason = format!("`{}` separates the cells", delimiter.escape_default());
                    remedy.add(reason, delimiter_choice(delimiter));
                }
                if drops_quotes {
                    tried.no_quotes = true;
                    remedy.add_no_quotes();
                }
                // Any text is one column, under a delimiter that it lacks.
                let fewest = if delimiter.is_some() { 2 } else { 1 };
                let reads =
                    |tried: &Options| even_width(cut(tried)).is_some_and(|width| width >= fewest);
                if !remedy.settings.is_empty() && reads(&tried) {
                    found.push(remedy);
                } else if let Some(lines) = lines_of_title(cut(&tried))
                    && reads(&tried.skip(lines))
                {
                    remedy.add_title(lines);
                    found.push(remedy);
                }
            }
        }
        // Passing over lines loses them, so that is the last resort.
        found
            .into_iter()
            .min_by_key(|remedy| (remedy.settings.len(), remedy.has_title))
    }

    /// Passing over a title, where the rows are even but the first names too few of the columns.
    pub(super) fn title(sheet: Sheet<'_>) -> Option<Self> {
        let mut remedy = Self::default();
        remedy.add_title(lines_of_title(sheet)?);
        Some(remedy)
    }

    /// Taking quotes for text, if `sheet` is a table then too.
    pub(super) fn no_quotes(mut sheet: Sheet<'_>) -> Option<Self> {
        sheet.dialect.has_quotes = false;
        let mut remedy = Self::default();
        remedy.add_no_quotes();
        even_width(sheet).map(|_| remedy)
    }

    fn add_no_quotes(&mut self) {
        self.add(
            "quotes are ordinary text".into(),
            choice("no-quotes", "quotes(false)"),
        );
    }

    fn add(&mut self, reason: String, setting: Setting) {
        self.reasons.push(reason);
        self.settings.push(setting);
    }

    fn add_title(&mut self, lines: usize) {
        let skip = choice("skip", &format!("skip({lines})")).with_value(lines);
        self.add(
            format!("the header is line {}, under a title", lines + 1),
            skip,
        );
        self.has_title = true;
    }

    fn advice(&self) -> String {
        let settings: Vec<_> = self.settings.iter().map(ToString::to_string).collect();
        format!(
            "if {}, give {}",
            self.reasons.join(" and "),
            settings.join(" and ")
        )
    }

    /// `problem`, with a hint that says how to `mend` the file, and offers any `remedy`.
    pub(super) fn offer(remedy: Option<&Self>, problem: Draft, mend: &str) -> Draft {
        match remedy {
            Some(remedy) => problem
                .hint(format!("{}; otherwise {mend}", remedy.advice()))
                .naming(remedy.settings.clone()),
            None => problem.hint(mend),
        }
    }

    /// The error for the `first` row, if that is what fails to name the columns under it.
    pub(super) fn blame_first_row(
        remedy: Option<&Self>,
        sheet: Sheet<'_>,
        first: &Row,
        options: &Options,
    ) -> Option<Draft> {
        let (mut hint, mut settings) = match remedy {
            Some(remedy) if remedy.has_title => (remedy.advice(), remedy.settings.clone()),
            Some(_) => return None,
            None => {
                let lines = lines_of_title(sheet)?;
                let dialect = Dialect::of(sheet.text, &options.clone().skip(lines));
                let rest = Sheet { dialect, ..sheet };
                if first.filled_cells() > 1 && rest.rows().next()?.cells.len() <= first.cells.len()
                {
                    return None;
                }
                let ragged = first_ragged(rest)?;
                let mut partial = Self::default();
                partial.add_title(lines);
                let hint = format!(
                    "first mend or remove the rows that have too many or too few cells, from line {} on; then, {}",
                    line_of(sheet, &ragged),
                    partial.advice()
                );
                (hint, partial.settings)
            }
        };
        if first.cells.len() == 1
            && let Some(absent) = "\t;|~^".chars().find(|&mark| !sheet.text.contains(mark))
            && even_width(Sheet {
                dialect: Dialect::of(sheet.text, &options.clone().delimiter(absent)),
                ..sheet
            })
            .is_some()
        {
            let delimiter = delimiter_choice(absent);
            hint += &format!("; if the file is one column, give {delimiter}");
            settings.push(delimiter);
        }
        let names = counted(first.filled_cells(), "name");
        let message = format!("this row has {names}, but the rows under it have more columns");
        let problem = Draft::error(Code::Csv, message).at(first.span.clone());
        Some(problem.hint(hint).naming(settings))
    }
}

/// The error for a row with another number of cells than the first, which has `width`.
pub(super) fn ragged(row: &Row, width: usize, remedy: Option<&Remedy>) -> Draft {
    let cells = counted(row.cells.len(), "cell");
    let message = format!("this row has {cells}, but the first row has {width}");
    let problem = Draft::error(Code::Csv, message).at(row.span.clone());
    let mend = if row.cells.len() > width {
        "put quotes around a cell that holds the delimiter, or name the extra columns"
    } else {
        "add the missing cells, or remove the row"
    };
    if remedy.is_some() {
        return Remedy::offer(remedy, problem, mend);
    }
    let (delimiter, skip) = (choice("delimiter", "delimiter"), choice("skip", "skip"));
    problem
        .hint(format!(
            "{mend}; no usual {delimiter} or {skip} makes the rows even"
        ))
        .naming([delimiter, skip])
}
