//! One difference, as callers see it.

use std::fmt;

/// One difference between two documents. It displays as a line such as `~ field status: open ->
/// done`.
///
/// ```
/// let old = sdif::parse("@sdif 1.0\nt[id,n]:\n  a\t1\n")?;
/// let new = sdif::parse("@sdif 1.0\nt[id,n]:\n  a\t2\n")?;
/// let changes = sdif::diff(&old, &new, None)?;
/// assert_eq!((changes[0].path(), changes[0].after()), ("t[a].n", Some("2")));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub(super) part: Part,
    pub(super) path: String,
    pub(super) line: Option<usize>,
    pub(super) old: Option<String>,
    pub(super) new: Option<String>,
}

/// Whether something came, went or changed. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// Only the new document has it.
    Added,
    /// Only the old document has it.
    Removed,
    /// Both have it, differently.
    Changed,
}

/// What a change is about. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A directive.
    Directive,
    /// A field.
    Field,
    /// A narrative, or [one line](Change::line) of it. The text is given quoted.
    Narrative,
    /// An object. What is in it has changes of its own.
    Object,
    /// A table, or its columns.
    Table,
    /// A whole row.
    Row,
    /// One cell of a row that both documents have.
    Cell,
    /// A triple.
    Triple,
    /// A rule.
    Rule,
    /// The order of a table's rows, or of the blocks in an object.
    Order,
    /// A difference in canonical bytes alone, such as a name written through an alias.
    Spelling,
}

impl Change {
    /// Whether it came, went or changed.
    pub fn kind(&self) -> ChangeKind {
        match (&self.old, &self.new) {
            (None, Some(_)) => ChangeKind::Added,
            (Some(_), None) => ChangeKind::Removed,
            _ => ChangeKind::Changed,
        }
    }

    /// What it is about.
    pub fn part(&self) -> Part {
        self.part
    }

    /// Where it is, such as `owner.id` or `tasks[T1].status`; empty at the top level. [`get`](crate::get)
    /// finds it in the new document, or if it was removed, in the old.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Which line of a narrative it is, counted from 1: in the new text, unless it was removed.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The canonical spelling in the old document.
    pub fn before(&self) -> Option<&str> {
        self.old.as_deref()
    }

    /// The canonical spelling in the new document.
    pub fn after(&self) -> Option<&str> {
        self.new.as_deref()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.kind() {
            ChangeKind::Added => '+',
            ChangeKind::Removed => '-',
            ChangeKind::Changed => '~',
        };
        let values = match (self.before(), self.after()) {
            (Some(old), Some(new)) => format!("{old} -> {new}"),
            (Some(only), None) | (None, Some(only)) => only.to_owned(),
            (None, None) => String::new(),
        };
        if let Some(line) = self.line {
            return write!(
                f,
                "{sign} {} {}, line {line}: {values}",
                self.part, self.path
            );
        }
        match (self.path(), values.as_str()) {
            ("", "") => write!(f, "{sign} {} of the top-level blocks", self.part),
            ("", only) | (only, "") => write!(f, "{sign} {} {only}", self.part),
            (path, values) => write!(f, "{sign} {} {path}: {values}", self.part),
        }
    }
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
