//! Taking a sheet back into the document that it was exported from.
//!
//! A sheet has no types and no comments, so both come from the document. Its table is exported again
//! in memory, and the rows of the two are paired (`matching`). A cell with the same text keeps its
//! spelling, so `1.10` stays `"1.10"`, and an empty cell `null`. Any other is read as its column's
//! type (`habit`). `splice` then writes only what differs.

use std::fmt;

use sdif_diagnostic::Draft;
use sdif_parser::syntax::Syntax;
use sdif_serde::csv::parts::{Selected, contents, select};

use super::Options;
use super::table::replace_table;
use super::triples::replace_triples;
use crate::editing::{newly_broken, validate_without_project};
use crate::{Canonical, Code, Diagnostics, Document, FileKind, Result, Schema};

/// Replaces one table of `doc`, or its triples, with the rows of a sheet. The part is chosen as by
/// [`export`](super::export()), and what that wrote comes back with no byte changed.
///
/// Rows and columns may be added, removed and moved. The rest of the document stays, and so do the
/// comments of the rows that stay. A changed cell takes the type that `schema` declares, or else
/// that of its column. A cell that a spreadsheet has only rewritten, as `007` to `7`, is not changed.
///
/// ```
/// use sdif::csv::{Options, import_into};
///
/// let doc = sdif::parse("@sdif 1.0\napps[id,version]:\n# ours\n  web\t\"1.10\"\n  db\tnull\n")?;
/// let updated = import_into(&doc, "id,version\ndb,\nweb,1.11\n", &Options::new(), None)?;
/// assert_eq!(updated.text(), "@sdif 1.0\napps[id,version]:\n  db\tnull\n# ours\n  web\t\"1.11\"\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`import`](super::import()) and `export`; `SDIF_CSV` if the sheet has none of the table's
/// columns; `SDIF_DUPLICATE_KEY` if it repeats a key; `SDIF_EDIT` if `doc` is not one file's text.
pub fn import_into(
    doc: &Document<'_>,
    bytes: impl Into<Vec<u8>>,
    options: &Options,
    schema: Option<&Schema>,
) -> Result<Updated> {
    let syntax = Syntax::of(doc);
    if syntax.file_ranges().count() > 1 {
        let problem = "a document that is joined from several files cannot be edited";
        return Err(refusal(
            doc,
            problem,
            "parse the one file that is to change",
        ));
    }
    let (selected, mut warnings) = select(doc, contents(options))?;
    let (text, doubts) = match selected {
        Selected::Table(table) => replace_table(doc, table, bytes.into(), options, schema)?,
        Selected::Relations(_) => replace_triples(doc, bytes.into(), options, schema)?,
    };
    warnings.append(doubts);
    if text == doc.source() {
        return Ok(Updated { text, warnings });
    }
    let new = sdif_lint::parse(text.into(), syntax.file_name(), syntax.limits())?;
    if matches!(selected, Selected::Table(_)) && new.relations().len() != doc.relations().len() {
        let problem = "a row that the sheet lacks holds triples, which would be lost with it";
        return Err(refusal(doc, problem, "move them out of the row first"));
    }
    if let Some(schema) = schema {
        warnings.append(newly_broken(
            |doc| validate_without_project(schema, doc),
            doc,
            &new,
        ));
    }
    let is_named_canonical = syntax.file_name().and_then(FileKind::of) == Some(FileKind::Canonical);
    let text = match is_named_canonical && Canonical::new(doc).matches_source() {
        true => crate::canonicalize(&new),
        false => new.source().to_owned(),
    };
    Ok(Updated { text, warnings })
}

/// What [`import_into`] has made of a document. It displays as the new text.
#[derive(Clone, Debug)]
pub struct Updated {
    text: String,
    warnings: Diagnostics,
}

impl Updated {
    /// The new text, which is a valid document.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The doubts about the sheet, and what it newly breaks of the schema.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

impl fmt::Display for Updated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub(super) fn refusal(doc: &Document<'_>, message: &str, hint: &str) -> Diagnostics {
    Draft::error(Code::Edit, message)
        .hint(hint)
        .about_file(Syntax::of(doc).file_name())
}
