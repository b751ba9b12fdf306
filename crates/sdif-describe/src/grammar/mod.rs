//! A grammar for constrained decoding, all of whose sentences pass the schema with no warning.
//!
//! It allows one spelling of the data, not all of them: members in a fixed order, `null` for what is
//! absent, and quotes around text everywhere but in a cell that surely needs none. Each whole line
//! is one terminal, so that a greedy lexer never has to go back.

mod numbers;
mod pattern;
mod texts;

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::is_key;
use sdif_schema::Schema;

pub use pattern::Dialect;
use pattern::{EMPTY, Extent, NEVER, Pattern, Rules};
use pattern::{choice, class, only_if, optional, repeat, sequence, text};
use texts::Text;

use crate::declared::{Declared, Form, Links, Member, Table, Value, in_order};

const LITERALS: [&str; 3] = ["null", "true", "false"];

/// The grammar of `schema`.
///
/// # Errors
/// If no value can be written for something that is required, or the schema nests too deeply.
pub fn grammar(schema: &Schema, dialect: Dialect) -> Result<String, Diagnostics> {
    let declared = Declared::of(schema)?;
    let mut grammar = Grammar {
        rules: Rules::new(dialect),
        impossible: None,
    };
    let header = grammar.line("header", 0, text("@sdif 1.0"));
    let links = declared.links.as_ref().map(|links| grammar.links(links));
    let members = match (&declared.members[..], &links) {
        ([], Some(_)) => EMPTY,
        (members, _) => grammar.members(members, 0),
    };
    let document = sequence([header, members, links.unwrap_or(EMPTY)]);
    if document == NEVER {
        let name = shown(grammar.impossible.as_deref().unwrap_or("rel"));
        let message = format!("no grammar can be made, since it would have no value for `{name}`");
        let problem = Draft::error(Code::Schema, message);
        return Err(problem
            .hint("widen its bounds, or make it optional")
            .about_file(None));
    }
    Ok(grammar.rules.print(&document))
}

/// Whether the listed value `text` is safe in a cell without quotes.
pub(crate) fn is_plain_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text.split(' ').all(is_key)
        && !LITERALS
            .iter()
            .any(|literal| text.eq_ignore_ascii_case(literal))
}

/// Where a value stands.
#[derive(Clone, Copy)]
enum Position<'a> {
    Field,
    /// If the rest of the row could repeat the header, this cell must not be its column's `name`.
    Cell {
        name: Option<&'a str>,
        is_required: bool,
    },
    /// In this many lists, or with none, in a triple.
    Inner(usize),
}

struct Grammar {
    rules: Rules,
    /// The key of the latest required value that nothing can be written for.
    impossible: Option<String>,
}

impl Grammar {
    fn line(&mut self, name: &str, depth: usize, content: Pattern) -> Pattern {
        let line = sequence([text("  ".repeat(depth)), content, text("\n")]);
        self.rules.name(name, Extent::Line, line)
    }

    /// An object with no declared members is a map, with any keys.
    fn members(&mut self, members: &[Member<'_>], depth: usize) -> Pattern {
        if members.is_empty() {
            let letters = || ['A'..='Z', 'a'..='z'];
            let more = class(
                letters()
                    .into_iter()
                    .chain(['0'..='9', '_'..='_', '-'..='-']),
            );
            let key = sequence([class(letters()), repeat(more, 0, None)]);
            let value = self.value(&Form::Any.into(), Position::Field);
            let entry = sequence([self.rules.name("key", Extent::Line, key), text(" "), value]);
            return repeat(self.line("entry", depth, entry), 0, None);
        }
        let ordered = in_order(members).into_iter();
        sequence(
            ordered
                .map(|member| self.member(member, depth))
                .collect::<Vec<_>>(),
        )
    }

    fn member(&mut self, member: &Member<'_>, depth: usize) -> Pattern {
        let key = member.spelled();
        let null = only_if(!member.is_required, text("null"));
        let field = |grammar: &mut Self, value: Pattern| {
            let content = sequence([text(format!("{key} ")), value]);
            grammar.line(&format!("field {key}"), depth, content)
        };
        let lines = match &member.value.form {
            Form::Object { members, .. } => {
                let header = self.line(&format!("open {key}"), depth, text(format!("{key}:")));
                choice([
                    sequence([header, self.members(members, depth + 1)]),
                    field(self, null),
                ])
            }
            Form::Table(table) => {
                let counts = member.value.counts();
                // Left out, not `null`: that line could be taken for a row of the table above.
                let absent = only_if(!member.is_required && counts.0 > 0, EMPTY);
                choice([self.table(&key, table, counts, depth), absent])
            }
            _ => {
                let value = self.value(&member.value, Position::Field);
                self.note_if_impossible(&value, member);
                field(self, choice([value, null]))
            }
        };
        self.rules
            .name(&format!("block {key}"), Extent::Lines, lines)
    }

    fn note_if_impossible(&mut self, value: &Pattern, member: &Member<'_>) {
        if *value == NEVER && member.is_required {
            self.impossible = Some(member.key().into_owned());
        }
    }

    fn table(
        &mut self,
        key: &str,
        table: &Table<'_>,
        (min, max): (usize, Option<usize>),
        depth: usize,
    ) -> Pattern {
        let (header, row) = if let Some(names) = table.header() {
            // One cell that is never its column's name keeps a row from repeating the header.
            let is_word = |column: &Member<'_>| {
                matches!(
                    column.value.form,
                    Form::Text | Form::Identifier | Form::Object { .. } | Form::Choice { .. }
                ) || !column.spelled().starts_with(char::is_alphabetic)
                    || !is_plain_word(&column.spelled())
            };
            let mut guard = table
                .columns
                .iter()
                .all(is_word)
                .then_some(names[0].as_str());
            let cells = self.cells(&table.columns, &mut guard, names.len() == 1);
            (
                format!("{key}[{}]:", names.join(",")),
                self.line(&format!("row {key}"), depth + 1, cells),
            )
        } else {
            let item = self.line("item", depth + 1, text("__item:"));
            let block = sequence([item, self.members(&table.columns, depth + 2)]);
            let block = self
                .rules
                .name(&format!("item {key}"), Extent::Lines, block);
            let header = self.line(&format!("open {key}"), depth, text(format!("{key}:")));
            let none = self.line(
                &format!("no {key}"),
                depth,
                only_if(min == 0, text(format!("{key} []"))),
            );
            let blocks = self.rules.times(block, Extent::Lines, min.max(1), max);
            return choice([sequence([header, blocks]), sequence([self.gap(), none])]);
        };
        let header = self.line(&format!("open {key}"), depth, text(header));
        sequence([header, self.rules.times(row, Extent::Lines, min, max)])
    }

