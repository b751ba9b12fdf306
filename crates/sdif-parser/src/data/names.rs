//! From the names that data has to those that a document writes, and back.
//!
//! A name is written, perhaps through an alias, perhaps with escapes. Under `alias[t=town_x0020_name]`,
//! the key `t`, the key `town_x0020_name` and the column `town name` are one name. Views resolve the
//! alias, and [`Name`] the escapes.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use foldhash::HashMap;
use sdif_lexer::keys;

use crate::syntax::Syntax;
use crate::{Document, Statement};

/// A key, or the name of a table or a column. It is equal to every other spelling of itself, and
/// displays as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a>(&'a str);

impl<'a> Name<'a> {
    /// The name that is `written`, with any alias resolved.
    #[inline]
    pub const fn new(written: &'a str) -> Self {
        Self(written)
    }

    /// The name of `statement`.
    #[inline]
    pub fn of(statement: Statement<'a>) -> Self {
        Self(statement.key())
    }

    /// With any escapes.
    #[inline]
    pub fn written(self) -> &'a str {
        self.0
    }

    /// As data has it.
    #[inline]
    pub fn decoded(self) -> Cow<'a, str> {
        keys::unescape(self.0)
    }
}

impl PartialEq for Name<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.decoded() == other.decoded()
    }
}

impl Eq for Name<'_> {}

impl Hash for Name<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.decoded().hash(state);
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

/// A document's aliases. Most documents have none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Aliases {
    long_by_short: HashMap<String, String>,
    short_by_long: HashMap<String, String>,
}

impl Aliases {
    /// Those of `doc`.
    pub fn of(doc: &Document<'_>) -> Self {
        Self::from_pairs(Syntax::of(doc).aliases().collect())
    }

    /// The aliases that are each given as a short name and a long one.
    pub fn from_pairs(mut aliases: Vec<(&str, &str)>) -> Self {
        let mut names = Self::default();
        // Sorted, so that of two aliases for one name it is always the same that gets written.
        aliases.sort_unstable();
        for (short, long) in aliases {
            names.long_by_short.insert(short.into(), long.into());
            names.short_by_long.insert(long.into(), short.into());
        }
        names
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.long_by_short.is_empty()
    }

    /// The name that `short` stands for, if it is an alias.
    pub fn long_name(&self, short: &str) -> Option<&str> {
        self.long_by_short.get(short).map(String::as_str)
    }

    /// The name that `written` stands for.
    pub fn resolve<'a>(&'a self, written: &'a str) -> &'a str {
        self.long_by_short.get(written).map_or(written, |long| long)
    }

    /// The name that a caller means, who may use an alias too.
    pub fn meant<'a>(&'a self, given: &'a str) -> &'a str {
        if self.short_by_long.contains_key(given) {
            given
        } else {
            self.resolve(given)
        }
    }

    /// The key in the data that a caller means by an alias or by an escaped spelling.
    pub fn read_meant<'a>(&'a self, given: &'a str) -> Cow<'a, str> {
        keys::unescape(self.meant(given))
    }

    /// The key that a caller means for something new. Only an alias is ever unescaped here, so that
    /// any text can become a key.
    pub fn new_key<'a>(&'a self, given: &'a str) -> Cow<'a, str> {
        match self.meant(given) {
            same if same == given => Cow::Borrowed(given),
            long => keys::unescape(long),
        }
    }

    /// The alias of `name`, or else `name`.
    pub fn shorten<'a>(&'a self, name: &'a str) -> &'a str {
        self.short_by_long.get(name).map_or(name, |short| short)
    }

    /// The key in the data for one that is `written`.
    pub fn read_key<'a>(&'a self, written: &'a str) -> Cow<'a, str> {
        keys::unescape(self.resolve(written))
    }

    /// How to write `key` so that it reads back as itself. A block has a `:` after its key.
    pub fn write_key(&self, key: &str, is_block: bool) -> String {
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
