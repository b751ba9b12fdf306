//! The items of a sequence, and the members of a map.

use std::borrow::Cow;

use sdif_lexer::keys::unescape;

use super::spread::members_under;
use super::{Layout, Node, Record, Typings};
use crate::syntax::{Entries, Entry};
use crate::{Object, Row, Span, Statement, TripleRef};

/// The items of a sequence.
pub struct Items<'d>(Box<dyn Iterator<Item = Node<'d>> + 'd>);

impl<'d> Items<'d> {
    /// The sequence of `nodes`.
    pub fn new(nodes: impl Iterator<Item = Node<'d>> + 'd) -> Self {
        Self(Box::new(nodes))
    }

    /// The items, if `object` is a list.
    #[inline]
    pub(super) fn of_object(object: Object<'d>) -> Option<Self> {
        match Layout::of(object) {
            Layout::Empty if object.doc.tree.typings.is_list(object.key) => {}
            layout if layout.is_list() => {}
            _ => return None,
        }
        Some(Self::new(object.statements().map(|item| match item {
            Statement::Object(block) => Node::item(block),
            dash => Node::of(dash),
        })))
    }
}

impl<'d> Iterator for Items<'d> {
    type Item = Node<'d>;

    #[inline]
    fn next(&mut self) -> Option<Node<'d>> {
        self.0.next()
    }
}

/// A key of a map, and its value.
#[derive(Clone, Debug)]
pub struct Member<'d> {
    /// The key, unescaped.
    pub key: Cow<'d, str>,
    /// Where a problem with the key is shown: at the value, if the key is not written beside it.
    pub key_span: Span,
    /// The value.
    pub value: Node<'d>,
}

impl<'d> Member<'d> {
    /// The member that `statement` is.
    #[inline(always)]
    pub fn of(statement: Statement<'d>) -> Self {
        Self {
            key: unescape(statement.key()),
            key_span: statement.parts().1,
            value: Node::of(statement),
        }
    }

    /// A member whose key is not written beside its value.
    pub(super) fn implied(key: impl Into<Cow<'d, str>>, value: Node<'d>) -> Self {
        Self {
            key: key.into(),
            key_span: value.span().into(),
            value,
        }
    }
}

/// The members of a map.
pub struct Members<'d>(Source<'d>);

enum Source<'d> {
    Object(ObjectMembers<'d>),
    Row(Box<dyn Iterator<Item = Member<'d>> + 'd>),
    Triple { triple: TripleRef<'d>, next: u8 },
}

impl<'d> Members<'d> {
    /// The statements of `object`, then `rel` if it `has_rel`, then `rules` if it has any.
    #[inline]
    pub(super) fn of_object(object: Object<'d>, has_rel: bool) -> Self {
        Self(Source::Object(ObjectMembers::new(object, has_rel)))
    }

    pub(super) fn listed(members: Vec<Member<'d>>) -> Self {
        Self(Source::Row(Box::new(members.into_iter())))
    }

    pub(super) fn of_row(row: Row<'d>) -> Self {
        if !Typings::is_flat(row.table) {
            return members_under(Record::Row(row), "");
        }
        let pairs = row.table.columns().zip(Typings::cells(row));
        let members =
            pairs.map(|(column, cell)| Member::implied(unescape(column.name()), Node::Value(cell)));
        Self(Source::Row(Box::new(members)))
    }

    pub(super) fn of_triple(triple: TripleRef<'d>) -> Self {
        Self(Source::Triple { triple, next: 0 })
    }

    /// The next member, if it is a statement, which is cheaper to hand over than a [`Member`].
    /// Those that are left afterwards come from `next`.
    #[inline(always)]
    pub fn next_statement(&mut self) -> Option<Statement<'d>> {
        match &mut self.0 {
            Source::Object(members) => members.next_statement(),
            Source::Row(_) | Source::Triple { .. } => None,
        }
    }
}

impl<'d> Iterator for Members<'d> {
    type Item = Member<'d>;

    #[inline]
    fn next(&mut self) -> Option<Member<'d>> {
        match &mut self.0 {
            Source::Object(members) => members.next(),
            Source::Row(members) => members.next(),
            Source::Triple { triple, next } => {
                let member = term(*triple, *next)?;
                *next += 1;
                Some(member)
            }
        }
    }
}

fn term(triple: TripleRef<'_>, position: u8) -> Option<Member<'_>> {
    let typings = &triple.doc.tree.typings;
    match position {
        0 => Some(Member::implied("subject", typings.subject(triple))),
        1 => Some(Member::implied("predicate", Node::Name(triple.predicate()))),
        2 => Some(Member::implied("object", typings.object(triple))),
        _ => None,
    }
}

struct ObjectMembers<'d> {
    object: Object<'d>,
    entries: Entries<'d>,
    /// Whether `rel` is still to come.
    has_rel: bool,
    /// Whether rules have been passed, and `rules` is still to come.
    has_rules: bool,
}

impl<'d> ObjectMembers<'d> {
    #[inline]
    fn new(object: Object<'d>, has_rel: bool) -> Self {
        Self {
            object,
            entries: Entries::of(object),
            has_rel,
            has_rules: false,
        }
    }

    #[inline(always)]
    fn next_statement(&mut self) -> Option<Statement<'d>> {
        for entry in &mut self.entries {
            match entry {
                Entry::Statement(statement) => return Some(statement),
                Entry::Rules(block) => self.has_rules |= block.rules().next().is_some(),
                Entry::Directive(_) | Entry::Relations(_) => {}
            }
        }
        None
    }

    #[inline]
    fn next(&mut self) -> Option<Member<'d>> {
        if let Some(statement) = self.next_statement() {
            return Some(Member::of(statement));
        }
        if std::mem::take(&mut self.has_rel) {
            return Some(Member::implied("rel", Node::Relations(self.object.doc)));
        }
        if std::mem::take(&mut self.has_rules) {
            return Some(Member::implied("rules", Node::Rules(self.object)));
        }
        None
    }
}
