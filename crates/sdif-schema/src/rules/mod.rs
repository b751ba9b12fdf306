//! Evaluating `deny` and `warn` rules.

mod entities;
mod graph;
mod values;

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, shown};
use sdif_parser::rule::{self, Argument, Call};
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Limits, Rule, Span};

pub use entities::{Entities, for_each_entity};

use crate::Schema;
use crate::names::NameIndex;
use crate::validate::RowKeys;

/// The functions that can be evaluated, with their numbers of arguments.
pub const RULE_FUNCTIONS: [(&str, usize); 6] = [
    ("missing", 1),
    ("eq", 2),
    ("invalid", 1),
    ("unknown", 1),
    ("dangling", 1),
    ("cycle", 1),
];

/// Evaluates the rules of `doc`. `entities` are those of every document checked with it, itself included.
pub fn evaluate_rules(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    entities: &Entities,
) -> Diagnostics {
    let names = NameIndex::new(doc);
    let schema = schema.map(|schema| (schema, RowKeys::new(schema, doc)));
    let context = Context {
        doc,
        columns: values::columns_by_name(&names),
        names: &names,
        schema,
        entities,
    };
    Syntax::of(doc).diagnose(|sink| {
        for (scope, (object, _)) in names.objects.iter().enumerate() {
            // A repeated rule would only repeat its findings.
            let mut seen = foldhash::HashSet::default();
            for (index, rule) in object
                .rules()
                .enumerate()
                .filter(|(_, rule)| seen.insert(rule.text()))
            {
                let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
                    continue;
                };
                let mut verdict = Verdict {
                    rule,
                    denies: expression.denies,
                    path: &|| format!("{}rules[{index}]", names.prefix(scope)),
                    sink,
                };
                if let Err((reason, hint)) =
                    context.evaluate(&expression.condition, scope, &mut verdict)
                {
                    let problem = Draft::warning(
                        Code::RuleUnevaluated,
                        format!("this rule was not evaluated: {reason}"),
                    );
                    verdict.sink.push(
                        problem
                            .at(Span::of(expression.condition.name, doc.source()))
                            .path((verdict.path)())
                            .hint(hint),
                    );
                }
            }
        }
    })
}

struct Context<'d, 'a> {
    doc: &'d Document<'d>,
    names: &'a NameIndex<'d>,
    columns: values::ColumnsByName<'d>,
    schema: Option<(&'d Schema, RowKeys<'d>)>,
    entities: &'a Entities,
}

/// Reports each way in which one rule holds.
struct Verdict<'d, 'a> {
    rule: Rule<'d>,
    denies: bool,
    path: &'a dyn Fn() -> String,
    sink: &'a mut Sink,
}

/// Data that makes a rule true: its place and its path.
type Offender = Option<(Range<usize>, String)>;

impl Verdict<'_, '_> {
    /// `finding` gives what is so, what to do, and the data, unless its very absence is the point.
    fn holds(&mut self, finding: impl FnOnce() -> (String, &'static str, Offender)) {
        let (code, severity) = if self.denies {
            (Code::RuleDeny, Severity::Error)
        } else {
            (Code::RuleWarn, Severity::Warning)
        };
        self.sink.push_with(severity, || {
            let (fact, hint, offender) = finding();
            let problem =
                Draft::error(code, format!("`{}` holds: {fact}", shown(self.rule.text())))
                    .hint(hint);
            match offender {
                Some((at, path)) => problem
                    .at(at)
                    .path(path)
                    .see(self.rule.span(), "the rule is here"),
                None => problem.at(self.rule.span()).path((self.path)()),
            }
        });
    }
}

impl<'d> Context<'d, '_> {
    /// The error is why the call has no value, and a hint.
    fn evaluate(
        &self,
        call: &Call<'_>,
        scope: usize,
        verdict: &mut Verdict<'_, '_>,
    ) -> Result<(), (String, String)> {
        let names = RULE_FUNCTIONS.map(|(name, _)| name);
        let Some((name, arity)) = RULE_FUNCTIONS
            .into_iter()
            .find(|(name, _)| *name == call.name)
        else {
            let hint = did_you_mean(call.name, names)
                .unwrap_or_else(|| format!("the functions are {}", names.join(", ")));
            return Err((
                format!("`{}` is not a built-in function", shown(call.name)),
                hint,
            ));
        };
        let text = |argument: &Argument<'_>| match argument {
            Argument::Value(written) => Some(syntax::value(written, 0).text().into_owned()),
            Argument::Call(_) => None,
        };
        let Some(args) = call
            .args
            .iter()
            .map(text)
            .collect::<Option<Vec<_>>>()
            .filter(|args| args.len() == arity)
        else {
            let (what, example) = if arity == 2 {
                ("a name and a value", "status,draft")
            } else {
                ("one name", "name")
            };
            return Err((
                format!("`{name}` takes {what}"),
                format!("write `{name}({example})`"),
            ));
        };
        match (name, &self.schema) {
            ("missing", _) => self.missing(&args[0], scope, verdict),
            ("eq", _) => self.equal(&args[0], &args[1], scope, verdict),
            ("dangling", _) => self.dangling(&args[0], verdict),
            ("cycle", _) => self.cycle(&args[0], verdict),
            ("invalid", Some((schema, keys))) => {
                self.invalid(&args[0], scope, schema, keys, verdict)
            }
            (_, Some((schema, _))) => self.unknown(&args[0], scope, schema, verdict),
            (_, None) => {
                return Err((
                    format!("`{name}` needs a schema"),
                    "name one in the `schema` field, or with `--schema`".to_owned(),
                ));
            }
        }
        Ok(())
    }
}
