//! The document as it was written, for the crates that print or analyse it.
//!
//! The views that users get hide blocks, comments and aliases; this module shows them.

mod entries;
mod run;

use std::ops::Range;

use sdif_diagnostic::{Code, Diagnostics, Ignored, Sink, SourceFile, Sources};
use sdif_lexer::line::{Line, line_start};

use crate::tree::DirectiveName;
use crate::view::{Directive, Narrative, Statement, Table, TripleRef};
use crate::{Column, Document, Limits, Row, Span, Value};

pub use crate::tree::Indices;
pub use crate::triple_row::{RowSpelling, TripleRow};
pub use entries::{Entries, Entry, RelationBlock, RuleBlock, StatementKind};
pub use run::Run;

/// The way into a document's syntax.
#[derive(Clone, Copy, Debug)]
pub struct Syntax<'d>(&'d Document<'d>);

impl<'d> Syntax<'d> {
    /// The syntax of `doc`.
    pub fn of(doc: &'d Document<'d>) -> Self {
        Self(doc)
    }

    /// Everything at the top level, in source order.
    pub fn entries(self) -> Entries<'d> {
        Entries::of(self.0.root())
    }

    /// Every comment, from its `#` to the end of its line.
    pub fn comments(self) -> &'d [Span] {
        &self.0.tree.comments
    }

    /// Whether an `@include` is left as it is.
    pub fn has_includes(self) -> bool {
        self.0.tree.first_include.is_some()
    }

    /// Whether there is a rule at any level.
    pub fn has_rules(self) -> bool {
        !self.0.tree.rules.is_empty()
    }

    /// How many rules there are, at all levels.
    pub fn rule_count(self) -> usize {
        self.0.tree.rules.len()
    }

    /// The triple at `index` in source order.
    #[inline]
    pub fn triple(self, index: usize) -> TripleRef<'d> {
        TripleRef::new(self.0, index)
    }

    /// Each alias as its short and long names, in no particular order.
    pub fn aliases(self) -> impl Iterator<Item = (&'d str, &'d str)> {
        self.0
            .tree
            .aliases
            .iter()
            .map(|(short, long)| (&**short, long.slice(&self.0.text)))
    }

    /// The limits that the document was read under.
    pub fn limits(self) -> Limits {
        self.0.options.limits
    }

    /// Whether passes over the document may take their fast paths.
    pub fn uses_fast_paths(self) -> bool {
        self.0.options.fast_paths
    }

    /// Every triple in its stored form, in source order.
    pub fn triple_rows(self) -> &'d [TripleRow] {
        &self.0.tree.triples
    }

    /// Where the subject, predicate and object of `row` stand.
    #[inline]
    pub fn terms(self, row: TripleRow) -> [Span; 3] {
        self.0.tree.terms(row)
    }

    /// The long name that `short` stands for, if it is an alias.
    pub fn long_name(self, short: &str) -> Option<&'d str> {
        let long = self.0.tree.aliases.get(short)?;
        Some(long.slice(&self.0.text))
    }

    /// The text and its files.
    pub fn sources(self) -> Sources<'d> {
        Sources::new(&self.0.text, &self.0.files)
    }

    /// The name of the main file, if it has one.
    pub fn file_name(self) -> Option<&'d str> {
        self.0.files.last()?.name()
    }

    /// The names of the files that were included.
    pub fn included_names(self) -> impl Iterator<Item = &'d str> {
        self.0
            .files
            .iter()
            .rev()
            .skip(1)
            .filter_map(SourceFile::name)
    }

    /// Where each file's text stands in the source, the main file last.
    pub fn file_ranges(self) -> impl Iterator<Item = Range<usize>> {
        self.0.files.iter().map(SourceFile::range)
    }

    /// Where a problem of the whole document is shown: at its version directive.
    pub fn header(self) -> Span {
        let nodes = self.0.tree.header.range();
        match (Entries { doc: self.0, nodes }).next() {
            Some(Entry::Directive(version)) => version.span().into(),
            _ => Span::at(0),
        }
    }

    /// Whether the document leaves out the warnings with `code`.
    pub fn ignores(self, code: Code) -> bool {
        self.0.ignored.covers(code, Some(self.header().start()))
    }

    /// Runs a pass over the document, and locates what it reports.
    pub fn diagnose(self, pass: impl FnOnce(&mut Sink)) -> Diagnostics {
        let mut sink =
            Sink::new(self.0.options.limits.max_diagnostics).ignoring(self.0.ignored.clone());
        pass(&mut sink);
        sink.finish(self.sources())
    }
}

/// How a view was written, aliases unresolved.
pub trait Written<'d> {
    /// The source text of the view's name, or for a row or a value, of all of it.
    fn written(&self) -> &'d str;
}

impl<'d> Written<'d> for Statement<'d> {
    #[inline]
    fn written(&self) -> &'d str {
        let (doc, key) = self.parts();
        key.slice(&doc.text)
    }
}

/// With its `$`, if it has one.
impl<'d> Written<'d> for Column<'d> {
    fn written(&self) -> &'d str {
        self.span.slice(&self.doc.text)
    }
}

