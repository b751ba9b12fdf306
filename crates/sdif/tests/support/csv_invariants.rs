//! What must hold for any CSV. The property tests and the fuzz target share this.

use sdif::Document;
use sdif::csv::{Options, export, import};

/// The SDIF of `bytes`, if they are accepted. It is formatted, and raises no doubt.
fn imported(bytes: &[u8], options: &Options) -> Option<Document<'static>> {
    let text = import(bytes, options).ok()?.to_string();
    let source = String::from_utf8_lossy(bytes);
    let doc = sdif::parse(&text).unwrap_or_else(|error| panic!("{error}\nfrom {source:?}"));
    assert!(
        doc.warnings().is_empty(),
        "{} from {source:?}",
        doc.warnings()
    );
    assert!(sdif::is_formatted(&doc), "{text:?} from {source:?}");
    Some(doc.into_owned())
}

/// Whatever is accepted is exported and imported again unchanged. Tells whether it was accepted.
pub(crate) fn csv(bytes: &[u8], options: &Options) -> bool {
    let Some(doc) = imported(bytes, options) else {
        return false;
    };
    let exported = export(&doc, &options.clone().raw(true))
        .unwrap()
        .to_string();
    let again = imported(exported.as_bytes(), options);
    assert_eq!(
        again.as_ref().map(Document::source),
        Some(doc.source()),
        "{:?} by way of {exported:?}",
        String::from_utf8_lossy(bytes)
    );
    true
}
