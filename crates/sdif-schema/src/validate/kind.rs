//! A document's `kind` against the schema's `for_kind`.

use sdif_diagnostic::{Code, Draft, shown};

use super::validator::Validator;

impl Validator<'_, '_> {
    pub(super) fn kind(&mut self) {
        let Some(for_kind) = &self.schema.for_kind else {
            return;
        };
        let wanted = shown(&for_kind.name);
        let problem = if let Some(kind) = self.doc.field("kind") {
            if kind.text() == for_kind.name {
                return;
            }
            let found = shown(&kind.text());
            let message = format!("the schema is for `kind {wanted}`, not `{found}`");
            Draft::error(Code::Kind, message).at(kind.span())
        } else {
            // A required `kind` that is missing is reported like any other required field.
            if self
                .schema
                .fields
                .get("kind")
                .is_some_and(|kind| kind.required)
            {
                return;
            }
            let message =
                format!("the schema is for `kind {wanted}`, but the document has no `kind`");
            Draft::error(Code::Kind, message).at(self.header)
        };
        let problem = problem
            .path("kind")
            .hint(format!(
                "write `kind {wanted}`, or check against another schema"
            ))
            .see_elsewhere(&for_kind.location, "the schema says so here");
        self.sink.push(problem);
    }
}
