//! The ways in which a condition is true, and the diagnostics of a rule that has it.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_parser::Rule;
use sdif_parser::data::path::DataPath;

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
        rule: Rule<'_>,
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
        if !denies && sink.ignores(code, rule.span().start) {
            return;
        }
        let shown_count = self.kept.len().min(sink.room_for(severity));
        for finding in &self.kept[..shown_count] {
            let message = format!("`{}` holds: {}", shown(rule.text()), finding.fact);
            let problem = Draft::error(code, message)
                .severity(severity)
                .hint(finding.hint);
            sink.push(match &finding.cause {
                Some(cause) => problem
                    .at(cause.span.clone())
                    .path(&cause.path)
                    .see(rule.span(), "the rule is here"),
                None => problem.at(rule.span()).path(path()),
            });
        }
        if denies {
            sink.count_omitted_errors(self.count - shown_count);
        } else {
            sink.count_omitted_warnings(self.count - shown_count);
        }
    }
}
