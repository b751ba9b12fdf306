//! Following `@include`. Each file is read once, and the total size is known before any is joined.

use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Setting, SourceFile, shown};
use sdif_lexer::quote;
use sdif_parser::ParseOptions;
use sdif_parser::syntax::Syntax;

use crate::input::{Input, unreadable};
use crate::paths::{folder_of, for_display, is_url, resolve_links};
use crate::{Diagnostics, Document, Result};

/// Parses `input` with the files that it includes from inside `roots`. `None` refuses them all.
pub(crate) fn load(
    mut input: Input,
    options: ParseOptions,
    roots: Option<&[PathBuf]>,
) -> Result<Document<'static>> {
    let name = input.name.clone();
    let path = input.path.take();
    let doc = input.parse(options)?;
    if !Syntax::of(&doc).has_includes() {
        return Ok(doc);
    }

    let mut walk = IncludeWalk {
        options,
        roots: roots.map(real_paths),
        files: Vec::new(),
        by_path: HashMap::default(),
        open: Vec::new(),
        order: Vec::new(),
        size: 0,
    };
    let path = path.and_then(|path| path.canonicalize().ok());
    let main = walk.add(File { doc, name, path });
    walk.visit(main)?;
    walk.join()
}

/// The real path of each of `paths` that exists.
fn real_paths(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths
        .iter()
        .filter_map(|path| path.canonicalize().ok())
        .collect()
}

/// An `@include` line.
struct Include {
    target: String,
    /// The target with its escapes left as they are, if it has any.
    undecoded: Option<String>,
    span: Range<usize>,
}

fn includes_of(doc: &Document<'_>) -> Vec<Include> {
    let mut includes = Vec::new();
    for directive in doc.directives() {
        if directive.name() == "include"
            && let Some(target) = directive.args().next()
        {
            let written = target.trim_matches('"');
            let has_escapes = quote::is_quoted(target) && target.contains('\\');
            includes.push(Include {
                target: if has_escapes {
                    quote::unquote(target).into_owned()
                } else {
                    written.to_owned()
                },
                undecoded: has_escapes.then(|| written.to_owned()),
                span: directive.span(),
            });
        }
    }
    includes
}

struct File {
    doc: Document<'static>,
    name: String,
    /// The real path, unless it is a stream.
    path: Option<PathBuf>,
}

/// A depth-first walk through the includes. A file is known by its index in `files`.
struct IncludeWalk {
    options: ParseOptions,
    roots: Option<Vec<PathBuf>>,
    files: Vec<File>,
    by_path: HashMap<PathBuf, usize>,
    /// The files being visited, outermost first.
    open: Vec<usize>,
    /// The files in the order of their statements. One that is included twice stands twice.
    order: Vec<usize>,
    /// The bytes of all the visits so far.
    size: usize,
}

impl IncludeWalk {
    fn add(&mut self, file: File) -> usize {
        let index = self.files.len();
        if let Some(path) = &file.path {
            self.by_path.insert(path.clone(), index);
        }
        self.files.push(file);
        index
    }

    fn visit(&mut self, file: usize) -> Result<()> {
        let limits = self.options.limits;
        self.size += self.files[file].doc.source().len();
        self.open.push(file);
        for include in includes_of(&self.files[file].doc) {
            let included = match self.path_of(&include, file) {
                Ok(path) => self.read(path)?,
                Err(problem) => return Err(self.locate(problem, &include, file)),
            };
            if self.size + self.files[included].doc.source().len() > limits.max_size {
                return Err(self.locate(sdif_parser::too_large(&limits), &include, file));
            }
            self.visit(included)?;
        }
        self.open.pop();
        self.order.push(file);
        Ok(())
    }

    fn locate(&self, problem: Draft, include: &Include, file: usize) -> Diagnostics {
        let sources = Syntax::of(&self.files[file].doc).sources();
        problem.at(include.span.clone()).in_sources(sources)
    }

