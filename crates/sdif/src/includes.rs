//! Following `@include`. Each file is read once, and a document's size is known before it is joined.

use std::io;
use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, SourceFile, shown};
use sdif_parser::syntax::Syntax;

use crate::input::unreadable;
use crate::{Directive, Document, Input, Loader, Result};

pub(crate) fn is_url(target: &str) -> bool {
    let is_scheme = |scheme: &str| {
        scheme.len() > 1
            && scheme
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    };
    target
        .split_once("://")
        .is_some_and(|(scheme, _)| is_scheme(scheme))
}

/// The folder that paths in the file at `path` start from; for a stream, the working directory.
pub(crate) fn folder_of(path: Option<&Path>) -> &Path {
    path.and_then(Path::parent)
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// `path`, which is absolute, as short as the working directory lets it be written.
pub(crate) fn for_display(path: &Path) -> &Path {
    let inside = std::env::current_dir()
        .ok()
        .and_then(|here| path.strip_prefix(here).ok());
    inside.unwrap_or(path)
}

fn includes_of<'d>(doc: &'d Document<'d>) -> impl Iterator<Item = Directive<'d>> {
    doc.directives()
        .filter(|directive| directive.name() == "include")
}

pub(crate) fn resolve(
    loader: &Loader,
    doc: Document<'static>,
    name: String,
    path: Option<&Path>,
) -> Result<Document<'static>> {
    if includes_of(&doc).next().is_none() {
        return Ok(doc);
    }
    let path = path.and_then(|path| path.canonicalize().ok());
    let roots = loader
        .include_roots
        .iter()
        .flatten()
        .filter_map(|root| root.canonicalize().ok())
        .collect();
    let by_path = path.iter().map(|path| (path.clone(), 0)).collect();
    let mut walk = Walk {
        loader,
        roots,
        by_path,
        files: vec![Part { doc, name, path }],
        chain: Vec::new(),
        order: Vec::new(),
        size: 0,
    };
    walk.visit(0)?;

    let mut text = String::with_capacity(walk.size + walk.order.len());
    let mut files = Vec::new();
    for part in walk.order.iter().map(|&index| &walk.files[index]) {
        // A break between two files keeps every line within one of them.
        text.push_str(if files.is_empty() { "" } else { "\n" });
        files.push(SourceFile::new(
            Some(&part.name),
            text.len()..text.len() + part.doc.source().len(),
        ));
        text.push_str(part.doc.source());
    }
    drop(walk);
    sdif_lint::parse_files(text, files, loader.options())
}

struct Part {
    doc: Document<'static>,
    name: String,
    path: Option<PathBuf>,
}

struct Walk<'l> {
    loader: &'l Loader,
    roots: Vec<PathBuf>,
    files: Vec<Part>,
    by_path: HashMap<PathBuf, usize>,
    /// The files being visited, outermost first.
    chain: Vec<usize>,
    /// The files in the order of their statements. One that is included twice stands twice.
    order: Vec<usize>,
    size: usize,
}

impl Walk<'_> {
    fn visit(&mut self, file: usize) -> Result<()> {
        self.size += self.files[file].doc.source().len();
        self.chain.push(file);
        let target = |include: Directive<'_>| {
            Some((
                include.args().next()?.trim_matches('"').to_owned(),
                include.span(),
            ))
        };
        let includes: Vec<_> = includes_of(&self.files[file].doc)
            .filter_map(target)
            .collect();
        for (target, span) in includes {
            let refuse = |walk: &Self, problem: Draft| {
                problem
                    .at(span.clone())
                    .in_sources(Syntax::of(&walk.files[file].doc).sources())
            };
            let path = self
                .permitted(&target, file)
                .map_err(|problem| refuse(self, problem))?;
            let included = self.read(path)?;
            if self.size + self.files[included].doc.source().len() > self.loader.limits.max_size {
                return Err(refuse(self, sdif_parser::too_large(&self.loader.limits)));
            }
            self.visit(included)?;
        }
        self.chain.pop();
        self.order.push(file);
        Ok(())
    }

    /// The real path of `target`, as named by the file `from`, if policy and limits allow reading it.
    fn permitted(&self, target: &str, from: usize) -> Result<PathBuf, Draft> {
        let (limits, name) = (&self.loader.limits, shown(target));
        if self.loader.include_roots.is_none() {
            let problem = Draft::error(
                Code::PolicyInclude,
                "includes are not allowed without `--allow-include`",
            );
            return Err(problem.hint(
                "if you trust this document, add `--allow-include --allow-include-path FOLDER`",
            ));
        }
        if is_url(target) {
            let problem = Draft::error(
                Code::PolicyRemoteInclude,
                format!("`{name}` is a URL, and sdif never opens a network connection"),
            );
            return Err(problem.hint("download it, and include its path"));
        }
        let path = real_path(&folder_of(self.files[from].path.as_deref()).join(target));
        if !self.roots.iter().any(|root| path.starts_with(root)) {
            let problem = Draft::error(
                Code::PolicyIncludePath,
                format!("`{name}` is outside every `--allow-include-path`"),
            );
            return Err(problem.hint(format!(
                "it leads to `{}`; if you trust that, allow its folder",
                path.display()
            )));
        }
        if let Some(start) = self
            .by_path
            .get(&path)
            .and_then(|file| self.chain.iter().position(|open| open == file))
        {
            let names: Vec<_> = self.chain[start..]
                .iter()
                .chain(&self.chain[start..=start])
                .map(|&file| self.files[file].name.as_str())
                .collect();
            return Err(Draft::error(
                Code::PolicyIncludeCycle,
                format!("the includes form a cycle: {}", names.join(" -> ")),
            )
            .hint("remove one of them"));
        }
        if self.chain.len() > limits.max_include_depth {
            return Err(Draft::over_limit(
                Code::PolicyIncludeDepth,
                "the depth of includes",
                limits.max_include_depth,
                "max-include-depth",
            ));
        }
        if self.order.len() + self.chain.len() > limits.max_includes {
            return Err(Draft::over_limit(
                Code::PolicyIncludeCount,
                "the number of includes",
                limits.max_includes,
                "max-includes",
            ));
        }
        // Opening a pipe or a device could wait forever.
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => Ok(path),
            Ok(_) => Err(unreadable(
                &name,
                &io::Error::other("it is not a regular file"),
            )),
            Err(error) => Err(unreadable(&name, &error)),
        }
    }

    fn read(&mut self, path: PathBuf) -> Result<usize> {
        if let Some(&known) = self.by_path.get(&path) {
            return Ok(known);
        }
        let input = Input::open(for_display(&path), &self.loader.limits)?;
        let name = input.name.clone();
        self.files.push(Part {
            doc: self.loader.parse_input(input)?,
            name,
            path: Some(path.clone()),
        });
        self.by_path.insert(path, self.files.len() - 1);
        Ok(self.files.len() - 1)
    }
}

/// `path` with every symbolic link resolved. It need not exist, so that a refusal does not tell whether it does.
fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let mut real = PathBuf::new();
        for component in path.components() {
            if component == Component::ParentDir {
                real.pop();
            } else {
                real.push(component);
                real = real.canonicalize().unwrap_or(real);
            }
        }
        real
    })
}
