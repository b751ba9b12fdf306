//! Reading a path.

use std::borrow::Cow;

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{trim, trim_start};
use sdif_lexer::quote;

use super::{Path, Step};

/// What is wrong with a path, as the end of a sentence.
type Fault = &'static str;

impl<'p> Path<'p> {
    /// `path = ["."] [name] ("." name | "[" index "]" | "[" name "=" name "]")*`
    pub(crate) fn parse(text: &'p str) -> Result<Self, Draft> {
        Self::read(text).map_err(|fault| {
            let message = format!("`{}` is not a path: {fault}", shown(text));
            Draft::error(Code::Path, message).hint(
                "a path looks like `owner.id`, `tasks[0].state`, `tasks[id=T2].state` or \
                 `\"db.host\"`",
            )
        })
    }

    fn read(text: &'p str) -> Result<Self, Fault> {
        let mut path = Self {
            text,
            steps: Vec::new(),
            ends: Vec::new(),
        };
        // People who know jq start with a dot.
        let mut rest = text.strip_prefix('.').unwrap_or(text);
        while !rest.is_empty() {
            let step = if let Some(inside) = rest.strip_prefix('[') {
                rest = inside;
                bracketed(&mut rest)?
            } else {
                if !path.steps.is_empty() {
                    rest = rest.strip_prefix('.').ok_or("a `.` or `[` is missing")?;
                }
                Step::Key(name(&mut rest, &['.', '[', ']', '='])?)
            };
            path.steps.push(step);
            path.ends.push(text.len() - rest.len());
        }
        Ok(path)
    }
}

/// Takes what follows a `[`, with its `]`.
fn bracketed<'p>(rest: &mut &'p str) -> Result<Step<'p>, Fault> {
    let is_quoted = trim_start(rest).starts_with('"');
    let first = name(rest, &['=', ']'])?;
    let step = if let Some(after) = rest.strip_prefix('=') {
        *rest = after;
        let text = name(rest, &[']'])?;
        let column = first;
        Step::Match { column, text }
    } else if is_quoted {
        Step::Key(first)
    } else if first.bytes().all(|byte| byte.is_ascii_digit()) {
        Step::Index(first.parse().map_err(|_| "the index is too large")?)
    } else {
        return Err("brackets hold a position, counted from 0, or `column=value`");
    };
    *rest = rest.strip_prefix(']').ok_or("a `]` is missing")?;
    Ok(step)
}

/// Takes a quoted string, or else all that comes before one of `stops`.
fn name<'p>(rest: &mut &'p str, stops: &[char]) -> Result<Cow<'p, str>, Fault> {
    let text = trim_start(rest);
    if text.starts_with('"') {
        let close = quote::closing_quote(text).ok_or("a quote is never closed")?;
        let (quoted, after) = text.split_at(close + 1);
        if !quote::is_quoted(quoted) {
            return Err("a string holds an unknown escape");
        }
        *rest = trim_start(after);
        return Ok(quote::unquote(quoted));
    }
    let (bare, after) = text.split_at(text.find(stops).unwrap_or(text.len()));
    if bare.is_empty() {
        return Err("a name or a value is missing");
    }
    *rest = after;
    Ok(trim(bare).into())
}
