//! Reading a path.

use std::borrow::Cow;

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{trim, trim_start};
use sdif_lexer::quote;

/// One move from a part of a document to a part inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<'p> {
    /// `.key` or `["key"]`: a member of an object, or a cell of a row.
    Key(Cow<'p, str>),
    /// `[3]`: a row or an item, counted from 0.
    Index(usize),
    /// `[-1]`: a row or an item, counted from 1 at the end.
    FromEnd(usize),
    /// `[column=text]` or `[text]`: the one row that has this text there.
    Match {
        /// `None` for the key column.
        column: Option<Cow<'p, str>>,
        /// The text of the cell.
        text: Cow<'p, str>,
    },
}

/// A path that has been read.
#[derive(Debug)]
pub struct Path<'p> {
    pub(super) text: &'p str,
    pub(super) steps: Vec<Step<'p>>,
    /// Where each step ends in the text.
    pub(super) ends: Vec<usize>,
}

/// What is wrong with a path, as the end of a sentence.
type Fault = &'static str;

impl<'p> Path<'p> {
    /// `path = ["."] [name] ("." name | "[" ["-"] index "]" | "[" [name "="] name "]")*`
    ///
    /// # Errors
    /// `SDIF_PATH`, which says what is missing.
    pub fn parse(text: &'p str) -> Result<Self, Draft> {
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
        Step::Match {
            column: Some(first),
            text,
        }
    } else if is_quoted {
        Step::Key(first)
    } else if is_digits(&first) {
        Step::Index(first.parse().map_err(|_| "the index is too large")?)
    } else if let Some(digits) = first.strip_prefix('-').filter(|digits| is_digits(digits)) {
        Step::FromEnd(digits.parse().map_err(|_| "the index is too large")?)
    } else if first == "*" || first.starts_with('?') {
        return Err("brackets hold a position, counted from 0, a key, or `column=value`");
    } else {
        Step::Match {
            column: None,
            text: first,
        }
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

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
