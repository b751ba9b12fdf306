//! The doubts about a bare value, whether it is a field's, an item of a list or a cell.
//!
//! [`slip_in`] says what a value seems to be left over from. A field has nothing to be held against,
//! so that is enough. Items and cells have their peers, and a [`Tally`] of them says whether they bear
//! the slip out: `True` is a doubt beside `False`, but not beside `Paris`, and `N/A` only among numbers.

use sdif_diagnostic::{Code, Draft, hint_with, shown};
use sdif_lexer::line::{trim_end, trim_start};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{is_date, is_number, is_typed_scalar};
use sdif_lexer::{Span, list};

use crate::resembles::prose::is_capitalized;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::{is_bullet, is_ellipsis, is_ruler_cell};

/// What a bare value seems to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slip {
    /// `True`
    Boolean,
    /// `None`
    Null,
    /// `1,200`, `1_000` or `.5`
    Number,
    /// `+4915112345`, which is a number.
    Phone,
    /// `N/A`, `7,2` or `02134`: text that is no word. Only numbers beside it make it a slip.
    Figure,
    /// `{a:1}`
    Braces,
    /// `'Ada'`
    Quotes,
    /// `- Ada`, at the start of a row.
    Bullet,
    /// `36,`
    Separator,
    /// `80 // web`
    Comment,
    /// The end of a Markdown code block.
    Fence,
}

