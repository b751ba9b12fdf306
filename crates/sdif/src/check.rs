use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;
use sdif_parser::syntax::Syntax;
use sdif_schema::{Entities, evaluate_rules, repeated_keys};

use crate::includes::folder_of;
use crate::lookup::{Lookup, SchemaFile};
use crate::scheduler::map_files;
use crate::{Diagnostics, Document, Input, Loader, Result, Schema, check_portability};

/// Evaluates the rules of one document. [`Checker`] does so for several together.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  a after b\n  b after a\nrules:\n  (deny cycle(after))\n")?;
/// assert!(sdif::check_rules(&doc, None)[0].message().ends_with("a -> b -> a"));
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn check_rules(doc: &Document<'_>, schema: Option<&Schema>) -> Diagnostics {
    evaluate_rules(doc, schema, &Entities::of(doc, schema))
}

/// What `sdif check` does: syntax, the schema that each document names, rules and portability.
///
/// A checker remembers the schemas that it has loaded; make a new one when they change.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("schema.sdif"), "@sdif 1.0\nkind Schema\nid plan.v1\nfor_kind Plan\n")?;
/// std::fs::write(folder.join("plan.sdif"), "@sdif 1.0\nkind Note\nschema plan.v1\n")?;
///
/// let reports = sdif::Checker::new().check_files(&[folder.join("plan.sdif")]);
/// assert_eq!(reports[0].coverage(), sdif::Coverage::Validated);
/// assert_eq!(reports[0].diagnostics()[0].code(), sdif::Code::Kind);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Checker {
    lookup: Lookup,
    schema: Option<PathBuf>,
    rules: bool,
    portable: bool,
}

/// How far the check of one file went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// Only syntax: the file has errors in it, or no schema was named or found.
    SyntaxOnly,
    /// It was validated against a schema.
    Validated,
    /// It is a schema, and was checked as one.
    Schema,
    /// Only syntax, because its schema is broken. That schema's faults are in one report only.
    SchemaBroken,
}

/// What a [`Checker`] found in one file.
#[derive(Clone, Debug)]
pub struct Report {
    diagnostics: Diagnostics,
    coverage: Coverage,
    schema: Option<Arc<SchemaFile>>,
}

impl Report {
    /// The problems, by position; syntax errors are in the parser's order.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// How far the check went.
    pub fn coverage(&self) -> Coverage {
        self.coverage
    }

    /// The schema that the file was validated against.
    pub fn schema(&self) -> Option<&Schema> {
        self.schema.as_ref()?.schema.as_deref().ok()
    }

    /// The real path of the file's schema, broken or not.
    pub fn schema_path(&self) -> Option<&Path> {
        Some(&self.schema.as_ref()?.path)
    }
}

/// A file whose rules wait for the entities of all the others.
struct Pending {
    report: Report,
    path: Option<PathBuf>,
    for_rules: Option<Box<(Option<Document<'static>>, Entities)>>,
}

impl Checker {
    /// A checker of syntax and of the schemas that documents name.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads documents and schemas with `loader`.
    pub fn loader(mut self, loader: Loader) -> Self {
        self.lookup.loader = loader;
        self
    }

    /// Validates against the schema at `path`, whatever the documents name.
    pub fn schema(self, path: impl Into<PathBuf>) -> Self {
        Self {
            schema: Some(path.into()),
            ..self
        }
    }

    /// Looks for schemas by their `id` in `folder` first. Folders are searched in the order given.
    pub fn schema_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.lookup.dirs.push(folder.into());
        self
    }

    /// Takes `text` for the schema at `path`, as an editor must while the schema is unsaved.
    pub fn overlay(mut self, path: &Path, text: impl Into<String>) -> Self {
        self.lookup.overlays.insert(
            path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            text.into(),
        );
        self
    }

    /// Whether rules are evaluated.
    pub fn rules(self, rules: bool) -> Self {
        Self { rules, ..self }
    }

    /// Whether to warn where the reference implementation would differ.
    pub fn portable(self, portable: bool) -> Self {
        Self { portable, ..self }
    }

    /// Checks the files at `paths` together. There is one report for each, in their order.
    pub fn check_files(&self, paths: &[impl AsRef<Path> + Sync]) -> Vec<Report> {
        self.check_with(paths, |path| Input::open(path, &self.lookup.loader.limits))
    }

