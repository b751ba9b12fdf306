//! Writing a path.

use std::cell::OnceCell;
use std::fmt;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::printable;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_key;

use super::{Path, Step};
use crate::data::{Layout, Name};
use crate::{Document, Object, Statement};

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

    /// Goes on by `step`, which picks a row or an item.
    #[doc(hidden)]
    pub fn join(mut self, step: &Self) -> Self {
        self.0 += &step.0;
        self
    }

    /// Goes on to the one row that has `text` in `column`.
    pub fn row(self, column: &str, text: &str) -> Self {
        self.row_with([(column, text)])
    }

    /// Goes on to the one row that has all these `cells`, each a column and its text.
    ///
    /// ```
    /// let path = sdif::DataPath::new().key("runs").row_with([("app", "api"), ("env", "eu 1")]);
    /// assert_eq!(path.to_string(), r#"runs[app=api,env="eu 1"]"#);
    /// ```
    pub fn row_with(
        mut self,
        cells: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Self {
        self.0.push('[');
        for (index, (column, text)) in cells.into_iter().enumerate() {
            if index > 0 {
                self.0.push(',');
            }
            self.push_name(column.as_ref(), is_key(column.as_ref()));
            self.0.push('=');
            self.push_name(text.as_ref(), is_key(text.as_ref()));
        }
        self.0.push(']');
        self
    }

    /// Goes on to the member `name`, spelled as its document does wherever that leads to it.
    /// `has_sibling` tells whether its object has a member with some decoded name.
    #[doc(hidden)]
    pub fn member(mut self, name: Name<'_>, has_sibling: impl Fn(&str) -> bool) -> Self {
        let (written, decoded) = (name.written(), name.decoded());
        let is_clear = |piece: &str| !piece.is_empty() && piece.trim() == piece;
        let mut starts = written.match_indices('.').map(|(dot, _)| &written[..dot]);
        let leads_back = written.split('.').all(is_clear)
            && !written.contains(['[', ']', '=', '"'])
            && printable(written) == written
            && !starts.any(&has_sibling)
            && (decoded == written || !has_sibling(written));
        if !leads_back {
            return self.key(&decoded);
        }
        if !self.0.is_empty() {
            self.0.push('.');
        }
        self.0.push_str(written);
        self
    }

    /// Goes on to the cell of a row in the column `name`.
    #[doc(hidden)]
    pub fn cell(self, name: Name<'_>) -> Self {
        self.member(name, |_| false)
    }

    /// Goes on to the row whose key, `text`, is written as `spelling`. If that would be taken for a
    /// position or for anything else, the step names its `column`.
    #[doc(hidden)]
    pub fn keyed_row(mut self, column: Name<'_>, spelling: &str, text: &str) -> Self {
        let step = format!("[{spelling}]");
        let leads_back = Path::parse(&step).is_ok_and(|path| match &path.steps[..] {
            [
                Step::Key(read)
                | Step::Match {
                    column: None,
                    text: read,
                },
            ] => read == text,
            _ => false,
        });
        if !leads_back || printable(&step) != step {
            return self.row(&column.decoded(), text);
        }
        self.0 += &step;
        self
    }

    fn push_name(&mut self, name: &str, may_be_bare: bool) {
        if may_be_bare {
            return self.0.push_str(name);
        }
        // A diagnostic would put a stand-in for an invisible character, so it gets an escape.
        for character in quote::quoted(name, Escapes::Controls).chars() {
            if printable(character.encode_utf8(&mut [0; 4])).starts_with(character) {
                self.0.push(character);
            } else {
                self.0 += &format!("\\u{:04X}", u32::from(character));
            }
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

/// The path of any statement of a document. Nothing is worked out until one is asked for.
pub struct Paths<'d> {
    doc: &'d Document<'d>,
    /// By where each key starts.
    origins: OnceCell<HashMap<usize, Origin<'d>>>,
}

/// How a statement is reached from the object that holds it.
struct Origin<'d> {
    holder: Object<'d>,
    by: Reach,
}

#[derive(Clone, Copy)]
enum Reach {
    Name,
    /// As written, its name would lead to a sibling.
    QuotedName,
    Index(usize),
    /// It is a `__value`, which has the path of its holder.
    Unwrapping,
}

impl<'d> Paths<'d> {
    /// The paths of `doc`.
    pub fn of(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            origins: OnceCell::new(),
        }
    }

    /// The path of `statement`.
    pub fn to(&self, statement: Statement<'_>) -> DataPath {
        let origins = self.origins.get_or_init(|| {
            let mut origins = HashMap::default();
            let has_triples = self.doc.relations().len() > 0;
            let layout = if has_triples {
                Layout::Map
            } else {
                Layout::of(self.doc.root())
            };
            note_origins(self.doc.root(), layout, &mut origins);
            origins
        });
        let key = statement.key_span();
        let Some(&Origin { holder, by }) = origins.get(&key.start).filter(|_| !key.is_empty())
        else {
            return DataPath::new();
        };
        let path = self.to(Statement::Object(holder));
        match by {
            Reach::Name => path.cell(Name::of(statement)),
            Reach::QuotedName => path.key(&Name::of(statement).decoded()),
            Reach::Index(index) => path.index(index),
            Reach::Unwrapping => path,
        }
    }
}

fn note_origins<'d>(holder: Object<'d>, layout: Layout, origins: &mut HashMap<usize, Origin<'d>>) {
    let siblings: OnceCell<HashSet<_>> = OnceCell::new();
    let has_sibling = |name: &str| {
        let all = || {
            holder
                .statements()
                .map(|each| Name::of(each).decoded())
                .collect()
        };
        siblings.get_or_init(all).contains(name)
    };
    for (index, statement) in holder.statements().enumerate() {
        let name = Name::of(statement);
        let by = match layout {
            Layout::Dashes | Layout::Blocks => Reach::Index(index),
            Layout::Wrapper => Reach::Unwrapping,
            _ if DataPath::new().member(name, has_sibling).0 == name.written() => Reach::Name,
            _ => Reach::QuotedName,
        };
        origins.insert(statement.key_span().start, Origin { holder, by });
        if let Statement::Object(inner) = statement {
            let inner_layout = match Layout::of(inner) {
                Layout::Wrapper if layout != Layout::Blocks => Layout::Map,
                other => other,
            };
            note_origins(inner, inner_layout, origins);
        }
    }
}
