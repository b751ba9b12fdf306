//! What the values of one field, column or kind of term have in common, and so their type.

use sdif_lexer::spelling::is_date;
use sdif_parser::data::{Layout, Node};
use sdif_parser::{Value, ValueKind};

use super::across::AllTexts;
use super::choices::Choices;
use super::keys::{DocumentKeys, TableSet};
use crate::calendar::{is_exact_date_time, is_exact_duration, is_real_date};
use crate::types::{AnyKey, Type};

/// Lists are described down to this depth, and may hold anything below it.
const DEEPEST_LIST: usize = 8;

/// The broad sort of some values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Sort {
    /// There has been no value.
    #[default]
    Unknown,
    Boolean,
    Number,
    Text,
    /// Several of the three above.
    Scalar,
    List,
    /// `key:` with nothing under it, which may be a list or an object.
    EmptyBlock,
    Object,
    /// No type but `null` covers them.
    Mixed,
}

impl Sort {
    pub(super) fn is_scalar(self) -> bool {
        matches!(
            self,
            Self::Boolean | Self::Number | Self::Text | Self::Scalar
        )
    }

    #[inline]
    fn joined_with(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Unknown, _) => other,
            (Self::EmptyBlock, block @ (Self::List | Self::Object))
            | (block @ (Self::List | Self::Object), Self::EmptyBlock) => block,
            _ if self.is_scalar() && other.is_scalar() => Self::Scalar,
            _ => Self::Mixed,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Values {
    pub(super) sort: Sort,
    // Each of these holds for every scalar so far.
    pub(super) all_integers: bool,
    /// None holds a space.
    pub(super) all_words: bool,
    all_identifiers: bool,
    all_dates: bool,
    all_date_times: bool,
    all_durations: bool,
    /// The tables in which every scalar so far is a key.
    keys_of: TableSet,
    pub(super) texts: AllTexts,
    choices: Choices,
    /// The items of every list so far.
    items: Option<Box<Values>>,
    /// How many lists these values are inside.
    depth: usize,
}

impl Default for Values {
    fn default() -> Self {
        Self {
            sort: Sort::Unknown,
            all_integers: true,
            all_words: true,
            all_identifiers: true,
            all_dates: true,
            all_date_times: true,
            all_durations: true,
            keys_of: TableSet::ALL,
            texts: AllTexts::default(),
            choices: Choices::default(),
            items: None,
            depth: 0,
        }
    }
}

impl Values {
    /// Adds a value. Where `null` stands for the lack of one, the caller leaves it out.
    #[inline]
    pub(super) fn add(&mut self, value: Value<'_>, keys: &DocumentKeys<'_>) {
        let sort = match value.kind() {
            ValueKind::Boolean => Sort::Boolean,
            ValueKind::Number => Sort::Number,
            ValueKind::String => Sort::Text,
            ValueKind::List => return self.add_list(Node::Value(value), keys),
            _ => Sort::Mixed,
        };
        self.note(sort);
        let text = value.text();
        // A test that has failed once is not made again.
        self.all_integers =
            self.all_integers && sort == Sort::Number && Type::Integer.accepts(value, &AnyKey);
        self.all_identifiers =
            self.all_identifiers && Type::Identifier.accepts_text(&text, &AnyKey);
        self.all_words = self.all_words && (self.all_identifiers || !text.contains(' '));
        // Eight digits are a `Date` too, but far more often a code.
        self.all_dates = self.all_dates && is_date(&text) && is_real_date(&text);
        self.all_date_times = self.all_date_times && is_exact_date_time(&text);
        self.all_durations = self.all_durations && is_exact_duration(&text);
        self.keys_of = keys.having(&text, self.keys_of);
        let is_name = match sort {
            Sort::Text => self.all_words && !self.all_dates && !self.all_date_times,
            _ => self.all_integers || (sort == Sort::Number && self.sort == Sort::Scalar),
        };
        if is_name && keys.may_be_elsewhere {
            self.texts.add(&text);
        } else {
            self.texts.rule_out();
        }
        if sort == Sort::Text {
            self.choices.add(&text);
        }
    }

