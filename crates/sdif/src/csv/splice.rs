//! Writing the new rows of a table into the text of its document.
//!
//! The text is cut into what stands above the first row, a piece for each row, and the rest. A
//! piece holds the row, the comments directly above it, and the gap above those:
//!
//! ```text
//! tasks[id,hours]:
//!   T1⇥3
//!                    the gap of the second row
//!   # an estimate    its comments
//!   T2⇥5             its lines
//! ```
//!
//! The pieces are put together in the new order, and only changed cells are written anew. A row
//! that is gone takes its comments along, and leaves its gap if something is written there.

use std::borrow::Cow;
use std::ops::Range;

use sdif_lexer::line::{Line, content_lines_from, line_above, lines_from};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::row::OpenTable;
use sdif_lint::for_writers::is_heading_cell;
use sdif_parser::data::{Aliases, Name, Record, RecordColumn, Records};
use sdif_parser::syntax::{self, Written};

use crate::{Document, Statement};

/// What becomes of one cell.
#[derive(Clone)]
pub(super) enum NewCell<'a> {
    /// It stays as it is written.
    Kept,
    /// A block gets no such member.
    Absent,
    Spelled(Cow<'a, str>),
}

/// A column of the new table.
pub(super) struct NewColumn<'a> {
    /// Not yet escaped.
    pub(super) name: &'a str,
    pub(super) old: Option<RecordColumn<'a>>,
}

/// A row of the new table.
pub(super) struct NewRow<'a> {
    /// The index of the row that it was.
    pub(super) old: Option<usize>,
    pub(super) cells: Vec<NewCell<'a>>,
}

struct Piece<'d> {
    record: Record<'d>,
    gap: Range<usize>,
    comments: Range<usize>,
    lines: Range<usize>,
}

struct Splicer<'a> {
    /// The source, ended by a line break.
    text: &'a str,
    line_break: &'a str,
    aliases: Aliases,
    is_ai: bool,
    columns: &'a [NewColumn<'a>],
    out: String,
}

/// The text of `doc` with `columns` and `rows` in place of those of `table`.
pub(super) fn splice<'a>(
    doc: &'a Document<'a>,
    table: Records<'a>,
    columns: &'a [NewColumn<'a>],
    rows: &[NewRow<'a>],
) -> String {
    let source = doc.source();
    let first = Line::at(source, 0);
    let line_break = Some(&source[first.end..first.next]).filter(|it| !it.is_empty());
    let line_break = line_break.unwrap_or("\n");
    let added_break = if source.ends_with(['\n', '\r']) {
        ""
    } else {
        line_break
    };
    let mut splicer = Splicer {
        text: &[source, added_break].concat(),
        line_break,
        aliases: Aliases::of(doc),
        is_ai: doc.is_ai(),
        columns,
        out: String::new(),
    };
    splicer.write(table, rows);
    let mut out = splicer.out;
    if !added_break.is_empty() {
        out.truncate(out.trim_end_matches(['\n', '\r']).len());
    }
    out
}

