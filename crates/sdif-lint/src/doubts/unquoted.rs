//! Bare values that were probably meant to be quoted, and whether quoting them is surely the mend.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::line::Line;
use sdif_lexer::list;
use sdif_lexer::quote::{Escapes, is_quoted, quoted};
use sdif_lexer::spelling::{Place as Spelling, push_string};
use sdif_lexer::spelling::{is_curly_quote, is_date, is_key, is_typed_scalar};

use super::search::{Quoting, Written};
use super::value::{Place, slip_in};
use crate::resembles::prose::{ends_like_a_sentence, is_sentence};
use crate::resembles::quotes::inside_curly_quotes;
use crate::resembles::triple::{looks_like_predicate, predicate_and_object};
use crate::resembles::yaml;

/// `SDIF_UNQUOTED` for `field`, whose value is bare text. If it `is_declared`, its key is whole.
pub(super) fn check(
    text: &str,
    field: Written<'_>,
    quoting: Quoting,
    is_declared: bool,
) -> Option<Draft> {
    let value = field.value;
    let warning = |message: &str| Draft::warning(Code::Unquoted, message).at(field.value_span());
    if let Some(inner) = inside_curly_quotes(value) {
        let hint = hint_with(
            "write",
            &quoted(inner, Escapes::Controls),
            "write `\"` in their place",
        );
        return Some(
            warning("curly quotes are not quotes: they are part of this value").hint(hint),
        );
    }
    if list::is_left_open(value) {
        let problem = warning("this list is never closed, so it is read as a string");
        return Some(problem.hint("add the `]`; if it is text, put it in quotes"));
    }
    let space = value.chars().find(|character| character.is_whitespace())?;
    if !space.is_ascii() {
        let problem = warning(&format!("this bare value holds {}", describe(space)));
        return Some(problem.hint("remove it, or put the value in quotes if it belongs there"));
    }

    let problem = warning("this value holds white space but has no quotes");
    let in_quotes = quoted(value, Escapes::Controls);
    let write = hint_with(
        "write",
        &format!("{} {in_quotes}", field.key),
        "put the value in quotes",
    );
    if value.starts_with('[') {
        return Some(problem.hint(format!(
            "if it is a list, match its brackets; if it is text, {write}"
        )));
    }
    if field.key == "-"
        && value
            .split(' ')
            .next()
            .is_some_and(|word| word.ends_with(':'))
        && let Some(hint) = yaml::table_hint(text, Line::around(text, field.span.start()))
    {
        return Some(problem.hint(hint));
    }
    if let Some(slip) = slip_in(value)
        && !is_sentence(field.key, value)
    {
        return Some(problem.hint(slip.hint(value, Place::Field(field.key))));
    }
    if quoting != Quoting::MayBeATriple
        && let Some(other) = other_reading(field.key, value, is_declared)
    {
        return Some(problem.hint(format!("{other}; if all of this is the value, {write}")));
    }
    Some(match quoting {
        Quoting::MayBeATriple => problem.hint(format!(
            "if this line is a triple, indent it; if it is a field, {write}"
        )),
        Quoting::Safe if is_only_a_phrase(field.key, value, field.comment(text)) => {
            let mut problem =
                problem
                    .hint(write)
                    .fix("quote the value", field.value_span(), in_quotes);
            // Repair has no schema to tell it where the key ends.
            problem
                .set_repairable(!is_declared || other_reading(field.key, value, false).is_none());
            problem
        }
        Quoting::Safe | Quoting::WouldHideADoubt => {
            problem.hint(format!("if all of this is the value of a field, {write}"))
        }
    })
}

/// The hint for a field whose `key` ends at a `:` or `=`, and the spelling that repair gives `value`.
///
/// With the key's end known, a phrase that starts in lower case cannot be more of the key, so it
/// gets its quotes now. Whatever else is in doubt stays as it is, to be doubted afterwards.
pub(crate) fn after_separator(
    key: &str,
    value: &str,
    comment: Option<&str>,
) -> (String, Option<String>) {
    let write = |value: &str| {
        hint_with(
            "write",
            &format!("{key} {value}"),
            "write a space in its place",
        )
    };
    if value.starts_with(['"', '[']) {
        return (write(value), None);
    }
    if let Some(slip) = slip_in(value) {
        return (slip.hint(value, Place::Field(key)), None);
    }
    if let Some(comment) = comment.filter(|comment| comment[1..].starts_with(char::is_numeric)) {
        let whole = quoted(&format!("{value} {comment}"), Escapes::Controls);
        let hint = format!(
            "{}; if the `#` starts a comment, put a space after it",
            write(&whole)
        );
        return (hint, None);
    }
    if !value.contains([' ', '\t']) {
        return (write(value), None);
    }
    let in_quotes = quoted(value, Escapes::Controls);
    if let Some(list) = as_list(key, value) {
        return (format!("{list}; for text, {}", write(&in_quotes)), None);
    }
    let is_phrase = value.starts_with(char::is_lowercase)
        && !is_sentence(key, value)
        && !predicate_and_object(value).is_some_and(|(word, _)| looks_like_predicate(word))
        && is_only_a_phrase(key, value, comment);
    (write(&in_quotes), is_phrase.then_some(in_quotes))
}