/// Where a value stands.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    /// Behind this key.
    Field(&'a str),
    Item,
    /// In this column.
    Cell(&'a str),
}

/// The slip in the bare `value`, which is not a list.
pub(crate) fn slip_in(value: &str) -> Option<Slip> {
    let has_marks = value.bytes().any(|byte| matches!(byte, b'`' | b'/'));
    if has_marks && value.contains("```") {
        Some(Slip::Fence)
    } else if has_marks && foreign_comment(value).is_some() {
        Some(Slip::Comment)
    } else if inside_foreign_quotes(value).is_some() {
        Some(Slip::Quotes)
    } else if is_object(value) {
        Some(Slip::Braces)
    } else if before_separator(value).is_some() {
        Some(Slip::Separator)
    } else {
        mistyped(value)
    }
}

/// The slip, if `value` is spelled as one type and read as another.
#[inline]
pub(crate) fn mistyped(value: &str) -> Option<Slip> {
    match value {
        "True" | "TRUE" | "False" | "FALSE" => Some(Slip::Boolean),
        "None" | "Null" | "NULL" | "nil" | "undefined" | "~" => Some(Slip::Null),
        _ if !matches!(value.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..]) => None,
        _ if is_phone_number(value) => Some(Slip::Phone),
        _ => number_meant(value).map(|_| Slip::Number),
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_phone_number(value: &str) -> bool {
    const FEWEST_DIGITS: usize = 7;
    let digits = value.strip_prefix('+').unwrap_or("");
    digits.len() >= FEWEST_DIGITS && is_digits(digits) && is_number(value)
}

/// The number that `value` is, but for marks between its thousands or a missing first zero.
pub(super) fn number_meant(value: &str) -> Option<String> {
    let unsigned = value.strip_prefix(['+', '-']).unwrap_or(value);
    let sign = &value[..value.len() - unsigned.len()];
    if unsigned.strip_prefix('.').is_some_and(is_digits) {
        return Some(format!("{sign}0{unsigned}"));
    }
    let first_mark = unsigned
        .bytes()
        .take(4)
        .position(|b| b == b',' || b == b'_');
    let whole = unsigned[first_mark? + 1..].split('.').next()?;
    let is_thousand = |group: &str| group.len() == 3 && is_digits(group);
    let number = value.replace([',', '_'], "");
    (first_mark > Some(0) && whole.split([',', '_']).all(is_thousand) && is_number(&number))
        .then_some(number)
}

/// `{count}` and a GUID in braces have no members.
fn is_object(value: &str) -> bool {
    let inner = value.strip_prefix('{').and_then(|v| v.strip_suffix('}'));
    inner.is_some_and(|inner| inner.trim().is_empty() || inner.contains([':', '=', ',']))
}

/// Where a comment of another language starts in `value`.
pub(crate) fn foreign_comment(value: &str) -> Option<usize> {
    let marks = [" // ", " /* ", "\t// "];
    marks.into_iter().filter_map(|mark| value.find(mark)).min()
}

/// What stands before the `,` or `;` that `value` ends with.
pub(crate) fn before_separator(value: &str) -> Option<&str> {
    match value.strip_suffix([',', ';']) {
        Some(rest) => Some(rest).filter(|rest| !rest.is_empty()),
        None => value
            .strip_suffix(['，', '；'])
            .filter(|rest| is_typed_scalar(rest)),
    }
}

fn after_bullet(value: &str) -> Option<&str> {
    let (first, rest) = value.split_once(' ')?;
    is_bullet(first).then(|| trim_start(rest))
}

fn is_figure(value: &str) -> bool {
    const BLANKS: [&str; 8] = ["n/a", "na", "nan", "nil", "none", "null", "tbd", "unknown"];
    if value.contains(char::is_alphabetic) {
        BLANKS.iter().any(|blank| value.eq_ignore_ascii_case(blank))
    } else {
        !is_date(value)
    }
}

impl Slip {
    pub(crate) fn code(self) -> Code {
        match self {
            Self::Boolean | Self::Null | Self::Number | Self::Phone | Self::Figure => {
                Code::ValueType
            }
            Self::Braces | Self::Quotes | Self::Comment | Self::Fence => Code::ForeignValue,
            Self::Bullet | Self::Separator => Code::Punctuation,
        }
    }

    /// Whether a declared type leaves no room for this doubt.
    pub(crate) fn is_about_type(self) -> bool {
        self.code() == Code::ValueType || self == Self::Braces
    }

    /// The spelling that the author of `value` probably meant.
    fn meant(self, value: &str, place: Place<'_>) -> Option<String> {
        let respelled = |text: &str| match place {
            Place::Field(_) if text.contains([' ', '\t']) && list::depth(text).is_none() => {
                quoted(text, Escapes::Controls)
            }
            _ => text.to_owned(),
        };
        Some(match self {
            Self::Boolean => value.to_lowercase(),
            Self::Null => "null".to_owned(),
            Self::Number => number_meant(value)?,
            Self::Phone => quoted(value, Escapes::Controls),
            Self::Figure if !value.contains(char::is_numeric) => "null".to_owned(),
            Self::Figure => Some(value.replace(',', ".")).filter(|number| is_number(number))?,
            Self::Braces => return None,
            Self::Quotes => quoted(inside_foreign_quotes(value)?, Escapes::Controls),
            Self::Bullet => respelled(after_bullet(value)?),
            Self::Separator => respelled(trim_end(before_separator(value)?)),
            Self::Comment => respelled(trim_end(&value[..foreign_comment(value)?])),
            Self::Fence => respelled(trim_end(value.strip_suffix("```")?)),
        })
    }

    /// What to type for each sensible reading of `value`.
    pub(crate) fn hint(self, value: &str, place: Place<'_>) -> String {
        let write = |spelling: &str, in_words| match place {
            Place::Field(key) => hint_with("write", &format!("{key} {spelling}"), in_words),
            Place::Item | Place::Cell(_) => hint_with("write", spelling, in_words),
        };
        let mut hint = match (self.meant(value, place), self, place) {
            (Some(meant), ..) => write(&meant, "remove what is no part of the value"),
            (None, Self::Braces, Place::Field(key)) => {
                format!("for an object, write `{key}:` with its fields indented below")
            }
            (None, Self::Fence, _) => "remove the backticks".to_owned(),
            (None, ..) => "write a plain number".to_owned(),
        };
        match (self, place) {
            (Self::Phone, Place::Cell(_)) => {}
            (Self::Phone, _) => return hint + "; for a number, remove the `+`",
            (Self::Comment, _) => hint += ", and start any comment with `#`",
            (Self::Number, Place::Field(_)) if value.contains(',') && !value.contains(",0") => {
                hint += "; for a list, ";
                hint += &write(&format!("[{value}]"), "put it in brackets");
            }
            _ => {}
        }
        if let Place::Cell(column) = place {
            hint += ", and likewise down the column";
            if self.is_about_type() {
                let mark = hint_with("write", &format!("{column}$"), "put a `$` behind its name");
                return format!("{hint}; if it is a column of text, {mark} in the header");
            }
        }
        let as_it_is = write(&quoted(value, Escapes::Controls), "put it in quotes");
        format!("{hint}; if it is text as it stands, {as_it_is}")
    }

    /// The doubt about `value`, which still needs its span.
    pub(crate) fn doubt(self, value: &str, place: Place<'_>) -> Draft {
        let read_as_text = |kind| format!("`{}` is read as a string, not as {kind}", shown(value));
        let message = match self {
            Self::Boolean => read_as_text("a boolean"),
            Self::Null => read_as_text("null"),
            Self::Number => read_as_text("a number"),
            Self::Phone => format!("`{}` is read as a number, without its `+`", shown(value)),
            Self::Figure => format!("`{}` is a string, but others here are not", shown(value)),
            Self::Braces => "braces make no object: this value is a string".to_owned(),
            Self::Quotes => "only `\"` is a quote: these marks are part of this value".to_owned(),
            Self::Bullet => "a row has no bullet: this one is part of its first cell".to_owned(),
            Self::Separator => {
                let mark = value.chars().next_back().unwrap_or(',');
                format!("the final `{mark}` is part of this value")
            }
            Self::Comment => "slashes start no comment: they are part of this value".to_owned(),
            Self::Fence => "a Markdown code fence is part of this value".to_owned(),
        };
        Draft::warning(self.code(), message).hint(self.hint(value, place))
    }
}

/// A slip, and the value that shows it.
pub(crate) type Suspect = (Slip, Span);

/// What the bare values of one column or list are.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    /// The first value with each slip, in source order, and how many have it.
    suspects: Vec<(Suspect, usize)>,
    /// Whether there is a number or a boolean.
    has_typed: bool,
    /// How many are ordinary text.
    words: usize,
    has_capitalized_word: bool,
    /// Whether there is a null that no one would take for a word, as `NULL` is.
    has_plain_null: bool,
}

impl Tally {
    /// Counts the cell `written`, which starts at `start`.
    pub(crate) fn add_cell(&mut self, written: &str, start: usize, starts_row: bool) {
        if starts_row && after_bullet(written).is_some() {
            self.suspect(Slip::Bullet, Span::new(start, start + written.len()));
        } else {
            self.add(written, start, false);
        }
    }

    /// Counts the items of the list `written`, which starts at `start`.
    pub(crate) fn add_items(&mut self, written: &str, start: usize) {
        // Inner lists are cut along with it, so that depth costs nothing.
        let mut item_start = 0;
        for (at, mark) in list::marks(written) {
            if !matches!(mark, list::Mark::Quote) {
                let item = trim_start(&written[item_start..at]);
                self.add(trim_end(item), start + at - item.len(), true);
                item_start = at + 1;
            }
        }
    }

    fn add(&mut self, value: &str, start: usize, is_item: bool) {
        // These say nothing of their peers, or have doubts of their own.
        if matches!(value, "" | "null")
            || value.starts_with('"')
            || is_ellipsis(value)
            || (value.starts_with(['-', ':', '=']) && is_ruler_cell(value))
        {
            return;
        }
        if !is_item && value.starts_with('[') && list::depth(value).is_some() {
            return self.add_items(value, start);
        }
        let span = Span::new(start, start + value.len());
        if is_typed_scalar(value) && !is_phone_number(value) {
            self.has_typed = true;
            return;
        }
        match slip_in(value) {
            // Lists and last rows look for these themselves, and no cell could be an object.
            Some(Slip::Braces | Slip::Fence) => self.word(value),
            Some(Slip::Quotes) if is_item => {}
            // In a schema's column of types, it is one of them.
            Some(Slip::Null) if value == "Null" => self.word(value),
            Some(slip) => {
                self.has_plain_null |= slip == Slip::Null && value != "None";
                self.suspect(slip, span);
            }
            None if is_figure(value) => self.suspect(Slip::Figure, span),
            None => self.word(value),
        }
    }

    fn word(&mut self, value: &str) {
        self.words += 1;
        self.has_capitalized_word |= is_capitalized(value) && !value.contains(char::is_numeric);
    }

    fn suspect(&mut self, slip: Slip, span: Span) {
        match self
            .suspects
            .iter_mut()
            .find(|((known, _), _)| *known == slip)
        {
            Some((_, count)) => *count += 1,
            None => self.suspects.push(((slip, span), 1)),
        }
    }

    /// The first slip that the other values bear out, and that `is_settled` leaves open.
    pub(crate) fn verdict(&self, is_settled: impl Fn(Slip) -> bool) -> Option<Suspect> {
        let is_borne_out = |slip, count| match slip {
            // Beside `Peanut` and `Shellfish`, `None` is one more word.
            Slip::Null => !self.has_capitalized_word || self.has_plain_null,
            Slip::Phone => !self.has_typed,
            Slip::Figure => self.has_typed && self.words == 0,
            Slip::Quotes | Slip::Bullet => count >= self.words,
            // The last of a series has no comma.
            Slip::Separator => count > self.words,
            _ => self.words == 0,
        };
        let mut suspects = self.suspects.iter().copied();
        let found =
            suspects.find(|&((slip, _), count)| !is_settled(slip) && is_borne_out(slip, count));
        found.map(|(suspect, _)| suspect)
    }
}

/// How many rows a column is judged on.
pub const ROWS_JUDGED: usize = 1000;

/// Whether the type of a column, declared by a schema or by `$`, settles `slip`.
///
/// Cells are prose more often than fields are, so in a column that is known to hold text, what they
/// hold or end with is theirs. Only what they start with stays in doubt.
pub(crate) fn is_settled_in_a_column(slip: Slip) -> bool {
    !matches!(slip, Slip::Quotes | Slip::Bullet)
}
