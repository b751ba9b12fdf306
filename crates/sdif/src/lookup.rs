//! Finding the schema that a document's `schema` field names. Each folder and file is read once.

use std::fs::File;
use std::hash::Hash;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Setting, shown};

use crate::input::{Input, lossy_text};
use crate::loader::Loader;
use crate::paths::{folder_of, for_display, is_url, real_or_given};
use crate::scheduler::map_files;
use crate::{Diagnostics, Result, Schema};

/// How far into a file `kind Schema` is looked for, so that large data files are not read twice.
const HEAD_LEN: u64 = 64 << 10;

/// Computes each value once, however many threads ask for it.
#[derive(Debug)]
pub(crate) struct Cache<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(cells.entry(key).or_default());
        // Other keys need not wait for this value.
        drop(cells);
        cell.get_or_init(compute).clone()
    }

    /// Those that have been computed.
    pub(crate) fn values(&self) -> Vec<V> {
        let cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        cells
            .values()
            .filter_map(|cell| cell.get().cloned())
            .collect()
    }
}

/// A schema, or what kept it from loading.
#[derive(Debug)]
pub(crate) struct SchemaFile {
    /// The real path, unless the schema was given loaded.
    pub(crate) path: Option<PathBuf>,
    pub(crate) schema: Result<Arc<Schema>>,
}

impl SchemaFile {
    /// The schema, if it loaded and looks beyond one document.
    pub(crate) fn with_project(&self) -> Option<&Arc<Schema>> {
        self.schema
            .as_ref()
            .ok()
            .filter(|schema| sdif_schema::has_project(schema))
    }

    /// The folder whose documents make up its project, if it was found and not given.
    pub(crate) fn project_folder(&self) -> Option<&Path> {
        let folder = self.path.as_ref()?.parent()?;
        if folder.ends_with("schemas") {
            folder.parent()
        } else {
            Some(folder)
        }
    }

    /// Its faults, or if it loaded, its warnings.
    pub(crate) fn problems(&self) -> &Diagnostics {
        match &self.schema {
            Ok(schema) => schema.warnings(),
            Err(faults) => faults,
        }
    }
}

/// A schema that a folder holds, not yet loaded.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    id: String,
    /// The real path.
    path: PathBuf,
}

/// Why a name did not lead to exactly one schema.
#[derive(Clone, Debug)]
pub(crate) enum NotFound {
    Absent { hint: String },
    Url,
    OutsideRepository,
    Ambiguous { first: PathBuf, second: PathBuf },
}

/// What names a schema outright.
pub(crate) fn schema_option() -> Setting {
    Setting::new("schema", "Checker::schema")
}

fn folder_option() -> Setting {
    Setting::new("schema-dir", "Checker::schema_dir")
}

impl NotFound {
    /// `consequence` says what is done without the schema.
    pub(crate) fn draft(&self, name: &str, consequence: &str) -> Draft {
        let name = shown(name);
        let problem = match self {
            Self::Absent { hint } => Draft::warning(
                Code::SchemaNotFound,
                format!("the schema `{name}` was not found, so {consequence}"),
            )
            .hint(hint),
            Self::Url => Draft::warning(
                Code::SchemaNotFound,
                format!(
                    "the schema `{name}` is a URL, and URLs are never fetched, so {consequence}"
                ),
            )
            .hint(format!(
                "download it, and give its path here or with {}; a copy beside the \
                 document or in a `schemas/` folder is found if its `id` is this URL",
                schema_option()
            )),
            Self::OutsideRepository => Draft::warning(
                Code::SchemaNotFound,
                format!("the schema `{name}` is outside the repository, so {consequence}"),
            )
            .hint(format!(
                "move it inside and give a relative path, or name it with {}",
                schema_option()
            )),
            Self::Ambiguous { first, second } => {
                let first = for_display(first).display();
                let second = for_display(second).display();
                let message = format!("both `{first}` and `{second}` are the schema `{name}`");
                Draft::error(Code::Schema, message).hint(format!(
                    "change the `id` of one, or choose with {}",
                    schema_option()
                ))
            }
        };
        problem.naming([schema_option(), folder_option()])
    }
}

/// A document's folder, as it was given, and its `schema` field.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Question {
    folder: PathBuf,
    name: String,
}

#[derive(Debug, Default)]
pub(crate) struct Lookup {
    pub(crate) loader: Loader,
    pub(crate) dirs: Vec<PathBuf>,
    /// Real paths of folders that stand in for a repository.
    pub(crate) projects: Vec<PathBuf>,
    /// Texts that stand in for files, by real path.
    pub(crate) overlays: HashMap<PathBuf, String>,
    files: Cache<PathBuf, Arc<SchemaFile>>,
    /// The schemas in each folder.
    folders: Cache<PathBuf, Arc<[Candidate]>>,
    real_folders: Cache<PathBuf, PathBuf>,
    answers: Cache<Question, Result<Arc<SchemaFile>, NotFound>>,
}

impl Lookup {
    pub(crate) fn file(&self, path: &Path) -> Arc<SchemaFile> {
        let real = real_or_given(path);
        self.files.get(real.clone(), || {
            let schema = match self.overlays.get(&real) {
                Some(text) => self
                    .loader
                    .load_schema_input(Input::new(path, text.as_str())),
                None => self.loader.load_schema(path),
            };
            Arc::new(SchemaFile {
                path: Some(real),
                schema: schema.map(Arc::new),
            })
        })
    }

