//! The document's storage: flat vectors of spans. Nothing outside this crate sees it.

use std::num::NonZeroU16;
use std::ops::Range;

use foldhash::HashMap;

use crate::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// Statements and directives in source order; an object's children follow it.
    pub(crate) nodes: Vec<Node>,
    /// Column names as written, `$` included.
    pub(crate) columns: Vec<Span>,
    pub(crate) runs: Vec<RowRun>,
    pub(crate) triples: Vec<TripleRow>,
    /// The terms of the triples that are not plain.
    pub(crate) loose_terms: Vec<[Span; 3]>,
    pub(crate) rules: Vec<Span>,
    pub(crate) comments: Vec<Span>,
    /// From each short name to the long one.
    pub(crate) aliases: HashMap<Box<str>, Span>,
    /// The first `@include` that is left as it is.
    pub(crate) first_include: Option<Span>,
    /// The directives that joining files has used up: includes, and the included files' headers.
    pub(crate) left_out: Vec<Span>,
    pub(crate) is_ai: bool,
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

/// A triple in 12 bytes.
///
/// A *plain* triple is a stretch of the source that is already its canonical row. Any other is
/// *loose*: the spans of its three terms are kept in a side list.
#[derive(Clone, Copy, Debug)]
pub struct TripleRow(Stored);

#[derive(Clone, Copy, Debug)]
enum Stored {
    // A subject is never empty, so its zero can mark the other variant, and the enum needs no tag.
    Plain {
        row: Span,
        subject_len: NonZeroU16,
        predicate_len: u16,
    },
    Loose {
        index: u32,
    },
}

const _: () = assert!(size_of::<TripleRow>() == 12);

impl TripleRow {
    /// The plain triple at `row`, unless its subject or predicate is too long to store so.
    #[inline]
    pub(crate) fn plain(row: Span, subject_len: usize, predicate_len: usize) -> Option<Self> {
        Some(Self(Stored::Plain {
            row,
            subject_len: NonZeroU16::new(subject_len.try_into().ok()?)?,
            predicate_len: predicate_len.try_into().ok()?,
        }))
    }

    /// The triple whose terms are at `index` in a side list.
    pub fn loose(index: usize) -> Self {
        Self(Stored::Loose {
            index: index as u32,
        })
    }

    /// Where a loose triple's terms are in the side list.
    #[inline]
    pub fn loose_index(self) -> Option<usize> {
        match self.0 {
            Stored::Plain { .. } => None,
            Stored::Loose { index } => Some(index as usize),
        }
    }

    /// The whole of a plain triple. For a loose one it is empty.
    #[inline]
    pub fn span(self) -> Span {
        match self.0 {
            Stored::Plain { row, .. } => row,
            Stored::Loose { .. } => Span::default(),
        }
    }

    /// The bytes of a plain triple before its object. A loose one has none.
    #[inline]
    pub fn head_len(self) -> usize {
        match self.0 {
            Stored::Plain {
                subject_len,
                predicate_len,
                ..
            } => usize::from(subject_len.get()) + usize::from(predicate_len) + 2,
            Stored::Loose { .. } => 0,
        }
    }
}

impl Tree {
    #[inline]
    pub(crate) fn terms(&self, row: TripleRow) -> [Span; 3] {
        match row.0 {
            Stored::Loose { index } => self.loose_terms[index as usize],
            Stored::Plain {
                row: span,
                subject_len,
                ..
            } => {
                let subject_end = span.start() + usize::from(subject_len.get());
                let object_start = span.start() + row.head_len();
                [
                    Span::new(span.start(), subject_end),
                    Span::new(subject_end + 1, object_start - 1),
                    Span::new(object_start, span.end()),
                ]
            }
        }
    }

    /// The name that `written` stands for. `text` is the document's.
    #[inline]
    pub(crate) fn resolve<'a>(&self, written: &'a str, text: &'a str) -> &'a str {
        if self.aliases.is_empty() {
            return written;
        }
        self.aliases
            .get(written)
            .map_or(written, |long| long.slice(text))
    }
}
