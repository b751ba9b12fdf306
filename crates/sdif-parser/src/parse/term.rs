//! The terms of one relation row.

use sdif_diagnostic::suggest::{counted, describe};
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::quote::{self, StringFault};
use sdif_lexer::spelling::{is_bare_term, is_term_char};
use sdif_lexer::token::{TermToken, tokens, words};

use super::{Mistake, Parser};
use crate::Span;
use crate::fault::FaultKind;

impl Parser<'_> {
    /// `term = string | bare-term`
    pub(super) fn term_mistake(&self, term: &str) -> Option<Mistake> {
        if term.starts_with('"') {
            let mut mistake = self.string_mistake(term)?;
            if let Err(StringFault::Unclosed | StringFault::Trailing(_)) = quote::check(term) {
                mistake.problem = mistake.problem.code(Code::RelQuote);
            }
            return Some(mistake);
        }
        if is_bare_term(term) {
            return None;
        }
        if let Some(mistake) = self.unclosed_quote(term) {
            return Some(mistake);
        }
        // When every character may stand in a term, the fault is a `#` at the start.
        let character = term
            .chars()
            .find(|&character| !is_term_char(character))
            .unwrap_or('#');
        let term = self.span(term);
        let message = format!("a bare term cannot hold {}", describe(character));
        let problem = Draft::error(Code::RelToken, message)
            .at(term)
            .label("needs quotes");
        Some(Mistake::new(
            problem,
            FaultKind::BareTerm { term, character },
        ))
    }

    fn unclosed_quote(&self, code: &str) -> Option<Mistake> {
        let (_, open) =
            tokens(code).find(|(token, _): &(TermToken, _)| *token == TermToken::OpenQuote)?;
        let text = self.span(&code[Span::of(open, code).start()..]);
        let problem = Draft::error(Code::RelQuote, "this quote does not close on its line")
            .at(text)
            .label("no closing quote");
        Some(Mistake::new(problem, FaultKind::String { text }))
    }

    /// The mistake of a row that does not have three terms, or in a group two.
    pub(super) fn arity_mistake(&self, code: &str, is_group: bool) -> Mistake {
        if let Some(mistake) = self.unclosed_quote(code) {
            return mistake;
        }
        let found = counted(words(code).count(), "term");
        let wanted = if is_group {
            "a row of a group has 2"
        } else {
            "a triple has 3"
        };
        let row = self.span(code);
        let problem = Draft::error(
            Code::RelArity,
            format!("this row has {found}, but {wanted}"),
        )
        .at(row)
        .label(found);
        Mistake::new(problem, FaultKind::TripleArity { row, is_group })
    }
}
