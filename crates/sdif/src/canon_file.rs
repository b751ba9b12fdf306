//! What a file's name says, and whether a `*.sdif.canon` file is what its name promises.

use std::path::Path;

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{BOM, lines_from};
use sdif_parser::Span;
use sdif_parser::syntax::Syntax;

use crate::{Canonical, Diagnostics, Document, canonicalize};

/// What the end of a file's name says that it holds.
///
/// ```
/// assert_eq!(sdif::FileKind::of("plan.sdif.canon"), Some(sdif::FileKind::Canonical));
/// assert_eq!(sdif::FileKind::of("plan.txt"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// `*.sdif`
    Source,
    /// `*.sdif.ai`
    AiView,
    /// `*.sdif.canon`. Formatting and editing keep its bytes canonical, and a check warns if they are not.
    Canonical,
}

impl FileKind {
    /// The kind of the file at `path`, if its name is that of a document.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().as_os_str().as_encoded_bytes();
        let kinds = [
            (".sdif", Self::Source),
            (".sdif.ai", Self::AiView),
            (".sdif.canon", Self::Canonical),
        ];
        let (_, kind) = kinds
            .into_iter()
            .find(|(suffix, _)| name.ends_with(suffix.as_bytes()))?;
        Some(kind)
    }
}

/// Warns if `path` ends in `.sdif.canon`, and its bytes are not those that are hashed.
pub(crate) fn check(doc: &Document<'_>, path: &Path) -> Diagnostics {
    if FileKind::of(path) != Some(FileKind::Canonical) || Canonical::new(doc).matches_source() {
        return Diagnostics::default();
    }
    let syntax = Syntax::of(doc);
    let message = "this file is named `.sdif.canon`, but is not canonical";
    let problem = Draft::warning(Code::NotCanonical, message);
    let problem = if syntax.file_ranges().count() > 1 {
        // The main file is the last, so its `@include` is too.
        let includes = doc.directives().filter(|each| each.name() == "include");
        let at = includes.last().map(|include| Span::from(include.span()));
        problem
            .at(at.unwrap_or(syntax.header()))
            .label("canonical form has the included text itself")
            .hint("replace the file with what `sdif canon` prints for it")
    } else {
        first_difference(problem, doc.source(), &canonicalize(doc))
            .hint("`sdif fmt` rewrites it, and drops any comments; or name it `.sdif`")
    };
    syntax.diagnose(|sink| sink.push(problem))
}

/// Points `problem` at the first line of `source` that is not the same in `canonical`.
fn first_difference(problem: Draft, source: &str, canonical: &str) -> Draft {
    if source.starts_with(BOM) {
        let label = "canonical form has no byte order mark";
        return problem.at(Span::at(0)).label(label);
    }
    let mut wanted_lines = canonical.split_terminator('\n');
    for line in lines_from(source, 0) {
        let label = match wanted_lines.next() {
            None => "canonical form ends above this line".to_owned(),
            Some(wanted) if wanted != &source[line.start..line.end] => {
                format!("canonical form has `{}` here", shown(wanted))
            }
            Some(_) if &source[line.end..line.next] != "\n" => {
                "canonical form ends this line with one LF".to_owned()
            }
            Some(_) => continue,
        };
        return problem.at(line.start..line.end).label(label);
    }
    problem.at(Span::at(source.len()))
}
