//! Statements whose terms have no numbers yet. Numbering many together is faster.

use oxrdf::{GraphNameRef, QuadRef};

use super::scan::Statement;
use crate::dataset::{Dataset, Quad, encode};
use crate::strings::{BATCH_LEN, Strings};

#[derive(Default)]
pub(super) struct Batch {
    terms: Strings,
    /// For each statement, whether it has a fourth term.
    has_graph: Vec<bool>,
}

impl Batch {
    pub(super) fn is_full(&self) -> bool {
        self.terms.len() >= BATCH_LEN
    }

    pub(super) fn push(&mut self, Statement { triple, graph }: Statement<'_>) {
        for term in triple.into_iter().chain(graph) {
            self.terms.push_with(|text| encode(term, text));
        }
        self.has_graph.push(graph.is_some());
    }

    pub(super) fn push_parsed(&mut self, quad: QuadRef<'_>) {
        let graph = match quad.graph_name {
            GraphNameRef::NamedNode(node) => Some(node.into()),
            GraphNameRef::BlankNode(node) => Some(node.into()),
            GraphNameRef::DefaultGraph => None,
        };
        let triple = [quad.subject.into(), quad.predicate.into(), quad.object];
        self.push(Statement { triple, graph });
    }

    pub(super) fn move_to(&mut self, dataset: &mut Dataset) {
        let ids = dataset.intern_all(&self.terms);
        let mut at = 0;
        for has_graph in self.has_graph.drain(..) {
            dataset.quads.push(Quad {
                subject: ids[at],
                predicate: ids[at + 1],
                object: ids[at + 2],
                graph: has_graph.then(|| ids[at + 3]),
                origin: Default::default(),
            });
            at += 3 + usize::from(has_graph);
        }
        self.terms.clear();
    }
}
