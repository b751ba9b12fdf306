//! One problem, located, with its hint and its fix.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::{fmt, io};

use crate::{Code, Location, Setting, printable};

/// Whether a diagnostic makes its document invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The document is invalid.
    Error,
    /// The document is valid, but probably not what its author meant.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// A replacement of some bytes of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

impl Edit {
    /// The bytes to replace.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What to put in their place.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The one sensible mend for a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub(crate) title: String,
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    /// What the fix does, such as "quote the term".
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The edits, in rising order. They do not overlap.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }
}

/// One problem: what it is, where it stands, and what to do about it.
///
/// It holds its own excerpt of the source, so it outlives the text, and it implements
/// [`miette::Diagnostic`]. None of its messages holds a control character.
///
/// It displays as its message; with `{:#}`, as one line that adds the place, code, path and hint.
///
/// ```
/// let error = sdif::parse("@sdif 1.0\nname: Ada\n").unwrap_err();
/// let problem = &error[0];
/// assert_eq!((problem.code(), problem.line(), problem.column()), (sdif::Code::Key, Some(2), Some(5)));
/// assert_eq!(problem.hint(), Some("write `name Ada`"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) file: Option<Arc<str>>,
    pub(crate) location: Option<Location>,
    pub(crate) label: Option<String>,
    pub(crate) hint: Option<String>,
    pub(crate) path: Option<String>,
    pub(crate) notes: Vec<Note>,
    pub(crate) fix: Option<Fix>,
    pub(crate) repairable: bool,
    /// Those that the message or the hint names.
    pub(crate) settings: Vec<Setting>,
    pub(crate) cause: Option<IoCause>,
}

impl Hash for Diagnostic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.code, &self.message, self.file(), self.line()).hash(state);
    }
}

/// An I/O error that leaves a diagnostic `Clone`, `Eq` and unwind safe, none of which it is itself.
#[derive(Clone)]
pub(crate) struct IoCause(Arc<AssertUnwindSafe<io::Error>>);

impl IoCause {
    pub(crate) fn new(error: io::Error) -> Self {
        Self(Arc::new(AssertUnwindSafe(error)))
    }
}

impl PartialEq for IoCause {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for IoCause {}

/// A second place that bears on a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Note {
    pub(crate) message: String,
    pub(crate) location: Location,
}

impl Diagnostic {
    /// The stable code.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to type or do instead.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The place in the data, such as `rel[2].object` or `milestones[0].status`.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }

    /// The file's name, if the text came from one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The place in the text. An unreadable file, for one, has none.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// The 1-based line.
    pub fn line(&self) -> Option<usize> {
        self.location().map(Location::line)
    }

    /// The 1-based column, in graphemes.
    pub fn column(&self) -> Option<usize> {
        self.location().map(Location::column)
    }

    /// Other places that bear on the problem, such as the schema row that it breaks.
    pub fn notes(&self) -> impl Iterator<Item = (&str, &Location)> {
        self.notes
            .iter()
            .map(|note| (note.message.as_str(), &note.location))
    }

    /// The edits that mend the problem, when exactly one mend is sensible.
    pub fn fix(&self) -> Option<&Fix> {
        self.fix.as_ref()
    }

    /// Whether repair can mend the problem: by its [`fix`](Self::fix), or by decoding UTF-16.
    /// It is false where the fixes of a text would only uncover an error that has none.
    pub fn is_repairable(&self) -> bool {
        self.repairable
    }

    /// The I/O error behind an `SDIF_IO`. It is also the error's `source`.
    ///
    /// ```
    /// let error = sdif::Loader::new().load("no-such-file.sdif").unwrap_err();
    /// assert_eq!(error[0].io_error().unwrap().kind(), std::io::ErrorKind::NotFound);
    /// ```
    pub fn io_error(&self) -> Option<&io::Error> {
        Some(&self.cause.as_ref()?.0)
    }

    /// This problem, with each setting that it names as `spell` writes it.
    #[doc(hidden)]
    pub fn spelled_by(&self, spell: impl Fn(&Setting) -> String) -> Self {
        let mut spelled = self.clone();
        for setting in std::mem::take(&mut spelled.settings) {
            let in_rust = printable(&setting.to_string());
            let own = printable(&format!("`{}`", spell(&setting)));
            for text in std::iter::once(&mut spelled.message).chain(&mut spelled.hint) {
                *text = text.replace(&in_rust, &own);
            }
        }
        spelled
    }

    /// The diagnostic on one line: `file:line:column: severity: CODE: message`.
    pub fn one_line(&self) -> String {
        let place = match (self.file(), self.location()) {
            (Some(file), Some(at)) => {
                format!("{}:{}:{}: ", printable(file), at.line(), at.column())
            }
            (Some(file), None) => format!("{}: ", printable(file)),
            (None, Some(at)) => format!("{}:{}: ", at.line(), at.column()),
            (None, None) => String::new(),
        };
        format!("{place}{}: {}: {}", self.severity, self.code, self.message)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return f.write_str(&self.message);
        }
        f.write_str(&self.one_line())?;
        if let Some(path) = &self.path {
            write!(f, " (at `{path}`)")?;
        }
        if let Some(hint) = &self.hint {
            write!(f, " (hint: {hint})")?;
        }
        Ok(())
    }
}

// `main` and `unwrap` print errors with `Debug`, so it is kept readable.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}

impl std::error::Error for Diagnostic {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.io_error()?)
    }
}
