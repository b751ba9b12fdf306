//! One sorted dataset from quads that several threads have read.
//!
//! The terms are sorted first, and numbered in that order. That finds those which several threads
//! met, and lets the quads be sorted as plain numbers.

use sdif_parser::parallel;

use crate::batch::Batch;
use crate::dataset::Quad;
use crate::shares::LEAST_QUADS;
use crate::strings::{Id, Strings};

/// Distinct terms, and distinct quads in the order of their terms, the default graph first. Of
/// equal quads, the first is kept.
pub(crate) fn merge(parts: Vec<Batch>) -> Batch {
    let mut all_terms = Vec::new();
    for part in &parts {
        all_terms.extend(part.terms.iter());
    }
    let mut terms = Strings::default();
    let mut new_ids = vec![0; all_terms.len()];
    let mut id = 0;
    for entry in sdif_emit::sort_strings(all_terms.len(), |index| all_terms[index]) {
        if !entry.is_duplicate() {
            id = terms.push(all_terms[entry.index()]);
        }
        new_ids[entry.index()] = id;
    }

    let mut work = Vec::new();
    let mut rest = new_ids.as_slice();
    let mut count = 0;
    for part in parts {
        let (own_ids, after) = rest.split_at(part.terms.len());
        rest = after;
        count += part.quads.len();
        work.push((part.quads, own_ids));
    }
    let runs = parallel::map_if(count > LEAST_QUADS, work, |(mut quads, new_ids)| {
        for quad in &mut quads {
            quad.renumber(new_ids);
        }
        quads.sort_unstable_by_key(|quad| (key(quad), quad.origin.start()));
        quads
    });

    let mut runs = runs.into_iter();
    let mut quads = runs.next().unwrap_or_default();
    for run in runs {
        quads.extend(run);
    }
    // This sort finds the runs, and only merges them.
    quads.sort_by_key(key);
    quads.dedup_by_key(|quad| key(quad));
    Batch { terms, quads }
}

/// The numbers of a quad's terms as one, which is faster to compare than four.
#[inline]
fn key(quad: &Quad) -> u128 {
    let graph: Id = quad.graph.map_or(0, |graph| graph + 1);
    let mut key = u128::from(graph);
    for id in [quad.subject, quad.predicate, quad.object] {
        key = key << Id::BITS | u128::from(id);
    }
    key
}
