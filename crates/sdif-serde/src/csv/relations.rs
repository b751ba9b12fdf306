//! Rows as triples.

use std::io;

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Sink};
use sdif_emit::LineWriter;
use sdif_lexer::spelling::{Place, is_bare_term, is_number};
use sdif_lint::for_writers as lint;

use super::cells::{Kind, Tally, doubt_guesses};
use super::header::Column;
use super::options::{Contents, Options, choice};
use super::sheet::{Row, Rows, Sheet};
use super::survey::Declared;
use super::table::Text;

const SUBJECT_NAMES: [&str; 5] = ["subject", "source", "src", "from", "head"];
const PREDICATE_NAMES: [&str; 4] = ["predicate", "relation", "rel", "type"];
const OBJECT_NAMES: [&str; 5] = ["object", "target", "dst", "to", "tail"];

/// Which cell of a row each term is.
struct Roles {
    subject: usize,
    predicate: Predicate,
    object: usize,
}

enum Predicate {
    InCell(usize),
    Given(String),
}

impl Roles {
    /// By name, since edge lists often come as `source,target,type`; failing that, in order.
    fn of(columns: &[Column], given: Option<&str>) -> Option<Self> {
        let width = if given.is_some() { 2 } else { 3 };
        let columns = match columns {
            [index, rest @ ..]
                if index.name.is_empty() && index.kind == Kind::Numbers && rest.len() == width =>
            {
                rest
            }
            all if all.len() == width => all,
            _ => return None,
        };
        let called = |names: &[&str]| {
            let has_name = |column: &&Column| names.contains(&&*column.name.trim().to_lowercase());
            Some(columns.iter().find(has_name)?.index)
        };
        let [first, second, last] = [0, 1, width - 1].map(|position| columns[position].index);
        let in_order = match called(&PREDICATE_NAMES) == Some(last) {
            true => (first, second),
            false => (first, last),
        };
        let by_name = called(&SUBJECT_NAMES).zip(called(&OBJECT_NAMES));
        let (subject, object) = by_name.unwrap_or(in_order);
        let mut indices = columns.iter().map(|column| column.index);
        let predicate = match given {
            Some(name) => Predicate::Given(name.to_owned()),
            None => Predicate::InCell(indices.find(|index| ![subject, object].contains(index))?),
        };
        Some(Self {
            subject,
            predicate,
            object,
        })
    }

    fn terms<'r>(&'r self, row: &'r Row) -> [&'r str; 3] {
        let predicate = match &self.predicate {
            Predicate::InCell(index) => &row.cells[*index],
            Predicate::Given(name) => name,
        };
        [&row.cells[self.subject], predicate, &row.cells[self.object]]
    }
}

/// The error for `count` columns, which are not those of an edge list.
fn wrong_width(count: usize, has_predicate: bool) -> Draft {
    let columns = counted(count, "column");
    let message = match has_predicate {
        true => format!("a subject and an object are 2 columns, but this has {columns}"),
        false => format!("a triple is 3 columns, but this has {columns}"),
    };
    let problem = Draft::error(Code::Csv, message);
    let flag = match count {
        2 => choice("predicate", "predicate").with_value("NAME"),
        3 => choice("relations", "relations()"),
        _ => return problem.hint("keep only the columns of the terms, or import it as a table"),
    };
    problem
        .hint(format!("for such an edge list, give {flag}"))
        .naming([flag])
}

/// How the rows of a sheet are read as triples.
pub(super) struct EdgeList {
    roles: Roles,
    /// The objects of one predicate are typed as a column is, so that `age` can hold numbers.
    kinds: HashMap<String, Kind>,
}

impl EdgeList {
    /// Looks through the rows of `sheet`, of which `first` may be the header.
    pub(super) fn survey(
        sheet: Sheet<'_>,
        first: &Row,
        columns: &[Column],
        options: &Options,
        declared: Declared<'_>,
        sink: &mut Sink,
    ) -> Result<Self, Draft> {
        let given = match &options.part {
            Contents::Relations(predicate) => predicate.as_deref(),
            _ => None,
        };
        let Some(roles) = Roles::of(columns, given) else {
            return Err(wrong_width(columns.len(), given.is_some()).at(first.span.clone()));
        };
        let is_header = !options.no_header;
        let names = roles.terms(first);
        let mut tallies: HashMap<String, Tally> = HashMap::default();
        let mut header_is_data = false;
        let mut first_with_gap = None;
        let mut rows = sheet.data_rows(is_header);
        let mut row = Row::default();
        while rows.read(&mut row) {
            let [subject, predicate, object] = roles.terms(&row);
            let tally = match tallies.get_mut(predicate) {
                Some(tally) => tally,
                None => tallies.entry(predicate.to_owned()).or_default(),
            };
            tally.add(object, row.spot(roles.object), options);
            let is_node = |name: &str| name == subject || name == object;
            header_is_data |= (given.is_none() && predicate == names[1])
                || is_node(names[0])
                || is_node(names[2]);
            if subject.is_empty()
                || predicate.is_empty()
                || (object.is_empty() && !options.is_null(""))
            {
                first_with_gap.get_or_insert(row.span.clone());
            }
        }
        let mut kinds = HashMap::default();
        let mut guessed = Vec::new();
        for (predicate, tally) in &tallies {
            let kind = declared(predicate).unwrap_or_else(|| {
                guessed.push((predicate.as_str(), tally));
                tally.kind()
            });
            kinds.insert(predicate.clone(), kind);
        }
        guessed.sort_unstable_by_key(|&(predicate, _)| predicate);
        doubt_guesses(&guessed, sheet, options, sink);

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

    pub(super) fn terms<'r>(&'r self, row: &'r Row) -> [&'r str; 3] {
        self.roles.terms(row)
    }

    /// Which cell of a row is the subject, the predicate or the object: `term` 0, 1 or 2.
    pub(super) fn index_of_term(&self, term: usize) -> usize {
        match (term, &self.roles.predicate) {
            (1, &Predicate::InCell(index)) => index,
            (2, _) => self.roles.object,
            _ => self.roles.subject,
        }
    }

    pub(super) fn kind(&self, predicate: &str) -> Kind {
        self.kinds.get(predicate).copied().unwrap_or(Kind::Strings)
    }

    /// A document that holds `rows` as triples, in their order.
    pub(super) fn write(&self, mut rows: Rows<'_>, options: &Options) -> io::Result<String> {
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
                Text::of(
                    self.kind(predicate).read_term(object, options),
                    Place::BuiltTerm,
                ),
            )?;
        }
        if all_have_marks.contains(&true) {
            lines.comment(0, &lint::ignore_comment(Code::Punctuation))?;
        }
        Ok(lines.into_string())
    }
}

/// A subject or a predicate, which is a name even if it is spelled as a number.
fn name(text: &str) -> Text<'_> {
    Text {
        text: text.into(),
        is_quoted: !is_bare_term(text),
    }
}
