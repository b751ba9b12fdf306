//! Reading one pattern of a query.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::quote;
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::words;
use sdif_parser::{Limits, Span};

// The places of a pattern or a triple, as indices.
pub(super) const SUBJECT: usize = 0;
pub(super) const PREDICATE: usize = 1;
pub(super) const OBJECT: usize = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Text(String),
    /// By its index among the query's variables.
    Variable(usize),
}

impl Slot {
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Variable(_) => None,
        }
    }
}

/// An inverse pattern has had its ends swapped.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub(super) slots: [Slot; 3],
    /// Whether the predicate, which is then a text, is followed one or more times.
    pub(super) is_path: bool,
    /// Where the predicate stands in the pattern's text.
    pub(super) predicate_span: Span,
}

impl Pattern {
    /// The predicate, unless it is a variable.
    pub(super) fn predicate(&self) -> Option<&str> {
        self.slots[PREDICATE].text()
    }
}

/// `pattern = term ["^"] term ["+"] term`. New variables are added to `variables`.
pub(super) fn parse(text: &str, variables: &mut Vec<String>) -> Result<Pattern, Draft> {
    if text.len() > Limits::MAX_SIZE {
        return Err(sdif_parser::too_large(&Limits::default()));
    }
    let terms: Vec<_> = words(text).collect();
    let [subject, written_predicate, object] = terms[..] else {
        let count = counted(terms.len(), "term");
        let message = format!("a pattern has 3 terms, but this one has {count}");
        let hint = "give each pattern as one argument, as in '?task owned_by \"web team\"'";
        return Err(error(text, text, &message).hint(hint));
    };
    let is_inverse = written_predicate.starts_with('^');
    let predicate = written_predicate
        .strip_prefix('^')
        .unwrap_or(written_predicate);
    let is_path = predicate.ends_with('+');
    let predicate = predicate.strip_suffix('+').unwrap_or(predicate);
    let mut slots = [
        slot(subject, text, variables)?,
        slot(predicate, text, variables)?,
        slot(object, text, variables)?,
    ];
    if is_path && matches!(slots[PREDICATE], Slot::Variable(_)) {
        let message = "`+` repeats a named predicate, not a variable";
        return Err(error(written_predicate, text, message).hint("write one such as `depends_on+`"));
    }
    if is_inverse {
        slots.swap(SUBJECT, OBJECT);
    }
    Ok(Pattern {
        slots,
        is_path,
        predicate_span: Span::of(predicate, text),
    })
}

/// Reads `term`, which is part of `pattern`.
fn slot(term: &str, pattern: &str, variables: &mut Vec<String>) -> Result<Slot, Draft> {
    if let Some(name) = term.strip_prefix('?') {
        if !is_key(name) {
            let problem = error(term, pattern, "a variable is `?` and a name");
            return Err(problem.hint("write one such as `?task`, or put the term in quotes"));
        }
        if let Some(index) = variables.iter().position(|known| known == name) {
            return Ok(Slot::Variable(index));
        }
        variables.push(name.to_owned());
        return Ok(Slot::Variable(variables.len() - 1));
    }
    if quote::is_quoted(term) {
        return Ok(Slot::Text(quote::unquote(term).into_owned()));
    }
    if term.is_empty() || term.contains('"') {
        let problem = error(term, pattern, "this is not a term");
        return Err(problem.hint("write a name, a `?variable`, or one quoted string"));
    }
    Ok(Slot::Text(term.to_owned()))
}

fn error(part: &str, pattern: &str, message: &str) -> Draft {
    Draft::error(Code::Query, message).at(Span::of(part, pattern))
}
