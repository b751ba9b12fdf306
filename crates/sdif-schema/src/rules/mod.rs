//! Evaluating `deny` and `warn` rules.

mod context;
mod report;
mod triples;
mod values;

use foldhash::HashSet;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::rule::{self, Argument, Call};
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Limits, Span};

use crate::entities::Entities;
use crate::schema::Schema;
use context::Context;
use report::RuleReporter;

/// The functions that can be evaluated, with their numbers of arguments.
pub const RULE_FUNCTIONS: [(&str, usize); 6] = [
    ("missing", 1),
    ("eq", 2),
    ("invalid", 1),
    ("unknown", 1),
    ("dangling", 1),
    ("cycle", 1),
];

/// Evaluates the rules of `doc`.
///
/// `entities` are those of every document checked with it, itself included.
pub fn evaluate_rules(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    entities: &Entities,
) -> Diagnostics {
    let context = Context::new(doc, schema, entities);
    Syntax::of(doc).diagnose(|sink| {
        for (scope, level) in context.names.scopes.iter().enumerate() {
            let mut seen = HashSet::default();
            for (index, rule) in level.object.rules().enumerate() {
                // A repeated rule would only repeat its findings.
                if !seen.insert(rule.text()) {
                    continue;
                }
                let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
                    continue;
                };
                let call = &expression.condition;
                let path = || format!("{}rules[{index}]", context.names.prefix(scope));
                let mut reporter = RuleReporter {
                    rule,
                    denies: expression.denies,
                    path: &path,
                    sink,
                };
                if let Err(problem) = evaluate(&context, call, scope, &mut reporter) {
                    sink.push(problem.at(Span::of(call.name, doc.source())).path(path()));
                }
            }
        }
    })
}

/// Reports each way in which `call` is true. The error says why it cannot be evaluated.
fn evaluate(
    context: &Context<'_>,
    call: &Call<'_>,
    scope: usize,
    reporter: &mut RuleReporter<'_, '_>,
) -> Result<(), Draft> {
    let args = arguments(call)?;
    let name = &args[0];
    match (call.name, &context.schema) {
        ("missing", _) => context.missing(name, scope, reporter),
        ("eq", _) => context.equal(name, &args[1], scope, reporter),
        ("dangling", _) => context.dangling(name, reporter),
        ("cycle", _) => context.cycle(name, reporter),
        ("invalid", Some(applied)) => context.invalid(name, scope, applied, reporter),
        ("unknown", Some(applied)) => context.unknown(name, scope, applied.schema, reporter),
        (function, _) => {
            let problem = unevaluated(&format!("`{function}` needs a schema"));
            return Err(problem.hint(sdif_diagnostic::library_or_command(
                "give one to `check_rules`, or for a `Checker`, name one in the `schema` field",
                "name one in the `schema` field, or with `--schema`",
            )));
        }
    }
    Ok(())
}

/// The texts of the arguments, if `call` is to a built-in function and has the right ones for it.
fn arguments(call: &Call<'_>) -> Result<Vec<String>, Draft> {
    let function = RULE_FUNCTIONS
        .into_iter()
        .find(|(name, _)| *name == call.name);
    let Some((name, arity)) = function else {
        let names = RULE_FUNCTIONS.map(|(name, _)| name);
        let hint = did_you_mean(call.name, names)
            .unwrap_or_else(|| format!("the functions are {}", names.join(", ")));
        let reason = format!("`{}` is not a built-in function", shown(call.name));
        return Err(unevaluated(&reason).hint(hint));
    };
    let mut texts = Vec::new();
    for argument in &call.args {
        if let Argument::Value(written) = argument {
            texts.push(syntax::value(written, 0).text().into_owned());
        }
    }
    if call.args.len() == arity && texts.len() == arity {
        return Ok(texts);
    }
    let (wanted, example) = if arity == 2 {
        ("a name and a value", "status,draft")
    } else {
        ("one name", "name")
    };
    let problem = unevaluated(&format!("`{name}` takes {wanted}"));
    Err(problem.hint(format!("write `{name}({example})`")))
}

fn unevaluated(reason: &str) -> Draft {
    Draft::warning(
        Code::RuleUnevaluated,
        format!("this rule was not evaluated: {reason}"),
    )
}
