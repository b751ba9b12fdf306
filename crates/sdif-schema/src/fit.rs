//! Whether a field or a cell fits its declaration.

use sdif_parser::{Statement, Value};

use crate::item_table::{ItemTable, contents_of};
use crate::primary_keys::PrimaryKeys;
use crate::schema::Declaration;
use crate::types::Type;

/// Whether a cell is empty, or is a `null` that is not a value of its type.
#[inline]
pub(crate) fn has_no_value(cell: Value<'_>, declaration: &Declaration) -> bool {
    matches!(cell.spelling(), "" | "\"\"")
        || (cell.is_null() && !declaration.value_type.includes_null())
}

#[inline]
pub(crate) fn fits_cell(
    cell: Value<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    if has_no_value(cell, declaration) {
        !declaration.required
    } else {
        declaration.value_type.accepts(cell, keys)
    }
}

/// Whether a cell fits, and earns no warning either.
#[inline]
pub(crate) fn fits_cell_exactly(
    cell: Value<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    if has_no_value(cell, declaration) {
        !declaration.required
    } else {
        declaration.value_type.accepts_exactly(cell, keys)
    }
}

/// Whether a field, a narrative or an object fits its row of the schema's `fields`.
pub(crate) fn fits_statement(
    statement: Statement<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    let wanted = &declaration.value_type;
    match statement {
        Statement::Field(field) if field.value().is_null() => {
            !declaration.required || wanted.includes_null()
        }
        // A table is not a field, whatever its name.
        Statement::Table(_) => true,
        _ => has_type(statement, wanted, keys),
    }
}

/// Whether a member of an `__item` block fits its row of the schema's `columns`.
pub(crate) fn fits_member(
    member: Statement<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    match member {
        Statement::Field(field) => fits_cell(field.value(), declaration, keys),
        _ => has_type(member, &declaration.value_type, keys),
    }
}

pub(crate) fn has_type(statement: Statement<'_>, wanted: &Type, keys: &PrimaryKeys<'_>) -> bool {
    match (statement, wanted) {
        (Statement::Field(field), _) => wanted.accepts(field.value(), keys),
        (Statement::Narrative(narrative), _) => wanted.accepts_text(&narrative.text(), keys),
        (Statement::Object(object), Type::List(item)) => {
            if let Some(mut values) = object.list_items() {
                return values.all(|value| item.accepts(value, keys));
            }
            let Some(list) = ItemTable::of(statement) else {
                return false;
            };
            let mut blocks = list.items();
            blocks.all(|block| has_type(contents_of(block), item, keys))
        }
        // A table is a list of objects.
        (Statement::Table(_), Type::List(item)) => item.accepts_objects(),
        _ => wanted.accepts_objects(),
    }
}
