//! The calls in a document's rules against the schema's `rule_functions`.

use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::rule::{self, Call};
use sdif_parser::{Limits, Span, Statement};

use super::validator::{PathOf, Validator, undeclared};
use crate::schema::Declaration;

impl Validator<'_, '_> {
    pub(super) fn rule_functions(&mut self) {
        if self.schema.functions.header.is_none() {
            return;
        }
        let paths = self.paths;
        for level in self.outline.levels() {
            for (index, rule) in level.object.rules().enumerate() {
                let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
                    continue;
                };
                let path = || {
                    paths
                        .to(Statement::Object(level.object))
                        .key("rules")
                        .index(index)
                };
                expression
                    .condition
                    .walk(&mut |call: &Call<'_>| self.call(call, &path));
            }
        }
    }

    fn call(&mut self, call: &Call<'_>, path: PathOf<'_>) {
        let functions = &self.schema.functions;
        let declaration = functions.exactly(call.name);
        if declaration.is_some_and(|function| takes(function, call.args.len())) {
            return;
        }
        self.sink.push_with(Severity::Error, || {
            let problem = match declaration {
                Some(function) => wrong_argument_count(call, function),
                None => undeclared(Code::RuleFunction, "rule function", call.name, functions),
            };
            problem
                .at(Span::of(call.name, self.doc.source()))
                .path(path())
        });
    }
}

fn takes(function: &Declaration, arguments: usize) -> bool {
    arguments >= function.min_args && function.max_args.is_none_or(|max| arguments <= max)
}

fn wrong_argument_count(call: &Call<'_>, function: &Declaration) -> Draft {
    let min = function.min_args;
    let wanted = match function.max_args {
        None => format!("at least {min}"),
        Some(max) if max == min => max.to_string(),
        Some(max) => format!("{min} to {max}"),
    };
    let (name, count) = (shown(call.name), call.args.len());
    let message = format!("the number of arguments to `{name}` is {count}, not {wanted}");
    Draft::error(Code::RuleArity, message)
        .hint(format!("give it {wanted}"))
        .see_elsewhere(&function.location, "declared here")
}
