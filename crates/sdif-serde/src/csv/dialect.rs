//! Where the rows start, and what separates their cells.

use sdif_lexer::line::{break_len, line_end};

use super::options::{Options, can_delimit};
use super::quotes::quoted_end;

/// The delimiters that are detected. Of two that fit equally, the later wins: a comma is the most
/// likely to be part of the text, as in `1,5`.
pub(super) const USUAL_DELIMITERS: [u8; 3] = *b",;\t";

/// How many rows are enough to tell the layout by.
pub(super) const SAMPLE_ROWS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// The offset of the first row.
    pub(super) start: usize,
    pub(super) delimiter: u8,
    /// Another delimiter that would fit just as well.
    pub(super) rival: Option<u8>,
    pub(super) has_quotes: bool,
}

impl Dialect {
    pub(super) fn of(text: &str, options: &Options) -> Self {
        let given = options.given_delimiter().unwrap_or_default();
        let mut start = after_marks(text, 0);
        let mut declared = declared_delimiter(&text[start..]);
        for _ in 0..options.skip {
            if start == text.len() {
                break;
            }
            start = next_line(text, start);
        }
        if let Some(delimiter) = declared_delimiter(&text[start..]) {
            declared = Some(delimiter);
            start = next_line(text, start);
        }
        let mut dialect = Self {
            start: after_marks(text, start),
            delimiter: b',',
            rival: None,
            has_quotes: !options.raw && !options.no_quotes,
        };
        match given.or(declared) {
            Some(delimiter) => dialect.delimiter = delimiter,
            None => dialect.detect(text),
        }
        dialect
    }

    fn detect(&mut self, text: &str) {
        let mut best = None;
        for delimiter in USUAL_DELIMITERS {
            let counts = count_in_rows(&text.as_bytes()[self.start..], delimiter, self.has_quotes);
            let fit = Fit::of(&counts);
            if fit.is_some() && fit >= best {
                self.rival = (fit == best).then_some(self.delimiter);
                self.delimiter = delimiter;
                best = fit;
            }
        }
    }
}

/// The offset after any byte order marks at `offset`.
fn after_marks(text: &str, offset: usize) -> usize {
    text.len() - text[offset..].trim_start_matches('\u{feff}').len()
}

fn next_line(text: &str, offset: usize) -> usize {
    let end = line_end(text, offset);
    end + break_len(&text.as_bytes()[end..])
}

/// The delimiter of the line `sep=;`, which is how a file tells Excel.
fn declared_delimiter(text: &str) -> Option<u8> {
    match text.as_bytes()[..line_end(text, 0)] {
        [b's', b'e', b'p', b'=', delimiter] if can_delimit(delimiter.into()) => Some(delimiter),
        _ => None,
    }
}

/// How well a delimiter explains the first rows. Greater is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// How many rows have the number of it that most do.
    agreeing_rows: usize,
    is_in_first_row: bool,
}

impl Fit {
    /// `counts` says how often the delimiter stands in each row.
    fn of(counts: &[usize]) -> Option<Self> {
        let usual = most_common(counts.iter().copied().filter(|&count| count > 0))?;
        let agreeing_rows = counts.iter().filter(|&&count| count == usual).count();
        let is_in_first_row = counts[0] > 0;
        // Otherwise it is only text in a file of one column.
        let is_under_a_title = counts.ends_with(&[usual; 2]) || agreeing_rows * 2 > counts.len();
        (is_in_first_row || is_under_a_title).then_some(Self {
            agreeing_rows,
            is_in_first_row,
        })
    }
}

/// The most common of a few `numbers`; of several, the one that comes first.
pub(super) fn most_common(
    numbers: impl DoubleEndedIterator<Item = usize> + Clone,
) -> Option<usize> {
    let occurrences = |&number: &usize| numbers.clone().filter(|&other| other == number).count();
    numbers.clone().rev().max_by_key(occurrences)
}

/// How often `delimiter` stands outside quotes in each of the first rows.
///
/// The true delimiter is not known yet, so a quote opens a cell after any of them.
fn count_in_rows(bytes: &[u8], delimiter: u8, has_quotes: bool) -> Vec<usize> {
    let is_break = |byte: u8| matches!(byte, b'\n' | b'\r');
    let mut counts = Vec::new();
    let mut at = 0;
    while at < bytes.len() && counts.len() < SAMPLE_ROWS {
        let row_start = at;
        let mut count = 0;
        while at < bytes.len() && !is_break(bytes[at]) {
            let starts_cell = at == row_start || USUAL_DELIMITERS.contains(&bytes[at - 1]);
            if has_quotes && starts_cell && bytes[at] == b'"' {
                at = quoted_end(bytes, at).unwrap_or(bytes.len());
            } else {
                count += usize::from(bytes[at] == delimiter);
                at += 1;
            }
        }
        if at > row_start {
            counts.push(count);
        }
        at += 1;
    }
    counts
}
