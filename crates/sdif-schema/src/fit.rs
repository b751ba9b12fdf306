//! Whether a field or a cell fits its declaration.

use sdif_parser::data::{Layout, Node, Shape};
use sdif_parser::{Statement, Value};

use crate::keys::PrimaryKeys;
use crate::schema::Declaration;
use crate::types::Type;

/// Whether a cell is empty, or is a `null` that is not a value of its type.
#[inline]
pub(crate) fn has_no_value(cell: Value<'_>, declaration: &Declaration) -> bool {
    matches!(cell.spelling(), "" | "\"\"")
        || (cell.is_null() && !declaration.value_type.includes_null())
}

/// Whether `value` is empty text, which `min 0` allows where it would not be otherwise.
pub(crate) fn is_allowed_empty(value: Value<'_>, declaration: &Declaration) -> bool {
    matches!(value.spelling(), "" | "\"\"")
        && declaration.value_type.is_text()
        && declaration.bounds.min_count() == Some(0)
}

/// Whether a cell, or a member of an `__item` block, fits its row of the schema's `columns`.
#[inline]
pub(crate) fn fits_cell(cell: Node<'_>, declaration: &Declaration, keys: &PrimaryKeys<'_>) -> bool {
    match cell {
        Node::Value(value) if has_no_value(value, declaration) => {
            !declaration.required || is_allowed_empty(value, declaration)
        }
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
    let Declaration {
        value_type, bounds, ..
    } = declaration;
    if has_no_value(cell, declaration) {
        let may_be_too_short = bounds.is_set() && cell.spelling() == "\"\"";
        return !declaration.required && !may_be_too_short;
    }
    value_type.accepts_exactly(cell, keys)
        && (!bounds.is_set() || bounds.broken_by(Node::Value(cell), value_type).is_none())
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
        Node::Value(value) if is_allowed_empty(value, declaration) => true,
        // A table is not a field, whatever its name.
        Node::Table(_) => true,
        _ => has_type(field, wanted, keys),
    }
}

pub(crate) fn has_type(node: Node<'_>, wanted: &Type, keys: &PrimaryKeys<'_>) -> bool {
    match (node, wanted) {
        (Node::Value(value), _) => wanted.accepts(value, keys),
        (Node::Narrative(narrative), _) => wanted.accepts_text(&narrative.text(), keys),
        (_, Type::Object) => matches!(node.shape(), Shape::Map(_)),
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

/// Whether `statement` is an object, and no list.
pub(crate) fn is_object(statement: Statement<'_>) -> bool {
    matches!(Node::of(statement).shape(), Shape::Map(_))
}
