//! Lines whose indentation is wrong.

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::cells::cell_count;
use sdif_lexer::line::trim;
use sdif_lexer::line::{Line, content_lines_from, follows_blank_line, line_above, lines_from};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::{key_len, split_comment};
use sdif_parser::syntax::narrative_body;
use sdif_parser::{Document, Object, Statement};

use super::{block_scalar, rewrite_lines};
use crate::resembles::yaml;

/// Takes the indentation of `header`, the first line with content, from every line.
pub(super) fn indented_document(problem: Draft, text: &str, header: Line) -> Draft {
    let lines = Span::new(header.start, text.len());
    let unindented = rewrite_lines(text, lines, |line, out| {
        let margin = if line.spaces >= header.spaces {
            header.spaces
        } else {
            0
        };
        out.push_str(&text[line.start + margin..line.next]);
    });
    problem.fix("unindent the document", lines, unindented)
}

/// Indents the `rows`, given by their starts, like their table's other rows.
pub(super) fn unindented_rows(
    problem: Draft,
    text: &str,
    rows: &[usize],
    others_deeper_by: Option<usize>,
) -> Draft {
    let spaces = " ".repeat(others_deeper_by.unwrap_or(2));
    for &start in rows {
        // `key<TAB>value` is a field too, and may be meant as one if it is set off from the rows.
        let line = Line::at(text, start);
        let body = line.body(text);
        let is_set_off = others_deeper_by.is_some() || follows_blank_line(text, line.content);
        if is_set_off && cell_count(body) == 2 && body.starts_with(char::is_lowercase) {
            return problem;
        }
    }
    let (Some(&first), Some(&last)) = (rows.first(), rows.last()) else {
        return problem;
    };
    let lines = Span::new(first, Line::at(text, last).next);
    let indented = rewrite_lines(text, lines, |line, out| {
        let is_row = rows.binary_search(&line.start).is_ok();
        out.extend([
            if is_row { &spaces } else { "" },
            &text[line.start..line.next],
        ]);
    });
    problem.fix("indent the rows", lines, indented)
}

/// A line that is deeper than its siblings may go on with the line above, as in YAML.
pub(super) fn misaligned(problem: Draft, text: &str, line: Line) -> Draft {
    let Some(above) = line_above(text, line).filter(|above| above.spaces < line.spaces) else {
        return problem;
    };
    if let Some(hint) = yaml::table_hint(text, above) {
        return problem.hint(hint);
    }
    let (code, _) = split_comment(above.body(text));
    let (key, rest) = code.split_at(key_len(code));
    if is_key(key) && rest.starts_with(" [") && rest.ends_with("]:") {
        let space = Span::of(&rest[..1], text);
        return problem
            .hint("in the header above, remove the space before the `[`")
            .fix("remove the space before the columns", space, "");
    }
    if let Some(words) = code.strip_suffix(':')
        && words.split(' ').all(is_key)
    {
        let header = format!("{}:", words.replace(' ', "_"));
        let write = hint_with("write", &header, "join its words with `_`");
        return problem.hint(format!("a key is one word: on the line above, {write}"));
    }
    if above.spaces > 0 && code.contains('\t') {
        return problem.hint(format!(
            "rows do not nest: if this belongs to the row above, move it to a table of its own, \
             with a column for that row's key; only if it is a row like the others, indent it by {}",
            counted(above.spaces, "space")
        ));
    }
    if is_key(key) && yaml::opens_block_scalar(trim(rest)) {
        let (key, mark) = (Span::of(key, text), Span::of(trim(rest), text));
        return block_scalar::to_narrative(problem, text, above, key, mark);
    }
    problem
}

/// Indents the content among `lines` by one level.
pub(super) fn indent_lines(problem: Draft, text: &str, lines: Span) -> Draft {
    let indented = rewrite_lines(text, lines, |line, out| {
        let has_content = !line.is_blank() && !line.is_comment(text);
        out.extend([
            if has_content { "  " } else { "" },
            &text[line.start..line.next],
        ]);
    });
    problem.fix("indent the rows", lines, indented)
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
