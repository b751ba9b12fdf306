//! Checking many files at once.
//!
//! 1. Each file is read and validated by itself, on any thread, and its text is dropped.
//! 2. For each schema that has a project, the rest of that is read. A file that the project
//!    contradicts is read again, for the messages.
//! 3. Rules are evaluated, which may ask about the rows of any file.
//! 4. What is wrong with a schema is put in one report.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;
use sdif_parser::syntax::Syntax;
use sdif_schema::project::{Facts, Names, Project};
use sdif_schema::{agrees_with_project, evaluate_rules};

use super::{Checker, Stage};
use crate::lookup::SchemaFile;
use crate::project::{ProjectFile, ProjectFiles};
use crate::report::{Coverage, Report};
use crate::scheduler::map_files;
use crate::{Document, Input, Result};

/// A file whose report may still change.
struct Pending {
    report: Report,
    path: Option<PathBuf>,
    /// These are boxed, so that a check of many plain files stays small.
    in_project: Option<Box<ProjectFile>>,
    /// The rows that the rules of any file may ask about.
    rows: Option<Arc<Facts>>,
    /// The document, while it has rules to evaluate.
    with_rules: Option<Arc<Document<'static>>>,
}

impl Pending {
    fn uses(&self, schema: &Arc<SchemaFile>) -> bool {
        self.report
            .schema
            .as_ref()
            .is_some_and(|own| Arc::ptr_eq(own, schema))
    }

    fn evaluate_rules(&mut self, together: &Project) {
        if let Some(doc) = self.with_rules.take() {
            let found = evaluate_rules(&doc, self.report.schema(), Some(together));
            self.report.diagnostics.append(found);
            self.report.diagnostics.sort();
        }
    }
}

pub(super) fn check<T: Send>(
    checker: &Checker,
    items: impl IntoIterator<Item = T>,
    open: impl Fn(T) -> Result<Input> + Sync,
) -> Vec<Report> {
    let explicit = checker.explicit_schema();
    let names = Arc::new(Names::default());
    let mut files = map_files(items, |item| {
        first_pass(checker, open(item), explicit.as_ref(), &names)
    });
    let mut seen = HashSet::default();
    let users = files.iter().filter(|file| file.in_project.is_some());
    let schemas: Vec<_> = users
        .filter_map(|file| file.report.schema.clone())
        .filter(|schema| seen.insert(Arc::as_ptr(schema)))
        .collect();
    let mut told = HashSet::default();
    for schema in &schemas {
        settle_project(checker, schema, &mut files, &names, &mut told);
    }
    if files.iter().any(|file| file.with_rules.is_some()) {
        let together = Project::new(
            None,
            names,
            files.iter().filter_map(|file| file.rows.clone()).collect(),
        );
        for file in &mut files {
            file.evaluate_rules(&together);
        }
    }
    report_schemas(&mut files, explicit);
    let finish = |Pending { mut report, .. }| {
        report
            .diagnostics
            .truncate(checker.lookup.loader.limits.max_diagnostics);
        report
    };
    files.into_iter().map(finish).collect()
}

/// Does all that needs no other document.
fn first_pass(
    checker: &Checker,
    input: Result<Input>,
    explicit: Option<&Arc<SchemaFile>>,
    names: &Names,
) -> Pending {
    let (path, is_on_disk) = match &input {
        Ok(input) => (input.path.clone(), input.is_on_disk),
        Err(problems) => (
            problems
                .first()
                .and_then(|first| first.file())
                .map(PathBuf::from),
            false,
        ),
    };
    let doc = match input.and_then(|input| checker.lookup.loader.load_input(input)) {
        Ok(doc) => Arc::new(doc),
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
                in_project: None,
                rows: None,
                with_rules: None,
            };
        }
    };
    let chosen = checker.choose_schema(&doc, path.as_deref(), explicit);
    let (report, facts) =
        checker.validate(&doc, path.as_deref(), chosen, Some(Stage::First(names)));
    let in_project = facts.map(|facts| {
        let mut file = ProjectFile::named(&doc, path.as_deref(), facts, &checker.lookup);
        file.kept = (!is_on_disk).then(|| Arc::clone(&doc));
        Box::new(file)
    });
    let rows = checker.rules.then(|| match &in_project {
        Some(file) => file.facts.clone().unwrap_or_default(),
        None => Arc::new(Facts::of(&doc, report.schema(), names)),
    });
    let with_rules = (checker.rules && Syntax::of(&doc).has_rules()).then_some(doc);
    Pending {
        report,
        path,
        in_project,
        rows,
        with_rules,
    }
}

