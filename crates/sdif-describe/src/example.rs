//! A short document that passes a schema.
//!
//! Each value follows from its declaration and the number of its row, so keys differ, and a reference
//! knows the key of any row. `checks` can ask for anything, so a few drafts are tried against them.

use std::io;

use foldhash::HashMap;
use sdif_emit::LineWriter;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_parser::Limits;
use sdif_parser::data::Name;
use sdif_schema::Schema;

use crate::declared::{Declared, Form, Links, Member, Table, Value, in_order};
use crate::fixed::{self, ONE};
use crate::grammar::is_plain_word;

/// However much a schema asks for, an example has no more characters, items and rows than this.
const MOST_PARTS: usize = 100_000;

/// The first draft that `schema` has nothing to say about, or else the first of all.
pub(crate) fn example(schema: &Schema, declared: &Declared<'_>) -> String {
    let drafts = [
        (2, true, true),
        (2, false, true),
        (2, false, false),
        (1, false, false),
    ];
    let mut drafts = drafts.into_iter().map(|(rows, shows_null, shows_links)| {
        let mut draft = Draft {
            lines: LineWriter::new(Vec::new()),
            rows,
            shows_null,
            shows_links,
            row_counts: HashMap::default(),
            parts_left: MOST_PARTS,
        };
        draft
            .document(declared)
            .expect("writing to memory cannot fail");
        draft.lines.into_string()
    });
    let passes = |text: &String| {
        let doc = sdif_lint::parse(text.as_str().into(), None, Limits::default());
        doc.is_ok_and(|doc| doc.warnings().is_empty() && schema.validate(&doc).is_empty())
    };
    let first = drafts.next().unwrap_or_default();
    if passes(&first) {
        first
    } else {
        drafts.find(passes).unwrap_or(first)
    }
}

struct Draft<'s> {
    lines: LineWriter<Vec<u8>>,
    /// How many rows a table has, if it may.
    rows: usize,
    /// Whether the second row has `null` wherever it may.
    shows_null: bool,
    /// Whether there is a triple for a predicate that needs none.
    shows_links: bool,
    row_counts: HashMap<Name<'s>, usize>,
    parts_left: usize,
}

/// How many different values there are, if they are few.
fn variety(value: &Value<'_>) -> usize {
    match &value.form {
        Form::Null => 1,
        Form::Boolean => 2,
        Form::Choice { listed, .. } => listed.len(),
        Form::Integer => {
            let (low, high) = fixed::range(&value.bounds, ONE);
            usize::try_from(((high - low) / ONE + 1).max(0)).unwrap_or(usize::MAX)
        }
        _ => usize::MAX,
    }
}

fn is_key(table: &Table<'_>, column: &Member<'_>) -> bool {
    table
        .key
        .iter()
        .any(|key| Name::new(key).decoded() == column.key())
}

impl<'s> Draft<'s> {
    fn document(&mut self, declared: &Declared<'s>) -> io::Result<()> {
        self.count_rows(&declared.members, false);
        self.lines.version()?;
        self.members(&declared.members, 0, 0, declared.links.is_none())?;
        declared
            .links
            .as_ref()
            .map_or(Ok(()), |links| self.links(links))
    }

    /// `wanted`, or as much of it as is left.
    fn take(&mut self, wanted: usize) -> usize {
        let taken = wanted.min(self.parts_left);
        self.parts_left -= taken;
        taken
    }

