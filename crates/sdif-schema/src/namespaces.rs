//! Which node a name stands for, however it is spelled.
//!
//! Under `@namespace v http://e.org/v#`, the terms `v:a`, `http://e.org/v#a` and
//! `"<http://e.org/v#a>"` are one node. Queries, rules, pictures and the editor all ask here.

use std::borrow::Cow;
use std::collections::BTreeMap;

use sdif_parser::{Directive, Document};

use crate::iri;

/// What a plain name is appended to when nothing else is said.
pub const DEFAULT_BASE: &str = "urn:sdif:";

/// What an `@base` or an `@namespace` directive says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Declared<'d> {
    /// `None` for the base.
    pub prefix: Option<&'d str>,
    /// Without any quotes or angle brackets. It is not checked.
    pub iri: &'d str,
}

impl<'d> Declared<'d> {
    /// What `directive` says, if it is one of the two.
    pub fn by(directive: Directive<'d>) -> Option<Self> {
        let mut args = directive.args();
        let prefix = match directive.name() {
            "base" => None,
            "namespace" => Some(args.next()?.trim_end_matches(':')),
            _ => return None,
        };
        let iri = args.next().unwrap_or_default();
        let iri = iri.trim_matches(['"', '<', '>']);
        Some(Self { prefix, iri })
    }
}

/// What a document's names are relative to.
#[derive(Clone, Debug, Default)]
pub struct Namespaces {
    /// What plain names are appended to, unless it is [`DEFAULT_BASE`].
    pub base: Option<String>,
    prefixes: BTreeMap<String, String>,
}

impl Namespaces {
    /// Those of `doc`. A directive that holds no absolute IRI says nothing.
    pub fn of(doc: &Document<'_>) -> Self {
        let mut all: Vec<_> = doc.directives().filter_map(Declared::by).collect();
        // Of two that disagree, the same one must count however the directives are ordered.
        all.sort();
        let mut namespaces = Self::default();
        for declared in all {
            if iri::is_absolute(declared.iri) {
                namespaces.declare(declared);
            }
        }
        namespaces
    }

    /// Adds a base or a prefix, and tells whether it now has that meaning: an earlier one stays.
    pub fn declare(&mut self, Declared { prefix, iri }: Declared<'_>) -> bool {
        let meaning = match prefix {
            Some(prefix) => {
                let entry = self.prefixes.entry(prefix.to_owned());
                entry.or_insert_with(|| iri.to_owned())
            }
            None => self.base.get_or_insert_with(|| iri.to_owned()),
        };
        meaning == iri
    }

    /// Adds the base and the prefixes of `other` that this has no meaning for.
    pub fn adopt(&mut self, other: &Self) {
        self.base = self.base.take().or_else(|| other.base.clone());
        for (prefix, iri) in other.prefixes() {
            self.declare(Declared {
                prefix: Some(prefix),
                iri,
            });
        }
    }

    /// What plain names are appended to.
    pub fn base(&self) -> &str {
        self.base.as_deref().unwrap_or(DEFAULT_BASE)
    }

    /// Each prefix with its namespace, in the order of the prefixes.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let prefixes = self.prefixes.iter();
        prefixes.map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()))
    }

    /// The namespace of the prefix that `name` starts with, and the rest of `name`.
    pub fn split_prefixed<'t>(&self, name: &'t str) -> Option<(&str, &'t str)> {
        let (prefix, rest) = name.split_once(':')?;
        Some((self.prefixes.get(prefix)?, rest))
    }

    /// The IRI that `name` stands for. It is borrowed exactly when `name` is that IRI already.
    pub fn iri<'t>(&self, name: &'t str) -> Cow<'t, str> {
        if let Some((namespace, rest)) = self.split_prefixed(name) {
            Cow::Owned(iri::append_name(namespace, rest))
        } else if iri::is_absolute(name) {
            Cow::Borrowed(name)
        } else {
            Cow::Owned(iri::append_name(self.base(), name))
        }
    }

    /// The node that the text of a term stands for. Two terms of documents with the same base are
    /// one node exactly when this is equal.
    ///
    /// It is the node's plain name if it has one, and otherwise its IRI. So most terms are their
    /// own answer, and cost nothing.
    #[inline]
    pub fn node<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let may_have_another_spelling = text.contains(':')
            && (text.starts_with('<')
                || text.starts_with(self.base())
                || self.split_prefixed(text).is_some());
        if may_have_another_spelling {
            self.node_under(self.base(), text)
        } else {
            Cow::Borrowed(text)
        }
    }

    /// [`Self::node`], for comparing with documents that may have another base.
    pub fn shared_node<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match self.base {
            Some(_) => self.node_under(DEFAULT_BASE, text),
            None => self.node(text),
        }
    }

    /// The name that the node of `text` has under `base`, or else its IRI.
    fn node_under<'t>(&self, base: &str, text: &'t str) -> Cow<'t, str> {
        if is_blank_node(text) {
            return Cow::Borrowed(text);
        }
        let whole = match iri::in_brackets(text) {
            Some(inside) => Cow::Borrowed(inside),
            None => self.iri(text),
        };
        if let Some(rest) = whole.strip_prefix(base)
            && let Some(name) = iri::decode(rest)
            && !is_blank_node(&name)
            && !iri::is_absolute(&name)
            && iri::append_name(base, &name) == whole
        {
            return Cow::Owned(name.into_owned());
        }
        whole
    }
}

/// Whether `text` is written as a blank node, which means nothing outside its document.
pub fn is_blank_node(text: &str) -> bool {
    text.starts_with("_:")
}
