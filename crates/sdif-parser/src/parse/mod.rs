//! The one parser. It recovers at the next line, so one run reports every mistake, each once.
//!
//! Only well-formed parts enter the tree, so that views stay safe on a document with errors.

mod alias;
mod block;
mod chunks;
mod directive;
mod header;
mod narrative;
mod relations;
mod row;
mod rules;
mod statement;
mod statement_scan;
mod table;
mod term;
mod triple_scan;
mod value;

use std::borrow::Cow;
use std::ops::Range;

use sdif_diagnostic::{Diagnostics, Draft, Ignored, SourceFile};
use sdif_lexer::line::{Line, bom_len};

use crate::fault::{Fault, FaultKind, Faults};
use crate::tree::{DirectiveName, Node, NodeKind, Tree};
use crate::{Document, Limits, ParseOptions, Span, too_large};

/// What parsing a text gave: the well-formed parts, and the faults of the rest.
#[derive(Debug)]
pub struct Parse {
    tree: Tree,
    options: ParseOptions,
    /// Everything that is wrong with the text.
    pub faults: Faults,
}

impl Parse {
    /// Parses `text`, which is joined from `files`, the main file last.
    ///
    /// With one file, an `@include` is left as it is. With several, the caller has followed the
    /// includes, and they are left out of the tree.
    pub fn of(text: &str, files: &[SourceFile], options: ParseOptions) -> Self {
        let mut ranges = Vec::with_capacity(files.len());
        for file in files {
            let range = file.range();
            ranges.push(range.start + bom_len(&text[range.clone()])..range.end);
        }
        Self::of_ranges(text, &ranges, options)
    }

    /// Parses only `part` of `text`, which is made of whole lines.
    pub fn of_part(text: &str, part: Range<usize>, options: ParseOptions) -> Self {
        Self::of_ranges(text, &[part], options)
    }

    /// The result for a text that was not parsed at all.
    pub fn empty(options: ParseOptions) -> Self {
        Self::of_ranges("", &[], options)
    }

    fn of_ranges(text: &str, files: &[Range<usize>], mut options: ParseOptions) -> Self {
        options.limits = options.limits.clamped();
        let mut parser = Parser {
            text,
            pos: 0,
            peeked: None,
            limits: options.limits,
            fast_paths: options.fast_paths,
            tree: Tree::default(),
            faults: Faults::default(),
            file: FileState::default(),
            includes_are_followed: files.len() > 1,
            expansion: 0,
        };
        if let Err(refusal) = parser.document(files) {
            parser.tree = Tree::default();
            parser.faults.refusal = Some(refusal);
        }
        Self {
            tree: parser.tree,
            options,
            faults: parser.faults,
        }
    }

    /// The document of the `text` and the `files` that were parsed, and its faults.
    pub fn into_document(
        self,
        text: Cow<'_, str>,
        files: Vec<SourceFile>,
    ) -> (Document<'_>, Faults) {
        let document = Document {
            text,
            files,
            tree: self.tree,
            options: self.options,
            warnings: Diagnostics::default(),
            ignored: Ignored::default(),
        };
        (document, self.faults)
    }
}

/// Parsing goes on past a mistake, but stops at a limit, whose error this is.
type Parsed<T = ()> = Result<T, Draft>;

/// A fault that is not yet tied to its line.
struct Mistake {
    problem: Draft,
    kind: FaultKind,
}

impl Mistake {
    fn new(problem: Draft, kind: FaultKind) -> Self {
        Self { problem, kind }
    }
}

impl From<Draft> for Mistake {
    fn from(problem: Draft) -> Self {
        Self::new(problem, FaultKind::Other)
    }
}

struct Parser<'t> {
    /// The source, up to the end of the file being read.
    text: &'t str,
    /// The start of the next line.
    pos: usize,
    /// The line with content that was looked at last.
    peeked: Option<Line>,
    limits: Limits,
    fast_paths: bool,
    tree: Tree,
    faults: Faults,
    file: FileState,
    /// Whether the included files are already in the text, so that `@include` is left out.
    includes_are_followed: bool,
    /// The bytes that grouped subjects and aliases add when written out.
    expansion: usize,
}

/// What is known of the file being read.
#[derive(Default)]
struct FileState {
    start: usize,
    is_included: bool,
    version: Option<Version>,
    /// Whether any line is a version directive, even a misplaced one.
    has_version_line: bool,
    /// Uses of AI syntax before any version. They are errors only if `@sdif` follows.
    early_ai_uses: Vec<(Line, Mistake)>,
    /// The start of the last line that an error was reported on.
    last_reported_line: Option<usize>,
    /// How many spaces a tab is taken for.
    tab_width: Option<usize>,
}

/// A file's first version directive.
#[derive(Clone, Copy)]
struct Version {
    name: DirectiveName,
    span: Span,
}

impl Parser<'_> {
    /// `document = file+`, where `file = block`, with exactly one version directive in it.
    fn document(&mut self, files: &[Range<usize>]) -> Parsed {
        let whole = self.text;
        if whole.len() > self.limits.max_size {
            return Err(too_large(&self.limits));
        }
        for (index, file) in files.iter().enumerate() {
            self.text = &whole[..file.end];
            self.pos = file.start;
            self.file = FileState {
                start: file.start,
                is_included: index + 1 < files.len(),
                ..FileState::default()
            };
            self.top_level()?;
            self.require_version();
        }
        self.tree.find_header();
        self.check_aliases()
    }

    /// Where `part`, a slice of the source, stands in it.
    fn span(&self, part: &str) -> Span {
        Span::of(part, self.text)
    }

    fn push_node(&mut self, key: &str, kind: NodeKind) {
        let key = self.span(key);
        self.tree.nodes.push(Node { key, kind });
    }

    /// Reports a mistake on `line`, unless it has one already.
    fn error(&mut self, line: Line, mistake: impl Into<Mistake>) {
        if self.file.last_reported_line != Some(line.start) {
            self.file.last_reported_line = Some(line.start);
            self.faults.lines.push(line.start);
            self.report(line, mistake.into());
        }
    }

    /// Reports a mistake that is not about `line` alone, whatever else that line has.
    fn report(&mut self, line: Line, Mistake { problem, kind }: Mistake) {
        if self.faults.reported.len() < self.limits.max_diagnostics {
            self.faults.reported.push(Fault {
                problem,
                kind,
                line,
                found_at: self.pos,
            });
        } else {
            self.faults.omitted += 1;
        }
    }
}
