//! Fixes that change only indentation.

use foldhash::HashMap;
use sdif_diagnostic::Draft;
use sdif_lexer::Span;
use sdif_lexer::line::{Line, content_lines_from, lines_from};
use sdif_parser::syntax::narrative_body;
use sdif_parser::{Document, Object, Statement};

/// Takes the indentation of `header`, the first line with content, from every line.
pub(super) fn indented_document(mut problem: Draft, text: &str, header: Line) -> Draft {
    for line in lines_from(text, header.start) {
        if line.spaces >= header.spaces {
            problem = problem.fix(
                "unindent the document",
                line.start..line.start + header.spaces,
                "",
            );
        }
    }
    problem
}

/// Indents the `rows`, given by their starts, like their table's other rows.
pub(super) fn unindented_rows(
    mut problem: Draft,
    rows: &[usize],
    others_deeper_by: Option<usize>,
) -> Draft {
    let spaces = " ".repeat(others_deeper_by.unwrap_or(2));
    for &start in rows {
        problem = problem.fix("indent the rows", Span::at(start), &spaces);
    }
    problem
}

/// Indents the content among `lines` by one level.
pub(super) fn indent_lines(mut problem: Draft, text: &str, lines: Span) -> Draft {
    for line in content_lines_from(&text[..lines.end()], lines.start()) {
        problem = problem.fix("indent the rows", Span::at(line.start), "  ");
    }
    problem
}

/// Advice on tabs in indentation. It is asked in source order, and reads the text only once.
pub(super) struct Tabs<'d> {
    doc: &'d Document<'d>,
    /// How far the text has been read.
    read_to: usize,
    /// The indentation of the last line before that which has no tab in it.
    last_space_indent: usize,
    /// The body of each narrative, by where its key starts. It is filled when first needed.
    narratives: Option<HashMap<usize, Span>>,
}

impl<'d> Tabs<'d> {
    pub(super) fn new(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            read_to: 0,
            last_space_indent: 0,
            narratives: None,
        }
    }

    /// Puts `indent` spaces in place of the indentation of `line`, if that is surely its depth.
    pub(super) fn advise(
        &mut self,
        mut problem: Draft,
        line: Line,
        indent: usize,
        is_row: bool,
    ) -> Draft {
        const TITLE: &str = "indent with spaces";
        let text = self.doc.source();
        for above in content_lines_from(&text[..line.start], self.read_to) {
            if !above.has_leading_tab() {
                self.last_space_indent = above.spaces;
            }
        }
        self.read_to = line.start;
        // After a deeper line of spaces, the tab's width decides which block this line is in.
        if !is_row && self.last_space_indent > indent {
            return problem;
        }
        let spaces = " ".repeat(indent);
        problem = problem.fix(TITLE, line.start..line.content, &spaces);

        // A narrative's lines move with its key, so that its text stays the same.
        if let Some(body) = self.narrative_at(line.content) {
            let margin = line.margin(text);
            let close = Line::at(text, body.end());
            for inner in lines_from(&text[..close.next], body.start()) {
                if text[inner.start..].starts_with(margin) {
                    problem = problem.fix(TITLE, inner.start..inner.start + margin.len(), &spaces);
                }
            }
            self.read_to = close.next;
        }
        problem
    }

    fn narrative_at(&mut self, key_start: usize) -> Option<Span> {
        let narratives = self.narratives.get_or_insert_with(|| {
            let mut found = HashMap::default();
            collect_narratives(self.doc.root(), &mut found);
            found
        });
        narratives.get(&key_start).copied()
    }
}

fn collect_narratives(object: Object<'_>, found: &mut HashMap<usize, Span>) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => collect_narratives(inner, found),
            Statement::Narrative(narrative) => {
                found.insert(statement.key_span().start, narrative_body(narrative));
            }
            _ => {}
        }
    }
}