impl<'a> Splicer<'a> {
    fn write(&mut self, table: Records<'a>, rows: &[NewRow<'a>]) {
        let text = self.text;
        let header = Line::around(text, table.span().start);
        let mut pieces = self.pieces(table, header);
        let body_end = pieces.last().map_or(header.next, |last| last.lines.end);
        // What is set apart above the first row is about the whole table.
        let body_start = pieces.first_mut().map_or(header.next, |first| {
            first.gap.start = first.gap.end;
            first.gap.end
        });
        let (replaced, new_header) = self
            .header(table, header, rows.is_empty())
            .unwrap_or_default();
        self.out.extend([
            &text[..replaced.start],
            &new_header,
            &text[replaced.end..body_start],
        ]);

        let first = pieces
            .first()
            .map(|first| (first.record, Line::at(text, first.lines.start)));
        // Only a tab marks a row that is level with its header.
        let may_stay = |line: &Line| line.spaces > header.spaces || self.columns.len() > 1;
        let indent = match first {
            Some((Record::Block(_), line)) => line.spaces,
            Some((_, line)) if may_stay(&line) => line.spaces,
            _ => header.spaces + 2,
        };
        let member_indent = pieces
            .iter()
            .find_map(|piece| piece.record.members().next());
        let step = member_indent.map_or(2, |member| {
            self.line_of(member).spaces.saturating_sub(indent).max(1)
        });

        let has_header =
            matches!(table, Records::Rows(_)) || (pieces.is_empty() && !rows.is_empty());
        let layout = has_header.then_some(OpenTable {
            header_indent: header.spaces,
            row_indent: (!rows.is_empty()).then_some(indent),
            columns: self.columns.len(),
            is_ai: self.is_ai,
        });

        let mut stays = vec![false; pieces.len()];
        rows.iter()
            .filter_map(|row| row.old)
            .for_each(|index| stays[index] = true);
        let mut left_behind = vec![String::new(); pieces.len() + 1];
        for (index, piece) in pieces
            .iter()
            .enumerate()
            .filter(|&(index, _)| !stays[index])
        {
            let gap = Some(&text[piece.gap.clone()]).filter(|gap| !gap.trim().is_empty());
            left_behind[index + 1] = std::mem::take(&mut left_behind[index]) + gap.unwrap_or("");
        }
        for row in rows {
            let piece = row.old.map(|index| &pieces[index]);
            if let Some((index, piece)) = row.old.zip(piece) {
                self.between(&left_behind[index], layout);
                self.between(&text[piece.gap.start..piece.comments.end], layout);
            }
            match first {
                Some((Record::Block(_), _)) => self.block(piece, &row.cells, indent, step),
                _ => self.row(piece, &row.cells, indent, header),
            }
        }
        let next_statement = content_lines_from(text, body_end).next();
        let rest = next_statement.map_or(text.len(), |line| line.start);
        self.between(&left_behind[pieces.len()], layout);
        self.between(&text[body_end..rest], layout);
        self.out.push_str(&text[rest..]);
    }

    /// Copies `lines` that stand among rows. A comment that the new `layout` would take for a row,
    /// as it does any under a lone column, is moved level with the header.
    fn between(&mut self, lines: &str, layout: Option<OpenTable>) {
        for line in lines_from(lines, 0) {
            let is_like_a_row = |it: &OpenTable| {
                line.is_comment(lines) && it.could_be_row(line.spaces, line.after_spaces(lines))
            };
            match layout.filter(is_like_a_row) {
                Some(layout) => {
                    let comment = lines[line.content..line.next].replace('\t', " ");
                    self.out.extend([" ".repeat(layout.header_indent), comment]);
                }
                None => self.out.push_str(&lines[line.start..line.next]),
            }
        }
    }

    fn pieces(&self, table: Records<'a>, header: Line) -> Vec<Piece<'a>> {
        let text = self.text;
        let mut above = header.next;
        let piece = |record: Record<'a>| {
            let first = Line::around(text, record.span().start);
            let mut end = first.next;
            if let Record::Block(_) = record {
                end = record
                    .members()
                    .last()
                    .map_or(end, |last| self.lines_of(last).end);
                let rest = lines_from(text, end).filter(|line| !line.is_blank());
                let deeper = rest.take_while(|line| line.spaces > first.spaces);
                end = deeper.last().map_or(end, |line| line.next);
            }
            let mut top = first;
            while let Some(line) =
                line_above(text, top).filter(|line| line.start >= above && line.is_comment(text))
            {
                top = line;
            }
            Piece {
                record,
                gap: std::mem::replace(&mut above, end).min(top.start)..top.start,
                comments: top.start..first.start,
                lines: first.start..end,
            }
        };
        table.iter().map(piece).collect()
    }

    /// The part of the `header` line that changes, and its new text.
    fn header(
        &self,
        table: Records<'a>,
        header: Line,
        has_no_rows: bool,
    ) -> Option<(Range<usize>, String)> {
        let key = table.statement().key_span();
        let written = |column: &NewColumn<'_>| match column.old {
            Some(old) => self.text[old.span.range()].to_owned(),
            None => self.aliases.write_key(column.name, false),
        };
        let names = self
            .columns
            .iter()
            .map(written)
            .collect::<Vec<_>>()
            .join(",");
        let colon_end = || Some(key.end + self.text[key.end..header.end].find(':')? + 1);
        let end = match table {
            Records::Rows(table) => {
                let positions = self
                    .columns
                    .iter()
                    .map(|column| column.old.map(|old| old.position));
                let all = table.columns().next()?.span().start..table.columns().last()?.span().end;
                return (!positions.eq((0..table.columns().len()).map(Some)))
                    .then_some((all, names));
            }
            // With no lines under it, the list would read as an empty object.
            Records::Blocks(_) if has_no_rows && !table.is_empty() && !key.is_empty() => {
                return Some((key.end..colon_end()?, " []".to_owned()));
            }
            _ if has_no_rows || !table.is_empty() => return None,
            Records::Blocks(_) => colon_end()?,
            Records::EmptyList(field) => field.value().span().end,
        };
        let name = match table.name().written() {
            reserved @ ("rel" | "rules") => self.aliases.write_key(reserved, true),
            _ => table.statement().written().to_owned(),
        };
        Some((key.start..end, format!("{name}[{names}]:")))
    }

    /// Writes a line under a header.
    fn row(
        &mut self,
        piece: Option<&Piece<'a>>,
        cells: &[NewCell<'a>],
        indent: usize,
        header: Line,
    ) {
        let old_cells: Vec<_> = match piece.map(|piece| piece.record) {
            Some(Record::Row(row)) => row.cells().map(|cell| cell.spelling()).collect(),
            _ => Vec::new(),
        };
        let spell = |(cell, column): (&NewCell<'a>, &NewColumn<'a>)| match (cell, column.old) {
            (NewCell::Spelled(spelling), _) => spelling.clone(),
            (_, old) => Cow::Borrowed(
                *old.and_then(|old| old_cells.get(old.position))
                    .unwrap_or(&""),
            ),
        };
        let mut spelled: Vec<_> = cells.iter().zip(self.columns).map(spell).collect();
        let line = piece.map(|piece| Line::at(self.text, piece.lines.start));
        if let Some(line) = line
            && spelled == old_cells
        {
            return self.out.push_str(&self.text[line.start..line.next]);
        }
        // Bare, such a first cell would be taken for indentation, or its row for a heading.
        let is_new_first = old_cells.first() != Some(&&*spelled[0])
            || spelled.iter().all(|cell| cell.trim().is_empty());
        let is_blank = is_new_first && (spelled[0].is_empty() || spelled[0].starts_with(' '));
        let is_heading = spelled
            .iter()
            .zip(self.columns)
            .all(|(cell, column)| is_heading_cell(cell, column.name));
        if is_blank || (is_heading && syntax::value(&spelled[0], 0).as_str().is_some()) {
            spelled[0] = quoted(&spelled[0], Escapes::Controls).into();
        }
        let own = line
            .map(|line| line.spaces)
            .filter(|&spaces| spaces > header.spaces || spelled.len() > 1);
        let line_break = line.map_or(self.line_break, |line| &self.text[line.end..line.next]);
        self.out.extend([
            &" ".repeat(own.unwrap_or(indent)),
            &spelled.join("\t"),
            line_break,
        ]);
    }

    /// Writes an `__item` block, whose members stand `step` deeper than its `indent`.
    fn block(
        &mut self,
        piece: Option<&Piece<'a>>,
        cells: &[NewCell<'a>],
        indent: usize,
        step: usize,
    ) {
        let text = self.text;
        let members: Vec<_> = piece
            .into_iter()
            .flat_map(|piece| piece.record.members())
            .collect();
        let margin = " ".repeat(
            members
                .first()
                .map_or(indent + step, |&first| self.line_of(first).spaces),
        );
        let mut copied = piece.map_or(0, |piece| piece.lines.start);
        if piece.is_none() {
            let key = self.aliases.shorten(sdif_lexer::keys::ITEM);
            self.out
                .extend([&" ".repeat(indent), key, ":", self.line_break]);
        }
        let mut is_written = vec![false; cells.len()];
        for &member in &members {
            let is_its =
                |column: &NewColumn<'_>| column.old.is_some_and(|old| old.name == Name::of(member));
            let position = self.columns.iter().position(is_its);
            position.inspect(|&position| is_written[position] = true);
            let (replaced, new) = match (position.map(|position| &cells[position]), member) {
                (Some(NewCell::Kept), _) => continue,
                (None | Some(NewCell::Absent), _) => (self.lines_of(member), String::new()),
                (Some(NewCell::Spelled(new)), Statement::Field(field)) => {
                    (field.value().span(), new.to_string())
                }
                (Some(NewCell::Spelled(new)), _) => (
                    self.lines_of(member),
                    [&margin, member.written(), " ", new, self.line_break].concat(),
                ),
            };
            self.out.extend([&text[copied..replaced.start], &new]);
            copied = replaced.end;
        }
        self.out
            .push_str(piece.map_or("", |piece| &text[copied..piece.lines.end]));
        for ((cell, column), is_written) in cells.iter().zip(self.columns).zip(is_written) {
            if let (NewCell::Spelled(new), false) = (cell, is_written) {
                let key = match column.old {
                    Some(old) => text[old.span.range()].to_owned(),
                    None => self.aliases.write_key(column.name, false),
                };
                self.out.extend([&margin, &key, " ", new, self.line_break]);
            }
        }
    }

    fn line_of(&self, statement: Statement<'_>) -> Line {
        Line::around(self.text, statement.key_span().start)
    }

    /// The whole lines of a field or a narrative.
    fn lines_of(&self, member: Statement<'_>) -> Range<usize> {
        let first = self.line_of(member);
        let last = match member {
            Statement::Narrative(narrative) => {
                Line::at(self.text, syntax::narrative_body(narrative).end())
            }
            _ => first,
        };
        first.start..last.next
    }
}
