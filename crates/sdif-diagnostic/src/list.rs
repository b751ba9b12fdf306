use std::fmt;
use std::ops::{Deref, Range};

use crate::{Code, Diagnostic, Severity, SourceFile, Sources};

/// Every problem that one call found. It reads as a slice of [`Diagnostic`], and it is the error type.
///
/// ```
/// let error = sdif::parse("@sdif 1.0\nrel:\n  a b\n  c d e f\n").unwrap_err();
/// let lines: Vec<_> = error.iter().filter_map(|problem| problem.line()).collect();
/// assert_eq!(lines, [3, 4]);
/// ```
///
/// # Printing
///
/// `{}` is one line: the first error with its place, path and hint, and a count of the others.
/// `{:#}` is such a line for every problem. miette draws each with its excerpt.
///
/// ```
/// let error = sdif::parse("@sdif 1.0\nname: Ada\nage = 36\n").unwrap_err();
/// assert!(format!("{error}").ends_with("(hint: write `name Ada`) (and 1 more)"));
/// assert_eq!(format!("{error:#}").lines().count(), 2);
/// ```
///
/// anyhow always prints the error that it holds with `{}`. To see every problem through it, convert
/// with `.map_err(|error| anyhow!("{error:#}"))`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    pub(crate) items: Vec<Diagnostic>,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
}

impl Diagnostics {
    /// Whether there is an error, and not only warnings.
    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// `Err` if there is an error, for use with `?`. Otherwise `Ok`, with any warnings.
    ///
    /// ```
    /// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfor_kind Plan\n")?;
    /// schema.validate(&sdif::parse("@sdif 1.0\nkind Plan\n")?).into_result()?;
    ///
    /// let note = sdif::parse("@sdif 1.0\nkind Note\n")?;
    /// assert!(schema.validate(&note).into_result().is_err());
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// All of these problems, if one of them is an error.
    pub fn into_result(self) -> Result<Self, Self> {
        if self.has_errors() {
            Err(self)
        } else {
            Ok(self)
        }
    }

    /// The index of the problem that speaks for all: the first error, or else the first warning.
    pub(crate) fn leading_index(&self) -> usize {
        let is_error = |item: &Diagnostic| item.severity == Severity::Error;
        self.iter().position(is_error).unwrap_or(0)
    }

    pub(crate) fn leading(&self) -> Option<&Diagnostic> {
        self.get(self.leading_index())
    }

    /// How many errors were found, the [omitted](Self::omitted) ones included.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// How many warnings were found, the [omitted](Self::omitted) ones included.
    pub fn warning_count(&self) -> usize {
        self.warnings
    }

    /// How many problems were counted but not kept, because of `Limits::max_diagnostics`.
    pub fn omitted(&self) -> usize {
        self.errors + self.warnings - self.items.len()
    }

    /// Adds the problems of `other` after these.
    pub fn append(&mut self, mut other: Self) {
        self.items.append(&mut other.items);
        self.errors += other.errors;
        self.warnings += other.warnings;
    }

    /// Keeps at most `limit` problems, errors before warnings, and counts the rest as omitted.
    pub fn truncate(&mut self, limit: usize) {
        keep_errors_first(&mut self.items, limit, |item| {
            item.severity == Severity::Error
        });
    }

    /// Orders the problems by file and position. Those at one place keep their order.
    pub fn sort(&mut self) {
        self.items.sort_by(|a, b| {
            (a.file(), a.line(), a.column()).cmp(&(b.file(), b.line(), b.column()))
        });
    }

    /// Takes back the claim that repair can mend these problems. Their fixes stay, for editors.
    #[doc(hidden)]
    pub fn mark_unrepairable(&mut self) {
        for item in &mut self.items {
            item.repairable = false;
        }
    }

    /// Moves the places in the file called `name` to where `moved` says they are in `text`, another
    /// version of it. Their fixes no longer apply, and are dropped.
    #[doc(hidden)]
    pub fn relocate(
        &mut self,
        text: &str,
        name: &str,
        moved: impl Fn(Code, Range<usize>) -> Range<usize>,
    ) {
        let (mut places, mut spans) = (Vec::new(), Vec::new());
        for item in &mut self.items {
            item.fix = None;
            let notes = item.notes.iter_mut().map(|note| &mut note.location);
            for place in item.location.iter_mut().chain(notes) {
                if place.file() == Some(name) {
                    spans.push(moved(item.code, place.range()).into());
                    places.push(place);
                }
            }
        }
        let files = [SourceFile::new(Some(name), 0..text.len())];
        for (place, found) in places
            .into_iter()
            .zip(Sources::new(text, &files).locate_all(spans))
        {
            *place = found;
        }
    }

    /// These problems, as ones whose hints may name `setting`.
    #[doc(hidden)]
    pub fn naming(mut self, setting: &crate::Setting) -> Self {
        for item in &mut self.items {
            item.settings.push(setting.clone());
        }
        self
    }

    /// These problems as those of a malformed schema: every error but a refusal gets `SDIF_SCHEMA`.
    #[doc(hidden)]
    pub fn into_schema_faults(mut self) -> Self {
        for item in &mut self.items {
            let keeps_code = item.code.is_policy() || matches!(item.code, Code::Io | Code::Schema);
            if item.severity == Severity::Error && !keeps_code {
                item.message = format!("{} ({})", item.message, item.code);
                item.code = Code::Schema;
            }
        }
        self
    }
}

pub(crate) fn keep_errors_first<T>(
    items: &mut Vec<T>,
    limit: usize,
    is_error: impl Fn(&T) -> bool,
) {
    let mut room_for_errors = items
        .iter()
        .filter(|item| is_error(item))
        .count()
        .min(limit);
    let mut room_for_warnings = limit - room_for_errors;
    items.retain(|item| {
        let room = if is_error(item) {
            &mut room_for_errors
        } else {
            &mut room_for_warnings
        };
        if *room == 0 {
            return false;
        }
        *room -= 1;
        true
    });
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.items
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(items: I) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        let errors = items
            .iter()
            .filter(|item| item.severity == Severity::Error)
            .count();
        Self {
            warnings: items.len() - errors,
            errors,
            items,
        }
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(leading) = self.leading() else {
            return f.write_str("no problems");
        };
        let shown = if f.alternate() {
            &self.items
        } else {
            std::slice::from_ref(leading)
        };
        for (index, item) in shown.iter().enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(f, "{separator}{item:#}")?;
        }
        match self.errors + self.warnings - shown.len() {
            0 => Ok(()),
            more => write!(f, " (and {more} more)"),
        }
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl std::error::Error for Diagnostics {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.leading()?.source()
    }
}
