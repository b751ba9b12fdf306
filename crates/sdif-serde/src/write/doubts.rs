//! Keeps our own output from raising doubts, without moving its hash.
//!
//! Some rare data is spelled as a slip would be, such as the list item `'a'`. Quotes would settle
//! that, but a bare and a quoted string have different hashes, and the hash of converted data is
//! released. So a comment at the end of the document says that the spelling is meant. The doubts
//! about a value's type are answered where they stand, by a request above their statement.

use sdif_diagnostic::Code;
use sdif_lexer::spelling::{Place, needs_quotes};
use sdif_lint::for_writers as lint;

use super::layout::Terms;
use crate::tape::{Item, Kind};

/// The kinds of doubt that what has been written would raise, in the order they came.
#[derive(Default)]
pub(super) struct Doubts(Vec<Code>);

impl Doubts {
    #[cold]
    pub(super) fn add(&mut self, code: Code) {
        if !self.0.contains(&code) {
            self.0.push(code);
        }
    }

    pub(super) fn comments(&self) -> impl Iterator<Item = String> {
        self.0.iter().copied().map(lint::ignore_comment)
    }

    pub(super) fn look_at_narrative(&mut self, text: &str) {
        if lint::is_doubtful_narrative(text) {
            self.add(Code::MergeConflict);
        }
    }

    pub(super) fn look_at_list(&mut self, list: Item<'_>) {
        let is_alone = list.children().nth(1).is_none();
        for item in list.children() {
            if item.kind() == Kind::Array {
                self.look_at_list(item);
            } else if lint::is_doubtful_item(item.text(), is_alone)
                && is_bare_string(item, Place::Item)
            {
                self.add(Code::ListItem);
            }
        }
    }

    /// `columns` are the names as they stand in the header, with any `$`.
    #[inline]
    pub(super) fn look_at_row(&mut self, cells: &[Item<'_>], columns: &[impl AsRef<str>]) {
        let mut pairs = cells.iter().zip(columns);
        let is_heading = pairs.all(|(cell, column)| {
            let (cell, written) = (cell.text(), column.as_ref());
            match written.strip_suffix('$') {
                Some(name) => cell == written || lint::is_heading_cell(cell, name),
                None => lint::is_heading_cell(cell, written),
            }
        });
        if is_heading || matches!(cells, [only] if lint::is_markdown_row(only.text())) {
            self.add(Code::HeadingRow);
        }
    }

    pub(super) fn look_at_last_cell(&mut self, cell: Item<'_>) {
        if lint::ends_with_fence(cell.text()) && is_bare_string(cell, Place::Cell) {
            self.add(Code::ForeignValue);
        }
    }

    pub(super) fn look_at_triples(&mut self, triples: Item<'_>) {
        let all =
            |is_odd: fn(Terms<'_>) -> bool| triples.children().filter_map(Terms::of).all(is_odd);
        if all(|terms| is_bare_term_with(terms.object, lint::has_full_stop))
            || all(|terms| is_bare_term_with(terms.subject, lint::has_colon))
            || all(|terms| is_bare_term_with(terms.predicate, lint::has_colon))
        {
            self.add(Code::Punctuation);
        }
    }
}

fn is_bare_string(item: Item<'_>, place: Place) -> bool {
    item.kind() == Kind::String && !needs_quotes(item.text(), place)
}

fn is_bare_term_with(term: Item<'_>, has_mark: fn(&str) -> bool) -> bool {
    has_mark(term.text()) && (term.kind() == Kind::Term || is_bare_string(term, Place::Term))
}
