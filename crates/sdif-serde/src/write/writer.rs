//! Writes each value of a tape in the layout chosen for it.

use std::borrow::Cow;
use std::io::{self, Write};

use sdif_diagnostic::Code;
use sdif_emit::{LineWriter, Spelled};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, stays_bare};
use sdif_lint::for_writers::{
    continues_numbering, field_request, is_doubtful_value, numbers_an_item,
};

use super::doubts::Doubts;
use super::layout::{Layout, Style, Terms};
use super::scalar::Inline;
use crate::keys::{self, ITEM, VALUE};
use crate::tape::{Item, Kind, Tape};

pub(crate) fn write(tape: &Tape<'_>, style: Style, sink: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer::new(tape, style, LineWriter::buffered(sink));
    writer.document(tape.root())?;
    writer.lines.flush()
}

pub(crate) fn write_to_string(tape: &Tape<'_>, style: Style) -> String {
    let bytes = Vec::with_capacity(tape.text.len() + tape.len());
    let mut writer = Writer::new(tape, style, LineWriter::new(bytes));
    let written = writer.document(tape.root());
    written.expect("writing to memory cannot fail");
    writer.lines.into_string()
}

pub(super) struct Writer<'t, W> {
    pub(super) lines: LineWriter<W>,
    pub(super) style: Style,
    pub(super) doubts: Doubts,
    /// The first cell of the table that was written last, if nothing has come since.
    pub(super) first_cell_above: Option<Item<'t>>,
    pub(super) scratch: String,
    /// For each key of the tape, whether it has been found to need no escape.
    is_plain_key: Vec<bool>,
}

impl<'t, W: Write> Writer<'t, W> {
    fn new(tape: &Tape<'_>, style: Style, lines: LineWriter<W>) -> Self {
        Self {
            lines,
            style,
            doubts: Doubts::default(),
            first_cell_above: None,
            scratch: String::new(),
            is_plain_key: vec![false; tape.key_count()],
        }
    }

    fn document(&mut self, root: Item<'t>) -> io::Result<()> {
        self.lines.version()?;
        self.contents(root, 0)?;
        for comment in self.doubts.comments() {
            self.lines.comment(0, &comment)?;
        }
        Ok(())
    }

    /// Writes an object's members. Any other value is written under the key `__value`.
    fn contents(&mut self, holder: Item<'t>, depth: usize) -> io::Result<()> {
        if holder.kind() != Kind::Object {
            let layout = self.style.layout_of_value(holder, depth);
            return self.statement(VALUE, holder, layout, depth);
        }
        for member in holder.children() {
            let layout = self.style.layout_of_member(member, depth);
            let key = self.spelled_key(member, layout);
            self.statement(&key, member, layout, depth)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn spelled_key(&mut self, member: Item<'t>, layout: Layout) -> Cow<'t, str> {
        let key = member.key();
        let id = member.key_id() as usize;
        let is_reserved = is_reserved(key, layout);
        if self.is_plain_key[id] && !is_reserved {
            return Cow::Borrowed(key);
        }
        let escaped = self.escape(key, is_reserved);
        self.is_plain_key[id] = escaped.len() == key.len();
        escaped
    }

    pub(super) fn escape(&self, key: &'t str, is_reserved: bool) -> Cow<'t, str> {
        match self.style {
            Style::Portable => keys::escape(key, is_reserved),
            Style::Compact | Style::Flat => {
                keys::escape_compact(key, is_reserved || numbers_an_item(key))
            }
        }
    }

    #[inline(always)]
    fn statement(
        &mut self,
        key: &str,
        item: Item<'t>,
        layout: Layout,
        depth: usize,
    ) -> io::Result<()> {
        let first_cell_above = self.first_cell_above.take();
        match layout {
            Layout::Field => {
                if first_cell_above.is_some_and(|cell| continues_numbering(key, cell.text())) {
                    // Right under the table, it would look like one more row.
                    self.lines.blank_line()?;
                }
                self.field(key, item, depth)
            }
            Layout::Narrative => {
                self.doubts.look_at_narrative(item.text());
                self.lines.narrative(depth, key, item.text().split('\n'))
            }
            Layout::List => {
                self.doubts.look_at_list(item);
                let mut scratch = std::mem::take(&mut self.scratch);
                let list = Inline::new(item, Place::Field);
                self.bare_field(key, list.spelling(&mut scratch), depth)?;
                self.scratch = scratch;
                Ok(())
            }
            Layout::Table => self.table(key, item, depth),
            Layout::Relations => self.relations(item, depth),
            Layout::Rules => self.rules(item, depth),
            Layout::Object => {
                self.lines.object_header(depth, key)?;
                self.contents(item, depth + 1)
            }
            Layout::Items => self.item_blocks(key, item, depth),
        }
    }

    fn field(&mut self, key: &str, item: Item<'t>, depth: usize) -> io::Result<()> {
        let value = Inline::new(item, Place::Field);
        let Some(text) = value.bare() else {
            return self.lines.field(depth, key, value);
        };
        if item.kind() == Kind::String && is_doubtful_value(key, text) {
            if !stays_bare(text) {
                // Canonical form adds these quotes anyway, so the hash stays.
                let quoted = quote::quoted(text, Escapes::Controls);
                return self.lines.field(depth, key, quoted);
            }
            self.doubts.add(Code::Sentence);
        }
        self.bare_field(key, text, depth)
    }

    /// Writes a field whose value has no quotes, and so may need a request above it.
    #[inline]
    fn bare_field(&mut self, key: &str, written: &str, depth: usize) -> io::Result<()> {
        if let Some(request) = field_request(written) {
            self.lines.comment(depth, &request)?;
        }
        self.lines.field(depth, key, written)
    }

    fn relations(&mut self, triples: Item<'t>, depth: usize) -> io::Result<()> {
        self.doubts.look_at_triples(triples);
        self.lines.relation_header(depth)?;
        for terms in triples.children().filter_map(Terms::of) {
            self.lines.triple(
                depth + 1,
                Inline::new(terms.subject, Place::Term),
                Inline::new(terms.predicate, Place::Term),
                Inline::new(terms.object, Place::Term),
            )?;
        }
        Ok(())
    }

    fn rules(&mut self, rules: Item<'t>, depth: usize) -> io::Result<()> {
        self.lines.rules_header(depth)?;
        for rule in rules.children() {
            self.lines.rule(depth + 1, rule.text())?;
        }
        Ok(())
    }

    fn item_blocks(&mut self, key: &str, array: Item<'t>, depth: usize) -> io::Result<()> {
        self.lines.object_header(depth, key)?;
        for item in array.children() {
            self.lines.object_header(depth + 1, ITEM)?;
            self.contents(item, depth + 2)?;
        }
        Ok(())
    }
}

/// Whether a header with the plain `key` would open relations or rules, in place of data.
#[inline]
fn is_reserved(key: &str, layout: Layout) -> bool {
    match layout {
        Layout::Object | Layout::Items => matches!(key, "rel" | "rules"),
        Layout::Table => key == "rel",
        Layout::Field | Layout::Narrative | Layout::List | Layout::Relations | Layout::Rules => {
            false
        }
    }
}
