//! From a dataset to the text of an SDIF document.

use std::io;

use oxrdf::{BlankNode, TermRef};
use sdif_diagnostic::Draft;
use sdif_emit::LineWriter;

use crate::dataset::{Dataset, GRAPHS_COLUMNS, GRAPHS_TABLE};
use crate::interner::{Id, Interner};
use crate::terms::Position;

/// `dataset` as an SDIF document, which is valid but not yet in canonical order.
pub(crate) fn to_source(dataset: &Dataset) -> Result<String, Draft> {
    let mut lines = LineWriter::new(Vec::new());
    // Writing to memory does not fail, so the only error is that of the limit.
    match write_document(dataset, &mut lines) {
        Ok(()) => Ok(lines.into_string()),
        Err(_) => Err(sdif_parser::too_large(&dataset.limits)),
    }
}

fn write_document(dataset: &Dataset, lines: &mut LineWriter<Vec<u8>>) -> io::Result<()> {
    lines.version()?;
    if let Some(base) = dataset.vocabulary.declared_base() {
        lines.directive("base", [base])?;
    }
    for (prefix, namespace) in dataset.vocabulary.prefixes() {
        let prefix = if prefix.is_empty() { ":" } else { prefix };
        lines.directive("namespace", [prefix, namespace])?;
    }
    if dataset.quads.iter().any(|quad| quad.graph.is_none()) {
        lines.relation_header(0)?;
    }

    let mut spellings = Spellings::new(dataset);
    // Canonical form keeps the order of rows, so they are collected, to be sorted here.
    let mut rows = Vec::new();
    let mut rows_size = 0;
    for quad in &dataset.quads {
        let graph = quad
            .graph
            .map(|graph| spellings.find(graph, Position::Name));
        let terms = [
            spellings.find(quad.subject, Position::Name),
            spellings.find(quad.predicate, Position::Name),
            spellings.find(quad.object, Position::Object),
        ];
        let [subject, predicate, object] = terms.map(|term| spellings.texts.get(term));
        if let Some(graph) = graph {
            let mut row = LineWriter::new(Vec::new());
            row.row(1, [spellings.texts.get(graph), subject, predicate, object])?;
            rows_size += row.get_ref().len();
            rows.push(row.into_inner());
        } else {
            lines.triple(1, subject, predicate, object)?;
        }
        if lines.get_ref().len() + rows_size > dataset.limits.max_size {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
    }

    if !rows.is_empty() {
        rows.sort_unstable();
        rows.dedup();
        lines.table_header(0, GRAPHS_TABLE, GRAPHS_COLUMNS)?;
        for row in rows {
            lines.finished_lines(&row)?;
        }
    }
    Ok(())
}

/// Stands in for a spelling that has not been needed yet.
const UNKNOWN: Id = Id::MAX;

/// Where the spellings of one term are in [`Spellings::texts`].
#[derive(Clone, Copy)]
struct TermSpellings {
    as_name: Id,
    as_object: Id,
}

/// The SDIF spelling of each term in each position, found once.
struct Spellings<'a> {
    dataset: &'a Dataset,
    texts: Interner,
    by_term: Vec<TermSpellings>,
    is_ever_an_object: Vec<bool>,
    last_label: usize,
}

impl<'a> Spellings<'a> {
    fn new(dataset: &'a Dataset) -> Self {
        let mut is_ever_an_object = vec![false; dataset.term_count()];
        for quad in &dataset.quads {
            is_ever_an_object[quad.object as usize] = true;
        }
        let unknown = TermSpellings {
            as_name: UNKNOWN,
            as_object: UNKNOWN,
        };
        Self {
            dataset,
            texts: Interner::default(),
            by_term: vec![unknown; dataset.term_count()],
            is_ever_an_object,
            last_label: 0,
        }
    }

    /// The index in `texts` of the spelling of `term`.
    fn find(&mut self, term: Id, position: Position) -> Id {
        let known = &mut self.by_term[term as usize];
        let known = match position {
            Position::Name => &mut known.as_name,
            Position::Object => &mut known.as_object,
        };
        if *known != UNKNOWN {
            return *known;
        }
        let node = self.dataset.term(term);
        if let TermRef::BlankNode(_) = node {
            return self.label(term);
        }
        let spelling = self.dataset.vocabulary.spell(node, position);
        *known = self.texts.intern(&spelling.unwrap_or_default());
        *known
    }

    /// One label must do for a blank node in both positions, and an object's is the stricter.
    fn label(&mut self, blank_node: Id) -> Id {
        let strictest = if self.is_ever_an_object[blank_node as usize] {
            Position::Object
        } else {
            Position::Name
        };
        let own_label = self
            .dataset
            .vocabulary
            .spell(self.dataset.term(blank_node), strictest);
        let label = own_label.unwrap_or_else(|| self.unused_label());
        let label = self.texts.intern(&label);
        self.by_term[blank_node as usize] = TermSpellings {
            as_name: label,
            as_object: label,
        };
        label
    }

    fn unused_label(&mut self) -> String {
        loop {
            self.last_label += 1;
            let label = BlankNode::new_unchecked(format!("b{}", self.last_label));
            if self.dataset.find(&label).is_none() {
                return label.to_string();
            }
        }
    }
}
