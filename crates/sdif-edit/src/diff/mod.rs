//! What changed in meaning between two documents.
//!
//! Each document is read back from its outline: its canonical form without any rows under a header.
//! Those are canonical as they stand, so they are compared in the source and never copied. Statements
//! are then paired by name, and rows by key, and each pair is compared in turn.
//!
//! ```text
//! t[id,n]:     t:
//!   a⇥1          __item:       ~ spelling t: rows -> __item blocks
//!   b⇥2            id a        ~ cell t[a].n: 1 -> 3
//!                  n 3         - row t[b]: b⇥2
//! ```

mod change;
mod compare;
mod rows;
mod unmatched;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::Diagnostics;
use sdif_emit::Canonical;
use sdif_parser::data::{Layout, Node, Records};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits, TripleRef};
use sdif_schema::Schema;

use crate::matching::{Sides, pair_up};
use compare::{Differ, Location};

pub use change::{Change, ChangeKind, Part};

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
    if let Some(schema) = schema {
        // This only checks that each unordered table has a key to sort by.
        let _ = (
            Canonical::new(old).schema(schema)?,
            Canonical::new(new).schema(schema)?,
        );
    }
    changes(Sides { old, new }, schema, schema)
}

/// As [`diff`], where `schema` only gives rows their keys. There are no changes exactly when the
/// hashes under no schema are equal, so this suits a schema that was found and not asked for.
///
/// ```
/// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  t\tsku\n")?;
/// let old = sdif::parse("@sdif 1.0\nt[sku,n]:\n  a\t1\n")?;
/// let new = sdif::parse("@sdif 1.0\nt[sku,n]:\n  a\t2\n")?;
/// assert_eq!(sdif::diff_with_keys(&old, &new, &schema)?[0].path(), "t[a].n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// Only a limit that the canonical form passes and its source did not.
pub fn diff_with_keys(
    old: &Document<'_>,
    new: &Document<'_>,
    schema: &Schema,
) -> Result<Vec<Change>, Diagnostics> {
    changes(Sides { old, new }, Some(schema), None)
}

fn changes(
    sources: Sides<&Document<'_>>,
    keys_from: Option<&Schema>,
    order_from: Option<&Schema>,
) -> Result<Vec<Change>, Diagnostics> {
    let outlines = Sides {
        old: outline(sources.old)?,
        new: outline(sources.new)?,
    };
    let docs = outlines.as_ref();
    let mut differ = Differ {
        keys_from,
        order_from,
        sources: Sides {
            old: tables_by_place(docs.old, sources.old),
            new: tables_by_place(docs.new, sources.new),
        },
        uses_fast_paths: Syntax::of(sources.new).uses_fast_paths(),
        keys: Vec::new(),
        changes: Vec::new(),
    };

    let top = Location::default();
    let roots = docs.map(|doc| Some(doc.root()));
    differ.compare_lists(Part::Directive, &top, docs.map(directive_lines));
    let whole_tables =
        docs.map(|doc| Records::of_node(Node::root(doc)).filter(|table| table.holds_only_rows()));
    // Triples are a member of the top level, which is then a map whatever else it holds.
    let layouts = docs.map(|doc| {
        Some(if doc.relations().len() > 0 {
            Layout::Map
        } else {
            Layout::of(doc.root())
        })
    });
    match whole_tables {
        Sides {
            old: Some(Records::Rows(_)),
            new: Some(Records::Rows(_)),
        } => differ.contents(roots, layouts, &top),
        Sides {
            old: Some(_),
            new: Some(_),
        } => differ.tables(whole_tables, &top),
        _ => differ.contents(roots, layouts, &top),
    }
    differ.triples(docs);
    differ.rules(roots, &top);

    if differ.changes.is_empty() && docs.old.source() != docs.new.source() {
        // If the hashes differ, something must be shown.
        let mut lines = docs.map(|doc| doc.source().lines());
        let next_lines = || {
            Some(Sides {
                old: lines.old.next(),
                new: lines.new.next(),
            })
        };
        let first = std::iter::from_fn(next_lines)
            .find(|pair| pair.old != pair.new)
            .unwrap_or_default();
        let trimmed = first.map_present(str::trim_start);
        differ.compare(
            Part::Spelling,
            &top,
            if trimmed.old == trimmed.new {
                first
            } else {
                trimmed
            },
        );
    }
    Ok(differ.changes)
}

fn outline(doc: &Document<'_>) -> Result<Document<'static>, Diagnostics> {
    // The text may be longer than its source, which already passed the limits.
    let mut limits = Syntax::of(doc).limits();
    limits.max_size = Limits::MAX_SIZE;
    limits.max_string = Limits::MAX_SIZE;
    sdif_lint::parse(sdif_emit::without_rows(doc).into(), None, limits)
}

/// The tables of `doc`, by where their names stand in `outline`, which has them in the same order.
fn tables_by_place<'d>(
    outline: &Document<'_>,
    doc: &'d Document<'d>,
) -> HashMap<usize, Records<'d>> {
    let places = Records::all(outline)
        .into_iter()
        .map(|table| table.span().start);
    places.zip(Records::all(doc)).collect()
}

fn directive_lines<'d>(doc: &'d Document<'_>) -> Vec<&'d str> {
    doc.directives()
        .map(|directive| &doc.source()[directive.span()])
        .collect()
}

impl Differ<'_> {
    /// Triples are a set, so one that is written through an alias and in full is there once.
    fn triples(&mut self, docs: Sides<&Document<'_>>) {
        fn terms(triple: TripleRef<'_>) -> [&str; 3] {
            [triple.subject(), triple.predicate(), triple.object()].map(|term| term.spelling())
        }
        let distinct: Sides<Vec<_>> = docs.map(|doc| {
            let has_aliases = Syntax::of(doc).aliases().next().is_some();
            let mut seen = HashSet::default();
            doc.relations()
                .filter(|&triple| !has_aliases || seen.insert(terms(triple)))
                .collect()
        });
        for pair in pair_up(
            distinct
                .as_ref()
                .map(|triples| triples.iter().copied().map(terms)),
        ) {
            if pair.old.is_none() || pair.new.is_none() {
                let lines = pair
                    .items(&distinct)
                    .map_present(|triple| triple.to_string());
                self.compare(Part::Triple, &Location::default(), lines);
            }
        }
    }
}
