use crate::{Code, Diagnostics, Draft, Ignored, Note, Severity, Sources};

/// Collects diagnostics. Past its limit it only counts them, and errors push warnings out.
#[derive(Debug)]
pub struct Sink {
    drafts: Vec<Draft>,
    limit: usize,
    ignored: Ignored,
    errors: usize,
    warnings: usize,
}

impl Sink {
    /// A sink that keeps at most `limit` diagnostics.
    pub fn new(limit: usize) -> Self {
        Self {
            drafts: Vec::new(),
            limit,
            ignored: Ignored::default(),
            errors: 0,
            warnings: 0,
        }
    }

    /// This sink, dropping the `ignored` warnings without counting them.
    pub fn ignoring(self, ignored: Ignored) -> Self {
        Self { ignored, ..self }
    }

    /// Adds a diagnostic.
    pub fn push(&mut self, draft: Draft) {
        self.push_with(draft.0.diagnostic.severity, || draft);
    }

    /// Adds a diagnostic of `severity`, which is built only if it is kept.
    pub fn push_with(&mut self, severity: Severity, build: impl FnOnce() -> Draft) {
        if severity == Severity::Error || self.ignored.is_empty() {
            return self.count_and_keep(severity, build);
        }
        let draft = build();
        let offset = draft.0.span.map(|span| span.start());
        if !self.ignored.covers(draft.0.diagnostic.code, offset) {
            self.count_and_keep(severity, || draft);
        }
    }

    fn count_and_keep(&mut self, severity: Severity, build: impl FnOnce() -> Draft) {
        let count = match severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => &mut self.warnings,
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

    /// Counts errors that were found, but not kept.
    pub fn count_omitted_errors(&mut self, count: usize) {
        self.errors += count;
    }

    /// Counts warnings that were found, but not kept.
    pub fn count_omitted_warnings(&mut self, count: usize) {
        self.warnings += count;
    }

    /// How many more diagnostics of `severity` will be kept.
    pub fn room_for(&self, severity: Severity) -> usize {
        let count = match severity {
            Severity::Error => self.errors,
            Severity::Warning => self.warnings,
        };
        self.limit.saturating_sub(count)
    }

    /// Whether a warning with `code` at `offset` would be dropped.
    pub fn ignores(&self, code: Code, offset: usize) -> bool {
        self.ignored.covers(code, Some(offset))
    }

    /// Whether any error was added.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Locates the diagnostics, which keep their order.
    pub fn finish(mut self, sources: Sources<'_>) -> Diagnostics {
        crate::list::keep_errors_first(&mut self.drafts, self.limit, Draft::is_error);
        let mut spans = Vec::new();
        for Draft(draft) in &self.drafts {
            spans.extend(draft.span);
            spans.extend(draft.notes.iter().map(|(_, span)| *span));
        }
        let mut locations = sources.locate_all(spans).into_iter();

        let mut items = Vec::with_capacity(self.drafts.len());
        for Draft(draft) in self.drafts {
            let mut diagnostic = draft.diagnostic;
            // A problem with no place is about the main file, which is the last.
            let file = sources.file_at(draft.span.map_or(usize::MAX, |span| span.start()));
            diagnostic.file = file.name.clone();
            if draft.span.is_some() {
                diagnostic.location = locations.next();
            }
            let mut notes = Vec::new();
            for ((message, _), location) in draft.notes.into_iter().zip(&mut locations) {
                notes.push(Note { message, location });
            }
            diagnostic.notes.splice(..0, notes);
            if let Some(fix) = &mut diagnostic.fix {
                for edit in &mut fix.edits {
                    edit.range.start -= file.range.start;
                    edit.range.end -= file.range.start;
                }
            }
            items.push(diagnostic);
        }
        Diagnostics {
            items,
            errors: self.errors,
            warnings: self.warnings,
        }
    }
}
