//! Words that look like predicates, and lines that look like triples.

use std::cell::OnceCell;

use foldhash::HashSet;
use sdif_lexer::quote::is_quoted;
use sdif_lexer::spelling::is_bare_term;
use sdif_lexer::token::words;
use sdif_parser::Document;

/// Predicates of one word that people use with no schema in sight.
const COMMON_PREDICATES: [&str; 30] = [
    "authored",
    "blocks",
    "calls",
    "causes",
    "contains",
    "covers",
    "depends",
    "employs",
    "extends",
    "follows",
    "has",
    "implements",
    "imports",
    "includes",
    "is",
    "isa",
    "knows",
    "leads",
    "likes",
    "loves",
    "manages",
    "needs",
    "owns",
    "precedes",
    "references",
    "replaces",
    "requires",
    "supports",
    "uses",
    "wrote",
];

/// Whether `word` is spelled like a predicate: `owned_by`, `foaf:knows`, `partOf` or `knows`.
pub(crate) fn looks_like_predicate(word: &str) -> bool {
    if !word.starts_with(char::is_alphabetic) || !is_bare_term(word) {
        return false;
    }
    let has_prefix = word
        .split_once(':')
        .is_some_and(|(_, name)| name.starts_with(char::is_alphabetic));
    // Two small letters first, so that `iPhone` and `eBay` are not taken for it.
    let is_camel_case =
        word.chars().take(2).all(char::is_lowercase) && word.contains(char::is_uppercase);
    word.contains('_') || has_prefix || is_camel_case || COMMON_PREDICATES.contains(&word)
}

/// The predicate and the object, if a field with the bare `value` could be a triple.
pub(crate) fn predicate_and_object(value: &str) -> Option<(&str, &str)> {
    let mut found = words(value);
    let (predicate, object) = (found.next()?, found.next()?);
    let is_object = is_quoted(object) || !object.contains('"');
    (found.next().is_none() && is_bare_term(predicate) && is_object).then_some((predicate, object))
}

/// The predicates that a document uses. They are gathered only if a line is in question.
pub(crate) struct KnownPredicates<'d> {
    doc: &'d Document<'d>,
    used: OnceCell<HashSet<&'d str>>,
}

impl<'d> KnownPredicates<'d> {
    pub(crate) fn of(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            used: OnceCell::new(),
        }
    }

    /// Whether `word` is one of them, or looks like a predicate anyway.
    pub(crate) fn has(&self, word: &str) -> bool {
        let gather = || {
            self.doc
                .relations()
                .map(|triple| triple.predicate().spelling())
                .collect()
        };
        looks_like_predicate(word) || self.used.get_or_init(gather).contains(word)
    }
}
