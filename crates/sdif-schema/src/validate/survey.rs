//! A first, quick pass over a table's rows. Only the parts that fail are read again for a report.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::RandomState;
use sdif_lexer::cells::find_cell_ends;
use sdif_lexer::line::break_len;
use sdif_parser::syntax::{self, Run};
use sdif_parser::{Column, Span, Table, Value, parallel};

use super::quick::Quick;
use super::{RowKeys, fits_cell};
use crate::schema::Declaration;

/// The bytes of rows that one thread takes at a time.
const PART: usize = 1 << 20;
/// The bytes of rows that are split at once, and then judged a column at a time while they are in the cache.
const BATCH: usize = 16 << 10;
const BUCKETS: usize = 16;

/// What was learned of one part of a table.
pub(super) struct Survey<'d> {
    pub(super) part: Run<'d>,
    pub(super) rows: usize,
    pub(super) all_fit: bool,
    keys: Keys<'d>,
}

/// What is kept of a part's primary keys, to tell whether any two are the same.
enum Keys<'d> {
    /// Each is bare, and longer or greater than the one before, as counters are. So none repeats.
    Rising {
        first: &'d [u8],
        last: &'d [u8],
    },
    Unordered,
    /// By their low bits, so that each bucket can be searched on its own.
    Hashed(Box<[Vec<u64>; BUCKETS]>),
}

#[inline]
fn rises(before: &[u8], key: &[u8]) -> bool {
    (before.len(), before) < (key.len(), key) && key[0] != b'"'
}

/// The key that a primary-key cell holds, unless it is vacant.
#[inline]
pub(super) fn key_of(cell: Value<'_>) -> Option<Cow<'_, str>> {
    Some(cell.text()).filter(|key| !cell.is_null() && !key.is_empty())
}

/// The surveys of `table`, and whether two of its rows may have the same cell in the column `key`.
pub(super) fn survey<'d>(
    table: Table<'d>,
    declarations: &[Option<&Declaration>],
    key: Option<usize>,
    keys: &RowKeys<'d>,
) -> (Vec<Survey<'d>>, bool) {
    let quick = |column: Column<'_>, declaration: Option<&Declaration>| {
        Quick::new(
            declaration.map(|row| &row.value_type),
            column.holds_strings(),
        )
    };
    let columns = table
        .columns()
        .zip(declarations)
        .map(|(column, &declaration)| (quick(column, declaration), column, declaration))
        .collect();
    let surveyor = Surveyor {
        columns,
        key,
        keys,
        hasher: RandomState::default(),
    };
    let parts: Vec<_> = Run::all(table).flat_map(|run| run.parts(PART)).collect();
    let is_large = parts.iter().map(|part| part.lines().len()).sum::<usize>() > PART;
    let run =
        |hashes| parallel::map_if(is_large, parts.clone(), |part| surveyor.part(part, hashes));

    let first_keys = table
        .rows()
        .take(1000)
        .filter_map(|row| Some(row.cells().nth(key?)?.spelling().as_bytes()));
    if first_keys.is_sorted_by(|before, key| rises(before, key)) {
        let surveys = run(false);
        let follows = |before, survey: &Survey<'d>| match survey.keys {
            Keys::Rising { first, last } if rises(before, first) => Some(last),
            _ => None,
        };
        if key.is_none() || surveys.iter().try_fold(&[][..], follows).is_some() {
            return (surveys, false);
        }
    }
    let surveys = run(true);
    let in_bucket = |bucket: usize| {
        let parts = surveys.iter().filter_map(|survey| {
            if let Keys::Hashed(buckets) = &survey.keys {
                Some(&buckets[bucket])
            } else {
                None
            }
        });
        let mut seen = HashSet::with_capacity_and_hasher(
            parts.clone().map(Vec::len).sum(),
            Default::default(),
        );
        !parts.flatten().all(|&hash| seen.insert(hash))
    };
    let may_repeat = parallel::map_if(is_large, (0..BUCKETS).collect(), in_bucket).contains(&true);
    (surveys, may_repeat)
}

struct Surveyor<'a, 'd> {
    columns: Vec<(Quick, Column<'d>, Option<&'a Declaration>)>,
    key: Option<usize>,
    keys: &'a RowKeys<'d>,
    hasher: RandomState,
}

impl<'d> Surveyor<'_, 'd> {
    fn part(&self, part: Run<'d>, hashes: bool) -> Survey<'d> {
        let keys = if hashes {
            Keys::Hashed(Box::default())
        } else {
            Keys::Rising {
                first: &[],
                last: &[],
            }
        };
        let mut survey = Survey {
            part,
            rows: 0,
            all_fit: true,
            keys,
        };
        let (mut ends, mut spans, width) = (Vec::new(), Vec::new(), self.columns.len());
        for lines in part.parts(BATCH).map(Run::lines) {
            find_cell_ends(lines.as_bytes(), &mut ends);
            survey.rows += ends.len() / width;
            for (index, (quick, column, declaration)) in self.columns.iter().enumerate() {
                spans.clear();
                if index == 0 {
                    let line_after = |end: usize| end + break_len(&lines.as_bytes()[end..]);
                    let mut line = 0;
                    spans.extend(ends.chunks_exact(width).map(|row| {
                        Span::new(
                            std::mem::replace(&mut line, line_after(row[width - 1]))
                                + part.indent(),
                            row[0],
                        )
                    }));
                } else {
                    spans.extend(
                        ends.chunks_exact(width)
                            .map(|row| Span::new(row[index - 1] + 1, row[index])),
                    );
                }
                let fits = |span: Span| {
                    declaration.is_none_or(|declaration| {
                        fits_cell(
                            syntax::cell(span.slice(lines), *column),
                            declaration,
                            self.keys,
                        )
                    })
                };
                survey.all_fit = survey.all_fit && quick.all(lines.as_bytes(), &spans, &fits);
                if self.key == Some(index) {
                    self.note_keys(lines, &spans, *column, &mut survey.keys);
                }
            }
        }
        survey
    }

    fn note_keys(&self, lines: &'d str, cells: &[Span], column: Column<'d>, keys: &mut Keys<'d>) {
        let written = |span: &Span| &lines.as_bytes()[span.range()];
        match keys {
            Keys::Rising { first, last } => {
                if first.is_empty() {
                    *first = cells.first().map_or(&[], written);
                }
                if !cells
                    .iter()
                    .map(written)
                    .all(|key| rises(std::mem::replace(last, key), key))
                {
                    *keys = Keys::Unordered;
                }
            }
            Keys::Unordered => {}
            Keys::Hashed(buckets) => {
                let hash = |span: &Span| match written(span) {
                    [] | b"null" | [b'"', ..] => key_of(syntax::cell(span.slice(lines), column))
                        .map(|key| self.hasher.hash_one(key.as_bytes())),
                    bare => Some(self.hasher.hash_one(bare)),
                };
                cells
                    .iter()
                    .filter_map(hash)
                    .for_each(|hash| buckets[hash as usize % BUCKETS].push(hash));
            }
        }
    }
}
