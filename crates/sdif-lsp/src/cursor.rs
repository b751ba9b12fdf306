//! What the cursor is on. The line itself is read afresh, since it is often half typed.

use std::borrow::Cow;
use std::ops::Range;

use sdif::{Document, Object, Statement, Table};
use sdif_lexer::cells::cells;
use sdif_lexer::line::Line;
use sdif_lexer::token::{comment_start, words};
use sdif_parser::Span;
use sdif_parser::syntax::{self, Entries, Entry, Syntax, indent_of, narrative_body};
use sdif_schema::Part;

/// What the word under the cursor is, or would be.
#[derive(Clone, Debug)]
pub(crate) enum Role<'d> {
    /// The key of a statement, in the object with this path and a dot.
    Key {
        prefix: String,
    },
    /// The value of the field with this path.
    Value {
        field: String,
    },
    Column {
        table: &'d str,
    },
    Cell {
        table: Table<'d>,
        column: &'d str,
    },
    Subject,
    Predicate,
    Object {
        predicate: String,
    },
    Function,
}

pub(crate) struct Cursor<'d> {
    pub(crate) role: Role<'d>,
    pub(crate) range: Range<usize>,
    /// The word's text, with its quotes and any alias resolved.
    pub(crate) text: String,
}

impl<'d> Cursor<'d> {
    pub(crate) fn at(doc: &'d Document<'d>, offset: usize) -> Option<Self> {
        let source = doc.source();
        let line = Line::around(source, offset);
        let offset = offset.clamp(line.start, line.end);
        let whole = &source[line.start..line.end];
        let code = match comment_start(whole) {
            Some(at) if line.start + at < offset => return None,
            at => &whole[..at.unwrap_or(whole.len())],
        };
        let (index, word) = word_at(words(code), source, offset);
        let resolve = |name: &str| {
            Syntax::of(doc)
                .aliases()
                .find(|(short, _)| *short == name)
                .map_or_else(|| text_of(name), |(_, long)| long.into())
                .into_owned()
        };
        let (prefix, block) = enclosing(doc.root(), line, source, String::new())?;
        let (role, word) = match block {
            Some(Entry::Statement(Statement::Table(table))) => {
                let (index, cell) = word_at(
                    cells(&source[line.start + line.spaces..line.end]),
                    source,
                    offset,
                );
                (
                    Role::Cell {
                        table,
                        column: table.columns().nth(index)?.name(),
                    },
                    cell,
                )
            }
            Some(Entry::Relations(block)) => {
                let skipped = usize::from(block.subject.is_some());
                let predicate = || {
                    words(code)
                        .nth(1 - skipped)
                        .map(resolve)
                        .unwrap_or_default()
                };
                (
                    [
                        Role::Subject,
                        Role::Predicate,
                        Role::Object {
                            predicate: predicate(),
                        },
                    ]
                    .into_iter()
                    .nth(index + skipped)?,
                    word,
                )
            }
            Some(Entry::Rules(_)) => (
                Role::Function,
                word_at(pieces(code, &['(', ')', ',']), source, offset).1,
            ),
            _ => {
                let key = pieces(code, &['[', ':']).next().unwrap_or_default();
                let key_end = if key.is_empty() {
                    offset
                } else {
                    Span::of(key, source).end()
                };
                let is_group = resolve(key) == "rel";
                match source[key_end..].starts_with('[') {
                    _ if offset <= key_end => (
                        Role::Key { prefix },
                        word_at(
                            [key].into_iter().filter(|key| !key.is_empty()),
                            source,
                            offset,
                        )
                        .1,
                    ),
                    true if is_group => (
                        Role::Subject,
                        word_at(pieces(code, &['[', ']']), source, offset).1,
                    ),
                    true => (
                        Role::Column { table: key },
                        word_at(pieces(code, &['[', ']', ',', '$']), source, offset).1,
                    ),
                    false => {
                        let field = if key == "-" {
                            prefix.trim_end_matches('.').to_owned()
                        } else {
                            prefix + &resolve(key)
                        };
                        (
                            Role::Value { field },
                            if word.starts_with('[') {
                                word_at(pieces(code, &['[', ']', ',']), source, offset).1
                            } else {
                                word
                            },
                        )
                    }
                }
            }
        };
        let is_name = matches!(
            role,
            Role::Key { .. } | Role::Column { .. } | Role::Predicate
        );
        Some(Self {
            range: Span::of(word, source).range(),
            text: if is_name {
                resolve(word)
            } else {
                text_of(word).into_owned()
            },
            role,
        })
    }

