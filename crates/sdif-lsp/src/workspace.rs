//! The open documents, and when their diagnostics change.

use std::collections::BTreeMap;
use std::path::Path;

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use sdif::{Checker, Limits, Loader};
use sdif_diagnostic::position::Unit;

use crate::buffer::{Buffer, Positions};
use crate::features;
use crate::server::Failure;

type Published = Vec<lsp::PublishDiagnosticsParams>;

pub(crate) struct Workspace {
    pub(crate) unit: Unit,
    pub(crate) limits: Limits,
    buffers: BTreeMap<String, Buffer>,
    checker: Checker,
}

impl Workspace {
    pub(crate) fn new(unit: Unit, limits: Limits) -> Self {
        Self {
            unit,
            limits,
            buffers: BTreeMap::new(),
            checker: Checker::new(),
        }
    }

    pub(crate) fn buffer(&self, uri: &lsp::Uri) -> Result<(&Buffer, Positions<'_>), Failure> {
        let buffer = self
            .buffers
            .get(&uri.0)
            .ok_or_else(|| Failure(ErrorCode::InvalidParams, format!("`{}` is not open", uri.0)))?;
        Ok((buffer, Positions::new(buffer.text(), self.unit)))
    }

    pub(crate) fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        self.buffers.values()
    }

    /// Where `range` of the file at `path` is, by the editor's text of it if it has one.
    pub(crate) fn location(
        &self,
        path: &Path,
        range: std::ops::Range<usize>,
    ) -> Option<lsp::Location> {
        let locate = |uri, text: &str| lsp::Location {
            uri,
            range: Positions::new(text, self.unit).range(range),
        };
        Some(
            match self
                .buffers()
                .find(|buffer| buffer.path.as_deref() == Some(path))
            {
                Some(buffer) => locate(buffer.uri.clone(), buffer.text()),
                None => locate(
                    crate::uri::from_path(path),
                    &String::from_utf8_lossy(sdif::Input::open(path, &self.limits).ok()?.bytes()),
                ),
            },
        )
    }

    pub(crate) fn open(&mut self, item: lsp::TextDocumentItem) -> Published {
        let key = item.uri.0.clone();
        self.buffers.insert(
            key.clone(),
            Buffer::new(item.uri, item.version, item.text, self.limits),
        );
        self.reload_schemas(Some(&key))
    }

    pub(crate) fn change(&mut self, params: lsp::DidChangeTextDocumentParams) -> Published {
        use lsp::TextDocumentContentChangeEvent::{
            TextDocumentContentChangePartial as Partial,
            TextDocumentContentChangeWholeDocument as Whole,
        };
        let lsp::VersionedTextDocumentIdentifier {
            version,
            text_document_identifier: lsp::TextDocumentIdentifier { uri },
        } = params.text_document;
        let key = uri.0.clone();
        let Some(old) = self.buffers.get(&key) else {
            return Vec::new();
        };
        let mut text = old.text().to_owned();
        for change in params.content_changes {
            match change {
                Partial(edit) => text.replace_range(
                    Positions::new(&text, self.unit).offsets(edit.range),
                    &edit.text,
                ),
                Whole(whole) => text = whole.text,
            }
        }
        let mut new = Buffer::new(uri, version, text, self.limits);
        let touches_schemas =
            self.serves_as_schema(old) || new.is_schema() || old.has_stale_schema();
        if !touches_schemas {
            new.check(&self.checker);
        }
        self.buffers.insert(key.clone(), new);
        if touches_schemas {
            self.reload_schemas(Some(&key))
        } else {
            vec![features::diagnostics(self, &self.buffers[&key])]
        }
    }

    pub(crate) fn close(&mut self, uri: lsp::Uri) -> Published {
        let was_schema = self
            .buffers
            .remove(&uri.0)
            .is_some_and(|buffer| self.serves_as_schema(&buffer));
        let mut published = vec![lsp::PublishDiagnosticsParams {
            uri,
            version: None,
            diagnostics: Vec::new(),
        }];
        if was_schema {
            published.extend(self.reload_schemas(None));
        }
        published
    }

    fn serves_as_schema(&self, buffer: &Buffer) -> bool {
        buffer.is_schema()
            || self.buffers().any(|other| {
                other
                    .schema_path()
                    .is_some_and(|path| Some(path) == buffer.path.as_deref())
            })
    }

    /// Checks every document afresh. `changed` is published first, and the others if their diagnostics differ.
    pub(crate) fn reload_schemas(&mut self, changed: Option<&str>) -> Published {
        let before: Vec<_> = self
            .buffers()
            .map(|buffer| features::diagnostics(self, buffer))
            .collect();
        let schemas = self
            .buffers()
            .filter(|buffer| self.serves_as_schema(buffer))
            .filter_map(|buffer| Some((buffer.path.as_deref()?, buffer.text())));
        let checker = Checker::new().loader(Loader::new().limits(self.limits));
        self.checker = schemas.fold(checker, |checker, (path, text)| checker.overlay(path, text));
        self.buffers
            .values_mut()
            .for_each(|buffer| buffer.check(&self.checker));
        let is_changed =
            |params: &lsp::PublishDiagnosticsParams| Some(params.uri.0.as_str()) == changed;
        let after = self
            .buffers()
            .map(|buffer| features::diagnostics(self, buffer));
        let mut published: Vec<_> = after
            .zip(before)
            .filter(|(after, before)| after != before || is_changed(after))
            .map(|(after, _)| after)
            .collect();
        published.sort_by_key(|params| !is_changed(params));
        published
    }
}
