//! Your own types, straight from a file or a stream.

use std::io::Read;
use std::path::Path;

use serde::de::DeserializeOwned;

use crate::{Input, Limits, Loader, Result, from_document};

/// Reads a `T` from the file at `path`, which its errors name.
///
/// To follow includes or to raise a limit, read the file with a [`Loader`], and then call
/// [`from_document`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("server.sdif");
/// #[derive(serde::Deserialize)]
/// struct Server { port: u16 }
///
/// std::fs::write(&path, "@sdif 1.0\nport 8080\n")?;
/// let server: Server = sdif::from_path(&path)?;
/// assert_eq!(server.port, 8080);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// `SDIF_IO`, `SDIF_ENCODING`, or as for [`from_str`](crate::from_str).
pub fn from_path<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T> {
    from_document(&Loader::new().load(path)?)
}

/// Reads a `T` from all of `reader`, which need not be buffered.
///
/// ```
/// let reader = std::io::Cursor::new("@sdif 1.0\nport 8080\n");
/// let settings: std::collections::BTreeMap<String, u16> = sdif::from_reader(reader)?;
/// assert_eq!(settings["port"], 8080);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`from_path`]. Reading stops once the default limit on size is passed.
pub fn from_reader<T: DeserializeOwned>(reader: impl Read) -> Result<T> {
    let input = Input::from_reader(reader, "<input>", &Limits::default())?;
    from_document(&Loader::new().load_input(input)?)
}
