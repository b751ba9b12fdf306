//! The outline of a document.

use gen_lsp_types::{self as lsp, SymbolKind as Kind};
use sdif::Statement;
use sdif_diagnostic::shown;
use sdif_diagnostic::suggest::counted;
use sdif_parser::syntax::{Entries, Entry, Syntax};

use crate::failure::Failure;
use crate::positions::Positions;
use crate::workspace::Workspace;

pub(crate) fn symbols(
    workspace: &Workspace,
    params: lsp::DocumentSymbolParams,
) -> Result<Vec<lsp::DocumentSymbol>, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let positions = workspace.positions(buffer.text());
    let entries = Syntax::of(&buffer.doc).entries();
    Ok(symbols_of(entries, buffer.text(), &positions))
}

/// The symbols of one level. `text` is the source up to where that level ends.
fn symbols_of(
    entries: Entries<'_>,
    text: &str,
    positions: &Positions<'_>,
) -> Vec<lsp::DocumentSymbol> {
    let mut symbols = Vec::new();
    let mut entries = entries.peekable();
    while let Some(entry) = entries.next() {
        let end = match entries.peek() {
            Some(next) => next.head().start(),
            None => text.len(),
        };
        symbols.extend(symbol(entry, text[..end].trim_ascii_end(), positions));
    }
    symbols
}

/// The symbol of `entry`, if it has one. `text` is the source up to where the entry ends.
fn symbol(entry: Entry<'_>, text: &str, positions: &Positions<'_>) -> Option<lsp::DocumentSymbol> {
    let head = entry.head();
    let mut name = text.get(head.range())?.to_owned();
    // The protocol forbids a blank name.
    if name.trim().is_empty() {
        return None;
    }
    let mut detail = None;
    let mut children = None;
    let kind = match entry {
        Entry::Directive(_) => return None,
        Entry::Statement(Statement::Field(field)) => {
            detail = Some(shown(field.value().spelling()));
            Kind::Field
        }
        Entry::Statement(Statement::Object(object)) => {
            children = Some(symbols_of(Entries::of(object), text, positions));
            Kind::Object
        }
        Entry::Statement(Statement::Table(table)) => {
            detail = Some(counted(table.row_count(), "row"));
            Kind::Array
        }
        Entry::Statement(_) => Kind::String,
        Entry::Relations(block) => {
            if let Some(subject) = block.subject {
                name = format!("{name}[{subject}]");
            }
            detail = Some(counted(block.triples.range().len(), "triple"));
            Kind::Namespace
        }
        Entry::Rules(block) => {
            detail = Some(counted(block.rules().count(), "rule"));
            Kind::Function
        }
    };
    #[expect(deprecated, reason = "the struct has no default for this field")]
    Some(lsp::DocumentSymbol {
        name,
        detail,
        kind,
        tags: None,
        deprecated: None,
        range: positions.range(head.start()..text.len()),
        selection_range: positions.range(head.range()),
        children,
    })
}
