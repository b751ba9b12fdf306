//! Paths, edits, diff and merge.

mod diff;
mod edits;
mod keys;
mod merge;
mod merge_properties;
mod merge_rivals;
mod merge_tables;
mod model;
mod paths;
mod properties;
mod reshaping;
mod triples;

use sdif::{Code, DocumentMut};

use crate::source;

fn schema(body: &str) -> sdif::Schema {
    sdif::Schema::parse(&source(&format!("kind Schema\n{body}"))).unwrap()
}

/// What `edit` makes of `body`, which stands under a header.
#[track_caller]
fn edited(body: &str, edit: impl FnOnce(&mut DocumentMut) -> sdif::Result<()>) -> String {
    edited_whole(&source(body), edit).replacen("@sdif 1.0\n", "", 1)
}

/// What `edit` makes of `text`. The result is valid, and has no doubt that `text` did not have.
#[track_caller]
fn edited_whole(text: &str, edit: impl FnOnce(&mut DocumentMut) -> sdif::Result<()>) -> String {
    let mut doc: DocumentMut = text.parse().unwrap();
    edit(&mut doc).unwrap();
    let new = doc.to_document().unwrap();
    assert!(
        new.warnings().len() <= sdif::parse(text).unwrap().warnings().len(),
        "{doc:?} {:?}",
        new.warnings()
    );
    doc.to_string()
}

/// The code with which `edit` fails. It must leave `body` as it was.
#[track_caller]
fn refused(body: &str, edit: impl FnOnce(&mut DocumentMut) -> sdif::Result<()>) -> Code {
    let mut doc: DocumentMut = source(body).parse().unwrap();
    let error = edit(&mut doc).unwrap_err();
    assert_eq!(doc.to_string(), source(body));
    error[0].code()
}
