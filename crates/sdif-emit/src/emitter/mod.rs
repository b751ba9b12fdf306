//! The walk in canonical order, which canonical form and the AI view share.

mod long_levels;
mod relations;
mod tables;

use std::io::{self, Write};

use sdif_lexer::spelling::canonical_value;
use sdif_lint::for_writers::field_request;
use sdif_parser::syntax::{Entries, Entry, StatementKind, Syntax, Written, directive_rank};
use sdif_parser::{Directive, Document, Field, Object, Statement};
use sdif_schema::Schema;

use crate::LineWriter;
use crate::line_writer::CanonicalValue;
use crate::output::Lines;
use crate::savings::Aliases;
pub(crate) use tables::sort_column;
pub use tables::sorted_rows;

/// The fields that come first, in this order. The others follow by the bytes of their keys.
const LEADING_FIELDS: [&str; 5] = ["kind", "id", "schema", "authority", "lifecycle"];

/// The names and the layout to write.
#[derive(Clone, Copy)]
pub(crate) enum Style<'d> {
    /// Canonical form: the profile, the aliases and `$` stay.
    AsWritten,
    /// Canonical source: long names, and quoted cells in place of `$`.
    Expanded,
    /// The AI view, with these aliases.
    Compact(&'d Aliases<'d>),
}

impl<'d> Style<'d> {
    /// The name to write for one that is `written` in the source and stands for `resolved`.
    fn name(self, written: &'d str, resolved: &'d str) -> &'d str {
        match self {
            Self::AsWritten => written,
            Self::Expanded => resolved,
            Self::Compact(aliases) => aliases.shorten(resolved),
        }
    }
}

/// What to write.
#[derive(Clone, Copy)]
pub(crate) struct Options<'d> {
    pub(crate) style: Style<'d>,
    /// It says which tables are sorted, and by what.
    pub(crate) schema: Option<&'d Schema>,
    pub(crate) keep_duplicates: bool,
    pub(crate) has_rows: bool,
}

/// Writes `doc` in canonical order.
pub(crate) fn emit<'d>(
    doc: &'d Document<'d>,
    options: Options<'d>,
    writer: &mut dyn Write,
) -> io::Result<()> {
    let mut emitter = Emitter::new(doc, options, writer);
    emitter.directives()?;
    emitter.object(doc.root(), 0)?;
    emitter.lines.flush()
}

struct Emitter<'d, 'w> {
    doc: &'d Document<'d>,
    options: Options<'d>,
    uses_fast_paths: bool,
    lines: Lines<'w>,
    /// The fields of one object. They are kept here so that all objects share one allocation.
    pending_fields: Vec<PendingField<'d>>,
}

/// A directive's place in canonical order. The members are compared from the top.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DirectiveOrder<'d> {
    rank: u8,
    /// Split even inside quotes, which is how the reference implementation compares them.
    words: Vec<&'d str>,
    arguments: Vec<&'d str>,
}

impl<'d> DirectiveOrder<'d> {
    fn of(directive: &Directive<'d>) -> Self {
        let mut words = Vec::new();
        for argument in directive.args() {
            words.extend(argument.split([' ', '\t']));
        }
        Self {
            rank: directive_rank(directive),
            words,
            arguments: directive.args().collect(),
        }
    }
}

/// A field that waits to be sorted.
struct PendingField<'d> {
    /// Its position among the leading fields. The others come after those by their first byte,
    /// which settles most comparisons.
    rank: usize,
    /// The key that it sorts by. The AI view sorts by long names, as the source would.
    key: &'d str,
    value: &'d str,
}

impl<'d, 'w> Emitter<'d, 'w> {
    fn new(doc: &'d Document<'d>, options: Options<'d>, writer: &'w mut dyn Write) -> Self {
        Self {
            doc,
            options,
            uses_fast_paths: Syntax::of(doc).uses_fast_paths(),
            lines: LineWriter::buffered(writer),
            pending_fields: Vec::new(),
        }
    }

