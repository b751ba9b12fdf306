//! The ways to ask for a repair.

use crate::{Input, Loader, Repaired, Result};

/// Mends the mistakes that have exactly one sensible mend, such as those of a language model's output.
///
/// ```
/// let repaired = sdif::repair("```sdif\nname: Ada\nrel:\na knows Bob(jr)\n```\n")?;
/// assert_eq!(repaired.text(), "@sdif 1.0\nname Ada\nrel:\n  a knows \"Bob(jr)\"\n");
///
/// // It never guesses.
/// assert!(sdif::repair("@sdif 1.0\nt[a,b]:\n  one two three\n").is_err());
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// The errors that it cannot mend.
pub fn repair(text: impl AsRef<[u8]>) -> Result<Repaired> {
    sdif_lint::repair(text.as_ref().to_vec(), None, Loader::new().options())
}

impl Loader {
    /// [`repair`] under this loader's limits, with diagnostics that name `input`.
    ///
    /// # Errors
    /// The errors that it cannot mend.
    pub fn repair(&self, input: Input) -> Result<Repaired> {
        sdif_lint::repair(input.bytes, Some(&input.name), self.options())
    }
}