    /// The document at `path`, or the text that stands in for it.
    pub(crate) fn open(&self, path: &Path, real: &Path) -> Result<Input> {
        match self.overlays.get(real) {
            Some(text) => Ok(Input::new(path, text.as_str())),
            None => Input::open(path, &self.loader.limits),
        }
    }

    /// The real path of a file. Resolving its folder is most of the work, and is done once.
    pub(crate) fn real_path(&self, path: &Path) -> PathBuf {
        match path.file_name() {
            Some(name) if !path.is_symlink() => {
                let folder = folder_of(Some(path));
                self.real_folders
                    .get(folder.to_owned(), || real_or_given(folder))
                    .join(name)
            }
            _ => real_or_given(path),
        }
    }

    /// The schema called `name` for a document in `folder`.
    pub(crate) fn find(&self, folder: &Path, name: &str) -> Result<Arc<SchemaFile>, NotFound> {
        let question = Question {
            folder: folder.to_owned(),
            name: name.to_owned(),
        };
        self.answers.get(question, || {
            let path = self.search(&real_or_given(folder), name)?;
            Ok(self.file(for_display(&path)))
        })
    }

    /// The real path of the schema that has `name` as its path from `folder`, or as its id.
    fn search(&self, folder: &Path, name: &str) -> Result<PathBuf, NotFound> {
        let root = root_of(folder, &self.projects);
        if name.ends_with(".sdif")
            && let Ok(path) = folder.join(name).canonicalize()
            && path.is_file()
        {
            if Path::new(name).is_relative() && path.starts_with(&root) {
                return Ok(path);
            }
            return Err(NotFound::OutsideRepository);
        }

        let mut places = self.dirs.clone();
        places.push(folder.to_owned());
        for ancestor in folder.ancestors() {
            if ancestor.starts_with(&root) {
                places.push(ancestor.join("schemas"));
            }
        }
        let mut other_ids = Vec::new();
        for place in places {
            let schemas = self.folders.get(place.clone(), || self.schemas_in(&place));
            let mut found = None;
            for Candidate { id, path } in schemas.iter() {
                if id != name {
                    other_ids.push(id.clone());
                } else if let Some(first) = found {
                    return Err(NotFound::Ambiguous {
                        first,
                        second: path.clone(),
                    });
                } else {
                    found = Some(path.clone());
                }
            }
            if let Some(path) = found {
                return Ok(path);
            }
        }

        // A URL that is the id of a schema at hand has been found above.
        if is_url(name) {
            return Err(NotFound::Url);
        }
        let (schema, folder) = (schema_option(), folder_option());
        let advice = format!(
            "put it beside the document or in a `schemas/` folder, or give {schema} or {folder}"
        );
        let offer = did_you_mean(name, other_ids.iter().map(String::as_str));
        Err(NotFound::Absent {
            hint: offer.unwrap_or(advice),
        })
    }

    fn schemas_in(&self, folder: &Path) -> Arc<[Candidate]> {
        let Ok(entries) = folder.read_dir() else {
            return Arc::default();
        };
        let mut paths = Vec::new();
        for entry in entries.flatten() {
            let path = entry.path();
            if path.extension().is_some_and(|suffix| suffix == "sdif") {
                paths.push(path);
            }
        }
        let candidates = map_files(&paths, |path| {
            Some(Candidate {
                id: self.schema_id(path)?,
                path: path.canonicalize().ok()?,
            })
        });
        let mut schemas: Vec<_> = candidates.into_iter().flatten().collect();
        // Two links to one file are one schema.
        schemas.sort();
        schemas.dedup();
        schemas.into()
    }

    /// The start of the file at `path`, or the text that stands in for it.
    fn head_of(&self, path: &Path) -> Option<String> {
        if !self.overlays.is_empty()
            && let Some(text) = self.overlays.get(&path.canonicalize().ok()?)
        {
            return Some(text.clone());
        }
        let metadata = path.metadata().ok()?;
        if !metadata.is_file() {
            return None;
        }
        let mut head = vec![0; metadata.len().min(HEAD_LEN) as usize];
        File::open(path).ok()?.read_exact(&mut head).ok()?;
        Some(lossy_text(&head))
    }

    /// The id of the schema at `path`, even of a broken one, so that its faults get reported.
    fn schema_id(&self, path: &Path) -> Option<String> {
        let text = self.head_of(path)?;
        // Most files are data, and need not be parsed to see that.
        memchr::memmem::find(text.as_bytes(), b"Schema")?;
        let (doc, _) = sdif_lint::parse_tolerant(text.into(), None, self.loader.limits);
        if !sdif_schema::is_schema(&doc) {
            return None;
        }
        Some(doc.field("id")?.text().into_owned())
    }
}

/// The folder that a document in `folder` may not look beyond: its repository, else the outermost
/// of `projects` that holds it, else the working directory, else its own folder.
fn root_of(folder: &Path, projects: &[PathBuf]) -> PathBuf {
    for ancestor in folder.ancestors() {
        if ancestor.join(".git").exists() {
            return ancestor.to_owned();
        }
    }
    // A path sorts before those under it.
    if let Some(project) = projects.iter().filter(|top| folder.starts_with(top)).min() {
        return project.clone();
    }
    if let Ok(here) = Path::new(".").canonicalize()
        && folder.starts_with(&here)
    {
        return here;
    }
    folder.to_owned()
}
