//! What a writer asks, so that its own output raises no doubt.
//!
//! How our writers spell a value is released, so the `is_…` tests here, which decide on quotes, never
//! change. For any doubt that has come since, a writer asks for the *request* to put above the
//! statement: the string `True` stays bare, under `# sdif: ignore-next SDIF_VALUE_TYPE`.

use foldhash::HashSet;
use sdif_diagnostic::Code;
use sdif_lexer::line::Line;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Statement};

use crate::doubts::value::{Slip, Suspect, Tally, is_settled_in_a_column};
use crate::doubts::{field, list, rows, value};
use crate::merge_conflict::conflicts;
use crate::resembles::prose::is_sentence;
use crate::resembles::quotes::{inside_foreign_quotes, inside_single_quotes};
use crate::resembles::row::{inside_markdown_row, is_ellipsis, is_ruler_cell};

pub use crate::doubts::field::numbers_an_item;
pub use crate::doubts::triples::{has_colon, has_full_stop};
pub use crate::doubts::under_table::continues_numbering;
pub use crate::doubts::value::ROWS_JUDGED;
pub use crate::ignore::{is_request, is_request_for_next};

/// Whether the string `text`, which has no white space, is too doubtful to stand bare behind `key`.
#[inline]
pub fn is_doubtful_value(key: &str, text: &str) -> bool {
    !field::is_plain_word(key, text, text.as_bytes())
        && (text.contains("```")
            || value::foreign_comment(text).is_some()
            || inside_single_quotes(text).is_some()
            || (text.starts_with('{') && text.ends_with('}'))
            || is_sentence(key, text)
            || value::before_separator(text).is_some()
            || field::is_rule(key, text))
}

/// Whether the string `text`, which has no white space, would raise a doubt in a list.
#[inline]
pub fn is_doubtful_item(text: &str, is_alone: bool) -> bool {
    (list::may_be_in_foreign_quotes(text) && inside_foreign_quotes(text).is_some())
        || is_ellipsis(text)
        || list::opens_a_map(text)
        || (is_alone && list::has_foreign_commas(text))
}

/// Whether `cell`, under `column`, could be part of a row that is taken for a heading or a ruler.
///
/// A row raises that doubt only if this holds for all of its cells.
#[inline]
pub fn is_heading_cell(cell: &str, column: &str) -> bool {
    cell.eq_ignore_ascii_case(column)
        || (cell.starts_with(['-', ':', '=']) && is_ruler_cell(cell))
        || is_ellipsis(cell)
}

/// Whether `cell`, as the only one of its row, would be taken for a row of a Markdown table.
#[inline]
pub fn is_markdown_row(cell: &str) -> bool {
    inside_markdown_row(cell).is_some_and(|inner| inner.contains('|'))
}

/// Whether `text` would raise a doubt as a narrative.
pub fn is_doubtful_narrative(text: &str) -> bool {
    !conflicts(text, 0).is_empty()
}

/// Whether `cell`, bare at the very end of a table, would be taken to end with a closing fence.
#[inline]
pub fn ends_with_fence(cell: &str) -> bool {
    cell.ends_with("```") && cell.matches("```").count() == 1
}

/// The comment that silences the warning `code` in its file.
pub fn ignore_comment(code: Code) -> String {
    format!("# sdif: ignore {code}")
}

fn request(code: Code) -> String {
    format!("# sdif: ignore-next {code}")
}

/// The comment that a field needs above it, if its value is spelled as `written`.
#[inline]
pub fn field_request(written: &str) -> Option<String> {
    field::suspect(written, 0, false).map(|(slip, _)| request(slip.code()))
}

/// Works out the comments that a table needs above it, from its first [`ROWS_JUDGED`] rows.
pub struct TableRequests(Vec<(bool, Tally)>);

impl TableRequests {
    /// For the table with these `columns`, spelled as in its header.
    pub fn new(columns: &[impl AsRef<str>]) -> Self {
        let holds_strings = columns.iter().map(|name| name.as_ref().ends_with('$'));
        Self(
            holds_strings
                .map(|holds| (holds, Tally::default()))
                .collect(),
        )
    }

    /// Takes the next cell of the column at `position` into account, as it is `written`.
    pub fn add(&mut self, position: usize, written: &str) {
        self.0[position].1.add_cell(written, 0, position == 0);
    }

    /// The comments.
    pub fn finish(self) -> Vec<String> {
        let mut requests = Vec::new();
        for (holds_strings, tally) in self.0 {
            let verdict = tally.verdict(|slip| holds_strings && is_settled_in_a_column(slip));
            requests.extend(verdict.map(|(slip, _)| request(slip.code())));
        }
        requests.sort();
        requests.dedup();
        requests
    }
}

/// The text of `new`, an edit of the text `old`, with a request above each statement where the edit has
/// raised a doubt about a value. The doubts that `old` had stay. `None` if there is nothing to add.
pub fn with_requests(new: &Document<'_>, old: &str) -> Option<String> {
    let text = new.source();
    if new.warnings().is_empty() {
        return None;
    }
    let old = &crate::parse(old.into(), None, Syntax::of(new).limits()).ok()?;
    // An edit may rename a statement or change a column's cells, so either shows a doubt to be old.
    let signs = |doc, statement: Statement<'_>, (slip, span): Suspect| {
        let is_table = matches!(statement, Statement::Table(_));
        let value = span.slice(Document::source(doc));
        let name = if is_table { statement.key() } else { value };
        [value, name].map(|sign| (slip.code(), sign.to_owned()))
    };
    let known: HashSet<_> = open_suspects(old)
        .into_iter()
        .flat_map(|(statement, suspect)| signs(old, statement, suspect))
        .collect();

    let mut result = String::new();
    let mut copied = 0;
    let mut written = HashSet::default();
    for (statement, suspect @ (slip, _)) in open_suspects(new) {
        let line = Line::around(text, statement.key_span().start);
        // No string is written so: whoever gave that number should hear of its `+`.
        if slip == Slip::Phone
            || signs(new, statement, suspect)
                .iter()
                .any(|sign| known.contains(sign))
            || !written.insert((line.start, slip.code()))
        {
            continue;
        }
        let first = Line::at(text, 0);
        let line_break = &text[first.end..first.next];
        result += &text[copied..line.start];
        result.extend([line.margin(text), &request(slip.code()), line_break]);
        copied = line.start;
    }
    (!written.is_empty()).then(|| result + &text[copied..])
}

/// The values of `doc` that raise a doubt which is not ignored, each with its statement.
fn open_suspects<'d>(doc: &'d Document<'d>) -> Vec<(Statement<'d>, Suspect)> {
    fn collect<'d>(object: Object<'d>, found: &mut Vec<(Statement<'d>, Suspect)>) {
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => collect(inner, found),
                Statement::Field(field) => {
                    let value = field.value();
                    let suspect = field::suspect(value.spelling(), value.span().start, false);
                    found.extend(suspect.map(|suspect| (statement, suspect)));
                }
                Statement::Table(table) => {
                    let suspects = rows::suspects(table, &|_| false).into_iter();
                    found.extend(suspects.map(|(_, suspect)| (statement, suspect)));
                }
                _ => {}
            }
        }
    }
    let mut found = Vec::new();
    collect(doc.root(), &mut found);
    Syntax::of(doc).diagnose(|sink| {
        found.retain(|(_, (slip, span))| !sink.ignores(slip.code(), span.start()));
    });
    found
}
