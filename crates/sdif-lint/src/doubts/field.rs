//! Doubts about a field, among them those that come from what stands around it.

use sdif_diagnostic::{Code, Draft, hint_with, shown};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, follows_blank_line, line_above};
use sdif_lexer::spelling::{is_key, is_typed_scalar};
use sdif_lexer::window::name_len;
use sdif_parser::{Field, Object, Statement};

use super::search::{Above, Placed, Quoting, Search, Written, comment_or_data};
use super::value::{self, Place, Slip, Suspect, Tally};
use super::{under_table, unquoted};
use crate::ignore::is_request;
use crate::resembles::prose::{
    ends_like_a_sentence, is_capitalized, is_caseless, is_courtesy, is_opener, is_sentence,
};
use crate::resembles::quotes::inside_curly_quotes;
use crate::resembles::triple::predicate_and_object;

/// The level that a field is on.
pub(super) struct Surroundings<'d> {
    pub(super) object: Object<'d>,
    pub(super) is_top: bool,
    /// Whether the object has been reported as a misnamed `rel:` or `rules:`.
    pub(super) is_misnamed: bool,
    /// Whether the object is a list, once that has been asked.
    pub(super) is_list: Option<bool>,
    pub(super) above: Above<'d>,
}

/// Reports the doubts about `field`, and says what the next field follows.
#[inline]
pub(super) fn check<'d>(
    search: &mut Search<'d, '_>,
    field: Field<'d>,
    around: &mut Surroundings<'d>,
) -> Above<'d> {
    let key = Statement::Field(field).key_span();
    let value = field.value();
    let field = Written {
        key: &search.text[key.clone()],
        value: value.spelling(),
        span: Span::new(key.start, value.span().end),
    };
    if matches!(around.above, Above::Other) && is_unremarkable(search, field) {
        return Above::Other;
    }
    check_closely(search, field, around)
}

/// A quick test that nearly every field of a clean document passes.
#[inline]
fn is_unremarkable(search: &Search<'_, '_>, field: Written<'_>) -> bool {
    let ends_its_line = !matches!(
        search.text.as_bytes().get(field.span.end()),
        Some(b' ' | b'\t')
    );
    let is_plain = if field.value.starts_with('"') {
        !is_path_with_escapes(field.value)
    } else {
        let onward = &search.text.as_bytes()[field.value_span().start()..];
        is_plain_word(field.key, field.value, onward) && value::mistyped(field.value).is_none()
    };
    is_plain
        && ends_its_line
        && !matches!(field.key.as_bytes().last(), Some(b'-' | b'.'))
        && !field.has_tab_after_key(search.text)
        && field.span.start() >= search.header_start
}

fn check_closely<'d>(
    search: &mut Search<'d, '_>,
    field: Written<'d>,
    around: &mut Surroundings<'d>,
) -> Above<'d> {
    let placed = by_place(search, field, around);
    let mut quoting = placed.quoting;
    let doubt = placed.doubt.or_else(|| {
        if around.is_misnamed {
            None
        } else {
            by_spelling(search, field)
        }
    });
    if doubt.is_some() || around.is_misnamed {
        quoting = Quoting::WouldHideADoubt;
    }
    let line = field.span.start();
    if field.is_bare_text()
        && let Some(warning) =
            unquoted::check(search.text, field, quoting, (search.is_declared)(line))
    {
        search.doubt(line, warning);
    }
    if let Some(doubt) = doubt {
        search.doubt(line, doubt);
    }
    placed.above_next
}

fn by_place<'d>(
    search: &Search<'d, '_>,
    field: Written<'d>,
    around: &mut Surroundings<'d>,
) -> Placed<'d> {
    let text = search.text;
    if around.is_top
        && field.span.start() < search.header_start
        && let Some(doubt) = above_the_header(text, field)
    {
        return Placed::suspect(Some(doubt), Above::Other);
    }
    if let Some(doubt) = stray_item(field, around) {
        let is_first = !matches!(around.above, Above::StrayItem);
        return Placed::suspect(is_first.then_some(doubt), Above::StrayItem);
    }
    let is_set_apart = is_set_apart(text, field);
    match around.above {
        Above::Table { table, is_reported } if !is_set_apart => {
            if let Some(placed) = under_table::check_field(text, field, table, is_reported) {
                return placed;
            }
        }
        Above::Triples if could_go_on_with_triples(field) => {
            let doubt = by_spelling(search, field);
            return Placed {
                doubt,
                quoting: Quoting::MayBeATriple,
                above_next: Above::Triples,
            };
        }
        Above::TabbedField if !is_set_apart && is_sheet_row(text, field) => {
            return Placed::suspect(Some(pasted_sheet(field)), Above::Other);
        }
        _ => {}
    }
    let could_head_a_sheet =
        field.has_tab_after_key(text) && field.value.starts_with(char::is_alphabetic);
    let above_next = if could_head_a_sheet {
        Above::TabbedField
    } else {
        Above::Other
    };
    Placed {
        doubt: None,
        quoting: Quoting::Safe,
        above_next,
    }
}

