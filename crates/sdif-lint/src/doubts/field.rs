//! Bare values that were probably meant to be quoted.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::list;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::token::words;
use sdif_parser::Value;

use crate::foreign_quotes::inside_curly_quotes;

pub(super) fn unquoted(key: &str, value: Value<'_>, follows_triples: bool) -> Option<Draft> {
    let written = value.spelling();
    if written.starts_with('"') {
        return None;
    }
    let warning = |message: &str| Draft::warning(Code::Unquoted, message).at(value.span());
    if let Some(inner) = inside_curly_quotes(written) {
        let hint = format!(
            "write `{}`",
            shown(&quote::quoted(inner, Escapes::Controls))
        );
        return Some(
            warning("curly quotes are not quotes: they are part of this value").hint(hint),
        );
    }
    if list::is_left_open(written) {
        let problem = warning("this list is never closed, so it is read as a string");
        return Some(problem.hint("add the `]`; if it is text, put it in quotes"));
    }
    let space = written
        .chars()
        .find(|character| character.is_whitespace())?;
    if list::depth(written).is_some() {
        return None;
    }
    if !space.is_ascii() {
        let problem = warning(&format!("this bare value holds {}", describe(space)));
        return Some(problem.hint("remove it, or put the value in quotes if it belongs there"));
    }
    let quoted = quote::quoted(written, Escapes::Controls);
    let problem = warning("this value holds white space but has no quotes");
    let write = format!("write `{} {}`", shown(key), shown(&quoted));
    if written.starts_with('[') {
        return Some(problem.hint(format!(
            "if it is a list, match its brackets; if it is text, {write}"
        )));
    }
    if follows_triples && words(written).count() == 2 {
        return Some(problem.hint(format!(
            "if this line is a triple, indent it; if it is a field, {write}"
        )));
    }
    // These may be a key of several words, YAML, an operator or a row, which quotes would only hide.
    if written.starts_with(['=', '\''])
        || words(written).take(2).any(|word| word.ends_with(':'))
        || written.contains("  ")
    {
        return Some(problem.hint(write));
    }
    Some(
        problem
            .hint(write)
            .fix("quote the value", value.span(), quoted),
    )
}
