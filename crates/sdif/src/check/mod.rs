//! Checking documents together: syntax, schemas, rules and portability.

mod together;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashSet;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Draft, Setting};
use sdif_parser::syntax::Syntax;
use sdif_schema::project::{Facts, Member, Names};
use sdif_schema::{evaluate_rules, repeated_keys};

use crate::input::Input;
use crate::loader::Loader;
use crate::lookup::{Cache, Lookup, NotFound, SchemaFile};
use crate::paths::{folder_of, real_or_given};
use crate::project::ProjectFiles;
use crate::report::{Coverage, Report};
use crate::{Code, Diagnostics, Document, Result, Schema, Severity, canon_file, check_portability};

/// Evaluates the rules of one document. [`Checker`] does so for several together.
///
/// ```
/// let text = "@sdif 1.0\nrel:\n  a after b\n  b after a\nrules:\n  (deny cycle(after))\n";
/// let doc = sdif::parse(text)?;
/// assert!(sdif::check_rules(&doc, None)[0].message().ends_with("a -> b -> a"));
/// # Ok::<(), sdif::Error>(())
/// ```
#[must_use = "the problems are returned, not raised"]
pub fn check_rules(doc: &Document<'_>, schema: Option<&Schema>) -> Diagnostics {
    evaluate_rules(doc, schema, None)
}

/// What `sdif check` does: syntax, the schema that each document names, rules and portability.
///
/// Under a schema with `shared` tables, or with `checks` about triples, a document is judged as part
/// of a *project*: the documents in the schema's folder (or the one above, if that is `schemas/`),
/// and those that are checked with it. Under a schema that is [set](Self::schema), it is only those.
///
/// A checker remembers the schemas that it has loaded; make a new one when they change.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// let schema = "@sdif 1.0\nkind Schema\nid plan.v1\nfor_kind Plan\n";
/// std::fs::write(folder.join("schema.sdif"), schema)?;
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
    pub(crate) lookup: Lookup,
    schema: Option<ExplicitSchema>,
    rules: bool,
    portable: bool,
    requires_schema: bool,
    /// What `check_document` has read, by the real path of the schema.
    projects: Cache<PathBuf, Arc<Mutex<ProjectFiles>>>,
}

