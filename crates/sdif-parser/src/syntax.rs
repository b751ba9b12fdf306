//! The document as it was written, for the crates that print or analyse it.
//!
//! The views that users get hide blocks, comments and aliases; this module shows them.

use std::ops::Range;

use sdif_lexer::line::{Line, break_len, line_end, line_start, lines_from};

pub use crate::tree::Indices;
use crate::tree::{DirectiveName, Node, NodeKind, RowRun};
pub use crate::triple_row::{RowSpelling, TripleRow};
use crate::view::{Directive, Field, Narrative, Object, Rule, Statement, Table, TripleRef};
use crate::{Column, Document, Limits, Row, Span, Value};
use sdif_diagnostic::{Code, Diagnostics, Ignored, Sink, SourceFile, Sources};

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

/// Anything that a line of the document or of an object starts.
#[derive(Clone, Copy, Debug)]
pub enum Entry<'d> {
    /// A directive or an alias header.
    Directive(Directive<'d>),
    /// A field, object, table or narrative.
    Statement(Statement<'d>),
    /// A relation block.
    Relations(RelationBlock<'d>),
    /// A `rules:` block.
    Rules(RuleBlock<'d>),
}

impl Entry<'_> {
    /// The first word of the entry's first line.
    pub fn head(&self) -> Span {
        match self {
            Self::Directive(directive) => directive.head,
            Self::Statement(statement) => statement.key_span().into(),
            Self::Relations(block) => block.head,
            Self::Rules(block) => block.head,
        }
    }
}

/// A [`Statement`] that can be matched without a wildcard.
///
/// `Statement` is open, so a match on it in another crate would pass over a new kind in silence.
/// Code that must handle every kind, as canonical form must, matches on this instead.
#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'d> {
    /// `key value`
    Field(Field<'d>),
    /// `key:` and the lines under it.
    Object(Object<'d>),
    /// `name[columns]:` and its rows.
    Table(Table<'d>),
    /// `key """`, verbatim lines, and `"""`.
    Narrative(Narrative<'d>),
}

impl<'d> StatementKind<'d> {
    /// The kind of `statement`, with its contents.
    #[inline]
    pub fn of(statement: Statement<'d>) -> Self {
        match statement {
            Statement::Field(field) => Self::Field(field),
            Statement::Object(object) => Self::Object(object),
            Statement::Table(table) => Self::Table(table),
            Statement::Narrative(narrative) => Self::Narrative(narrative),
        }
    }
}

/// The entries of one level, in source order.
#[derive(Clone, Debug)]
pub struct Entries<'d> {
    doc: &'d Document<'d>,
    nodes: Range<usize>,
}

impl<'d> Entries<'d> {
    /// The entries directly inside `object`.
    #[inline]
    pub fn of(object: Object<'d>) -> Self {
        Self {
            doc: object.doc,
            nodes: object.children.range(),
        }
    }
}

impl<'d> Iterator for Entries<'d> {
    type Item = Entry<'d>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'d>> {
        let doc = self.doc;
        let Node { key, kind } = doc.tree.nodes[self.nodes.next()?];
        Some(match kind {
            NodeKind::Directive { name, args } => Entry::Directive(Directive {
                doc,
                head: key,
                name,
                args,
            }),
            NodeKind::Field { value } => {
                Entry::Statement(Statement::Field(Field { doc, key, value }))
            }
            NodeKind::Object { children } => {
                self.nodes.start = children.end();
                Entry::Statement(Statement::Object(Object { doc, key, children }))
            }
            NodeKind::Table {
                columns,
                runs,
                rows,
            } => Entry::Statement(Statement::Table(Table {
                doc,
                key,
                columns,
                runs,
                rows,
            })),
            NodeKind::Narrative { body } => {
                Entry::Statement(Statement::Narrative(Narrative { doc, key, body }))
            }
            NodeKind::Relations {
                subject,
                labelled,
                triples,
            } => Entry::Relations(RelationBlock {
                head: key,
                subject: subject.map(|span| span.slice(&doc.text)),
                labelled,
                triples,
            }),
            NodeKind::Rules { rules } => Entry::Rules(RuleBlock {
                doc,
                head: key,
                rules,
            }),
        })
    }
}

/// `rel:`, `label rel:` or `rel[subject]:`.
#[derive(Clone, Copy, Debug)]
pub struct RelationBlock<'d> {
    head: Span,
    /// The subject of a group, as written.
    pub subject: Option<&'d str>,
    /// Whether the head is a label.
    pub labelled: bool,
    /// The indices of the block's triples.
    pub triples: Indices,
}

/// `rules:`
#[derive(Clone, Copy, Debug)]
pub struct RuleBlock<'d> {
    doc: &'d Document<'d>,
    head: Span,
    rules: Indices,
}

impl<'d> RuleBlock<'d> {
    /// The block's rules.
    pub fn rules(self) -> impl Iterator<Item = Rule<'d>> {
        self.doc.tree.rules[self.rules.range()]
            .iter()
            .map(move |&span| Rule::new(span, &self.doc.text))
    }
}

/// Adjacent rows of a table, as whole lines of the source.
#[derive(Clone, Copy, Debug)]
pub struct Run<'d> {
    table: Table<'d>,
    run: RowRun,
}

impl<'d> Run<'d> {
    /// The runs of `table`.
    pub fn all(table: Table<'d>) -> impl Iterator<Item = Self> + Clone {
        table.doc.tree.runs[table.runs.range()]
            .iter()
            .map(move |&run| Self { table, run })
    }

    /// Where the lines stand, breaks included.
    pub fn span(self) -> Span {
        self.run.lines
    }

    /// The spaces before each row.
    pub fn indent(self) -> usize {
        self.run.indent as usize
    }

    /// Whether the rows are known to be [ordinary](sdif_lexer::ordinary_rows::ordinary_rows).
    pub fn is_ordinary(self) -> bool {
        self.run.is_ordinary
    }

    /// False only if no row holds a `"` or a `[`.
    pub fn may_hold_strings_or_lists(self) -> bool {
        self.run.has_openers
    }

    /// The run cut into parts of about `size` bytes.
    pub fn parts(self, size: usize) -> impl Iterator<Item = Self> {
        let text = &self.table.doc.text[..self.span().end()];
        let mut start = self.span().start();
        std::iter::from_fn(move || {
            if start == text.len() {
                return None;
            }
            let cut = line_end(text, (start + size).min(text.len()));
            let end = cut + break_len(&text.as_bytes()[cut..]);
            let mut part = self;
            part.run.lines = Span::new(start, end);
            start = end;
            Some(part)
        })
    }

    /// The lines, with their indentation and breaks.
    pub fn lines(self) -> &'d str {
        self.span().slice(&self.table.doc.text)
    }

    /// The lines, if they are already as they would be written at `indent`.
    pub fn verbatim(self, indent: usize) -> Option<&'d str> {
        (self.run.only_lf && self.indent() == indent).then(|| self.lines())
    }

    /// The rows.
    pub fn rows(self) -> impl Iterator<Item = Row<'d>> + Clone {
        let text = &self.table.doc.text[..self.span().end()];
        let row = move |line: Line| Row {
            table: self.table,
            span: Span::new(line.start + self.indent(), line.end),
        };
        lines_from(text, self.span().start()).map(row)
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
