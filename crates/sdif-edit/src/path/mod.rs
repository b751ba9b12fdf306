//! Paths, such as `owner.id` and `tasks[id=T2].state`.

mod builder;
mod parse;
mod route;

use std::borrow::Cow;

pub use builder::DataPath;
pub(crate) use route::Route;

/// One move from a part of a document to a part inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step<'p> {
    /// `.key`: a member of an object, or a cell of a row.
    Key(Cow<'p, str>),
    /// `[3]`: a row or an item, counted from 0.
    Index(usize),
    /// `[column=text]`: the one row or item that has this text there.
    Match {
        column: Cow<'p, str>,
        text: Cow<'p, str>,
    },
}

/// A path that has been read.
#[derive(Debug)]
pub(crate) struct Path<'p> {
    text: &'p str,
    steps: Vec<Step<'p>>,
    /// Where each step ends in the text.
    ends: Vec<usize>,
}

impl Path<'_> {
    /// The whole way, from the top of a document.
    pub(crate) fn route(&self) -> Route<'_> {
        Route::new(self)
    }
}
