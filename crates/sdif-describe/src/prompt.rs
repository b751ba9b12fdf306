//! A prompt that asks for a document under a schema: an example, only the rules of syntax that it
//! uses, and what each name means.

use std::collections::BTreeSet;

use sdif_diagnostic::Diagnostics;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_schema::{Bounds, Schema};

use crate::declared::{Declared, Form, Links, Member, Value, in_order};
use crate::example::example;
use crate::grammar::is_plain_word;

/// What may have to be taught, in the order in which it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lesson {
    Field,
    List,
    Object,
    Table,
    DottedColumn,
    Blocks,
    Triples,
    EmptyRel,
    NoRel,
    Literals,
}

impl Lesson {
    fn text(self) -> &'static str {
        match self {
            Self::Field => {
                "A field is its name, a space and its value, on one line, with no colon. Put text in \
                 double quotes, with \\\" for a quote and \\n for a line break."
            }
            Self::List => "A list is [\"a\",\"b\"] or [1,2], on one line. For none, write [].",
            Self::Object => {
                "An object is its name and a colon, with its fields indented by two more spaces."
            }
            Self::Table => {
                "A table is its header, exactly as shown, and then one indented line for each row. Put \
                 one tab between cells, and fill every cell. Quote a cell that holds a # or a line \
                 break (\\n). For no rows, write the header alone."
            }
            Self::DottedColumn => {
                "If a row has no such object, write null in each of its dotted columns."
            }
            Self::Blocks => {
                "A list of objects is its name and a colon, and then an indented __item: line for each \
                 object, with its fields indented under that. For none, write a blank line, and then \
                 the name and []."
            }
            Self::Triples => {
                "Each indented line under rel: is a subject, a predicate and an object, with one space \
                 between them. Put text in double quotes."
            }
            Self::EmptyRel => "For no links, write a blank line and then rel [] in place of rel:.",
            Self::NoRel => "For no links, leave out rel: altogether.",
            Self::Literals => {
                "Write true, false and null just so, in lower case with no quotes; null means no value. \
                 Write numbers with no quotes, units or thousands separators."
            }
        }
    }
}

