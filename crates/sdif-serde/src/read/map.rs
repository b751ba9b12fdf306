//! Hands the members of a map to serde one at a time.

use sdif_lexer::keys::unescape;
use sdif_parser::Statement;
use sdif_parser::data::{Member, Members, Node, Shape};
use serde::de::{self, DeserializeSeed};

use super::error::Error;
use super::key::KeyReader;
use super::node::NodeReader;
use super::value::ValueReader;

const TERM_KEYS: [&str; 3] = ["subject", "predicate", "object"];

pub(super) struct MapAccess<'d, 'de> {
    map: NodeReader<'d, 'de>,
    members: Members<'d>,
    keys: KeyReader,
    /// Whether the map is a triple whose terms go into serde's buffer as their spellings.
    spells_terms: bool,
    /// The member whose key has been read, and whose value has not.
    current: Option<Current<'d>>,
}

/// A member. Most are statements, whose keys and spans are worked out again only for an error.
enum Current<'d> {
    Statement(Statement<'d>),
    Other(Member<'d>),
}

impl<'d> Current<'d> {
    fn member(&self) -> Member<'d> {
        match self {
            Self::Statement(statement) => Member::of(*statement),
            Self::Other(member) => member.clone(),
        }
    }

    /// `reader`, giving its spelling if the member is a term.
    fn spelled<'de>(&self, reader: ValueReader<'de>) -> ValueReader<'de> {
        let key = self.member().key;
        if TERM_KEYS.contains(&&*key) {
            reader.spelled(key == "object")
        } else {
            reader
        }
    }

    #[cold]
    fn at_value(&self, error: Error) -> Error {
        let member = self.member();
        error.in_node(member.value).inside_member(&member.key)
    }
}

impl<'d, 'de> MapAccess<'d, 'de> {
    #[inline]
    pub(super) fn new(map: NodeReader<'d, 'de>, members: Members<'d>) -> Self {
        Self {
            map,
            members,
            keys: KeyReader::default(),
            spells_terms: map.context.spells_terms && has_term_keys(map.node),
            current: None,
        }
    }

    #[cold]
    fn at_key(&self, error: Error) -> Error {
        match self.current.as_ref().map(Current::member) {
            Some(member) => error.at(member.key_span.range()).inside_member(&member.key),
            None => error,
        }
    }
}

fn has_term_keys(node: Node<'_>) -> bool {
    let Shape::Map(members) = node.shape() else {
        return false;
    };
    let terms = members.filter(|member| TERM_KEYS.contains(&&*member.key));
    terms.count() == TERM_KEYS.len()
}

impl<'de> de::MapAccess<'de> for MapAccess<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        let key = if let Some(statement) = self.members.next_statement() {
            self.current = Some(Current::Statement(statement));
            self.map.context.borrow(&unescape(statement.key()))
        } else if let Some(member) = self.members.next() {
            let key = self.map.context.borrow(&member.key);
            self.current = Some(Current::Other(member));
            key
        } else {
            self.current = None;
            return Ok(None);
        };
        match self.keys.read(seed, key, &self.map.node) {
            Ok(read) => Ok(Some(read)),
            Err(error) => Err(self.at_key(error)),
        }
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let Some(current) = &self.current else {
            return Err(Error::value_before_key());
        };
        let node = match current {
            Current::Statement(statement) => Node::of(*statement),
            Current::Other(member) => member.value,
        };
        let context = self.map.context;
        let result = match context.value_reader(node) {
            Some(mut reader) => {
                if self.spells_terms {
                    reader = current.spelled(reader);
                }
                seed.deserialize(reader)
            }
            None => seed.deserialize(NodeReader { node, context }),
        };
        result.map_err(|error| current.at_value(error))
    }
}
