//! The types that a schema gives to the values of one document.
//!
//! Without them a value's type comes from its spelling, so a bare `1.10` is a number. A schema lays a
//! [`Typing`] over each field, column and predicate that it declares, and [`Node`] obeys it, so every
//! reader of data does. The text and the views stay as they are, and with them the hash.

use foldhash::HashMap;
use sdif_lexer::quote;
use sdif_lexer::spelling::is_number;

use super::Node;
use super::spread::SpreadObjects;
use crate::{Column, Document, Field, Row, Span, Statement, Table, TripleRef, Value, ValueKind};

/// How a single value is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scalar {
    /// By its spelling.
    #[default]
    Any,
    /// As the text that is written.
    Text,
    /// As a number or a boolean. Quotes around digits do not count.
    NotText,
}

/// How the values of one declaration are read. The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Typing {
    /// How many lists the scalars are inside.
    pub lists: u16,
    /// How the scalars are read.
    pub scalar: Scalar,
    /// Whether `null` and an empty cell are the lack of a value.
    pub is_optional: bool,
}

/// What overrides the spelling of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReadAs {
    Spelling,
    Text,
    Null,
    /// A list, whose items are read so.
    ListOf(Typing),
}

impl Typing {
    /// `value`, read so.
    #[inline]
    pub fn apply(self, value: Value<'_>) -> Value<'_> {
        if self == Self::default() {
            value
        } else {
            self.overriding(value)
        }
    }

    fn overriding(self, value: Value<'_>) -> Value<'_> {
        if self.is_optional && self.lacks_value(value) {
            return value.read_as(ReadAs::Null);
        }
        if self.lists > 0 {
            if value.kind() != ValueKind::List {
                return value;
            }
            let items = Self {
                lists: self.lists - 1,
                is_optional: false,
                ..self
            };
            return value.read_as(ReadAs::ListOf(items));
        }
        match self.scalar {
            Scalar::Any => value,
            Scalar::Text => value.read_as(ReadAs::Text),
            Scalar::NotText => {
                let text = quote::plain_inside(value.spelling()).unwrap_or(value.spelling());
                // A reference may name its table first, as `users#1` does.
                let text = text.rsplit('#').next().unwrap_or(text);
                if is_number(text) {
                    value.respelled(text).read_as(ReadAs::Spelling)
                } else {
                    value
                }
            }
        }
    }

    fn lacks_value(self, value: Value<'_>) -> bool {
        let can_be_text = self.lists == 0 && self.scalar != Scalar::NotText;
        match value.spelling() {
            "" if !value.is_always_string() => true,
            // These spell the empty string, but a number or a list cannot be that.
            "" | "\"\"" => !can_be_text,
            _ => value.is_null(),
        }
    }
}

/// The typings of one document.
#[derive(Clone, Debug, Default)]
pub struct Typings {
    /// By where the key of a statement or the name of a column starts.
    by_place: HashMap<usize, Typing>,
    /// For subjects and for objects, by predicate.
    terms: HashMap<Box<str>, [Typing; 2]>,
    /// By index among all the columns of the document. Empty if none is typed.
    columns: Vec<Typing>,
    pub(super) spread: SpreadObjects,
}

impl Typings {
    /// Types a field. For an empty block, a typing with lists makes it an empty list.
    pub fn set_statement(&mut self, statement: Statement<'_>, typing: Typing) {
        self.by_place.insert(statement.key_span().start, typing);
    }

    /// Types the cells of a column.
    pub fn set_column(&mut self, column: Column<'_>, typing: Typing) {
        self.by_place.insert(column.span.start(), typing);
    }

    /// Has those cells of a table or a block whose names are `name.…` read as the one object `name`.
    pub fn set_spread_object(&mut self, holder: Statement<'_>, name: &str, is_optional: bool) {
        self.spread.add(holder.key_span().start, name, is_optional);
    }

    /// Whether each cell of `table` is a member of its row, and none is of an object inside.
    pub fn is_flat(table: Table<'_>) -> bool {
        !table.doc.tree.typings.spread.are_in(table.key)
    }

    /// Types the terms of the triples that have `predicate`.
    pub fn set_terms(&mut self, predicate: &str, subject: Typing, object: Typing) {
        self.terms.insert(predicate.into(), [subject, object]);
    }

    /// Whether the field or the column whose name starts at `name_start` has a type.
    pub fn declares(&self, name_start: usize) -> bool {
        self.at(Span::at(name_start)).scalar != Scalar::Any
    }

    /// Makes these the typings of `doc`, for which they were worked out.
    pub fn lay_over(mut self, doc: &mut Document<'_>) {
        self.columns = doc
            .tree
            .columns
            .iter()
            .map(|&column| self.at(column))
            .collect();
        doc.tree.typings = self;
    }

    #[inline]
    fn at(&self, name: Span) -> Typing {
        if self.by_place.is_empty() {
            return Typing::default();
        }
        self.by_place
            .get(&name.start())
            .copied()
            .unwrap_or_default()
    }

    #[inline]
    pub(super) fn field<'d>(&self, field: Field<'d>) -> Value<'d> {
        self.at(field.key).apply(field.value())
    }

    pub(super) fn is_list(&self, key: Span) -> bool {
        !key.is_empty() && self.at(key).lists > 0
    }

    #[inline]
    fn of_terms(&self, triple: TripleRef<'_>) -> [Typing; 2] {
        if self.terms.is_empty() {
            return Default::default();
        }
        self.terms
            .get(&*triple.predicate().text())
            .copied()
            .unwrap_or_default()
    }

    /// A subject is a string, unless its type says otherwise.
    pub(super) fn subject<'d>(&self, triple: TripleRef<'d>) -> Node<'d> {
        match self.of_terms(triple) {
            [typing, _] if typing.scalar == Scalar::NotText => {
                Node::Value(typing.apply(triple.subject()))
            }
            _ => Node::Name(triple.subject()),
        }
    }

    pub(super) fn object<'d>(&self, triple: TripleRef<'d>) -> Node<'d> {
        let [_, typing] = self.of_terms(triple);
        Node::Value(typing.apply(triple.object()))
    }

    /// The typing of each column of `table`, and then the default without end.
    #[inline]
    pub fn of_columns(table: Table<'_>) -> impl Iterator<Item = Typing> {
        let own = table.doc.tree.typings.columns.get(table.columns.range());
        let own = own.unwrap_or_default().iter().copied();
        own.chain(std::iter::repeat(Typing::default()))
    }

    /// The cells of `row`, each read as its column's type.
    #[inline]
    pub fn cells(row: Row<'_>) -> impl Iterator<Item = Value<'_>> {
        let typed = row.cells().zip(Self::of_columns(row.table));
        typed.map(|(cell, typing)| typing.apply(cell))
    }
}
