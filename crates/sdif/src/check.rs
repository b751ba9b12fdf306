//! Checking documents together: syntax, schemas, rules and portability.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;
use sdif_diagnostic::Draft;
use sdif_parser::syntax::Syntax;
use sdif_schema::{Entities, evaluate_rules, repeated_keys};

use crate::input::Input;
use crate::loader::Loader;
use crate::lookup::{Lookup, NotFound, SchemaFile};
use crate::paths::{folder_of, real_or_given};
use crate::report::{Coverage, Report};
use crate::scheduler::map_files;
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
    evaluate_rules(doc, schema, &Entities::of(doc, schema))
}

/// What `sdif check` does: syntax, the schema that each document names, rules and portability.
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

    /// A warning if the document names a schema that is missing or broken.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}

/// A file whose rules wait for the entities of all the others.
struct Pending {
    report: Report,
    path: Option<PathBuf>,
    /// Boxed, so that a check of many files without rules stays small.
    for_rules: Option<Box<RuleInput>>,
}

/// What evaluating rules needs from one file.
struct RuleInput {
    entities: Entities,
    /// The document, if it has rules of its own.
    doc: Option<Document<'static>>,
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

    /// Takes `text` for the schema at `path`, as an editor must while the schema is unsaved.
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
        let explicit = self.explicit_schema();
        let mut files = map_files(items, |item| self.first_pass(open(item), explicit.as_ref()));
        evaluate_all_rules(&mut files);
        report_schemas(&mut files, explicit);

        let mut reports = Vec::with_capacity(files.len());
        for Pending { mut report, .. } in files {
            report
                .diagnostics
                .truncate(self.lookup.loader.limits.max_diagnostics);
            reports.push(report);
        }
        reports
    }

    /// Checks a document that is already parsed, on its own. Its schema is looked for from `path`.
    #[must_use = "the problems are returned, not raised"]
    pub fn check_document(&self, doc: &Document<'_>, path: Option<&Path>) -> Report {
        let mut report = self.validate(doc, path, self.explicit_schema().as_ref());
        if self.rules {
            report.diagnostics.append(check_rules(doc, report.schema()));
        }
        if let Some(file) = &report.schema
            && let Err(faults) = &file.schema
        {
            report.diagnostics.append(faults.clone());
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
            Ok(Some(Ok(schema))) => found.schema = Some(schema),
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

    /// Does all that needs no other document.
    fn first_pass(&self, input: Result<Input>, explicit: Option<&Arc<SchemaFile>>) -> Pending {
        let path = match &input {
            Ok(input) => input.path.clone(),
            Err(_) => None,
        };
        let doc = match input.and_then(|input| self.lookup.loader.load_input(input)) {
            Ok(doc) => doc,
            Err(diagnostics) => {
                let report = Report {
                    diagnostics,
                    coverage: Coverage::SyntaxOnly,
                    schema: None,
                    skipped_rules: 0,
                };
                return Pending {
                    report,
                    path,
                    for_rules: None,
                };
            }
        };
        let report = self.validate(&doc, path.as_deref(), explicit);
        let mut for_rules = None;
        if self.rules {
            for_rules = Some(Box::new(RuleInput {
                entities: Entities::of(&doc, report.schema()),
                doc: Syntax::of(&doc).has_rules().then_some(doc),
            }));
        }
        Pending {
            report,
            path,
            for_rules,
        }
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

    fn validate(
        &self,
        doc: &Document<'_>,
        path: Option<&Path>,
        explicit: Option<&Arc<SchemaFile>>,
    ) -> Report {
        let mut diagnostics = doc.warnings().clone();
        let is_schema = sdif_schema::is_schema(doc);
        let mut schema = None;
        if !is_schema {
            schema = explicit.cloned();
            if schema.is_none() {
                match self.named_schema(doc, path, |why, name| {
                    why.draft(name, "only syntax was checked")
                }) {
                    Ok(named) => schema = named,
                    Err(not_found) => diagnostics.append(not_found),
                }
            }
        }
        let coverage = match schema.as_ref().map(|file| &file.schema) {
            Some(Ok(schema)) => {
                diagnostics.append(schema.validate(doc));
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
        Report {
            diagnostics,
            coverage,
            schema,
            skipped_rules: if self.rules { 0 } else { rule_count },
        }
    }
}

fn check_as_schema(doc: &Document<'_>) -> Diagnostics {
    match Schema::from_document(doc) {
        Ok(schema) => {
            let mut warnings = repeated_keys(doc);
            warnings.append(sdif_schema::warnings(&schema).clone());
            warnings
        }
        Err(faults) => faults,
    }
}

/// Evaluates the rules of each file over the entities of them all.
fn evaluate_all_rules(files: &mut [Pending]) {
    let mut entities = Entities::default();
    for file in files.iter_mut() {
        if let Some(input) = &mut file.for_rules {
            entities.merge(std::mem::take(&mut input.entities));
        }
    }
    for file in files {
        if let Some(input) = file.for_rules.take()
            && let Some(doc) = &input.doc
        {
            let found = evaluate_rules(doc, file.report.schema(), &entities);
            file.report.diagnostics.append(found);
            file.report.diagnostics.sort();
        }
    }
}

/// A schema, and the index of a file that was checked against it.
struct SchemaUse {
    schema: Arc<SchemaFile>,
    user: usize,
}

/// Puts the problems of each schema in one report: its own if it has one, else that of its first
/// user by path.
fn report_schemas(files: &mut [Pending], explicit: Option<Arc<SchemaFile>>) {
    let mut uses = Vec::new();
    for (user, file) in files.iter().enumerate() {
        if let Some(schema) = file.report.schema.clone() {
            uses.push(SchemaUse { schema, user });
        }
    }
    // A schema that was asked for is reported even if no file got as far as using it.
    if let Some(schema) = explicit
        && !files.is_empty()
    {
        uses.push(SchemaUse { schema, user: 0 });
    }
    uses.retain(|used| !used.schema.problems().is_empty());
    uses.sort_by_key(|used| &files[used.user].path);

    let mut reported = HashSet::default();
    for SchemaUse { schema, user } in uses {
        if !reported.insert(schema.path.clone()) {
            continue;
        }
        let problems = schema.problems().clone();
        match schema.path.as_ref().and_then(|path| index_of(path, files)) {
            Some(own) if schema.schema.is_err() => files[own].report.diagnostics = problems,
            // Its own check has found the same warnings.
            Some(_) => {}
            None => files[user].report.diagnostics.append(problems),
        }
    }
}

fn index_of(real_path: &Path, files: &[Pending]) -> Option<usize> {
    for (index, file) in files.iter().enumerate() {
        if let Some(path) = &file.path
            && path.canonicalize().is_ok_and(|path| path == real_path)
        {
            return Some(index);
        }
    }
    None
}
