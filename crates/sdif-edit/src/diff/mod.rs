//! What changed in meaning between two documents.
//!
//! Each document is read back from its outline: its canonical form without any rows. Rows are
//! canonical as they stand, so they are compared in the source and never copied.

mod change;
mod differ;
mod rows;
mod statements;
mod unmatched;

use foldhash::HashMap;
use sdif_diagnostic::Diagnostics;
use sdif_emit::Canonical;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, Statement, Table, TripleRef};
use sdif_schema::{Schema, tables_of};

pub use change::{Change, ChangeKind, Part};
use differ::Differ;

use crate::matching::{Sides, pair_up};

/// The changes that lead from `old` to `new`. There are none exactly when the hashes are equal.
///
/// Rows are matched by their `id`, and narratives compared by line. With a `schema`, rows are
/// matched by their primary keys, and unordered tables compared sorted.
///
/// ```
/// let old = sdif::parse("@sdif 1.0\nstatus open\nrel:\n  a after b\n")?;
/// let new = sdif::parse("@sdif 1.0\nrel:\n  a after b\n  a after c\nstatus done\n")?;
/// let changes = sdif::diff(&old, &new, None)?;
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
    let outlines = Sides {
        old: outline(old, schema)?,
        new: outline(new, schema)?,
    };
    let mut differ = Differ {
        schema,
        tables: Sides {
            old: tables_by_place(&outlines.old, old),
            new: tables_by_place(&outlines.new, new),
        },
        uses_fast_paths: Syntax::of(new).uses_fast_paths(),
        changes: Vec::new(),
    };
    let docs = outlines.as_ref();
    let roots = docs.map(|doc| Some(doc.root()));

    differ.compare_lists(Part::Directive, "", docs.map(directive_lines));
    differ.statements(roots, "");
    differ.triples(docs);
    differ.rules(roots, "");
    if differ.changes.is_empty() {
        // If the hashes differ, something must be shown.
        let mut lines = docs.old.source().lines().zip(docs.new.source().lines());
        if let Some((old, new)) = lines.find(|(old, new)| old != new) {
            let lines = Sides { old, new }.map(|line| Some(line.trim_start()));
            differ.compare(Part::Spelling, "", lines);
        }
    }
    Ok(differ.changes)
}

fn outline(doc: &Document<'_>, schema: Option<&Schema>) -> Result<Document<'static>, Diagnostics> {
    if let Some(schema) = schema {
        // This only checks that each unordered table has a key to sort by.
        let _ = Canonical::new(doc).schema(schema)?;
    }
    // The text may be longer than its source, which already passed the limits.
    let mut limits = Syntax::of(doc).limits();
    limits.max_size = Limits::MAX_SIZE;
    limits.max_string = Limits::MAX_SIZE;
    sdif_lint::parse(sdif_emit::without_rows(doc).into(), None, limits)
}

/// The tables of `doc`, by where their names stand in `outline`, which has them in the same order.
fn tables_by_place<'d>(outline: &Document<'_>, doc: &'d Document<'d>) -> HashMap<usize, Table<'d>> {
    let mut tables = HashMap::default();
    for (empty, whole) in tables_of(outline).into_iter().zip(tables_of(doc)) {
        tables.insert(Statement::Table(empty).key_span().start, whole);
    }
    tables
}

fn directive_lines<'d>(doc: &'d Document<'_>) -> Vec<&'d str> {
    doc.directives()
        .map(|directive| &doc.source()[directive.span()])
        .collect()
}

impl Differ<'_> {
    fn triples(&mut self, docs: Sides<&Document<'_>>) {
        fn terms(triple: TripleRef<'_>) -> [&str; 3] {
            [triple.subject(), triple.predicate(), triple.object()].map(|term| term.spelling())
        }
        let line = |doc, index| Syntax::of(doc).triple(index).to_string();
        for pair in pair_up(docs.map(|doc| doc.relations().map(terms))) {
            if pair.old.is_none() || pair.new.is_none() {
                let lines = Sides {
                    old: pair.old.map(|index| line(docs.old, index)),
                    new: pair.new.map(|index| line(docs.new, index)),
                };
                self.compare(Part::Triple, "", lines);
            }
        }
    }
}
