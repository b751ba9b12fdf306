//! The predicates of the documents, with their subjects and objects.

use sdif_parser::Document;

use super::by_name::ByName;
use super::key_choice::ChosenKeys;
use super::keys::DocumentKeys;
use super::values::{Role, Values};
use super::{InferredRelation, Presence};

#[derive(Clone, Debug, Default)]
pub(super) struct Relations {
    by_predicate: ByName<Relation>,
}

#[derive(Clone, Debug, Default)]
struct Relation {
    subjects: Values,
    objects: Values,
    documents: Presence,
}

impl Relations {
    /// Adds `doc`, which is the document of this `number`.
    pub(super) fn add(&mut self, doc: &Document<'_>, number: usize, keys: &DocumentKeys<'_>) {
        for triple in doc.relations() {
            let relation = self.by_predicate.entry(&triple.predicate().text());
            if relation.documents.last_seen_in != number {
                relation.subjects.compact();
                relation.objects.compact();
            }
            relation.documents.note(number);
            relation.subjects.add(triple.subject(), keys);
            relation.objects.add(triple.object(), keys);
        }
    }

    /// The subjects of each predicate, and its objects.
    pub(super) fn all_terms(&self) -> impl Iterator<Item = &Values> {
        let relations = self.by_predicate.iter();
        relations.flat_map(|(_, relation)| [&relation.subjects, &relation.objects])
    }

    /// The rows by predicate, since the order of triples means nothing.
    pub(super) fn infer(&self, documents: usize, keys: &ChosenKeys<'_>) -> Vec<InferredRelation> {
        // No row can declare the predicate `""`, and only a schema without the table allows it.
        if self.by_predicate.get("").is_some() {
            return Vec::new();
        }
        let type_of = |terms: &Values, otherwise| {
            let role = keys.role_of_terms(terms).unwrap_or(otherwise);
            terms.narrowest_type(role).to_string()
        };
        let mut rows = Vec::new();
        for (predicate, relation) in self.by_predicate.iter() {
            rows.push(InferredRelation {
                predicate: predicate.to_owned(),
                subject_type: type_of(&relation.subjects, Role::Name),
                object_type: type_of(&relation.objects, Role::Data),
                required: relation.documents.count == documents,
            });
        }
        rows.sort_by(|a, b| a.predicate.cmp(&b.predicate));
        rows
    }
}
