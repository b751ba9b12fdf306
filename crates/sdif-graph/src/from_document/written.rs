//! The triples of a document as they are written, and what each term means.

use std::borrow::Cow;
use std::ops::Range;

use oxrdf::{BlankNode, Term};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_typed_scalar;
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Row, Span, Table, Value};

use crate::dataset::GRAPHS_COLUMNS;
use crate::row_names::RowNames;
use crate::terms::{Position, Vocabulary};

/// The terms of a triple, with its graph unless that is the default one.
#[derive(Clone, Copy)]
pub(super) struct Written<'d> {
    pub(super) graph: Option<Value<'d>>,
    pub(super) subject: Value<'d>,
    pub(super) predicate: Value<'d>,
    pub(super) object: Value<'d>,
    pub(super) origin: Span,
}

impl<'d> Written<'d> {
    fn in_row(row: Row<'d>) -> Option<Self> {
        let [graph, subject, predicate, object] = GRAPHS_COLUMNS.map(|column| row.get(column));
        let graph = graph?;
        Some(Self {
            graph: (!graph.spelling().is_empty()).then_some(graph),
            subject: subject?,
            predicate: predicate?,
            object: object?,
            origin: row.span().into(),
        })
    }
}

/// The triples that one thread takes.
pub(super) enum Share<'d> {
    Relations(Range<usize>),
    GraphTables(Vec<Table<'d>>),
}

/// A document, and what it takes to read its terms.
pub(super) struct Source<'d> {
    pub(super) doc: &'d Document<'d>,
    pub(super) vocabulary: Vocabulary,
    /// The rows of all the documents. Few need them.
    pub(super) rows: &'d (dyn Fn() -> &'d RowNames<'d> + Sync),
    /// Among several documents, its number, which keeps its blank nodes its own.
    pub(super) number: Option<usize>,
}

impl<'d> Source<'d> {
    pub(super) fn for_each_triple(&self, share: &Share<'d>, mut visit: impl FnMut(Written<'d>)) {
        match share {
            Share::Relations(indices) => {
                for index in indices.clone() {
                    let triple = Syntax::of(self.doc).triple(index);
                    let (predicate, object) = (triple.predicate(), triple.object());
                    visit(Written {
                        graph: None,
                        subject: triple.subject(),
                        predicate,
                        object,
                        // In a group, the subject is on another line.
                        origin: Span::new(predicate.span().start, object.span().end),
                    });
                }
            }
            Share::GraphTables(tables) => {
                for row in tables.iter().flat_map(Table::rows) {
                    if let Some(written) = Written::in_row(row) {
                        visit(written);
                    }
                }
            }
        }
    }

    /// The RDF term for the [`spelling`] of a term, or why there is none.
    pub(super) fn term(&self, spelling: &str, position: Position) -> Result<Term, &'static str> {
        let is_row = |text: &str| (self.rows)().is_qualified(text);
        Ok(
            match (
                self.vocabulary.to_rdf(spelling, position, is_row)?,
                self.number,
            ) {
                (Term::BlankNode(blank), Some(number)) => {
                    BlankNode::new_unchecked(format!("d{number}_{}", blank.as_str())).into()
                }
                (term, _) => term,
            },
        )
    }
}

/// How `term` is spelled in a triple. A cell of a `$` column is a string however it looks.
#[inline]
pub(super) fn spelling(term: Value<'_>) -> Cow<'_, str> {
    if syntax::is_string_cell(term) && is_typed_scalar(term.spelling()) {
        Cow::Owned(quote::quoted(term.spelling(), Escapes::Canonical))
    } else {
        Cow::Borrowed(term.spelling())
    }
}
