//! The result of a merge.

use sdif_diagnostic::Diagnostics;

/// What a [`merge`](crate::merge) gave: a valid document, or text for a person to finish.
///
/// ```
/// let merged = sdif::merge("@sdif 1.0\nn 1\n", "@sdif 1.0\nn 2\n", "@sdif 1.0\nn 3\n");
/// assert!(!merged.is_clean());
/// assert_eq!(merged.text(), "@sdif 1.0\n<<<<<<< ours\nn 2\n=======\nn 3\n>>>>>>> theirs\n");
/// assert_eq!(merged.diagnostics()[0].message(), "both sides changed `n`");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Merged {
    pub(super) text: String,
    pub(super) is_clean: bool,
    pub(super) problems: Diagnostics,
}

impl Merged {
    /// The text, with Git's markers around each conflict.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text, without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Whether there is no conflict, and the text is a valid document.
    pub fn is_clean(&self) -> bool {
        self.is_clean
    }

    /// An `SDIF_MERGE_CONFLICT` error for each conflict, located in the text, and an `SDIF_MERGE`
    /// warning for what needs a second look. After a merge by line, also any errors of the text.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.problems
    }
}
