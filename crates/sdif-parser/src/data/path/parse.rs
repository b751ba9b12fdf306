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
    /// `[a=1,b=2]`: the one row that has all these cells.
    MatchAll {
        /// There are at least two.
        cells: Vec<Condition<'p>>,
        /// The other reading, if there is one: that `a` holds the text `1,b=2`.
        as_one: Option<Cow<'p, str>>,
    },
    /// `[*]` or `[?column=text]`: each row or item that has all these cells.
    Each(Vec<Condition<'p>>),
}

/// A column, and the text that a row must have in it.
pub type Condition<'p> = (Cow<'p, str>, Cow<'p, str>);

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
    /// ```text
    /// path  = ["."] [name] ("." name | "[" (["-"] index | name | "*" | ["?"] cells) "]")*
    /// cells = name "=" name ("," cells)?
    /// ```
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
    if let Some(mut filter) = trim_start(rest).strip_prefix('?') {
        let step = match picking_one(&mut filter)? {
            Step::MatchAll { cells, .. } => Step::Each(cells),
            Step::Match {
                column: Some(column),
                text,
            } => Step::Each(vec![(column, text)]),
            _ => return Err("a `?` is followed by `column=value`"),
        };
        *rest = filter;
        return Ok(step);
    }
    match picking_one(rest)? {
        Step::Match { column: None, text } if text == "*" => Ok(Step::Each(Vec::new())),
        step => Ok(step),
    }
}

fn picking_one<'p>(rest: &mut &'p str) -> Result<Step<'p>, Fault> {
    let whole = *rest;
    let is_quoted = trim_start(rest).starts_with('"');
    let first = name(rest, &['=', ']'])?;
    let step = if let Some(after) = rest.strip_prefix('=') {
        *rest = after;
        let text = name(rest, &[']'])?;
        if let Some((cells, after)) = conditions(whole).filter(|(cells, _)| cells.len() > 1) {
            let as_one = (rest.strip_prefix(']') == Some(after)).then_some(text);
            *rest = after;
            return Ok(Step::MatchAll { cells, as_one });
        }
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
    } else {
        Step::Match {
            column: None,
            text: first,
        }
    };
    *rest = rest.strip_prefix(']').ok_or("a `]` is missing")?;
    Ok(step)
}

/// The `a=1,b=2` that `rest` starts with, and what follows its `]`.
fn conditions(mut rest: &str) -> Option<(Vec<Condition<'_>>, &str)> {
    let mut cells = Vec::new();
    loop {
        let column = name(&mut rest, &['=', ',', ']']).ok()?;
        rest = rest.strip_prefix('=')?;
        cells.push((column, name(&mut rest, &[',', ']']).ok()?));
        match rest.strip_prefix(',') {
            Some(more) => rest = more,
            None => return Some((cells, rest.strip_prefix(']')?)),
        }
    }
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
