//! A document's triples against the schema's `relations`.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::data::path::DataPath;
use sdif_parser::parallel;
use sdif_parser::syntax::Syntax;

use super::validator::{Validator, undeclared};
use crate::keys::PrimaryKeys;
use crate::schema::{Declaration, Declared};
use crate::types::Type;

/// The triples that one thread takes at a time.
const PART_TRIPLES: usize = 1 << 16;

/// What a first pass learned of some triples.
struct TripleSurvey {
    triples: Range<usize>,
    /// For each declared predicate, whether one of the triples has it.
    is_used: Vec<bool>,
    /// Whether they are known to be valid, so that there is nothing to report.
    all_fit: bool,
}

/// The fast path: judges the triples on several threads, and builds no diagnostics.
fn survey_in_parallel(
    syntax: Syntax<'_>,
    count: usize,
    declared: &Declared,
    keys: &PrimaryKeys<'_>,
    types: &[[&Type; 2]],
) -> Vec<TripleSurvey> {
    let starts = (0..count).step_by(PART_TRIPLES).collect();
    parallel::map(starts, |start: usize| {
        let triples = start..count.min(start + PART_TRIPLES);
        let mut is_used = vec![false; declared.rows.len()];
        let mut all_fit = true;
        for index in triples.clone() {
            let triple = syntax.triple(index);
            let Some(position) = declared.position(&triple.predicate().text()) else {
                all_fit = false;
                continue;
            };
            is_used[position] = true;
            let [subject, object] = types[position];
            all_fit &= subject.accepts_exactly(triple.subject(), keys)
                && object.accepts_exactly(triple.object(), keys);
        }
        TripleSurvey {
            triples,
            is_used,
            all_fit,
        }
    })
}

/// Notes only which predicates are used, and leaves every triple to be checked.
fn survey_predicates(syntax: Syntax<'_>, count: usize, declared: &Declared) -> TripleSurvey {
    let mut is_used = vec![false; declared.rows.len()];
    for index in 0..count {
        if let Some(position) = declared.position(&syntax.triple(index).predicate().text()) {
            is_used[position] = true;
        }
    }
    TripleSurvey {
        triples: 0..count,
        is_used,
        all_fit: false,
    }
}

impl Validator<'_, '_> {
    pub(super) fn relations(&mut self) {
        let declared = &self.schema.relations;
        if declared.header.is_none() {
            return;
        }
        let syntax = Syntax::of(self.doc);
        let count = self.doc.relations().len();
        let surveys = if syntax.uses_fast_paths() {
            survey_in_parallel(syntax, count, declared, &self.keys, &self.types_to_survey())
        } else {
            vec![survey_predicates(syntax, count, declared)]
        };
        for relation in declared.required() {
            if let Some(position) = declared.position(&relation.name)
                && !surveys.iter().any(|survey| survey.is_used[position])
            {
                self.missing_relation(relation);
            }
        }
        let mut last_bad_subject = None;
        for survey in surveys {
            if !survey.all_fit {
                for index in survey.triples {
                    self.triple(index, &mut last_bad_subject);
                }
            }
        }
    }

    /// The types of each relation's subject and object. Where the project will follow a `Ref` anyway, as
    /// it indexes the links, anything passes for now.
    fn types_to_survey(&self) -> Vec<[&Type; 2]> {
        let schema = self.schema;
        let indexed = if self.awaits_project {
            schema.project_predicates()
        } else {
            Vec::new()
        };
        let is_shared = |table: &str| {
            schema.tables.get(table).is_some_and(|table| table.shared)
                && schema.primary_key(table).is_some()
        };
        let mut types = Vec::new();
        for relation in &schema.relations.rows {
            let is_indexed = indexed.binary_search(&relation.name.as_str()).is_ok();
            types.push(
                [&relation.subject_type, &relation.value_type].map(|wanted| match wanted {
                    Type::Ref(table) if is_indexed && is_shared(table) => &Type::Any,
                    _ => wanted,
                }),
            );
        }
        types
    }

    fn missing_relation(&mut self, relation: &Declaration) {
        let name = shown(&relation.name);
        let message = format!("no triple has the required predicate `{name}`");
        let problem = Draft::error(Code::RequiredRelation, message)
            .at(self.header)
            .label("in this document")
            .path(format!("rel.{}", relation.name))
            .hint(format!("add a row `SUBJECT {name} OBJECT` under `rel:`"))
            .see_elsewhere(&relation.location, "required here");
        self.sink.push(problem);
    }

    fn triple(&mut self, index: usize, last_bad_subject: &mut Option<Range<usize>>) {
        let declared = &self.schema.relations;
        let triple = Syntax::of(self.doc).triple(index);
        let (subject, predicate) = (triple.subject(), triple.predicate());
        let Some(relation) = declared.exactly(&predicate.text()) else {
            self.sink.push_with(Severity::Error, || {
                undeclared(Code::RelPredicate, "predicate", &predicate.text(), declared)
                    .at(predicate.span())
                    .path(DataPath::new().key("rel").index(index).key("predicate"))
            });
            return;
        };
        // The triples of a group share one subject, which is one mistake however many they are.
        let is_reported = *last_bad_subject == Some(subject.span());
        if !is_reported && !relation.subject_type.accepts_exactly(subject, &self.keys) {
            *last_bad_subject = Some(subject.span());
            let path = || DataPath::new().key("rel").index(index).key("subject");
            self.check_value(subject, &relation.subject_type, relation, &path);
        }
        let path = || DataPath::new().key("rel").index(index).key("object");
        self.check_value(triple.object(), &relation.value_type, relation, &path);
    }
}
