//! Merging three files as `sdif merge` does.

use std::path::Path;

use sdif_diagnostic::Draft;
use sdif_diagnostic::suggest::counted;
use sdif_edit::{Markers, is_limit, merge_lines};

use crate::{Checker, Code, Diagnostics, Document, FoundSchema, Input, Loader, Merger, Result};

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
    /// `SDIF_ENCODING` for UTF-16 or binary data, a limit that a version or the result passes, or as
    /// for [`find_schema`](Self::find_schema).
    pub fn merge(
        &self,
        versions: &[Input; 3],
        path: Option<&Path>,
        name: &str,
    ) -> Result<MergedFile> {
        self.merge_with(Merger::new(), versions, path, name)
    }

    /// As [`merge`](Self::merge), with conflicts marked as `merger` marks them.
    ///
    /// ```
    /// let versions = [1, 2, 3].map(|n| sdif::Input::new("a.sdif", format!("@sdif 1.0\nn {n}\n")));
    /// let merger = sdif::Merger::new().diff3(true);
    /// let merged = sdif::Checker::new().merge_with(merger, &versions, None, "a.sdif")?;
    /// assert!(String::from_utf8_lossy(merged.bytes()).contains("||||||| base\nn 1\n"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`merge`](Self::merge).
    pub fn merge_with(
        &self,
        merger: Merger<'_>,
        versions: &[Input; 3],
        path: Option<&Path>,
        name: &str,
    ) -> Result<MergedFile> {
        let [Ok(base), Ok(ours), Ok(theirs)] = versions
            .each_ref()
            .map(|input| str::from_utf8(input.bytes()))
        else {
            return merge_bytes(versions, name, merger.markers());
        };
        let found = self.schema_of_merge([base, ours, theirs], path, name)?;
        let lacks_schema = found.lacks_schema;
        let mut merger = (merger.limits(self.lookup.loader.limits))
            .name(name)
            .lacks_schema(lacks_schema);
        if let Some(schema) = found.nearest.schema() {
            merger = merger.schema(schema);
        }
        let merged = merger.merge(base, ours, theirs);
        let limits = merged.diagnostics().iter().filter(|it| is_limit(it));
        Diagnostics::from_iter(limits.cloned()).into_result()?;

        let mut problems = found.nearest.warnings;
        if lacks_schema && !problems.is_empty() {
            let message = "without its schema, the merge stops at whatever might repeat a key or \
                           give a subject too many links";
            let warning = Draft::warning(Code::Merge, message)
                .hint("check the document once the merge is done");
            problems.append(warning.about_file(Some(name)));
        }
        problems.append(merged.diagnostics().clone());
        Ok(MergedFile {
            is_clean: merged.is_clean(),
            bytes: merged.into_text().into_bytes(),
            problems,
        })
    }

    /// The schema that the result will name: theirs if they changed the field, else ours.
    ///
    /// Git merges before it updates the working tree, so a schema that their side has brought or
    /// moved is not there yet. The one that the other side names then gives the keys.
    fn schema_of_merge<'t>(
        &self,
        texts: [&'t str; 3],
        path: Option<&Path>,
        name: &str,
    ) -> Result<SchemaOfMerge> {
        let parse = |text: &'t str| {
            // Most documents name no schema, and need not be parsed to see that.
            let text = if text.contains("schema") { text } else { "" };
            sdif_lint::parse_tolerant(text.into(), Some(name), self.lookup.loader.options()).0
        };
        let named = |doc: &Document<'_>| doc.field("schema").map(|it| it.text().into_owned());
        let [base, ours, theirs] = texts;
        let mut sides = [ours, theirs].map(parse);
        let [by_ours, by_theirs] = sides.each_ref().map(named);
        if by_ours != by_theirs && by_ours == named(&parse(base)) {
            sides.reverse();
        }
        let mut nearest = self.find_schema(&sides[0], path)?;
        let is_named = named(&sides[0]).is_some() && !sdif_schema::is_schema(&sides[0]);
        let lacks_schema = is_named && nearest.schema.is_none();
        if nearest.schema.is_none() {
            nearest.schema = self.find_schema(&sides[1], path)?.schema;
        }
        Ok(SchemaOfMerge {
            nearest,
            lacks_schema,
        })
    }
}

struct SchemaOfMerge {
    nearest: FoundSchema,
    /// Whether the result names a schema that is not at hand.
    lacks_schema: bool,
}

/// Merges versions of which one is not UTF-8.
fn merge_bytes(inputs: &[Input; 3], name: &str, markers: Markers) -> Result<MergedFile> {
    let [base, ours, theirs] = inputs.each_ref().map(Input::bytes);
    if [base, ours, theirs].iter().any(|bytes| bytes.contains(&0)) {
        let message = "a version is UTF-16 or binary, which cannot be merged even by line";
        let error = Draft::error(Code::Encoding, message).hint("save it as UTF-8");
        return Err(error.about_file(Some(name)));
    }
    let lines = merge_lines(base, ours, theirs, markers);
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
