//! JSON to SDIF and back, with every digit and key kept.

mod faults;
mod from_json;
mod parse;
mod print;
mod to_json;

use sdif_diagnostic::Diagnostics;
use sdif_parser::{Document, Limits};

pub use from_json::FromJson;
pub use parse::parse;
pub use print::Printer;
pub use to_json::{ToJson, node_to_json};

/// `doc` as indented JSON.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nprice 1.50\n")?;
/// assert_eq!(sdif::to_json(&doc)?, "{\n  \"price\": 1.50\n}\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`ToJson::new`].
pub fn to_json(doc: &Document<'_>) -> Result<String, Diagnostics> {
    Ok(ToJson::new(doc)?.to_string())
}

/// Any JSON value as an SDIF document, which [`to_json`] turns back into an equal value.
///
/// ```
/// let text = sdif::from_json(r#"{"first name": "Ada", "tags": [1, "1"]}"#)?;
/// assert_eq!(text, "@sdif 1.0\nfirst_x0020_name Ada\ntags [1,\"1\"]\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`FromJson::new`].
pub fn from_json(json: &str) -> Result<String, Diagnostics> {
    Ok(FromJson::new(json, None, Limits::default())?.text())
}
