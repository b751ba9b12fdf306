//! From a tape to SDIF text.

mod depth;
mod doubts;
mod flat;
mod float;
mod layout;
mod recorder;
mod scalar;
mod serializer;
mod table;
mod writer;

use std::io::Write;

use sdif_diagnostic::{Code, Diagnostics, Draft};
use serde::Serialize;

pub(crate) use depth::Deepest;
pub(crate) use layout::Style;
pub(crate) use writer::{write, write_to_string};

use crate::tape::Tape;

/// `value` as an SDIF document.
///
/// A `Vec` of flat structs becomes a table, and a `Vec<Triple>` called `rel` the relation set.
///
/// - Members are written in the order given. Canonical form sorts fields, but keeps objects and
///   tables in their order, so a `HashMap` of structs has another hash on each run. Use a
///   `BTreeMap`.
/// - A list of objects that is no table costs two levels of depth. Reading back data that nests
///   deeper than 16 takes a higher `Limits::max_depth`.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Task { id: &'static str, hours: u32 }
///
/// let tasks = [Task { id: "T1", hours: 3 }];
/// let plan = std::collections::BTreeMap::from([("tasks", tasks)]);
/// assert_eq!(sdif::to_string(&plan)?, "@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_SERIALIZE` for what SDIF cannot hold: a float that is not finite, a map key that is
/// repeated or is not a scalar, or nesting deeper than 256.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String, Diagnostics> {
    let tape = record(value, Style::Portable)?;
    Ok(write_to_string(&tape, Style::Portable))
}

/// `value` as an SDIF document of fewer tokens than [`to_string`] gives.
///
/// Nested lists stay inline, lists stand in cells, a column of strings takes `$` where that saves
/// quotes, and a key that SDIF allows is not escaped. Every release of this library reads it back
/// equal, but the format's reference implementation misreads nested lists.
///
/// ```
/// #[derive(serde::Serialize)]
/// struct Town { zip: &'static str, outline: [[u8; 2]; 2] }
///
/// let towns = [Town { zip: "10001", outline: [[1, 2], [3, 4]] }];
/// assert_eq!(
///     sdif::to_string_compact(&towns)?,
///     "@sdif 1.0\n__value[zip$,outline]:\n  10001\t[[1,2],[3,4]]\n"
/// );
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`to_string`].
pub fn to_string_compact<T: Serialize + ?Sized>(value: &T) -> Result<String, Diagnostics> {
    let tape = record(value, Style::Compact)?;
    Ok(write_to_string(&tape, Style::Compact))
}

/// Writes what [`to_string`] returns to `writer`, which need not be buffered.
///
/// # Errors
/// As for [`to_string`], before anything is written; `SDIF_IO` when `writer` fails.
pub fn to_writer<T: Serialize + ?Sized>(
    mut writer: impl Write,
    value: &T,
) -> Result<(), Diagnostics> {
    stream(&mut writer, value, Style::Portable)
}

/// Writes what [`to_string_compact`] returns to `writer`, which need not be buffered.
///
/// # Errors
/// As for [`to_writer`].
pub fn to_writer_compact<T: Serialize + ?Sized>(
    mut writer: impl Write,
    value: &T,
) -> Result<(), Diagnostics> {
    stream(&mut writer, value, Style::Compact)
}

/// [`to_string`] in two steps, for a caller that holds a lock only while its value is read.
#[derive(Debug)]
pub struct Recorded {
    tape: Tape<'static>,
    style: Style,
}

impl Recorded {
    /// A copy of `value`, to be written in compact form or not, and with dotted columns or not.
    ///
    /// # Errors
    /// As for [`to_string`].
    pub fn new<T: Serialize + ?Sized>(
        value: &T,
        is_compact: bool,
        is_flat: bool,
    ) -> Result<Self, Diagnostics> {
        let style = Style::new(is_compact, is_flat);
        let tape = record(value, style)?;
        Ok(Self { tape, style })
    }

    /// Sorts the members of every object by their keys.
    pub fn sort_keys(&mut self) {
        self.tape.sort_keys();
    }

    /// The document.
    pub fn into_text(self) -> String {
        write_to_string(&self.tape, self.style)
    }

    /// How deep the document's objects nest, if that is deeper than `limit`.
    pub fn depth_beyond(&self, limit: usize) -> Option<usize> {
        Some(Deepest::beyond(limit, &self.tape, self.style)?.depth)
    }
}

fn stream<T: Serialize + ?Sized>(
    writer: &mut dyn Write,
    value: &T,
    style: Style,
) -> Result<(), Diagnostics> {
    write(&record(value, style)?, style, writer).map_err(|error| {
        let problem = Draft::error(Code::Io, format!("cannot write: {error}"));
        problem.caused_by(error).about_file(None)
    })
}

fn record<T: Serialize + ?Sized>(value: &T, style: Style) -> Result<Tape<'static>, Diagnostics> {
    recorder::record(value, style).map_err(|reason| {
        let message = format!("cannot write this value as SDIF: {reason}");
        Draft::error(Code::Serialize, message).about_file(None)
    })
}