    /// Adds a value that may be written as a block.
    pub(super) fn add_node(&mut self, node: Node<'_>, keys: &DocumentKeys<'_>) {
        match node {
            Node::Value(value) => self.add(value, keys),
            Node::Narrative(_) => self.add_prose(),
            Node::Object(object) => match Layout::of(object) {
                Layout::Empty => self.note(Sort::EmptyBlock),
                Layout::Dashes | Layout::Blocks => self.add_list(node, keys),
                Layout::Map | Layout::Wrapper => self.note(Sort::Object),
            },
            // A table is a list of objects.
            _ => {
                if let Some(items) = self.start_list() {
                    items.note(Sort::Object);
                }
            }
        }
    }

    /// A narrative is meant for free text, however little this one holds.
    fn add_prose(&mut self) {
        self.note(Sort::Text);
        self.all_integers = false;
        self.all_words = false;
        self.all_identifiers = false;
        self.all_dates = false;
        self.all_date_times = false;
        self.all_durations = false;
        self.keys_of = TableSet::default();
        self.texts.rule_out();
        self.choices.rule_out();
    }

    fn add_list(&mut self, list: Node<'_>, keys: &DocumentKeys<'_>) {
        if let Some(items) = self.start_list() {
            for item in list.items() {
                items.add_node(item, keys);
            }
        }
    }

    /// Notes a list, and gives the place for its items unless they are too deep to describe.
    fn start_list(&mut self) -> Option<&mut Self> {
        if self.depth == DEEPEST_LIST {
            self.note(Sort::Mixed);
            return None;
        }
        self.note(Sort::List);
        let depth = self.depth + 1;
        let new_items = || {
            Box::new(Self {
                depth,
                ..Self::default()
            })
        };
        Some(self.items.get_or_insert_with(new_items))
    }

    #[inline]
    fn note(&mut self, sort: Sort) {
        self.sort = self.sort.joined_with(sort);
    }

    pub(super) fn compact(&mut self) {
        self.texts.compact();
        if let Some(items) = &mut self.items {
            items.compact();
        }
    }

    /// The items of the innermost lists, or these values if they are not lists.
    pub(super) fn innermost(&self) -> &Self {
        match &self.items {
            Some(items) if self.sort == Sort::List => items.innermost(),
            _ => self,
        }
    }

    /// The tables of which all these values, or all their items, are keys.
    pub(super) fn referable_tables(&self) -> TableSet {
        let innermost = self.innermost();
        if innermost.sort.is_scalar() {
            innermost.keys_of
        } else {
            TableSet::default()
        }
    }

    /// The narrowest type that the values have. `role` says what its innermost part may be.
    pub(super) fn narrowest_type(&self, role: Role<'_>) -> Type {
        match (self.sort, role) {
            (Sort::List, _) if let Some(items) = &self.items => {
                Type::List(Box::new(items.narrowest_type(role)))
            }
            (sort, _) if !sort.is_scalar() => Type::Any,
            (_, Role::Reference(table)) => Type::Ref(table.to_owned()),
            (Sort::Boolean, _) => Type::Boolean,
            (Sort::Number, _) if self.all_integers => Type::Integer,
            (Sort::Number, _) => Type::Decimal,
            _ if self.all_dates => Type::Date,
            _ if self.all_date_times => Type::DateTime,
            _ if self.all_durations => Type::Duration,
            (Sort::Text, Role::Data) if let Some(listed) = self.choices.listed() => {
                Type::one_of(listed)
            }
            _ if self.all_identifiers => Type::Identifier,
            _ => Type::String,
        }
    }
}

/// What some values are for.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Data,
    /// They name things, so there will be others, however few there have been.
    Name,
    /// They are keys of this table.
    Reference(&'a str),
}
