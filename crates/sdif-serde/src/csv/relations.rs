//! Rows as triples.

use std::io;

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Sink};
use sdif_emit::LineWriter;
use sdif_lexer::spelling::{Place, is_bare_term, is_number, needs_quotes};
use sdif_lint::for_writers as lint;

use super::header::Column;
use super::options::choice;
use super::sheet::{Row, Rows};
use super::table::{Kind, Text};

const SUBJECT_NAMES: [&str; 5] = ["subject", "source", "src", "from", "head"];
const PREDICATE_NAMES: [&str; 4] = ["predicate", "relation", "rel", "type"];
const OBJECT_NAMES: [&str; 5] = ["object", "target", "dst", "to", "tail"];

/// Which cell of a row each term is.
#[derive(Clone, Copy)]
struct Roles {
    subject: usize,
    predicate: usize,
    object: usize,
}

impl Roles {
    /// By name, since edge lists often come as `source,target,type`; failing that, in order.
    fn of(columns: &[Column]) -> Option<Self> {
        let columns = match columns {
            [index, rest @ ..]
                if index.name.is_empty() && index.kind == Kind::Numbers && rest.len() == 3 =>
            {
                rest
            }
            all => all,
        };
        let [first, second, third] = columns else {
            return None;
        };
        let called = |names: &[&str]| {
            let has_name = |column: &&Column| names.contains(&&*column.name.trim().to_lowercase());
            Some(columns.iter().find(has_name)?.index)
        };
        let Some((subject, object)) = called(&SUBJECT_NAMES).zip(called(&OBJECT_NAMES)) else {
            let mut order = [first.index, second.index, third.index];
            if called(&PREDICATE_NAMES) == Some(third.index) {
                order.swap(1, 2);
            }
            let [subject, predicate, object] = order;
            return Some(Self {
                subject,
                predicate,
                object,
            });
        };
        let other = columns
            .iter()
            .find(|column| ![subject, object].contains(&column.index))?;
        Some(Self {
            subject,
            predicate: other.index,
            object,
        })
    }

    fn terms(self, row: &Row) -> [&str; 3] {
        [self.subject, self.predicate, self.object].map(|index| &row.cells[index])
    }
}

/// How the rows of a sheet are read as triples.
pub(super) struct EdgeList {
    roles: Roles,
    /// The objects of one predicate are typed as a column is, so that `age` can hold numbers.
    kinds: HashMap<String, Kind>,
}

impl EdgeList {
    /// Looks through `rows`, which stand under the `first` row if that `is_header`.
    pub(super) fn survey(
        mut rows: Rows<'_>,
        first: &Row,
        is_header: bool,
        columns: &[Column],
        sink: &mut Sink,
    ) -> Result<Self, Draft> {
        let Some(roles) = Roles::of(columns) else {
            let message = format!(
                "a triple is 3 columns, but this has {}",
                counted(columns.len(), "column")
            );
            return Err(Draft::error(Code::Csv, message)
                .at(first.span.clone())
                .hint("keep a subject, a predicate and an object, or import it as a table"));
        };
        let names = roles.terms(first);
        let mut kinds: HashMap<String, Kind> = HashMap::default();
        let mut header_is_data = false;
        let mut first_with_gap = None;
        let mut row = Row::default();
        while rows.read(&mut row) {
            let [subject, predicate, object] = roles.terms(&row);
            match kinds.get_mut(predicate) {
                Some(kind) => kind.add(object),
                None => kinds
                    .entry(predicate.to_owned())
                    .or_insert(Kind::Empty)
                    .add(object),
            }
            let is_node = |name: &str| name == subject || name == object;
            header_is_data |= predicate == names[1] || is_node(names[0]) || is_node(names[2]);
            if subject.is_empty() || predicate.is_empty() || object.is_empty() {
                first_with_gap.get_or_insert(row.span.clone());
            }
        }

        if is_header && header_is_data && !SUBJECT_NAMES.contains(&&*names[0].to_lowercase()) {
            let message = "this row is left out as the header, but looks like a triple";
            let no_header = choice("no-header", "header(false)");
            let doubt = Draft::warning(Code::Csv, message).at(first.span.clone());
            sink.push(
                doubt
                    .hint(format!("if it is one, give {no_header}"))
                    .naming([no_header]),
            );
        }
        if !kinds.is_empty() && kinds.keys().all(|predicate| is_number(predicate)) {
            let message = "every predicate is a number, as if this were a list of weighted edges";
            let doubt = Draft::warning(Code::Csv, message).at(first.span.clone());
            sink.push(doubt.hint("a triple has no weight; to keep those, import it as a table"));
        }
        if let Some(span) = first_with_gap {
            let message = "an empty cell becomes the term `\"\"`, here and in any later row";
            let doubt = Draft::warning(Code::Csv, message).at(span);
            sink.push(doubt.hint("fill it in, or remove the row"));
        }
        Ok(Self { roles, kinds })
    }

    /// A document that holds `rows` as triples, in their order.
    pub(super) fn write(&self, mut rows: Rows<'_>) -> io::Result<String> {
        let mut lines = LineWriter::new(Vec::new());
        lines.version()?;
        if self.kinds.is_empty() {
            return Ok(lines.into_string());
        }
        lines.relation_header(0)?;
        // Whether every subject, every predicate and every object so far ends in punctuation.
        let mut all_have_marks = [true; 3];
        let mut row = Row::default();
        while rows.read(&mut row) {
            let [subject, predicate, object] = self.roles.terms(&row);
            all_have_marks[0] = all_have_marks[0] && lint::has_colon(subject);
            all_have_marks[1] = all_have_marks[1] && lint::has_colon(predicate);
            all_have_marks[2] = all_have_marks[2] && lint::has_full_stop(object);
            lines.triple(
                1,
                name(subject),
                name(predicate),
                self.object(predicate, object),
            )?;
        }
        if all_have_marks.contains(&true) {
            lines.comment(0, &lint::ignore_comment(Code::Punctuation))?;
        }
        Ok(lines.into_string())
    }

    fn object<'r>(&self, predicate: &str, text: &'r str) -> Text<'r> {
        let is_quoted = needs_quotes(text, Place::BuiltTerm)
            && (text.is_empty() || !self.kinds[predicate].is_typed());
        Text { text, is_quoted }
    }
}

/// A subject or a predicate, which is a name even if it is spelled as a number.
fn name(text: &str) -> Text<'_> {
    Text {
        text,
        is_quoted: !is_bare_term(text),
    }
}
