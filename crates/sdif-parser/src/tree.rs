//! The document's storage: flat vectors of spans. Nothing outside this crate sees it.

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
    pub(crate) is_ai: bool,
}

/// Indices into one of the tree's vectors, which the size limit keeps within `u32` too.
pub(crate) type Indices = Span;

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
}

/// A triple in 12 bytes. A plain one is a stretch of the source that is already canonical.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TripleRow {
    /// For a loose triple, the empty span at its index in a side list.
    span: Span,
    /// Zero marks a loose triple.
    subject_len: u16,
    predicate_len: u16,
}

impl TripleRow {
    #[inline]
    pub(crate) fn plain(span: Span, subject_len: usize, predicate_len: usize) -> Option<Self> {
        Some(Self {
            span,
            subject_len: subject_len.try_into().ok()?,
            predicate_len: predicate_len.try_into().ok()?,
        })
    }

    pub(crate) fn loose(index: usize) -> Self {
        Self {
            span: Span::at(index),
            subject_len: 0,
            predicate_len: 0,
        }
    }

    #[inline]
    pub(crate) fn loose_index(self) -> Option<usize> {
        (self.subject_len == 0).then(|| self.span.start())
    }

    /// The whole of a plain triple.
    #[inline]
    pub(crate) fn span(self) -> Span {
        self.span
    }

    /// The bytes of a plain triple before its object.
    #[inline]
    pub(crate) fn head_len(self) -> usize {
        usize::from(self.subject_len) + usize::from(self.predicate_len) + 2
    }
}

impl Tree {
    #[inline]
    pub(crate) fn terms(&self, row: TripleRow) -> [Span; 3] {
        if let Some(index) = row.loose_index() {
            return self.loose_terms[index];
        }
        let start = row.span.start();
        let (subject_end, object_start) =
            (start + usize::from(row.subject_len), start + row.head_len());
        [
            Span::new(start, subject_end),
            Span::new(subject_end + 1, object_start - 1),
            Span::new(object_start, row.span.end()),
        ]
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
