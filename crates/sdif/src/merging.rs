//! Merging three files as `sdif merge` does.

use std::path::Path;

use sdif_diagnostic::Draft;
use sdif_diagnostic::suggest::counted;
use sdif_edit::merge_lines;

use crate::{Checker, Code, Diagnostics, Input, Loader, Merger, Result};

/// What [`Checker::merge`] gave: a valid document, or bytes for a person to finish.
#[derive(Clone, Debug)]
#[must_use]
pub struct MergedFile {
    bytes: Vec<u8>,
    is_clean: bool,
    problems: Diagnostics,
}

impl MergedFile {
    /// The bytes, with Git's markers around each conflict.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether there is no conflict, and the bytes are a valid document.
    pub fn is_clean(&self) -> bool {
        self.is_clean
    }

    /// As for [`Merged::diagnostics`](crate::Merged::diagnostics), and any warning about the schema.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.problems
    }
}

impl Checker {
    /// Merges the `versions` of a file, which are the base, ours and theirs, under the schema that it
    /// names. That is looked for from `path`, and problems are said to be in `name`.
    ///
    /// ```
    /// let version = |body| sdif::Input::new("a.sdif", format!("@sdif 1.0\n{body}"));
    /// let versions = ["a 1\nb 1\n", "a 2\nb 1\n", "a 1\nb 2\n"].map(version);
    /// let merged = sdif::Checker::new().merge(&versions, None, "a.sdif")?;
    /// assert_eq!(merged.bytes(), b"@sdif 1.0\na 2\nb 2\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_ENCODING` for UTF-16 or binary data, or as for [`find_schema`](Self::find_schema).
    pub fn merge(
        &self,
        versions: &[Input; 3],
        path: Option<&Path>,
        name: &str,
    ) -> Result<MergedFile> {
        let [Ok(base), Ok(ours), Ok(theirs)] = versions
            .each_ref()
            .map(|input| str::from_utf8(input.bytes()))
        else {
            return merge_bytes(versions, name);
        };
        let loader = &self.lookup.loader;
        let (doc, _) = sdif_lint::parse_tolerant(ours.into(), Some(name), loader.options());
        let found = self.find_schema(&doc, path)?;
        drop(doc);

        let mut merger = Merger::new().limits(loader.limits).name(name);
        if let Some(schema) = found.schema() {
            merger = merger.schema(schema);
        }
        let merged = merger.merge(base, ours, theirs);
        let mut problems = found.warnings;
        problems.append(merged.diagnostics().clone());
        Ok(MergedFile {
            is_clean: merged.is_clean(),
            bytes: merged.into_text().into_bytes(),
            problems,
        })
    }
}

/// Merges versions of which one is not UTF-8.
fn merge_bytes(inputs: &[Input; 3], name: &str) -> Result<MergedFile> {
    let [base, ours, theirs] = inputs.each_ref().map(Input::bytes);
    if [base, ours, theirs].iter().any(|bytes| bytes.contains(&0)) {
        let message = "a version is UTF-16 or binary, which cannot be merged even by line";
        let error = Draft::error(Code::Encoding, message).hint("save it as UTF-8");
        return Err(error.about_file(Some(name)));
    }
    let lines = merge_lines(base, ours, theirs);
    let warning = Draft::warning(Code::Merge, "merged by line, since a version is not UTF-8");
    let mut problems = warning.about_file(Some(name));
    if !lines.conflicts.is_empty() {
        let message = format!(
            "the merge has {}",
            counted(lines.conflicts.len(), "conflict")
        );
        problems.append(Draft::error(Code::MergeConflict, message).about_file(Some(name)));
    } else if let Err(errors) = Loader::new().parse_input(Input::new(name, &*lines.bytes)) {
        problems.append(errors);
    }
    Ok(MergedFile {
        is_clean: !problems.has_errors(),
        bytes: lines.bytes,
        problems,
    })
}
