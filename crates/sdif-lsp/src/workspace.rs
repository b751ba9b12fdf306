//! The open documents, and the checker that they share.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use sdif::{Checker, Input, Limits, Loader};
use sdif_diagnostic::position::Unit;

use crate::buffer::Buffer;
use crate::failure::Failure;
use crate::positions::Positions;
use crate::uri;

pub(crate) struct Workspace {
    /// What the editor counts columns in.
    pub(crate) unit: Unit,
    pub(crate) limits: Limits,
    /// By URI.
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

    pub(crate) fn buffer(&self, uri: &lsp::Uri) -> Result<&Buffer, Failure> {
        match self.buffers.get(&uri.0) {
            Some(buffer) => Ok(buffer),
            None => Err(Failure::new(
                ErrorCode::InvalidParams,
                format!("`{}` is not open", uri.0),
            )),
        }
    }

    pub(crate) fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        self.buffers.values()
    }

    /// Adds `buffer`, in place of any with its URI.
    pub(crate) fn insert(&mut self, buffer: Buffer) {
        self.buffers.insert(buffer.uri.0.clone(), buffer);
    }

    pub(crate) fn remove(&mut self, uri: &lsp::Uri) -> Option<Buffer> {
        self.buffers.remove(&uri.0)
    }

    pub(crate) fn loader(&self) -> Loader {
        Loader::new().limits(self.limits)
    }

    pub(crate) fn positions<'t>(&self, text: &'t str) -> Positions<'t> {
        Positions::new(text, self.unit)
    }

    /// Where `range` of the file at `path` is, by the editor's text of it if it has one.
    pub(crate) fn location(&self, path: &Path, range: Range<usize>) -> Option<lsp::Location> {
        for buffer in self.buffers() {
            if buffer.path.as_deref() == Some(path) {
                return Some(lsp::Location {
                    uri: buffer.uri.clone(),
                    range: self.positions(buffer.text()).range(range),
                });
            }
        }
        let input = Input::open(path, &self.limits).ok()?;
        let text = String::from_utf8_lossy(input.bytes());
        Some(lsp::Location {
            uri: uri::from_path(path)?,
            range: self.positions(&text).range(range),
        })
    }

    /// Whether `buffer` is a schema, or some open document takes it for one.
    pub(crate) fn serves_as_schema(&self, buffer: &Buffer) -> bool {
        if buffer.is_schema() {
            return true;
        }
        let Some(path) = buffer.path.as_deref() else {
            return false;
        };
        self.buffers()
            .any(|other| other.schema_path() == Some(path))
    }

    /// Checks `buffer` against the schemas as they were last loaded.
    pub(crate) fn check(&self, buffer: &mut Buffer) {
        buffer.check(&self.checker);
    }

    /// Loads the schemas again, preferring the editor's texts, and checks every document.
    pub(crate) fn check_all(&mut self) {
        let mut checker = Checker::new().loader(self.loader());
        for buffer in self.buffers() {
            if let Some(path) = &buffer.path
                && self.serves_as_schema(buffer)
            {
                checker = checker.overlay(path, buffer.text());
            }
        }
        for buffer in self.buffers.values_mut() {
            buffer.check(&checker);
        }
        self.checker = checker;
    }
}
