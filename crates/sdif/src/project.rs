//! Which files make up the project of a schema, and reading them for their facts.
//!
//! The members are the documents that were named, and for a schema that was found, those of its
//! folder. Some files only repeat what another says, and must not be counted twice:
//!
//! - `a.sdif.ai` and `a.sdif.canon` are forms of `a.sdif`. Each is checked in the place of that file.
//! - A stream that has just the keys of some file is a version of that file.
//! - A file that another includes is a part of that one.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Draft, Location, SourceFile, Sources, shown};
use sdif_parser::Span;
use sdif_parser::syntax::Syntax;
use sdif_schema::project::{Facts, Member, Names, Project};

use crate::folders::{Excluded, FolderWalk, Found, source_of};
use crate::input::lossy_text;
use crate::lookup::Lookup;
use crate::paths::{for_display, real_or_given};
use crate::scheduler::map_files;
use crate::{Diagnostic, Diagnostics, Document, Schema};

/// One file of a project.
#[derive(Clone, Debug)]
pub(crate) struct ProjectFile {
    pub(crate) shown: PathBuf,
    /// Empty for a stream.
    pub(crate) real: PathBuf,
    /// The document, if it cannot be had again from the disk.
    pub(crate) kept: Option<Arc<Document<'static>>>,
    /// `None` until it is read.
    pub(crate) facts: Option<Arc<Facts>>,
    /// The real paths of the files that it includes.
    pub(crate) includes: Vec<PathBuf>,
    /// Whether it gets a report of its own, which tells if it is broken.
    is_named: bool,
    fingerprint: u64,
}

impl ProjectFile {
    pub(crate) fn unread(shown: PathBuf, real: PathBuf, is_named: bool) -> Self {
        Self {
            shown,
            real,
            kept: None,
            facts: None,
            includes: Vec::new(),
            is_named,
            fingerprint: 0,
        }
    }

    /// The file at `path`, which holds `doc`.
    pub(crate) fn named(
        doc: &Document<'_>,
        path: Option<&Path>,
        facts: Facts,
        lookup: &Lookup,
    ) -> Self {
        let real = path.map(|path| lookup.real_path(path)).unwrap_or_default();
        let mut file = Self::unread(path.map(Path::to_owned).unwrap_or_default(), real, true);
        file.note(doc, facts);
        file
    }

    fn is_stream(&self) -> bool {
        self.real.as_os_str().is_empty()
    }

    fn has_the_keys_of(&self, other: &Facts) -> bool {
        self.facts
            .as_ref()
            .is_some_and(|own| own.has_the_keys_of(other))
    }

    fn note(&mut self, doc: &Document<'_>, facts: Facts) {
        self.facts = Some(Arc::new(facts));
        self.fingerprint = fingerprint(doc);
        self.includes = included_files(doc).collect();
    }

    fn load(&self, lookup: &Lookup) -> crate::Result<Cow<'_, Document<'static>>> {
        match &self.kept {
            Some(doc) => Ok(Cow::Borrowed(doc)),
            None => lookup
                .loader
                .load_input(lookup.open(&self.shown, &self.real)?)
                .map(Cow::Owned),
        }
    }

    /// The document again, unless the file has changed since it gave its facts.
    pub(crate) fn load_unchanged(
        &self,
        lookup: &Lookup,
    ) -> crate::Result<Cow<'_, Document<'static>>> {
        let doc = self.load(lookup)?;
        if fingerprint(&doc) == self.fingerprint {
            return Ok(doc);
        }
        let name = self.shown.to_string_lossy();
        Err(Draft::error(
            Code::Io,
            format!("`{name}` changed while it was being checked"),
        )
        .hint("check it again")
        .about_file(Some(&name)))
    }

    /// Where `span` is in `doc`, which is this file's.
    fn locate(&self, doc: &Document<'_>, span: Span) -> Option<Location> {
        if fingerprint(doc) != self.fingerprint {
            return None;
        }
        let syntax = Syntax::of(doc);
        let named = [SourceFile::new(self.shown.to_str(), 0..doc.source().len())];
        let sources = if syntax.file_name().is_some() {
            syntax.sources()
        } else {
            Sources::new(doc.source(), &named)
        };
        sources.locate_all(vec![span]).pop()
    }

    /// Gathers the file's facts, unless it is a schema. Gives what keeps some of its rows from counting.
    fn read_facts(
        &mut self,
        schema: &Schema,
        names: &Names,
        lookup: &Lookup,
    ) -> Option<Diagnostic> {
        let (doc, mut fault) = self.salvage(lookup);
        if self.is_named {
            fault = None;
        }
        let doc = match doc {
            Some(doc) if !sdif_schema::is_schema(&doc) => doc.into_owned(),
            _ => return fault,
        };
        self.note(&doc, Facts::of(&doc, Some(schema), names));
        if fault.is_some() {
            return fault;
        }
        let table = shown(&sdif_schema::keyless_shared_table(&doc, schema)?);
        let message = format!("its shared table `{table}` lacks the key that this schema declares");
        Draft::warning(Code::NoKeyColumn, message)
            .about_file(self.shown.to_str())
            .into_iter()
            .next()
    }

