use gen_lsp_types::{self as lsp, SymbolKind as Kind};
use sdif::Statement;
use sdif_diagnostic::shown;
use sdif_diagnostic::suggest::counted;
use sdif_parser::syntax::{Entries, Entry, Syntax};

use crate::buffer::Positions;
use crate::server::Failure;
use crate::workspace::Workspace;

pub(crate) fn symbols(
    workspace: &Workspace,
    params: lsp::DocumentSymbolParams,
) -> Result<Vec<lsp::DocumentSymbol>, Failure> {
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    Ok(level(
        Syntax::of(&buffer.doc).entries(),
        buffer.text(),
        &positions,
    ))
}

/// The symbols of `entries`, the last of which ends with `text`.
fn level(entries: Entries<'_>, text: &str, positions: &Positions<'_>) -> Vec<lsp::DocumentSymbol> {
    let ends = entries
        .clone()
        .skip(1)
        .map(|next| next.head().start())
        .chain([text.len()]);
    let symbol = |(entry, end): (Entry<'_>, usize)| {
        let (head, text) = (entry.head(), text[..end].trim_ascii_end());
        let (kind, detail, children) = match entry {
            Entry::Statement(Statement::Field(field)) => {
                (Kind::Field, Some(shown(field.value().spelling())), None)
            }
            Entry::Statement(Statement::Object(object)) => (
                Kind::Object,
                None,
                Some(level(Entries::of(object), text, positions)),
            ),
            Entry::Statement(Statement::Table(table)) => {
                (Kind::Array, Some(counted(table.row_count(), "row")), None)
            }
            Entry::Statement(_) => (Kind::String, None, None),
            Entry::Relations(block) => (
                Kind::Namespace,
                Some(counted(block.triples.range().len(), "triple")),
                None,
            ),
            Entry::Rules(block) => (
                Kind::Function,
                Some(counted(block.rules().count(), "rule")),
                None,
            ),
            Entry::Directive(_) => return None,
        };
        let subject = if let Entry::Relations(block) = entry {
            block.subject.map(|subject| format!("[{subject}]"))
        } else {
            None
        };
        let name = text
            .get(head.range())
            .filter(|name| !name.trim().is_empty())?
            .to_owned()
            + &subject.unwrap_or_default();
        let (range, selection_range) = (
            positions.range(head.start()..text.len()),
            positions.range(head.range()),
        );
        #[expect(deprecated, reason = "the struct has no default for this field")]
        Some(lsp::DocumentSymbol {
            name,
            detail,
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range,
            children,
        })
    };
    entries.zip(ends).filter_map(symbol).collect()
}
