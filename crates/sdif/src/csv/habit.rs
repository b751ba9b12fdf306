//! What a document tells about the cells that come back to it: their types and their spellings.

use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Draft, Sink, shown};
use sdif_lexer::spelling::is_date;
use sdif_parser::data::Node;
use sdif_serde::csv::parts::{Cell, Kind, with_way_to_read};

use super::Options;
use super::matching::essence;
use crate::{Code, Value, ValueKind};

/// What the values of a column, or the objects of a predicate, have been.
#[derive(Default)]
pub(super) struct Habit<'a> {
    /// The kind that they share, unless none says anything.
    pub(super) kind: Option<Kind>,
    pub(super) is_declared: bool,
    has_other_than_dates: bool,
    /// How each text was first spelled. A block may have had no such member.
    pub(super) spellings: HashMap<&'a str, Option<&'a str>>,
}

fn kind_of(value: Value<'_>) -> Option<Kind> {
    match value.kind() {
        ValueKind::Null => None,
        ValueKind::Number => Some(Kind::Numbers),
        ValueKind::Boolean => Some(Kind::Booleans),
        ValueKind::List => Some(Kind::Lists),
        _ => (!value.text().is_empty()).then_some(Kind::Strings),
    }
}

impl<'a> Habit<'a> {
    pub(super) fn add(&mut self, text: &'a str, cell: Option<Node<'a>>) {
        let kind = match cell {
            Some(Node::Value(value)) => {
                self.spellings.entry(text).or_insert(Some(value.spelling()));
                kind_of(value)
            }
            Some(_) => Some(Kind::Strings),
            None => {
                self.spellings.entry(text).or_insert(None);
                None
            }
        };
        if let Some(kind) = kind {
            self.has_other_than_dates |= !is_date(text);
            self.kind = Some(if self.kind.is_none_or(|all| all == kind) {
                kind
            } else {
                Kind::Mixed
            });
        }
    }

    pub(super) fn declare(&mut self, kind: Option<Kind>) {
        self.is_declared = kind.is_some();
        self.kind = kind.or(self.kind);
    }

    /// The warning for `text`, which was read as `cell`, if that breaks the habit. What breaks a
    /// declared type is left to validation.
    pub(super) fn misfit(
        &self,
        name: &str,
        text: &str,
        cell: &Cell<'_>,
        options: &Options,
    ) -> Option<Draft> {
        let others = match self.kind? {
            _ if self.is_declared || text.is_empty() || !matches!(cell, Cell::Text(_)) => {
                return None;
            }
            Kind::Numbers => "numbers",
            Kind::Booleans => "booleans",
            Kind::Lists => "lists",
            _ if !self.has_other_than_dates && !is_date(text) => "dates",
            _ => return None,
        };
        let message = format!(
            "`{}` becomes text among the {others} of `{}`",
            shown(text),
            shown(name)
        );
        let doubt = Draft::warning(Code::Csv, message);
        Some(match others {
            "lists" => doubt.hint("write a list as `[a,b]`"),
            "dates" => doubt.hint("in the spreadsheet, give the column the format YYYY-MM-DD"),
            _ => with_way_to_read(doubt, text, options),
        })
    }
}

/// The cells that were kept although the sheet says something else, which only looks like them.
#[derive(Default)]
pub(super) struct Rewritten {
    count: usize,
    first: Option<(String, Range<usize>)>,
}

impl Rewritten {
    /// Counts a cell, unless it is the same value all the same: `1.5` for `1.50`, `TRUE` for `true`.
    pub(super) fn add(
        &mut self,
        old: Option<Value<'_>>,
        texts: [&str; 2],
        span: impl FnOnce() -> Range<usize>,
    ) {
        let [before, after] = texts;
        let is_typed = matches!(old.and_then(kind_of), Some(Kind::Numbers | Kind::Booleans));
        if !is_typed || essence(before) != essence(after) {
            self.count += 1;
            let describe = || format!("`{}` comes back as `{}`", shown(before), shown(after));
            self.first.get_or_insert_with(|| (describe(), span()));
        }
    }

    pub(super) fn report(self, sink: &mut Sink) {
        if let Some((first, span)) = self.first {
            let cells = counted(self.count, "such cell");
            let message = format!("{first}, as spreadsheets rewrite it; {cells} kept the old text");
            let doubt = Draft::warning(Code::Csv, message).at(span);
            sink.push(doubt.hint("if the change is meant, make it in the document"));
        }
    }
}
