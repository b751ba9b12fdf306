//! The fast path for tables: a first pass over the rows, which builds no diagnostics.
//!
//! Only the parts that fail it are read again, by the general code, for a report.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::quality::RandomState;
use sdif_lexer::cells::find_cell_ends;
use sdif_lexer::line::break_len;
use sdif_parser::data::{Node, row_key};
use sdif_parser::syntax::{self, Run};
use sdif_parser::{Column, Span, Table, parallel};

use super::quick::QuickTest;
use crate::fit::fits_cell_exactly;
use crate::keys::PrimaryKeys;
use crate::schema::Declaration;

/// The bytes of rows that one thread takes at a time.
const PART_BYTES: usize = 1 << 20;
/// The bytes of rows that are split at once, and then judged a column at a time while they are in
/// the processor's cache.
const BATCH_BYTES: usize = 16 << 10;
/// How many keys are looked at to guess whether all of them rise.
const SAMPLED_KEYS: usize = 1000;
const BUCKETS: usize = 16;

/// What was learned of a table.
pub(super) struct TableSurvey<'d> {
    pub(super) parts: Vec<PartSurvey<'d>>,
    /// If false, no two rows have the same primary key.
    pub(super) keys_may_repeat: bool,
}

/// What was learned of one part of a table.
pub(super) struct PartSurvey<'d> {
    pub(super) run: Run<'d>,
    pub(super) row_count: usize,
    pub(super) all_fit: bool,
    keys: KeySummary<'d>,
}

/// What is kept of a part's primary keys, to tell whether any two are the same.
#[derive(Clone)]
enum KeySummary<'d> {
    /// Each key [`rises`] from the one before, so none repeats. Both are empty at the start.
    Rising { first: &'d [u8], last: &'d [u8] },
    /// They were expected to rise, and did not.
    Unordered,
    /// Their hashes, divided by their low bits so that each bucket can be searched on its own.
    Hashed(Box<[Vec<u64>; BUCKETS]>),
}

/// Whether `key` is longer than `before`, or as long and greater, as with `T9`, `T10`, `T11`.
/// A quoted key never rises, since `"T9"` is the same key as `T9`.
#[inline]
fn rises(before: &[u8], key: &[u8]) -> bool {
    (before.len(), before) < (key.len(), key) && key[0] != b'"'
}

/// Surveys `table`, which has one of `declarations` for each column.
pub(super) fn survey<'d>(
    table: Table<'d>,
    declarations: &[Option<&Declaration>],
    key_column: Option<usize>,
    keys: &PrimaryKeys<'d>,
) -> TableSurvey<'d> {
    let mut columns = Vec::new();
    for (column, &declaration) in table.columns().zip(declarations) {
        // The quick tests know nothing of bounds.
        let unbounded = declaration.filter(|declaration| !declaration.bounds.is_set());
        let wanted = unbounded.map(|declaration| &declaration.value_type);
        let test = QuickTest::new(wanted, column.holds_strings());
        columns.push(ColumnCheck {
            column,
            declaration,
            test,
        });
    }
    let surveyor = Surveyor {
        columns,
        key_column,
        keys,
        hasher: RandomState::default(),
    };
    let runs: Vec<_> = Run::all(table)
        .flat_map(|run| run.parts(PART_BYTES))
        .collect();
    let is_large = runs.iter().map(|run| run.lines().len()).sum::<usize>() > PART_BYTES;
    let survey_parts = |start: KeySummary<'d>| {
        parallel::map_if(is_large, runs.clone(), |run| {
            surveyor.part(run, start.clone())
        })
    };

    // Keys are often counters, which can be told apart without hashing them.
    if key_column.is_none_or(|column| first_keys_rise(table, column)) {
        let parts = survey_parts(KeySummary::Rising {
            first: &[],
            last: &[],
        });
        if key_column.is_none() || all_keys_rise(&parts) {
            return TableSurvey {
                parts,
                keys_may_repeat: false,
            };
        }
    }
    let parts = survey_parts(KeySummary::Hashed(Box::default()));
    let buckets = (0..BUCKETS).collect();
    let repeats = parallel::map_if(is_large, buckets, |bucket| has_equal_hashes(&parts, bucket));
    TableSurvey {
        parts,
        keys_may_repeat: repeats.contains(&true),
    }
}

fn first_keys_rise(table: Table<'_>, key_column: usize) -> bool {
    let mut before: &[u8] = &[];
    for row in table.rows().take(SAMPLED_KEYS) {
        if let Some(cell) = row.cells().nth(key_column) {
            let key = cell.spelling().as_bytes();
            if !rises(before, key) {
                return false;
            }
            before = key;
        }
    }
    true
}

