//! The diagnostic for a rule that is true.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_parser::Rule;

/// One way in which a rule is true.
pub(super) struct Finding {
    /// What is so.
    pub(super) fact: String,
    pub(super) hint: &'static str,
    /// The data that makes it so, unless its very absence is the point.
    pub(super) cause: Option<Cause>,
}

pub(super) struct Cause {
    pub(super) span: Range<usize>,
    pub(super) path: String,
}

/// Reports the findings of one rule.
pub(super) struct RuleReporter<'d, 'a> {
    pub(super) rule: Rule<'d>,
    pub(super) denies: bool,
    /// The path of the rule itself.
    pub(super) path: &'a dyn Fn() -> String,
    pub(super) sink: &'a mut Sink,
}

impl RuleReporter<'_, '_> {
    /// `build` is not called once the limit on diagnostics is reached.
    pub(super) fn report(&mut self, build: impl FnOnce() -> Finding) {
        let (code, severity) = if self.denies {
            (Code::RuleDeny, Severity::Error)
        } else {
            (Code::RuleWarn, Severity::Warning)
        };
        self.sink.push_with(severity, || {
            let finding = build();
            let message = format!("`{}` holds: {}", shown(self.rule.text()), finding.fact);
            let problem = Draft::error(code, message).hint(finding.hint);
            match finding.cause {
                Some(cause) => problem
                    .at(cause.span)
                    .path(cause.path)
                    .see(self.rule.span(), "the rule is here"),
                None => problem.at(self.rule.span()).path((self.path)()),
            }
        });
    }
}