    /// A blank line, which keeps a field from being taken for a row of an empty table above it.
    fn gap(&mut self) -> Pattern {
        self.line("blank", 0, EMPTY)
    }

    /// The cells of `columns`. The first takes `guard`, the name that it must not be.
    fn cells(
        &mut self,
        columns: &[Member<'_>],
        guard: &mut Option<&str>,
        is_alone: bool,
    ) -> Pattern {
        fn nulls(columns: &[Member<'_>]) -> String {
            let each = columns.iter().map(|column| match &column.value.form {
                Form::Object { members, .. } => nulls(members),
                _ => "null".to_owned(),
            });
            each.collect::<Vec<_>>().join("\t")
        }
        let mut parts = Vec::new();
        for column in columns {
            let is_required = column.is_required;
            let value = match &column.value.form {
                Form::Object { members, .. } => self.cells(members, guard, is_alone),
                // Alone, a bare cell could be a row whose tabs were forgotten.
                Form::Text if is_alone => self.value(&column.value, Position::Inner(0)),
                _ => self.value(
                    &column.value,
                    Position::Cell {
                        name: guard.take(),
                        is_required,
                    },
                ),
            };
            self.note_if_impossible(&value, column);
            let null = only_if(!is_required, text(nulls(std::slice::from_ref(column))));
            parts.extend([text("\t"), choice([value, null])]);
        }
        sequence(parts.into_iter().skip(1))
    }

    fn links(&mut self, links: &Links<'_>) -> Pattern {
        let term = Position::Inner(0);
        let (mut any, mut required) = (Vec::new(), Vec::new());
        let mut triple =
            |grammar: &mut Self, name: &str, [subject, predicate, object]: [Pattern; 3]| {
                let terms = sequence([subject, text(" "), predicate, text(" "), object]);
                let line = grammar.line(&format!("triple {name}"), 1, terms);
                any.push(line.clone());
                line
            };
        if links.relations.is_empty() {
            let name = Text {
                is_identifier: false,
                min: 1,
                max: None,
            }
            .quoted(false, &mut self.rules);
            let more = class(['A'..='Z', 'a'..='z', '0'..='9', '_'..='_']);
            let word = sequence([class(['A'..='Z', 'a'..='z']), repeat(more, 0, None)]);
            let predicate = choice([
                self.rules.name("predicate", Extent::Line, word),
                name.clone(),
            ]);
            triple(self, "", [name.clone(), predicate, name]);
        }
        for relation in &links.relations {
            let (subject, object) = (
                self.value(&relation.subject, term),
                self.value(&relation.object, term),
            );
            let line = triple(
                self,
                &relation.row.name,
                [subject, text(relation.spelled()), object],
            );
            if relation.row.required {
                required.push(line);
            }
        }
        let any = self.rules.name("triple", Extent::Lines, choice(any));
        let header = self.line("open rel", 0, text("rel:"));
        if !required.is_empty() {
            // Were they to come anywhere, a model that forgot one could never stop.
            return sequence([header, sequence(required), repeat(any, 0, None)]);
        }
        let none = match links.field {
            Some(_) => sequence([self.gap(), self.line("no rel", 0, text("rel []"))]),
            None => EMPTY,
        };
        choice([sequence([header, repeat(any, 1, None)]), none])
    }

    fn value(&mut self, value: &Value<'_>, position: Position<'_>) -> Pattern {
        let (min, max) = value.counts();
        // The patterns of dates do not count their characters.
        let allows = |shortest, longest| min <= shortest && max.is_none_or(|max| max >= longest);
        let (name, pattern) = match &value.form {
            Form::Null => {
                return only_if(
                    !matches!(
                        position,
                        Position::Cell {
                            is_required: false,
                            ..
                        }
                    ),
                    text("null"),
                );
            }
            Form::Object { .. } | Form::Table(_) => return NEVER,
            Form::Boolean => ("boolean", choice([text("true"), text("false")])),
            Form::Integer => ("integer", numbers::number(&value.bounds, true)),
            Form::Decimal => ("decimal", numbers::number(&value.bounds, false)),
            Form::Date if !allows(10, 10) => return NEVER,
            Form::DateTime if !allows(20, 32) => return NEVER,
            Form::Duration if !allows(3, 32) => return NEVER,
            Form::Date => ("date", numbers::date()),
            Form::DateTime => {
                let date = self.value(&Form::Date.into(), position);
                (
                    "date time",
                    sequence([date, self.rules.name("time", Extent::Line, numbers::time())]),
                )
            }
            Form::Duration => ("duration", numbers::duration()),
            Form::Text | Form::Identifier => {
                let is_identifier = matches!(value.form, Form::Identifier);
                (
                    "cell",
                    self.text(
                        Text {
                            is_identifier,
                            min,
                            max,
                        },
                        position,
                    ),
                )
            }
            Form::Choice {
                listed,
                are_numbers: true,
            } => ("choice", choice(listed.iter().map(|&each| text(each)))),
            Form::Choice { listed, .. } => (
                "choice",
                choice(listed.iter().map(|each| listed_text(each, position))),
            ),
            Form::List(item) => ("list", self.list(item, (min, max), position)),
            Form::Any => {
                let is_needed = matches!(
                    position,
                    Position::Cell {
                        is_required: true,
                        ..
                    }
                );
                let texts = Text {
                    is_identifier: false,
                    min: min.max(usize::from(is_needed)),
                    max,
                };
                let number = Value {
                    bounds: value.bounds.clone(),
                    ..Form::Decimal.into()
                };
                let list = match position {
                    Position::Inner(_) => NEVER,
                    _ => self.list(&Form::Any.into(), (min, max), position),
                };
                let null = only_if(matches!(position, Position::Inner(1..)), text("null"));
                let quoted = texts.quoted(matches!(position, Position::Field), &mut self.rules);
                let mut bounds = value.bounds.min.iter().chain(&value.bounds.max);
                let are_counts = bounds.all(|bound| bound.parse::<usize>().is_ok());
                let counted = only_if(are_counts, choice([quoted, list]));
                let boolean = self.value(&Form::Boolean.into(), position);
                (
                    "anything",
                    choice([counted, self.value(&number, position), boolean, null]),
                )
            }
        };
        self.rules.name(name, Extent::Line, pattern)
    }

    fn text(&mut self, texts: Text, position: Position<'_>) -> Pattern {
        /// A longer name would make too deep a trie.
        const LONGEST_NAME: usize = 64;
        let quoted = texts.quoted(matches!(position, Position::Field), &mut self.rules);
        let words = match position {
            Position::Cell { name: None, .. } => LITERALS.to_vec(),
            Position::Cell {
                name: Some(name), ..
            } if name.is_ascii() && name.len() <= LONGEST_NAME => [&LITERALS[..], &[name]].concat(),
            _ => return quoted,
        };
        choice([texts.bare(&words, &mut self.rules), quoted])
    }

    fn list(
        &mut self,
        item: &Value<'_>,
        (min, max): (usize, Option<usize>),
        position: Position<'_>,
    ) -> Pattern {
        /// As a regex, each level doubles in size.
        const DEEPEST: usize = 6;
        let depth = match position {
            Position::Inner(0) => return NEVER,
            Position::Inner(depth) => depth,
            _ => 0,
        };
        let has_items = depth < DEEPEST && max != Some(0);
        let item = if has_items {
            self.value(item, Position::Inner(depth + 1))
        } else {
            NEVER
        };
        let next = sequence([text(","), item.clone()]);
        let more = self.rules.times(
            next,
            Extent::Line,
            min.saturating_sub(1),
            max.map(|max| max.saturating_sub(1)),
        );
        let items = sequence([item, more]);
        sequence([
            text("["),
            if min == 0 { optional(items) } else { items },
            text("]"),
        ])
    }
}

fn listed_text(listed: &str, position: Position<'_>) -> Pattern {
    let in_quotes = text(quoted(listed, Escapes::Controls));
    match position {
        Position::Cell {
            is_required: true, ..
        } if listed.is_empty() => NEVER,
        Position::Cell { name, .. }
            if name.is_none_or(|name| !name.eq_ignore_ascii_case(listed)) =>
        {
            choice([only_if(is_plain_word(listed), text(listed)), in_quotes])
        }
        _ => in_quotes,
    }
}
