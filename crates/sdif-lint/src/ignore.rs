//! The comments that silence a kind of warning: `# sdif: ignore CODE` in its file, and
//! `# sdif: ignore-next CODE` in the statement under it, with all that is inside that.

use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::{Code, CodeSet, Draft, Ignored, shown};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, content_lines_from, trim_start};
use sdif_parser::syntax::{Entries, Entry, Syntax};
use sdif_parser::{Document, Statement};

/// What the comments of a document ask for.
pub(crate) struct Requests {
    pub(crate) ignored: Ignored,
    /// A warning for each code that does not exist.
    pub(crate) problems: Vec<Draft>,
}

/// The codes, if `comment` is a request to ignore some, and whether only in the next statement.
fn request(comment: &str) -> Option<(&str, bool)> {
    let command = trim_start(comment.strip_prefix('#')?).strip_prefix("sdif:")?;
    let rest = trim_start(command).strip_prefix("ignore")?;
    let codes = rest.strip_prefix("-next").unwrap_or(rest);
    let is_for_next = codes.len() < rest.len();
    codes
        .starts_with([' ', '\t'])
        .then_some((codes, is_for_next))
}

/// Whether `comment` asks to ignore a warning.
pub fn is_request(comment: &str) -> bool {
    request(comment).is_some()
}

/// Whether `comment` asks that for the statement under it, and so belongs to that statement.
pub fn is_request_for_next(comment: &str) -> bool {
    request(comment).is_some_and(|(_, is_for_next)| is_for_next)
}

/// The warnings that are ignored in `doc`: those in `everywhere`, and those that comments name.
pub(crate) fn read_requests(doc: &Document<'_>, everywhere: CodeSet) -> Requests {
    let text = doc.source();
    let syntax = Syntax::of(doc);
    let mut requests = Requests {
        ignored: Ignored::everywhere(everywhere),
        problems: Vec::new(),
    };
    let mut ends = HashMap::default();
    let mut next = 0..0;
    for comment in syntax.comments() {
        let Some((codes, is_for_next)) = request(comment.slice(text)) else {
            continue;
        };
        let file = syntax.sources().file_range(comment.start());
        // Several requests may stand above one statement.
        if is_for_next && next.start <= comment.start() {
            if ends.is_empty() {
                find_ends(syntax.entries(), text.len(), &mut ends);
            }
            next = statement_under(*comment, &text[..file.end], &ends);
        }
        let names = codes
            .split([' ', '\t', ','])
            .filter(|name| !name.is_empty());
        for (index, name) in names.enumerate() {
            // A reason may follow the codes.
            if index > 0 && !name.to_ascii_uppercase().starts_with("SDIF_") {
                break;
            }
            match name.parse() {
                Ok(code) if is_for_next => requests.ignored.add_statement(code, next.clone()),
                Ok(code) => requests.ignored.add(code, file.clone()),
                Err(reason) => {
                    let message = format!("`{}` cannot be ignored: {reason}", shown(name));
                    let problem = Draft::warning(Code::Usage, message)
                        .at(Span::of(name, text))
                        .hint(
                            "write the code as diagnostics show it; `sdif explain` lists them all",
                        );
                    requests.problems.push(problem);
                }
            }
        }
    }
    requests
}

/// Notes where each of `entries`, and each entry inside them, ends, by where it starts.
fn find_ends(entries: Entries<'_>, level_end: usize, ends: &mut HashMap<usize, usize>) {
    let mut entries = entries.peekable();
    while let Some(entry) = entries.next() {
        let end = entries.peek().map_or(level_end, |next| next.head().start());
        ends.insert(entry.head().start(), end);
        if let Entry::Statement(Statement::Object(object)) = entry {
            find_ends(Entries::of(object), end, ends);
        }
    }
}

/// The text of what stands under `comment`. A row, a triple or a rule is its one line.
fn statement_under(comment: Span, text: &str, ends: &HashMap<usize, usize>) -> Range<usize> {
    let Some(line) = content_lines_from(text, Line::around(text, comment.start()).next).next()
    else {
        return text.len()..text.len();
    };
    let end = ends.get(&line.content).copied().unwrap_or(line.next);
    line.content..end.min(text.len())
}
