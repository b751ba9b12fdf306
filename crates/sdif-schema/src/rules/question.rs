//! From the call in a rule to what it asks.

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Setting, shown};
use sdif_parser::rule::{Argument, Call};
use sdif_parser::syntax;

use super::context::Context;
use super::values::Targets;

/// The functions that can be evaluated, with their numbers of arguments.
pub const RULE_FUNCTIONS: [(&str, usize); 6] = [
    ("missing", 1),
    ("eq", 2),
    ("invalid", 1),
    ("unknown", 1),
    ("dangling", 1),
    ("cycle", 1),
];

/// A condition, however it is spelled. Rules that ask the same share one answer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Missing { target: usize },
    Equal { target: usize, text: String },
    Invalid { target: usize },
    Unknown { target: usize },
    Dangling { predicate: String },
    Cycle { predicate: String },
}

impl Question {
    /// What `call` asks in the object `scope`. Its target is told, so that it gathers the answer.
    ///
    /// The error says why the call cannot be evaluated.
    pub(super) fn ask<'d>(
        call: &Call<'_>,
        scope: usize,
        context: &Context<'d>,
        targets: &mut Targets<'d>,
    ) -> Result<Self, Draft> {
        let mut args = arguments(call)?;
        let name = args.remove(0);
        match call.name {
            "dangling" => return Ok(Self::Dangling { predicate: name }),
            "cycle" => return Ok(Self::Cycle { predicate: name }),
            function @ ("invalid" | "unknown") if context.schema.is_none() => {
                let problem = unevaluated(&format!("`{function}` needs a schema"));
                let schema = Setting::new("schema", "Checker::schema");
                let hint = format!("name one in the `schema` field, or with {schema}");
                return Err(problem.hint(hint).naming([schema]));
            }
            _ => {}
        }
        let target = targets.find(context, &name, scope);
        let asked = &mut targets.all[target];
        Ok(match call.name {
            "missing" => {
                asked.missing = Some(context.no_findings());
                Self::Missing { target }
            }
            "eq" => {
                let text = args.remove(0);
                asked.equal.insert(text.clone(), context.no_findings());
                Self::Equal { target, text }
            }
            "invalid" => {
                asked.invalid = Some(context.no_findings());
                Self::Invalid { target }
            }
            _ => Self::Unknown { target },
        })
    }
}

/// The texts of the arguments, if `call` is to a built-in function and has the right ones for it.
pub(crate) fn arguments(call: &Call<'_>) -> Result<Vec<String>, Draft> {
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