/// Whether the keys rise within each part, and from each part to the next.
fn all_keys_rise(parts: &[PartSurvey<'_>]) -> bool {
    let mut before: &[u8] = &[];
    for part in parts {
        match part.keys {
            KeySummary::Rising { first, last } if rises(before, first) => before = last,
            _ => return false,
        }
    }
    true
}

fn has_equal_hashes(parts: &[PartSurvey<'_>], bucket: usize) -> bool {
    let mut lists = Vec::new();
    for part in parts {
        if let KeySummary::Hashed(buckets) = &part.keys {
            lists.push(&buckets[bucket]);
        }
    }
    let count = lists.iter().map(|hashes| hashes.len()).sum();
    let mut seen = HashSet::with_capacity_and_hasher(count, Default::default());
    for hashes in lists {
        for &hash in hashes {
            if !seen.insert(hash) {
                return true;
            }
        }
    }
    false
}

struct ColumnCheck<'a, 'd> {
    column: Column<'d>,
    declaration: Option<&'a Declaration>,
    test: QuickTest,
}

struct Surveyor<'a, 'd> {
    columns: Vec<ColumnCheck<'a, 'd>>,
    key_column: Option<usize>,
    keys: &'a PrimaryKeys<'d>,
    hasher: RandomState,
}

impl<'d> Surveyor<'_, 'd> {
    fn part(&self, run: Run<'d>, keys: KeySummary<'d>) -> PartSurvey<'d> {
        let mut survey = PartSurvey {
            run,
            row_count: 0,
            all_fit: true,
            keys,
        };
        let mut cell_ends = Vec::new();
        let mut cells = Vec::new();
        for batch in run.parts(BATCH_BYTES) {
            let lines = batch.lines();
            find_cell_ends(lines.as_bytes(), &mut cell_ends);
            survey.row_count += cell_ends.len() / self.columns.len();
            for (index, check) in self.columns.iter().enumerate() {
                self.find_cells(batch, &cell_ends, index, &mut cells);
                if survey.all_fit
                    && let Some(declaration) = check.declaration
                {
                    let fits = |span: Span| {
                        let cell = syntax::cell(span.slice(lines), check.column);
                        fits_cell_exactly(cell, declaration, self.keys)
                    };
                    survey.all_fit = check.test.all_fit(lines.as_bytes(), &cells, &fits);
                }
                if self.key_column == Some(index) {
                    self.note_keys(lines, &cells, check.column, &mut survey.keys);
                }
            }
        }
        survey
    }

    /// Fills `cells` with the places of one column's cells in the lines of `batch`.
    #[inline]
    fn find_cells(&self, batch: Run<'d>, ends: &[usize], column: usize, cells: &mut Vec<Span>) {
        let width = self.columns.len();
        let rows = ends.chunks_exact(width);
        cells.clear();
        if column > 0 {
            // A cell starts after the tab that ends the one before it.
            cells.extend(rows.map(|ends| Span::new(ends[column - 1] + 1, ends[column])));
            return;
        }
        let (lines, indent) = (batch.lines().as_bytes(), batch.indent());
        let mut line_start = 0;
        for ends in rows {
            cells.push(Span::new(line_start + indent, ends[0]));
            let line_end = ends[width - 1];
            line_start = line_end + break_len(&lines[line_end..]);
        }
    }

    fn note_keys(
        &self,
        lines: &'d str,
        cells: &[Span],
        column: Column<'d>,
        summary: &mut KeySummary<'d>,
    ) {
        let bytes = lines.as_bytes();
        match summary {
            KeySummary::Rising { first, last } => {
                if first.is_empty()
                    && let Some(cell) = cells.first()
                {
                    *first = &bytes[cell.range()];
                }
                for cell in cells {
                    let key = &bytes[cell.range()];
                    if !rises(last, key) {
                        *summary = KeySummary::Unordered;
                        return;
                    }
                    *last = key;
                }
            }
            KeySummary::Unordered => {}
            KeySummary::Hashed(buckets) => {
                for cell in cells {
                    let hash = match &bytes[cell.range()] {
                        // Only these spellings can differ from the text of their key.
                        [] | b"null" | [b'"', ..] => {
                            let cell = syntax::cell(cell.slice(lines), column);
                            let Some(key) = row_key(Node::Value(cell)) else {
                                continue;
                            };
                            self.hasher.hash_one(key.as_bytes())
                        }
                        bare => self.hasher.hash_one(bare),
                    };
                    buckets[hash as usize % BUCKETS].push(hash);
                }
            }
        }
    }
}
