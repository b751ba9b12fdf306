//! Writes each value of a tape in the layout chosen for it.

use std::io::{self, BufWriter, Write};

use foldhash::HashMap;
use sdif_diagnostic::Code;
use sdif_emit::{LineWriter, Spelled};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, needs_quotes, stays_bare};
use sdif_lint::for_writers::{continues_numbering, is_doubtful_value};

use super::doubts::{Doubts, is_bare_string};
use super::layout::{Layout, Terms, layout};
use crate::keys::{self, ITEM, VALUE};
use crate::tape::{Item, KeyId, Kind, Tape};

/// A bare field is a key and a value, so it cannot be taken for a row of more cells.
const WORDS_OF_A_FIELD: usize = 2;

pub(crate) fn write(tape: &Tape<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer {
        lines: LineWriter::buffered(sink),
        doubts: Doubts::default(),
        first_cell_above: None,
    };
    writer.lines.version()?;
    writer.contents(tape.root(), 0)?;
    for comment in writer.doubts.comments() {
        writer.lines.comment(0, &comment)?;
    }
    writer.lines.flush()
}

pub(crate) fn write_to_string(tape: &Tape<'_>) -> String {
    let mut bytes = Vec::new();
    write(tape, &mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the writer writes only whole strings")
}

/// A scalar, and the place that decides whether it needs quotes.
struct Scalar<'t> {
    item: Item<'t>,
    place: Place,
}

impl<'t> Scalar<'t> {
    #[inline]
    fn new(item: Item<'t>, place: Place) -> Self {
        Self { item, place }
    }
}

impl Spelled for Scalar<'_> {
    #[inline]
    fn spelling<'a>(&'a self, scratch: &'a mut String) -> &'a str {
        let text = self.item.text();
        match self.item.kind() {
            Kind::String if needs_quotes(text, self.place) => in_quotes(text, scratch),
            Kind::Term if text.starts_with('"') => in_quotes(&quote::unquote(text), scratch),
            _ => text,
        }
    }
}

fn in_quotes<'a>(text: &str, scratch: &'a mut String) -> &'a str {
    scratch.clear();
    quote::push_quoted(scratch, text, Escapes::Controls);
    scratch
}

struct Writer<'w, 't> {
    lines: LineWriter<BufWriter<&'w mut dyn Write>>,
    doubts: Doubts,
    /// The first cell of the table that was written last, if nothing has come since.
    first_cell_above: Option<Item<'t>>,
}

impl<'t> Writer<'_, 't> {
    /// Writes an object's members. Any other value is written under the key `__value`.
    fn contents(&mut self, holder: Item<'t>, depth: usize) -> io::Result<()> {
        if holder.kind() != Kind::Object {
            return self.statement(VALUE, holder, layout(holder, "", depth), depth);
        }
        for member in holder.children() {
            let layout = layout(member, member.key(), depth);
            let key = keys::escape(member.key(), is_reserved(member.key(), &layout));
            self.statement(&key, member, layout, depth)?;
        }
        Ok(())
    }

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
                let items = item.children().map(|each| Scalar::new(each, Place::Item));
                self.lines.list_field(depth, key, items)
            }
            Layout::Table(positions) => self.table(key, item, &positions, depth),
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
        let text = item.text();
        if is_doubtful_value(key, text) && is_bare_string(item, Place::Field) {
            if !stays_bare(text) {
                // Canonical form adds these quotes anyway, so the hash stays.
                let quoted = quote::quoted(text, Escapes::Controls);
                return self.lines.field(depth, key, quoted);
            }
            self.doubts.add(Code::Sentence);
        }
        self.lines
            .field(depth, key, Scalar::new(item, Place::Field))
    }

    fn relations(&mut self, triples: Item<'t>, depth: usize) -> io::Result<()> {
        self.doubts.look_at_triples(triples);
        self.lines.relation_header(depth)?;
        for terms in triples.children().filter_map(Terms::of) {
            self.lines.triple(
                depth + 1,
                Scalar::new(terms.subject, Place::Term),
                Scalar::new(terms.predicate, Place::Term),
                Scalar::new(terms.object, Place::Term),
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

    fn table(
        &mut self,
        key: &str,
        rows: Item<'t>,
        positions: &HashMap<KeyId, usize>,
        depth: usize,
    ) -> io::Result<()> {
        // The cells of one row at a time, in the order of the first row's keys.
        let mut cells = Vec::new();
        if let Some(first_row) = rows.children().next() {
            cells.extend(first_row.children());
        }
        let mut columns = Vec::new();
        for cell in &cells {
            columns.push(keys::escape(cell.key(), false));
        }
        self.lines.table_header(depth, key, &columns)?;
        if cells.len() <= WORDS_OF_A_FIELD {
            self.first_cell_above = cells.first().copied();
        }

        for row in rows.children() {
            for (index, cell) in row.children().enumerate() {
                let position = if cells[index].key_id() == cell.key_id() {
                    index
                } else {
                    positions[&cell.key_id()]
                };
                cells[position] = cell;
            }
            let scalars = cells.iter().map(|&cell| Scalar::new(cell, Place::Cell));
            self.lines.row(depth + 1, scalars)?;
            self.doubts.look_at_row(&cells, &columns);
        }
        if let Some(&last) = cells.last() {
            self.doubts.look_at_last_cell(last);
        }
        Ok(())
    }
}

/// Whether a header with the plain `key` would open relations or rules, in place of data.
fn is_reserved(key: &str, layout: &Layout) -> bool {
    match layout {
        Layout::Object | Layout::Items => matches!(key, "rel" | "rules"),
        Layout::Table(_) => key == "rel",
        Layout::Field | Layout::Narrative | Layout::List | Layout::Relations | Layout::Rules => {
            false
        }
    }
}
