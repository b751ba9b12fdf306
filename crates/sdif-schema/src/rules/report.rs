//! The ways in which a condition is true, and the diagnostics of a rule that has it.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Location, Severity, Sink, shown};
use sdif_parser::Span;
use sdif_parser::data::path::DataPath;

use super::Check;

/// One way in which a condition is true.
pub(super) struct Finding {
    /// What is so.
    pub(super) fact: String,
    pub(super) hint: &'static str,
    /// The data that makes it so, unless its very absence is the point.
    pub(super) cause: Option<Cause>,
}

pub(super) struct Cause {
    pub(super) span: Range<usize>,
    pub(super) path: DataPath,
    /// Where it goes on in another file.
    pub(super) elsewhere: Option<Location>,
}

impl Cause {
    pub(super) fn new(span: Range<usize>, path: DataPath) -> Self {
        Self {
            span,
            path,
            elsewhere: None,
        }
    }
}

/// Where a rule is written.
#[derive(Clone, Copy)]
pub(super) enum Origin<'d> {
    Document(sdif_parser::Rule<'d>),
    /// With the place in the document for a finding that has none of its own.
    Schema(&'d Check, Span),
}

/// All the findings of one condition. Past the limit on diagnostics they are only counted.
pub(super) struct Findings {
    kept: Vec<Finding>,
    count: usize,
    limit: usize,
    /// Those that are only warnings, even under `deny`.
    doubts: Option<Box<Findings>>,
}

impl Findings {
    pub(super) fn new(limit: usize) -> Self {
        Self {
            kept: Vec::new(),
            count: 0,
            limit,
            doubts: None,
        }
    }

    pub(super) fn doubts(&mut self) -> &mut Self {
        self.doubts
            .get_or_insert_with(|| Box::new(Self::new(self.limit)))
    }

    /// `build` is not called once the limit is reached.
    pub(super) fn report(&mut self, build: impl FnOnce() -> Finding) {
        self.count += 1;
        if self.kept.len() < self.limit {
            self.kept.push(build());
        }
    }

    /// Adds `count` findings, and takes from `findings` only those that are kept.
    pub(super) fn report_all(&mut self, count: usize, findings: impl Iterator<Item = Finding>) {
        self.count += count;
        let room = self.limit - self.kept.len();
        self.kept.extend(findings.take(room));
    }

    /// Gives each finding to `sink` as a breach of `rule`, which stands at `path`.
    pub(super) fn blame(
        &self,
        rule: Origin<'_>,
        denies: bool,
        path: &dyn Fn() -> DataPath,
        sink: &mut Sink,
    ) {
        if let Some(doubts) = &self.doubts {
            doubts.blame(rule, false, path, sink);
        }
        let (code, severity) = if denies {
            (Code::RuleDeny, Severity::Error)
        } else {
            (Code::RuleWarn, Severity::Warning)
        };
        if !denies
            && matches!(rule, Origin::Document(rule) if sink.ignores(code, rule.span().start))
        {
            return;
        }
        let shown_count = self.kept.len().min(sink.room_for(severity));
        for finding in &self.kept[..shown_count] {
            let lead = match rule {
                Origin::Document(rule) => format!("`{}` holds", shown(rule.text())),
                Origin::Schema(
                    Check {
                        message: Some(message),
                        ..
                    },
                    _,
                ) => message.trim_end_matches(['.', '\n']).to_owned(),
                Origin::Schema(check, _) => format!("`{}` holds", shown(&check.rule)),
            };
            let mut problem = Draft::error(code, format!("{lead}: {}", finding.fact))
                .severity(severity)
                .hint(finding.hint);
            if let Some(cause) = &finding.cause {
                problem = problem.at(cause.span.clone()).path(&cause.path);
                if let Some(location) = &cause.elsewhere {
                    problem = problem.see_elsewhere(location, "it goes on here");
                }
            }
            sink.push(match (rule, &finding.cause) {
                (Origin::Document(rule), Some(_)) => problem.see(rule.span(), "the rule is here"),
                (Origin::Document(rule), None) => problem.at(rule.span()).path(path()),
                (Origin::Schema(check, _), Some(_)) => {
                    problem.see_elsewhere(&check.location, "the rule is here")
                }
                (Origin::Schema(check, header), None) => problem
                    .at(header)
                    .label("in this document")
                    .see_elsewhere(&check.location, "the rule is here"),
            });
        }
        if denies {
            sink.count_omitted_errors(self.count - shown_count);
        } else {
            sink.count_omitted_warnings(self.count - shown_count);
        }
    }
}
