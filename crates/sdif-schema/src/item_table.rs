//! A table that is not written as one: a list of `__item` blocks, or an empty list.
//!
//! The serde and JSON writers choose these forms when the rows differ in their members, when a
//! member is a list or an object, and when there are no rows.
//!
//! ```text
//! tasks:
//!   __item:
//!     id T1
//!     hours 3
//!   __item:
//!     id T2
//! ```

use sdif_parser::syntax::Entries;
use sdif_parser::{Object, Statement, Value, ValueKind};

use crate::schema::Schema;

pub(crate) const ITEM: &str = "__item";
const VALUE: &str = "__value";

#[derive(Clone, Copy)]
pub(crate) struct ItemTable<'d> {
    /// An object of nothing but `__item` blocks, or a field with the value `[]`.
    pub(crate) statement: Statement<'d>,
}

impl<'d> ItemTable<'d> {
    pub(crate) fn of(statement: Statement<'d>) -> Option<Self> {
        let is_table = match statement {
            Statement::Field(field) => is_empty_list(field.value()),
            Statement::Object(object) => object.statements().all(|each| as_item(each).is_some()),
            _ => false,
        };
        is_table.then_some(Self { statement })
    }

    pub(crate) fn name(self) -> &'d str {
        self.statement.key()
    }

    /// The blocks that stand for rows. Their members are the cells.
    pub(crate) fn items(self) -> impl Iterator<Item = Object<'d>> {
        let statements = match self.statement {
            Statement::Object(object) => Some(object.statements()),
            _ => None,
        };
        statements.into_iter().flatten().filter_map(as_item)
    }

    /// The value of the field `column` in each item that has one other than `null`.
    pub(crate) fn keys(self, column: &str) -> impl Iterator<Item = Value<'d>> {
        let cells = self.items().filter_map(move |item| item.field(column));
        cells.filter(|cell| !cell.is_null())
    }
}

fn as_item(statement: Statement<'_>) -> Option<Object<'_>> {
    match statement {
        Statement::Object(object) if object.key() == ITEM => Some(object),
        _ => None,
    }
}

/// What an item stands for: its lone `__value`, or else the block itself.
pub(crate) fn contents_of(item: Object<'_>) -> Statement<'_> {
    let mut members = item.statements();
    match (members.next(), members.next()) {
        (Some(only), None) if only.key() == VALUE => only,
        _ => Statement::Object(item),
    }
}

/// Whether an item only wraps a `__value`, and so is no row.
pub(crate) fn is_wrapper(item: Object<'_>) -> bool {
    contents_of(item).key() == VALUE
}

/// Whether `value` is `[]`.
pub(crate) fn is_empty_list(value: Value<'_>) -> bool {
    value.kind() == ValueKind::List && value.items().next().is_none()
}

/// Whether `statement` is `key:` with nothing under it.
pub(crate) fn is_empty_object(statement: Statement<'_>) -> bool {
    matches!(statement, Statement::Object(object) if Entries::of(object).next().is_none())
}

/// Calls `visit` with the name of each such table inside `object`, and each of its rows' keys.
pub(crate) fn for_each_item_key<'d>(
    object: Object<'d>,
    schema: Option<&Schema>,
    visit: &mut impl FnMut(&'d str, Value<'d>),
) {
    for statement in object.statements() {
        let Statement::Object(inner) = statement else {
            continue;
        };
        if let Some(table) = ItemTable::of(statement) {
            let primary_key = schema.and_then(|schema| schema.primary_key(table.name()));
            for key in table.keys(primary_key.unwrap_or("id")) {
                visit(table.name(), key);
            }
        }
        for_each_item_key(inner, schema, visit);
    }
}