/// Whether a blank line stands above `field`, or above the request that is about it.
fn is_set_apart(text: &str, field: Written<'_>) -> bool {
    let start = field.span.start();
    follows_blank_line(text, start)
        || line_above(text, Line::around(text, start)).is_some_and(|above| {
            is_request(above.body(text)) && follows_blank_line(text, above.content)
        })
}

/// Our writers put nothing above the header, so less is needed there to take a line for prose.
fn above_the_header(text: &str, field: Written<'_>) -> Option<Draft> {
    if !field.is_bare_text() || is_typed_scalar(field.value) {
        return None;
    }
    let has_several_words = field.value.contains(' ');
    let is_surely_prose = is_opener(field.key)
        || (is_capitalized(field.key) && (has_several_words || ends_like_a_sentence(field.value)))
        || (is_caseless(field.key) && ends_like_a_sentence(field.value));
    let doubt = sentence(field.key).at(field.span);
    if is_surely_prose {
        let line = Line::around(text, field.span.start());
        return Some(doubt.fix("make the sentence a comment", Span::at(line.start), "# "));
    }
    let may_be_prose = is_capitalized(field.key)
        || is_caseless(field.key)
        || (has_several_words && ends_like_a_sentence(field.value));
    may_be_prose.then_some(doubt)
}

/// Whether `key` is the `1.` of a numbered list.
pub fn numbers_an_item(key: &str) -> bool {
    let number = key.strip_suffix('.').unwrap_or("");
    !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
}

fn stray_item(field: Written<'_>, around: &mut Surroundings<'_>) -> Option<Draft> {
    let (message, hint) = if numbers_an_item(field.key) {
        (
            "a number makes no list item: it is read as a key",
            "start each item with `- `",
        )
    } else if field.key == "-" {
        let object = around.object;
        if !around.is_top
            && *around
                .is_list
                .get_or_insert_with(|| object.list_items().is_some())
        {
            return None;
        }
        (
            "this item is in no list: it is read as a field with the key `-`",
            "indent the items under their key, with nothing else among them",
        )
    } else {
        return None;
    };
    Some(
        Draft::warning(Code::StrayItem, message)
            .at(field.span)
            .hint(hint),
    )
}

fn could_go_on_with_triples(field: Written<'_>) -> bool {
    // `title Web launch` is a field, but `a KNOWS b` may be a triple.
    let is_title_case = |word: &str| is_capitalized(word) && word.contains(char::is_lowercase);
    predicate_and_object(field.value).is_some_and(|(predicate, _)| !is_title_case(predicate))
}

/// Keys are seldom capitalized or numbers, where the first cells of a sheet often are.
fn is_sheet_row(text: &str, field: Written<'_>) -> bool {
    field.has_tab_after_key(text) && !field.key.starts_with(char::is_lowercase)
}

fn pasted_sheet(field: Written<'_>) -> Draft {
    let message = "this line is read as a field, but looks like a row of a table with no header";
    Draft::warning(Code::StrayRow, message).at(field.span).hint(
        "write a header such as `rows[name,age]:`, and indent the rows under it; if these are \
         fields, write a space after each key",
    )
}

