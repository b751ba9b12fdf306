//! The options that several commands share.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{included_files, is_schema, keep_one_form, map_files};
use sdif::{Checker, Code, Diagnostics, Document, FoundSchema, Input, Limits, Loader, Schema};

use crate::files::{self, ExcludeArgs};
use crate::{progress, render};

/// The highest that a limit on size can be.
const MAX_BYTES: u64 = 4 << 30;

/// Bytes, as `65536`, `64K`, `64MiB` or `1G`.
fn size(text: &str) -> Result<usize, &'static str> {
    const MALFORMED: &str = "write bytes, or a number with K, M or G";
    let digits = text.trim_end_matches(char::is_alphabetic);
    let suffix = text[digits.len()..].to_ascii_uppercase();
    let unit: u64 = match suffix.trim_end_matches("IB").trim_end_matches('B') {
        "" => 1,
        "K" => 1 << 10,
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return Err(MALFORMED),
    };
    let count: u64 = digits.parse().map_err(|_| MALFORMED)?;
    let bytes = count.checked_mul(unit).ok_or(MALFORMED)?;
    if bytes > MAX_BYTES {
        return Err("the most is 4G");
    }
    Ok(usize::try_from(bytes).unwrap_or(usize::MAX))
}

fn depth(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(depth) if depth <= Limits::MAX_DEPTH => Ok(depth),
        _ => Err(format!("write a number from 0 to {}", Limits::MAX_DEPTH)),
    }
}

/// How many diagnostics of one file are shown, unless `--max-diagnostics` says otherwise.
const SHOWN_DIAGNOSTICS: usize = 100;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Depth of objects, at most 256 [default: 16]
    #[arg(long, value_name = "N", value_parser = depth, hide_short_help = true)]
    max_depth: Option<usize>,
    /// Depth of a list or rule, at most 256 [default: 64]
    #[arg(long, value_name = "N", value_parser = depth, hide_short_help = true)]
    max_list_depth: Option<usize>,
    /// Size of a document with its includes, at most 4G [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = size, hide_short_help = true)]
    max_size: Option<usize>,
    /// Size of one value, term, cell or narrative [default: 64M]
    #[arg(long, value_name = "BYTES", value_parser = size, hide_short_help = true)]
    max_string: Option<usize>,
    /// Rows of one table [default: 100000000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_rows: Option<usize>,
    /// Columns of one table [default: 10000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_columns: Option<usize>,
    /// Depth of includes, at most 256 [default: 5]
    #[arg(long, value_name = "N", value_parser = depth, hide_short_help = true)]
    max_include_depth: Option<usize>,
    /// Includes followed for one document [default: 10000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_includes: Option<usize>,
    /// Diagnostics shown for one file; the rest are counted [default: 100]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_diagnostics: Option<usize>,
}

impl LimitArgs {
    pub(crate) fn get(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_diagnostics = SHOWN_DIAGNOSTICS;
        for (given, limit) in [
            (self.max_depth, &mut limits.max_depth),
            (self.max_list_depth, &mut limits.max_list_depth),
            (self.max_size, &mut limits.max_size),
            (self.max_string, &mut limits.max_string),
            (self.max_rows, &mut limits.max_rows),
            (self.max_columns, &mut limits.max_columns),
            (self.max_include_depth, &mut limits.max_include_depth),
            (self.max_includes, &mut limits.max_includes),
            (self.max_diagnostics, &mut limits.max_diagnostics),
        ] {
            if let Some(given) = given {
                *limit = given;
            }
        }
        limits
    }

    pub(crate) fn open(&self, path: &Path) -> sdif::Result<Input> {
        files::open(path, &self.get())
    }
}

// These structs have no doc comments, which clap would show as the description of their commands.
#[derive(Args)]
#[command(next_help_heading = "Includes")]
pub(crate) struct ReadArgs {
    /// Leave out the warnings with this code
    ///
    /// A code is such as SDIF_UNQUOTED. Repeatable.
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = None)]
    pub(crate) ignore: Vec<Code>,
    /// Follow @include, inside the --allow-include-path folders
    #[arg(long, hide_short_help = true)]
    allow_include: bool,
    /// A folder or file that includes may reach; repeatable
    #[arg(long, value_name = "PATH", hide_short_help = true)]
    allow_include_path: Vec<PathBuf>,
    /// Accepted for the reference implementation's scripts; URLs are still refused
    #[arg(long, hide = true)]
    allow_remote_include: bool,
    /// Accepted for the reference implementation's scripts; URLs are still refused
    #[arg(long, hide = true)]
    allow_remote_schema: bool,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

impl ReadArgs {
    pub(crate) fn loader(&self) -> Loader {
        let loader = Loader::new()
            .limits(self.limits.get())
            .ignore(self.ignore.iter().copied());
        if self.allow_include {
            loader.allow_includes(&self.allow_include_path)
        } else {
            loader
        }
    }

