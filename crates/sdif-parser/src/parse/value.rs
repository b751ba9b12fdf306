//! Values: strings, lists, and bare text that was probably meant to be quoted.

use std::ops::Range;

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, lines_from, trim};
use sdif_lexer::list::{self, Mark};
use sdif_lexer::quote::{self, Escapes, StringFault};
use sdif_lexer::spelling::is_curly_quote;
use sdif_lexer::token::words;

use super::statement::Head;
use super::{Parser, Step};
use crate::Span;
use crate::tree::NodeKind;

impl<'t> Parser<'t> {
    /// `value = string | list | bare`. Tells whether it is well formed.
    pub(super) fn check_value(&mut self, head: Head<'t>, value: &'t str) -> Step<bool> {
        self.check_len(value)?;
        let problem = if value.starts_with('"') {
            self.string_problem(value)
        } else if list::is_bracketed(value) {
            self.check_list_depth(value)?;
            self.list_problem(value)
        } else {
            None
        };
        if let Some(problem) = problem {
            self.error(head.line, problem);
            self.skip_rest_of_string(value);
            return Ok(false);
        }
        if list::is_left_open(value) && self.has_children(head.indent) {
            let problem = Draft::error(Code::Indent, "a list cannot go on over the next lines")
                .at(self.span(value));
            self.error(
                head.line,
                problem.hint(format!(
                    "close it on this line, or write `{}:` and a `- item` line for each item",
                    shown(head.key)
                )),
            );
            self.skip_children(head.indent);
            self.pos = self
                .peek_content()
                .filter(|line| line.body(self.text).starts_with(']'))
                .map_or(self.pos, |line| line.next);
            return Ok(false);
        }
        if !value.starts_with('"')
            && let Some(warning) = self.unquoted(head, value)
        {
            self.warn(head.line, warning.at(self.span(value)));
        }
        Ok(true)
    }

    /// Passes over the lines of a string or narrative that was meant to go on, so that they are no new errors.
    fn skip_rest_of_string(&mut self, value: &str) {
        const FURTHEST: usize = 20;
        let text = self.text;
        let is_narrative = value.starts_with("\"\"\"") && !value.ends_with("\"\"\"");
        let is_open =
            is_narrative || (value.starts_with('"') && quote::closing_quote(value).is_none());
        let next_quote = lines_from(text, self.pos)
            .take(FURTHEST)
            .find(|line| is_open && line.body(text).contains('"'));
        let closes = |line: &Line| {
            let before =
                trim(line.body(text)).strip_suffix(if is_narrative { "\"\"\"" } else { "\"" });
            before.is_some_and(|before| !before.contains('"') && !before.ends_with(' '))
        };
        self.pos = next_quote.filter(closes).map_or(self.pos, |line| line.next);
    }

    pub(super) fn check_len(&self, text: &str) -> Step {
        let is_too_long = text.len() > self.limits.max_string
            && (!quote::is_quoted(text) || quote::unquote(text).len() > self.limits.max_string);
        if is_too_long {
            Err(self.too_long(self.span(text)))
        } else {
            Ok(())
        }
    }

    pub(super) fn too_long(&self, at: Span) -> Draft {
        Draft::over_limit(
            Code::PolicyStringLength,
            "the length in bytes",
            self.limits.max_string,
            "max-string",
        )
        .at(at)
    }

