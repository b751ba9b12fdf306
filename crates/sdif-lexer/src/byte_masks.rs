//! Sixty-four bytes classified at once, as one bit for each byte.
//!
//! Bit 0 stands for the first byte. Written with bit 0 on the left, and `→` for a tab:
//!
//! ```text
//! text                a → b ␣ → c ⏎
//! tab                 0 1 0 0 1 0 0
//! space               0 0 0 1 0 0 0
//! after(space)        0 0 0 0 1 0 0    each bit moved on by one byte
//! after(space) & tab  0 0 0 0 1 0 0    a cell ends with a space
//! below_first(that)   1 1 1 1 0 0 0    the bytes before the first such place
//! ```
//!
//! So a question about 64 bytes takes a few instructions, and no branch.

use crate::window::Window;

/// How many bytes one mask covers.
pub(crate) const BLOCK: usize = 64;

/// For each character of interest, the bytes of a block that are that character.
#[derive(Clone, Copy, Default)]
pub(crate) struct Masks {
    pub(crate) lf: u64,
    pub(crate) cr: u64,
    pub(crate) tab: u64,
    pub(crate) space: u64,
    pub(crate) hash: u64,
    /// `"` and `[`, which open strings and lists.
    pub(crate) opener: u64,
}

impl Masks {
    #[inline(always)]
    pub(crate) fn of(block: &[u8; BLOCK]) -> Self {
        Self {
            lf: find(block, [b'\n']),
            cr: find(block, [b'\r']),
            tab: find(block, [b'\t']),
            space: find(block, [b' ']),
            hash: find(block, [b'#']),
            opener: find(block, [b'"', b'[']),
        }
    }
}

#[inline(always)]
fn find<const N: usize>(block: &[u8; BLOCK], wanted: [u8; N]) -> u64 {
    let (windows, _) = block.as_chunks::<{ Window::WIDTH }>();
    let mut mask = 0;
    for (index, window) in windows.iter().enumerate() {
        mask |= u64::from(Window::at(window).any_of(wanted)) << (index * Window::WIDTH);
    }
    mask
}

/// The whole blocks of `bytes`, and the rest padded with zeros.
#[inline(always)]
pub(crate) fn in_blocks(bytes: &[u8]) -> (&[[u8; BLOCK]], [u8; BLOCK]) {
    let (blocks, rest) = bytes.as_chunks();
    let mut last = [0; BLOCK];
    last[..rest.len()].copy_from_slice(rest);
    (blocks, last)
}

/// The bytes that follow one marked in `mask`, or the last one of the block `before`.
#[inline(always)]
pub(crate) fn after(mask: u64, before: u64) -> u64 {
    mask << 1 | before >> (BLOCK - 1)
}

/// The bytes before the first that `mask` marks; all of them, if it marks none.
#[inline(always)]
pub(crate) fn below_first(mask: u64) -> u64 {
    mask.wrapping_sub(1) & !mask
}

/// `mask` without its first mark.
#[inline(always)]
pub(crate) fn without_first(mask: u64) -> u64 {
    mask & mask.wrapping_sub(1)
}
