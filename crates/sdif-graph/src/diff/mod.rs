//! What changed in meaning between two documents.

mod change;
mod differ;
mod pairing;
mod rows;
mod statements;

use sdif_diagnostic::Diagnostics;
use sdif_emit::Canonical;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits};
use sdif_schema::Schema;

pub use change::{Change, ChangeKind, Part};
use differ::Differ;
use pairing::Sides;

/// The changes that lead from `old` to `new`. There are none exactly when the hashes are equal.
///
/// With a `schema`, rows are matched by their primary keys, and unordered tables compared sorted.
///
/// ```
/// let old = sdif::parse("@sdif 1.0\nstatus open\nrel:\n  a after b\n")?;
/// let new = sdif::parse("@sdif 1.0\nrel:\n  a after b\n  a after c\nstatus done\n")?;
/// let changes = sdif::graph::diff(&old, &new, None)?;
/// let lines: Vec<_> = changes.iter().map(ToString::to_string).collect();
/// assert_eq!(lines, ["~ field status: open -> done", "+ triple a after c"]);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for `Canonical::schema`.
pub fn diff(
    old: &Document<'_>,
    new: &Document<'_>,
    schema: Option<&Schema>,
) -> Result<Vec<Change>, Diagnostics> {
    let old_text = canonical_text(old, schema)?;
    let new_text = canonical_text(new, schema)?;
    if old_text == new_text {
        return Ok(Vec::new());
    }
    let uses_fast_paths = Syntax::of(new).uses_fast_paths();
    let mut differ = Differ {
        schema,
        uses_fast_paths,
        changes: Vec::new(),
    };
    let old = parse_canonical(old_text, old)?;
    let new = parse_canonical(new_text, new)?;
    let docs = Sides {
        old: &old,
        new: &new,
    };
    let roots = docs.map(|doc| Some(doc.root()));

    differ.compare_lists(Part::Directive, "", docs.map(directive_lines));
    differ.statements(roots, "");
    differ.compare_lists(Part::Triple, "", docs.map(triple_lines));
    differ.rules(roots, "");
    if differ.changes.is_empty() {
        // The hashes differ, so something must be shown.
        let mut lines = old.source().lines().zip(new.source().lines());
        let (old, new) = lines.find(|(old, new)| old != new).unwrap_or_default();
        let lines = Sides { old, new }.map(|line| Some(line.trim_start()));
        differ.compare(Part::Spelling, "", lines);
    }
    Ok(differ.changes)
}

fn canonical_text(doc: &Document<'_>, schema: Option<&Schema>) -> Result<String, Diagnostics> {
    let mut canonical = Canonical::new(doc);
    if let Some(schema) = schema {
        canonical = canonical.schema(schema)?;
    }
    Ok(canonical.to_string())
}

/// Reads the canonical `text` of `source`. It may be longer than `source`, which already passed the
/// limits.
fn parse_canonical(text: String, source: &Document<'_>) -> Result<Document<'static>, Diagnostics> {
    let mut limits = Syntax::of(source).limits();
    limits.max_size = Limits::MAX_SIZE;
    limits.max_string = Limits::MAX_SIZE;
    sdif_lint::parse(text.into(), None, limits)
}

fn directive_lines<'d>(doc: &'d Document<'_>) -> Vec<&'d str> {
    doc.directives()
        .map(|directive| &doc.source()[directive.span()])
        .collect()
}

fn triple_lines(doc: &Document<'_>) -> Vec<String> {
    doc.relations().map(|triple| triple.to_string()).collect()
}