    /// The document, or as much of it as can be read, with its first fault.
    fn salvage(&self, lookup: &Lookup) -> (Option<Cow<'_, Document<'static>>>, Option<Diagnostic>) {
        let faults = match self.load(lookup) {
            Ok(doc) => return (Some(doc), None),
            Err(faults) => faults,
        };
        let doc = lookup.open(&self.shown, &self.real).ok().map(|input| {
            let text = lossy_text(&input.bytes);
            Cow::Owned(
                sdif_lint::parse_tolerant(text.into(), Some(&input.name), lookup.loader.limits).0,
            )
        });
        (
            doc,
            faults
                .iter()
                .find(|fault| fault.severity() == crate::Severity::Error)
                .cloned(),
        )
    }
}

/// The real paths of the files that were included in `doc`.
pub fn included_files<'d>(doc: &'d Document<'d>) -> impl Iterator<Item = PathBuf> {
    Syntax::of(doc)
        .included_names()
        .map(|name| real_or_given(Path::new(name)))
}

fn fingerprint(doc: &Document<'_>) -> u64 {
    foldhash::quality::FixedState::default().hash_one(doc.source())
}

/// The files of one schema's project, read and indexed.
#[derive(Debug)]
pub(crate) struct ProjectFiles {
    schema: Arc<Schema>,
    names: Arc<Names>,
    /// One for each document, in the order of the index.
    files: Vec<ProjectFile>,
    /// The position in `files` for the real path of each source, and of each included file.
    positions: HashMap<PathBuf, usize>,
    pub(crate) index: Project,
    /// The first fault of each file or folder that has no report to tell it.
    faults: Vec<Diagnostic>,
}

impl ProjectFiles {
    /// The project of the `named` files, and of the documents in `folder`.
    pub(crate) fn read(
        schema: &Arc<Schema>,
        mut files: Vec<ProjectFile>,
        folder: Option<&Path>,
        reported: &dyn Fn(&Path) -> bool,
        names: Arc<Names>,
        lookup: &Lookup,
    ) -> Self {
        let mut faults = Vec::new();
        if let Some(folder) = folder {
            let named: HashSet<_> = files
                .iter()
                .map(|file| file.real.clone().into_os_string())
                .collect();
            let here = for_display(folder).to_owned();
            let start = if here.as_os_str().is_empty() {
                PathBuf::from(".")
            } else {
                here
            };
            let mut walk = FolderWalk::new(&[start], Excluded::default());
            while let Some(found) = walk.next_found() {
                match found {
                    Ok(Found { real, .. }) if named.contains(real.as_os_str()) => {}
                    Ok(Found { shown, real }) => {
                        let is_named = reported(&real);
                        files.push(ProjectFile::unread(shown, real, is_named));
                    }
                    Err(unreadable) => faults.extend(unreadable.iter().cloned()),
                }
            }
        }
        // A source sorts before its other forms, and so stands for them.
        files.sort_by(|a, b| a.real.as_os_str().cmp(b.real.as_os_str()));
        let mut sources = HashSet::default();
        files.retain(|file| {
            sources.insert(source_of(&file.real).into_os_string()) || file.is_stream()
        });

        let unread = files.iter_mut().filter(|file| file.facts.is_none());
        let read = |file: &mut ProjectFile| file.read_facts(schema, &names, lookup);
        faults.extend(map_files(unread, read).into_iter().flatten());

        let included: HashSet<_> = files
            .iter()
            .flat_map(|file| file.includes.clone())
            .collect();
        files.retain(|file| file.facts.is_some() && !included.contains(&file.real));
        let on_disk: Vec<_> = files
            .iter()
            .filter(|file| !file.is_stream())
            .filter_map(|file| file.facts.clone())
            .collect();
        files.retain(|file| {
            folder.is_none()
                || !file.is_stream()
                || !on_disk.iter().any(|facts| file.has_the_keys_of(facts))
        });
        let mut positions = HashMap::default();
        for (position, file) in files.iter().enumerate() {
            positions.insert(source_of(&file.real), position);
            positions.extend(
                file.includes
                    .iter()
                    .map(|included| (included.clone(), position)),
            );
        }
        let index = index_of(&files, schema, &names);
        Self {
            schema: Arc::clone(schema),
            names,
            files,
            positions,
            index,
            faults,
        }
    }