/// Reads the project of `schema_file`, and corrects the reports of those `files` that use it.
fn settle_project(
    checker: &Checker,
    schema_file: &Arc<SchemaFile>,
    files: &mut [Pending],
    names: &Arc<Names>,
    told: &mut HashSet<String>,
) {
    let Some(schema) = schema_file.with_project() else {
        return;
    };
    let lookup = &checker.lookup;
    let is_explicit = checker.has_explicit_schema();
    let mut members = Vec::new();
    let mut reported = HashSet::default();
    for file in files.iter() {
        match (&file.in_project, &file.path) {
            (Some(member), _) if file.uses(schema_file) => members.push(ProjectFile::clone(member)),
            // It is broken, but what it has still counts.
            (_, Some(path)) if is_explicit => members.push(ProjectFile::unread(
                path.clone(),
                lookup.real_path(path),
                true,
            )),
            (_, Some(path)) => {
                reported.insert(lookup.real_path(path));
            }
            (_, None) => {}
        }
    }
    let folder = schema_file.project_folder().filter(|_| !is_explicit);
    let project = ProjectFiles::read(
        schema,
        members,
        folder,
        &|real| reported.contains(real),
        Arc::clone(names),
        lookup,
    );

    let mut users: Vec<_> = files
        .iter_mut()
        .filter(|file| file.uses(schema_file))
        .collect();
    map_files(users.iter_mut(), |file| {
        let Some(own) = file.in_project.clone() else {
            return;
        };
        project.as_member(&own, lookup, |member| {
            if !agrees_with_project(schema, member) {
                match own.load_unchanged(lookup) {
                    Ok(doc) => {
                        let chosen = Ok(Some(Arc::clone(schema_file)));
                        let stage = Some(Stage::Last(member));
                        (file.report, _) =
                            checker.validate(&doc, file.path.as_deref(), chosen, stage);
                    }
                    Err(problems) => file.report.diagnostics.append(problems),
                }
            }
            file.evaluate_rules(member.project);
        });
    });
    if project.has_faults()
        && let Some(first) = users.into_iter().min_by(|a, b| a.path.cmp(&b.path))
        && let Some(Ok(doc)) = first
            .in_project
            .as_ref()
            .map(|own| own.load_unchanged(lookup))
    {
        first
            .report
            .diagnostics
            .append(project.warnings(&doc, told));
        first.report.diagnostics.sort();
    }
}

/// Puts the problems of each schema in one report: its own if it has one, else that of its first
/// user by path.
fn report_schemas(files: &mut [Pending], explicit: Option<Arc<SchemaFile>>) {
    let mut uses = Vec::new();
    for (user, file) in files.iter().enumerate() {
        uses.extend(file.report.schema.clone().map(|schema| (schema, user)));
    }
    // A schema that was asked for is reported even if no file got as far as using it.
    uses.extend(
        explicit
            .filter(|_| !files.is_empty())
            .map(|schema| (schema, 0)),
    );
    uses.retain(|(schema, _)| !schema.problems().is_empty());
    uses.sort_by_key(|&(_, user)| &files[user].path);

    let mut reported = HashSet::default();
    for (schema, user) in uses {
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
    let is_it = |path: &PathBuf| path.canonicalize().is_ok_and(|path| path == real_path);
    files
        .iter()
        .position(|file| file.path.as_ref().is_some_and(is_it))
}
