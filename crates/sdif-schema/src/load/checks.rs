//! From one row of a schema's `checks` to its [`Check`].

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Location, shown};
use sdif_parser::data::Record;
use sdif_parser::{Limits, rule};

use super::{Loader, given, prose};
use crate::rules::{ANY_PREDICATE, Check, arguments};

impl<'d> Loader<'d, '_> {
    pub(super) fn check(&mut self, row: Record<'d>, location: Location) {
        let cell = given(row, "rule");
        let at = cell.map_or(row.span(), |cell| cell.span());
        let text = cell.map(|cell| cell.text()).unwrap_or_default();
        let Ok(expression) = rule::parse(&text, Limits::MAX_DEPTH) else {
            return self.warn(
                at,
                "this is not a rule, so it checks nothing",
                "write one such as `(deny cycle(depends_on))`",
            );
        };
        let name = match arguments(&expression.condition) {
            Ok(mut arguments) => arguments.remove(0),
            Err(problem) => return self.sink.push(problem.at(at)),
        };
        let check = Check {
            function: expression.condition.name.to_owned(),
            name,
            rule: text.to_string(),
            message: prose(row, "message"),
            location,
        };
        if let Some(problem) = self.undeclared_name(&check) {
            self.sink.push(problem.at(at));
        }
        self.schema.checks.push(check);
    }

    /// The warning for a check of something that no valid document has, or that is not declared.
    fn undeclared_name(&self, check: &Check) -> Option<Draft> {
        let (schema, name) = (&*self.schema, check.name.as_str());
        let suggestion = if check.is_about_triples() {
            if name == ANY_PREDICATE
                || schema.relations.header.is_none()
                || schema.relations.exactly(name).is_some()
            {
                return None;
            }
            did_you_mean(name, schema.relations.names())
        } else {
            // A wrong name makes the other functions true, so it does not pass in silence.
            if schema.declares(name) || !matches!(&*check.function, "eq" | "invalid") {
                return None;
            }
            let columns = schema
                .columns
                .iter()
                .flat_map(|columns| columns.declared.names());
            let suggestion = did_you_mean(name, schema.fields.names().chain(columns));
            // Documents may have fields that the schema does not declare.
            if suggestion.is_none()
                && check.function == "eq"
                && schema.fields.header.is_none()
                && schema.columns.is_empty()
            {
                return None;
            }
            suggestion
        };
        let message = format!(
            "the schema does not declare `{}`, so this rule may check nothing",
            shown(name)
        );
        Some(
            Draft::warning(Code::RuleName, message).hint(
                suggestion
                    .as_deref()
                    .unwrap_or("correct the name, or declare it"),
            ),
        )
    }
}
