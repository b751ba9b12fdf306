//! Whether a field or a cell fits its declaration.

use sdif_parser::Value;
use sdif_parser::data::{Layout, Node};

use crate::keys::PrimaryKeys;
use crate::schema::Declaration;
use crate::types::Type;

/// Whether a cell is empty, or is a `null` that is not a value of its type.
#[inline]
pub(crate) fn has_no_value(cell: Value<'_>, declaration: &Declaration) -> bool {
    matches!(cell.spelling(), "" | "\"\"")
        || (cell.is_null() && !declaration.value_type.includes_null())
}

/// Whether a cell, or a member of an `__item` block, fits its row of the schema's `columns`.
#[inline]
pub(crate) fn fits_cell(cell: Node<'_>, declaration: &Declaration, keys: &PrimaryKeys<'_>) -> bool {
    match cell {
        Node::Value(value) if has_no_value(value, declaration) => !declaration.required,
        _ => has_type(cell, &declaration.value_type, keys),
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
pub(crate) fn fits_field(
    field: Node<'_>,
    declaration: &Declaration,
    keys: &PrimaryKeys<'_>,
) -> bool {
    let wanted = &declaration.value_type;
    match field {
        Node::Value(value) if value.is_null() => !declaration.required || wanted.includes_null(),
        // A table is not a field, whatever its name.
        Node::Table(_) => true,
        _ => has_type(field, wanted, keys),
    }
}

pub(crate) fn has_type(node: Node<'_>, wanted: &Type, keys: &PrimaryKeys<'_>) -> bool {
    match (node, wanted) {
        (Node::Value(value), _) => wanted.accepts(value, keys),
        (Node::Narrative(narrative), _) => wanted.accepts_text(&narrative.text(), keys),
        // A table is a list of objects.
        (Node::Table(_), Type::List(item)) => item.accepts_objects(),
        (_, Type::List(item)) => {
            is_list_block(node) && node.items().all(|each| has_type(each, item, keys))
        }
        _ => wanted.accepts_objects(),
    }
}

/// Whether `node` is a list that is written over several lines, or an empty block.
pub(crate) fn is_list_block(node: Node<'_>) -> bool {
    node.is_empty_block() || matches!(node, Node::Object(object) if Layout::of(object).is_list())
}
