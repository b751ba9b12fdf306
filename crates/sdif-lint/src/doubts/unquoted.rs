//! Bare values that were probably meant to be quoted, and whether quoting them is surely the mend.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::line::Line;
use sdif_lexer::list;
use sdif_lexer::quote::{Escapes, is_quoted, quoted};
use sdif_lexer::spelling::{is_curly_quote, is_date, is_key, is_typed_scalar};

use super::search::{Quoting, Written};
use crate::resembles::prose::ends_like_a_sentence;
use crate::resembles::quotes::inside_curly_quotes;
use crate::resembles::yaml;

/// `SDIF_UNQUOTED` for `field`, whose value is bare text.
pub(super) fn check(text: &str, field: Written<'_>, quoting: Quoting) -> Option<Draft> {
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
    if quoting != Quoting::MayBeATriple
        && let Some(other) = other_reading(field)
    {
        return Some(problem.hint(format!("{other}; if all of this is the value, {write}")));
    }
    Some(match quoting {
        Quoting::MayBeATriple => problem.hint(format!(
            "if this line is a triple, indent it; if it is a field, {write}"
        )),
        Quoting::Safe if is_only_a_phrase(text, field) => {
            problem
                .hint(write)
                .fix("quote the value", field.value_span(), in_quotes)
        }
        Quoting::Safe | Quoting::WouldHideADoubt => {
            problem.hint(format!("if all of this is the value of a field, {write}"))
        }
    })
}

/// What to do if the first word of the value was not meant as part of it.
fn other_reading(field: Written<'_>) -> Option<String> {
    let key = field.key;
    let (first, rest) = field.value.split_once(' ')?;
    if matches!(first, ":" | "=>" | ":=" | "->" | "-" | "==") {
        let write = hint_with("write", &format!("{key} {rest}"), "remove it");
        return Some(format!("if `{first}` only follows the key, {write}"));
    }
    if matches!(key, "rel" | "rules") {
        return Some(format!(
            "for a block, write `{key}:`, with this indented below it"
        ));
    }
    let name = first.strip_suffix(':').unwrap_or(first);
    let is_more_of_the_key = key != "-"
        && is_key(name)
        && name.starts_with(char::is_lowercase)
        && (name.len() < first.len() || is_scalar(rest) || is_quoted(rest));
    if !is_more_of_the_key {
        return None;
    }
    let write = hint_with(
        "write",
        &format!("{key}_{name} {rest}"),
        "join them with `_`",
    );
    Some(format!("if the key has two words, {write}"))
}

fn is_scalar(word: &str) -> bool {
    is_typed_scalar(word) || is_date(word)
}

/// Whether `field` has no sensible reading but as a key and a phrase.
fn is_only_a_phrase(text: &str, field: Written<'_>) -> bool {
    let Written { key, value, .. } = field;
    let words: Vec<&str> = value.split(' ').collect();

    // `a = b`, `a -> b`, `a 'b c`, `a {b c`, `a *b* c`
    let starts_with_syntax = value
        .starts_with(['=', '\'', '`', '|', '>', '<', '&', '*', '{', '-', ':'])
        || value.starts_with(is_curly_quote);
    // `first name: Ada`, `first name "Ada"`, `max size = 3`, `max retries 3`
    let has_key_of_several_words = words.iter().take(2).any(|word| word.ends_with(':'))
        || value.ends_with([':', '"', ']'])
        || words.contains(&"=")
        || matches!(words[..], [first, last] if first.starts_with(char::is_lowercase) && is_scalar(last));
    // `tags a, b, c`, `sizes 1 2 3`
    let is_list = words[..words.len() - 1]
        .iter()
        .all(|word| word.ends_with([',', ';']))
        || words.iter().all(|word| is_scalar(word));
    // `port 80 ; http`, `port 80 //http`, `title Fix #tag later`
    let has_foreign_comment = words
        .iter()
        .any(|word| matches!(*word, ";" | "--" | "<!--") || word.starts_with("//"))
        || field
            .comment(text)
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