impl<'d> Written<'d> for Row<'d> {
    fn written(&self) -> &'d str {
        self.span.slice(&self.table.doc.text)
    }
}

/// The terms of `triple` as written, aliases unresolved.
#[inline]
pub fn written_terms<'d>(triple: TripleRef<'d>) -> [Value<'d>; 3] {
    triple.terms.map(|span| Value::at(span, &triple.doc.text))
}

/// A value read from the cell `written` of `column`. Its span is not set.
#[inline]
pub fn cell<'d>(written: &'d str, column: Column<'d>) -> Value<'d> {
    cell_value(written, column.holds_strings())
}

/// A value read from the cell `written`, in a column that has a `$` or not. Its span is not set.
#[inline]
pub fn cell_value(written: &str, holds_strings: bool) -> Value<'_> {
    Value::new(written, 0).always_string(holds_strings)
}

/// The table that `row` is in.
pub fn table_of(row: Row<'_>) -> Table<'_> {
    row.table
}

/// The row of `table` whose cells are `written`, a slice of the source.
pub fn row_at<'d>(table: Table<'d>, written: &str) -> Row<'d> {
    Row {
        table,
        span: Span::of(written, &table.doc.text),
    }
}

/// The name of a column that is `written`, less any `$`.
pub fn column_name(written: &str) -> &str {
    crate::view::column_name(written)
}

/// What `line` of `text` says, in a narrative whose key is indented by `indent`.
#[inline]
pub fn narrative_line(text: &str, line: Line, indent: usize) -> &str {
    let margin = if line.spaces >= indent { indent } else { 0 };
    &text[line.start + margin..line.end]
}

/// The name of each directive that is written with `@`.
pub fn directive_names() -> impl Iterator<Item = &'static str> {
    DirectiveName::AT_FORMS
        .into_iter()
        .map(DirectiveName::as_str)
}

/// The name of `column` as written, aliases unresolved, less any `$`.
pub fn written_name<'d>(column: Column<'d>) -> &'d str {
    column_name(column.written())
}

/// Says which warnings every later pass over `doc` leaves out.
pub fn set_ignored(doc: &mut Document<'_>, ignored: Ignored) {
    doc.ignored = ignored;
}

/// Gives `doc` the warnings that it will show.
pub fn set_warnings(doc: &mut Document<'_>, warnings: Diagnostics) {
    doc.warnings = warnings;
}

/// The rank of `directive` in canonical order.
pub fn directive_rank(directive: &Directive<'_>) -> u8 {
    directive.name as u8
}

/// The whole lines between a narrative's two `"""` lines.
pub fn narrative_body(narrative: Narrative<'_>) -> Span {
    narrative.body
}

/// The spaces before the content of the line, which starts at `head`.
pub fn indent_of(head: Span, text: &str) -> usize {
    let line = &text[line_start(text, head.start())..head.start()];
    line.bytes().rev().take_while(|&byte| byte == b' ').count()
}

/// A value read from `written`, which stands at `start` in its source.
pub fn value(written: &str, start: usize) -> Value<'_> {
    Value::new(written, start)
}

/// Whether `value` is a cell of a `$` column, which is a string even when it is bare or empty.
#[inline]
pub fn is_string_cell(value: Value<'_>) -> bool {
    value.is_always_string()
}

/// `value` under the lifetime of `spelling`, which is the same text as its own spelling.
#[inline]
pub fn with_spelling<'s>(value: Value<'_>, spelling: &'s str) -> Value<'s> {
    value.respelled(spelling)
}

/// A value read from the cell `written`, which stands at `start`, in a column that may have a `$`.
#[inline]
pub fn cell_at(written: &str, start: usize, holds_strings: bool) -> Value<'_> {
    Value::new(written, start).always_string(holds_strings)
}

/// As [`Syntax::diagnose`], for spans that count as if `docs` stood one behind the other.
pub fn diagnose_together<'d>(
    docs: impl Iterator<Item = &'d Document<'d>> + Clone,
    pass: impl FnOnce(&mut Sink),
) -> Diagnostics {
    let mut rest = docs.clone();
    let first = match (rest.next(), rest.next()) {
        (Some(only), None) => return Syntax::of(only).diagnose(pass),
        (first, _) => first,
    };
    let mut sink = match first {
        Some(doc) => {
            Sink::new(Syntax::of(doc).limits().max_diagnostics).ignoring(doc.ignored.clone())
        }
        None => Sink::new(Limits::default().max_diagnostics),
    };
    pass(&mut sink);
    let (mut text, mut files) = (String::new(), Vec::new());
    for doc in docs {
        let shifted = |range: Range<usize>| range.start + text.len()..range.end + text.len();
        files.extend(
            doc.files
                .iter()
                .map(|file| SourceFile::new(file.name(), shifted(file.range()))),
        );
        text.push_str(doc.source());
    }
    if files.is_empty() {
        files.push(SourceFile::new(None, 0..0));
    }
    sink.finish(Sources::new(&text, &files))
}
