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

/// The codes that are ignored in all of a document, in one of its files, or in one statement.
#[derive(Clone, Debug, Default)]
pub struct Ignored {
    everywhere: CodeSet,
    /// By where the file starts.
    in_files: BTreeMap<usize, InFile>,
    /// Where each statement ends, by the code and where it starts. Those of one code do not overlap.
    in_statements: BTreeMap<(usize, usize), usize>,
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
            ..Self::default()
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

    /// Ignores `code` in the statement whose text is `range`. Statements come in source order.
    pub fn add_statement(&mut self, code: Code, range: Range<usize>) {
        if !self.is_in_statement(code, range.start) {
            self.in_statements
                .insert((code as usize, range.start), range.end);
        }
    }

    fn is_in_statement(&self, code: Code, offset: usize) -> bool {
        let mut before = self
            .in_statements
            .range((code as usize, 0)..=(code as usize, offset));
        before.next_back().is_some_and(|(_, &end)| offset < end)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.everywhere == CodeSet::default()
            && self.in_files.is_empty()
            && self.in_statements.is_empty()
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
            || self.is_in_statement(code, offset)
    }
}
