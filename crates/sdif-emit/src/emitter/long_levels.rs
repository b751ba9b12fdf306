//! Writing a level of many small blocks on several threads.

use std::io;

use sdif_parser::parallel;
use sdif_parser::syntax::Entries;

use super::Emitter;

/// About how much source one thread takes at a time, in bytes.
const PART_LEN: usize = 1 << 17;
/// How many parts each thread writes to memory before they go out.
const PARTS_PER_THREAD: usize = 4;

impl<'d> Emitter<'d, '_> {
    /// Does what [`Emitter::blocks`] does.
    #[inline]
    pub(super) fn blocks_on_threads(&mut self, level: Entries<'d>, depth: usize) -> io::Result<()> {
        if self.uses_fast_paths && level.is_long() {
            self.long_level(level, depth)
        } else {
            self.blocks(level, depth)
        }
    }

    fn long_level(&mut self, level: Entries<'d>, depth: usize) -> io::Result<()> {
        let mut round = Vec::new();
        for part in level.parts(PART_LEN) {
            // A large block is not copied through memory.
            let has_large_block = part.source_len() > 2 * PART_LEN;
            if has_large_block || round.len() == PARTS_PER_THREAD * parallel::threads() {
                self.round(std::mem::take(&mut round), depth)?;
            }
            if has_large_block {
                self.blocks(part, depth)?;
            } else {
                round.push(part);
            }
        }
        self.round(round, depth)
    }

    fn round(&mut self, parts: Vec<Entries<'d>>, depth: usize) -> io::Result<()> {
        let (doc, options) = (self.doc, self.options);
        let written = parallel::map(parts, |part| {
            let mut bytes = Vec::with_capacity(part.source_len());
            let mut emitter = Emitter::new(doc, options, &mut bytes);
            emitter.blocks(part, depth)?;
            emitter.lines.flush()?;
            drop(emitter);
            Ok(bytes)
        });
        self.write_gathered(written)
    }
}
