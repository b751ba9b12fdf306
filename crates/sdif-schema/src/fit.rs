//! Whether a field or a cell fits its declaration.

use sdif_parser::{Statement, Value};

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

pub(crate) fn fits_statement(
    statement: Statement<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    let wanted = &declaration.value_type;
    match (statement, wanted) {
        (Statement::Field(field), _) if field.value().is_null() => {
            !declaration.required || wanted.includes_null()
        }
        (Statement::Field(field), _) => wanted.accepts(field.value(), keys),
        (Statement::Narrative(narrative), _) => wanted.accepts_text(&narrative.text(), keys),
        (Statement::Object(object), Type::List(item)) => match object.list_items() {
            Some(mut items) => items.all(|each| item.accepts(each, keys)),
            None => object.statements().next().is_none(),
        },
        // No type describes an object, so schemas declare one with a type of text.
        (Statement::Object(_), _) => {
            matches!(
                wanted,
                Type::Any | Type::String | Type::Path | Type::Identifier
            )
        }
        _ => true,
    }
}