    /// Checks together the inputs that `open` makes of `items`, on any thread.
    ///
    /// Work starts while `items` is still being read, so it may be a walk through folders.
    pub fn check_with<T: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        open: impl Fn(T) -> Result<Input> + Sync,
    ) -> Vec<Report> {
        let explicit = self.schema.as_deref().map(|path| self.lookup.file(path));
        let mut files = map_files(items, |item| self.first_pass(open(item), explicit.as_ref()));
        let mut entities = Entities::default();
        for for_rules in files.iter_mut().filter_map(|file| file.for_rules.as_mut()) {
            entities.merge(std::mem::take(&mut for_rules.1));
        }
        for file in &mut files {
            if let Some(doc) = file.for_rules.take().and_then(|for_rules| for_rules.0) {
                let found = evaluate_rules(&doc, file.report.schema(), &entities);
                file.report.diagnostics.append(found);
                file.report.diagnostics.sort();
            }
        }
        report_schemas(&mut files, explicit);
        let limit = self.lookup.loader.limits.max_diagnostics;
        files
            .iter_mut()
            .for_each(|file| file.report.diagnostics.truncate(limit));
        files.into_iter().map(|file| file.report).collect()
    }

    /// Checks a document that is already parsed, on its own. Its schema is looked for from `path`.
    pub fn check_document(&self, doc: &Document<'_>, path: Option<&Path>) -> Report {
        let mut report = self.validate(
            doc,
            path,
            self.schema
                .as_deref()
                .map(|path| self.lookup.file(path))
                .as_ref(),
        );
        if self.rules {
            report.diagnostics.append(check_rules(doc, report.schema()));
        }
        if let Some(Err(faults)) = report.schema.as_ref().map(|file| &file.schema) {
            report.diagnostics.append(faults.clone());
        }
        report
    }

    fn first_pass(&self, input: Result<Input>, explicit: Option<&Arc<SchemaFile>>) -> Pending {
        let path = input.as_ref().ok().and_then(|input| input.path.clone());
        let doc = match input.and_then(|input| self.lookup.loader.load_input(input)) {
            Ok(doc) => doc,
            Err(diagnostics) => {
                return Pending {
                    report: Report {
                        diagnostics,
                        coverage: Coverage::SyntaxOnly,
                        schema: None,
                    },
                    path,
                    for_rules: None,
                };
            }
        };
        let report = self.validate(&doc, path.as_deref(), explicit);
        let for_rules = self.rules.then(|| {
            let entities = Entities::of(&doc, report.schema());
            Box::new((Syntax::of(&doc).has_rules().then_some(doc), entities))
        });
        Pending {
            report,
            path,
            for_rules,
        }
    }

    fn validate(
        &self,
        doc: &Document<'_>,
        path: Option<&Path>,
        explicit: Option<&Arc<SchemaFile>>,
    ) -> Report {
        let mut diagnostics = doc.warnings().clone();
        let is_schema = doc
            .field("kind")
            .is_some_and(|kind| kind.text() == "Schema");
        let schema = match (explicit, doc.field("schema").filter(|name| !name.is_null())) {
            _ if is_schema => None,
            (Some(explicit), _) => Some(Arc::clone(explicit)),
            (None, Some(name)) => self
                .lookup
                .find(folder_of(path), &name.text())
                .map(Some)
                .unwrap_or_else(|miss| {
                    diagnostics.append(
                        miss.draft(&name.text())
                            .at(name.span())
                            .path("schema")
                            .in_sources(Syntax::of(doc).sources()),
                    );
                    None
                }),
            (None, None) => None,
        };
        let (coverage, found) = match schema.as_ref().map(|file| &file.schema) {
            Some(Ok(schema)) => (Coverage::Validated, schema.validate(doc)),
            Some(Err(_)) => (Coverage::SchemaBroken, repeated_keys(doc)),
            None if is_schema => match Schema::from_document(doc) {
                Ok(schema) => {
                    diagnostics.append(repeated_keys(doc));
                    (Coverage::Schema, sdif_schema::warnings(&schema).clone())
                }
                Err(faults) => (Coverage::Schema, faults),
            },
            None => (Coverage::SyntaxOnly, repeated_keys(doc)),
        };
        diagnostics.append(found);
        if self.portable {
            diagnostics.append(check_portability(doc));
        }
        diagnostics.sort();
        Report {
            diagnostics,
            coverage,
            schema,
        }
    }
}

/// Puts the problems of each schema in one report: its own if it has one, else that of its first user by path.
fn report_schemas(files: &mut [Pending], explicit: Option<Arc<SchemaFile>>) {
    let used = files
        .iter()
        .enumerate()
        .filter_map(|(index, file)| Some((index, file.report.schema.clone()?)));
    let unused = explicit.filter(|_| !files.is_empty()).map(|file| (0, file));
    let mut flawed: Vec<_> = used
        .chain(unused)
        .filter(|(_, file)| !file.problems().is_empty())
        .collect();
    flawed.sort_by_key(|&(user, _)| &files[user].path);
    let mut seen = HashSet::default();
    for (first_user, file) in flawed
        .into_iter()
        .filter(|(_, file)| seen.insert(file.path.clone()))
    {
        let is_own = |pending: &Pending| {
            pending
                .path
                .as_ref()
                .and_then(|path| path.canonicalize().ok())
                .is_some_and(|path| path == file.path)
        };
        match files.iter().position(is_own) {
            Some(own) if file.schema.is_err() => {
                files[own].report.diagnostics = file.problems().clone()
            }
            Some(_) => {}
            None => files[first_user]
                .report
                .diagnostics
                .append(file.problems().clone()),
        }
    }
}
