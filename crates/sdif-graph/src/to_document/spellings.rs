//! The SDIF spelling of each term of a dataset, found once.

use foldhash::HashMap;
use oxrdf::BlankNode;
use sdif_parser::parallel;

use crate::dataset::{Dataset, Quad};
use crate::strings::{Id, Strings};
use crate::terms::{Position, is_name_as_object};

/// How many terms one thread spells at a time.
const BATCH_TERMS: usize = 1 << 14;

/// The positions in which a term stands.
#[derive(Clone, Copy, Default)]
struct Uses {
    as_name: bool,
    as_object: bool,
}

pub(super) struct Spellings {
    /// Two for each term: as a name, and as an object. One that is not needed is empty.
    texts: Strings,
    /// For the blank nodes whose own labels SDIF cannot hold.
    new_labels: HashMap<Id, String>,
}

impl Spellings {
    pub(super) fn of(dataset: &Dataset) -> Self {
        let mut uses = vec![Uses::default(); dataset.term_count()];
        for quad in &dataset.quads {
            if let Some(graph) = quad.graph {
                uses[graph as usize].as_name = true;
            }
            uses[quad.subject as usize].as_name = true;
            uses[quad.predicate as usize].as_name = true;
            uses[quad.object as usize].as_object = true;
        }
        let work = uses.chunks(BATCH_TERMS).enumerate().collect();
        let batches = parallel::map(work, |(number, uses)| {
            let mut batch = Strings::default();
            for (term, &uses) in (number * BATCH_TERMS..).zip(uses) {
                spell(dataset, term as Id, uses, &mut batch);
            }
            batch
        });
        let mut texts = Strings::default();
        for batch in batches {
            texts.append(&batch);
        }
        let new_labels = new_labels(dataset, &uses, &texts);
        Self { texts, new_labels }
    }

    #[inline]
    pub(super) fn get(&self, term: Id, position: Position) -> &str {
        match self.texts.get(index(term, position)) {
            "" => &self.new_labels[&term],
            spelling => spelling,
        }
    }

    /// Brings the subjects and objects of `quads` into the processor's cache.
    pub(super) fn prefetch(&self, quads: &[Quad]) {
        let subjects = quads.iter().map(|quad| index(quad.subject, Position::Name));
        let objects = quads
            .iter()
            .map(|quad| index(quad.object, Position::Object));
        self.texts.prefetch(subjects.chain(objects));
    }
}

/// Where [`Spellings::texts`] has a spelling.
#[inline]
fn index(term: Id, position: Position) -> Id {
    match position {
        Position::Name => 2 * term,
        Position::Object => 2 * term + 1,
    }
}

/// An unused label for each blank node that has no spelling, in the order they are met.
fn new_labels(dataset: &Dataset, uses: &[Uses], texts: &Strings) -> HashMap<Id, String> {
    let mut needs_label = Vec::with_capacity(uses.len());
    for (term, uses) in (0..).zip(uses) {
        let lacks = |position| texts.len_of(index(term, position)) == 0;
        let lacks_name = uses.as_name && lacks(Position::Name);
        needs_label.push(lacks_name || (uses.as_object && lacks(Position::Object)));
    }
    let mut labels = HashMap::default();
    if !needs_label.contains(&true) {
        return labels;
    }
    let mut last_number = 0;
    for quad in &dataset.quads {
        for term in quad.graph.into_iter().chain([quad.subject, quad.object]) {
            if needs_label[term as usize] {
                let entry = labels.entry(term);
                entry.or_insert_with(|| unused_label(dataset, &mut last_number));
            }
        }
    }
    labels
}

/// Adds the two spellings of `term` to `batch`.
fn spell(dataset: &Dataset, term: Id, uses: Uses, batch: &mut Strings) {
    let term = dataset.term(term);
    let spelled = |position| dataset.vocabulary.spell(term, position).unwrap_or_default();
    let mut name = String::new();
    if uses.as_name {
        // One label must do for a blank node in both positions, and an object's is the stricter.
        name = if term.is_blank_node() && uses.as_object {
            spelled(Position::Object)
        } else {
            spelled(Position::Name)
        };
    }
    batch.push(&name);
    if !uses.as_object {
        batch.push("");
    } else if is_name_as_object(&name) {
        // Whatever spells a node as an object spells it as a name too, so none is shorter.
        batch.push(&name);
    } else {
        batch.push(&spelled(Position::Object));
    }
}

fn unused_label(dataset: &Dataset, last_number: &mut usize) -> String {
    loop {
        *last_number += 1;
        let label = BlankNode::new_unchecked(format!("b{last_number}"));
        if dataset.find(&label).is_none() {
            return label.to_string();
        }
    }
}
