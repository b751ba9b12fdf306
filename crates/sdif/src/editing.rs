//! Editing a file as `sdif edit` does.

use crate::{Canonical, Checker, Diagnostics, Document, DocumentMut, FileKind, Input, Result};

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
    /// Whether it is named as canonical, and was so.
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
        if let Some(schema) = found.schema {
            new.use_schema(schema);
        }
        let stays_canonical = is_named_canonical && Canonical::new(&old).matches_source();
        Ok(EditedFile {
            old,
            new,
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
