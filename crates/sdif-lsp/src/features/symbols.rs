//! The outline of a document.

use gen_lsp_types::{self as lsp, SymbolKind as Kind};
use sdif::Statement;
use sdif_diagnostic::shown;
use sdif_diagnostic::suggest::counted;
use sdif_parser::syntax::{Entries, Entry, Syntax};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::positions::Positions;
use crate::workspace::Workspace;

pub(crate) fn symbols(
    workspace: &Workspace,
    params: lsp::DocumentSymbolParams,
) -> Result<Value, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let positions = workspace.positions(buffer.text());
    let entries = Syntax::of(&buffer.doc).entries();
    let outline = Outline {
        positions,
        object_kind: workspace
            .client
            .symbol_kinds
            .either(Kind::Object, Kind::Class),
    };
    let nested = symbols_of(entries, buffer.text(), &outline);
    if workspace.client.takes_nested_symbols {
        return Ok(json!(nested));
    }
    let mut flat = Vec::new();
    flatten(&nested, None, &buffer.uri, &mut flat);
    Ok(flat.into())
}

struct Outline<'t> {
    positions: Positions<'t>,
    object_kind: Kind,
}

/// Adds `symbols` and all inside them to `flat`, in the protocol's older shape.
fn flatten(
    symbols: &[lsp::DocumentSymbol],
    container: Option<&str>,
    uri: &lsp::Uri,
    flat: &mut Vec<Value>,
) {
    for symbol in symbols {
        let location = json!({"uri": uri, "range": symbol.range});
        let mut item = json!({"name": symbol.name, "kind": symbol.kind, "location": location});
        if let Some(container) = container {
            item["containerName"] = container.into();
        }
        flat.push(item);
        if let Some(children) = &symbol.children {
            flatten(children, Some(&symbol.name), uri, flat);
        }
    }
}

/// The symbols of one level. `text` is the source up to where that level ends.
fn symbols_of(entries: Entries<'_>, text: &str, outline: &Outline<'_>) -> Vec<lsp::DocumentSymbol> {
    let mut symbols = Vec::new();
    let mut entries = entries.peekable();
    while let Some(entry) = entries.next() {
        let end = match entries.peek() {
            Some(next) => next.head().start(),
            None => text.len(),
        };
        symbols.extend(symbol(entry, text[..end].trim_ascii_end(), outline));
    }
    symbols
}

/// The symbol of `entry`, if it has one. `text` is the source up to where the entry ends.
fn symbol(entry: Entry<'_>, text: &str, outline: &Outline<'_>) -> Option<lsp::DocumentSymbol> {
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
            children = Some(symbols_of(Entries::of(object), text, outline));
            outline.object_kind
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
        range: outline.positions.range(head.start()..text.len()),
        selection_range: outline.positions.range(head.range()),
        children,
    })
}
