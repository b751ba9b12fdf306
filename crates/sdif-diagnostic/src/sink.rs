use crate::{Diagnostics, Draft, Note, Severity, Sources};

/// Collects diagnostics. Past its limit it only counts them, and errors push warnings out.
#[derive(Debug)]
pub struct Sink {
    drafts: Vec<Draft>,
    limit: usize,
    errors: usize,
    warnings: usize,
}

impl Sink {
    /// A sink that keeps at most `limit` diagnostics.
    pub fn new(limit: usize) -> Self {
        Self {
            drafts: Vec::new(),
            limit,
            errors: 0,
            warnings: 0,
        }
    }

    /// Adds a diagnostic.
    pub fn push(&mut self, draft: Draft) {
        self.push_with(draft.0.diagnostic.severity, || draft);
    }

    /// Adds a diagnostic of `severity`, which is built only if it is kept.
    pub fn push_with(&mut self, severity: Severity, build: impl FnOnce() -> Draft) {
        let count = if severity == Severity::Error {
            &mut self.errors
        } else {
            &mut self.warnings
        };
        *count += 1;
        if *count <= self.limit {
            self.drafts.push(build().severity(severity));
        }
    }

    /// Adds the error that ends the work. It is kept even in a flood, in place of the last other one.
    pub fn push_fatal(&mut self, draft: Draft) {
        if self.errors >= self.limit
            && let Some(last) = self.drafts.iter().rposition(Draft::is_error)
        {
            drop(self.drafts.remove(last));
        }
        self.errors += 1;
        self.drafts.push(draft);
    }

    /// The last diagnostic, if it starts within `range`.
    pub fn last_within(&mut self, range: std::ops::Range<usize>) -> Option<&mut Draft> {
        self.drafts.last_mut().filter(|draft| {
            draft
                .0
                .span
                .is_some_and(|span| range.contains(&span.start()))
        })
    }

    /// Whether any error was added.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Locates the diagnostics, which keep their order.
    pub fn finish(mut self, sources: Sources<'_>) -> Diagnostics {
        crate::list::keep_errors_first(&mut self.drafts, self.limit, Draft::is_error);
        let spans = self.drafts.iter().flat_map(|draft| {
            draft
                .0
                .span
                .into_iter()
                .chain(draft.0.notes.iter().map(|(_, span)| *span))
        });
        let mut locations = sources.locate_all(spans.collect()).into_iter();
        let located = self.drafts.into_iter().map(|Draft(draft)| {
            let mut diagnostic = draft.diagnostic;
            let file = sources.file_at(draft.span.map_or(usize::MAX, |span| span.start()));
            diagnostic.file = file.name.clone();
            diagnostic.location = draft.span.and_then(|_| locations.next());
            let notes = draft.notes.into_iter().zip(&mut locations);
            diagnostic.notes.splice(
                ..0,
                notes.map(|((message, _), location)| Note { message, location }),
            );
            for edit in diagnostic.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
                edit.range = edit.range.start - file.range.start..edit.range.end - file.range.start;
            }
            diagnostic
        });
        Diagnostics {
            items: located.collect(),
            errors: self.errors,
            warnings: self.warnings,
        }
    }
}
