//! A document that can be changed in place.
//!
//! An edit follows its path to a line (`read`), spells the new value as the serde writer would
//! (`given`), and splices it in. For `tasks[id=T2].hours`, the line is that row, and the splice is one
//! cell of it. A path with `[*]` becomes one such edit for each row (`sweep`), and a whole object or
//! table one for each part that differs (`assign`). If any of them fails, the tree is rolled back.

mod assign;
mod columns;
mod declared;
mod directives;
mod given;
mod index;
mod layout;
mod read;
mod relations;
mod rename;
mod rows;
mod rules;
mod sections;
mod sweep;
mod values;
mod write;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Draft};
use sdif_lint::for_writers::with_requests;
use sdif_parser::data::Aliases;
use sdif_parser::data::path::{Path, Route};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits};
use sdif_schema::Schema;

use crate::tree::{Kind, NodeId, Tree};
use index::SharedIndex;
use layout::IndentStep;

/// A document to change by [path](crate::get). It displays as its text.
///
/// An edit changes the lines that it must and no others: comments, spacing, order and line ends
/// stay, and a formatted document stays formatted. Values are quoted where they need it. An edit
/// that fails leaves the document as it was. No edit reads the whole text again, so many of them
/// are cheap even in a large document.
///
/// ```
/// let text = "@sdif 1.0\nstatus open # since May\ntasks[id,hours]:\n  T1\t3\n";
/// let mut plan: sdif::DocumentMut = text.parse()?;
/// plan.set("status", "in review")?;
/// plan.set("tasks[id=T1].hours", 6)?;
/// plan.link("T1", "owned_by", "team.web")?;
/// assert_eq!(
///     plan.to_string(),
///     "@sdif 1.0\nstatus \"in review\" # since May\ntasks[id,hours]:\n  T1\t6\n\
///      rel:\n  T1 owned_by team.web\n"
/// );
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone)]
pub struct DocumentMut {
    tree: Tree,
    names: Aliases,
    indent_step: IndentStep,
    has_stale_sections: bool,
    /// It gives keys and types.
    schema: Option<Arc<Schema>>,
    is_ai: bool,
    limits: Limits,
    /// The name that errors give.
    file: Option<String>,
    /// In the order of the text.
    directives: Vec<NodeId>,
    index: SharedIndex,
    warnings: Vec<Diagnostic>,
}

