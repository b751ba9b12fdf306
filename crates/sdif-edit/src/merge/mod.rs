//! The three-way merge of documents, by their meaning.
//!
//! Each version becomes a tree of its lines. Under each header, the lines that are versions of one
//! another are found, arranged, and each written from the side that changed it. The result is parsed
//! before it is called clean.
//!
//! ```text
//! base        ours        theirs      result
//! hours 3     hours 5     state done  state done
//! state open  state open  hours 3     hours 5
//! ```
//!
//! A module uses only those before it: `three` (the rule of choice), `slots` (matching), `order`,
//! `version` (one line), `level` (one block), `output`, `by_line`, `writer`, `columns`, `table`,
//! `sets` and `objects`.

mod by_line;
mod columns;
mod level;
mod objects;
mod order;
mod output;
mod sets;
mod slots;
mod table;
mod three;
mod version;
mod writer;

use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, SourceFile, Sources};
use sdif_emit::{Canonical, canonicalize, format, is_formatted};
use sdif_lexer::line::BOM;
use sdif_parser::{Document, Limits};
use sdif_schema::Schema;

use by_line::{MergedLines, one_conflict};
use output::conflict_error;
use three::{SIDES, Side, Three};
use version::Version;

pub use by_line::merge_lines;

/// Combines the changes that `ours` and `theirs` have each made to `base`.
///
/// Triples and rules merge as sets, fields and objects by key, rows by their `id` and then cell by
/// cell, narratives and other tables by line. The comments of both sides stay. `base` is empty if
/// both sides added the document. If a version is not valid, the merge is by line.
///
/// ```
/// let merged = sdif::merge(
///     "@sdif 1.0\nrel:\n  a p b\n",
///     "@sdif 1.0\nrel:\n  a p b\n  z p b\n",
///     "@sdif 1.0\nrel:\n  a p b\n  c p b # new\n",
/// );
/// assert!(merged.is_clean());
/// assert_eq!(merged.text(), "@sdif 1.0\nrel:\n  a p b\n  c p b # new\n  z p b\n");
/// ```
pub fn merge(base: &str, ours: &str, theirs: &str) -> Merged {
    Merger::new().merge(base, ours, theirs)
}

/// A [`merge`] with options.
///
/// ```
/// let schema = sdif::Schema::parse(
///     "@sdif 1.0\nkind Schema\ntables[name,ordered,primary_key]:\n  t\ttrue\tsku\n",
/// )?;
/// let table = |row| format!("@sdif 1.0\nt[sku,price,stock]:\n  {row}\n");
/// let merger = sdif::Merger::new().schema(&schema);
/// let merged = merger.merge(&table("A\t1\t1"), &table("A\t2\t1"), &table("A\t1\t3"));
/// assert_eq!(merged.text(), table("A\t2\t3"));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Merger<'a> {
    schema: Option<&'a Schema>,
    limits: Limits,
    name: Option<&'a str>,
}

impl<'a> Merger<'a> {
    /// A merger with no schema, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Matches rows by the primary keys of `schema`. It does not validate.
    pub fn schema(mut self, schema: &'a Schema) -> Self {
        self.schema = Some(schema);
        self
    }

    /// The limits that the three versions and the result are read under.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The file that problems are said to be in.
    pub fn name(mut self, name: &'a str) -> Self {
        self.name = Some(name);
        self
    }

    /// As [`merge`], with these options.
    pub fn merge(&self, base: &str, ours: &str, theirs: &str) -> Merged {
        let texts = Three { base, ours, theirs };
        let mut docs = Three::default();
        for side in SIDES {
            if side == Side::Base && base.trim_start_matches(BOM).trim().is_empty() {
                continue;
            }
            match self.parse(texts[side]) {
                Ok(doc) => docs[side] = Some(doc),
                Err(problems) => return self.by_line(texts, side, &problems),
            }
        }
        if let Some(side) = texts.winner() {
            return self.finish(texts[side].to_owned(), Vec::new(), true);
        }
        self.by_meaning(&docs).unwrap_or_else(|| {
            let lines = one_conflict(ours.as_bytes(), theirs.as_bytes());
            let why = "the changes of the two sides do not make a valid document together";
            self.finish_lines(lines, Vec::new(), why)
        })
    }