    pub(super) fn check_list_depth(&self, text: &str) -> Step {
        match list::depth(text) {
            Some(depth) if depth > self.limits.max_list_depth => {
                Err(self.too_deep("the depth of this list", text))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn too_deep(&self, what: &str, at: &str) -> Draft {
        Draft::over_limit(
            Code::PolicyNestingDepth,
            what,
            self.limits.max_list_depth,
            "max-list-depth",
        )
        .at(self.span(at))
    }

    /// What is wrong with the first malformed string among a list's items.
    fn list_problem(&self, text: &str) -> Option<Draft> {
        list::marks(text)
            .filter(|(_, mark)| *mark == Mark::Quote)
            .find_map(|(at, _)| {
                let rest = &text[at..];
                let closed = quote::closing_quote(rest).map_or(rest.len(), |close| close + 1);
                let end = rest[closed..]
                    .find([',', ']'])
                    .map_or(rest.len(), |len| closed + len);
                self.string_problem(trim(&rest[..end]))
            })
    }

    /// What is wrong with `text`, which starts with a quote.
    pub(super) fn string_problem(&self, text: &str) -> Option<Draft> {
        let whole = self.span(text);
        let within = |range: Range<usize>| whole.start() + range.start..whole.start() + range.end;
        Some(match quote::check(text).err()? {
            StringFault::Unclosed => {
                let problem = Draft::error(
                    Code::StringUnclosed,
                    "this string does not close on its line",
                );
                let problem = problem
                    .at(whole)
                    .label("no closing quote")
                    .hint(closing_hint(text));
                // A path that ends with a backslash escapes its own closing quote.
                let path = text
                    .strip_suffix("\\\"")
                    .filter(|path| !path[1..].contains('"') && starts_like_a_path(&path[1..]));
                match path.and_then(|path| with_literal_backslashes(&format!("{path}\\\\\""))) {
                    Some(mended) => problem.fix("double the backslashes", whole, mended),
                    None => problem,
                }
            }
            StringFault::Trailing(at) => {
                let hint = if text.starts_with("\"\"\"") {
                    "a narrative's text starts on the line after its `\"\"\"`"
                } else {
                    "put all of the text inside the quotes, with `\\\"` for a quote; in a list, separate items with `,`"
                };
                let problem = Draft::error(Code::StringTrailing, "text follows the closing quote");
                problem
                    .at(self.span(trim(&text[at..])))
                    .label("outside the string")
                    .hint(hint)
            }
            StringFault::NotACharacter(range) => Draft::error(
                Code::StringEscape,
                format!("`{}` is not a character", &text[range.clone()]),
            )
            .at(within(range))
            .label("half of a surrogate pair, or past U+10FFFF")
            .hint("write the character itself, or both halves of the pair, as in `\\ud83d\\ude80`"),
            StringFault::Escape(range) => {
                let problem = Draft::error(
                    Code::StringEscape,
                    format!("`{}` is not an escape", &text[range.clone()]),
                );
                let problem = problem
                    .at(within(range))
                    .label("unknown or incomplete escape");
                match with_literal_backslashes(text) {
                    Some(mended) => problem.hint(format!("double each backslash: `{}`", shown(&mended))).fix("double the backslashes", whole, mended),
                    None => problem.hint(r#"write `\\` for a backslash; the other escapes are `\"`, `\n`, `\r`, `\t`, `\uXXXX` and `\UXXXXXXXX`"#),
                }
            }
        })
    }

    fn unquoted(&self, head: Head<'t>, value: &str) -> Option<Draft> {
        let warning = |message: &str| Draft::warning(Code::Unquoted, message);
        if let Some(inner) = inside_curly_quotes(value) {
            let hint = format!(
                "write `{}`",
                shown(&quote::quoted(inner, Escapes::Controls))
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
        if list::depth(value).is_some() {
            return None;
        }
        if !space.is_ascii() {
            let problem = warning(&format!("this bare value holds {}", describe(space)));
            return Some(problem.hint("remove it, or put the value in quotes if it belongs there"));
        }
        let quoted = quote::quoted(value, Escapes::Controls);
        let problem = warning("this value holds white space but has no quotes");
        let write = format!("write `{} {}`", shown(head.key), shown(&quoted));
        Some(match self.tree.nodes.last().map(|node| node.kind) {
            _ if value.starts_with('[') => problem.hint(format!(
                "if it is a list, match its brackets; if it is text, {write}"
            )),
            Some(NodeKind::Relations { .. }) if words(value).count() == 2 => problem.hint(format!(
                "if this line is a triple, indent it; if it is a field, {write}"
            )),
            // These may be a key of several words, YAML, an operator or a row, which quotes would only hide.
            _ if value.starts_with(['=', '\''])
                || words(value).take(2).any(|word| word.ends_with(':'))
                || value.contains("  ") =>
            {
                problem.hint(write)
            }
            _ => problem
                .hint(write)
                .fix("quote the value", self.span(value), quoted),
        })
    }
}

/// The text between the curly quotes that `text` starts and ends with.
pub(super) fn inside_curly_quotes(text: &str) -> Option<&str> {
    text.strip_prefix(is_curly_quote)?
        .strip_suffix(is_curly_quote)
}

pub(super) fn closing_hint(unclosed: &str) -> &'static str {
    if unclosed.ends_with("\\\"") {
        "the last quote is escaped; write `\\\\` for a backslash"
    } else if unclosed.contains(is_curly_quote) {
        "a curly quote does not close a string; write `\"`"
    } else {
        "add the closing `\"`; write `\\n` for a line break, or use a narrative"
    }
}

fn starts_like_a_path(text: &str) -> bool {
    text.starts_with(".\\")
        || text.starts_with("..\\")
        || matches!(text.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic())
}

/// The string `text` with its backslashes doubled, when that is surely what its author meant.
fn with_literal_backslashes(text: &str) -> Option<String> {
    let inner = &text[1..text.len() - 1];
    let is_share = inner.starts_with(r"\\") && !inner[2..].contains(r"\\");
    let is_path = is_share || starts_like_a_path(inner);
    let mut mended = String::from(if is_share { r#""\\"# } else { "\"" });
    let mut rest = inner;
    while let Some(at) = rest.find('\\') {
        let next = rest[at + 1..].chars().next()?;
        let is_meant = matches!(next, '\\' | '"');
        // Outside a path, `\n` may be a line break, and `\'` or `\/` another language's escape.
        if !is_meant && !is_path && (quote::escape(rest, at).is_ok() || matches!(next, '\'' | '/'))
        {
            return None;
        }
        let end = at + 1 + usize::from(is_meant);
        mended.extend([&rest[..end], if is_meant { "" } else { "\\" }]);
        rest = &rest[end..];
    }
    mended.extend([rest, "\""]);
    Some(mended)
}