/// The prompt for `schema`. It starts with a blank line, so that it can follow a question.
///
/// # Errors
/// If the schema nests too deeply.
pub fn prompt(schema: &Schema) -> Result<String, Diagnostics> {
    let declared = Declared::of(schema)?;
    let mut glossary = Glossary {
        text: String::new(),
        lessons: BTreeSet::from([Lesson::Literals]),
    };
    if declared.members.is_empty() && declared.links.is_none() {
        glossary.lessons.insert(Lesson::Field);
        glossary.entry(0, "any fields", "any values".to_owned(), None);
    }
    glossary.members(&declared.members, 0, false);
    if let Some(links) = &declared.links {
        glossary.links(links);
    }
    let checks = sdif_schema::document(schema).and_then(|doc| doc.table("checks"));
    for row in checks.iter().flat_map(|checks| checks.rows()) {
        let message = row
            .get("message")
            .filter(|text| !text.is_null() && !text.text().is_empty());
        if let Some(text) = message.or(row.get("rule")) {
            glossary.entry(0, "A rule", on_one_line(&text.text()), None);
        }
    }

    let mut prompt = format!(
        "\n\nAnswer with one SDIF document in a ```sdif fence. Follow the form of this example, with \
         your own values:\n\n```sdif\n{}```\n\n",
        example(schema, &declared)
    );
    for lesson in glossary.lessons {
        prompt += &format!("- {}\n", lesson.text());
    }
    let about = declared
        .description
        .map(|text| format!("{}\n", on_one_line(&text)));
    Ok(format!(
        "{prompt}\nWhat to write:\n{}{}",
        about.unwrap_or_default(),
        glossary.text
    ))
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

struct Glossary {
    text: String,
    lessons: BTreeSet<Lesson>,
}

impl Glossary {
    fn entry(&mut self, depth: usize, name: &str, what: String, description: Option<&str>) {
        let description = description.map(|text| format!(". {}", on_one_line(text)));
        let indent = "  ".repeat(depth);
        self.text += &format!(
            "{indent}- {name}: {what}{}\n",
            description.unwrap_or_default()
        );
    }

    fn members(&mut self, members: &[Member<'_>], depth: usize, are_cells: bool) {
        let ordered = if are_cells {
            members.iter().collect()
        } else {
            in_order(members)
        };
        for member in ordered {
            let mut what = self.in_words(&member.value);
            let (lesson, inner, has_cells) = match &member.value.form {
                Form::Object { members, .. } if are_cells => (
                    (!member.is_required).then_some(Lesson::DottedColumn),
                    &members[..],
                    true,
                ),
                Form::Object { members, .. } => (Some(Lesson::Object), &members[..], false),
                Form::Table(table) => {
                    if !table.key.is_empty() {
                        what += &format!(", no two with the same {}", table.key.join(" and "));
                    }
                    let has_header = table.header().is_some();
                    (
                        Some(if has_header {
                            Lesson::Table
                        } else {
                            Lesson::Blocks
                        }),
                        &table.columns[..],
                        has_header,
                    )
                }
                _ => ((!are_cells).then_some(Lesson::Field), &[][..], false),
            };
            self.lessons.extend(lesson);
            if matches!(member.value.form, Form::Table(_)) {
                if !member.is_required && member.value.counts().0 > 0 {
                    what += ", or leave it out";
                }
            } else if !member.is_required {
                what += ", or null";
            }
            if let Some(default) = member.default {
                what += &format!(" (by default {})", on_one_line(default));
            }
            self.entry(depth, &member.spelled(), what, member.description);
            self.members(inner, depth + 1, has_cells);
        }
    }

    fn links(&mut self, links: &Links<'_>) {
        self.lessons.insert(Lesson::Triples);
        if !links.relations.iter().any(|relation| relation.row.required) {
            self.lessons.insert(if links.field.is_some() {
                Lesson::EmptyRel
            } else {
                Lesson::NoRel
            });
        }
        let which = if links.relations.is_empty() {
            "any predicate"
        } else {
            "only these predicates"
        };
        let description = links.field.as_ref().and_then(|field| field.description);
        self.entry(0, "rel", format!("links, with {which}"), description);
        for relation in &links.relations {
            let (subject, object) = (
                self.in_words(&relation.subject),
                self.in_words(&relation.object),
            );
            let mut what = format!("from {subject} to {object}");
            if let Some(bounds) = in_words(&relation.row.bounds) {
                what += &format!(", {bounds} for each subject");
            }
            if relation.row.required {
                what += ", at least once";
            }
            self.entry(
                1,
                &relation.spelled(),
                what,
                relation.row.description.as_deref(),
            );
        }
    }

    fn in_words(&mut self, value: &Value<'_>) -> String {
        if let Some(table) = value.refers_to {
            return format!("the key of a row of {table}");
        }
        let (what, unit) = match &value.form {
            Form::Any => ("any value".to_owned(), ""),
            Form::Null => return "null".to_owned(),
            Form::Boolean => return "true or false".to_owned(),
            Form::Integer => ("a whole number".to_owned(), ""),
            Form::Decimal => ("a number".to_owned(), ""),
            Form::Text => ("text".to_owned(), "characters"),
            Form::Identifier => (
                "a name of ASCII letters, digits and _-./: with no spaces".to_owned(),
                "characters",
            ),
            Form::Date => return "a date such as 2026-05-20".to_owned(),
            Form::DateTime => return "a date and time such as 2026-05-20T18:00:00Z".to_owned(),
            Form::Duration => return "an ISO 8601 duration such as P3D or PT1H30M".to_owned(),
            Form::Choice {
                listed,
                are_numbers,
            } => {
                let spelled = listed.iter().map(|&text| {
                    match *are_numbers || (is_plain_word(text) && !text.contains(' ')) {
                        true => text.to_owned(),
                        false => quoted(text, Escapes::Controls),
                    }
                });
                let lead = if listed.len() == 1 {
                    "always"
                } else {
                    "one of"
                };
                return format!("{lead} {}", spelled.collect::<Vec<_>>().join(", "));
            }
            Form::List(item) => {
                self.lessons.insert(Lesson::List);
                (
                    format!("a list (each item: {})", self.in_words(item)),
                    "items",
                )
            }
            Form::Object { members, .. } if members.is_empty() => {
                self.lessons.insert(Lesson::Field);
                return "an object with any fields".to_owned();
            }
            Form::Object { .. } => return "an object".to_owned(),
            Form::Table(table) if table.header().is_some() => ("a table".to_owned(), "rows"),
            Form::Table(_) => ("a list of objects".to_owned(), "items"),
        };
        let mut bounds = value.bounds.clone();
        // That a length is not negative, or that text is not empty, goes without saying.
        let obvious = match unit {
            "" => None,
            "characters" => Some(1),
            _ => Some(0),
        };
        if obvious.is_some() && bounds.min_count() <= obvious {
            bounds.min = None;
        }
        match (in_words(&bounds), unit) {
            (None, _) => what,
            (Some(bounds), "") => format!("{what}, {bounds}"),
            (Some(bounds), unit) => {
                let is_one = bounds.ends_with(" 1");
                format!(
                    "{what}, with {bounds} {}",
                    &unit[..unit.len() - usize::from(is_one)]
                )
            }
        }
    }
}

fn in_words(bounds: &Bounds) -> Option<String> {
    Some(match (&bounds.min, &bounds.max) {
        (Some(min), Some(max)) if min == max => format!("exactly {min}"),
        (Some(min), Some(max)) => format!("from {min} to {max}"),
        (Some(min), None) => format!("at least {min}"),
        (None, max) => format!("at most {}", max.as_ref()?),
    })
}