    fn parse<'t>(&self, text: &'t str) -> Result<Document<'t>, Diagnostics> {
        sdif_lint::parse(text.into(), self.name, self.limits)
    }

    /// The merge of valid documents, unless it has no conflict and yet is not valid.
    fn by_meaning(&self, docs: &Three<Option<Document<'_>>>) -> Option<Merged> {
        let versions = Three::from_fn(|side| Some(Version::of(side, docs[side].as_ref()?)));
        let mut out = objects::merge_versions(versions.as_ref().map(Option::as_ref), self.schema)?;
        drop(versions);
        if out.conflicts > 0 {
            return Some(self.finish(out.text, out.problems, false));
        }
        let merged = self.parse(&out.text).ok()?;
        out.problems.extend(sets::lost_heading(docs, &merged));
        let both = |test: fn(&Document<'_>) -> bool| docs.ours.iter().chain(&docs.theirs).all(test);
        let tidied = if both(|doc| Canonical::new(doc).matches_source()) {
            Some(canonicalize(&merged))
        } else if both(is_formatted) {
            Some(format(&merged))
        } else {
            None
        };
        Some(self.finish(tidied.unwrap_or(out.text), out.problems, true))
    }

    /// The merge of texts of which that of `side` has `problems`.
    fn by_line(&self, texts: Three<&str>, side: Side, problems: &Diagnostics) -> Merged {
        let name = match side {
            Side::Base => "the base",
            Side::Ours => "our side",
            Side::Theirs => "their side",
        };
        let mut warning = Draft::warning(
            Code::Merge,
            format!("merged by line, since {name} does not parse"),
        );
        if let Some(first) = problems.iter().find(|it| it.severity() == Severity::Error) {
            warning = warning.hint(format!("its first error is: {}", first.message()));
        }
        let bytes = texts.map(str::as_bytes);
        let lines = merge_lines(bytes.base, bytes.ours, bytes.theirs);
        self.finish_lines(lines, vec![warning], "both sides changed these lines")
    }

    fn finish_lines(&self, lines: MergedLines, mut problems: Vec<Draft>, why: &str) -> Merged {
        let text = String::from_utf8(lines.bytes).expect("whole lines of text are text");
        let has_conflicts = !lines.conflicts.is_empty();
        for marker in lines.conflicts {
            problems.push(conflict_error(why).at(marker));
        }
        let mut merged = self.finish(text, problems, !has_conflicts);
        if !has_conflicts && let Err(errors) = self.parse(&merged.text) {
            merged.problems.append(errors);
            merged.is_clean = false;
        }
        merged
    }

    fn finish(&self, text: String, problems: Vec<Draft>, is_clean: bool) -> Merged {
        let mut sink = Sink::new(self.limits.max_diagnostics);
        for problem in problems {
            sink.push(problem);
        }
        let files = [SourceFile::new(self.name, 0..text.len())];
        Merged {
            problems: sink.finish(Sources::new(&text, &files)),
            text,
            is_clean,
        }
    }
}

/// What a [`merge`](crate::merge) gave: a valid document, or text for a person to finish.
///
/// ```
/// let merged = sdif::merge("@sdif 1.0\nn 1\n", "@sdif 1.0\nn 2\n", "@sdif 1.0\nn 3\n");
/// assert!(!merged.is_clean());
/// assert_eq!(merged.text(), "@sdif 1.0\n<<<<<<< ours\nn 2\n=======\nn 3\n>>>>>>> theirs\n");
/// assert_eq!(merged.diagnostics()[0].message(), "both sides changed `n`");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Merged {
    pub(super) text: String,
    pub(super) is_clean: bool,
    pub(super) problems: Diagnostics,
}

impl Merged {
    /// The text, with Git's markers around each conflict.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Whether there is no conflict, and the text is a valid document.
    pub fn is_clean(&self) -> bool {
        self.is_clean
    }

    /// An `SDIF_MERGE_CONFLICT` error for each conflict, located in the text, and an `SDIF_MERGE`
    /// warning for what needs a second look. After a merge by line, also any errors of the text.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.problems
    }
}
