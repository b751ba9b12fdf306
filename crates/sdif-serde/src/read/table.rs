//! A table as a sequence of maps. What its header says is worked out once, not for each cell.

use std::borrow::Cow;

use sdif_lexer::cells::cells;
use sdif_lexer::keys::unescape;
use sdif_parser::data::{Node, Typing, Typings};
use sdif_parser::{Row, Span, Table, Value, syntax};
use serde::de::{self, DeserializeSeed, Visitor};

use super::error::Error;
use super::key::KeyReader;
use super::node::{Context, NodeReader};
use super::sequence::{Item, visit_items};
use super::value::ValueReader;

struct Column<'de> {
    key: Cow<'de, str>,
    holds_strings: bool,
    typing: Typing,
}

pub(super) fn visit_table<'de, V: Visitor<'de>>(
    table: Table<'_>,
    context: &Context<'de>,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut columns = Vec::new();
    for (column, typing) in table.columns().zip(Typings::of_columns(table)) {
        columns.push(Column {
            key: context.borrow(&unescape(column.name())),
            holds_strings: column.holds_strings(),
            typing,
        });
    }
    let rows = table.rows().map(|row| RowReader {
        row,
        columns: &columns,
        context,
    });
    visit_items(rows, visitor)
}

#[derive(Clone, Copy)]
struct RowReader<'d, 'de> {
    row: Row<'d>,
    columns: &'d [Column<'de>],
    context: &'d Context<'de>,
}

impl<'d, 'de> RowReader<'d, 'de> {
    fn as_node(self) -> NodeReader<'d, 'de> {
        NodeReader {
            node: Node::Row(self.row),
            context: self.context,
        }
    }
}

impl<'de> Item<'de> for RowReader<'_, 'de> {
    #[inline]
    fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }

    fn node(&self) -> Node<'_> {
        Node::Row(self.row)
    }
}

impl<'de> de::Deserializer<'de> for RowReader<'_, 'de> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let source = self.context.source;
        visitor.visit_map(RowAccess {
            row: Node::Row(self.row),
            source,
            columns: self.columns.iter(),
            cells: cells(&source[self.row.span()]),
            keys: KeyReader::default(),
            current: None,
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.as_node().deserialize_enum(name, variants, visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct seq tuple tuple_struct map struct identifier
    }
}

struct RowAccess<'d, 'de, C> {
    row: Node<'d>,
    source: &'de str,
    columns: std::slice::Iter<'d, Column<'de>>,
    cells: C,
    keys: KeyReader,
    /// The cell whose key has been read, and whose value has not.
    current: Option<Cell<'d, 'de>>,
}

#[derive(Clone, Copy)]
struct Cell<'d, 'de> {
    column: &'d Column<'de>,
    written: &'de str,
}

impl<'de> Cell<'_, 'de> {
    #[inline]
    fn value(self, source: &str) -> Value<'de> {
        let start = Span::of(self.written, source).start();
        self.column.typing.apply(syntax::cell_at(
            self.written,
            start,
            self.column.holds_strings,
        ))
    }
}

impl<'de, C: Iterator<Item = &'de str>> de::MapAccess<'de> for RowAccess<'_, 'de, C> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let (Some(column), Some(written)) = (self.columns.next(), self.cells.next()) else {
            return Ok(None);
        };
        let cell = Cell { column, written };
        self.current = Some(cell);
        match self.keys.read(seed, column.key.clone(), &self.row) {
            Ok(key) => Ok(Some(key)),
            Err(error) => {
                let span = cell.value(self.source).span();
                Err(error.at(span).inside_member(&column.key))
            }
        }
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let Some(cell) = self.current else {
            return Err(Error::value_before_key());
        };
        let result = seed.deserialize(ValueReader::new(cell.value(self.source)));
        result.map_err(|error| {
            let node = Node::Value(cell.value(self.source));
            error.in_node(node).inside_member(&cell.column.key)
        })
    }
}
