//! From the names that data has to those that a document writes, and back.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_lexer::keys;
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

/// The key of each item of a list that is written over several lines.
pub(crate) const DASH: &str = "-";

/// A document's aliases. Most documents have none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    long_by_short: HashMap<String, String>,
    short_by_long: HashMap<String, String>,
}

impl Names {
    pub(crate) fn of(doc: &Document<'_>) -> Self {
        Self::from_pairs(Syntax::of(doc).aliases().collect())
    }

    /// The aliases that are each given as a short name and a long one.
    pub(crate) fn from_pairs(mut aliases: Vec<(&str, &str)>) -> Self {
        let mut names = Self::default();
        // Sorted, so that of two aliases for one name it is always the same that gets written.
        aliases.sort_unstable();
        for (short, long) in aliases {
            names.long_by_short.insert(short.into(), long.into());
            names.short_by_long.insert(long.into(), short.into());
        }
        names
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.long_by_short.is_empty()
    }

    /// The name that `short` stands for, if it is an alias.
    pub(crate) fn long_name(&self, short: &str) -> Option<&str> {
        self.long_by_short.get(short).map(String::as_str)
    }

    /// The name that `written` stands for.
    pub(crate) fn resolve<'a>(&'a self, written: &'a str) -> &'a str {
        self.long_by_short.get(written).map_or(written, |long| long)
    }

    /// The name that a caller means, who may use an alias too.
    pub(crate) fn meant<'a>(&'a self, given: &'a str) -> &'a str {
        if self.short_by_long.contains_key(given) {
            given
        } else {
            self.resolve(given)
        }
    }

    /// The key in the data that a caller means. Only an alias is ever unescaped.
    pub(crate) fn read_meant<'a>(&'a self, given: &'a str) -> Cow<'a, str> {
        match self.meant(given) {
            same if same == given => Cow::Borrowed(given),
            long => keys::unescape(long),
        }
    }

    /// The alias of `name`, or else `name`.
    pub(crate) fn shorten<'a>(&'a self, name: &'a str) -> &'a str {
        self.short_by_long.get(name).map_or(name, |short| short)
    }

    /// The key in the data for one that is `written`.
    pub(crate) fn read_key<'a>(&'a self, written: &'a str) -> Cow<'a, str> {
        keys::unescape(self.resolve(written))
    }

    /// How to write `key` so that it reads back as itself. A block has a `:` after its key.
    pub(crate) fn write_key(&self, key: &str, is_block: bool) -> String {
        let is_reserved = is_block && matches!(key, "rel" | "rules");
        let spelled = keys::escape_compact(key, is_reserved);
        let written = self.shorten(&spelled);
        if self.resolve(written) == spelled && !(is_block && matches!(written, "rel" | "rules")) {
            written.to_owned()
        } else {
            // Written plainly, it would be taken for the alias of another name.
            keys::escape(key, true).into_owned()
        }
    }
}
