//! The functions about triples: `dangling` and `cycle`.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::shown;
use sdif_lexer::spelling::{is_date, is_date_time, is_typed_scalar};
use sdif_parser::TripleRef;
use sdif_parser::syntax::Syntax;

use super::{Context, Verdict};

/// An edge: the node it leads to, and the index of its triple.
type Edge = (usize, usize);

impl<'d> Context<'d, '_> {
    /// The triples of `predicate`, with their indices; for `rel`, all of them.
    fn triples_of(&self, predicate: &str) -> impl Iterator<Item = (usize, TripleRef<'d>)> {
        self.doc
            .relations()
            .enumerate()
            .filter(move |(_, triple)| predicate == "rel" || triple.predicate().text() == predicate)
    }

    pub(super) fn dangling(&self, predicate: &str, verdict: &mut Verdict<'_, '_>) {
        let mut reported = HashSet::default();
        for (index, triple) in self.triples_of(predicate) {
            let written = triple.object().spelling();
            let is_literal = written.starts_with('"')
                || is_typed_scalar(written)
                || is_date(written)
                || is_date_time(written);
            let object = (!is_literal).then(|| ("object", triple.object()));
            for (role, term) in [("subject", triple.subject())].into_iter().chain(object) {
                if !self.entities.contains(&term.text()) && reported.insert(term.text()) {
                    verdict.holds(|| {
                        let fact = format!("`{}` is no document's id and no row's key", shown(&term.text()));
                        let hint = "correct the name, add the row, or check this file together with the one that defines it";
                        (fact, hint, Some((term.span(), format!("rel[{index}].{role}"))))
                    });
                }
            }
        }
    }

    pub(super) fn cycle(&self, predicate: &str, verdict: &mut Verdict<'_, '_>) {
        let mut ids = HashMap::default();
        let mut edges: Vec<Vec<Edge>> = Vec::new();
        for (index, triple) in self.triples_of(predicate) {
            let [from, to] = [triple.subject(), triple.object()].map(|term| {
                *ids.entry(term.text()).or_insert_with(|| {
                    edges.push(Vec::new());
                    edges.len() - 1
                })
            });
            edges[from].push((to, index));
        }
        let Some(cycle) = find_cycle(&edges) else {
            return;
        };
        let syntax = Syntax::of(self.doc);
        let last = cycle[cycle.len() - 1];
        verdict.holds(|| {
            const SHOWN: usize = 12;
            let mut steps: Vec<_> = cycle
                .iter()
                .take(SHOWN)
                .map(|&index| shown(syntax.triple(index).subject().spelling()))
                .collect();
            if cycle.len() > SHOWN {
                steps.push(format!("… ({} more)", cycle.len() - SHOWN));
            }
            let closing = syntax.triple(last);
            let fact = format!(
                "{} -> {}",
                steps.join(" -> "),
                shown(closing.object().spelling())
            );
            (
                fact,
                "remove one of the cycle's triples",
                Some((closing.object().span(), format!("rel[{last}].object"))),
            )
        });
    }
}

/// The triples of the first cycle that a depth-first walk meets. The walk keeps its own stack.
fn find_cycle(edges: &[Vec<Edge>]) -> Option<Vec<usize>> {
    #[derive(Clone, Copy)]
    enum State {
        New,
        /// At this depth of the current path.
        OnPath(usize),
        Done,
    }
    let mut states = vec![State::New; edges.len()];
    // Each node of the path, with how many of its edges have been taken.
    let mut path = Vec::new();
    for root in 0..edges.len() {
        if let State::New = states[root] {
            states[root] = State::OnPath(0);
            path.push((root, 0));
        }
        while let Some((node, taken)) = path.last_mut() {
            let Some(&(next, _)) = edges[*node].get(*taken) else {
                states[*node] = State::Done;
                path.pop();
                continue;
            };
            *taken += 1;
            match states[next] {
                State::New => {
                    states[next] = State::OnPath(path.len());
                    path.push((next, 0));
                }
                State::OnPath(depth) => {
                    return Some(
                        path[depth..]
                            .iter()
                            .map(|&(node, taken)| edges[node][taken - 1].1)
                            .collect(),
                    );
                }
                State::Done => {}
            }
        }
    }
    None
}
