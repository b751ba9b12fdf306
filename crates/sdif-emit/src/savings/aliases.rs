//! Which aliases the AI view can use and still go back to the same document.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use sdif_lexer::spelling::is_key;
use sdif_parser::syntax::StatementKind;
use sdif_parser::{Document, Object};

/// The aliases of a view.
#[derive(Debug, Default)]
pub(crate) struct Aliases<'d> {
    short_by_long: HashMap<&'d str, &'d str>,
    /// In the order of the header.
    long_by_short: BTreeMap<&'d str, &'d str>,
}

impl<'d> Aliases<'d> {
    /// Adds an alias for one of the document's `names`, or gives the reason why it cannot be used.
    pub(crate) fn insert(
        &mut self,
        long: &'d str,
        short: &'d str,
        names: &HashSet<&str>,
    ) -> Result<(), &'static str> {
        if let Some(&earlier) = self.short_by_long.get(long) {
            if earlier == short {
                return Ok(());
            }
            return Err("the long name already has an alias");
        }
        if !is_key(long) || !is_key(short) {
            return Err("both names must be made of letters, digits, `_`, `-` and `.`");
        }
        if matches!(long, "include" | "alias")
            || matches!(short, "include" | "alias" | "rel" | "rules")
        {
            return Err("it uses a reserved word");
        }
        if !names.contains(long) {
            return Err("no key, table, column or predicate has the long name");
        }
        if names.contains(short) {
            return Err("the short name would collide with a name in the document");
        }
        if self.long_by_short.contains_key(short) {
            return Err("the short name would collide with another alias");
        }
        self.short_by_long.insert(long, short);
        self.long_by_short.insert(short, long);
        Ok(())
    }

    /// The alias of `long`, or else `long` itself.
    pub(crate) fn shorten<'a>(&'a self, long: &'a str) -> &'a str {
        self.short_by_long.get(long).copied().unwrap_or(long)
    }

    /// The `short=long` entries of the `alias[…]` line.
    pub(crate) fn header_entries(&self) -> Vec<String> {
        let mut entries = Vec::new();
        for (short, long) in &self.long_by_short {
            entries.push(format!("{short}={long}"));
        }
        entries
    }
}

/// Every name that an alias would rename.
pub(crate) fn names_in<'d>(doc: &'d Document<'d>) -> HashSet<&'d str> {
    let mut names = HashSet::default();
    for triple in doc.relations() {
        names.insert(triple.predicate().spelling());
    }
    if doc.relations().len() > 0 {
        names.insert("rel");
    }
    let mut objects: Vec<Object<'_>> = vec![doc.root()];
    while let Some(object) = objects.pop() {
        for statement in object.statements() {
            names.insert(statement.key());
            match StatementKind::of(statement) {
                StatementKind::Object(inner) => objects.push(inner),
                StatementKind::Table(table) => {
                    names.extend(table.columns().map(|column| column.name()));
                }
                StatementKind::Field(_) | StatementKind::Narrative(_) => {}
            }
        }
    }
    names
}
