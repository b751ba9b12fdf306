use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::parallel;
use sdif_parser::syntax::Syntax;

use super::{Validator, undeclared};

/// The triples that one thread takes at a time.
const PART: usize = 1 << 16;

impl Validator<'_, '_> {
    pub(super) fn relations(&mut self) {
        let declared = &self.schema.relations;
        if declared.header.is_none() {
            return;
        }
        let count = self.doc.relations().len();
        let parts: Vec<_> = (0..count)
            .step_by(PART)
            .map(|start| start..count.min(start + PART))
            .collect();
        let (syntax, keys) = (Syntax::of(self.doc), &self.keys);
        let surveys = parallel::map(parts, |part| {
            let (mut used, mut all_fit) = (vec![false; declared.rows.len()], true);
            for triple in part.clone().map(|index| syntax.triple(index)) {
                all_fit &= declared
                    .position(&triple.predicate().text())
                    .is_some_and(|position| {
                        used[position] = true;
                        let row = &declared.rows[position];
                        row.subject_type.accepts(triple.subject(), keys)
                            && row.value_type.accepts(triple.object(), keys)
                    });
            }
            (part, used, all_fit)
        });
        for row in declared.required() {
            if !declared
                .position(&row.name)
                .is_some_and(|position| surveys.iter().any(|(_, used, _)| used[position]))
            {
                let name = shown(&row.name);
                let problem = Draft::error(
                    Code::RequiredRelation,
                    format!("no triple has the required predicate `{name}`"),
                )
                .at(self.header)
                .label("in this document")
                .path(format!("rel.{}", row.name))
                .hint(format!("add a row `SUBJECT {name} OBJECT` under `rel:`"));
                self.sink
                    .push(problem.see_elsewhere(&row.location, "required here"));
            }
        }
        for (part, ..) in surveys.into_iter().filter(|(.., all_fit)| !all_fit) {
            self.report_triples(part);
        }
    }

    fn report_triples(&mut self, part: Range<usize>) {
        let (syntax, declared) = (Syntax::of(self.doc), &self.schema.relations);
        // The triples of a group share one subject, which is one mistake however many they are.
        let mut faulty_subject = None;
        for (index, triple) in part.map(|index| (index, syntax.triple(index))) {
            let (subject, predicate) = (triple.subject(), triple.predicate());
            let Some(row) = declared.get(&predicate.text()) else {
                let problem =
                    || undeclared(Code::RelPredicate, "predicate", &predicate.text(), declared);
                self.sink.push_with(Severity::Error, || {
                    problem()
                        .at(predicate.span())
                        .path(format!("rel[{index}].predicate"))
                });
                continue;
            };
            if !row.subject_type.accepts(subject, &self.keys)
                && faulty_subject.replace(subject.span()) != Some(subject.span())
            {
                self.check_value(subject, &row.subject_type, row, &|| {
                    format!("rel[{index}].subject")
                });
            }
            self.check_value(triple.object(), &row.value_type, row, &|| {
                format!("rel[{index}].object")
            });
        }
    }
}
