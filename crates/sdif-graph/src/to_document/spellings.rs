//! The SDIF spelling of each term of a dataset, found once.

use foldhash::HashMap;
use oxrdf::BlankNode;
use sdif_parser::parallel;

use crate::dataset::Dataset;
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
    batches: Vec<Strings>,
    /// For the blank nodes whose own labels SDIF cannot hold.
    new_labels: HashMap<Id, String>,
}

impl Spellings {
    pub(super) fn of(dataset: &Dataset) -> Self {
        let mut uses = vec![Uses::default(); dataset.term_count()];
        for quad in &dataset.quads {
            for name in quad.graph.into_iter().chain([quad.subject, quad.predicate]) {
                uses[name as usize].as_name = true;
            }
            uses[quad.object as usize].as_object = true;
        }
        let work = uses.chunks(BATCH_TERMS).enumerate().collect();
        let batches = parallel::map(work, |(index, uses)| {
            let mut batch = Strings::default();
            for (term, &uses) in (index * BATCH_TERMS..).zip(uses) {
                spell(dataset, term as Id, uses, &mut batch);
            }
            batch
        });
        let mut spellings = Self {
            batches,
            new_labels: HashMap::default(),
        };
        spellings.label_the_rest(dataset);
        spellings
    }

    #[inline]
    pub(super) fn get(&self, term: Id, position: Position) -> &str {
        let (batch, index) = self.place(term, position);
        match batch.get(index) {
            "" => &self.new_labels[&term],
            spelling => spelling,
        }
    }

    #[inline]
    fn place(&self, term: Id, position: Position) -> (&Strings, Id) {
        let batch = &self.batches[term as usize / BATCH_TERMS];
        let as_name = 2 * (term % BATCH_TERMS as Id);
        match position {
            Position::Name => (batch, as_name),
            Position::Object => (batch, as_name + 1),
        }
    }

    /// Gives each blank node that has no spelling an unused label, in the order they are met.
    fn label_the_rest(&mut self, dataset: &Dataset) {
        let mut last_number = 0;
        let mut label = |term: Id, position: Position| {
            let (batch, index) = self.place(term, position);
            if batch.len_of(index) == 0 {
                let entry = self.new_labels.entry(term);
                entry.or_insert_with(|| unused_label(dataset, &mut last_number));
            }
        };
        for quad in &dataset.quads {
            if let Some(graph) = quad.graph {
                label(graph, Position::Name);
            }
            label(quad.subject, Position::Name);
            label(quad.predicate, Position::Name);
            label(quad.object, Position::Object);
        }
    }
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
