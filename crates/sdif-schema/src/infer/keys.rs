//! The keys of one document's tables, and which tables a value could refer to.

use std::borrow::Cow;

use foldhash::HashSet;

/// A set of tables, as one bit for each. This bounds the work that one value can cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TableSet(u128);

impl TableSet {
    pub(super) const ALL: Self = Self(u128::MAX);
    /// Only so many tables can be the target of a `Ref`.
    pub(super) const CAPACITY: usize = u128::BITS as usize;

    pub(super) fn insert(&mut self, bit: usize) {
        self.0 |= 1 << bit;
    }

    pub(super) fn remove(&mut self, bit: usize) {
        self.0 &= !(1 << bit);
    }

    pub(super) fn bits(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            if self.0 == 0 {
                return None;
            }
            let bit = self.0.trailing_zeros() as usize;
            self.remove(bit);
            Some(bit)
        })
    }
}

/// The keys of one table in one document.
pub(super) struct TableKeys<'d> {
    pub(super) table: &'d str,
    pub(super) keys: HashSet<Cow<'d, str>>,
}

impl TableKeys<'_> {
    /// Whether `text` is a key, plain or as `table#key`.
    fn has(&self, text: &str) -> bool {
        if self.keys.contains(text) {
            return true;
        }
        let rest = text.strip_prefix(self.table);
        let key = rest.and_then(|rest| rest.strip_prefix('#'));
        key.is_some_and(|key| self.keys.contains(key))
    }
}

/// What the references in one document may name.
#[derive(Default)]
pub(super) struct DocumentKeys<'d> {
    /// Whether they may also name rows of other documents.
    pub(super) may_be_elsewhere: bool,
    present: TableSet,
    /// By the bit of their table.
    tables: Vec<Option<TableKeys<'d>>>,
}

impl<'d> DocumentKeys<'d> {
    pub(super) fn insert(&mut self, bit: usize, keys: TableKeys<'d>) {
        if self.tables.len() <= bit {
            self.tables.resize_with(bit + 1, || None);
        }
        self.tables[bit] = Some(keys);
        self.present.insert(bit);
    }

    /// Those of `tables` in which `text` is a key.
    #[inline]
    pub(super) fn having(&self, text: &str, tables: TableSet) -> TableSet {
        let mut having = TableSet::default();
        for bit in TableSet(tables.0 & self.present.0).bits() {
            if self.tables[bit].as_ref().is_some_and(|keys| keys.has(text)) {
                having.insert(bit);
            }
        }
        having
    }
}
