//! The fast path for table rows: passing over many at once, with no look at their cells.

use crate::byte_masks::{BLOCK, Masks, after, below_first, in_blocks, without_first};

/// What every ordinary row of one table looks like.
#[derive(Clone, Copy, Debug)]
pub struct RowShape<'a> {
    /// The spaces before the first cell.
    pub indent: usize,
    /// The number of cells.
    pub cells: usize,
    /// The name of the first column. A row that starts with it may be the header again.
    pub first_column: &'a [u8],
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
    /// Whether some row may hold a `"` or a `[`.
    pub has_openers: bool,
}

impl Stretch {
    /// Adds the stretch that comes right after this one.
    pub fn append(&mut self, next: Self) {
        self.len += next.len;
        self.rows += next.rows;
        self.has_crlf |= next.has_crlf;
        self.has_openers |= next.has_openers;
    }
}

/// The rows at the start of `bytes` that have no fault, have no space at the edge of a cell, and do
/// not start as a heading or a ruler would.
///
/// It stops before the first line that is in any way unusual, which the caller reads with care.
pub fn ordinary_rows(bytes: &[u8], shape: &RowShape<'_>) -> Stretch {
    let mut found = Stretch::default();
    let mut previous = Masks::default();
    // The tabs of the current row so far. A row may span several blocks.
    let mut tabs = 0;
    let (blocks, last) = in_blocks(bytes);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let masks = Masks::of(block);
        let unusual = unusual_bytes(&masks, &previous);
        let mut row_ends = masks.lf & below_first(unusual);
        let mut uncounted_tabs = masks.tab;
        found.has_crlf |= masks.cr != 0;
        found.has_openers |= masks.opener != 0;
        while row_ends != 0 {
            let end = index * BLOCK + row_ends.trailing_zeros() as usize;
            let this_row = below_first(row_ends);
            tabs += (uncounted_tabs & this_row).count_ones() as usize;
            if tabs + 1 != shape.cells || !is_ordinary(&bytes[found.len..end], shape) {
                return found;
            }
            found.len = end + 1;
            found.rows += 1;
            tabs = 0;
            uncounted_tabs &= !this_row;
            row_ends = without_first(row_ends);
        }
        if unusual != 0 {
            break;
        }
        tabs += uncounted_tabs.count_ones() as usize;
        previous = masks;
    }
    found
}

/// The bytes that may start a comment, mark a space at a cell's edge, or follow a lone CR.
#[inline(always)]
fn unusual_bytes(masks: &Masks, previous: &Masks) -> u64 {
    let after_space = after(masks.space, previous.space);
    let after_tab = after(masks.tab, previous.tab);
    let comment_start = (after_space | after_tab) & masks.hash;
    let space_ends_cell = after_space & (masks.tab | masks.lf | masks.cr);
    let space_starts_cell = after_tab & masks.space;
    let after_lone_cr = after(masks.cr, previous.cr) & !masks.lf;
    comment_start | space_ends_cell | space_starts_cell | after_lone_cr
}

#[inline(always)]
fn is_ordinary(line: &[u8], shape: &RowShape<'_>) -> bool {
    let Some((indent, row @ [first, ..])) = line.split_at_checked(shape.indent) else {
        return false;
    };
    let may_be_header = shape.first_column.first() == Some(first)
        && matches!(
            row.strip_prefix(shape.first_column),
            Some([] | [b'\t' | b'\r', ..])
        );
    // The last is `…` in UTF-8.
    let may_be_ruler = matches!(
        row,
        [b'-' | b':', b'-' | b':', ..]
            | [b'=', b'=', ..]
            | [b'.', b'.', b'.', ..]
            | [0xE2, 0x80, 0xA6, ..]
    );
    indent.iter().all(|&byte| byte == b' ')
        && !matches!(first, b' ' | b'\t' | b'\r' | b'#')
        && !may_be_header
        && !may_be_ruler
        && line.len() <= shape.max_len
        && (line.len() <= shape.max_list_len || memchr::memchr(b'[', line).is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHAPE: RowShape<'_> = RowShape {
        indent: 2,
        cells: 2,
        first_column: b"id",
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
            "  id\tb\n",
            "  ---\t---\n",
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
