//! What the text of a cell means, and the type that a column's cells have in common.
//!
//! A type that nothing declares is guessed: a [`Tally`] sees every cell of a column, and the column
//! holds numbers or booleans only if all its cells do. The tally also keeps the few cells that make
//! the guess doubtful. In `1`, `n/a`, `3` that is `n/a`, which alone turns the numbers into text.

use std::borrow::Cow;

use sdif_diagnostic::{Code, Draft, Setting, Severity, Sink, shown};
use sdif_lexer::list;
use sdif_lexer::spelling::is_number;
use sdif_lexer::token::comment_start;
use sdif_parser::data::{Scalar, Typing};

use super::options::{Options, choice};
use super::sheet::Sheet;

/// How the cells of a column are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Text. An empty cell is the empty string.
    Strings,
    /// Text that may be missing. An empty cell is null, unless another text stands for that.
    OptionalStrings,
    /// Numbers.
    Numbers,
    /// `true` and `false`, in any case.
    Booleans,
    /// Either of those. A schema says which.
    Scalars,
    /// Inline lists.
    Lists,
    /// Whatever each cell is spelled as.
    Mixed,
}

/// What a cell is in SDIF.
#[derive(Clone, Debug)]
pub enum Cell<'t> {
    /// `null`
    Null,
    /// The spelling of a number, a boolean or a list.
    Typed(Cow<'t, str>),
    /// A string.
    Text(&'t str),
}

impl Kind {
    /// The kind that a schema asks for with `typing`, if it asks for any.
    pub fn declared(typing: Typing) -> Option<Self> {
        match typing.scalar {
            _ if typing.lists > 0 => Some(Self::Lists),
            Scalar::Any => None,
            Scalar::NotText => Some(Self::Scalars),
            Scalar::Text if typing.is_optional => Some(Self::OptionalStrings),
            Scalar::Text => Some(Self::Strings),
        }
    }

    /// Whether any text is a value of this kind.
    pub fn takes_text(self) -> bool {
        matches!(self, Self::Strings | Self::OptionalStrings | Self::Mixed)
    }

    /// What `text` is in such a column. What does not fit the kind stays text.
    #[inline]
    pub fn read<'t>(self, text: &'t str, options: &Options) -> Cell<'t> {
        if options.is_null(text) {
            return Cell::Null;
        }
        let typed = match self {
            Self::Strings => None,
            Self::OptionalStrings if !text.is_empty() || !options.nulls.is_empty() => None,
            _ if text.is_empty() => return Cell::Null,
            Self::OptionalStrings => None,
            Self::Numbers => number(text, options),
            Self::Booleans => boolean(text),
            Self::Scalars => number(text, options).or_else(|| boolean(text)),
            Self::Lists => inline_list(text),
            Self::Mixed if is_phone_number(text) => None,
            Self::Mixed if matches!(text, "true" | "false") => boolean(text),
            Self::Mixed => number(text, options).or_else(|| inline_list(text)),
        };
        typed.map_or(Cell::Text(text), Cell::Typed)
    }

    /// What `text` is as the object of a triple. That is never a list, and null only by its option.
    pub fn read_term<'t>(self, text: &'t str, options: &Options) -> Cell<'t> {
        match self.read(text, options) {
            Cell::Null if !options.is_null(text) => Cell::Text(text),
            Cell::Typed(list) if list.starts_with('[') => Cell::Text(text),
            cell => cell,
        }
    }
}

/// The number that `text` is, as SDIF spells it.
#[inline]
fn number<'t>(text: &'t str, options: &Options) -> Option<Cow<'t, str>> {
    if options.decimal_comma {
        comma_number(text).map(Cow::Owned)
    } else {
        is_number(text).then_some(Cow::Borrowed(text))
    }
}

/// `1200.5` for `1200,5`, `1.200,5` or `1 200,5`.
fn comma_number(text: &str) -> Option<String> {
    const GROUP_MARKS: [char; 4] = ['.', ' ', '\u{a0}', '\u{202f}'];
    let (whole, fraction) = text.split_at(text.find(',').unwrap_or(text.len()));
    if whole.contains(GROUP_MARKS) && !is_grouped(whole, &GROUP_MARKS) {
        return None;
    }
    let plain = whole.replace(GROUP_MARKS, "") + &fraction.replacen(',', ".", 1);
    is_number(&plain).then_some(plain)
}

/// Whether `text` is a whole number with one of the `marks` between its thousands.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let Some((first, rest)) = digits.split_once(marks) else {
        return false;
    };
    let is_group = |group: &str| group.len() == 3 && is_digits(group);
    first.len() <= 3
        && is_digits(first)
        && !first.starts_with('0')
        && rest.split(marks).all(is_group)
}