    /// The schema rows that could declare the word, or for a value, what holds it.
    pub(crate) fn declared_as(&self) -> Vec<(Part<'_>, Cow<'_, str>)> {
        let own = Cow::Borrowed(self.text.as_str());
        match &self.role {
            Role::Key { prefix } => {
                vec![
                    (Part::Fields, format!("{prefix}{own}").into()),
                    (Part::Tables, own),
                ]
            }
            Role::Value { field } => vec![(Part::Fields, field.into())],
            Role::Column { table } => vec![(Part::Columns(table), own)],
            Role::Cell { table, column } => {
                vec![(Part::Columns(table.name()), Cow::Borrowed(*column))]
            }
            Role::Subject => Vec::new(),
            Role::Predicate => vec![(Part::Relations, own)],
            Role::Object { predicate } => vec![(Part::Relations, predicate.into())],
            Role::Function => vec![(Part::Functions, own)],
        }
    }

    /// Whether the word can name a row or a document.
    pub(crate) fn is_entity(&self) -> bool {
        !self.text.is_empty()
            && matches!(
                self.role,
                Role::Subject | Role::Object { .. } | Role::Cell { .. } | Role::Value { .. }
            )
    }
}

fn text_of(written: &str) -> Cow<'_, str> {
    syntax::value(written, 0).text()
}

fn pieces<'a>(code: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    code.split(move |c| matches!(c, ' ' | '\t') || separators.contains(&c))
        .filter(|piece| !piece.is_empty())
}

/// The word that touches `offset` and its index; between words, the empty one that would be typed there.
fn word_at<'d>(
    words: impl Iterator<Item = &'d str>,
    source: &'d str,
    offset: usize,
) -> (usize, &'d str) {
    let mut words = words.peekable();
    let before =
        std::iter::from_fn(|| words.next_if(|word| Span::of(word, source).end() < offset)).count();
    (
        before,
        words
            .next()
            .filter(|word| Span::of(word, source).start() <= offset)
            .unwrap_or(&source[offset..offset]),
    )
}

/// The path of the object that `line` is in, and the block of rows, if it is in one. Inside a narrative, `None`.
fn enclosing<'d>(
    object: Object<'d>,
    line: Line,
    source: &str,
    prefix: String,
) -> Option<(String, Option<Entry<'d>>)> {
    let Some(above) = Entries::of(object)
        .take_while(|entry| entry.head().start() < line.content)
        .last()
    else {
        return Some((prefix, None));
    };
    let indent = indent_of(above.head(), source);
    match above {
        Entry::Statement(Statement::Narrative(narrative))
            if line.start <= narrative_body(narrative).end() =>
        {
            None
        }
        Entry::Statement(Statement::Object(inner)) if line.spaces > indent => {
            enclosing(inner, line, source, format!("{prefix}{}.", inner.key()))
        }
        Entry::Statement(Statement::Table(_))
            if line.spaces == indent && source[line.start..line.end].contains('\t') =>
        {
            Some((prefix, Some(above)))
        }
        Entry::Statement(Statement::Table(_)) | Entry::Relations(_) | Entry::Rules(_)
            if line.spaces > indent =>
        {
            Some((prefix, Some(above)))
        }
        _ => Some((prefix, None)),
    }
}