/// How much a validation knows of the other files of a project.
enum Stage<'a> {
    /// Nothing yet. The document's facts are gathered with these names.
    First(&'a Names),
    Last(Member<'a>),
}

#[derive(Debug)]
enum ExplicitSchema {
    At(PathBuf),
    Loaded(Arc<Schema>),
}

/// What [`Checker::find_schema`] found.
#[derive(Clone, Debug, Default)]
pub struct FoundSchema {
    pub(crate) schema: Option<Arc<Schema>>,
    pub(crate) warnings: Diagnostics,
}

impl FoundSchema {
    /// The schema, if the document names one and that could be loaded.
    pub fn schema(&self) -> Option<&Schema> {
        self.schema.as_deref()
    }

    /// A warning if the document names a schema that is missing or broken, or those of that schema.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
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
            schema: Some(ExplicitSchema::At(path.into())),
            ..self
        }
    }

    /// Validates against `schema`, whatever the documents name.
    ///
    /// ```
    /// let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfor_kind Plan\n")?;
    /// let checker = sdif::Checker::new().loaded_schema(schema);
    /// let report = checker.check_document(&sdif::parse("@sdif 1.0\nkind Note\n")?, None);
    /// assert_eq!(report.diagnostics()[0].code(), sdif::Code::Kind);
    /// assert_eq!(report.schema_path(), None);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn loaded_schema(self, schema: impl Into<Arc<Schema>>) -> Self {
        Self {
            schema: Some(ExplicitSchema::Loaded(schema.into())),
            ..self
        }
    }

    /// Looks for schemas by their `id` in `folder` first. Folders are searched in the order
    /// given.
    pub fn schema_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.lookup.dirs.push(folder.into());
        self
    }

    /// Takes `folder` for the top of a project, such as one that an editor has open. For a
    /// document under it that is in no Git repository, schemas are looked for up to there, and not
    /// up to the working directory.
    ///
    /// ```
    /// # let top = tempfile::tempdir()?;
    /// # let top = top.path();
    /// # std::fs::create_dir(top.join("schemas"))?;
    /// # std::fs::create_dir(top.join("data"))?;
    /// std::fs::write(top.join("schemas/plan.sdif"), "@sdif 1.0\nkind Schema\nid plan.v1\n")?;
    /// std::fs::write(top.join("data/a.sdif"), "@sdif 1.0\nschema plan.v1\n")?;
    ///
    /// let reports = sdif::Checker::new().project_dir(top).check_files(&[top.join("data/a.sdif")]);
    /// assert_eq!(reports[0].coverage(), sdif::Coverage::Validated);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn project_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.lookup.projects.push(real_or_given(folder.as_ref()));
        self
    }

    /// Takes `text` for the schema or the project's file at `path`, as an editor must while it is unsaved.
    pub fn overlay(mut self, path: &Path, text: impl Into<String>) -> Self {
        self.lookup
            .overlays
            .insert(real_or_given(path), text.into());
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

    /// Whether it is an error for a document to get only a check of its syntax.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nshcema plan.v1\n")?;
    /// let report = sdif::Checker::new().require_schema(true).check_document(&doc, None);
    /// assert_eq!(report.diagnostics()[0].hint(), Some("did you mean `schema`?"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn require_schema(self, requires_schema: bool) -> Self {
        Self {
            requires_schema,
            ..self
        }
    }

    /// Checks the files at `paths` together. There is one report for each, in their order.
    #[must_use = "the problems are returned, not raised"]
    pub fn check_files(&self, paths: &[impl AsRef<Path> + Sync]) -> Vec<Report> {
        self.check_with(paths, |path| Input::open(path, &self.lookup.loader.limits))
    }

    /// Checks together the inputs that `open` makes of `items`, on any thread.
    ///
    /// Work starts while `items` is still being read, so it may be a walk through folders.
    #[must_use = "the problems are returned, not raised"]
    pub fn check_with<T: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        open: impl Fn(T) -> Result<Input> + Sync,
    ) -> Vec<Report> {
        together::check(self, items, open)
    }

    /// Checks a document that is already parsed. Its schema is looked for from `path`.
    ///
    /// The other files of its project are read once. From then on, `doc` stands for the file at `path`
    /// there, so an editor can check each new text at the cost of that text alone.
    #[must_use = "the problems are returned, not raised"]
    pub fn check_document(&self, doc: &Document<'_>, path: Option<&Path>) -> Report {
        let chosen = self.choose_schema(doc, path, self.explicit_schema().as_ref());
        // Its rows count in a project whichever schema it names.
        for project in self.projects.values() {
            let mut project = locked(&project);
            if path.is_some_and(|path| project.position_of(&self.lookup.real_path(path)).is_some())
            {
                project.update(doc, path, &self.lookup);
            }
        }
        let mut report = match chosen
            .as_ref()
            .ok()
            .and_then(|file| self.project_of(file.as_ref()?))
        {
            Some(project) => {
                let mut project = locked(&project);
                let file = project.update(doc, path, &self.lookup);
                let mut report = project.as_member(&file, &self.lookup, |member| {
                    let (mut report, _) =
                        self.validate(doc, path, chosen.clone(), Some(Stage::Last(member)));
                    if self.rules {
                        report.diagnostics.append(evaluate_rules(
                            doc,
                            report.schema(),
                            Some(member.project),
                        ));
                    }
                    report
                });
                report
                    .diagnostics
                    .append(project.warnings(doc, &mut HashSet::default()));
                report
            }
            None => {
                let (mut report, _) = self.validate(doc, path, chosen, None);
                if self.rules {
                    report.diagnostics.append(check_rules(doc, report.schema()));
                }
                report
            }
        };
        if let Some(file) = &report.schema {
            report.diagnostics.append(file.problems().clone());
        }
        report
    }

    /// The schema of `doc`, found as for a check, for work that needs only its keys and types.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nschema nowhere.v1\n")?;
    /// let found = sdif::Checker::new().find_schema(&doc, None)?;
    /// assert!(found.schema().is_none());
    /// assert_eq!(found.warnings()[0].code(), sdif::Code::SchemaNotFound);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// The faults of a schema that was [set](Self::schema). One that `doc` names only earns a warning.
    pub fn find_schema(&self, doc: &Document<'_>, path: Option<&Path>) -> Result<FoundSchema> {
        const CONSEQUENCE: &str = "its keys and types are not used";
        let mut found = FoundSchema::default();
        if let Some(file) = self.explicit_schema() {
            found.schema = Some(file.schema.clone()?);
            return Ok(found);
        }
        if sdif_schema::is_schema(doc) {
            return Ok(found);
        }
        let as_warning =
            |why: &NotFound, name: &str| why.draft(name, CONSEQUENCE).severity(Severity::Warning);
        match self
            .named_schema(doc, path, as_warning)
            .map(|file| file.map(|file| file.schema.clone()))
        {
            Ok(None) => {}
            Ok(Some(Ok(schema))) => {
                found.warnings = schema.warnings().clone();
                found.schema = Some(schema);
            }
            Ok(Some(Err(faults))) => {
                let at = doc.field("schema").map_or(0..0, |name| name.span());
                let problem = Draft::warning(
                    Code::Schema,
                    format!("the schema is broken, so {CONSEQUENCE}"),
                )
                .at(at)
                .hint(format!("its first fault is: {}", faults[0].one_line()));
                found.warnings = Syntax::of(doc).diagnose(|sink| sink.push(problem));
            }
            Err(not_found) => found.warnings = not_found,
        }
        Ok(found)
    }

    pub(crate) fn has_explicit_schema(&self) -> bool {
        self.schema.is_some()
    }

    /// A plain checker that finds and reads files as this one does.
    pub(crate) fn with_the_same_lookup(&self) -> Self {
        let mut checker = Self::new().loader(self.lookup.loader.clone());
        checker.lookup.dirs.clone_from(&self.lookup.dirs);
        checker.lookup.projects.clone_from(&self.lookup.projects);
        checker.lookup.overlays.clone_from(&self.lookup.overlays);
        checker
    }

    /// The schema that was set for every document, if one was.
    fn explicit_schema(&self) -> Option<Arc<SchemaFile>> {
        Some(match self.schema.as_ref()? {
            ExplicitSchema::At(path) => self.lookup.file(path),
            ExplicitSchema::Loaded(schema) => Arc::new(SchemaFile {
                path: None,
                schema: Ok(Arc::clone(schema)),
            }),
        })
    }

    /// The project of a schema that was found and has one. It is read when it is first asked for.
    pub(crate) fn project_of(&self, file: &SchemaFile) -> Option<Arc<Mutex<ProjectFiles>>> {
        let schema = file.with_project().filter(|_| self.schema.is_none())?;
        let project = self.projects.get(file.path.clone()?, || {
            let files = ProjectFiles::read(
                schema,
                Vec::new(),
                file.project_folder(),
                &|_| false,
                Arc::default(),
                &self.lookup,
            );
            Arc::new(Mutex::new(files))
        });
        Some(project)
    }

    /// The schema that `doc` is validated against. The error says why the one that it names is not.
    fn choose_schema(
        &self,
        doc: &Document<'_>,
        path: Option<&Path>,
        explicit: Option<&Arc<SchemaFile>>,
    ) -> Result<Option<Arc<SchemaFile>>> {
        if sdif_schema::is_schema(doc) {
            return Ok(None);
        }
        if explicit.is_some() {
            return Ok(explicit.cloned());
        }
        let named = self.named_schema(doc, path, |why, name| {
            let problem = why.draft(name, "only syntax was checked");
            if self.requires_schema {
                problem.severity(Severity::Error)
            } else {
                problem
            }
        })?;
        if named.is_none() && self.requires_schema {
            return Err(Syntax::of(doc).diagnose(|sink| sink.push(names_no_schema(doc))));
        }
        Ok(named)
    }

    /// The schema that the `schema` field of `doc` names, if it has such a field.
    fn named_schema(
        &self,
        doc: &Document<'_>,
        path: Option<&Path>,
        describe: impl Fn(&NotFound, &str) -> Draft,
    ) -> Result<Option<Arc<SchemaFile>>> {
        let name = match doc.field("schema") {
            Some(name) if !name.is_null() => name,
            _ => return Ok(None),
        };
        match self.lookup.find(folder_of(path), &name.text()) {
            Ok(file) => Ok(Some(file)),
            Err(not_found) => {
                let problem = describe(&not_found, &name.text())
                    .at(name.span())
                    .path("schema");
                Err(Syntax::of(doc).diagnose(|sink| sink.push(problem)))
            }
        }
    }

    /// With no `stage`, `doc` is taken on its own. At the first, its facts come back, if it has a project.
    fn validate(
        &self,
        doc: &Document<'_>,
        path: Option<&Path>,
        chosen: Result<Option<Arc<SchemaFile>>>,
        stage: Option<Stage<'_>>,
    ) -> (Report, Option<Facts>) {
        let mut diagnostics = Diagnostics::default();
        let is_schema = sdif_schema::is_schema(doc);
        let schema = chosen.unwrap_or_else(|not_found| {
            diagnostics.append(not_found);
            None
        });
        let usable = schema.as_ref().and_then(|file| file.schema.as_deref().ok());
        diagnostics.append(crate::settled::warnings(doc, usable));
        let mut facts = None;
        let coverage = match schema.as_ref().map(|file| &file.schema) {
            Some(Ok(schema)) => {
                diagnostics.append(match stage.filter(|_| sdif_schema::has_project(schema)) {
                    None => schema.validate(doc),
                    Some(Stage::Last(member)) => {
                        sdif_schema::validate_in_project(schema, doc, member)
                    }
                    Some(Stage::First(names)) => {
                        let (problems, gathered) =
                            sdif_schema::validate_before_project(schema, doc, names);
                        facts = Some(gathered);
                        problems
                    }
                });
                Coverage::Validated
            }
            Some(Err(_)) => {
                diagnostics.append(repeated_keys(doc));
                Coverage::SchemaBroken
            }
            None if is_schema => {
                diagnostics.append(check_as_schema(doc));
                Coverage::Schema
            }
            None => {
                diagnostics.append(repeated_keys(doc));
                Coverage::SyntaxOnly
            }
        };
        if self.portable {
            diagnostics.append(check_portability(doc));
        }
        if let Some(path) = path {
            diagnostics.append(canon_file::check(doc, path));
        }
        diagnostics.sort();
        let rule_count = Syntax::of(doc).rule_count();
        let skipped_rules = if self.rules { 0 } else { rule_count };
        (
            Report {
                diagnostics,
                coverage,
                schema,
                skipped_rules,
            },
            facts,
        )
    }
}

fn check_as_schema(doc: &Document<'_>) -> Diagnostics {
    match Schema::from_document(doc) {
        Ok(schema) => {
            let mut warnings = repeated_keys(doc);
            warnings.append(schema.warnings().clone());
            warnings
        }
        Err(faults) => faults,
    }
}

pub(crate) fn locked(project: &Mutex<ProjectFiles>) -> MutexGuard<'_, ProjectFiles> {
    project.lock().unwrap_or_else(PoisonError::into_inner)
}

fn names_no_schema(doc: &Document<'_>) -> Draft {
    let required = Setting::new("require-schema", "Checker::require_schema");
    let problem = Draft::error(
        Code::SchemaNotFound,
        format!("this document names no schema, and {required} asks for one"),
    )
    .naming([required]);
    let mut statements = doc.statements();
    match statements
        .find(|each| each.key() != "schema" && closest(each.key(), ["schema"]).is_some())
    {
        Some(slip) => problem.at(slip.key_span()).hint("did you mean `schema`?"),
        None => problem
            .at(Syntax::of(doc).header())
            .label("in this document")
            .hint("add a line `schema ID`"),
    }
}
