//! Indentation and comments. The reference knows one width, and lets a comment end a block.
//!
//! This walks the lines in source order, and tracks which blocks the reference would have open.

use sdif_lexer::line::Line;
use sdif_parser::syntax::{Entries, Entry, Run, Syntax, written_terms};
use sdif_parser::{Span, Statement};

use super::report::Report;

/// The spaces that the reference wants for each level.
pub(super) const INDENT_WIDTH: usize = 2;

pub(super) fn check(report: &mut Report<'_, '_>) {
    let syntax = Syntax::of(report.doc);
    let mut walk = ReferenceLayout {
        report,
        unchecked_comments: syntax.comments(),
        open: Vec::new(),
        last_misindented: None,
    };
    walk.level(syntax.entries(), Parent::Document, 0);
    walk.comments_before(usize::MAX, 0);
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Block {
    header: Line,
    kind: BlockKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockKind {
    Object,
    Table,
    RelationsOrRules,
}

impl Block {
    /// Whether `line` stands where the AI profile puts unindented rows.
    fn is_table_level_with(self, line: Line) -> bool {
        self.kind == BlockKind::Table && line.spaces == self.header.spaces
    }

    /// Whether the reference takes the comment on `line` to be inside the block.
    fn holds_comment(self, line: Line, source: &str) -> bool {
        line.has_leading_tab()
            || line.spaces >= self.header.spaces + INDENT_WIDTH
            || (self.is_table_level_with(line) && reference_sees_row(line, source))
    }
}

/// The reference's rule, which is wider than ours: under a table, any tab makes a row of a line.
fn reference_sees_row(line: Line, source: &str) -> bool {
    line.body(source).contains('\t')
}

/// What a line is directly inside.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Parent {
    Document,
    Block(Block),
}

impl Parent {
    fn allows_indentation_of(self, line: Line) -> bool {
        match self {
            Self::Document => line.spaces == 0,
            Self::Block(block) => {
                line.spaces == block.header.spaces + INDENT_WIDTH || block.is_table_level_with(line)
            }
        }
    }
}

struct ReferenceLayout<'r, 'd, 's> {
    report: &'r mut Report<'d, 's>,
    unchecked_comments: &'d [Span],
    /// The blocks that the reference still has open, from the outermost in.
    open: Vec<Block>,
    /// Where indentation was last reported, so that one warning covers a block.
    last_misindented: Option<Parent>,
}

impl<'d> ReferenceLayout<'_, 'd, '_> {
    fn level(&mut self, entries: Entries<'d>, parent: Parent, depth: usize) {
        let syntax = Syntax::of(self.report.doc);
        for entry in entries {
            let header = self.line(entry.head().start(), parent, depth);
            match entry {
                Entry::Statement(Statement::Object(object)) => {
                    let block = self.open_block(header, BlockKind::Object);
                    self.level(Entries::of(object), block, depth + 1);
                }
                Entry::Statement(Statement::Table(table)) => {
                    let block = self.open_block(header, BlockKind::Table);
                    // The rows of a run are all indented alike, with no comment among them.
                    for run in Run::all(table) {
                        self.line(run.span().start(), block, depth + 1);
                    }
                }
                Entry::Relations(relations) => {
                    let block = self.open_block(header, BlockKind::RelationsOrRules);
                    for index in relations.triples.range() {
                        let [_, predicate, _] = written_terms(syntax.triple(index));
                        self.line(predicate.span().start, block, depth + 1);
                    }
                }
                Entry::Rules(rules) => {
                    let block = self.open_block(header, BlockKind::RelationsOrRules);
                    for rule in rules.rules() {
                        self.line(rule.span().start, block, depth + 1);
                    }
                }
                Entry::Directive(_) | Entry::Statement(_) => {}
            }
        }
    }

    fn open_block(&mut self, header: Line, kind: BlockKind) -> Parent {
        let block = Block { header, kind };
        self.open.push(block);
        Parent::Block(block)
    }

    /// Checks the line that holds `offset`, which is inside `depth` blocks, and returns it.
    fn line(&mut self, offset: usize, parent: Parent, depth: usize) -> Line {
        let source = self.report.source;
        let line = Line::around(source, offset);
        self.comments_before(line.start, depth);

        if let Some(block_above) = self.open.get(depth)
            && block_above.kind == BlockKind::Table
            && reference_sees_row(line, source)
        {
            self.report.warn(
                line.content..line.end,
                "takes a line with a tab for a row of the table above",
                "write a space instead of the tab",
            );
        }
        self.open.truncate(depth);

        if !parent.allows_indentation_of(line) && self.last_misindented != Some(parent) {
            self.last_misindented = Some(parent);
            self.report.warn(
                line.start..line.content,
                "refuses any indentation but two spaces a level",
                "`sdif fmt` indents it so",
            );
        }
        line
    }

    /// Checks the comments before the line at `offset`, which is inside `depth` blocks.
    fn comments_before(&mut self, offset: usize, depth: usize) {
        while let Some((&comment, rest)) = self.unchecked_comments.split_first()
            && comment.start() < offset
        {
            self.unchecked_comments = rest;
            self.comment(comment, depth);
        }
    }

    fn comment(&mut self, comment: Span, depth_of_next_line: usize) {
        let source = self.report.source;
        let line = Line::around(source, comment.start());
        let stands_alone = line.content == comment.start();
        if !stands_alone {
            return;
        }
        // The comment ends each block that it is not inside.
        let mut still_open = self.open.as_slice();
        while let [outer @ .., innermost] = still_open
            && !innermost.holds_comment(line, source)
        {
            still_open = outer;
        }
        let is_refused = match still_open.last() {
            Some(block) => block.kind != BlockKind::Object || line.has_leading_tab(),
            None => false,
        };
        let depth = still_open.len();
        if is_refused || depth < depth_of_next_line {
            self.report.warn(
                comment.range(),
                "refuses or misreads a comment inside this block",
                "move it above the block",
            );
        } else {
            self.open.truncate(depth);
        }
    }
}
