//! What the lines of one level start: statements, directives, and blocks of triples or rules.

use std::ops::Range;

use crate::tree::{Indices, Node, NodeKind};
use crate::view::{Directive, Field, Narrative, Object, Rule, Statement, Table};
use crate::{Document, Span};

/// Anything that a line of the document or of an object starts.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'d> {
    /// A directive or an alias header.
    Directive(Directive<'d>),
    /// A field, object, table or narrative.
    Statement(Statement<'d>),
    /// A relation block.
    Relations(RelationBlock<'d>),
    /// A `rules:` block.
    Rules(RuleBlock<'d>),
}

impl Entry<'_> {
    /// The first word of the entry's first line.
    pub fn head(&self) -> Span {
        match self {
            Self::Directive(directive) => directive.head,
            Self::Statement(statement) => statement.key_span().into(),
            Self::Relations(block) => block.head,
            Self::Rules(block) => block.head,
        }
    }
}

/// A [`Statement`] that can be matched without a wildcard.
///
/// `Statement` is open, so a match on it in another crate would pass over a new kind in silence.
/// Code that must handle every kind, as canonical form must, matches on this instead.
#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'d> {
    /// `key value`
    Field(Field<'d>),
    /// `key:` and the lines under it.
    Object(Object<'d>),
    /// `name[columns]:` and its rows.
    Table(Table<'d>),
    /// `key """`, verbatim lines, and `"""`.
    Narrative(Narrative<'d>),
}

impl<'d> StatementKind<'d> {
    /// The kind of `statement`, with its contents.
    #[inline]
    pub fn of(statement: Statement<'d>) -> Self {
        match statement {
            Statement::Field(field) => Self::Field(field),
            Statement::Object(object) => Self::Object(object),
            Statement::Table(table) => Self::Table(table),
            Statement::Narrative(narrative) => Self::Narrative(narrative),
        }
    }
}

/// The entries of one level, in source order.
#[derive(Clone, Debug)]
pub struct Entries<'d> {
    pub(super) doc: &'d Document<'d>,
    pub(super) nodes: Range<usize>,
}

impl<'d> Entries<'d> {
    /// The entries directly inside `object`.
    #[inline]
    pub fn of(object: Object<'d>) -> Self {
        Self {
            doc: object.doc,
            nodes: object.children.range(),
        }
    }

    /// Whether these, with all that is inside them, are enough to share among threads.
    #[inline]
    pub fn is_long(&self) -> bool {
        self.nodes.len() > 1 << 16
    }

    /// How many bytes lie between the first of these entries and whatever follows the last.
    pub fn source_len(&self) -> usize {
        self.offset_of(self.nodes.end) - self.offset_of(self.nodes.start)
    }

    /// These entries in parts of about `size` bytes of source. No entry is split.
    pub fn parts(mut self, size: usize) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let start = self.nodes.start;
            let cut = self.offset_of(start) + size;
            self.next()?;
            while self.offset_of(self.nodes.start) < cut && self.next().is_some() {}
            Some(Self {
                doc: self.doc,
                nodes: start..self.nodes.start,
            })
        })
    }

    fn offset_of(&self, node: usize) -> usize {
        match self.doc.tree.nodes.get(node) {
            Some(node) => node.key.start(),
            None => self.doc.text.len(),
        }
    }
}

impl<'d> Iterator for Entries<'d> {
    type Item = Entry<'d>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'d>> {
        let doc = self.doc;
        let Node { key, kind } = doc.tree.nodes[self.nodes.next()?];
        Some(match kind {
            NodeKind::Directive { name, args } => Entry::Directive(Directive {
                doc,
                head: key,
                name,
                args,
            }),
            NodeKind::Field { value } => {
                Entry::Statement(Statement::Field(Field { doc, key, value }))
            }
            NodeKind::Object { children } => {
                self.nodes.start = children.end();
                Entry::Statement(Statement::Object(Object { doc, key, children }))
            }
            NodeKind::Table {
                columns,
                runs,
                rows,
            } => Entry::Statement(Statement::Table(Table {
                doc,
                key,
                columns,
                runs,
                rows,
            })),
            NodeKind::Narrative { body } => {
                Entry::Statement(Statement::Narrative(Narrative { doc, key, body }))
            }
            NodeKind::Relations {
                subject,
                labelled,
                triples,
            } => Entry::Relations(RelationBlock {
                head: key,
                subject: subject.map(|span| span.slice(&doc.text)),
                labelled,
                triples,
            }),
            NodeKind::Rules { rules } => Entry::Rules(RuleBlock {
                doc,
                head: key,
                rules,
            }),
        })
    }
}

/// `rel:`, `label rel:` or `rel[subject]:`.
#[derive(Clone, Copy, Debug)]
pub struct RelationBlock<'d> {
    head: Span,
    /// The subject of a group, as written.
    pub subject: Option<&'d str>,
    /// Whether the head is a label.
    pub labelled: bool,
    /// The indices of the block's triples.
    pub triples: Indices,
}

/// `rules:`
#[derive(Clone, Copy, Debug)]
pub struct RuleBlock<'d> {
    doc: &'d Document<'d>,
    head: Span,
    rules: Indices,
}

impl<'d> RuleBlock<'d> {
    /// The block's rules.
    pub fn rules(self) -> impl Iterator<Item = Rule<'d>> {
        self.doc.tree.rules[self.rules.range()]
            .iter()
            .map(move |&span| Rule::new(span, &self.doc.text))
    }
}
