//! The document's storage: flat vectors of spans. Nothing outside this crate sees it.

use std::ops::Range;

use foldhash::HashMap;

use crate::Span;
use crate::data::Typings;
use crate::triple_row::{RowSpelling, TripleRow};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// Statements and directives in source order; an object's children follow it.
    pub(crate) nodes: Vec<Node>,
    /// Column names as written, `$` included.
    pub(crate) columns: Vec<Span>,
    pub(crate) runs: Vec<RowRun>,
    pub(crate) triples: Vec<TripleRow>,
    /// The terms of the few triples that are too long for a `TripleRow` to hold.
    pub(crate) long_terms: Vec<[Span; 3]>,
    pub(crate) rules: Vec<Span>,
    pub(crate) comments: Vec<Span>,
    /// From each short name to the long one.
    pub(crate) aliases: HashMap<Box<str>, Span>,
    /// The node of the first version directive, if there is one.
    pub(crate) header: Indices,
    /// The first `@include` that is left as it is.
    pub(crate) first_include: Option<Span>,
    /// The directives that joining files has used up: includes, and the included files' headers.
    pub(crate) left_out: Vec<Span>,
    pub(crate) is_ai: bool,
    /// Empty, unless the document was read under a schema.
    pub(crate) typings: Typings,
}

/// Adjacent places in one of the tree's vectors. The size limit keeps them within `u32`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Indices {
    start: u32,
    end: u32,
}

impl Indices {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    /// The index after the last.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The indices as a range.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// The first word of the line; for a directive, `@` and its name.
    pub(crate) key: Span,
    pub(crate) kind: NodeKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NodeKind {
    Directive {
        name: DirectiveName,
        args: Span,
    },
    Field {
        value: Span,
    },
    Object {
        children: Indices,
    },
    Table {
        columns: Indices,
        runs: Indices,
        rows: u32,
    },
    Narrative {
        body: Span,
    },
    Relations {
        subject: Option<Span>,
        labelled: bool,
        triples: Indices,
    },
    Rules {
        rules: Indices,
    },
}

/// The directives, in canonical order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DirectiveName {
    Sdif,
    SdifAi,
    Alias,
    Profile,
    Vocab,
    Base,
    Namespace,
    Include,
}

impl DirectiveName {
    /// Those that are written with `@`.
    pub(crate) const AT_FORMS: [Self; 7] = [
        Self::Sdif,
        Self::SdifAi,
        Self::Profile,
        Self::Vocab,
        Self::Base,
        Self::Namespace,
        Self::Include,
    ];

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Sdif => "sdif",
            Self::SdifAi => "sdif.ai",
            Self::Alias => "alias",
            Self::Profile => "profile",
            Self::Vocab => "vocab",
            Self::Base => "base",
            Self::Namespace => "namespace",
            Self::Include => "include",
        }
    }
}

/// Adjacent rows at one indentation. A table of a million rows is mostly one run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RowRun {
    /// Whole lines, with their indentation and breaks.
    pub(crate) lines: Span,
    pub(crate) indent: u32,
    /// Whether every line is known to end with a bare LF.
    pub(crate) only_lf: bool,
    /// Whether the fast path took the rows.
    pub(crate) is_ordinary: bool,
    /// Whether some row may hold a `"` or a `[`.
    pub(crate) has_openers: bool,
}

impl Tree {
    /// Sets `header`, once all nodes are in.
    pub(crate) fn find_header(&mut self) {
        let is_version = |node: &Node| match node.kind {
            NodeKind::Directive { name, .. } => {
                matches!(name, DirectiveName::Sdif | DirectiveName::SdifAi)
            }
            _ => false,
        };
        if let Some(index) = self.nodes.iter().position(is_version) {
            self.header = Indices::new(index, index + 1);
        }
    }

    /// Adds the triple of `terms`, which stand in `text`.
    pub(crate) fn push_triple(&mut self, terms: [Span; 3], text: &str) {
        let spelling = RowSpelling::of(terms, text);
        let row = TripleRow::new(terms, spelling).unwrap_or_else(|| {
            self.long_terms.push(terms);
            TripleRow::long(self.long_terms.len() - 1, spelling)
        });
        self.triples.push(row);
    }

    #[inline]
    pub(crate) fn terms(&self, row: TripleRow) -> [Span; 3] {
        row.terms(&self.long_terms)
    }

    /// The name that `written` stands for. `text` is the document's.
    #[inline(always)]
    pub(crate) fn resolve<'a>(&self, written: &'a str, text: &'a str) -> &'a str {
        if self.aliases.is_empty() {
            return written;
        }
        self.look_up_alias(written, text)
    }

    fn look_up_alias<'a>(&self, written: &'a str, text: &'a str) -> &'a str {
        self.aliases
            .get(written)
            .map_or(written, |long| long.slice(text))
    }
}
