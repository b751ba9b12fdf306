use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use sdif_diagnostic::{Diagnostics, Ignored, SourceFile};
use sdif_lexer::line::bom_len;

use crate::syntax::{Entry, Syntax};
use crate::tree::Tree;
use crate::{Directive, Limits, Object, Parse, ParseOptions, Rule, Statement};
use crate::{Span, Table, TripleRef, Value};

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

/// Parses a copy of the text under the default limits. An `@include` is left as it is.
///
/// This checks the grammar alone. It accepts the same texts as `sdif::parse`, which also gives
/// [warnings](Document::warnings), and works out hints and fixes from what the author likely meant.
///
/// ```
/// let doc: sdif::Document = "@sdif 1.0\nkind Plan\n".parse()?;
/// assert_eq!(doc.field("kind").unwrap(), "Plan");
/// # Ok::<(), sdif::Error>(())
/// ```
impl FromStr for Document<'_> {
    type Err = Diagnostics;

    fn from_str(text: &str) -> Result<Self, Diagnostics> {
        let files = vec![SourceFile::new(None, 0..text.len())];
        let parse = Parse::of(text, &files, Limits::default().into());
        let (doc, faults) = parse.into_document(text.into(), files);
        if faults.is_empty() {
            return Ok(doc.into_owned());
        }
        Err(Syntax::of(&doc).diagnose(|sink| {
            for fault in faults.reported {
                sink.push(fault.problem);
            }
            sink.count_omitted_errors(faults.omitted);
            if let Some(refusal) = faults.refusal {
                sink.push_fatal(refusal);
            }
        }))
    }
}

/// The text as it was written, comments and all. Included files follow the header, in place of
/// their `@include` lines. For other layouts there are `sdif::format` and `sdif::canonicalize`.
///
/// ```
/// let text = "@sdif 1.0\nkind   Plan # a draft\n";
/// assert_eq!(sdif::parse(text)?.to_string(), text);
/// # Ok::<(), sdif::Error>(())
/// ```
impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.files.len() == 1 {
            return f.write_str(&self.text);
        }
        let header = Syntax::of(self).header();
        writeln!(f, "{}", header.slice(&self.text))?;

        let mut skipped = self.tree.left_out.clone();
        skipped.push(header);
        for file in &self.files {
            let start = file.range().start;
            skipped.push(Span::new(start, start + bom_len(&self.text[file.range()])));
        }
        skipped.sort_by_key(|span| (span.start(), span.end()));
        let mut written = 0;
        for span in skipped {
            f.write_str(&self.text[written..span.start()])?;
            written = span.end();
        }
        f.write_str(&self.text[written..])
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
