//! Diagnostics as miette sees them.

use std::fmt::{self, Display};

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use crate::{Diagnostic, Diagnostics, Location, Note, Severity, printable};

type Labels<'a> = Option<Box<dyn Iterator<Item = LabeledSpan> + 'a>>;
type Related<'a> = Option<Box<dyn Iterator<Item = &'a dyn miette::Diagnostic> + 'a>>;

impl Location {
    fn labels(&self, label: Option<&String>) -> Labels<'_> {
        let span = LabeledSpan::new_primary_with_span(label.cloned(), self.highlight.clone());
        Some(Box::new(std::iter::once(span)))
    }
}

/// Serves the excerpt, under the true line and column.
impl SourceCode for Location {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let name = printable(self.file().unwrap_or("<text>"));
        let (line, column) = (self.line() - 1, self.column() - 1);
        let whole = (0..self.excerpt.len()).into();
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            self.excerpt.as_bytes(),
            whole,
            line,
            column,
            1,
        )))
    }
}

impl miette::Diagnostic for Diagnostic {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.hint.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.location.as_ref()?)
    }

    fn labels(&self) -> Labels<'_> {
        // A path of one key would only repeat what the line shows.
        let path = self.path.as_ref().filter(|path| path.contains(['.', '[']));
        self.location.as_ref()?.labels(self.label.as_ref().or(path))
    }

    fn related(&self) -> Related<'_> {
        Some(Box::new(self.notes.iter().map(|note| note as _)))
    }
}

impl Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Note {}

impl miette::Diagnostic for Note {
    fn severity(&self) -> Option<miette::Severity> {
        Some(miette::Severity::Advice)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.location)
    }

    fn labels(&self) -> Labels<'_> {
        self.location.labels(None)
    }
}

/// miette heads its report with what the list displays as, which is the leading problem with its
/// code and hint. So that problem adds only its excerpt and notes, and the others follow in full.
impl miette::Diagnostic for Diagnostics {
    fn severity(&self) -> Option<miette::Severity> {
        miette::Diagnostic::severity(self.leading()?)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.leading()?.source_code()
    }

    fn labels(&self) -> Labels<'_> {
        self.leading()?.labels()
    }

    fn related(&self) -> Related<'_> {
        let notes = self.leading()?.related()?;
        let (before, from_leading) = self.split_at(self.leading_index());
        let others = before.iter().chain(&from_leading[1..]);
        Some(Box::new(notes.chain(others.map(|item| item as _))))
    }
}
