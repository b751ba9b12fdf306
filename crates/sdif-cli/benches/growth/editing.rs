//! The work of `get`, `edit` and `merge`. The number of edits grows with the text.

use std::hint::black_box;

use sdif::{DataPath, Document, DocumentMut, Statement};

pub(crate) fn get_the_last(doc: &Document<'_>) -> sdif::Result<String> {
    let key = doc.statements().last().map_or("rel", |last| last.key());
    Ok(sdif::get(doc, DataPath::new().key(key))?.to_string())
}

/// Changes each top-level field, row and triple. An edit that is refused is work too.
pub(crate) fn edit_each_part(doc: &Document<'_>) -> sdif::Result<String> {
    let mut edited = DocumentMut::from_document(doc)?;
    for (number, statement) in doc.statements().enumerate() {
        let path = DataPath::new().key(statement.key());
        if let Statement::Table(table) = statement {
            let cells = vec![number; table.columns().len()];
            for _ in table.rows() {
                drop(edited.push_row(&path, &cells));
                drop(edited.remove(path.clone().index(0)));
            }
        } else {
            drop(edited.set(&path, number));
        }
        if number % 2 == 0 {
            drop(edited.remove(&path));
        }
    }
    for triple in doc.relations() {
        drop(edited.link(triple.object(), "next", triple.subject()));
        drop(edited.unlink(triple.subject(), triple.predicate(), triple.object()));
    }
    Ok(edited.to_string())
}

/// One side changes a digit throughout, and the other a letter.
pub(crate) fn merge_two_changes(text: &str) {
    let ours = text.replace('1', "2").replace(" 2.0", " 1.0") + "\n# ours\n";
    let theirs = text.replace('b', "c") + "\n# theirs\n";
    black_box(sdif::merge(text, &ours, &theirs).is_clean());
}
