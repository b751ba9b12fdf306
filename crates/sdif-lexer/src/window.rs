//! Sixteen bytes classified at once, for short tokens: a loop over bytes would mispredict at the end
//! of each.
//!
//! An answer has one bit for each byte, bit 0 for the first. In `T1 owned_by…`, with bit 0 on the
//! left, the name bytes are `1101111111…`. Inverted, that is `0010000000…`, and its two trailing
//! zeros are the length of the name `T1`.

use wide::u8x16;

/// The start of some bytes. Past their end it holds line breaks.
#[derive(Clone, Copy, Debug)]
pub struct Window(u8x16);

impl Window {
    /// How many bytes a window holds.
    pub const WIDTH: usize = 16;

    /// The window at the start of `bytes`.
    #[inline(always)]
    pub fn at(bytes: &[u8]) -> Self {
        #[cold]
        #[inline(never)]
        fn pad(bytes: &[u8], padded: &mut [u8; 16]) {
            padded[..bytes.len()].copy_from_slice(bytes);
        }
        // Both ways end in one load from memory, so the usual one keeps the window in a register.
        let mut padded;
        let chunk = match bytes.first_chunk() {
            Some(chunk) => chunk,
            None => {
                padded = [b'\n'; Self::WIDTH];
                pad(bytes, &mut padded);
                &padded
            }
        };
        Self(u8x16::from_array(*chunk))
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> u8x16 {
        self.0.simd_eq(u8x16::splat(byte))
    }

    #[inline(always)]
    fn within(self, first: u8, last: u8) -> u8x16 {
        // A byte below `first` wraps round to a large offset, so one comparison tests both ends.
        let offset = self.0 - u8x16::splat(first);
        offset.min(u8x16::splat(last - first)).simd_eq(offset)
    }

    /// A bit for each byte that is one of `wanted`.
    #[inline(always)]
    pub fn any_of<const N: usize>(self, wanted: [u8; N]) -> u32 {
        wanted
            .into_iter()
            .fold(u8x16::splat(0), |found, byte| found | self.equal(byte))
            .to_bitmask()
    }

    /// A bit for each byte that is the same in `other`.
    #[inline(always)]
    pub fn same_as(self, other: Self) -> u32 {
        self.0.simd_eq(other.0).to_bitmask()
    }

    /// A bit for each ASCII digit.
    #[inline(always)]
    pub fn digits(self) -> u32 {
        self.within(b'0', b'9').to_bitmask()
    }

    /// A bit for each ASCII letter or digit, and each of `_ - . / :`.
    #[inline(always)]
    pub fn name_bytes(self) -> u32 {
        // Setting bit 5 turns an ASCII capital into its small letter. `-` to `:` is `-./0123456789:`.
        let letters = Self(self.0 | u8x16::splat(0x20)).within(b'a', b'z');
        (letters | self.within(b'-', b':') | self.equal(b'_')).to_bitmask()
    }
}

/// How many of `bytes` come before the first that `stops` marks. It must mark a line break.
#[inline(always)]
pub fn len_until(bytes: &[u8], stops: impl Fn(Window) -> u32) -> usize {
    let mut start = 0;
    loop {
        match stops(Window::at(&bytes[start..])) as u16 {
            0 => start += Window::WIDTH,
            found => return start + found.trailing_zeros() as usize,
        }
    }
}

/// The length of the ASCII name that `bytes` start with.
#[inline(always)]
pub fn name_len(bytes: &[u8]) -> usize {
    len_until(bytes, |window| !window.name_bytes())
}

/// The length of the ASCII key that `bytes` start with.
#[inline(always)]
pub fn ascii_key_len(bytes: &[u8]) -> usize {
    len_until(bytes, |window| {
        !window.name_bytes() | window.any_of([b'/', b':'])
    })
}
