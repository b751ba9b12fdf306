//! The one parser. It recovers at the next line, so one run reports every mistake, each once.
//!
//! Only well-formed parts enter the tree, so that views stay safe on a document with errors.

mod alias;
mod block;
mod directive;
mod foreign;
mod header;
mod narrative;
mod plain_triples;
mod relation_row;
mod relations;
mod row;
mod row_faults;
mod rules;
mod speculate;
mod statement;
mod table;
mod value;

use std::borrow::Cow;
use std::ops::Range;

use sdif_diagnostic::{Diagnostics, Draft, Sink, SourceFile, Sources};
use sdif_lexer::line::{Line, bom_len};

use crate::tree::{DirectiveName, Node, NodeKind, Tree};
use crate::{Document, Limits, ParseOptions, Span, too_large};

/// Parses one text, leaving any `@include` as it is.
///
/// # Errors
/// Every problem found, warnings included, if any of them is an error.
pub fn parse<'a>(
    text: Cow<'a, str>,
    name: Option<&str>,
    options: impl Into<ParseOptions>,
) -> Result<Document<'a>, Diagnostics> {
    only_valid(parse_tolerant(text, name, options))
}

/// Parses as much of one text as is well formed, and returns that with every problem.
pub fn parse_tolerant<'a>(
    text: Cow<'a, str>,
    name: Option<&str>,
    options: impl Into<ParseOptions>,
) -> (Document<'a>, Diagnostics) {
    let files = vec![SourceFile::new(name, 0..text.len())];
    build(text, files, options.into())
}

/// Parses a main file, last in `text`, together with the files that it includes.
///
/// # Errors
/// As for [`parse`].
pub fn parse_files(
    text: String,
    files: Vec<SourceFile>,
    options: impl Into<ParseOptions>,
) -> Result<Document<'static>, Diagnostics> {
    only_valid(build(text.into(), files, options.into()))
}

fn only_valid((doc, problems): (Document<'_>, Diagnostics)) -> Result<Document<'_>, Diagnostics> {
    if problems.has_errors() {
        Err(problems)
    } else {
        Ok(Document {
            warnings: problems,
            ..doc
        })
    }
}

fn build(
    text: Cow<'_, str>,
    files: Vec<SourceFile>,
    options: ParseOptions,
) -> (Document<'_>, Diagnostics) {
    let limits = options.limits.clamped();
    let mut parser = Parser::new(&text, limits);
    if let Err(refusal) = parser.document(&text, &files) {
        parser.tree = Tree::default();
        parser.sink.push_fatal(refusal);
    }
    let Parser { tree, sink, .. } = parser;
    let problems = sink.finish(Sources::new(&text, &files));
    (
        Document {
            text,
            files,
            tree,
            limits,
            fast_paths: options.fast_paths,
            warnings: Diagnostics::default(),
        },
        problems,
    )
}

/// Parsing goes on past a mistake, but stops at a limit.
type Step<T = ()> = Result<T, Draft>;

struct Parser<'t> {
    /// The source, up to the end of the file being read.
    text: &'t str,
    /// The start of the next line.
    pos: usize,
    limits: Limits,
    tree: Tree,
    sink: Sink,
    file: FileState,
    /// Whether several files are being joined, so that their `@include` lines are spent.
    joins_files: bool,
    /// The bytes that grouped subjects and aliases add when written out.
    expansion: usize,
}

/// What is known of the file being read.
#[derive(Default)]
struct FileState {
    start: usize,
    is_included: bool,
    version: Option<(DirectiveName, Span)>,
    /// Whether a line tried to be the version, so that its lack needs no second error.
    version_attempted: bool,
    /// Uses of AI syntax before any version: errors only if `@sdif` follows.
    early_ai_uses: Vec<Draft>,
    /// The start of the last line with an error.
    faulty_line: Option<usize>,
    /// Whether the current line is misindented, which makes warnings about it noise.
    adrift: bool,
    /// The indentation of the last line that had no tab in it.
    last_space_indent: usize,
    /// How many spaces a tab is taken for.
    tab_width: Option<usize>,
    /// Whether a Markdown fence stood where a statement should.
    saw_fence: bool,
}

impl<'t> Parser<'t> {
    fn new(text: &'t str, limits: Limits) -> Self {
        let sink = Sink::new(limits.max_diagnostics);
        let (tree, file) = Default::default();
        Self {
            text,
            pos: 0,
            limits,
            tree,
            sink,
            file,
            joins_files: false,
            expansion: 0,
        }
    }

    /// `document = file+`
    fn document(&mut self, text: &'t str, files: &[SourceFile]) -> Step {
        if text.len() > self.limits.max_size {
            return Err(too_large(&self.limits));
        }
        self.joins_files = files.len() > 1;
        for (index, file) in files.iter().enumerate() {
            self.text = &text[..file.range().end];
            let start = file.range().start + bom_len(&text[file.range()]);
            let parsed = self.one_file(start..file.range().end, index + 1 < files.len());
            if self.file.saw_fence
                && !self.joins_files
                && let Some((inner, problem)) = foreign::fenced(text, start)
            {
                *self = Self::new(text, self.limits);
                self.sink.push(problem);
                self.one_file(inner, false)?;
            } else {
                parsed?;
            }
        }
        self.check_aliases()
    }

    /// `file = block`, with exactly one version directive in it.
    fn one_file(&mut self, range: Range<usize>, is_included: bool) -> Step {
        self.text = &self.text[..range.end];
        self.pos = range.start;
        self.file = FileState {
            start: range.start,
            is_included,
            ..FileState::default()
        };
        if let Some(problem) = foreign::other_format(self.text, range.start) {
            self.sink.push(problem);
            return Ok(());
        }
        self.top_level()?;
        self.require_version();
        Ok(())
    }

    /// Where `part`, a slice of the source, stands in it.
    fn span(&self, part: &str) -> Span {
        Span::of(part, self.text)
    }

    fn push_node(&mut self, key: &str, kind: NodeKind) {
        self.tree.nodes.push(Node {
            key: self.span(key),
            kind,
        });
    }

    /// Reports an error on `line`, unless it has one already.
    fn error(&mut self, line: Line, problem: Draft) {
        if self.file.faulty_line.replace(line.start) != Some(line.start) {
            self.sink.push(problem);
        } else if !problem.is_repairable()
            && let Some(first) = self.sink.last_within(line.start..line.next)
        {
            first.set_repairable(false);
        }
    }

    fn warn(&mut self, line: Line, problem: Draft) {
        if !self.file.adrift && self.file.faulty_line != Some(line.start) {
            self.sink.push(problem);
        }
    }
}