    /// The real path of the file that `include` names.
    ///
    /// In a Windows path such as `"lib\tasks.sdif"` the `\t` is not meant as an escape, so the text
    /// as written is tried too.
    fn path_of(&self, include: &Include, from: usize) -> Result<PathBuf, Draft> {
        let decoded = self.permitted_path(&include.target, from);
        if decoded.is_err()
            && let Some(undecoded) = &include.undecoded
            && let Ok(path) = self.permitted_path(undecoded, from)
        {
            return Ok(path);
        }
        decoded
    }

    /// The real path of `target`, as the file `from` names it, if policy and limits allow it.
    fn permitted_path(&self, target: &str, from: usize) -> Result<PathBuf, Draft> {
        let name = shown(target);
        let Some(roots) = &self.roots else {
            return Err(sdif_parser::include_refused());
        };
        if is_url(target) {
            let message = format!("`{name}` is a URL, and sdif never opens a network connection");
            let hint = "download it, and include its path";
            return Err(Draft::error(Code::PolicyRemoteInclude, message).hint(hint));
        }
        let path = resolve_links(&folder_of(self.files[from].path.as_deref()).join(target));
        if !roots.iter().any(|root| path.starts_with(root)) {
            let allowed = Setting::new("allow-include-path", "Loader::allow_includes");
            let message = format!("`{name}` is outside every folder given to {allowed}");
            let hint = format!(
                "it leads to `{}`; if you trust that, allow its folder",
                path.display()
            );
            return Err(Draft::error(Code::PolicyIncludePath, message)
                .hint(hint)
                .naming([allowed]));
        }
        self.refuse_cycle(&path)?;
        self.check_limits()?;
        // Opening a pipe or a device could wait forever.
        match path.metadata() {
            Ok(metadata) if metadata.is_file() => Ok(path),
            Ok(_) => Err(unreadable(
                &name,
                io::Error::other("it is not a regular file"),
            )),
            Err(error) => Err(unreadable(&name, error)),
        }
    }

    fn refuse_cycle(&self, path: &Path) -> Result<(), Draft> {
        let Some(&repeated) = self.by_path.get(path) else {
            return Ok(());
        };
        let Some(start) = self.open.iter().position(|&file| file == repeated) else {
            return Ok(());
        };
        let mut message = "the includes form a cycle: ".to_owned();
        for &file in &self.open[start..] {
            message.push_str(&self.files[file].name);
            message.push_str(" -> ");
        }
        message.push_str(&self.files[repeated].name);
        Err(Draft::error(Code::PolicyIncludeCycle, message).hint("remove one of them"))
    }

    fn check_limits(&self) -> Result<(), Draft> {
        let limits = &self.options.limits;
        if self.open.len() > limits.max_include_depth {
            return Err(Draft::over_limit(
                Code::PolicyIncludeDepth,
                "the depth of includes",
                limits.max_include_depth,
                "max-include-depth",
            ));
        }
        if self.order.len() + self.open.len() > limits.max_includes {
            return Err(Draft::over_limit(
                Code::PolicyIncludeCount,
                "the number of includes",
                limits.max_includes,
                "max-includes",
            ));
        }
        Ok(())
    }

    fn read(&mut self, path: PathBuf) -> Result<usize> {
        if let Some(&known) = self.by_path.get(&path) {
            return Ok(known);
        }
        let input = Input::open(for_display(&path), &self.options.limits)?;
        let name = input.name.clone();
        let doc = input.parse(self.options)?;
        Ok(self.add(File {
            doc,
            name,
            path: Some(path),
        }))
    }

    /// Parses the visited files as one text.
    fn join(self) -> Result<Document<'static>> {
        let mut text = String::with_capacity(self.size + self.order.len());
        let mut sources = Vec::new();
        for &index in &self.order {
            // A break between two files keeps every line within one of them.
            if !sources.is_empty() {
                text.push('\n');
            }
            let file = &self.files[index];
            let start = text.len();
            text.push_str(file.doc.source());
            sources.push(SourceFile::new(Some(&file.name), start..text.len()));
        }
        // The separate texts are freed before the joined one gets its tree.
        drop(self.files);
        sdif_lint::parse_files(text, sources, self.options)
    }
}
