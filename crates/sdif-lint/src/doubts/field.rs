//! Doubts about a field, among them those that come from what stands around it.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, follows_blank_line};
use sdif_lexer::spelling::is_typed_scalar;
use sdif_parser::{Field, Object, Statement};

use super::search::{Above, Placed, Quoting, Search, Written, comment_or_data};
use super::value::{self, Slip};
use super::{under_table, unquoted};
use crate::resembles::prose::{ends_like_a_sentence, is_capitalized, is_caseless, is_opener};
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
        !value::is_path_with_escapes(field.value)
    } else {
        let onward = &search.text.as_bytes()[field.value_span().start()..];
        value::is_plain_word(field.key, field.value, onward)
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
        && let Some(warning) = unquoted::check(search.text, field, quoting)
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
    let is_set_apart = follows_blank_line(text, field.span.start());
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

/// Our writers put nothing above the header, so less is needed there to take a line for prose.
fn above_the_header(text: &str, field: Written<'_>) -> Option<Draft> {
    if !field.is_bare_text() || is_typed_scalar(field.value) {
        return None;
    }
    let has_several_words = field.value.contains(' ');
    let is_surely_prose = is_opener(field.key)
        || (is_capitalized(field.key) && (has_several_words || ends_like_a_sentence(field.value)))
        || (is_caseless(field.key) && ends_like_a_sentence(field.value));
    let doubt = value::sentence(field.key).at(field.span);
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
    if value::is_path_with_escapes(field.value) {
        return Some(value::path_with_escapes(field.value).at(field.value_span()));
    }
    if field.value.starts_with('"') {
        return None;
    }
    if !field.is_bare_text() {
        return super::list::check(field.value, search.text);
    }
    if let Some(doubt) = cut_off(search.text, field) {
        return Some(doubt);
    }
    let slip = value::slip_in(field.key, field.value);
    if matches!(slip, None | Some(Slip::Sentence))
        && field.key != "-"
        && let Some((predicate, _)) = predicate_and_object(field.value)
        && !is_opener(field.key)
        && search.predicates.has(predicate)
    {
        let message = "this line is read as a field, but looks like a triple";
        let hint = "if it is a triple, indent it under `rel:`; if it is a field, quote its value";
        return Some(
            Draft::warning(Code::StrayTriple, message)
                .at(field.span)
                .hint(hint),
        );
    }
    let slip = slip?;
    let place = if matches!(slip, Slip::Sentence | Slip::Rule) {
        field.span
    } else {
        field.value_span()
    };
    Some(slip.doubt(field.key, field.value).at(place))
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
