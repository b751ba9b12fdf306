//! The document being checked, and where its warnings go.

use std::ops::Range;

use sdif_diagnostic::{Code, Draft, Setting, Severity, Sink};
use sdif_parser::Document;

pub(super) struct Report<'d, 's> {
    pub(super) doc: &'d Document<'d>,
    pub(super) source: &'d str,
    sink: &'s mut Sink,
}

impl<'d, 's> Report<'d, 's> {
    pub(super) fn new(doc: &'d Document<'d>, sink: &'s mut Sink) -> Self {
        let source = doc.source();
        Self { doc, source, sink }
    }

    /// `what` completes the sentence "the reference implementation …".
    pub(super) fn warn(&mut self, at: Range<usize>, what: &str, hint: &str) {
        self.sink.push_with(Severity::Warning, || {
            let message = format!("the reference implementation {what}");
            Draft::warning(Code::Portability, message)
                .at(at)
                .hint(hint)
                .naming([keep_duplicates()])
        });
    }
}

/// The one setting that a hint about portability may name.
pub(super) fn keep_duplicates() -> Setting {
    Setting::new("keep-duplicates", "Canonical::keep_duplicates")
}
