//! Where the cells of a row end, when something else stands in place of its tabs.
//!
//! A separator *fits* a table if it gives every row a whole cell for each column. The table is cut
//! only if it has no tab at all, and one reading is left:
//!
//! ```text
//! t[id,date]:
//!   E1 | May 3, 2024    pipes and wide gaps are seldom data, so they win
//!   E1,May 3            prose has no such comma, so it separates
//!   E1 2024-05-03       single spaces, with just the right number of words
//!   E1 May 3, 2024      the comma fits, but so might a space: refused
//! ```

use sdif_lexer::cells::cells;
use sdif_lexer::line::trim;
use sdif_lexer::quote::{closing_quote, is_quoted};

use crate::resembles::has_balanced_brackets;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::{inside_markdown_row, is_bullet, is_ellipsis};

/// What may stand where tabs belong.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Separator {
    Pipe,
    /// The two characters `\t`.
    Escape,
    Comma,
    Semicolon,
    /// Two spaces or more.
    Gap,
    Space,
}

impl Separator {
    /// Those that can be seen.
    pub(crate) const MARKS: [Self; 4] = [Self::Pipe, Self::Escape, Self::Comma, Self::Semicolon];

    fn as_str(self) -> &'static str {
        match self {
            Self::Pipe => "|",
            Self::Escape => "\\t",
            Self::Comma => ",",
            Self::Semicolon => ";",
            Self::Gap => "  ",
            Self::Space => " ",
        }
    }

    pub(crate) fn plural_name(self) -> &'static str {
        match self {
            Self::Pipe => "pipes",
            Self::Escape => "`\\t` escapes",
            Self::Comma => "commas",
            Self::Semicolon => "semicolons",
            Self::Gap | Self::Space => "spaces",
        }
    }

    /// The trimmed cells of `row`, cut at its tabs too. A Markdown row's outer pipes separate nothing.
    pub(crate) fn split(self, mut row: &str) -> Vec<&str> {
        if self == Self::Pipe {
            row = inside_markdown_row(trim(row)).unwrap_or(row);
        }
        let mut found = Vec::new();
        for mut rest in cells(row).map(trim) {
            while let Some(at) = find_after_string(rest, self.as_str()) {
                found.push(trim(&rest[..at]));
                rest = trim(&rest[at + self.as_str().len()..]);
            }
            found.push(rest);
        }
        found
    }

    /// The separator that would give `row` as many cells as there are `columns`, for a hint.
    pub(crate) fn likely(row: &str, columns: usize) -> Option<Self> {
        // Among tabs, a single space is only a space.
        let spaces = [Self::Gap, Self::Space].into_iter();
        let spaces = spaces.take(if row.contains('\t') { 1 } else { 2 });
        let mut all = Self::MARKS.into_iter().chain(spaces);
        all.find(|separator| separator.split(row).len() == columns)
    }

    /// The one way to cut `rows` into `columns`, if there is just one.
    pub(crate) fn certain<'t>(
        rows: impl Iterator<Item = &'t str> + Clone,
        columns: &[&str],
    ) -> Option<Self> {
        let all = |holds: &dyn Fn(&str) -> bool| rows.clone().all(holds);
        if columns.len() < 2 || !all(&|row| !row.contains('\t')) {
            return None;
        }
        let fits = |separator: &Self| all(&|row| separator.fits(row, columns));
        if let Some(plain) = [Self::Pipe, Self::Escape, Self::Gap].into_iter().find(fits) {
            return Some(plain);
        }
        let mut marks = [Self::Comma, Self::Semicolon].into_iter().filter(fits);
        match (marks.next(), marks.next()) {
            (Some(mark), None) => (!all(&|row| mark.may_be_data(row))).then_some(mark),
            (Some(_), Some(_)) => None,
            // Rows that all have wide gaps, but too few, lack a column.
            (None, _)
                if all(&|row| {
                    Self::Gap.split(row).len() > 1 && Self::Gap.split(row).len() < columns.len()
                }) =>
            {
                None
            }
            (None, _) => Some(Self::Space).filter(fits),
        }
    }

    fn fits(self, row: &str, columns: &[&str]) -> bool {
        let is_markdown = self == Self::Pipe && inside_markdown_row(row.trim_end()).is_some();
        let first_word = row.split(' ').next().unwrap_or(row);
        if (row.starts_with('|') && !is_markdown)
            || row.contains("\\|")
            || (is_bullet(first_word) && self != Self::Gap && self != Self::Pipe)
        {
            return false;
        }
        let cells = self.split(row);
        if self == Self::Comma && cells.windows(2).any(|pair| is_one_price(pair[0], pair[1])) {
            return false;
        }
        cells.len() == columns.len()
            && cells.iter().any(|cell| !cell.is_empty())
            && cells
                .iter()
                .zip(columns)
                .all(|(cell, column)| self.is_whole(cell, column))
    }

    /// Whether `cell` is a value for `column`, and no piece of something that was cut through.
    fn is_whole(self, cell: &str, column: &str) -> bool {
        if is_quoted(cell) {
            return true;
        }
        let after_name = cell.strip_prefix(column).map(str::trim_start);
        let is_labelled = after_name.is_some_and(|rest| rest.starts_with([':', '=']));
        // `[a,b]`, `f(a,b)`, `'a,b'`
        let is_a_piece = !has_balanced_brackets(cell)
            || (cell.starts_with(['\'', '‘', '“']) && inside_foreign_quotes(cell).is_none());
        let shows_another_separator = match self {
            Self::Pipe => false,
            Self::Escape => cell.ends_with([',', ';']),
            Self::Comma | Self::Semicolon => cell.ends_with([',', ';']) || cell.contains("  "),
            Self::Gap => cell.ends_with([',', ';', '|']) || cell.starts_with('|'),
            Self::Space => {
                let is_list = cell.starts_with('[');
                let has_comma = cell
                    .match_indices(',')
                    .any(|(at, _)| !is_in_number(cell, at));
                (has_comma && !is_list)
                    || cell.contains([';', '|', '"'])
                    || cell.contains("\\t")
                    || cell.starts_with('#')
                    || cell.ends_with([':', ','])
                    || is_ellipsis(cell)
                    || matches!(cell, "=" | "->" | "=>" | "→" | "//")
            }
        };
        !(is_labelled || is_a_piece || shows_another_separator)
    }

    /// Whether each of these marks in `row` could be data, with spaces between the cells instead, as in
    /// `O1 Austin, TX` or `Brot 2,50`.
    pub(crate) fn may_be_data(self, row: &str) -> bool {
        let cells = self.split(row);
        let is_bare = |cell: &&&str| !cell.starts_with('"');
        let spaces = cells
            .iter()
            .filter(is_bare)
            .map(|cell| cell.matches(' ').count());
        let mut marks = row.match_indices(self.as_str());
        matches!(self, Self::Comma | Self::Semicolon)
            && spaces.sum::<usize>() + 1 >= cells.len()
            && marks.all(|(at, _)| row[at + 1..].starts_with(' ') || is_in_number(row, at))
    }
}

/// Whether a comma between two cells is as likely to be that of `$1,200`.
fn is_one_price(first: &str, second: &str) -> bool {
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let thousands = first.strip_prefix(['$', '€', '£', '¥']).unwrap_or_default();
    let units = second.split('.').next().unwrap_or_default();
    (1..=3).contains(&thousands.len())
        && are_digits(thousands)
        && units.len() == 3
        && are_digits(units)
}

/// Whether the one-byte mark at `at` has a digit on either side.
fn is_in_number(text: &str, at: usize) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit)
}

/// Where `separator` first stands in `text`, after any string that `text` starts with.
fn find_after_string(text: &str, separator: &str) -> Option<usize> {
    let from = if text.starts_with('"') {
        closing_quote(text)?
    } else {
        0
    };
    Some(from + text[from..].find(separator)?)
}
