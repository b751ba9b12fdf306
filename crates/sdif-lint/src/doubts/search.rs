//! What the searches for doubts share: where they report, and a field with its surroundings.

use sdif_diagnostic::Code;
use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::line::{Line, line_end, trim_start};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::{Span, list};
use sdif_parser::{Document, Table};

use crate::resembles::triple::KnownPredicates;

pub(super) struct Search<'d, 'r> {
    pub(super) doc: &'d Document<'d>,
    pub(super) text: &'d str,
    pub(super) header_start: usize,
    pub(super) predicates: KnownPredicates<'d>,
    /// Whether a schema gives a type to the field or the column whose name starts at an offset.
    pub(super) is_declared: &'r dyn Fn(usize) -> bool,
    pub(super) report: &'r mut dyn FnMut(Line, Draft),
}

impl Search<'_, '_> {
    /// Reports a doubt about the line that holds `offset`.
    pub(super) fn doubt(&mut self, offset: usize, doubt: Draft) {
        (self.report)(Line::around(self.text, offset), doubt);
    }
}

/// What a field follows, leaving aside the fields between that seem to belong there too.
#[derive(Clone, Copy)]
pub(super) enum Above<'d> {
    Other,
    Triples,
    Table {
        table: Table<'d>,
        is_reported: bool,
    },
    /// A list item that has been reported as out of place.
    StrayItem,
    /// A field with a tab after its key, as the heading of a pasted sheet would be.
    TabbedField,
}

/// A field as it is written.
#[derive(Clone, Copy)]
pub(super) struct Written<'d> {
    pub(super) key: &'d str,
    pub(super) value: &'d str,
    /// From the key to the end of the value.
    pub(super) span: Span,
}

impl<'d> Written<'d> {
    pub(super) fn value_span(self) -> Span {
        Span::new(self.span.end() - self.value.len(), self.span.end())
    }

    pub(super) fn is_bare_text(self) -> bool {
        !self.value.starts_with('"') && list::depth(self.value).is_none()
    }

    pub(super) fn has_tab_after_key(self, text: &str) -> bool {
        text.as_bytes()[self.span.start() + self.key.len()] == b'\t'
    }

    /// The comment behind the value, if there is one.
    pub(super) fn comment(self, text: &'d str) -> Option<&'d str> {
        comment_after(text, self.span.end())
    }
}

/// The comment that follows `offset`, where the code of a line ends.
pub(super) fn comment_after(text: &str, offset: usize) -> Option<&str> {
    let rest = trim_start(&text[offset..]);
    rest.starts_with('#').then(|| &rest[..line_end(rest, 0)])
}

/// What a field's place says of it.
pub(super) struct Placed<'d> {
    pub(super) doubt: Option<Draft>,
    pub(super) quoting: Quoting,
    pub(super) above_next: Above<'d>,
}

impl<'d> Placed<'d> {
    pub(super) fn suspect(doubt: Option<Draft>, above_next: Above<'d>) -> Self {
        Self {
            doubt,
            quoting: Quoting::WouldHideADoubt,
            above_next,
        }
    }
}

/// The doubt about a `comment` that may be the end of `whole`, the value of `key`.
pub(super) fn comment_or_data(key: &str, whole: &str, comment: Span) -> Draft {
    let field = format!("{key} {}", quoted(whole, Escapes::Controls));
    let write = hint_with("write", &field, "put the whole value in quotes");
    Draft::warning(
        Code::CutOff,
        "this `#` starts a comment, so what follows is not data",
    )
    .at(comment)
    .label("a comment")
    .hint(format!(
        "if it is data, {write}; if it is a comment, put a space after the `#`"
    ))
}

/// What the rest of the search says about putting a value in quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    Safe,
    /// The line may be a triple that lost its indentation.
    MayBeATriple,
    /// The line may be something else than a field, and quotes would end all talk of that.
    WouldHideADoubt,
}
