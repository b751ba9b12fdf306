//! The warnings that a user has asked not to see.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Code;

const WORDS: usize = Code::ALL.len().div_ceil(64);

/// A set of codes, one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CodeSet([u64; WORDS]);

impl CodeSet {
    /// Adds `code`.
    pub fn insert(&mut self, code: Code) {
        self.0[code as usize / 64] |= 1 << (code as usize % 64);
    }

    /// Whether `code` is in the set.
    pub fn contains(&self, code: Code) -> bool {
        self.0[code as usize / 64] & 1 << (code as usize % 64) != 0
    }
}

/// The codes that are ignored in all of a document, and those that are in one of its files.
#[derive(Clone, Debug, Default)]
pub struct Ignored {
    everywhere: CodeSet,
    /// By where the file starts.
    in_files: BTreeMap<usize, InFile>,
}

#[derive(Clone, Copy, Debug)]
struct InFile {
    end: usize,
    codes: CodeSet,
}

impl Ignored {
    /// Ignores `codes` in every file.
    pub fn everywhere(codes: CodeSet) -> Self {
        Self {
            everywhere: codes,
            in_files: BTreeMap::new(),
        }
    }

    /// Ignores `code` in the file whose text is `file`.
    pub fn add(&mut self, code: Code, file: Range<usize>) {
        let empty = InFile {
            end: file.end,
            codes: CodeSet::default(),
        };
        self.in_files
            .entry(file.start)
            .or_insert(empty)
            .codes
            .insert(code);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.everywhere == CodeSet::default() && self.in_files.is_empty()
    }

    /// Whether `code` is ignored at `offset`. A warning with no place counts as being in any file.
    pub fn covers(&self, code: Code, offset: Option<usize>) -> bool {
        if self.everywhere.contains(code) {
            return true;
        }
        let Some(offset) = offset else {
            return self.in_files.values().any(|file| file.codes.contains(code));
        };
        let last_before = self.in_files.range(..=offset).next_back();
        last_before.is_some_and(|(_, file)| offset <= file.end && file.codes.contains(code))
    }
}
