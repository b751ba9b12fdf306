use std::borrow::Cow;
use std::fmt;

use sdif_diagnostic::{Diagnostics, Ignored, SourceFile};

use crate::syntax::{Entry, Syntax};
use crate::tree::Tree;
use crate::{Directive, Object, ParseOptions, Rule, Statement, Table, TripleRef, Value};

/// A valid SDIF document. It borrows its source, and copies nothing from it until asked.
///
/// Names come with the AI profile's aliases resolved. Two documents mean the same when their
/// hashes are equal.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntitle \"Café\"\ntasks[id,hours]:\n  T1\t3\n")?;
/// assert_eq!(doc.field("title").unwrap().text(), "Café");
/// for row in doc.table("tasks").unwrap().rows() {
///     assert_eq!(row.get("hours").unwrap().as_i64(), Some(3));
/// }
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone)]
pub struct Document<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) files: Vec<SourceFile>,
    pub(crate) tree: Tree,
    pub(crate) options: ParseOptions,
    pub(crate) warnings: Diagnostics,
    pub(crate) ignored: Ignored,
}

impl Document<'_> {
    /// The document with its own copy of the source, to keep or to send to another thread.
    pub fn into_owned(self) -> Document<'static> {
        Document {
            text: Cow::Owned(self.text.into_owned()),
            files: self.files,
            tree: self.tree,
            options: self.options,
            warnings: self.warnings,
            ignored: self.ignored,
        }
    }

    /// The text that every `span` indexes. Included files stand in it before the file that includes them.
    pub fn source(&self) -> &str {
        &self.text
    }

    /// The warnings that reading the document earned.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Whether the header is `@sdif.ai`.
    pub fn is_ai(&self) -> bool {
        self.tree.is_ai
    }

    /// The directives in source order, the version and any `alias[…]` among them.
    pub fn directives(&self) -> impl Iterator<Item = Directive<'_>> {
        Syntax::of(self).entries().filter_map(|entry| match entry {
            Entry::Directive(directive) => Some(directive),
            _ => None,
        })
    }

    /// The top level as an object with an empty key.
    pub fn root(&self) -> Object<'_> {
        Object::root(self)
    }

    /// The top-level fields, objects, tables and narratives, in source order.
    pub fn statements(&self) -> impl Iterator<Item = Statement<'_>> {
        self.root().statements()
    }

    /// The value of the first top-level field called `key`.
    pub fn field(&self, key: &str) -> Option<Value<'_>> {
        self.root().field(key)
    }

    /// The first top-level object called `key`.
    pub fn object(&self, key: &str) -> Option<Object<'_>> {
        self.root().object(key)
    }

    /// The first top-level table called `name`.
    pub fn table(&self, name: &str) -> Option<Table<'_>> {
        self.root().table(name)
    }

    /// The top-level rules, in source order.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.root().rules()
    }

    /// The triples of every relation block, in source order and with any duplicates.
    ///
    /// Collect them into a `RelationSet` for canonical order.
    pub fn relations(&self) -> impl ExactSizeIterator<Item = TripleRef<'_>> + Clone {
        (0..self.tree.triples.len()).map(|index| TripleRef::new(self, index))
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document")
            .field("statements", &self.statements().collect::<Vec<_>>())
            .field("triples", &self.tree.triples.len())
            .finish_non_exhaustive()
    }
}
