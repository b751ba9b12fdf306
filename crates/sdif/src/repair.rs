//! The ways to ask for a repair.

use sdif_schema::repeated_keys;

use crate::input::Input;
use crate::loader::Loader;
use crate::{Repaired, Result};

/// Mends the mistakes that have exactly one sensible mend, such as those of a language model.
///
/// The result is valid, but may hold lines that are probably not what their author meant. To take
/// only what can be trusted, refuse a result that has [`warnings`](Repaired::warnings).
///
/// ```
/// let repaired = sdif::repair("```sdif\nname: Ada\nrel:\na knows Bob(jr)\n```\n")?;
/// assert_eq!(repaired.text(), "@sdif 1.0\nname Ada\nrel:\n  a knows \"Bob(jr)\"\n");
/// assert!(repaired.warnings().is_empty());
///
/// // It never guesses, and never hides a doubt.
/// assert!(sdif::repair("@sdif 1.0\nt[a,b]:\n  one two three\n").is_err());
/// let doubtful = sdif::repair("age: 36,\n")?;
/// assert_eq!(doubtful.warnings()[0].code(), sdif::Code::Punctuation);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// The errors that it cannot mend.
pub fn repair(text: impl AsRef<[u8]>) -> Result<Repaired> {
    repair_bytes(&Loader::new(), text.as_ref().to_vec(), None)
}

impl Loader {
    /// [`repair`] under this loader's settings, with diagnostics that name `input`.
    ///
    /// # Errors
    /// The errors that it cannot mend.
    pub fn repair(&self, input: Input) -> Result<Repaired> {
        repair_bytes(self, input.bytes, Some(&input.name))
    }
}

fn repair_bytes(loader: &Loader, bytes: Vec<u8>, name: Option<&str>) -> Result<Repaired> {
    let mut repaired = sdif_lint::repair(bytes, name, loader.options())?;
    // A repeated key is often the only sign that a reply holds its data twice.
    let doc = sdif_lint::parse(repaired.text().into(), name, loader.options())?;
    let repeats = repeated_keys(&doc);
    repaired.add_warnings(repeats);
    Ok(repaired)
}
