//! The relation set in canonical form and in the AI view.

use std::io;

use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::parallel;
use sdif_parser::syntax::Syntax;

use crate::ai::Aliases;
use crate::emitter::{Emitter, Style};
use crate::relation::{Names, Ranked, TripleOrder};

/// How many rows one thread gathers at a time.
const PART: usize = 1 << 13;

impl<'d> Emitter<'d, '_> {
    pub(crate) fn relations(&mut self) -> io::Result<()> {
        let names = if matches!(self.style, Style::AsWritten) {
            Names::Written
        } else {
            Names::Resolved
        };
        let order = TripleOrder::new(self.form.doc, names);
        let sorted = order.all_sorted();
        match self.style {
            _ if sorted.is_empty() => Ok(()),
            Style::Compact(aliases) => self.groups(&sorted, aliases),
            _ => self.block(&order, &sorted),
        }
    }

    /// Sorted rows lie scattered over the source, so other threads gather them while this one writes.
    fn block(&mut self, order: &TripleOrder<'d>, sorted: &[Ranked]) -> io::Result<()> {
        let keep_duplicates = self.form.keep_duplicates;
        let gather = |part: &[Ranked]| {
            let mut lines = Vec::new();
            for batch in part.chunks(256) {
                order.warm(batch);
                for entry in batch
                    .iter()
                    .filter(|entry| keep_duplicates || !entry.is_duplicate())
                {
                    lines.extend_from_slice(b"  ");
                    lines.extend_from_slice(order.row(entry.index()));
                    lines.push(b'\n');
                }
            }
            lines
        };
        self.out.text("rel:\n")?;
        if sorted.len() <= 4 * PART {
            return self.out.bytes(&gather(sorted));
        }
        let mut write =
            |parts: Vec<Vec<u8>>| parts.iter().try_for_each(|lines| self.out.bytes(lines));
        let mut ready = Vec::new();
        for batch in sorted.chunks(4 * PART * parallel::threads()) {
            let written;
            (written, ready) = parallel::join(
                || write(ready),
                || parallel::map(batch.chunks(PART).collect(), gather),
            );
            written?;
        }
        write(ready)
    }

    fn groups(&mut self, sorted: &[Ranked], aliases: &Aliases<'d>) -> io::Result<()> {
        let syntax = Syntax::of(self.form.doc);
        let mut open = None;
        for triple in sorted
            .iter()
            .filter(|entry| !entry.is_duplicate())
            .map(|entry| syntax.triple(entry.index()))
        {
            let subject = canonical_name(triple.subject().spelling());
            if open.as_ref() != Some(&subject) {
                // After a table, a line with a raw tab would be one of its rows.
                self.out.line(
                    0,
                    &[
                        aliases.shorten("rel"),
                        "[",
                        &subject.replace('\t', "\\t"),
                        "]:",
                    ],
                )?;
                open = Some(subject);
            }
            let predicate = canonical_name(aliases.shorten(triple.predicate().spelling()));
            self.out.line(
                1,
                &[
                    &predicate,
                    " ",
                    &canonical_value(triple.object().spelling()),
                ],
            )?;
        }
        Ok(())
    }
}