impl DocumentMut {
    /// A document with nothing but its header.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.set("owner.id", "team.web")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nowner:\n  id team.web\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn new() -> Self {
        "@sdif 1.0\n".parse().expect("a header is a document")
    }

    /// A copy of `doc` to edit, under the limits that it was read with.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nstatus open\n")?;
    /// assert_eq!(sdif::DocumentMut::from_document(&doc)?.to_string(), doc.source());
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_EDIT` if includes were followed to read `doc`, since it is then no one file's text.
    pub fn from_document(doc: &Document<'_>) -> Result<Self, Diagnostics> {
        let syntax = Syntax::of(doc);
        if syntax.file_ranges().count() > 1 {
            let message = "a document that is joined from several files cannot be edited";
            return Err(Draft::error(Code::Edit, message)
                .hint("parse the one file that is to change, which leaves `@include` as it is")
                .about_file(syntax.file_name()));
        }
        let tree = Tree::of(doc);
        let mut directives: Vec<_> = tree.children(NodeId::ROOT).collect();
        directives.retain(|&line| tree.kind(line) == Kind::Directive);
        directives.shrink_to_fit();
        Ok(Self {
            names: Aliases::of(doc),
            indent_step: IndentStep::of(&tree),
            has_stale_sections: false,
            schema: None,
            is_ai: doc.is_ai(),
            limits: syntax.limits(),
            file: syntax.file_name().map(str::to_owned),
            directives,
            index: SharedIndex::default(),
            warnings: Vec::new(),
            tree,
        })
    }

    /// Takes the keys of rows from `schema`, so that `tasks[T2]` is the row with that primary key.
    /// It also says which values are text, and which refer to rows. Nothing is validated.
    ///
    /// ```
    /// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  t\tsku\n")?;
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nt[price,sku]:\n  3\tA\n".parse()?;
    /// doc.use_schema(schema);
    /// doc.set("t[A].price", 4)?;
    /// assert_eq!(doc.get::<u32>("t[0].price")?, 4);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn use_schema(&mut self, schema: impl Into<Arc<Schema>>) {
        self.schema = Some(schema.into());
    }

    /// The text as it is now, parsed: to hash, validate or query.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.link("b", "after", "a")?;
    /// assert_eq!(doc.to_document()?.relations().len(), 1);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_POLICY_DOCUMENT_SIZE` if the edits together have made it larger than the limit.
    pub fn to_document(&self) -> Result<Document<'static>, Diagnostics> {
        let parse = |text: String| sdif_lint::parse(text.into(), self.file.as_deref(), self.limits);
        let doc = parse(self.lines())?;
        with_requests(&doc, self.tree.source()).map_or(Ok(doc), parse)
    }

    /// The text, less the comments that keep the new values from raising doubts.
    fn lines(&self) -> String {
        let lines = self.tree.descendants(NodeId::ROOT);
        let mut text: String = lines.map(|line| self.tree.text(line)).collect();
        if self.tree.lacks_final_break {
            let last = self.tree.descendants(NodeId::ROOT).last();
            let last = last.map_or("", |line| self.tree.text(line));
            text.truncate(text.len() - last.len() + last.trim_end_matches(['\n', '\r']).len());
        }
        text
    }

    /// The `SDIF_EDIT` warnings of the edits since the last call: each was made, but may not have
    /// done what was meant.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nversion \"3.9\"\n".parse()?;
    /// doc.set_parsed("version", "3.10")?;
    /// assert_eq!(doc.take_warnings()[0].message(), "`version` was text, and is now a number");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn take_warnings(&mut self) -> Diagnostics {
        self.warnings.drain(..).collect()
    }

    fn warn(&mut self, warning: Draft) {
        if self.warnings.len() < self.limits.max_diagnostics {
            let warning = self.report(warning.severity(sdif_diagnostic::Severity::Warning));
            self.warnings.extend(warning);
        }
    }

    /// Forgets what earlier edits have left beside the text, so that an edit depends on that alone.
    fn begin_edit(&mut self) {
        self.tree.settle();
        if std::mem::take(&mut self.has_stale_sections) {
            self.index.get().forget_sections();
        }
        self.indent_step.refresh(&self.tree);
    }

    /// Runs `edit` on the route of `path`.
    fn at<T>(
        &mut self,
        path: &str,
        edit: impl FnOnce(&mut Self, Route<'_>) -> Result<T, Draft>,
    ) -> Result<T, Diagnostics> {
        let outcome = Path::parse(path)
            .and_then(|parsed| self.all_or_nothing(|doc| edit(doc, Route::new(&parsed))));
        outcome.map_err(|problem| self.report(problem.path(path)))
    }

    /// Runs `edit`, and undoes what it has done if it fails.
    fn all_or_nothing<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, Draft>,
    ) -> Result<T, Draft> {
        self.begin_edit();
        let (indent_step, warnings) = (self.indent_step, self.warnings.len());
        self.tree.begin();
        let outcome = edit(self);
        if outcome.is_err() && self.tree.roll_back() {
            self.index = SharedIndex::default();
            self.indent_step = indent_step;
            self.warnings.truncate(warnings);
        }
        self.tree.commit();
        outcome
    }

    fn report(&self, problem: Draft) -> Diagnostics {
        problem.about_file(self.file.as_deref())
    }
}

/// The first error of a text that we put together, without its place, which no user has seen.
fn unlocated(problems: Diagnostics) -> Draft {
    let first = problems
        .iter()
        .find(|problem| problem.severity() == sdif_diagnostic::Severity::Error)
        .unwrap_or(&problems[0]);
    Draft::restating(first)
}

impl Default for DocumentMut {
    fn default() -> Self {
        Self::new()
    }
}

/// Parses under the default limits. An `@include` is left as it is.
impl FromStr for DocumentMut {
    type Err = Diagnostics;

    fn from_str(text: &str) -> Result<Self, Diagnostics> {
        Self::from_document(&sdif_lint::parse(text.into(), None, Limits::default())?)
    }
}

impl fmt::Display for DocumentMut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_document() {
            Ok(doc) => f.write_str(doc.source()),
            Err(_) => f.write_str(&self.lines()),
        }
    }
}

impl fmt::Debug for DocumentMut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DocumentMut")
            .field(&self.to_string())
            .finish()
    }
}
