//! Checking a document against a schema, in the order that the reference implementation reports.

mod fields;
mod keys;
mod mismatch;
mod quick;
mod relations;
mod repeats;
mod survey;
mod tables;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, shown};
use sdif_parser::rule::{self, Call};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, Span};

pub(crate) use keys::RowKeys;
pub(crate) use mismatch::{fits_cell, fits_statement};
pub use repeats::repeated_keys;

use crate::names::NameIndex;
use crate::schema::{Declared, Schema};

pub(crate) fn validate(schema: &Schema, doc: &Document<'_>) -> Diagnostics {
    Syntax::of(doc).diagnose(|sink| {
        let names = NameIndex::new(doc);
        let mut validator = Validator {
            schema,
            doc,
            keys: RowKeys::new(schema, doc),
            names: &names,
            header: Syntax::of(doc).header(),
            sink,
        };
        validator.kind();
        repeats::check(doc.root(), "", Severity::Error, validator.sink);
        validator.unknown_tables();
        validator.fields();
        validator.tables();
        validator.relations();
        validator.rule_functions();
    })
}

struct Validator<'d, 'a> {
    schema: &'d Schema,
    doc: &'d Document<'d>,
    keys: RowKeys<'d>,
    names: &'a NameIndex<'d>,
    /// Where something that the document lacks is reported.
    header: Span,
    sink: &'a mut Sink,
}

/// The error for a name that a schema table, which is present, does not list.
fn undeclared(code: Code, what: &str, name: &str, declared: &Declared) -> Draft {
    let listed = || match declared.rows.len() {
        0 => format!("the schema allows no {what} at all; add a row to it"),
        _ => format!(
            "the schema declares {}",
            shown(&declared.names().take(40).collect::<Vec<_>>().join(", "))
        ),
    };
    let problem = Draft::error(
        code,
        format!("the schema does not declare the {what} `{}`", shown(name)),
    );
    let problem = problem.hint(did_you_mean(name, declared.names()).unwrap_or_else(listed));
    declared.header.iter().fold(problem, |problem, header| {
        problem.see_elsewhere(header, format!("each allowed {what} has a row here"))
    })
}

impl Validator<'_, '_> {
    fn kind(&mut self) {
        let Some((wanted, declared)) = &self.schema.for_kind else {
            return;
        };
        let problem = match self.doc.field("kind") {
            Some(kind) if kind.text() == *wanted => return,
            Some(kind) => Draft::error(
                Code::Kind,
                format!(
                    "the schema is for `kind {}`, not `{}`",
                    shown(wanted),
                    shown(&kind.text())
                ),
            )
            .at(kind.span()),
            // Its lack is then reported as that of any required field.
            None if self
                .schema
                .fields
                .get("kind")
                .is_some_and(|kind| kind.required) =>
            {
                return;
            }
            None => Draft::error(
                Code::Kind,
                format!(
                    "the schema is for `kind {}`, but the document has no `kind`",
                    shown(wanted)
                ),
            )
            .at(self.header),
        };
        let hint = format!(
            "write `kind {}`, or check against another schema",
            shown(wanted)
        );
        self.sink.push(
            problem
                .path("kind")
                .hint(hint)
                .see_elsewhere(declared, "the schema says so here"),
        );
    }

    fn rule_functions(&mut self) {
        let functions = &self.schema.functions;
        for (scope, (object, _)) in self
            .names
            .objects
            .iter()
            .enumerate()
            .filter(|_| functions.header.is_some())
        {
            for (index, rule) in object.rules().enumerate() {
                let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
                    continue;
                };
                expression.condition.walk(&mut |call: &Call<'_>| {
                    let count = call.args.len();
                    let declaration = functions.get(call.name);
                    if declaration.is_some_and(|row| {
                        count >= row.min_args && row.max_args.is_none_or(|max| count <= max)
                    }) {
                        return;
                    }
                    self.sink.push_with(Severity::Error, || {
                        let problem = declaration.map_or_else(
                            || {
                                undeclared(
                                    Code::RuleFunction,
                                    "rule function",
                                    call.name,
                                    functions,
                                )
                            },
                            |row| {
                                let wanted = match row.max_args {
                                    None => format!("at least {}", row.min_args),
                                    Some(max) if max == row.min_args => max.to_string(),
                                    Some(max) => format!("{} to {max}", row.min_args),
                                };
                                Draft::error(
                                    Code::RuleArity,
                                    format!(
                                        "the number of arguments to `{}` is {count}, not {wanted}",
                                        shown(call.name)
                                    ),
                                )
                                .hint(format!("give it {wanted}"))
                                .see_elsewhere(&row.location, "declared here")
                            },
                        );
                        problem
                            .at(Span::of(call.name, self.doc.source()))
                            .path(format!("{}rules[{index}]", self.names.prefix(scope)))
                    });
                });
            }
        }
    }
}
