//! Indentation and comments. The reference knows one width, and lets a comment end a block.

use sdif_lexer::line::Line;
use sdif_parser::syntax::{Entries, Entry, Run, Syntax, written_terms};
use sdif_parser::{Span, Statement};

use super::Report;

pub(super) fn check(report: &mut Report<'_, '_>) {
    let syntax = Syntax::of(report.doc);
    let mut walk = Walk {
        report,
        comments: syntax.comments(),
        open: Vec::new(),
        last_flagged: None,
    };
    walk.level(syntax.entries(), 0);
    walk.comments_before(usize::MAX, 0);
}

/// A block that the reference still has open.
#[derive(Clone, Copy)]
struct Block {
    header: Line,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Object,
    Table,
    Rows,
}

struct Walk<'r, 'd, 's> {
    report: &'r mut Report<'d, 's>,
    comments: &'d [Span],
    open: Vec<Block>,
    /// The header under which indentation was last reported, so that one warning covers a block.
    last_flagged: Option<Option<Line>>,
}

impl<'d> Walk<'_, 'd, '_> {
    fn level(&mut self, entries: Entries<'d>, depth: usize) {
        let syntax = Syntax::of(self.report.doc);
        let parent = self.open.last().copied();
        for entry in entries {
            let header = self.line(entry.head().start(), depth, parent);
            let block = |kind| Block { header, kind };
            match entry {
                Entry::Statement(Statement::Object(object)) => {
                    self.open.push(block(Kind::Object));
                    self.level(Entries::of(object), depth + 1);
                }
                Entry::Statement(Statement::Table(table)) => {
                    self.rows(
                        block(Kind::Table),
                        depth,
                        Run::all(table).map(|run| run.span().start()),
                    );
                }
                Entry::Relations(relations) => {
                    let starts = relations
                        .triples
                        .range()
                        .map(|index| written_terms(syntax.triple(index))[1].span().start);
                    self.rows(block(Kind::Rows), depth, starts);
                }
                Entry::Rules(rules) => self.rows(
                    block(Kind::Rows),
                    depth,
                    rules.rules().map(|rule| rule.span().start),
                ),
                _ => {}
            }
        }
    }

    fn rows(&mut self, block: Block, depth: usize, starts: impl Iterator<Item = usize>) {
        self.open.push(block);
        starts.for_each(|start| _ = self.line(start, depth + 1, Some(block)));
    }

    /// Looks at the line that holds `offset`, which is inside `depth` blocks.
    fn line(&mut self, offset: usize, depth: usize, parent: Option<Block>) -> Line {
        let text = self.report.text;
        let line = Line::around(text, offset);
        self.comments_before(line.start, depth);
        let follows_table = self
            .open
            .get(depth)
            .is_some_and(|block| block.kind == Kind::Table);
        if follows_table && line.body(text).contains('\t') {
            self.report.warn(
                line.content..line.end,
                "takes a line with a tab for a row of the table above",
                "write a space instead of the tab",
            );
        }
        self.open.truncate(depth);
        let header = parent.map(|parent| parent.header);
        let is_flush_row = parent.is_some_and(|parent| {
            parent.kind == Kind::Table && parent.header.spaces == line.spaces
        });
        if line.spaces != header.map_or(0, |header| header.spaces + 2)
            && !is_flush_row
            && self.last_flagged.replace(header) != Some(header)
        {
            self.report.warn(
                line.start..line.content,
                "refuses any indentation but two spaces a level",
                "`sdif fmt` indents it so",
            );
        }
        line
    }

    fn comments_before(&mut self, offset: usize, depth: usize) {
        let text = self.report.text;
        let count = self
            .comments
            .iter()
            .take_while(|comment| comment.start() < offset)
            .count();
        for comment in self.comments.split_off(..count).unwrap_or_default() {
            let line = Line::around(text, comment.start());
            if line.content != comment.start() {
                continue;
            }
            let is_inside = |block: &Block| {
                let is_flush_row = block.kind == Kind::Table
                    && line.spaces == block.header.spaces
                    && line.body(text).contains('\t');
                line.has_leading_tab() || line.spaces >= block.header.spaces + 2 || is_flush_row
            };
            let still_open = self
                .open
                .iter()
                .rposition(is_inside)
                .map_or(0, |index| index + 1);
            let is_refused = self.open[..still_open]
                .last()
                .is_some_and(|block| block.kind != Kind::Object || line.has_leading_tab());
            if is_refused || still_open < depth {
                self.report.warn(
                    comment.range(),
                    "refuses or misreads a comment inside this block",
                    "move it above the block",
                );
            } else {
                self.open.truncate(still_open);
            }
        }
    }
}
