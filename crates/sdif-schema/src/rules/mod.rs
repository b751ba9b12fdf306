//! Evaluating `deny` and `warn` rules.
//!
//! All the rules are read before any data, so that each table and the triples are passed over once,
//! however many rules there are. A rule becomes a *question* about a *target*, which is all that a
//! name reaches. `(deny eq(state,lost))` and `(warn missing(state))` share the target `state`: each of
//! its values is read once, and adds a finding to whichever question it makes true.

mod context;
mod question;
mod report;
mod triples;
mod values;
mod wrong_names;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Diagnostics, Draft, Location, Sink, shown};
use sdif_parser::data::Outline;
use sdif_parser::data::path::DataPath;
use sdif_parser::rule::{self, Argument};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, Rule, Span, Statement};

use crate::project::{Member, Others, Project};
use crate::schema::Schema;
use crate::validate::empty_object;
use context::{Context, CycleScope};
use question::Question;
use report::{Finding, Findings, Origin};
use values::Targets;
use wrong_names::WrongNames;

pub use question::RULE_FUNCTIONS;
pub(crate) use {context::ANY_PREDICATE, question::arguments};

/// A row of a schema's `checks`: a rule for every document under it.
#[derive(Clone, Debug)]
pub(crate) struct Check {
    pub(crate) rule: String,
    pub(crate) function: String,
    /// The first argument.
    pub(crate) name: String,
    pub(crate) message: Option<String>,
    pub(crate) location: Location,
}

impl Check {
    pub(crate) fn is_about_triples(&self) -> bool {
        matches!(&*self.function, "cycle" | "dangling")
    }
}

/// A rule that has been read.
struct AskedRule<'d> {
    rule: Rule<'d>,
    /// The object that it stands in, and its position among the rules there.
    scope: usize,
    index: usize,
    denies: bool,
    function: Span,
    first_argument: Span,
    /// The error says why it cannot be evaluated.
    question: Result<Question, Draft>,
}

/// Evaluates the rules of `doc`.
///
/// `together` is the project of every document that it is checked with, if there is any but itself.
pub fn evaluate_rules(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    together: Option<&Project>,
) -> Diagnostics {
    if !Syntax::of(doc).has_rules() {
        return Diagnostics::default();
    }
    let mut context = Context::new(
        doc,
        schema,
        together.map(Others::Read),
        CycleScope::Document,
    );
    let mut targets = Targets::default();
    let rules = read_rules(&context, &mut targets);
    for asked in &rules {
        if let Ok(Question::Cycle { predicate }) = &asked.question {
            context.cycle_predicates.insert(predicate.clone());
        }
    }
    let mut evaluator = Evaluator::new(&context, targets);
    let mut answers = HashMap::default();
    Syntax::of(doc).diagnose(|sink| {
        for asked in rules {
            let holder = Statement::Object(context.outline.levels()[asked.scope].object);
            let path = || context.paths.to(holder).key("rules").index(asked.index);
            let question = match asked.question {
                Ok(question) => question,
                Err(problem) => {
                    sink.push(problem.at(asked.function).path(path()));
                    continue;
                }
            };
            if let Some(doubt) = evaluator.wrong_name(&question, asked.scope) {
                sink.push(doubt.at(asked.first_argument).path(path()));
            }
            if let Question::Missing { target } = question
                && let Some(object) = evaluator.targets.all[target].empty_object.take()
            {
                let path = context.paths.to(Statement::Object(object));
                let note = "this rule does not take it for missing";
                sink.push(empty_object(object).path(path).see(asked.rule.span(), note));
            }
            let findings = answers
                .entry(question)
                .or_insert_with_key(|question| evaluator.answer(question, asked.scope));
            findings.blame(Origin::Document(asked.rule), asked.denies, &path, sink);
        }
    })
}

