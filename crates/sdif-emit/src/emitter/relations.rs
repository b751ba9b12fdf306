//! The relation set in canonical form and in the AI view.

use std::io::{self, Write};

use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::parallel;
use sdif_parser::syntax::Syntax;

use super::{Emitter, Style};
use crate::LineWriter;
use crate::relation::{Names, TripleOrder};
use crate::savings::Aliases;
use crate::sort::{Keys, Ranked};

/// How many rows are fetched from memory together.
const BATCH_LEN: usize = 256;
/// How many rows one thread gathers at a time.
const PART_LEN: usize = 1 << 13;
/// How many rows each thread gathers before any are written. Fewer are not worth a second thread.
const ROWS_PER_THREAD: usize = 4 * PART_LEN;

impl<'d> Emitter<'d, '_> {
    pub(super) fn relations(&mut self) -> io::Result<()> {
        let names = match self.options.style {
            Style::AsWritten => Names::Written,
            Style::Expanded | Style::Compact(_) => Names::Resolved,
        };
        let order = TripleOrder::new(self.doc, names);
        let sorted = order.all_sorted();
        if sorted.is_empty() {
            return Ok(());
        }
        if let Style::Compact(aliases) = self.options.style {
            return self.subject_groups(&sorted, aliases);
        }
        self.lines.relation_header(0)?;
        if self.uses_fast_paths && sorted.len() > ROWS_PER_THREAD {
            self.rows_on_threads(&order, &sorted)
        } else {
            let keep_duplicates = self.options.keep_duplicates;
            write_rows(&mut self.lines, &order, &sorted, keep_duplicates)
        }
    }

    /// Sorted rows lie scattered over the source, so gathering them is slow. In each round, other
    /// threads gather rows while this one writes those of the round before.
    fn rows_on_threads(&mut self, order: &TripleOrder<'d>, sorted: &[Ranked]) -> io::Result<()> {
        let keep_duplicates = self.options.keep_duplicates;
        let gather = |part: &[Ranked]| {
            let mut lines = LineWriter::new(Vec::new());
            write_rows(&mut lines, order, part, keep_duplicates)?;
            Ok(lines.into_inner())
        };
        let mut gathered = Vec::new();
        for round in sorted.chunks(ROWS_PER_THREAD * parallel::threads()) {
            let (written, next) = parallel::join(
                || self.write_gathered(gathered),
                || parallel::map(round.chunks(PART_LEN).collect(), gather),
            );
            written?;
            gathered = next;
        }
        self.write_gathered(gathered)
    }

    pub(super) fn write_gathered(&mut self, parts: Vec<io::Result<Vec<u8>>>) -> io::Result<()> {
        for part in parts {
            self.lines.finished_lines(&part?)?;
        }
        Ok(())
    }

    /// Writes a `rel[subject]:` group for each subject.
    fn subject_groups(&mut self, sorted: &[Ranked], aliases: &Aliases<'d>) -> io::Result<()> {
        let syntax = Syntax::of(self.doc);
        let mut current_subject = None;
        for ranked in sorted {
            if ranked.is_duplicate() {
                continue;
            }
            let triple = syntax.triple(ranked.index());
            let subject = canonical_name(triple.subject().spelling());
            if current_subject.as_ref() != Some(&subject) {
                // After a table, a line with a raw tab would be one of its rows.
                let without_tabs = subject.replace('\t', "\\t");
                let keyword = aliases.shorten("rel");
                self.lines.group_header(0, keyword, &without_tabs)?;
                current_subject = Some(subject);
            }
            let predicate = canonical_name(aliases.shorten(triple.predicate().spelling()));
            let object = canonical_value(triple.object().spelling());
            self.lines.group_row(1, &predicate, &object)?;
        }
        Ok(())
    }
}

fn write_rows(
    lines: &mut LineWriter<impl Write>,
    order: &TripleOrder<'_>,
    sorted: &[Ranked],
    keep_duplicates: bool,
) -> io::Result<()> {
    for batch in sorted.chunks(BATCH_LEN) {
        order.prefetch(batch);
        for triple in batch {
            if keep_duplicates || !triple.is_duplicate() {
                order.write_row(triple.index(), lines)?;
            }
        }
    }
    Ok(())
}
