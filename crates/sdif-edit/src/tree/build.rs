//! From a parsed document to its tree of lines.

use sdif_lexer::line::{Line, bom_len, lines_from};
use sdif_parser::syntax::{Entries, Entry, StatementKind, Syntax, narrative_body};
use sdif_parser::{Document, Span};

use super::{Kind, Node, NodeId, Text, Tree};

impl Tree {
    /// The lines of `doc`, which is valid and was read from one text.
    pub(crate) fn of(doc: &Document<'_>) -> Self {
        let text = doc.source();
        let start = bom_len(text);
        let first_line = Line::at(text, start);
        let line_break = match &text[first_line.end..first_line.next] {
            "\r\n" => "\r\n",
            "\r" => "\r",
            _ => "\n",
        };
        let lacks_final_break = !text.ends_with(['\n', '\r']);
        let source = [text, if lacks_final_break { line_break } else { "" }].concat();
        let root = Node {
            kind: Kind::Root,
            text: Text::Source(Span::new(0, start)),
            parent: None,
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
        };
        let mut builder = Builder {
            tree: Self {
                source,
                nodes: vec![root],
                line_break,
                lacks_final_break,
                top_level_blanks: 0,
                unsettled: Vec::new(),
                checkpoint: None,
            },
            position: start,
        };
        builder.entries(NodeId::ROOT, Syntax::of(doc).entries());
        builder.filler(NodeId::ROOT);
        builder.tree
    }
}

/// Deals the lines out to the entries that the parser found, in order.
struct Builder {
    tree: Tree,
    /// The start of the first line that is in no node yet.
    position: usize,
}

impl Builder {
    fn entries(&mut self, parent: NodeId, entries: Entries<'_>) {
        for entry in entries {
            let line = self.filler(parent);
            match entry {
                Entry::Directive(_) => {
                    self.take(parent, Kind::Directive, line.next);
                }
                Entry::Relations(block) => {
                    let header = self.take(parent, Kind::Relations, line.next);
                    self.rows(header, Kind::Triple, block.triples.range().len());
                }
                Entry::Rules(block) => {
                    let header = self.take(parent, Kind::Rules, line.next);
                    self.rows(header, Kind::Rule, block.rules().count());
                }
                Entry::Statement(statement) => {
                    self.statement(parent, StatementKind::of(statement), line);
                }
            }
        }
    }

    fn statement(&mut self, parent: NodeId, statement: StatementKind<'_>, line: Line) {
        match statement {
            StatementKind::Field(_) => {
                self.take(parent, Kind::Field, line.next);
            }
            StatementKind::Narrative(narrative) => {
                let close = Line::at(&self.tree.source, narrative_body(narrative).end());
                self.take(parent, Kind::Narrative, close.next);
            }
            StatementKind::Table(table) => {
                let header = self.take(parent, Kind::Table, line.next);
                self.rows(header, Kind::Row, table.row_count());
            }
            StatementKind::Object(object) => {
                let header = self.take(parent, Kind::Object, line.next);
                self.entries(header, Entries::of(object));
                self.closing_comments(header);
            }
        }
    }

    fn rows(&mut self, header: NodeId, kind: Kind, count: usize) {
        for _ in 0..count {
            let line = self.filler(header);
            self.take(header, kind, line.next);
        }
        self.closing_comments(header);
    }

    /// Takes the comments and blank lines ahead, and shows the line after them.
    fn filler(&mut self, parent: NodeId) -> Line {
        loop {
            let line = Line::at(&self.tree.source, self.position);
            if self.position == self.tree.source.len() || !self.take_if_filler(parent, line) {
                return line;
            }
        }
    }

    fn take_if_filler(&mut self, parent: NodeId, line: Line) -> bool {
        let kind = if line.is_blank() {
            Kind::Blank
        } else if line.is_comment(&self.tree.source) {
            Kind::Comment
        } else {
            return false;
        };
        self.take(parent, kind, line.next);
        true
    }

    /// Takes the comments after a block's last line that are still indented inside it.
    fn closing_comments(&mut self, header: NodeId) {
        let indent = self.tree.indent(header);
        let mut end = self.position;
        for line in lines_from(&self.tree.source, self.position) {
            if line.is_comment(&self.tree.source) && line.spaces > indent {
                end = line.next;
            } else if !line.is_blank() {
                break;
            }
        }
        while self.position < end {
            self.take_if_filler(header, Line::at(&self.tree.source, self.position));
        }
    }

    /// Makes the text up to `end` the last child of `parent`.
    fn take(&mut self, parent: NodeId, kind: Kind, end: usize) -> NodeId {
        // A line break added to the largest text allowed would lie past what a span can hold.
        let text = if end > Span::MAX_TEXT_LEN {
            Text::Written(self.tree.source[self.position..end].into())
        } else {
            Text::Source(Span::new(self.position, end))
        };
        self.position = end;
        self.tree.link(self.tree.gap_at_end(parent), kind, text)
    }
}
