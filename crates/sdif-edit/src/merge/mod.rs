//! The three-way merge of documents, by their meaning.
//!
//! Each version becomes a tree of its lines. Under each header, the lines that are versions of one
//! another are found, arranged, and each written from the side that changed it. The result is parsed,
//! and validated if there is a schema, before it is called clean.
//!
//! ```text
//! base        ours        theirs      result
//! hours 3     hours 5     state done  state done
//! state open  state open  hours 3     hours 5
//! ```
//!
//! A module uses only those before it: `three` (the rule of choice), `slots` (matching), `order`,
//! `version` (one line), `level` (one block), `rivals` (changes that cannot both stand), `output`,
//! `by_line`, `writer`, `columns`, `table`, `sets` and `objects`.

mod by_line;
mod columns;
mod level;
mod objects;
mod order;
mod output;
mod rivals;
mod sets;
mod slots;
mod table;
mod three;
mod version;
mod writer;

use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Draft, Severity, Sink, SourceFile, Sources};
use sdif_emit::{Canonical, canonicalize, format, is_formatted};
use sdif_lexer::line::BOM;
use sdif_parser::data::Name;
use sdif_parser::data::path::{Path, Route, Step};
use sdif_parser::{Document, Limits};
use sdif_schema::Schema;

use crate::breakage::{links_to_removed_rows, new_errors};
use by_line::{MergedLines, one_conflict, settled_for};
use output::conflict_error;
use rivals::Caution;
use three::{SIDES, Side, Three};
use version::Version;

pub use by_line::merge_lines;
pub use output::Markers;

/// Combines the changes that `ours` and `theirs` have each made to `base`.
///
/// Triples and rules merge as sets, fields and objects by key, rows by their `id` and then cell by
/// cell, narratives and other tables by line. Two different replacements of one thing conflict.
/// The comments of both sides stay. `base` is empty if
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
    markers: Markers,
    lacks_schema: bool,
}

impl<'a> Merger<'a> {
    /// A merger with no schema, under the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Matches rows by the primary keys of `schema`. A result that breaks it where neither side did
    /// is a conflict, but a link to a removed row only earns a warning.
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

    /// How many times a conflict's marker has its sign, as Git's `conflict-marker-size` says.
    ///
    /// ```
    /// let [base, ours, theirs] = [1, 2, 3].map(|n| format!("@sdif 1.0\nn {n}\n"));
    /// let merged = sdif::Merger::new().marker_size(3).diff3(true).merge(&base, &ours, &theirs);
    /// assert_eq!(merged.text(), "@sdif 1.0\n<<< ours\nn 2\n||| base\nn 1\n===\nn 3\n>>> theirs\n");
    /// ```
    pub fn marker_size(mut self, size: u16) -> Self {
        self.markers.size = size;
        self
    }

    /// Whether a conflict also shows the lines of the base, as in Git's `diff3` style.
    pub fn diff3(mut self, shows_base: bool) -> Self {
        self.markers.shows_base = shows_base;
        self
    }

    /// Says that the document has a schema which is not at hand, so that whatever might repeat a
    /// key or pass a relation's `max` is a conflict.
    #[doc(hidden)]
    pub fn lacks_schema(mut self, lacks_schema: bool) -> Self {
        self.lacks_schema = lacks_schema;
        self
    }

    /// How conflicts are marked.
    #[doc(hidden)]
    pub fn markers(&self) -> Markers {
        self.markers
    }

    /// As [`merge`], with these options.
    pub fn merge(&self, base: &str, ours: &str, theirs: &str) -> Merged {
        let texts = Three { base, ours, theirs };
        let mut docs = Three::default();
        let mut broken = Vec::new();
        for side in SIDES {
            if side == Side::Base && base.trim_start_matches(BOM).trim().is_empty() {
                continue;
            }
            match self.parse(texts[side]) {
                Ok(doc) => docs[side] = Some(doc),
                Err(problems) => broken.push((side, problems)),
            }
        }
        if let Some((side, problems)) = broken.first() {
            let all = broken.iter().flat_map(|(_, problems)| problems);
            let over_limits = Diagnostics::from_iter(all.filter(|it| is_limit(it)).cloned());
            if let [(Side::Base, _)] = broken[..]
                && let Some(merged) = self.over_conflicts(texts)
            {
                return merged;
            }
            let mut merged = self.by_line(texts, *side, problems);
            if !over_limits.is_empty() && !merged.problems.iter().any(is_limit) {
                merged.problems.append(over_limits);
                merged.is_clean = false;
            }
            return merged;
        }
        if let Some(side) = texts.winner() {
            return self.finish(texts[side].to_owned(), Vec::new(), true);
        }
        self.by_meaning(texts, &docs)
    }

