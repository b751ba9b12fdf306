//! The terms of one relation row.

use sdif_diagnostic::suggest::{counted, describe};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::quote::{self, Escapes, StringFault};
use sdif_lexer::spelling::{is_bare_term, is_curly_quote, is_term_char};
use sdif_lexer::token::{TermToken as Token, tokens, words};

use super::Parser;
use super::value::{closing_hint, inside_curly_quotes};
use crate::Span;

impl Parser<'_> {
    /// `term = string | bare-term`
    pub(super) fn term_problem(&self, term: &str) -> Option<Draft> {
        if term.starts_with('"') {
            let is_misquoted = matches!(
                quote::check(term),
                Err(StringFault::Unclosed | StringFault::Trailing(_))
            );
            return self.string_problem(term).map(|problem| {
                if is_misquoted {
                    problem.code(Code::RelQuote)
                } else {
                    problem
                }
            });
        }
        if is_bare_term(term) {
            return None;
        }
        if let Some(problem) = self.unclosed_quote(term) {
            return Some(problem);
        }
        let bad = term
            .chars()
            .find(|&character| !is_term_char(character))
            .unwrap_or('#');
        let problem = Draft::error(
            Code::RelToken,
            format!("a bare term cannot hold {}", describe(bad)),
        )
        .at(self.span(term))
        .label("needs quotes");
        let meant =
            inside_curly_quotes(term).or_else(|| term.strip_prefix('\'')?.strip_suffix('\''));
        let quoted = quote::quoted(meant.unwrap_or(term), Escapes::Controls);
        let problem = problem.hint(format!("write `{}`", shown(&quoted)));
        // Other quotes, punctuation between terms and invisible characters may not be meant as data.
        let is_doubtful = meant.is_some()
            || term.ends_with([',', ';'])
            || is_curly_quote(bad)
            || (bad != ' ' && !describe(bad).starts_with('`'));
        Some(if is_doubtful {
            problem
        } else {
            problem.fix("quote the term", self.span(term), quoted)
        })
    }

    fn unclosed_quote(&self, code: &str) -> Option<Draft> {
        let (_, open) = tokens::<Token>(code).find(|(token, _)| *token == Token::OpenQuote)?;
        let rest = &code[Span::of(open, code).start()..];
        let problem = Draft::error(Code::RelQuote, "this quote does not close on its line");
        Some(
            problem
                .at(self.span(rest))
                .label("no closing quote")
                .hint(closing_hint(rest)),
        )
    }

    /// The error for a row that does not have three terms, or in a group two.
    pub(super) fn arity_problem(&self, code: &str, is_group: bool) -> Draft {
        if let Some(problem) = self.unclosed_quote(code) {
            return problem;
        }
        let (wanted, shape) = if is_group {
            (2, "predicate object")
        } else {
            (3, "subject predicate object")
        };
        let count = words(code).count();
        let surplus = words(code)
            .nth(wanted - 1)
            .map(|object| &code[Span::of(object, code).start()..]);
        let hint = match (
            code.chars()
                .find(|c| (c.is_whitespace() && !c.is_ascii()) || is_curly_quote(*c)),
            surplus,
        ) {
            (Some(odd), _) if is_curly_quote(odd) => {
                "curly quotes do not join words; write `\"` instead".to_owned()
            }
            (Some(odd), _) => format!(
                "{} does not separate terms; write an ordinary space",
                describe(odd)
            ),
            _ if code.ends_with(" .") && count == wanted + 1 => "remove the final `.`".to_owned(),
            _ if code.starts_with("- ") && count == wanted + 1 => {
                "remove the leading `-`".to_owned()
            }
            (_, Some(rest)) if !rest.contains('"') => {
                format!(
                    "write `{shape}`, and quote a term that holds spaces: `{}`",
                    shown(&quote::quoted(rest, Escapes::Tabs))
                )
            }
            _ => format!("write `{shape}`, one triple on each line"),
        };
        let message = format!(
            "this row has {}, but {} has {wanted}",
            counted(count, "term"),
            if is_group {
                "a row of a group"
            } else {
                "a triple"
            }
        );
        Draft::error(Code::RelArity, message)
            .at(self.span(code))
            .label(counted(count, "term"))
            .hint(hint)
    }
}
