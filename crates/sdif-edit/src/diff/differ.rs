//! Collecting changes.

use foldhash::HashMap;
use sdif_parser::Table;
use sdif_schema::Schema;

use super::change::{Change, Part};
use crate::matching::{Pair, Sides, pair_up};

pub(super) struct Differ<'s> {
    pub(super) schema: Option<&'s Schema>,
    /// The tables with their rows, by where each one's name stands in the outline.
    pub(super) tables: Sides<HashMap<usize, Table<'s>>>,
    pub(super) uses_fast_paths: bool,
    pub(super) changes: Vec<Change>,
}

impl Differ<'_> {
    /// Records a change, if the two texts differ.
    pub(super) fn compare(&mut self, part: Part, path: &str, texts: Pair<impl AsRef<str>>) {
        let old = texts.old.as_ref().map(AsRef::as_ref);
        let new = texts.new.as_ref().map(AsRef::as_ref);
        if old != new {
            self.changes.push(Change {
                part,
                path: path.to_owned(),
                line: None,
                old: old.map(str::to_owned),
                new: new.map(str::to_owned),
            });
        }
    }

    /// Compares two lists of things that are only their text, in any order.
    pub(super) fn compare_lists<S: AsRef<str>>(
        &mut self,
        part: Part,
        path: &str,
        lists: Sides<Vec<S>>,
    ) {
        let lists: Sides<Vec<&str>> = lists
            .as_ref()
            .map(|list| list.iter().map(AsRef::as_ref).collect());
        for pair in pair_up(lists.as_ref().map(|list| list.iter().copied())) {
            self.compare(part, path, pair.items(&lists));
        }
    }

    pub(super) fn record_reordering(&mut self, path: &str) {
        self.changes.push(Change {
            part: Part::Order,
            path: path.to_owned(),
            line: None,
            old: None,
            new: None,
        });
    }
}
