use std::io::{self, Write};

use foldhash::HashMap;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, push_string};

use super::layout::{Layout, layout, terms};
use crate::keys::{self, ITEM, VALUE};
use crate::tape::{Item, KeyId, Kind, Tape};

pub(crate) fn write(tape: &Tape<'_>, sink: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer {
        text: String::from("@sdif 1.0\n"),
        sink,
    };
    writer.contents(tape.root(), 0)?;
    writer.sink.write_all(writer.text.as_bytes())?;
    writer.sink.flush()
}

pub(crate) fn write_to_string(tape: &Tape<'_>) -> String {
    let mut bytes = Vec::new();
    write(tape, &mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the writer writes only whole strings")
}

struct Writer<'w> {
    /// What is not yet written to `sink`.
    text: String,
    sink: &'w mut dyn Write,
}

impl Writer<'_> {
    fn start(&mut self, depth: usize, parts: &[&str]) {
        self.text
            .extend(std::iter::repeat_n("  ", depth).chain(parts.iter().copied()));
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.text.push('\n');
        if self.text.len() >= 1 << 16 {
            self.sink.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }

    fn line(&mut self, depth: usize, parts: &[&str]) -> io::Result<()> {
        self.start(depth, parts);
        self.end_line()
    }

    fn scalar(&mut self, item: Item<'_>, place: Place) {
        match (item.kind(), item.text()) {
            (Kind::String, text) => push_string(&mut self.text, text, place),
            (Kind::Term, term) if term.starts_with('"') => {
                quote::push_quoted(&mut self.text, &quote::unquote(term), Escapes::Controls)
            }
            (_, bare) => self.text.push_str(bare),
        }
    }

    fn scalars<'t>(
        &mut self,
        items: impl IntoIterator<Item = Item<'t>>,
        separator: char,
        place: Place,
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text.push(separator);
            }
            self.scalar(item, place);
        }
    }

    /// An object's members; for any other value, `__value`.
    fn contents(&mut self, holder: Item<'_>, depth: usize) -> io::Result<()> {
        if holder.kind() != Kind::Object {
            return self.statement(VALUE, holder, layout(holder, "", depth), depth);
        }
        for member in holder.children() {
            let layout = layout(member, member.key(), depth);
            let is_reserved = matches!(
                (member.key(), &layout),
                ("rel" | "rules", Layout::Object | Layout::Items) | ("rel", Layout::Table(_))
            );
            self.statement(
                &keys::escape(member.key(), is_reserved),
                member,
                layout,
                depth,
            )?;
        }
        Ok(())
    }

    fn statement(
        &mut self,
        key: &str,
        item: Item<'_>,
        layout: Layout,
        depth: usize,
    ) -> io::Result<()> {
        if matches!(
            layout,
            Layout::Relations | Layout::Rules | Layout::Object | Layout::Items
        ) {
            self.line(depth, &[key, ":"])?;
        }
        match layout {
            Layout::Field => {
                self.start(depth, &[key, " "]);
                self.scalar(item, Place::Field);
                self.end_line()
            }
            Layout::Narrative => self.line(depth, &[key, " \"\"\"\n", item.text(), "\n\"\"\""]),
            Layout::List => {
                self.start(depth, &[key, " ["]);
                self.scalars(item.children(), ',', Place::Item);
                self.line(0, &["]"])
            }
            Layout::Table(positions) => self.table(key, item, &positions, depth),
            Layout::Relations => item.children().filter_map(terms).try_for_each(|terms| {
                self.start(depth + 1, &[]);
                self.scalars(terms, ' ', Place::Term);
                self.end_line()
            }),
            Layout::Rules => item
                .children()
                .try_for_each(|rule| self.line(depth + 1, &[rule.text()])),
            Layout::Object => self.contents(item, depth + 1),
            Layout::Items => item.children().try_for_each(|each| {
                self.line(depth + 1, &[ITEM, ":"])?;
                self.contents(each, depth + 2)
            }),
        }
    }

    fn table(
        &mut self,
        key: &str,
        rows: Item<'_>,
        positions: &HashMap<KeyId, usize>,
        depth: usize,
    ) -> io::Result<()> {
        let mut cells: Vec<_> = rows.children().take(1).flat_map(Item::children).collect();
        let columns: Vec<_> = cells
            .iter()
            .map(|cell| keys::escape(cell.key(), false))
            .collect();
        self.line(depth, &[key, "[", &columns.join(","), "]:"])?;
        for row in rows.children() {
            for (index, cell) in row.children().enumerate() {
                let position = if cells[index].key_id() == cell.key_id() {
                    index
                } else {
                    positions[&cell.key_id()]
                };
                cells[position] = cell;
            }
            self.start(depth + 1, &[]);
            self.scalars(cells.iter().copied(), '\t', Place::Cell);
            self.end_line()?;
        }
        Ok(())
    }
}