    fn parse<'t>(&self, text: &'t str) -> Result<Document<'t>, Diagnostics> {
        sdif_lint::parse(text.into(), self.name, self.limits)
    }

    /// After a criss-cross history, Git's base is itself a merge, and may have conflicts. If it makes
    /// no difference for which side they are settled, the merge need not be by line.
    fn over_conflicts(&self, texts: Three<&str>) -> Option<Merged> {
        let [first, second] = [Side::Ours, Side::Theirs].map(|side| {
            let base = settled_for(side, texts.base)?;
            self.parse(&base).ok()?;
            Some(self.merge(&base, texts.ours, texts.theirs)).filter(Merged::is_clean)
        });
        first.filter(|first| second.is_some_and(|second| second.text == first.text))
    }

    /// The merge of valid documents.
    fn by_meaning(&self, texts: Three<&str>, docs: &Three<Option<Document<'_>>>) -> Merged {
        const INVALID: &str = "the changes of the two sides do not make a valid document together";
        let as_a_whole =
            |problems, why| self.finish_lines(one_conflict(texts, self.markers), problems, why);
        let write = |broken| {
            let versions = Three::from_fn(|side| Some(Version::of(side, docs[side].as_ref()?)));
            let lacks_schema = self.lacks_schema;
            let caution = Caution {
                lacks_schema,
                broken,
            };
            let versions = versions.as_ref().map(Option::as_ref);
            objects::merge_versions(versions, self.schema, &caution, self.markers)
        };
        let (Some(mut out), Some(ours), Some(theirs)) =
            (write(Default::default()), &docs.ours, &docs.theirs)
        else {
            return as_a_whole(Vec::new(), INVALID);
        };
        if out.conflicts > 0 {
            return self.finish(out.text, out.problems, false);
        }
        let merged = match self.parse(&out.text) {
            Ok(merged) => merged,
            Err(problems) => {
                let limits = problems.iter().filter(|it| is_limit(it));
                return as_a_whole(limits.map(Draft::restating).collect(), INVALID);
            }
        };

        let errors = self
            .schema
            .map(|it| new_errors(|doc| it.validate(doc), &merged, &[ours, theirs]));
        let (links, errors): (Vec<_>, Vec<_>) =
            (errors.into_iter().flatten()).partition(|error| error.code() == Code::Ref);
        if !errors.is_empty() {
            let reasons = errors.iter().map(|it| merged_would(it, Severity::Error));
            return match write(errors.iter().filter_map(top_level_key).collect()) {
                Some(mut out) if out.conflicts > 0 => {
                    out.problems.extend(reasons);
                    self.finish(out.text, out.problems, false)
                }
                _ => as_a_whole(reasons.collect(), "the two sides break the schema together"),
            };
        }
        if links.is_empty() {
            out.problems
                .extend(links_to_removed_rows(self.schema, &merged, [ours, theirs]));
        }
        out.problems
            .extend(links.iter().map(|it| merged_would(it, Severity::Warning)));
        out.problems.extend(sets::lost_heading(docs, &merged));

        let both = |test: fn(&Document<'_>) -> bool| test(ours) && test(theirs);
        let tidied = if both(|doc| Canonical::new(doc).matches_source()) {
            Some(canonicalize(&merged))
        } else if both(is_formatted) {
            Some(format(&merged))
        } else {
            None
        };
        self.finish(tidied.unwrap_or(out.text), out.problems, true)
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
        let lines = merge_lines(bytes.base, bytes.ours, bytes.theirs, self.markers);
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

/// Whether `problem` says that a limit was passed.
pub fn is_limit(problem: &Diagnostic) -> bool {
    let code = problem.code();
    code.is_policy() && !matches!(code, Code::PolicyAliasCollision | Code::PolicyAliasReserved)
}

/// Tells of an `error` that only the changes of both sides together have.
fn merged_would(error: &Diagnostic, severity: Severity) -> Draft {
    let message = format!("with the changes of both sides, {}", error.message());
    match severity {
        Severity::Error => Draft::error(Code::MergeConflict, message),
        _ => Draft::warning(Code::Merge, message).hint("remove the link, or bring the row back"),
    }
}

/// The decoded name of the top-level statement that `error` is in.
fn top_level_key(error: &Diagnostic) -> Option<String> {
    match Route::new(&Path::parse(error.path()?).ok()?).step()? {
        Step::Key(key) => Some(Name::new(key).decoded().into_owned()),
        _ => None,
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