    fn directives(&mut self) -> io::Result<()> {
        let mut directives: Vec<_> = self.doc.directives().collect();
        let is_not_about_profile =
            |directive: &Directive<'_>| !matches!(directive.name(), "sdif" | "sdif.ai" | "alias");
        match self.options.style {
            Style::AsWritten => {}
            Style::Expanded => {
                directives.retain(is_not_about_profile);
                self.lines.version()?;
            }
            Style::Compact(aliases) => {
                directives.retain(is_not_about_profile);
                self.lines.ai_version()?;
                let entries = aliases.header_entries();
                if !entries.is_empty() {
                    self.lines.directive("alias", entries)?;
                }
            }
        }
        directives.sort_by_cached_key(DirectiveOrder::of);
        for directive in directives {
            self.lines.directive(directive.name(), directive.args())?;
        }
        Ok(())
    }

    /// Writes what is inside `object`: fields, then blocks, then relations, then rules.
    ///
    /// The matches have no wildcard, so that nothing new can be left out of the hash unnoticed.
    fn object(&mut self, object: Object<'d>, depth: usize) -> io::Result<()> {
        let mut has_blocks = false;
        let mut rules = Vec::new();
        for entry in Entries::of(object) {
            match entry {
                Entry::Statement(Statement::Field(field)) => self.hold_field(field),
                Entry::Statement(_) => has_blocks = true,
                Entry::Rules(block) => rules.extend(block.rules().map(|rule| rule.text())),
                // These are written once for the whole document.
                Entry::Directive(_) | Entry::Relations(_) => {}
            }
        }
        self.held_fields(depth)?;
        if has_blocks {
            self.blocks_on_threads(Entries::of(object), depth)?;
        }
        if depth == 0 {
            self.relations()?;
        }
        self.rules(rules, depth)
    }

    #[inline]
    fn hold_field(&mut self, field: Field<'d>) {
        let key = match self.options.style {
            Style::AsWritten => Statement::Field(field).written(),
            Style::Expanded | Style::Compact(_) => field.key(),
        };
        let rank = match LEADING_FIELDS.iter().position(|leading| *leading == key) {
            Some(position) => position,
            None => LEADING_FIELDS.len() + key.bytes().next().map_or(0, usize::from),
        };
        let value = field.value().spelling();
        self.pending_fields.push(PendingField { rank, key, value });
    }

    #[inline]
    fn held_fields(&mut self, depth: usize) -> io::Result<()> {
        self.pending_fields
            .sort_by_key(|field| (field.rank, field.key));
        for field in &self.pending_fields {
            let key = self.options.style.name(field.key, field.key);
            if matches!(self.options.style, Style::Compact(_))
                && let Some(request) = field_request(&canonical_value(field.value))
            {
                self.lines.comment(depth, &request)?;
            }
            self.lines.field(depth, key, CanonicalValue(field.value))?;
        }
        self.pending_fields.clear();
        Ok(())
    }

    fn blocks(&mut self, entries: Entries<'d>, depth: usize) -> io::Result<()> {
        for entry in entries {
            if let Entry::Statement(statement) = entry {
                self.block(statement, depth)?;
            }
        }
        Ok(())
    }

    /// Writes a statement that keeps its place in source order.
    #[inline]
    fn block(&mut self, statement: Statement<'d>, depth: usize) -> io::Result<()> {
        let style = self.options.style;
        let key = || style.name(statement.written(), statement.key());
        match StatementKind::of(statement) {
            // Fields have gone ahead, sorted.
            StatementKind::Field(_) => Ok(()),
            StatementKind::Object(object) => {
                self.lines.object_header(depth, key())?;
                self.object(object, depth + 1)
            }
            StatementKind::Table(table) => self.table(key(), table, depth),
            StatementKind::Narrative(text) => self.lines.narrative(depth, key(), text.lines()),
        }
    }

    fn rules(&mut self, mut rules: Vec<&str>, depth: usize) -> io::Result<()> {
        if rules.is_empty() {
            return Ok(());
        }
        rules.sort_unstable();
        self.lines.rules_header(depth)?;
        for rule in rules {
            self.lines.rule(depth + 1, rule)?;
        }
        Ok(())
    }
}
