//! The parts of a node's line. Each is a slice of the node's text.

use std::ops::Range;

use sdif_emit::{Term, Triple};
use sdif_lexer::line::{Line, lines_from, trim, trim_end, trim_start};
use sdif_lexer::token::{key_len, split_comment, words};
use sdif_lexer::{cells, narrative};
use sdif_parser::data::Aliases;
use sdif_parser::{Span, Value, syntax};

use super::{Kind, NodeId, Tree};

/// A column, as its table's header writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    /// The key in the data.
    pub(crate) name: String,
    /// With its `$`, if it has one.
    pub(crate) written: String,
    pub(crate) holds_strings: bool,
}

impl Column {
    /// The value of `cell`, which stands in this column.
    pub(crate) fn value<'a>(&self, cell: &'a str) -> Value<'a> {
        syntax::cell_value(cell, self.holds_strings)
    }
}

impl Tree {
    /// The spaces that the node's line starts with.
    pub(crate) fn indent(&self, id: NodeId) -> usize {
        let bytes = self.text(id).bytes();
        bytes.take_while(|&byte| byte == b' ').count()
    }

    /// The node's first line, without its spaces and its line break.
    pub(crate) fn line(&self, id: NodeId) -> &str {
        let text = self.text(id);
        Line::at(text, 0).after_spaces(text)
    }

    /// The first line without its comment.
    pub(crate) fn code(&self, id: NodeId) -> &str {
        self.code_and_comment(id).0
    }

    /// All that follows the code on the first line: white space, and any comment.
    pub(crate) fn tail(&self, id: NodeId) -> &str {
        &self.line(id)[self.code(id).len()..]
    }

    fn code_and_comment(&self, id: NodeId) -> (&str, Option<&str>) {
        let line = self.line(id);
        match self.kind(id) {
            Kind::Row => (line, None),
            Kind::Narrative => {
                let opening = narrative::opening(&line[key_len(line)..]);
                let comment = opening.and_then(|opening| opening.comment);
                let code_len = line.len() - comment.map_or(0, str::len);
                (trim_end(&line[..code_len]), comment)
            }
            _ => split_comment(line),
        }
    }

    /// Where `part`, a slice of the node's text, stands in it.
    pub(crate) fn range_of(&self, id: NodeId, part: &str) -> Range<usize> {
        Span::of(part, self.text(id)).range()
    }

    /// The first word, as it is written.
    pub(crate) fn key(&self, id: NodeId) -> &str {
        let line = self.line(id);
        &line[..key_len(line)]
    }

    /// The value of a field, as it is written.
    pub(crate) fn value(&self, field: NodeId) -> &str {
        let code = self.code(field);
        trim_start(&code[key_len(code)..])
    }

    /// What stands between the brackets of a table's or a group's header.
    pub(crate) fn bracketed(&self, header: NodeId) -> Option<&str> {
        let code = self.code(header);
        code[key_len(code)..].strip_prefix('[')?.strip_suffix("]:")
    }

    /// The columns of a table, as they are written.
    pub(crate) fn written_columns(&self, table: NodeId) -> impl Iterator<Item = &str> {
        self.bracketed(table).unwrap_or("").split(',').map(trim)
    }

    pub(crate) fn columns(&self, table: NodeId, names: &Aliases) -> Vec<Column> {
        let mut columns = Vec::new();
        for written in self.written_columns(table) {
            columns.push(Column {
                name: names.read_key(syntax::column_name(written)).into_owned(),
                written: written.to_owned(),
                holds_strings: written.ends_with('$'),
            });
        }
        columns
    }

    pub(crate) fn cells(&self, row: NodeId) -> impl Iterator<Item = &str> + Clone {
        cells::cells(self.line(row))
    }

    /// The subject of a `rel[subject]:` group, as it is written.
    pub(crate) fn group_subject(&self, block: NodeId) -> Option<&str> {
        self.bracketed(block).map(trim)
    }

    /// The terms of a triple, as they are written.
    pub(crate) fn terms(&self, triple: NodeId) -> [&str; 3] {
        let mut found = words(self.code(triple));
        let mut term = || found.next().unwrap_or("");
        match [term(), term(), term()] {
            [predicate, object, ""] => {
                let subject = self.group_subject(self.parent(triple));
                [subject.unwrap_or(""), predicate, object]
            }
            terms => terms,
        }
    }

    /// The triple that a row stands for.
    pub(crate) fn triple(&self, row: NodeId, names: &Aliases) -> Triple {
        let [subject, predicate, object] = self.terms(row);
        let term = |written| Term::parse(written).unwrap_or_else(|| Term::quoted(written));
        Triple::new(term(subject), term(names.resolve(predicate)), term(object))
    }

    /// The lines between a narrative's two lines of quotes, with their indentation and breaks.
    pub(crate) fn narrative_body(&self, narrative: NodeId) -> &str {
        let text = self.text(narrative);
        let close = Line::around(text, text.trim_end().len());
        &text[Line::at(text, 0).next..close.start]
    }

    /// The lines of a narrative, less the key's indentation.
    pub(crate) fn narrative_lines(&self, narrative: NodeId) -> impl Iterator<Item = &str> {
        let body = self.narrative_body(narrative);
        let indent = self.indent(narrative);
        lines_from(body, 0).map(move |line| syntax::narrative_line(body, line, indent))
    }
}
