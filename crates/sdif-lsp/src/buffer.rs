//! One open document.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use gen_lsp_types as lsp;
use sdif::{Checker, Code, Diagnostic, Document, Limits, Report, Schema};

/// An open document, and what is known about its present text.
pub(crate) struct Buffer {
    pub(crate) uri: lsp::Uri,
    /// The real path, if it is a file.
    pub(crate) path: Option<PathBuf>,
    pub(crate) version: i32,
    /// As much of the text as is well formed.
    pub(crate) doc: Document<'static>,
    /// What parsing reported.
    pub(crate) syntax: sdif::Diagnostics,
    /// What the last check reported.
    report: Option<Report>,
    /// When the schema's file had last changed, as of that check.
    schema_modified: Option<SystemTime>,
}

impl Buffer {
    pub(crate) fn new(uri: lsp::Uri, version: i32, text: String, limits: Limits) -> Self {
        let path = crate::uri::to_path(&uri).map(|path| path.canonicalize().unwrap_or(path));
        let (doc, syntax) = sdif_lint::parse_tolerant(text.into(), None, limits);
        Self {
            uri,
            path,
            version,
            doc,
            syntax,
            report: None,
            schema_modified: None,
        }
    }

    pub(crate) fn text(&self) -> &str {
        self.doc.source()
    }

    pub(crate) fn is_schema(&self) -> bool {
        sdif_schema::is_schema(&self.doc)
    }

    pub(crate) fn check(&mut self, checker: &Checker) {
        self.report = Some(checker.check_document(&self.doc, self.path.as_deref()));
        self.schema_modified = self.schema_modified_now();
    }

    pub(crate) fn schema(&self) -> Option<&Schema> {
        self.report.as_ref()?.schema()
    }

    pub(crate) fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }

    /// Whether its verdict depends on other files.
    pub(crate) fn has_project(&self) -> bool {
        self.schema().is_some_and(sdif_schema::has_project)
    }

    pub(crate) fn schema_path(&self) -> Option<&Path> {
        self.report.as_ref()?.schema_path()
    }

    fn schema_modified_now(&self) -> Option<SystemTime> {
        self.schema_path()?.metadata().ok()?.modified().ok()
    }

    /// Whether the schema's file has changed, for editors that do not watch files.
    pub(crate) fn has_stale_schema(&self) -> bool {
        self.schema_modified != self.schema_modified_now()
    }

    /// The syntax problems, and those schema problems that are certain.
    pub(crate) fn problems(&self) -> Vec<&Diagnostic> {
        let mut problems: Vec<_> = self.syntax.iter().collect();
        let Some(report) = &self.report else {
            return problems;
        };
        if let Some(schema) = report.schema()
            && self.syntax.warning_count() > 0
        {
            let place = |problem: &Diagnostic| (problem.code(), problem.line(), problem.column());
            let unsettled = sdif::internal::warnings_under(&self.doc, schema);
            let unsettled: std::collections::HashSet<_> = unsettled.iter().map(place).collect();
            problems.retain(|problem| {
                problem.severity() == sdif::Severity::Error
                    || problem.code() == Code::FenceUnclosed
                    || unsettled.contains(&place(problem))
            });
        }
        // What seems to be missing may be on a broken line, or in an included file.
        let has_include = self
            .doc
            .directives()
            .any(|directive| directive.name() == "include");
        let is_complete = !self.syntax.has_errors() && !has_include;
        for problem in report.diagnostics() {
            if is_complete || !reports_something_missing(problem.code()) {
                problems.push(problem);
            }
        }
        problems
    }

    /// How many more problems the limit on diagnostics left out.
    pub(crate) fn omitted(&self) -> usize {
        let mut omitted = self.syntax.omitted();
        if let Some(report) = &self.report {
            omitted += report.diagnostics().omitted();
        }
        omitted
    }
}

fn reports_something_missing(code: Code) -> bool {
    matches!(
        code,
        Code::RequiredField | Code::RequiredTable | Code::RequiredRelation | Code::Ref | Code::Bound | Code::Kind
            // `missing` and `dangling` do, and all rules share these codes.
            | Code::RuleDeny | Code::RuleWarn
    )
}