fn by_spelling(search: &Search<'_, '_>, field: Written<'_>) -> Option<Draft> {
    let Written { key, value, span } = field;
    if is_path_with_escapes(value) {
        let message = format!("in this path, `{}` is read as an escape", &value[3..5]);
        let doubt = Draft::warning(Code::ForeignValue, message).at(field.value_span());
        return Some(doubt.hint("write `\\\\` for each backslash"));
    }
    if value.starts_with('"') {
        return None;
    }
    let is_declared = (search.is_declared)(span.start());
    let suspect = suspect(value, field.value_span().start(), is_declared);
    let of_value =
        |place| suspect.map(|(slip, span)| slip.doubt(span.slice(search.text), place).at(span));
    if !field.is_bare_text() {
        return super::list::check(value, search.text).or_else(|| of_value(Place::Item));
    }
    if let Some(doubt) = cut_off(search.text, field) {
        return Some(doubt);
    }
    // A sentence may well end with a comma.
    let slip = suspect.map(|(slip, _)| slip);
    let is_prose = matches!(slip, None | Some(Slip::Separator)) && is_sentence(key, value);
    if slip.is_some() && !is_prose {
        return of_value(Place::Field(key));
    }
    let doubt = if key != "-"
        && let Some((predicate, _)) = predicate_and_object(value)
        && !is_opener(key)
        && search.predicates.has(predicate)
    {
        let message = "this line is read as a field, but looks like a triple";
        let hint = "if it is a triple, indent it under `rel:`; if it is a field, quote its value";
        Draft::warning(Code::StrayTriple, message).hint(hint)
    } else if is_prose {
        sentence(key)
    } else if is_rule(key, value) {
        let message = "this line is read as a field, but looks like a rule";
        let write = hint_with(
            "write",
            &format!("({key} {value})"),
            "put it in parentheses",
        );
        Draft::warning(Code::StrayRule, message).hint(format!(
            "{write}, indented under `rules:`; for text, put the value in quotes"
        ))
    } else {
        return None;
    };
    Some(doubt.at(span))
}

/// The slip in a field's `value`, which starts at `start`, or in one of its items.
pub(crate) fn suspect(value: &str, start: usize, is_declared: bool) -> Option<Suspect> {
    let is_settled = |slip: Slip| is_declared && slip.is_about_type();
    // Curly quotes are told as `SDIF_UNQUOTED`.
    if value.starts_with('"') || inside_curly_quotes(value).is_some() {
        return None;
    }
    if sdif_lexer::list::depth(value).is_some() {
        let mut items = Tally::default();
        items.add_items(value, start);
        return items.verdict(is_settled);
    }
    let slip = value::slip_in(value).filter(|&slip| !is_settled(slip))?;
    Some((slip, Span::new(start, start + value.len())))
}

/// Whether `value` is one ASCII name or number that makes no sentence with `key`.
///
/// `onward` starts with the value. It is read faster if it goes on past it.
#[inline]
pub(crate) fn is_plain_word(key: &str, value: &str, onward: &[u8]) -> bool {
    name_len(onward) == value.len()
        && !matches!(value.as_bytes().last(), Some(b'.' | b':'))
        && !is_courtesy(key, value)
}

/// Whether the quoted `value` is a Windows path with a backslash that is read as an escape.
#[inline]
fn is_path_with_escapes(value: &str) -> bool {
    matches!(
        value.as_bytes(),
        [
            b'"',
            b'C'..=b'H',
            b':',
            b'\\',
            b't' | b'n' | b'r',
            b'a'..=b'z',
            ..
        ]
    )
}

/// Whether the field of `key` and the bare `value` is a rule without its parentheses.
pub(crate) fn is_rule(key: &str, value: &str) -> bool {
    matches!(key, "deny" | "warn")
        && value.ends_with(')')
        && value.split_once('(').is_some_and(|(name, _)| is_key(name))
}

/// The doubt about a line that is prose, and whose first word is read as `key`.
pub(super) fn sentence(key: &str) -> Draft {
    let key = shown(key);
    let message = format!("this line reads as a sentence, but is data with the key `{key}`");
    Draft::warning(Code::Sentence, message)
        .hint("if it is prose, remove it or start it with `#`; if it is a field, quote its value")
}

/// A comment such as `#42` or `#fff` that was probably meant as the end of the value.
fn cut_off(text: &str, field: Written<'_>) -> Option<Draft> {
    let comment = sdif_lexer::line::trim_end(field.comment(text)?);
    let tag = comment[1..].split([' ', '\t']).next()?;
    let is_number = tag.starts_with(|first: char| first.is_ascii_digit());
    let is_colour =
        matches!(tag.len(), 3 | 6 | 8) && tag.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_hashtag = tag.starts_with(char::is_alphabetic) && tag.len() + 1 == comment.len();
    let is_text = !is_typed_scalar(field.value);
    if !(is_number || (is_text && is_colour) || (is_hashtag && is_capitalized(field.value))) {
        return None;
    }
    let comment = Span::of(comment, text);
    let whole = &text[field.value_span().start()..comment.end()];
    Some(comment_or_data(field.key, whole, comment))
}
