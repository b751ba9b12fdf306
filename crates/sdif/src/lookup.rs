//! Finding the schema that a document's `schema` field names. Each folder and file is read once.

use std::fs::File;
use std::hash::Hash;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lint::encoding;

use crate::includes::for_display;
use crate::scheduler::map_files;
use crate::{Diagnostics, Input, Loader, Result, Schema};

/// How far into a file `kind Schema` is looked for, so that large data files are not read twice.
const HEAD: u64 = 64 << 10;

/// Computes each value once, however many threads ask for it.
#[derive(Debug)]
struct Cache<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let cell = Arc::clone(
            self.0
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(key)
                .or_default(),
        );
        cell.get_or_init(compute).clone()
    }
}

/// A schema file: its real path, and what loading it gave.
#[derive(Debug)]
pub(crate) struct SchemaFile {
    pub(crate) path: PathBuf,
    pub(crate) schema: Result<Arc<Schema>>,
}

impl SchemaFile {
    /// Its faults, or if it loaded, its warnings.
    pub(crate) fn problems(&self) -> &Diagnostics {
        self.schema
            .as_ref()
            .map_or_else(|faults| faults, |schema| sdif_schema::warnings(schema))
    }
}

/// Why no one schema was found.
#[derive(Clone, Debug)]
pub(crate) enum Miss {
    Absent { hint: String },
    Outside,
    Ambiguous(PathBuf, PathBuf),
}

impl Miss {
    pub(crate) fn draft(&self, name: &str) -> Draft {
        let name = shown(name);
        match self {
            Self::Absent { hint } => Draft::warning(
                Code::SchemaNotFound,
                format!("the schema `{name}` was not found, so only syntax was checked"),
            )
            .hint(hint),
            Self::Outside => Draft::warning(
                Code::SchemaNotFound,
                format!(
                    "the schema `{name}` is outside the repository, so only syntax was checked"
                ),
            )
            .hint("move it inside and give a relative path, or name it with `--schema`"),
            Self::Ambiguous(a, b) => {
                let (a, b) = (for_display(a).display(), for_display(b).display());
                Draft::error(
                    Code::Schema,
                    format!("both `{a}` and `{b}` are the schema `{name}`"),
                )
                .hint("change the `id` of one, or choose with `--schema`")
            }
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Lookup {
    pub(crate) loader: Loader,
    pub(crate) dirs: Vec<PathBuf>,
    /// Texts that stand in for files, by real path.
    pub(crate) overlays: HashMap<PathBuf, String>,
    files: Cache<PathBuf, Arc<SchemaFile>>,
    /// The id and the real path of each schema in a folder.
    folders: Cache<PathBuf, Arc<[(String, PathBuf)]>>,
    /// By a document's folder, as given, and its `schema` field.
    answers: Cache<(PathBuf, String), Result<Arc<SchemaFile>, Miss>>,
}

impl Lookup {
    pub(crate) fn file(&self, path: &Path) -> Arc<SchemaFile> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        self.files.get(real.clone(), || {
            let schema = match self.overlays.get(&real) {
                Some(text) => self.loader.schema_of(Input::new(path, text.as_str())),
                None => self.loader.load_schema(path),
            };
            Arc::new(SchemaFile {
                path: real,
                schema: schema.map(Arc::new),
            })
        })
    }

    /// The schema called `name` for a document in `folder`.
    pub(crate) fn find(&self, folder: &Path, name: &str) -> Result<Arc<SchemaFile>, Miss> {
        self.answers.get((folder.to_owned(), name.to_owned()), || {
            let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
            self.search(&folder, name)
                .map(|path| self.file(for_display(&path)))
        })
    }

    fn search(&self, folder: &Path, name: &str) -> Result<PathBuf, Miss> {
        let root = root_of(folder);
        if name.ends_with(".sdif")
            && let Some(path) = folder
                .join(name)
                .canonicalize()
                .ok()
                .filter(|path| path.is_file())
        {
            return if Path::new(name).is_relative() && path.starts_with(&root) {
                Ok(path)
            } else {
                Err(Miss::Outside)
            };
        }
        let above = folder
            .ancestors()
            .take_while(|ancestor| ancestor.starts_with(&root))
            .map(|ancestor| ancestor.join("schemas"));
        let mut others = Vec::new();
        for place in self
            .dirs
            .iter()
            .cloned()
            .chain([folder.to_owned()])
            .chain(above)
        {
            let schemas = self.folders.get(place.clone(), || self.schemas_in(&place));
            let mut candidates = schemas
                .iter()
                .filter(|(id, _)| id == name)
                .map(|(_, path)| path.clone());
            match (candidates.next(), candidates.next()) {
                (Some(only), None) => return Ok(only),
                (Some(first), Some(second)) => return Err(Miss::Ambiguous(first, second)),
                (None, _) => others.push(Arc::clone(&schemas)),
            }
        }
        let offer = did_you_mean(
            name,
            others
                .iter()
                .flat_map(|schemas| schemas.iter().map(|(id, _)| id.as_str())),
        );
        let advice = "put it beside the document or in a `schemas/` folder, or give `--schema` or `--schema-dir`";
        Err(Miss::Absent {
            hint: offer.unwrap_or_else(|| advice.to_owned()),
        })
    }

    fn schemas_in(&self, folder: &Path) -> Arc<[(String, PathBuf)]> {
        let paths = folder
            .read_dir()
            .into_iter()
            .flatten()
            .filter_map(|entry| Some(entry.ok()?.path()));
        let paths: Vec<_> = paths
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "sdif")
            })
            .collect();
        let mut schemas: Vec<_> = map_files(&paths, |path| {
            Some((self.schema_id(path)?, path.canonicalize().ok()?))
        })
        .into_iter()
        .flatten()
        .collect();
        schemas.sort();
        schemas.dedup();
        schemas.into()
    }

    /// The id of the schema at `path`, even of a broken one, so that its faults get reported.
    fn schema_id(&self, path: &Path) -> Option<String> {
        let overlay = if self.overlays.is_empty() {
            None
        } else {
            self.overlays.get(&path.canonicalize().ok()?)
        };
        let text = match overlay {
            Some(text) => text.clone(),
            None => {
                let len = path
                    .metadata()
                    .ok()
                    .filter(|metadata| metadata.is_file())?
                    .len()
                    .min(HEAD);
                let mut head = vec![0; len as usize];
                File::open(path)
                    .and_then(|mut file| file.read_exact(&mut head))
                    .ok()?;
                encoding::from_utf16(&head)
                    .unwrap_or_else(|| String::from_utf8_lossy(&head).into_owned())
            }
        };
        memchr::memmem::find(text.as_bytes(), b"Schema")?;
        let (doc, _) = sdif_lint::parse_tolerant(text.into(), None, self.loader.limits);
        doc.field("kind").filter(|kind| kind.text() == "Schema")?;
        Some(doc.field("id")?.text().into_owned())
    }
}

/// How far a document in `folder` may reach: its repository, else the working directory, else its own folder.
fn root_of(folder: &Path) -> PathBuf {
    let repository = folder
        .ancestors()
        .find(|ancestor| ancestor.join(".git").exists())
        .map(Path::to_owned);
    let working = || {
        Path::new(".")
            .canonicalize()
            .ok()
            .filter(|here| folder.starts_with(here))
    };
    repository
        .or_else(working)
        .unwrap_or_else(|| folder.to_owned())
}
