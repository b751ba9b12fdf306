use std::borrow::Cow;
use std::ops::Range;

use sdif_lexer::line::lines_from;

use super::{Table, Value};
use crate::data::Layout;
use crate::syntax::{Entries, Entry, indent_of, narrative_line};
use crate::tree::Indices;
use crate::{Document, Span};

/// A named part of a document or of an object.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nkind Plan\ntasks[id]:\n  T1\n")?;
/// for statement in doc.statements() {
///     match statement {
///         sdif::Statement::Field(field) => assert_eq!(field.value(), "Plan"),
///         sdif::Statement::Table(table) => assert_eq!(table.row_count(), 1),
///         other => println!("{} is neither", other.key()),
///     }
/// }
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Statement<'d> {
    /// `key value`
    Field(Field<'d>),
    /// `key:` and the lines under it.
    Object(Object<'d>),
    /// `name[columns]:` and its rows.
    Table(Table<'d>),
    /// `key """`, verbatim lines, and `"""`.
    Narrative(Narrative<'d>),
}

impl<'d> Statement<'d> {
    #[inline(always)]
    pub(crate) fn parts(&self) -> (&'d Document<'d>, Span) {
        match *self {
            Self::Field(Field { doc, key, .. })
            | Self::Object(Object { doc, key, .. })
            | Self::Table(Table { doc, key, .. })
            | Self::Narrative(Narrative { doc, key, .. }) => (doc, key),
        }
    }

    /// The key, or the table's name.
    #[inline(always)]
    pub fn key(&self) -> &'d str {
        let (doc, key) = self.parts();
        doc.tree.resolve(key.slice(&doc.text), &doc.text)
    }

    /// Where the key stands in the source.
    #[inline]
    pub fn key_span(&self) -> Range<usize> {
        self.parts().1.range()
    }
}

/// `key value`
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nhours 3\n")?;
/// let Some(sdif::Statement::Field(field)) = doc.statements().next() else { panic!() };
/// assert_eq!((field.key(), field.value().as_u64()), ("hours", Some(3)));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Field<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) key: Span,
    pub(crate) value: Span,
}

impl<'d> Field<'d> {
    /// The key.
    #[inline]
    pub fn key(&self) -> &'d str {
        Statement::Field(*self).key()
    }

    /// The value.
    #[inline(always)]
    pub fn value(&self) -> Value<'d> {
        Value::at(self.value, &self.doc.text)
    }
}

/// `key:` and the lines under it.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nowner:\n  id team.web\n  office:\n    floor 2\n")?;
/// let owner = doc.object("owner").unwrap();
/// assert_eq!(owner.field("id").unwrap(), "team.web");
/// assert_eq!(owner.object("office").unwrap().field("floor").unwrap(), 2);
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Object<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) key: Span,
    pub(crate) children: Indices,
}

impl<'d> Object<'d> {
    pub(crate) fn root(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            key: Span::at(0),
            children: Indices::new(0, doc.tree.nodes.len()),
        }
    }

    /// The key.
    #[inline]
    pub fn key(&self) -> &'d str {
        Statement::Object(*self).key()
    }

    /// The fields, objects, tables and narratives directly inside, in source order.
    pub fn statements(&self) -> impl Iterator<Item = Statement<'d>> + Clone + use<'d> {
        Entries::of(*self).filter_map(|entry| match entry {
            Entry::Statement(statement) => Some(statement),
            _ => None,
        })
    }

    /// The first statement called `key`.
    pub fn get(&self, key: &str) -> Option<Statement<'d>> {
        self.find(key, Some)
    }

    fn find<T>(&self, key: &str, pick: impl FnMut(Statement<'d>) -> Option<T>) -> Option<T> {
        self.statements()
            .filter(|statement| statement.key() == key)
            .find_map(pick)
    }

    /// The value of the first field called `key`.
    pub fn field(&self, key: &str) -> Option<Value<'d>> {
        self.find(key, |found| {
            if let Statement::Field(field) = found {
                Some(field.value())
            } else {
                None
            }
        })
    }

    /// The first object called `key`.
    pub fn object(&self, key: &str) -> Option<Object<'d>> {
        self.find(key, |found| {
            if let Statement::Object(object) = found {
                Some(object)
            } else {
                None
            }
        })
    }

    /// The first table called `name`.
    pub fn table(&self, name: &str) -> Option<Table<'d>> {
        self.find(name, |found| {
            if let Statement::Table(table) = found {
                Some(table)
            } else {
                None
            }
        })
    }

    /// The values, if the object is a list: one made only of `- value` fields.
    pub fn list_items(&self) -> Option<impl Iterator<Item = Value<'d>> + use<'d>> {
        let item = |statement| match statement {
            Statement::Field(field) => Some(field.value()),
            _ => None,
        };
        (Layout::of(*self) == Layout::Dashes).then(|| self.statements().filter_map(item))
    }

    /// The rules directly inside, in source order.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'d>> + use<'d> {
        let block = |entry| {
            if let Entry::Rules(block) = entry {
                Some(block.rules())
            } else {
                None
            }
        };
        Entries::of(*self).filter_map(block).flatten()
    }
}

/// Verbatim lines between `key """` and `"""`.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nnotes \"\"\"\nOne.\n# Two.\n\"\"\"\n")?;
/// let Some(sdif::Statement::Narrative(notes)) = doc.root().get("notes") else { panic!() };
/// assert_eq!(notes.text(), "One.\n# Two.");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Narrative<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) key: Span,
    pub(crate) body: Span,
}

impl<'d> Narrative<'d> {
    /// The key.
    #[inline]
    pub fn key(&self) -> &'d str {
        Statement::Narrative(*self).key()
    }

    /// The lines, less the key's indentation. A line with less indentation than that is whole.
    pub fn lines(&self) -> impl Iterator<Item = &'d str> + use<'d> {
        let indent = indent_of(self.key, &self.doc.text);
        let text = &self.doc.text[..self.body.end()];
        lines_from(text, self.body.start()).map(move |line| narrative_line(text, line, indent))
    }

    /// The lines joined by LF, with none after the last.
    pub fn text(&self) -> Cow<'d, str> {
        let body = self.body.slice(&self.doc.text);
        if indent_of(self.key, &self.doc.text) == 0 && !body.contains('\r') {
            return Cow::Borrowed(body.strip_suffix('\n').unwrap_or(body));
        }
        match self.lines().collect::<Vec<_>>()[..] {
            [] => Cow::Borrowed(""),
            [only] => Cow::Borrowed(only),
            ref lines => Cow::Owned(lines.join("\n")),
        }
    }
}

/// A line of a `rules:` block, such as `(deny missing(owner))`.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrules:\n  (deny missing(owner)) # always\n")?;
/// assert_eq!(doc.rules().next().unwrap().text(), "(deny missing(owner))");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Rule<'d> {
    text: &'d str,
    span: Span,
}

impl<'d> Rule<'d> {
    pub(crate) fn new(span: Span, source: &'d str) -> Self {
        Self {
            text: span.slice(source),
            span,
        }
    }

    /// The rule as written, without any comment.
    pub fn text(&self) -> &'d str {
        self.text
    }

    /// Where the rule stands in the source.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}