/// Whether `text`, which is no number under `options`, is one in another notation.
fn is_foreign_number(text: &str, options: &Options) -> bool {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let is_other = match options.decimal_comma {
        true => is_number(text),
        false => comma_number(text).is_some(),
    };
    (is_other && text.contains(['.', ','])) || (is_grouped(whole, &[',']) && is_digits(fraction))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn boolean(text: &str) -> Option<Cow<'static, str>> {
    let mut words = ["true", "false"].into_iter();
    words
        .find(|word| text.eq_ignore_ascii_case(word))
        .map(Cow::Borrowed)
}

fn inline_list(text: &str) -> Option<Cow<'_, str>> {
    let is_list = list::is_bracketed(text) && list::depth(text).is_some();
    let stays_in_its_cell = !text.contains(char::is_control) && comment_start(text).is_none();
    (is_list && stays_in_its_cell).then_some(Cow::Borrowed(text))
}

/// As a number, `+4915112345` would lose its `+` on the way to JSON.
#[inline]
fn is_phone_number(text: &str) -> bool {
    const FEWEST_DIGITS: usize = 7;
    text.strip_prefix('+')
        .is_some_and(|digits| digits.len() >= FEWEST_DIGITS && is_digits(digits))
}

/// Whether the `number` may as well be a code, such as `713e2`. Programs write `7.13e+04`.
#[inline]
fn looks_like_a_code(number: &str) -> bool {
    let digits = number.bytes().take_while(u8::is_ascii_digit).count();
    matches!(number.as_bytes().get(digits), Some(b'e' | b'E')) && is_digits(&number[digits + 1..])
}

/// Whether `text` is what statistics programs and databases write for a missing value.
fn is_usual_null(text: &str) -> bool {
    const USUAL: [&str; 11] = [
        "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "-", "?", ".", "..",
    ];
    USUAL.iter().any(|usual| text.eq_ignore_ascii_case(usual))
}

/// `problem`, which is about `text` where no text belongs, with the option that would read it.
pub fn with_way_to_read(problem: Draft, text: &str, options: &Options) -> Draft {
    let decimal_comma = choice("decimal-comma", "decimal_comma(true)");
    if options.decimal_comma && is_number(text) {
        let hint = format!("under {decimal_comma}, a `.` can only stand between thousands");
        return problem.hint(hint).naming([decimal_comma]);
    }
    if !options.decimal_comma && !is_number(text) && comma_number(text).is_some() {
        let hint = format!(
            "if this file writes 1200.5 as `1.200,5`, give {decimal_comma}; \
             otherwise save it with no marks between thousands"
        );
        return problem.hint(hint).naming([decimal_comma]);
    }
    if is_foreign_number(text, options) {
        return problem.hint("save the file with no marks between thousands");
    }
    let null = null_choice(text);
    let hint = format!(
        "if it stands for a missing value, give {null}; if its row is no data, such as totals, remove it"
    );
    problem.hint(hint).naming([null])
}

fn null_choice(text: &str) -> Setting {
    let is_plain = |character: char| character.is_alphanumeric() || "/_.-".contains(character);
    let text = if shown(text) == text { text } else { "TEXT" };
    let in_shell = match text.chars().all(is_plain) {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', "'\\''")),
    };
    choice("null", &format!("null({text:?})")).with_value(in_shell)
}

/// One cell of a sheet.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) row_start: usize,
    pub(super) index: usize,
}

/// What the cells of a column have been so far, apart from the empty and the null ones.
#[derive(Clone, Default)]
pub(super) struct Tally {
    numbers: usize,
    booleans: usize,
    others: usize,
    /// The first few distinct cells that are no numbers.
    odd: Vec<(String, Spot)>,
    /// The first number such as `713e2`.
    code: Option<(String, Spot)>,
    /// The first number such as `1.200`.
    grouped: Option<(String, Spot)>,
    /// Whether some cell is no number in any notation.
    has_words: bool,
    /// Whether the column is so plainly text that no further cell matters.
    is_text: bool,
    pub(super) has_data: bool,
}

impl Tally {
    /// With more distinct texts than this, a column is text in its own right.
    const MOST_ODD: usize = 3;
    /// So it is with this many that outnumber its numbers.
    const MANY_OTHERS: usize = 100;

    #[inline]
    pub(super) fn add(&mut self, text: &str, spot: Spot, options: &Options) {
        if self.is_text || text.is_empty() {
            return;
        }
        self.has_data = true;
        if options.is_null(text) {
            return;
        }
        if number(text, options).is_none() || is_phone_number(text) {
            return self.add_odd(text, spot, options);
        }
        self.numbers += 1;
        if self.code.is_none() && looks_like_a_code(text) {
            self.code = Some((text.to_owned(), spot));
        }
        let has_three_decimals = matches!(text.as_bytes(), [.., b'.', _, _, _]);
        if has_three_decimals && self.grouped.is_none() && is_grouped(text, &['.']) {
            self.grouped = Some((text.to_owned(), spot));
        }
    }

