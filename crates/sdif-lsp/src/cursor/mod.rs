//! What the cursor is on.
//!
//! The tree says which block the cursor's line is in. The line itself is often half typed, and so
//! missing from the tree, so its words come from the lexer.

mod scope;
mod words;

use std::ops::Range;

use sdif::{Document, Schema, Table};
use sdif_lexer::Span;
use sdif_lexer::cells::cells;
use sdif_lexer::line::Line;
use sdif_lexer::token::{self, comment_start};
use sdif_parser::syntax::{self, Syntax};
use sdif_schema::{Declaration, SchemaPart, declaration};

use scope::{Block, Scope};

/// What the word under the cursor is, or would be once typed.
#[derive(Clone, Debug)]
pub(crate) enum Role<'d> {
    /// The key of a statement. `prefix` is the path of its object and a dot, or empty at the top.
    Key { prefix: String },
    /// The value of the field with this path.
    Value { field: String },
    /// A column's name in the header of this table.
    Column { table: &'d str },
    /// A cell of a row.
    Cell { table: Table<'d>, column: &'d str },
    /// The subject of a triple, or of a `rel[subject]:` block.
    Subject,
    /// The predicate of a triple.
    Predicate,
    /// The object of a triple with this predicate.
    Object { predicate: String },
    /// Any word of a rule.
    Function,
}

/// The word under the cursor. Between words, it is the empty one that would be typed there.
pub(crate) struct Cursor<'d> {
    pub(crate) role: Role<'d>,
    pub(crate) range: Range<usize>,
    /// The word's text, with its quotes and any alias resolved.
    pub(crate) text: String,
}

impl<'d> Cursor<'d> {
    /// The word at `offset`; `None` in a comment or a narrative, or past a row's last cell or term.
    pub(crate) fn at(doc: &'d Document<'d>, offset: usize) -> Option<Self> {
        let source = doc.source();
        let line = Line::around(source, offset);
        let offset = offset.clamp(line.start, line.end);
        let mut code = &source[line.start..line.end];
        if let Some(comment) = comment_start(code) {
            if line.start + comment < offset {
                return None;
            }
            code = &code[..comment];
        }

        let cursor_line = CursorLine { doc, code, offset };
        let scope = Scope::of(doc, line);
        match scope.block {
            Block::Statements => Some(cursor_line.in_statement(scope.prefix)),
            Block::Rows(table) => {
                cursor_line.in_row(table, &source[line.start + line.spaces..line.end])
            }
            Block::Triples { has_subject } => cursor_line.in_triple(has_subject),
            Block::Rules => Some(cursor_line.pick(Role::Function, words::of_rule(code))),
            Block::Narrative => None,
        }
    }

    /// The row of `schema` that declares the word or, for a value, declares what holds it.
    pub(crate) fn declaration<'s>(&self, schema: &'s Schema) -> Option<&'s Declaration> {
        let text = &self.text;
        match &self.role {
            Role::Key { prefix } => member_declaration(schema, &format!("{prefix}{text}"))
                .or_else(|| declaration(schema, SchemaPart::Tables, text)),
            Role::Value { field } => member_declaration(schema, field),
            Role::Column { table } => declaration(schema, SchemaPart::Columns(table), text),
            Role::Cell { table, column } => {
                declaration(schema, SchemaPart::Columns(table.name()), column)
            }
            Role::Subject => None,
            Role::Predicate => declaration(schema, SchemaPart::Relations, text),
            Role::Object { predicate } => declaration(schema, SchemaPart::Relations, predicate),
            Role::Function => declaration(schema, SchemaPart::Functions, text),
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

/// The line that the cursor is on.
struct CursorLine<'d> {
    doc: &'d Document<'d>,
    /// The line without its comment.
    code: &'d str,
    /// Where the cursor is in the document's source.
    offset: usize,
}

/// One of a line's words, and how many stand before it.
struct Word<'d> {
    index: usize,
    written: &'d str,
}

