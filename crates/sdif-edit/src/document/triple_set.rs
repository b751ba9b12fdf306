//! Setting and removing the triples by the path `rel`.

use std::sync::Arc;

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft};
use sdif_emit::Triple;
use sdif_parser::data::{Node, Shape};

use super::DocumentMut;
use super::given::Given;
use super::relations::{Terms, term, triple};
use crate::path::{Route, Step};
use crate::tree::NodeId;

impl DocumentMut {
    /// Makes `given` the relation set, if that is what `route` goes on to from `holder`.
    pub(super) fn set_triples(
        &mut self,
        holder: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<bool, Draft> {
        if holder != NodeId::ROOT || route.step() != Some(&Step::Key("rel".into())) {
            return Ok(false);
        }
        let new = match triples_in(given.node()) {
            Some(new) if route.steps().len() == 1 => new,
            // Until there are triples, `rel` is a key like any other.
            _ if self.sections().by_triple.is_empty() => return Ok(false),
            _ => {
                let problem = route.advanced().refusal("is the set of triples");
                return Err(problem.hint("link and unlink triples, or give a list of them all"));
            }
        };
        let new: Vec<Terms> = new.into_iter().map(|terms| self.meant(terms)).collect();
        for terms in &new {
            self.link_terms(terms);
        }
        self.keep_only(&new.iter().map(triple).collect());
        Ok(true)
    }

    /// Removes `rel`, or one triple of it.
    pub(super) fn remove_triples(&mut self, route: Route<'_>) -> Result<(), Draft> {
        let only = self.read(route, |_, node| {
            Ok(match node {
                Node::Relations(_) => Ok(None),
                Node::Triple(one) => Ok(Some(Triple::from(one))),
                _ => Err(Draft::error(
                    Code::Edit,
                    "a triple cannot do without one of its terms",
                )),
            })
        })??;
        match only {
            Some(one) => drop(self.unlink_triple(&Arc::new(one))),
            None => self.keep_only(&HashSet::default()),
        }
        Ok(())
    }

    fn keep_only(&mut self, kept: &HashSet<Arc<Triple>>) {
        let all: Vec<_> = self.sections().by_triple.keys().cloned().collect();
        for (triple, _) in all {
            if !kept.contains(&triple) {
                self.unlink_triple(&triple);
            }
        }
    }
}

/// The triples, if `list` is a sequence of nothing else.
fn triples_in(list: Node<'_>) -> Option<Vec<Terms>> {
    let Shape::Sequence(items) = list.shape() else {
        return None;
    };
    let mut triples = Vec::new();
    for item in items {
        let Shape::Map(members) = item.shape() else {
            return None;
        };
        let mut terms = [None, None, None];
        for member in members {
            let names = ["subject", "predicate", "object"];
            let position = names.iter().position(|name| *name == member.key)?;
            let Node::Value(value) = member.value else {
                return None;
            };
            terms[position] = Some(term(value.spelling()));
        }
        let [subject, predicate, object] = terms;
        triples.push([subject?, predicate?, object?]);
    }
    Some(triples)
}
