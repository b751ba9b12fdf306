//! A heading above the triples, and punctuation that every triple has.

use sdif_diagnostic::{Code, Draft};

use super::search::Search;

/// Names that do end with a full stop.
const ABBREVIATIONS: [&str; 9] = ["Co", "Corp", "Dr", "Inc", "Jr", "Ltd", "Sr", "St", "etc"];

/// One term that ends so may be meant. If all do, it is a habit. The first that does not ends the
/// search, so this costs a clean document nothing.
pub(super) fn check(search: &mut Search<'_, '_>) {
    let mut triples = search.doc.relations();
    let Some(first) = triples.clone().next() else {
        return;
    };
    let terms = [first.subject(), first.predicate(), first.object()];
    if terms.map(|term| term.spelling()) == ["subject", "predicate", "object"] {
        let doubt = Draft::warning(Code::HeadingRow, "this heading is read as a triple")
            .at(terms[0].span())
            .hint("remove the line; if it is meant, put its first term in quotes");
        search.doubt(terms[0].span().start, doubt);
        return;
    }
    let (term, mark) = if triples
        .clone()
        .all(|triple| has_full_stop(triple.object().spelling()))
        && !triples
            .clone()
            .all(|triple| is_domain_name(triple.object().spelling()))
    {
        (first.object(), '.')
    } else if triples
        .clone()
        .all(|triple| has_colon(triple.subject().spelling()))
    {
        (first.subject(), ':')
    } else if triples.all(|triple| has_colon(triple.predicate().spelling())) {
        (first.predicate(), ':')
    } else {
        return;
    };
    let doubt = Draft::warning(
        Code::Punctuation,
        format!("the final `{mark}` is part of this term"),
    )
    .at(term.span())
    .hint(format!(
        "a triple is three terms and nothing else: remove the `{mark}` from each; if it is part \
         of the names, write `# sdif: ignore {}` in this file",
        Code::Punctuation
    ));
    search.doubt(term.span().start, doubt);
}

/// Whether the bare `term` ends as a sentence does. That is a doubt if every object does.
pub fn has_full_stop(term: &str) -> bool {
    let Some(name) = term.strip_suffix('.') else {
        return false;
    };
    let last_word = name.rsplit(['_', '-', '/']).next().unwrap_or(name);
    name.ends_with(char::is_alphanumeric) && !ABBREVIATIONS.contains(&last_word)
}

/// Whether `term` is written as DNS writes a full name: `example.org.`
fn is_domain_name(term: &str) -> bool {
    let labels = term.trim_end_matches('.').rsplit_once('.');
    labels.is_some_and(|(_, last)| last.starts_with(char::is_alphabetic))
}

/// Whether the bare `term` ends as a label does. That is a doubt if every subject or predicate does.
pub fn has_colon(term: &str) -> bool {
    let name = term.strip_suffix(':');
    name.is_some_and(|name| name.ends_with(char::is_alphanumeric) && !name.contains(':'))
}