impl<'d> CursorLine<'d> {
    fn in_row(&self, table: Table<'d>, row: &'d str) -> Option<Cursor<'d>> {
        let cell = self.word_among(cells(row));
        let column = table.columns().nth(cell.index)?.name();
        Some(self.cursor(Role::Cell { table, column }, cell.written))
    }

    fn in_triple(&self, has_subject: bool) -> Option<Cursor<'d>> {
        let term = self.word_among(token::words(self.code));
        let predicate_index = if has_subject { 1 } else { 0 };
        let role = if term.index < predicate_index {
            Role::Subject
        } else if term.index == predicate_index {
            Role::Predicate
        } else if term.index == predicate_index + 1 {
            let predicate = token::words(self.code).nth(predicate_index)?;
            Role::Object {
                predicate: self.long_name(predicate),
            }
        } else {
            return None;
        };
        Some(self.cursor(role, term.written))
    }

    fn in_statement(&self, prefix: String) -> Cursor<'d> {
        let Some(key) = words::key(self.code) else {
            return self.pick(Role::Key { prefix }, []);
        };
        let source = self.doc.source();
        let key_end = Span::of(key, source).end();
        if self.offset <= key_end {
            return self.pick(Role::Key { prefix }, [key]);
        }
        if source[key_end..].starts_with('[') {
            if self.long_name(key) == "rel" {
                return self.pick(Role::Subject, words::of_group_header(self.code));
            }
            return self.pick(
                Role::Column { table: key },
                words::of_table_header(self.code),
            );
        }

        // The items of a block list are values of the object that holds them.
        let field = if key == "-" {
            prefix.trim_end_matches('.').to_owned()
        } else {
            prefix + &self.long_name(key)
        };
        let value = self.word_among(token::words(self.code)).written;
        if value.starts_with('[') {
            self.pick(Role::Value { field }, words::of_list(self.code))
        } else {
            self.cursor(Role::Value { field }, value)
        }
    }

    /// The one of `words` that touches the cursor, or else the empty word at the cursor.
    fn word_among(&self, words: impl IntoIterator<Item = &'d str>) -> Word<'d> {
        let source = self.doc.source();
        let mut index = 0;
        for written in words {
            let span = Span::of(written, source);
            if self.offset < span.start() {
                break;
            }
            if self.offset <= span.end() {
                return Word { index, written };
            }
            index += 1;
        }
        Word {
            index,
            written: &source[self.offset..self.offset],
        }
    }

    /// The cursor among `words`, which all have the same role.
    fn pick(&self, role: Role<'d>, words: impl IntoIterator<Item = &'d str>) -> Cursor<'d> {
        self.cursor(role, self.word_among(words).written)
    }

    fn cursor(&self, role: Role<'d>, written: &'d str) -> Cursor<'d> {
        let text = match role {
            Role::Key { .. } | Role::Column { .. } | Role::Predicate => self.long_name(written),
            _ => unquoted(written),
        };
        let range = Span::of(written, self.doc.source()).range();
        Cursor { role, range, text }
    }

    /// The name that `written` stands for, whether or not it is an alias.
    fn long_name(&self, written: &str) -> String {
        match Syntax::of(self.doc).long_name(written) {
            Some(long) => long.to_owned(),
            None => unquoted(written),
        }
    }
}

fn unquoted(written: &str) -> String {
    syntax::value(written, 0).text().into_owned()
}

/// The declaration of the field with this dotted `name`. In an `__item` block, that is a column's.
fn member_declaration<'s>(schema: &'s Schema, name: &str) -> Option<&'s Declaration> {
    let (table, member) = table_and_member(name).unwrap_or_default();
    declaration(schema, SchemaPart::Fields, name)
        .or_else(|| declaration(schema, SchemaPart::Columns(table), member))
}

/// The two ends of a dotted `name` that goes through an `__item` block.
pub(crate) fn table_and_member(name: &str) -> Option<(&str, &str)> {
    name.split_once(&format!(".{}.", sdif_lexer::keys::ITEM))
}
