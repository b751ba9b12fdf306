//! Doubts about objects.

use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, trim_end};
use sdif_lexer::window::name_len;
use sdif_parser::syntax::{Entries, Entry};
use sdif_parser::{Field, Object, Statement};

use super::field::{is_rule, sentence};
use super::search::{Search, comment_after, comment_or_data};
use crate::ignore::is_request;
use crate::resembles::prose::is_capitalized;
use crate::resembles::triple::predicate_and_object;

const NAMES_FOR_REL: [&str; 12] = [
    "rel",
    "rels",
    "relation",
    "relations",
    "relationship",
    "relationships",
    "triple",
    "triples",
    "edges",
    "links",
    "graph",
    "facts",
];
const NAMES_FOR_RULES: [&str; 4] = ["rule", "rules", "ruleset", "constraints"];

/// Reports any doubt about `object` itself, and tells whether it is a misnamed `rel:` or `rules:`.
#[inline]
pub(super) fn check<'d>(search: &mut Search<'d, '_>, object: Object<'d>) -> bool {
    let key = Span::from(Statement::Object(object).key_span());
    match Entries::of(object).next() {
        None => {
            if let Some(doubt) = empty(search, key) {
                search.doubt(key.start(), doubt);
            }
            return false;
        }
        // Nearly every object ends here.
        Some(Entry::Statement(Statement::Field(first))) if is_one_term(first, search.text) => {
            return false;
        }
        Some(_) => {}
    }
    let Some(meant) = block_meant(object) else {
        return false;
    };
    let name = shown(key.slice(search.text));
    let what = if meant == "rel" { "triples" } else { "rules" };
    let doubt = Draft::warning(
        Code::BlockName,
        format!("`{name}:` is an object, so its lines are fields, not {what}"),
    )
    .at(key)
    .hint(format!(
        "for {what}, write `{meant}:`; if they are fields, put their values in quotes"
    ));
    search.doubt(key.start(), doubt);
    true
}

/// Whether the value of `field` is a string or a name, and so no part of a triple or a rule.
#[inline]
fn is_one_term(field: Field<'_>, text: &str) -> bool {
    let value = field.value().span();
    let onward = &text.as_bytes()[value.start..];
    onward.starts_with(b"\"") || name_len(onward) == value.len()
}

fn empty(search: &Search<'_, '_>, key: Span) -> Option<Draft> {
    let text = search.text;
    let name = key.slice(text);
    if let Some(comment) = comment_after(text, key.end() + ":".len())
        && comment[1..].starts_with(char::is_alphanumeric)
        && !is_request(comment)
    {
        let comment = trim_end(comment);
        return Some(comment_or_data(name, comment, Span::of(comment, text)));
    }
    // As in `Output:`, above a reply's document.
    if key.start() < search.header_start && is_capitalized(name) {
        let line = Line::around(text, key.start());
        if line.spaces == 0 {
            let doubt = sentence(name)
                .at(key)
                .hint("remove it, or start it with `#`");
            return Some(doubt.fix("make the sentence a comment", Span::at(line.start), "# "));
        }
    }
    None
}

/// `rel` or `rules`, if the object has a name like that one, and lines that would fit there.
fn block_meant(object: Object<'_>) -> Option<&'static str> {
    let all_fields = |fits: fn(Field<'_>) -> bool| {
        let is_fitting = |statement| matches!(statement, Statement::Field(field) if fits(field));
        let mut statements = object.statements().peekable();
        statements.peek().is_some() && statements.all(is_fitting)
    };
    let is_named_like = |names: &[&'static str]| {
        let name = object.key().to_lowercase();
        names.contains(&name.as_str()) || closest(&name, names.iter().copied()).is_some()
    };
    // The lines are tested first, since a search for a close name is slow.
    if all_fields(could_be_triple) && is_named_like(&NAMES_FOR_REL) {
        Some("rel")
    } else if all_fields(could_be_rule) && is_named_like(&NAMES_FOR_RULES) {
        Some("rules")
    } else {
        None
    }
}

fn could_be_triple(field: Field<'_>) -> bool {
    let value = field.value().spelling();
    if value.starts_with(['"', '[']) || !value.contains([' ', '\t']) {
        return false;
    }
    // A bullet is the key, and then all three terms are the value.
    let after_subject = match value.split_once(' ') {
        Some((_, rest)) if field.key() == "-" => rest,
        _ => value,
    };
    predicate_and_object(after_subject).is_some()
}

fn could_be_rule(field: Field<'_>) -> bool {
    let value = field.value().spelling();
    match field.key() {
        "deny" | "warn" => {
            !value.starts_with(['"', '[']) && (is_rule("deny", value) || value.contains(' '))
        }
        "-" => value.starts_with("(deny ") || value.starts_with("(warn "),
        _ => false,
    }
}