    fn add_odd(&mut self, text: &str, spot: Spot, options: &Options) {
        if matches!(text, "true" | "false") {
            self.booleans += 1;
        } else {
            self.others += 1;
        }
        if self.odd.len() <= Self::MOST_ODD && self.odd_texts().all(|odd| odd != text) {
            self.odd.push((text.to_owned(), spot));
        }
        self.has_words = self.has_words || !is_foreign_number(text, options);
        let are_many =
            self.others == Self::MANY_OTHERS + self.numbers && !self.odd_texts().all(is_usual_null);
        self.is_text = self.has_words && (self.odd.len() > Self::MOST_ODD || are_many);
    }

    fn odd_texts(&self) -> impl Iterator<Item = &str> {
        self.odd.iter().map(|(text, _)| text.as_str())
    }

    pub(super) fn kind(&self) -> Kind {
        match (self.numbers, self.booleans, self.others) {
            (1.., 0, 0) => Kind::Numbers,
            (0, 1.., 0) => Kind::Booleans,
            _ => Kind::Strings,
        }
    }

    /// Whether the column shows that its file has decimal commas. `1,200` alone does not, unless
    /// the file has the semicolons that go with them.
    fn has_decimal_commas(&self, delimiter: u8) -> bool {
        let shows_it =
            |text: &str| text.contains(',') && (delimiter == b';' || !is_grouped(text, &[',']));
        self.odd_texts().any(shows_it) && self.odd_texts().all(|text| comma_number(text).is_some())
    }

    /// The first of the few cells that keep this from being a column of numbers.
    fn spoiler(&self, options: &Options) -> Option<&(String, Spot)> {
        let first = self.odd.first()?;
        if !self.has_words && (self.numbers > 0 || options.decimal_comma) {
            return Some(first);
        }
        // Among postal codes or phone numbers, text is the right reading.
        let has_codes = self
            .odd_texts()
            .any(|text| is_digits(text) || is_phone_number(text));
        let are_few = self.numbers > self.others + self.booleans
            || (self.numbers > 0 && self.odd_texts().all(is_usual_null));
        (are_few && !has_codes && !self.is_text).then_some(first)
    }
}

/// Warns of each guess that changes what data means. `guessed` has the name and the tally of each
/// column whose type was not declared.
pub(super) fn doubt_guesses(
    guessed: &[(&str, &Tally)],
    sheet: Sheet<'_>,
    options: &Options,
    sink: &mut Sink,
) {
    let mut warn = |spot: Spot, message: String, advise: &dyn Fn(Draft) -> Draft| {
        sink.push_with(Severity::Warning, || {
            advise(Draft::warning(Code::Csv, message).at(sheet.cell_span(spot)))
        });
    };
    let has_commas = |(_, tally): &(_, &Tally)| tally.has_decimal_commas(sheet.dialect.delimiter);
    let has_decimal_commas = !options.decimal_comma && guessed.iter().any(has_commas);
    // One option settles a text in all columns, so it is pointed out once.
    let mut pointed_out = foldhash::HashSet::default();
    for &(name, tally) in guessed {
        let name = shown(name);
        if let Some((text, spot)) = tally.spoiler(options)
            && pointed_out.insert(text)
        {
            let message = format!("`{}` turns the numbers of `{name}` into text", shown(text));
            warn(*spot, message, &|doubt| {
                with_way_to_read(doubt, text, options)
            });
        }
        if tally.kind() != Kind::Numbers {
            continue;
        }
        if let Some((text, spot)) = tally.grouped.as_ref().filter(|_| has_decimal_commas) {
            let message =
                format!("`{text}` is read with a decimal point, but the file has decimal commas");
            warn(*spot, message, &|doubt| {
                let flag = choice("decimal-comma", "decimal_comma(true)");
                let hint = format!("to read it as {}, give {flag}", text.replace('.', ""));
                doubt.hint(hint).naming([flag])
            });
        }
        if let Some((text, spot)) = &tally.code {
            let message = format!(
                "`{}` is read as a number with an exponent, but may be a code",
                shown(text)
            );
            warn(*spot, message, &|doubt| {
                let schema = Setting::new("schema", "csv::import_with_schema");
                let hint =
                    format!("declare `{name}` a `String` or a `Decimal` in a schema, for {schema}");
                doubt.hint(hint).naming([schema])
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_between_digits_must_stand_between_thousands() {
        for (text, plain) in [
            ("-1.200,5", "-1200.5"),
            ("1 200", "1200"),
            ("1,5E+03", "1.5E+03"),
        ] {
            assert_eq!(comma_number(text).as_deref(), Some(plain));
        }
        for text in [
            "1.5", "0.500", "1234.567", "1,2,3", "1,2.5", ",5", "007", " 100", "1.2e3",
        ] {
            assert_eq!(comma_number(text), None, "{text}");
        }
    }
}