    /// `problems` without the warnings that `--ignore` names.
    pub(crate) fn without_ignored(&self, problems: &Diagnostics) -> Diagnostics {
        let is_ignored = |it: &sdif::Diagnostic| {
            it.severity() == sdif::Severity::Warning && self.ignore.contains(&it.code())
        };
        if !problems.iter().any(is_ignored) {
            return problems.clone();
        }
        problems
            .iter()
            .filter(|it| !is_ignored(it))
            .cloned()
            .collect()
    }

    pub(crate) fn load_quietly(&self, path: &Path) -> sdif::Result<Document<'static>> {
        self.loader().load_input(self.limits.open(path)?)
    }

    /// Leaves out of the sorted `paths` what would count twice: other forms of a document, and files
    /// that another includes.
    pub(crate) fn keep_each_once(&self, paths: &mut Vec<PathBuf>) {
        keep_one_form(paths);
        if !self.allow_include || paths.len() < 2 {
            return;
        }
        let mut included = HashSet::new();
        for doc in paths
            .iter()
            .filter(|path| path.is_file() && !files::is_stdin(path))
            .filter_map(|path| self.loader().load(path).ok())
        {
            included.extend(included_files(&doc));
        }
        paths.retain(|path| {
            !path
                .canonicalize()
                .is_ok_and(|real| included.contains(&real))
        });
    }

    /// Reads the one document that a command works on, and shows its warnings.
    pub(crate) fn load(&self, path: &Path) -> sdif::Result<Document<'static>> {
        progress::phase("reading");
        let doc = self.load_quietly(path)?;
        render::warnings(doc.warnings());
        progress::phase("working");
        Ok(doc)
    }

    /// Reads the schema of a `--schema` option, if it was given.
    pub(crate) fn schema(&self, path: Option<&Path>) -> sdif::Result<Option<Schema>> {
        let Some(path) = path else {
            return Ok(None);
        };
        let schema = if files::is_stdin(path) {
            self.loader().load_schema_input(self.limits.open(path)?)?
        } else {
            self.loader().load_schema(path)?
        };
        render::warnings(schema.warnings());
        Ok(Some(schema))
    }

    /// A checker that uses the `--schema` at `path`, or else looks for the one that a document names.
    pub(crate) fn checker(&self, path: Option<&Path>) -> sdif::Result<Checker> {
        let checker = Checker::new().loader(self.loader());
        Ok(match self.schema(path)? {
            Some(schema) => checker.loaded_schema(schema),
            None => checker,
        })
    }
}

#[derive(Args)]
pub(crate) struct DocumentArgs {
    /// The document
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

impl DocumentArgs {
    pub(crate) fn load(&self) -> sdif::Result<Document<'static>> {
        self.read.load(&self.file)
    }
}

// The arguments of a command that takes the documents of a folder together.
#[derive(Args)]
pub(crate) struct FolderArgs {
    /// The document, or a folder of them
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Leave out what this .gitignore pattern matches; repeatable
    #[arg(long, value_name = "GLOB", hide_short_help = true)]
    exclude: Vec<String>,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

impl FolderArgs {
    pub(crate) fn load(&self) -> sdif::Result<Vec<(Document<'static>, FoundSchema)>> {
        let exclude = ExcludeArgs {
            exclude: self.exclude.clone(),
        };
        let mut docs = load_together(&self.file, &exclude, &self.read, None)?;
        // The tables of a folder's own schema are not its data.
        if files::is_folder(&self.file) {
            docs.retain(|(doc, _)| !is_schema(doc));
        }
        Ok(docs)
    }
}

/// The documents at `path` in path order, each with its schema. One that is missing would change the
/// result without a sign, so any error ends the command.
pub(crate) fn load_together(
    path: &Path,
    exclude: &ExcludeArgs,
    read: &ReadArgs,
    schema: Option<&Path>,
) -> sdif::Result<Vec<(Document<'static>, FoundSchema)>> {
    let mut paths = files::find_in_order(&[path.to_owned()], exclude)?;
    read.keep_each_once(&mut paths);
    let checker = read.checker(schema)?;
    progress::phase("reading");
    let (mut docs, mut seen) = (Vec::new(), HashSet::new());
    let mut problems = Diagnostics::default();
    for (loaded, path) in map_files(paths, |path| (read.load_quietly(&path), path)) {
        match loaded {
            Ok(doc) => {
                render::warnings(doc.warnings());
                let found = checker.find_schema(&doc, files::unless_stdin(&path))?;
                // The warnings about a schema are the same for all its documents.
                if found
                    .schema()
                    .is_none_or(|schema| seen.insert(std::ptr::from_ref(schema)))
                {
                    render::warnings(found.warnings());
                }
                docs.push((doc, found));
            }
            Err(errors) => problems.append(errors),
        }
    }
    if problems.has_errors() {
        return Err(problems);
    }
    progress::phase("working");
    Ok(docs)
}

#[derive(Args)]
pub(crate) struct CanonicalArgs {
    /// Sort the tables that this schema declares unordered
    #[arg(long, value_name = "FILE")]
    pub(crate) schema: Option<PathBuf>,
    /// Keep repeated triples, as the reference implementation does
    #[arg(long)]
    pub(crate) keep_duplicates: bool,
}
