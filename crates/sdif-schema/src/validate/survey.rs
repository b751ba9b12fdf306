//! A first, quick pass over a table's rows. Only the parts that fail are read again for a report.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use sdif_lexer::line::break_len;
use sdif_parser::syntax::{self, Run};
use sdif_parser::{Column, Table, Value};

use super::quick::{Quick, Window};
use super::{RowKeys, fits_cell};
use crate::schema::Declaration;

pub(super) struct Survey<'d> {
    pub(super) part: Run<'d>,
    pub(super) rows: usize,
    pub(super) all_fit: bool,
    key_hashes: Vec<u64>,
}

/// The key that a primary-key cell holds, unless it is vacant.
#[inline]
pub(super) fn key_of(cell: Value<'_>) -> Option<Cow<'_, str>> {
    Some(cell.text()).filter(|key| !cell.is_null() && !key.is_empty())
}

pub(super) struct Surveyor<'a, 'd> {
    columns: Vec<(Quick, Column<'d>, Option<&'a Declaration>)>,
    key: Option<usize>,
    keys: &'a RowKeys<'d>,
    hasher: RandomState,
}

impl<'a, 'd> Surveyor<'a, 'd> {
    pub(super) fn new(table: Table<'d>, declarations: &[Option<&'a Declaration>], key: Option<usize>, keys: &'a RowKeys<'d>) -> Self {
        let column = |(column, &declaration): (Column<'d>, &Option<&'a Declaration>)| {
            (Quick::new(declaration.map(|declaration| &declaration.value_type), column.holds_strings()), column, declaration)
        };
        Self { columns: table.columns().zip(declarations).map(column).collect(), key, keys, hasher: RandomState::default() }
    }

    pub(super) fn survey(&self, part: Run<'d>) -> Survey<'d> {
        let mut survey = Survey { part, rows: 0, all_fit: true, key_hashes: Vec::new() };
        let lines = part.lines();
        let mut next = 0;
        while next < lines.len() {
            next += part.indent();
            for (index, (quick, column, declaration)) in self.columns.iter().enumerate() {
                let bytes = &lines.as_bytes()[next..];
                let len = Window::cell_len(bytes);
                let cell = || syntax::cell(&lines[next..next + len], *column);
                if !quick.accepts(bytes, len) {
                    survey.all_fit &= declaration.is_none_or(|declaration| fits_cell(cell(), declaration, self.keys));
                }
                if self.key == Some(index) {
                    survey.key_hashes.extend(key_of(cell()).map(|key| self.hasher.hash_one(&*key)));
                }
                next += len + 1;
            }
            next += usize::from(break_len(&lines.as_bytes()[next - 1..]) == 2);
            survey.rows += 1;
        }
        survey
    }
}

/// Whether two rows' keys have the same hash.
pub(super) fn has_repeats(surveys: &[Survey<'_>]) -> bool {
    // A bitmap that stays in the cache clears nearly every key, and only the rest are sorted.
    let hashes = || surveys.iter().flat_map(|survey| &survey.key_hashes).copied();
    let words = (surveys.iter().map(|survey| survey.rows).sum::<usize>() / 8).next_power_of_two();
    let place = |hash: u64| ((hash >> 24) as usize & (words - 1), 1_u64 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63));
    let mut seen = vec![0; words];
    let is_suspect = |&hash: &u64| {
        let (word, bits) = place(hash);
        let before = seen[word];
        seen[word] |= bits;
        before & bits == bits
    };
    let suspects: Vec<_> = hashes().filter(is_suspect).collect();
    seen.fill(0);
    suspects.into_iter().map(place).for_each(|(word, bits)| seen[word] |= bits);
    let mut candidates: Vec<_> = hashes().filter(|&hash| seen[place(hash).0] & place(hash).1 == place(hash).1).collect();
    candidates.sort_unstable();
    candidates.windows(2).any(|pair| pair[0] == pair[1])
}
