//! Table rows: splitting one into cells, and skipping many ordinary ones at once.

use crate::window::Window;

/// The cells of a row.
#[inline]
pub fn cells(row: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(row);
    // Cells are short, so a plain loop beats a call to `memchr`.
    std::iter::from_fn(move || {
        let text = rest?;
        let tab = text.bytes().position(|byte| byte == b'\t');
        rest = tab.map(|at| &text[at + 1..]);
        Some(tab.map_or(text, |at| &text[..at]))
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
    let mut cr_before = 0;
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let Masks { lf, cr, tab, .. } = Masks::of(block);
        let mut found = tab | cr | (lf & !after(cr, std::mem::replace(&mut cr_before, cr)));
        ends.extend((0..found.count_ones()).map(|_| {
            let end = index * BLOCK + found.trailing_zeros() as usize;
            found &= found - 1;
            end
        }));
    }
    if !matches!(lines.last(), Some(b'\n' | b'\r')) {
        ends.push(lines.len());
    }
}

/// What every ordinary row of one table looks like.
#[derive(Clone, Copy, Debug)]
pub struct RowShape {
    /// The spaces before the first cell.
    pub indent: usize,
    /// The number of cells.
    pub cells: usize,
    /// The longest row that cannot hold an overlong cell.
    pub max_len: usize,
    /// The longest row that cannot hold too deep a list.
    pub max_list_len: usize,
}

/// A stretch of ordinary rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stretch {
    /// Its length in bytes, the last line break included.
    pub len: usize,
    /// The number of rows.
    pub rows: usize,
    /// Whether some row may end with CRLF.
    pub has_crlf: bool,
}

const BLOCK: usize = 64;

/// The whole blocks of `bytes`, and the rest padded with zeros.
#[inline(always)]
fn in_blocks(bytes: &[u8]) -> (&[[u8; BLOCK]], [u8; BLOCK]) {
    let (blocks, rest) = bytes.as_chunks();
    let mut last = [0; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    (blocks, last)
}

/// The bytes that follow one marked in `now`, or in the block `before`.
#[inline(always)]
fn after(now: u64, before: u64) -> u64 {
    now << 1 | before >> (BLOCK - 1)
}

/// For each byte of a block, one bit per character of interest.
#[derive(Clone, Copy, Default)]
struct Masks {
    lf: u64,
    cr: u64,
    tab: u64,
    space: u64,
    hash: u64,
}

impl Masks {
    #[inline(always)]
    fn of(block: &[u8; BLOCK]) -> Self {
        let lanes = block.as_chunks::<{ Window::WIDTH }>().0;
        let find = |byte| {
            lanes.iter().rev().fold(0, |mask, lane| {
                mask << Window::WIDTH | u64::from(Window::at(lane).any_of([byte]))
            })
        };
        Self {
            lf: find(b'\n'),
            cr: find(b'\r'),
            tab: find(b'\t'),
            space: find(b' '),
            hash: find(b'#'),
        }
    }

    /// The bytes that may start a comment, mark a space at a cell's edge, or follow a lone CR.
    #[inline(always)]
    fn unusual(&self, before: &Self) -> u64 {
        let (after_space, after_tab) =
            (after(self.space, before.space), after(self.tab, before.tab));
        (after_space & (self.hash | self.tab | self.lf | self.cr))
            | (after_tab & (self.hash | self.space))
            | (after(self.cr, before.cr) & !self.lf)
    }
}

/// The rows at the start of `bytes` about which a parser has nothing to say.
///
/// It stops before the first line that is in any way unusual, which the caller then reads with care.
pub fn ordinary_rows(bytes: &[u8], shape: &RowShape) -> Stretch {
    let mut found = Stretch::default();
    let mut before = Masks::default();
    let mut tabs = 0;
    let (blocks, last) = in_blocks(bytes);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let masks = Masks::of(block);
        let unusual = masks.unusual(&before);
        let below_first = |mask: u64| mask.wrapping_sub(1) & !mask;
        let (mut breaks, mut uncounted) = (masks.lf & below_first(unusual), masks.tab);
        found.has_crlf |= masks.cr != 0;
        while breaks != 0 {
            let end = index * BLOCK + breaks.trailing_zeros() as usize;
            tabs += (uncounted & below_first(breaks)).count_ones() as usize;
            if tabs + 1 != shape.cells || !is_ordinary(&bytes[found.len..end], shape) {
                return found;
            }
            uncounted &= !below_first(breaks);
            breaks &= breaks - 1;
            (found.len, found.rows, tabs) = (end + 1, found.rows + 1, 0);
        }
        if unusual != 0 {
            break;
        }
        tabs += uncounted.count_ones() as usize;
        before = masks;
    }
    found
}

#[inline(always)]
fn is_ordinary(line: &[u8], shape: &RowShape) -> bool {
    let Some((indent, [first, ..])) = line.split_at_checked(shape.indent) else {
        return false;
    };
    indent.iter().all(|&byte| byte == b' ')
        && !matches!(first, b' ' | b'\t' | b'\r' | b'#')
        && line.len() <= shape.max_len
        && (line.len() <= shape.max_list_len || memchr::memchr(b'[', line).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHAPE: RowShape = RowShape {
        indent: 2,
        cells: 2,
        max_len: 200,
        max_list_len: 20,
    };

    #[test]
    fn stops_before_each_unusual_line_wherever_a_block_ends() {
        let long = format!("  a\t{}\n", "b".repeat(200));
        let unusual = [
            "\n",
            "a\tb\n",
            "   a\tb\n",
            "  a\n",
            "  a\tb\tc\n",
            "  a \tb\n",
            "  a\t b\n",
            "  a\tb \n",
            "  \tb\n",
            "  a\t#\n",
            "  a\tb #\n",
            "  #\tb\n",
            "  a\tb\r  c\n",
            "  a\tb \r\n",
            "  a\t[[[[[[[[[[]]]]]]]]]]\n",
            &long,
        ];
        for line in unusual {
            for padding in 1..140 {
                let good = format!("  {}\ta#b c\n  a\t\r\n", "x".repeat(padding));
                let found = ordinary_rows(format!("{good}{line}  a\tb\n").as_bytes(), &SHAPE);
                assert_eq!(
                    (found.len, found.rows),
                    (good.len(), 2),
                    "{line:?} after {padding}"
                );
            }
        }
    }
}
