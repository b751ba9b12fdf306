use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

use gen_lsp_types as lsp;
use sdif::{Checker, Code, Diagnostic, Document, Limits, Report, Schema};
use sdif_diagnostic::position::{LineIndex, Unit};

/// An open document, and what is known about its present text.
pub(crate) struct Buffer {
    pub(crate) uri: lsp::Uri,
    /// The real path, if it is a file.
    pub(crate) path: Option<PathBuf>,
    pub(crate) version: i32,
    /// As much of the text as is well formed.
    pub(crate) doc: Document<'static>,
    pub(crate) syntax: sdif::Diagnostics,
    report: Option<Report>,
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
        self.doc
            .field("kind")
            .is_some_and(|kind| kind.text() == "Schema")
    }

    pub(crate) fn check(&mut self, checker: &Checker) {
        self.report = Some(checker.check_document(&self.doc, self.path.as_deref()));
        self.schema_modified = self.schema_modified_now();
    }

    pub(crate) fn schema(&self) -> Option<&Schema> {
        self.report.as_ref()?.schema()
    }

    pub(crate) fn schema_path(&self) -> Option<&std::path::Path> {
        self.report.as_ref()?.schema_path()
    }

    fn schema_modified_now(&self) -> Option<SystemTime> {
        self.schema_path()?.metadata().ok()?.modified().ok()
    }

    /// Whether the schema's file has changed, for editors that do not watch files.
    pub(crate) fn has_stale_schema(&self) -> bool {
        self.schema_modified != self.schema_modified_now()
    }

    /// The syntax problems, and those schema problems that are sure.
    pub(crate) fn problems(&self) -> impl Iterator<Item = &Diagnostic> {
        // What seems to be missing may be on a broken line, or in an included file.
        let is_partial = self.syntax.has_errors()
            || self
                .doc
                .directives()
                .any(|directive| directive.name() == "include");
        let is_sure = move |problem: &&Diagnostic| {
            let is_absence = matches!(
                problem.code(),
                Code::RequiredField
                    | Code::RequiredTable
                    | Code::RequiredRelation
                    | Code::Ref
                    | Code::Kind
            );
            !(is_partial && is_absence)
        };
        self.syntax.iter().chain(
            self.report
                .iter()
                .flat_map(Report::diagnostics)
                .filter(is_sure),
        )
    }

    /// How many more problems the limit on diagnostics left out.
    pub(crate) fn omitted(&self) -> usize {
        self.syntax.omitted()
            + self
                .report
                .as_ref()
                .map_or(0, |report| report.diagnostics().omitted())
    }
}

/// Converts between offsets into one text and the editor's positions.
pub(crate) struct Positions<'a>(LineIndex<'a>);

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, unit: Unit) -> Self {
        Self(LineIndex::new(text, unit))
    }

    pub(crate) fn position(&self, offset: usize) -> lsp::Position {
        let (line, character) = self.0.position(offset);
        lsp::Position {
            line: line as u32,
            character: character as u32,
        }
    }

    pub(crate) fn range(&self, range: Range<usize>) -> lsp::Range {
        lsp::Range {
            start: self.position(range.start),
            end: self.position(range.end),
        }
    }

    pub(crate) fn offset(&self, position: lsp::Position) -> usize {
        self.0
            .offset(position.line as usize, position.character as usize)
    }

    pub(crate) fn offsets(&self, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }
}
