use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::quote;
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::words;
use sdif_parser::{Limits, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Text(String),
    /// By its index among the query's variables.
    Variable(usize),
}

/// An inverse pattern has had its ends swapped.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub(super) slots: [Slot; 3],
    /// Whether the predicate, which is then a text, is followed one or more times.
    pub(super) is_path: bool,
}

/// `pattern = term ["^"] term ["+"] term`. New variables are added to `variables`.
pub(super) fn parse(text: &str, variables: &mut Vec<String>) -> Result<Pattern, Draft> {
    if text.len() > Limits::MAX_SIZE {
        return Err(sdif_parser::too_large(&Limits::default()));
    }
    let error = |part: &str, message: &str, hint: &str| {
        Draft::error(Code::Query, message)
            .at(Span::of(part, text))
            .hint(hint)
    };
    let terms: Vec<_> = words(text).collect();
    let [subject, written, object] = terms[..] else {
        let message = format!(
            "a pattern has 3 terms, but this one has {}",
            counted(terms.len(), "term")
        );
        return Err(error(
            text,
            &message,
            "give each pattern as one argument, as in '?task owned_by \"web team\"'",
        ));
    };
    let inverted = written.strip_prefix('^');
    let repeated = inverted.unwrap_or(written).strip_suffix('+');
    let predicate = repeated.or(inverted).unwrap_or(written);
    let mut slot = |term: &str| match term.strip_prefix('?') {
        Some(name) if is_key(name) => Ok(Slot::Variable(
            variables
                .iter()
                .position(|known| known == name)
                .unwrap_or_else(|| {
                    variables.push(name.to_owned());
                    variables.len() - 1
                }),
        )),
        Some(_) => Err(error(
            term,
            "a variable is `?` and a name",
            "write one such as `?task`, or put the term in quotes",
        )),
        None if quote::is_quoted(term) => Ok(Slot::Text(quote::unquote(term).into_owned())),
        None if term.is_empty() || term.contains('"') => Err(error(
            term,
            "this is not a term",
            "write a name, a `?variable`, or one quoted string",
        )),
        None => Ok(Slot::Text(term.to_owned())),
    };
    let mut slots = [slot(subject)?, slot(predicate)?, slot(object)?];
    if repeated.is_some() && matches!(slots[1], Slot::Variable(_)) {
        return Err(error(
            written,
            "`+` repeats a named predicate, not a variable",
            "write one such as `depends_on+`",
        ));
    }
    if inverted.is_some() {
        slots.swap(0, 2);
    }
    Ok(Pattern {
        slots,
        is_path: repeated.is_some(),
    })
}
