//! Writing a path.

use std::fmt;

use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_key;

/// A path put together from names that may hold anything. It adds the quotes that they need.
///
/// Whatever takes a path takes a plain string too.
///
/// ```
/// let path = sdif::DataPath::new().key("db.hosts").row("name", "eu [1]").key("ports").index(0);
/// assert_eq!(path.to_string(), r#""db.hosts"[name="eu [1]"].ports[0]"#);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct DataPath(String);

impl DataPath {
    /// The path of the whole document.
    pub fn new() -> Self {
        Self::default()
    }

    /// Goes on to a member of an object, or to a cell of a row.
    pub fn key(mut self, key: &str) -> Self {
        if !self.0.is_empty() {
            self.0.push('.');
        }
        self.push_name(key, is_key(key) && !key.contains('.'));
        self
    }

    /// Goes on to a row or an item, counted from 0.
    pub fn index(mut self, index: usize) -> Self {
        self.0 += &format!("[{index}]");
        self
    }

    /// Goes on to the one row that has `text` in `column`.
    pub fn row(mut self, column: &str, text: &str) -> Self {
        self.0.push('[');
        self.push_name(column, is_key(column));
        self.0.push('=');
        self.push_name(text, is_key(text));
        self.0.push(']');
        self
    }

    fn push_name(&mut self, name: &str, may_be_bare: bool) {
        if may_be_bare {
            self.0.push_str(name);
        } else {
            quote::push_quoted(&mut self.0, name, Escapes::Controls);
        }
    }
}

impl AsRef<str> for DataPath {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for DataPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
