//! The functions about triples: `dangling` and `cycle`.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::shown;
use sdif_lexer::spelling::{is_date, is_date_time, is_typed_scalar};
use sdif_parser::Value;
use sdif_parser::data::path::DataPath;
use sdif_parser::syntax::Syntax;

use super::context::Context;
use super::report::{Cause, Finding, Findings};
use crate::iri;

/// Whether an object is a value in itself, and not the name of something.
fn is_literal(object: Value<'_>) -> bool {
    let written = object.spelling();
    written.starts_with('"')
        || is_typed_scalar(written)
        || is_date(written)
        || is_date_time(written)
}

impl<'d> Context<'d> {
    pub(super) fn dangling(&self, predicate: &str, reporter: &mut Findings) {
        let mut reported = HashSet::default();
        let mut check = |term: Value<'d>, index: usize, role: &str, is_doubt: bool| {
            if self.entities.contains(&term.text(), &self.namespaces)
                || !reported.insert((self.node(term), is_doubt))
            {
                return;
            }
            let reporter = if is_doubt {
                reporter.doubts()
            } else {
                &mut *reporter
            };
            reporter.report(|| Finding {
                fact: format!(
                    "`{}` is no document's id and no row's key",
                    shown(&term.text())
                ),
                hint: "correct the name, add the row, or check this file together with the one \
                       that defines it",
                cause: Some(Cause {
                    span: term.span(),
                    path: DataPath::new().key("rel").index(index).key(role),
                }),
            });
        };
        for (index, triple) in self.triples_of(predicate) {
            check(triple.subject(), index, "subject", false);
            let object = triple.object();
            if !is_literal(object) {
                check(object, index, "object", false);
            } else if iri::in_brackets(&object.text()).is_some() {
                // This is a node, but the format exempts every quoted object from the rule.
                check(object, index, "object", true);
            }
        }
    }

    pub(super) fn cycle(&self, predicate: &str, reporter: &mut Findings) {
        let mut nodes = HashMap::default();
        let mut edges: Vec<Vec<Edge>> = Vec::new();
        for (index, triple) in self.triples_of(predicate) {
            let mut node_of = |term: Value<'d>| {
                let next = nodes.len();
                *nodes.entry(self.node(term)).or_insert(next)
            };
            let from = node_of(triple.subject());
            let to = node_of(triple.object());
            edges.resize_with(nodes.len(), Vec::new);
            edges[from].push(Edge { to, triple: index });
        }
        if let Some(cycle) = find_cycle(&edges) {
            reporter.report(|| describe_cycle(Syntax::of(self.doc), &cycle));
        }
    }
}

/// `cycle` holds the indices of its triples, in order.
fn describe_cycle(syntax: Syntax<'_>, cycle: &[usize]) -> Finding {
    const MOST_SHOWN: usize = 12;
    let mut steps = Vec::new();
    for &index in cycle.iter().take(MOST_SHOWN) {
        steps.push(shown(syntax.triple(index).subject().spelling()));
    }
    if cycle.len() > MOST_SHOWN {
        steps.push(format!("… ({} more)", cycle.len() - MOST_SHOWN));
    }
    let last = cycle[cycle.len() - 1];
    let closing = syntax.triple(last).object();
    steps.push(shown(closing.spelling()));
    Finding {
        fact: steps.join(" -> "),
        hint: "remove one of the cycle's triples",
        cause: Some(Cause {
            span: closing.span(),
            path: DataPath::new().key("rel").index(last).key("object"),
        }),
    }
}

struct Edge {
    /// The node that it leads to.
    to: usize,
    /// The index of its triple.
    triple: usize,
}

/// The triples of the first cycle that a depth-first walk meets, given the edges from each node.
///
/// The walk keeps its own stack, since a chain of triples may be millions long.
fn find_cycle(edges: &[Vec<Edge>]) -> Option<Vec<usize>> {
    #[derive(Clone, Copy)]
    enum State {
        New,
        OnPath { depth: usize },
        Done,
    }
    struct Visit {
        node: usize,
        edges_taken: usize,
    }
    let mut states = vec![State::New; edges.len()];
    let mut path = Vec::new();
    for root in 0..edges.len() {
        if let State::New = states[root] {
            states[root] = State::OnPath { depth: 0 };
            path.push(Visit {
                node: root,
                edges_taken: 0,
            });
        }
        while let Some(step) = path.last_mut() {
            let Some(edge) = edges[step.node].get(step.edges_taken) else {
                states[step.node] = State::Done;
                path.pop();
                continue;
            };
            step.edges_taken += 1;
            match states[edge.to] {
                State::New => {
                    states[edge.to] = State::OnPath { depth: path.len() };
                    path.push(Visit {
                        node: edge.to,
                        edges_taken: 0,
                    });
                }
                State::OnPath { depth } => {
                    let mut cycle = Vec::new();
                    for step in &path[depth..] {
                        cycle.push(edges[step.node][step.edges_taken - 1].triple);
                    }
                    return Some(cycle);
                }
                State::Done => {}
            }
        }
    }
    None
}
