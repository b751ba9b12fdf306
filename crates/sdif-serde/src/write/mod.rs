//! From a tape to SDIF text.

mod depth;
mod doubts;
mod layout;
mod serializer;
mod writer;

use std::io::Write;

use sdif_diagnostic::{Code, Diagnostics, Draft};
use serde::Serialize;

pub(crate) use depth::Deepest;
pub(crate) use writer::{write, write_to_string};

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
    let tape = serializer::record(value)?;
    Ok(write_to_string(&tape))
}

/// Writes what [`to_string`] returns to `writer`, which need not be buffered.
///
/// # Errors
/// As for [`to_string`], before anything is written; `SDIF_IO` when `writer` fails.
pub fn to_writer<T: Serialize + ?Sized>(
    mut writer: impl Write,
    value: &T,
) -> Result<(), Diagnostics> {
    let tape = serializer::record(value)?;
    write(&tape, &mut writer).map_err(|error| {
        let problem = Draft::error(Code::Io, format!("cannot write: {error}"));
        problem.caused_by(error).about_file(None)
    })
}
