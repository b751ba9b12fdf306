//! The open documents, and the checker that they share.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use sdif::internal::{project_definitions, project_keys};
use sdif::{Checker, Input, Limits, Loader};

use crate::buffer::Buffer;
use crate::client::Client;
use crate::failure::Failure;
use crate::positions::Positions;
use crate::surrogates::STAND_IN;
use crate::uri;

/// What the command line sets.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The limits on documents and schemas.
    pub limits: Limits,
    /// Where schemas are looked for first.
    pub schema_dirs: Vec<PathBuf>,
}

pub(crate) struct Workspace {
    pub(crate) client: Client,
    pub(crate) settings: Settings,
    /// Whether the editor has ever sent half of a surrogate pair.
    pub(crate) has_stand_ins: bool,
    /// By URI.
    buffers: BTreeMap<String, Buffer>,
    checker: Checker,
}

impl Workspace {
    pub(crate) fn new(client: Client, settings: Settings) -> Self {
        Self {
            client,
            settings,
            has_stand_ins: false,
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
        Loader::new().limits(self.settings.limits)
    }

    pub(crate) fn positions<'t>(&self, text: &'t str) -> Positions<'t> {
        Positions::new(text, self.client.unit)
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
        let input = Input::open(path, &self.settings.limits).ok()?;
        let text = String::from_utf8_lossy(input.bytes());
        Some(lsp::Location {
            uri: uri::from_path(path)?,
            range: self.positions(&text).range(range),
        })
    }

    /// Whether the editor may have other characters than `buffer`, which an edit would overwrite.
    pub(crate) fn may_differ_from_editor(&self, buffer: &Buffer) -> bool {
        self.has_stand_ins && buffer.text().contains(STAND_IN)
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

    /// Checks again those documents whose verdict depends on other files.
    pub(crate) fn check_those_in_projects(&mut self) {
        for buffer in self
            .buffers
            .values_mut()
            .filter(|buffer| buffer.has_project())
        {
            buffer.check(&self.checker);
        }
    }

    /// Where the rows called `name` are, among all the files of the project of `buffer`.
    pub(crate) fn definitions_in_project(&self, buffer: &Buffer, name: &str) -> Vec<lsp::Location> {
        let places = buffer
            .report()
            .map(|report| project_definitions(&self.checker, report, name));
        places
            .iter()
            .flatten()
            .filter_map(|place| self.location_of(place))
            .collect()
    }

    /// The first `most` keys of that project that start with `prefix`: those of `table`, or all.
    pub(crate) fn keys_in_project(
        &self,
        buffer: &Buffer,
        table: Option<&str>,
        prefix: &str,
        most: usize,
    ) -> Vec<String> {
        buffer.report().map_or(Vec::new(), |report| {
            project_keys(&self.checker, report, table, prefix, most)
        })
    }

    /// Where a place that names its file is.
    pub(crate) fn location_of(&self, place: &sdif::Location) -> Option<lsp::Location> {
        let path = Path::new(place.file()?);
        self.location(
            &path.canonicalize().unwrap_or(path.to_owned()),
            place.range(),
        )
    }

    /// Loads the schemas and projects again, preferring the editor's texts, and checks every document.
    pub(crate) fn check_all(&mut self) {
        let mut checker = Checker::new()
            .loader(self.loader())
            .rules(self.client.wants_rules);
        for folder in &self.settings.schema_dirs {
            checker = checker.schema_dir(folder);
        }
        for folder in &self.client.folders {
            checker = checker.project_dir(folder);
        }
        for buffer in self.buffers() {
            if let Some(path) = &buffer.path {
                checker = checker.overlay(path, buffer.text());
            }
        }
        for buffer in self.buffers.values_mut() {
            buffer.check(&checker);
        }
        self.checker = checker;
    }
}
