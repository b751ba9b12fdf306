//! The terms of one relation row.

use std::ops::Range;

use sdif_lexer::quote::{self, Escapes, StringFault};
use sdif_lexer::spelling::{is_bare_term, is_curly_quote, is_term_char, stays_bare};
use sdif_lexer::token::{Lexer, Logos, TermToken as Token, tokens, words};

use super::Parser;
use super::value::{closing_hint, inside_curly_quotes};
use crate::suggest::{counted, describe};
use crate::tree::TripleRow;
use crate::{Code, Draft, Span, shown};

/// The rows at the start of `range` that are deeper than `parent` and already canonical, and their length.
pub(super) fn plain_triples(
    text: &str,
    range: Range<usize>,
    parent: usize,
    max_len: usize,
) -> (usize, Vec<TripleRow>) {
    let lines = &text[range.clone()];
    let mut lexer = Token::lexer(lines.as_bytes());
    let (mut len, mut rows) = (0, Vec::new());
    while let Some(row) =
        plain_triple(&mut lexer, lines, range.start, parent).filter(|row| row.span().range().len() <= max_len)
    {
        rows.push(row);
        len = lexer.span().end;
    }
    (len, rows)
}

#[inline]
fn plain_triple(
    lexer: &mut Lexer<'_, Token>,
    lines: &str,
    offset: usize,
    parent: usize,
) -> Option<TripleRow> {
    let mut next = || Some((lexer.next()?.ok()?, lexer.span()));
    let (Token::Space, indent) = next()? else { return None };
    let spaces = &lines.as_bytes()[indent.clone()];
    if spaces.len() <= parent || spaces.iter().any(|&byte| byte != b' ') {
        return None;
    }
    let mut term = |is_last: bool| {
        let ((token, span), (_, after)) = (next()?, next()?);
        let is_plain = match token {
            Token::Name | Token::Quoted => true,
            Token::Bare => {
                is_bare_term(&lines[span.clone()]) && (!is_last || stays_bare(&lines[span.clone()]))
            }
            _ => false,
        };
        let after = &lines.as_bytes()[after];
        (is_plain && if is_last { matches!(after, b"\n" | b"\r\n") } else { after == b" " }).then_some(span)
    };
    let (subject, predicate, object) = (term(false)?, term(false)?, term(true)?);
    TripleRow::plain(Span::new(offset + subject.start, offset + object.end), subject.len(), predicate.len())
}

impl Parser<'_> {
    /// `term = string | bare-term`
    pub(super) fn term_problem(&self, term: &str) -> Option<Draft> {
        if term.starts_with('"') {
            let is_misquoted =
                matches!(quote::check(term), Err(StringFault::Unclosed | StringFault::Trailing(_)));
            return self
                .string_problem(term)
                .map(|problem| if is_misquoted { problem.code(Code::RelQuote) } else { problem });
        }
        if is_bare_term(term) {
            return None;
        }
        if let Some(problem) = self.unclosed_quote(term) {
            return Some(problem);
        }
        let bad = term.chars().find(|&character| !is_term_char(character)).unwrap_or('#');
        let problem = Draft::error(Code::RelToken, format!("a bare term cannot hold {}", describe(bad)))
            .at(self.span(term))
            .label("needs quotes");
        let meant = inside_curly_quotes(term).or_else(|| term.strip_prefix('\'')?.strip_suffix('\''));
        let quoted = quote::quoted(meant.unwrap_or(term), Escapes::Controls);
        let problem = problem.hint(format!("write `{}`", shown(&quoted)));
        // Other quotes, punctuation between terms and invisible characters may not be meant as data.
        let is_doubtful = meant.is_some()
            || term.ends_with([',', ';'])
            || is_curly_quote(bad)
            || (bad != ' ' && !describe(bad).starts_with('`'));
        Some(if is_doubtful { problem } else { problem.fix("quote the term", self.span(term), quoted) })
    }

    fn unclosed_quote(&self, code: &str) -> Option<Draft> {
        let (_, open) = tokens::<Token>(code).find(|(token, _)| *token == Token::OpenQuote)?;
        let rest = &code[Span::of(open, code).start()..];
        let problem = Draft::error(Code::RelQuote, "this quote does not close on its line");
        Some(problem.at(self.span(rest)).label("no closing quote").hint(closing_hint(rest)))
    }

    /// The error for a row that does not have three terms, or in a group two.
    pub(super) fn arity_problem(&self, code: &str, is_group: bool) -> Draft {
        if let Some(problem) = self.unclosed_quote(code) {
            return problem;
        }
        let (wanted, shape) =
            if is_group { (2, "predicate object") } else { (3, "subject predicate object") };
        let count = words(code).count();
        let surplus = words(code).nth(wanted - 1).map(|object| &code[Span::of(object, code).start()..]);
        let hint = match (
            code.chars().find(|c| (c.is_whitespace() && !c.is_ascii()) || is_curly_quote(*c)),
            surplus,
        ) {
            (Some(odd), _) if is_curly_quote(odd) => {
                "curly quotes do not join words; write `\"` instead".to_owned()
            }
            (Some(odd), _) => format!("{} does not separate terms; write an ordinary space", describe(odd)),
            _ if code.ends_with(" .") && count == wanted + 1 => "remove the final `.`".to_owned(),
            _ if code.starts_with("- ") && count == wanted + 1 => "remove the leading `-`".to_owned(),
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
            if is_group { "a row of a group" } else { "a triple" }
        );
        Draft::error(Code::RelArity, message).at(self.span(code)).label(counted(count, "term")).hint(hint)
    }
}
