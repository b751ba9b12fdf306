//! Whether a block is a map, a list or a wrapped value. Reading and editing both ask here.

use sdif_lexer::keys::{ITEM, VALUE};

use crate::syntax::{Entries, Entry};
use crate::{Object, Statement};

/// The key of each item of a list that is written over several lines.
pub const DASH: &str = "-";

/// What one line is to the block that it stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A `- value` field.
    Dash,
    /// An `__item` block.
    Item,
    /// Anything called `__value`.
    Wrapped,
    /// Any other statement, or a block of rules.
    Member,
}

impl Role {
    /// The role of the statement `key`, whose alias is resolved.
    #[inline]
    pub fn new(key: &str, is_field: bool, is_object: bool) -> Self {
        match key {
            DASH if is_field => Self::Dash,
            ITEM if is_object => Self::Item,
            VALUE => Self::Wrapped,
            _ => Self::Member,
        }
    }

    /// The role of `statement`.
    #[inline]
    pub fn of(statement: Statement<'_>) -> Self {
        let is_field = matches!(statement, Statement::Field(_));
        let is_object = matches!(statement, Statement::Object(_));
        Self::new(statement.key(), is_field, is_object)
    }
}

/// What a block is as data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Nothing: an empty map, unless a type asks for a list.
    Empty,
    /// A map of its statements.
    Map,
    /// A list of `- value` fields.
    Dashes,
    /// A list of `__item` blocks.
    Blocks,
    /// A lone `__value`. The top level or an `__item` block is then that value, and any other a map.
    Wrapper,
}

impl Layout {
    /// The layout of a block whose lines have these `roles`.
    #[inline]
    pub fn new(mut roles: impl Iterator<Item = Role>) -> Self {
        match roles.next() {
            None => Self::Empty,
            Some(Role::Dash) if roles.all(|role| role == Role::Dash) => Self::Dashes,
            Some(Role::Item) if roles.all(|role| role == Role::Item) => Self::Blocks,
            Some(Role::Wrapped) if roles.next().is_none() => Self::Wrapper,
            Some(_) => Self::Map,
        }
    }

    /// The layout of `object`. Triples belong to the whole document, so they do not count.
    #[inline]
    pub fn of(object: Object<'_>) -> Self {
        Self::new(Entries::of(object).filter_map(|entry| match entry {
            Entry::Statement(statement) => Some(Role::of(statement)),
            Entry::Rules(block) => block.rules().next().map(|_| Role::Member),
            Entry::Directive(_) | Entry::Relations(_) => None,
        }))
    }

    /// Whether the block is a list.
    #[inline]
    pub fn is_list(self) -> bool {
        matches!(self, Self::Dashes | Self::Blocks)
    }
}