/// What to write if `value` is a list that lacks its brackets.
fn as_list(key: &str, value: &str) -> Option<String> {
    const MOST_WORDS: usize = 3;
    let items: Vec<&str> = value.split(", ").map(str::trim).collect();
    let is_item = |item: &&str| (1..=MOST_WORDS).contains(&item.split_whitespace().count());
    if items.len() < 2 || !items.iter().all(is_item) || ends_like_a_sentence(value) {
        return None;
    }
    let items: Vec<String> = items
        .into_iter()
        .map(|item| spelled(item, Spelling::Item))
        .collect();
    let field = format!("{key} [{}]", items.join(","));
    Some(format!(
        "for a list, {}",
        hint_with("write", &field, "put it in brackets")
    ))
}

/// `written` with the quotes that it needs at `place`, unless it is a value as it stands.
fn spelled(written: &str, place: Spelling) -> String {
    if is_typed_scalar(written) || is_quoted(written) || list::depth(written).is_some() {
        return written.to_owned();
    }
    let mut spelling = String::new();
    push_string(&mut spelling, written, place);
    spelling
}

/// What to do if the words of `value` were not meant as one string.
fn other_reading(key: &str, value: &str, is_key_whole: bool) -> Option<String> {
    let (first, rest) = value.split_once(' ')?;
    if matches!(first, ":" | "=>" | ":=" | "->" | "-" | "==") {
        let write = hint_with("write", &format!("{key} {rest}"), "remove it");
        return Some(format!("if `{first}` only follows the key, {write}"));
    }
    if matches!(key, "rel" | "rules") {
        return Some(format!(
            "for a block, write `{key}:`, with this indented below it"
        ));
    }
    if let Some(list) = as_list(key, value) {
        return Some(list);
    }
    // `date of birth: 1815`, or else `first name Ada`
    let (more, rest) = match value.split_once(": ") {
        Some((words, rest)) if words.split(' ').all(is_key) => (words, rest),
        _ if first.starts_with(char::is_lowercase) && is_key(first) => (first, rest),
        _ => return None,
    };
    if is_key_whole || key == "-" || !more.starts_with(char::is_lowercase) {
        return None;
    }
    let rest = spelled(rest.trim_start(), Spelling::Field);
    let field = format!("{key}_{} {rest}", more.replace(' ', "_"));
    let write = hint_with("write", &field, "join them with `_`");
    Some(format!("if the key has several words, {write}"))
}

fn is_scalar(word: &str) -> bool {
    is_typed_scalar(word) || is_date(word)
}

/// Whether the field has no sensible reading but as a key and a phrase.
fn is_only_a_phrase(key: &str, value: &str, comment: Option<&str>) -> bool {
    let words: Vec<&str> = value.split(' ').collect();

    // `a = b`, `a -> b`, `a 'b c`, `a {b c`, `a *b* c`
    let starts_with_syntax = value
        .starts_with(['=', '\'', '`', '|', '>', '<', '&', '*', '{', '-', ':'])
        || value.starts_with(is_curly_quote);
    // `first name: Ada`, `first name "Ada"`, `max size = 3`
    let has_key_of_several_words = words.iter().take(2).any(|word| word.ends_with(':'))
        || value.ends_with([':', '"', ']'])
        || words.contains(&"=");
    // `tags a, b, c`, `sizes 1 2 3`
    let is_list = words[..words.len() - 1]
        .iter()
        .all(|word| word.ends_with([',', ';']))
        || words.iter().all(|word| is_scalar(word));
    // `port 80 ; http`, `port 80 //http`, `title Fix #tag later`
    let has_foreign_comment = words
        .iter()
        .any(|word| matches!(*word, ";" | "--" | "<!--") || word.starts_with("//"))
        || comment
            .is_some_and(|comment| comment[1..].starts_with(|next: char| !next.is_whitespace()));
    // `port 80# http`, `port 80 (the default)`, `x 1, y 2`
    let is_scalar_and_more = words[0]
        .strip_suffix(['#', ',', ';'])
        .is_some_and(is_typed_scalar)
        || (is_typed_scalar(words[0]) && value[words[0].len()..].starts_with(" ("));
    let is_row = value.contains('\t')
        || value.contains("  ")
        || words.contains(&"|")
        || words.contains(&"->");
    let is_block_on_one_line = matches!(key, "rel" | "rules" | "rule" | "deny" | "warn");
    // In `title Fix it.` the sentence starts with the value. In `note that it is.`, with the key.
    let starts_a_sentence =
        key.starts_with(char::is_lowercase) && !value.starts_with(char::is_lowercase);
    let may_be_prose = key != "-" && !starts_a_sentence && ends_like_a_sentence(value);

    !(starts_with_syntax
        || has_key_of_several_words
        || is_list
        || has_foreign_comment
        || is_scalar_and_more
        || is_row
        || is_block_on_one_line
        || may_be_prose)
}
