//! Splitting table rows into cells.

use crate::byte_masks::{BLOCK, Masks, after, in_blocks, without_first};

/// The cells of a row.
#[inline]
pub fn cells(row: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        // Cells are short, so a plain loop beats a call to `memchr`.
        let Some(tab) = text.bytes().position(|byte| byte == b'\t') else {
            return Some(text);
        };
        rest = Some(&text[tab + 1..]);
        Some(&text[..tab])
    })
}

/// The number of cells in a row.
pub fn cell_count(row: &str) -> usize {
    memchr::memchr_iter(b'\t', row.as_bytes()).count() + 1
}

/// Sets `ends` to the offset at which each cell of `lines`, which are whole rows, ends.
pub fn find_cell_ends(lines: &[u8], ends: &mut Vec<usize>) {
    ends.clear();
    let (blocks, last) = in_blocks(lines);
    let mut previous_cr = 0;
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let Masks { lf, cr, tab, .. } = Masks::of(block);
        // The LF of a CRLF ends no cell, since its CR did.
        let mut found = tab | cr | (lf & !after(cr, previous_cr));
        previous_cr = cr;
        // Extending by a known count checks the vector's room once for the whole block.
        ends.extend((0..found.count_ones()).map(|_| {
            let end = index * BLOCK + found.trailing_zeros() as usize;
            found = without_first(found);
            end
        }));
    }
    if !matches!(lines.last(), Some(b'\n' | b'\r')) {
        ends.push(lines.len());
    }
}