    /// The file at `path` with the text of `doc`. If it is a member, that is its text from now on.
    pub(crate) fn update(
        &mut self,
        doc: &Document<'_>,
        path: Option<&Path>,
        lookup: &Lookup,
    ) -> ProjectFile {
        let real = path.map(|path| lookup.real_path(path)).unwrap_or_default();
        self.faults.retain(|fault| {
            fault
                .file()
                .is_none_or(|name| real_or_given(Path::new(name)) != real)
        });
        let position = self.position_of(&real);
        if let Some(position) = position
            && self.files[position].fingerprint == fingerprint(doc)
        {
            return self.files[position].clone();
        }
        let mut file = ProjectFile::named(
            doc,
            path,
            Facts::of(doc, Some(&self.schema), &self.names),
            lookup,
        );
        if let Some(position) = position {
            file.kept = Some(Arc::new(doc.clone().into_owned()));
            self.files[position] = file.clone();
            self.index = index_of(&self.files, &self.schema, &self.names);
        }
        file
    }

    /// Where the very file with this real path is, and not another form of it.
    pub(crate) fn position_of(&self, real: &Path) -> Option<usize> {
        let position = *self.positions.get(&source_of(real))?;
        (self.files[position].real == real).then_some(position)
    }

    /// Calls `work` with `file` as a member. One that the index does not have is put in for that time.
    pub(crate) fn as_member<R>(
        &self,
        file: &ProjectFile,
        lookup: &Lookup,
        work: impl FnOnce(Member<'_>) -> R,
    ) -> R {
        let facts = &file.facts.clone().unwrap_or_default();
        let is_this = |other: &ProjectFile| {
            other
                .facts
                .as_ref()
                .is_some_and(|own| Arc::ptr_eq(own, facts))
        };
        let position = if file.is_stream() {
            let is_its_file = |other: &ProjectFile| other.has_the_keys_of(facts);
            self.files
                .iter()
                .position(is_this)
                .or_else(|| self.files.iter().position(is_its_file))
        } else {
            self.positions.get(&source_of(&file.real)).copied()
        };
        let is_covered = position.is_some_and(|position| {
            let indexed = &self.index.files()[position];
            Arc::ptr_eq(indexed, facts)
                || self.files[position].includes.contains(&file.real)
                || indexed.says_the_same(facts)
        });
        let position = position.unwrap_or(self.files.len());
        let with_this = (!is_covered).then(|| {
            let mut all = self.index.files().to_vec();
            all.splice(position..all.len().min(position + 1), [Arc::clone(facts)]);
            Project::new(Some(&self.schema), Arc::clone(&self.names), all)
        });
        let loaded = Mutex::new(HashMap::default());
        let locate = |other: usize, span: Span| {
            let mut loaded = loaded.lock().unwrap_or_else(PoisonError::into_inner);
            let file: &ProjectFile = self.files.get(other)?;
            file.locate(
                loaded
                    .entry(other)
                    .or_insert_with(|| file.salvage(lookup).0)
                    .as_deref()?,
                span,
            )
        };
        work(Member {
            project: with_this.as_ref().unwrap_or(&self.index),
            file: position,
            facts,
            locate: &locate,
        })
    }

    /// Each row or document that `text` names, with its file.
    pub(crate) fn definitions(&self, text: &str, lookup: &Lookup) -> Vec<Location> {
        // A key that every file has is no definition worth opening them all for.
        const MOST: usize = 50;
        let locate = |(file, span): (usize, Span)| {
            self.files[file].locate(&*self.files[file].salvage(lookup).0?, span)
        };
        self.index
            .definitions(text)
            .into_iter()
            .take(MOST)
            .filter_map(locate)
            .collect()
    }

    pub(crate) fn has_faults(&self) -> bool {
        !self.faults.is_empty()
    }

    /// A warning in `doc` for each file that could not be read whole, and that is not in `told` yet.
    pub(crate) fn warnings(&self, doc: &Document<'_>, told: &mut HashSet<String>) -> Diagnostics {
        let at = doc
            .field("schema")
            .map_or(Syntax::of(doc).header(), |name| name.span().into());
        Syntax::of(doc).diagnose(|sink| {
            for fault in &self.faults {
                if !told.insert(fault.one_line()) {
                    continue;
                }
                let problem = match (fault.file(), fault.line()) {
                    (Some(file), Some(line)) => {
                        let message = format!(
                            "`{file}` has errors, so the project may lack some of its rows"
                        );
                        Draft::warning(Code::ProjectFile, message).hint(format!(
                            "check that file; its first error is on line {line}"
                        ))
                    }
                    (file, _) => {
                        let file = file.filter(|file| !fault.message().contains(file));
                        let subject = file.map(|file| format!("`{file}`: ")).unwrap_or_default();
                        let message = format!(
                            "the project may lack some rows: {subject}{}",
                            fault.message()
                        );
                        Draft::warning(Code::ProjectFile, message)
                            .hint("mend that, or leave it out in a `.sdifignore`")
                    }
                };
                sink.push(problem.at(at));
            }
        })
    }
}

fn index_of(files: &[ProjectFile], schema: &Schema, names: &Arc<Names>) -> Project {
    let facts = files.iter().filter_map(|file| file.facts.clone()).collect();
    Project::new(Some(schema), Arc::clone(names), facts)
}