    fn count_rows(&mut self, members: &[Member<'s>], is_in_row: bool) {
        for member in members {
            match &member.value.form {
                Form::Object { members, .. } => self.count_rows(members, is_in_row),
                Form::Table(table) => {
                    let (min, max) = member.value.counts();
                    let keys = table.columns.iter().filter(|column| is_key(table, column));
                    let keys = keys.map(|column| variety(&column.value)).max();
                    let wanted = if is_in_row { 1 } else { self.rows };
                    let most = [max, keys].into_iter().flatten().fold(wanted, usize::min);
                    self.row_counts.insert(Name::new(table.name), most.max(min));
                    self.count_rows(&table.columns, true);
                }
                _ => {}
            }
        }
    }

    /// With no `members`, it is a map if it `may_be_map`.
    fn members(
        &mut self,
        members: &[Member<'s>],
        row: usize,
        depth: usize,
        may_be_map: bool,
    ) -> io::Result<()> {
        if members.is_empty() && may_be_map {
            return self.lines.field(depth, "any_key", "\"any value\"");
        }
        for member in in_order(members) {
            let key = member.spelled();
            match &member.value.form {
                Form::Object { members, .. } => {
                    self.lines.object_header(depth, &key)?;
                    self.members(members, row, depth + 1, true)?;
                }
                Form::Table(table) => self.table(&key, table, member.value.counts().0, depth)?,
                _ => {
                    let value = self.value(&member.value, row, false);
                    self.lines.field(depth, &key, value)?;
                }
            }
        }
        Ok(())
    }

    fn table(&mut self, key: &str, table: &Table<'s>, min: usize, depth: usize) -> io::Result<()> {
        // Of rows with no declared columns there is nothing to show.
        let count = if table.columns.is_empty() {
            min
        } else {
            self.row_counts[&Name::new(table.name)]
        };
        let count =
            self.take(count.saturating_mul(table.columns.len() + 1)) / (table.columns.len() + 1);
        if let Some(names) = table.header() {
            self.lines.table_header(depth, key, &names)?;
            for row in 0..count {
                let mut cells = Vec::new();
                for column in &table.columns {
                    let shows_null = self.shows_null && row == 1 && !is_key(table, column);
                    self.cells(column, row, shows_null, false, &mut cells);
                }
                // The grammar has quotes around the text of a lone cell.
                if let [
                    Member {
                        value:
                            Value {
                                form: Form::Text, ..
                            },
                        ..
                    },
                ] = &table.columns[..]
                    && is_plain_word(&cells[0])
                {
                    cells[0] = quoted(&cells[0], Escapes::Controls);
                }
                self.lines.row(depth + 1, cells)?;
            }
            return Ok(());
        }
        if count == 0 {
            self.lines.blank_line()?;
            return self.lines.field(depth, key, "[]");
        }
        self.lines.object_header(depth, key)?;
        for row in 0..count {
            self.lines.object_header(depth + 1, "__item")?;
            self.members(&table.columns, row, depth + 2, true)?;
        }
        Ok(())
    }

    fn cells(
        &mut self,
        column: &Member<'s>,
        row: usize,
        shows_null: bool,
        is_absent: bool,
        cells: &mut Vec<String>,
    ) {
        let is_absent = is_absent || (shows_null && !column.is_required);
        match &column.value.form {
            Form::Object { members, .. } => {
                for member in members {
                    self.cells(member, row, shows_null, is_absent, cells);
                }
            }
            _ if is_absent => cells.push("null".to_owned()),
            _ => {
                // Bare, its column's name could make the row look like a second header.
                let cell = self.value(&column.value, row, true);
                let is_name = is_plain_word(&cell) && cell.eq_ignore_ascii_case(&column.spelled());
                cells.push(if is_name {
                    self.value(&column.value, row, false)
                } else {
                    cell
                });
            }
        }
    }

    fn rows_of(&self, value: &Value<'s>) -> Option<usize> {
        self.row_counts.get(&Name::new(value.refers_to?)).copied()
    }

    fn links(&mut self, links: &Links<'s>) -> io::Result<()> {
        let mut triples = Vec::new();
        if links.relations.is_empty() && self.shows_links {
            triples.push(["\"a subject\"", "a_predicate", "\"an object\""].map(str::to_owned));
        }
        for relation in &links.relations {
            let each = relation.row.bounds.min_count().unwrap_or(0);
            let is_shown = relation.row.required
                || (self.shows_links && relation.row.bounds.max_count() != Some(0));
            // The second row points at the first, so that there is no cycle.
            let (subjects, objects) = match self.rows_of(&relation.subject) {
                Some(rows) if each > 0 => (0..self.take(rows), each),
                _ => (1..2, usize::from(is_shown)),
            };
            for subject in subjects {
                for object in 0..self.take(objects) {
                    let subject = self.value(&relation.subject, subject, false);
                    triples.push([
                        subject,
                        relation.spelled(),
                        self.value(&relation.object, object, false),
                    ]);
                }
            }
        }
        if !triples.is_empty() {
            self.lines.relation_header(0)?;
        }
        triples
            .into_iter()
            .try_for_each(|[s, p, o]| self.lines.triple(1, s, p, o))
    }

    fn value(&mut self, value: &Value<'s>, row: usize, is_cell: bool) -> String {
        let row = row % self.rows_of(value).unwrap_or(usize::MAX).max(1);
        let (min, max) = value.counts();
        let spelled = |text: &str| match is_cell && is_plain_word(text) {
            true => text.to_owned(),
            false => quoted(text, Escapes::Controls),
        };
        let day = format!("{}-05-{}", 2026 + row / 10 % 7000, 20 + row % 10);
        match &value.form {
            Form::Null | Form::Object { .. } | Form::Table(_) => "null".to_owned(),
            Form::Boolean => row.is_multiple_of(2).to_string(),
            Form::Integer => number(value, row, ONE, ONE),
            Form::Decimal => number(value, row, ONE + ONE / 2, 1),
            Form::Date => day,
            Form::DateTime => day + "T18:00:00Z",
            Form::Duration => format!("PT{}H30M", row + 1),
            Form::Any if value.bounds.is_set() => number(value, row, ONE, 1),
            Form::Any | Form::Text | Form::Identifier => {
                let is_short =
                    matches!(value.form, Form::Identifier) || max.is_some_and(|max| max < 10);
                let stem = if is_short { "a" } else { "text " };
                let mut text = format!("{stem}{}", row + 1);
                text += &"x".repeat(self.take(min.saturating_sub(text.len())));
                // The end is what differs from row to row.
                let text = &text[text.len() - text.len().min(max.unwrap_or(usize::MAX))..];
                let is_counted = matches!(value.form, Form::Text) && (min > 1 || max.is_some());
                if is_counted || matches!(value.form, Form::Any) {
                    quoted(text, Escapes::Controls)
                } else {
                    spelled(text)
                }
            }
            Form::Choice {
                listed,
                are_numbers,
            } => {
                let usable: Vec<_> = listed.iter().filter(|text| !text.is_empty()).collect();
                match usable.get(row % usable.len().max(1)) {
                    Some(text) if *are_numbers => text.to_string(),
                    Some(text) if self.shows_null => spelled(text),
                    text => quoted(text.map_or("", |text| text), Escapes::Controls),
                }
            }
            Form::List(item) => {
                let wanted = match item.form {
                    Form::Object { .. } => 0,
                    Form::List(_) => 1,
                    _ => 2,
                };
                let count = self.take(wanted.min(max.unwrap_or(wanted)).max(min));
                let items: Vec<_> = (0..count)
                    .map(|at| self.value(item, row + at, false))
                    .collect();
                format!("[{}]", items.join(","))
            }
        }
    }
}

/// `first` and then one more for each `row`, or else a multiple of `step` that is within the bounds.
fn number(value: &Value<'_>, row: usize, first: i128, step: i128) -> String {
    let (low, high) = fixed::range(&value.bounds, step);
    if low > high {
        let bound = value.bounds.min.as_ref().or(value.bounds.max.as_ref());
        return bound.cloned().unwrap_or_default();
    }
    let start = if (low..=high).contains(&first) {
        first
    } else if value.bounds.max.is_none() {
        low
    } else if value.bounds.min.is_none() {
        high
    } else {
        // The middle is safe from a bound that its source left out.
        (low + (high - low) / 2).div_euclid(step) * step
    };
    let is_narrow = step == 1 && high - low < 2 * ONE;
    let stride = if is_narrow { (high - low) / 4 } else { ONE };
    let moved = start + stride * row as i128;
    let wrapped = start - (moved - high + stride - 1) / stride.max(1) * stride;
    fixed::spelled(if moved <= high {
        moved
    } else {
        wrapped.max(low)
    })
}
