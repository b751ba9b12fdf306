//! Values: strings, lists and bare text, and the limits on them.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{lines_from, trim};
use sdif_lexer::list::{self, Mark};
use sdif_lexer::narrative::QUOTES;
use sdif_lexer::quote::{self, StringFault};

use super::statement::Head;
use super::{Mistake, Parsed, Parser};
use crate::Span;
use crate::fault::FaultKind;

impl<'t> Parser<'t> {
    /// `value = string | list | bare`. Tells whether it is well formed.
    pub(super) fn check_value(&mut self, head: Head<'t>, value: &'t str) -> Parsed<bool> {
        self.check_len(value)?;
        let mistake = if value.starts_with('"') {
            self.string_mistake(value)
        } else if list::is_bracketed(value) {
            self.check_list_depth(value)?;
            self.list_mistake(value)
        } else {
            None
        };
        if let Some(mistake) = mistake {
            self.error(head.line, mistake);
            self.skip_rest_of_string(value);
            return Ok(false);
        }
        if list::is_left_open(value) && self.has_children(head.indent) {
            self.list_over_several_lines(head, value);
            return Ok(false);
        }
        Ok(true)
    }

    fn list_over_several_lines(&mut self, head: Head<'t>, value: &str) {
        let hint = format!(
            "close it on this line, or write `{}:` and a `- item` line for each item",
            shown(head.key)
        );
        let problem = Draft::error(Code::Indent, "a list cannot go on over the next lines")
            .at(self.span(value))
            .hint(hint);
        self.error(head.line, problem);
        self.skip_children(head.indent);
        if let Some(line) = self.peek_content()
            && line.body(self.text).starts_with(']')
        {
            self.pos = line.next;
        }
    }

    /// Passes over the lines up to a lone closing quote, so that they are not errors of their own.
    fn skip_rest_of_string(&mut self, value: &str) {
        const MOST_LINES: usize = 20;
        let closer = if value.starts_with(QUOTES) && !value.ends_with(QUOTES) {
            QUOTES
        } else if value.starts_with('"') && quote::closing_quote(value).is_none() {
            "\""
        } else {
            return;
        };
        let text = self.text;
        let mut lines = lines_from(text, self.pos).take(MOST_LINES);
        if let Some(line) = lines.find(|line| line.body(text).contains('"'))
            && let Some(before) = trim(line.body(text)).strip_suffix(closer)
            && !before.contains('"')
            && !before.ends_with(' ')
        {
            self.pos = line.next;
        }
    }

    pub(super) fn check_len(&self, text: &str) -> Parsed {
        let limit = self.limits.max_string;
        let is_too_long =
            text.len() > limit && (!quote::is_quoted(text) || quote::unquote(text).len() > limit);
        if is_too_long {
            return Err(self.too_long(self.span(text)));
        }
        Ok(())
    }

    pub(super) fn too_long(&self, at: Span) -> Draft {
        let limit = self.limits.max_string;
        Draft::over_limit(
            Code::PolicyStringLength,
            "the length in bytes",
            limit,
            "max-string",
        )
        .at(at)
    }

    pub(super) fn check_list_depth(&self, text: &str) -> Parsed {
        if list::depth(text).is_some_and(|depth| depth > self.limits.max_list_depth) {
            return Err(self.too_deep("the depth of this list", text));
        }
        Ok(())
    }

    pub(super) fn too_deep(&self, what: &str, at: &str) -> Draft {
        let limit = self.limits.max_list_depth;
        Draft::over_limit(Code::PolicyNestingDepth, what, limit, "max-list-depth").at(self.span(at))
    }

    /// What is wrong with the first malformed string among a list's items.
    fn list_mistake(&self, text: &str) -> Option<Mistake> {
        for (at, mark) in list::marks(text) {
            if mark != Mark::Quote {
                continue;
            }
            let rest = &text[at..];
            let string_end = quote::closing_quote(rest).map_or(rest.len(), |close| close + 1);
            let item_end = match rest[string_end..].find([',', ']']) {
                Some(len) => string_end + len,
                None => rest.len(),
            };
            if let Some(mistake) = self.string_mistake(trim(&rest[..item_end])) {
                return Some(mistake);
            }
        }
        None
    }

    /// What is wrong with `text`, which starts with a quote.
    pub(super) fn string_mistake(&self, text: &str) -> Option<Mistake> {
        let fault = quote::check(text).err()?;
        let whole = self.span(text);
        let bad_escape = |range: Range<usize>, what: &str| {
            let escape = &text[range];
            Draft::error(Code::StringEscape, format!("`{escape}` is not {what}"))
                .at(self.span(escape))
        };
        let problem = match fault {
            StringFault::Unclosed => Draft::error(
                Code::StringUnclosed,
                "this string does not close on its line",
            )
            .at(whole)
            .label("no closing quote"),
            StringFault::Trailing(at) => {
                Draft::error(Code::StringTrailing, "text follows the closing quote")
                    .at(self.span(trim(&text[at..])))
                    .label("outside the string")
            }
            StringFault::NotACharacter(range) => {
                bad_escape(range, "a character").label("half of a surrogate pair, or past U+10FFFF")
            }
            StringFault::Escape(range) => {
                bad_escape(range, "an escape").label("unknown or incomplete escape")
            }
        };
        Some(Mistake::new(problem, FaultKind::String { text: whole }))
    }
}