/// Evaluates the `checks` of `schema`. What is wrong with a check itself was told when it was loaded.
pub(crate) fn evaluate_checks(
    doc: &Document<'_>,
    schema: &Schema,
    others: Option<Others<'_>>,
    member: Option<Member<'_>>,
    sink: &mut Sink,
) {
    if schema.checks.is_empty() {
        return;
    }
    let context = Context::new(doc, Some(schema), others, CycleScope::Project(member));
    let mut targets = Targets::default();
    let mut asked = Vec::new();
    for check in &schema.checks {
        if let Ok(expression) = rule::parse(&check.rule, Limits::MAX_DEPTH)
            && let Ok(question) =
                Question::ask(&expression.condition, Outline::ROOT, &context, &mut targets)
        {
            asked.push((check, expression.denies, question));
        }
    }
    let mut evaluator = Evaluator::new(&context, targets);
    let mut answers = HashMap::default();
    for (check, denies, question) in asked {
        let findings = answers
            .entry(question)
            .or_insert_with_key(|question| evaluator.answer(question, Outline::ROOT));
        findings.blame(
            Origin::Schema(check, Syntax::of(doc).header()),
            denies,
            &DataPath::new,
            sink,
        );
    }
}

fn read_rules<'d>(context: &Context<'d>, targets: &mut Targets<'d>) -> Vec<AskedRule<'d>> {
    let source = context.doc.source();
    let mut rules = Vec::new();
    for (scope, level) in context.outline.levels().iter().enumerate() {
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
            let first_argument = match call.args.first() {
                Some(Argument::Value(written)) => written,
                _ => call.name,
            };
            rules.push(AskedRule {
                rule,
                scope,
                index,
                denies: expression.denies,
                function: Span::of(call.name, source),
                first_argument: Span::of(first_argument, source),
                question: Question::ask(call, scope, context, targets),
            });
        }
    }
    rules
}

struct Evaluator<'c, 'd> {
    context: &'c Context<'d>,
    /// They have read their values.
    targets: Targets<'d>,
    wrong_names: WrongNames<'c, 'd>,
}

impl<'c, 'd> Evaluator<'c, 'd> {
    fn new(context: &'c Context<'d>, mut targets: Targets<'d>) -> Self {
        targets.read_values(context);
        Self {
            context,
            targets,
            wrong_names: WrongNames::new(context),
        }
    }

    /// Each way in which `question` is true. It is answered only once.
    fn answer(&mut self, question: &Question, scope: usize) -> Findings {
        let context = self.context;
        let mut findings = context.no_findings();
        let mut gathered = None;
        match *question {
            Question::Missing { target } => {
                let target = &mut self.targets.all[target];
                let lookup = &target.lookup;
                if lookup.is_empty() && context.default_of(lookup).is_none() {
                    findings.report(|| nothing_named(&lookup.name, scope, &self.wrong_names));
                } else {
                    gathered = target.missing.take();
                }
            }
            Question::Equal { target, ref text } => {
                gathered = self.targets.all[target].equal.remove(text);
            }
            Question::Invalid { target } => gathered = self.targets.all[target].invalid.take(),
            Question::Unknown { target } => {
                let target = &self.targets.all[target];
                if let Some(applied) = &context.schema
                    && !applied.schema.declares(&target.lookup.name)
                {
                    findings.report(|| target.undeclared(context));
                }
            }
            Question::Dangling { ref predicate } => context.dangling(predicate, &mut findings),
            Question::Cycle { ref predicate } => context.cycle(predicate, &mut findings),
        }
        gathered.unwrap_or(findings)
    }

    fn wrong_name(&self, question: &Question, scope: usize) -> Option<Draft> {
        let targets = &self.targets.all;
        match question {
            Question::Equal { target, .. } => self.wrong_names.value(&targets[*target], scope),
            Question::Invalid { target } => self.wrong_names.typed_value(&targets[*target], scope),
            Question::Dangling { predicate } | Question::Cycle { predicate } => {
                self.wrong_names.predicate(predicate)
            }
            // A wrong name makes these true, so it does not pass in silence.
            Question::Missing { .. } | Question::Unknown { .. } => None,
        }
    }
}

fn nothing_named(name: &str, scope: usize, wrong_names: &WrongNames<'_, '_>) -> Finding {
    let mut finding = Finding {
        fact: format!("nothing is named `{}`", shown(name)),
        hint: "add a field or a column with that name",
        cause: None,
    };
    if let Some(nearest) = wrong_names.name_meant(name, scope) {
        finding.fact += &format!(" (the nearest name is `{}`)", shown(nearest));
        finding.hint = "correct the spelling, or add a field or a column with that name";
    }
    finding
}
