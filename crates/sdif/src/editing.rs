//! Editing a file as `sdif edit` does.

use std::path::PathBuf;
use std::sync::Arc;

use sdif_diagnostic::Draft;
use sdif_parser::syntax::Syntax;
use sdif_schema::project::Names;
use sdif_schema::{has_project, validate_before_project};

use crate::{
    Canonical, Checker, Diagnostics, Document, DocumentMut, FileKind, Input, Result, Schema,
    Severity,
};

/// A file that is being edited, under the schema that it names.
///
/// ```
/// let input = sdif::Input::new("a.sdif.canon", "@sdif 1.0\nb 1\n");
/// let mut file = sdif::Checker::new().edit(input)?;
/// file.document_mut().set("a", 2)?;
/// assert_eq!(file.text()?, "@sdif 1.0\na 2\nb 1\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Debug)]
pub struct EditedFile {
    old: Document<'static>,
    new: DocumentMut,
    schema: Option<Arc<Schema>>,
    /// Whether it is named as canonical, and was so.
    /// What reads the other files, if the schema was found and has a project, and this file's path.
    in_project: Option<(Checker, Option<PathBuf>)>,
    stays_canonical: bool,
    warnings: Diagnostics,
}

impl Checker {
    /// Opens `input` for editing. An `@include` is left as it is.
    ///
    /// # Errors
    /// The errors of the text.
    pub fn edit(&self, input: Input) -> Result<EditedFile> {
        let path = input.path.clone();
        let is_named_canonical = FileKind::of(&input.name) == Some(FileKind::Canonical);
        let old = self.lookup.loader.parse_input(input)?;
        let mut new = DocumentMut::from_document(&old)?;
        let found = self.find_schema(&old, path.as_deref())?;
        let mut warnings = old.warnings().clone();
        warnings.append(found.warnings);
        if let Some(schema) = &found.schema {
            new.use_schema(Arc::clone(schema));
        }
        let stays_canonical = is_named_canonical && Canonical::new(&old).matches_source();
        let is_in_project =
            !self.has_explicit_schema() && found.schema.as_deref().is_some_and(has_project);
        Ok(EditedFile {
            in_project: is_in_project.then(|| (self.with_the_same_lookup(), path)),
            old,
            new,
            schema: found.schema,
            stays_canonical,
            warnings,
        })
    }
}

impl EditedFile {
    /// The document to change.
    pub fn document_mut(&mut self) -> &mut DocumentMut {
        &mut self.new
    }

    /// The doubts about the text as it was, and about its schema.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The warnings of the edits since the last call, and one for each way in which the document
    /// breaks its schema and did not at first. Those are located in the new text.
    ///
    /// ```
    /// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfields[name,type]:\n  n\tInteger\n")?;
    /// let checker = sdif::Checker::new().loaded_schema(schema);
    /// let mut file = checker.edit(sdif::Input::new("a.sdif", "@sdif 1.0\nn 1\n"))?;
    /// file.document_mut().set("n", "many")?;
    /// assert_eq!(file.take_edit_warnings()?[0].code(), sdif::Code::Type);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`text`](Self::text).
    pub fn take_edit_warnings(&mut self) -> Result<Diagnostics> {
        let mut warnings = self.new.take_warnings();
        let Some(schema) = &self.schema else {
            return Ok(warnings);
        };
        let new = self.new.to_document()?;
        let validate = |doc: &Document<'_>| match &self.in_project {
            Some((checker, path)) => checker.check_document(doc, path.as_deref()).diagnostics,
            None => validate_without_project(schema, doc),
        };
        warnings.append(newly_broken(validate, &self.old, &new));
        Ok(warnings)
    }

    /// The text as it was.
    pub fn old_text(&self) -> &str {
        self.old.source()
    }

    /// The new text. It is parsed again, so that nothing invalid is ever written.
    ///
    /// # Errors
    /// As for [`DocumentMut::to_document`].
    pub fn text(&self) -> Result<String> {
        let new = self.new.to_document()?;
        Ok(if self.stays_canonical {
            crate::canonicalize(&new)
        } else {
            new.source().to_owned()
        })
    }
}

/// Validates `doc`, but for what other files, which are not known here, may make good.
pub(crate) fn validate_without_project(schema: &Schema, doc: &Document<'_>) -> Diagnostics {
    if has_project(schema) {
        return validate_before_project(schema, doc, &Names::default()).0;
    }
    schema.validate(doc)
}

/// As warnings, the errors that `validate` finds in `new` and not in `old`.
pub(crate) fn newly_broken(
    validate: impl Fn(&Document<'_>) -> Diagnostics,
    old: &Document<'_>,
    new: &Document<'_>,
) -> Diagnostics {
    let errors = sdif_edit::new_errors(validate, new, &[old]);
    Syntax::of(new).diagnose(|sink| {
        for error in &errors {
            let mut warning = Draft::restating(error).severity(Severity::Warning);
            if let Some(place) = error.location() {
                warning = warning
                    .at(place.range())
                    .label("the edit breaks the schema here");
            }
            if let Some(path) = error.path() {
                warning = warning.path(path);
            }
            sink.push(warning);
        }
    })
}
