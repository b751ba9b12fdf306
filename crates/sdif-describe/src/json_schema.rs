//! A JSON Schema (draft 2020-12) for the data that is read under a schema.
//!
//! What spans rows is left out: keys, references, a relation's bounds, and `checks`.

use std::io;

use sdif_diagnostic::Diagnostics;
use sdif_lexer::spelling::is_number;
use sdif_schema::Schema;
use sdif_serde::json::Printer;

use crate::declared::{Declared, Form, Links, Member, Value};

/// `schema` as indented JSON.
///
/// # Errors
/// If it nests too deeply.
pub fn json_schema(schema: &Schema) -> Result<String, Diagnostics> {
    let declared = Declared::of(schema)?;
    Ok(Printer::to_string(false, |out| {
        out.object(|out| {
            let dialect = Some("https://json-schema.org/draft/2020-12/schema");
            out.strings(&[("$schema", dialect), ("title", schema.id())])?;
            match (&declared.members[..], &declared.links) {
                ([whole], None) if whole.is_whole() => member(whole, false, out),
                (members, links) => {
                    out.strings(&[("description", declared.description.as_deref())])?;
                    // A document that needs no member may be a list or a single value.
                    if links.is_some() || !members.is_empty() {
                        out.key("type")?.string("object")?;
                    }
                    properties(members, links.as_ref(), false, out)
                }
            }
        })
    }))
}

/// Whether there may be no value in place of one.
#[derive(Clone, Copy, Default)]
struct Lack {
    null: bool,
    /// An optional cell of any type of text may be `""`.
    empty: bool,
}

fn member(member: &Member<'_>, is_cell: bool, out: &mut Printer<'_>) -> io::Result<()> {
    out.strings(&[("description", member.description)])?;
    let null = !member.is_required;
    value(
        &member.value,
        Lack {
            null,
            empty: null && is_cell,
        },
        is_cell,
        out,
    )?;
    match (member.default, &member.value.form) {
        (Some(text @ ("true" | "false")), Form::Boolean) => out.key("default")?.raw(text),
        (Some(digits), Form::Integer | Form::Decimal) if is_number(digits) => {
            number(digits, out.key("default")?)
        }
        (
            text,
            Form::Text
            | Form::Identifier
            | Form::Choice {
                are_numbers: false, ..
            },
        ) => out.strings(&[("default", text)]),
        _ => Ok(()),
    }
}

fn number(digits: &str, out: &mut Printer<'_>) -> io::Result<()> {
    out.raw(digits.trim_start_matches('+'))
}

fn names<'n>(
    key: &str,
    names: impl Iterator<Item = impl AsRef<str> + 'n>,
    out: &mut Printer<'_>,
) -> io::Result<()> {
    let mut names = names.peekable();
    if names.peek().is_none() {
        return Ok(());
    }
    out.key(key)?
        .array(|out| names.try_for_each(|name| out.string(name.as_ref())))
}

fn value(value: &Value<'_>, lack: Lack, is_cell: bool, out: &mut Printer<'_>) -> io::Result<()> {
    const OF_NUMBERS: [&str; 2] = ["minimum", "maximum"];
    const OF_TEXTS: [&str; 2] = ["minLength", "maxLength"];
    const OF_LISTS: [&str; 2] = ["minItems", "maxItems"];
    let (kind, bounds) = match &value.form {
        Form::Any => return Ok(()),
        Form::Null => return out.key("type")?.string("null"),
        Form::Boolean => ("boolean", None),
        Form::Integer => ("integer", Some(OF_NUMBERS)),
        Form::Decimal => ("number", Some(OF_NUMBERS)),
        Form::Choice {
            are_numbers: true, ..
        } => ("number", None),
        Form::Text | Form::Identifier => ("string", Some(OF_TEXTS)),
        Form::Choice { .. } | Form::Date | Form::DateTime | Form::Duration => ("string", None),
        Form::List(_) | Form::Table(_) => ("array", Some(OF_LISTS)),
        Form::Object { .. } => ("object", None),
    };
    if lack.null {
        names("type", [kind, "null"].iter(), out)?;
    } else {
        out.key("type")?.string(kind)?;
    }
    // A reference may be written `table#key`, which is longer than the key, and no identifier.
    if value.refers_to.is_some() && kind == "string" {
        return Ok(());
    }
    let (min, max) = (value.bounds.min.as_deref(), value.bounds.max.as_deref());
    // The 1 of a `Path` or an `Identifier` does not hold for an optional cell.
    let min =
        min.filter(|&min| bounds != Some(OF_TEXTS) || !(min == "0" || (min == "1" && lack.empty)));
    for (key, bound) in bounds.into_iter().flatten().zip([min, max]) {
        if let Some(digits) = bound {
            number(digits, out.key(key)?)?;
        }
    }
    match &value.form {
        Form::Identifier => out.key("pattern")?.string("^[A-Za-z0-9_./:-]*$"),
        Form::Date => out.key("format")?.string("date"),
        Form::DateTime => out.key("format")?.string("date-time"),
        Form::Duration => out.key("format")?.string("duration"),
        Form::Choice {
            listed,
            are_numbers,
        } => out.key("enum")?.array(|out| {
            for text in listed {
                if *are_numbers {
                    number(text, out)
                } else {
                    out.string(text)
                }?;
            }
            if lack.empty && !are_numbers && !listed.contains(&"") {
                out.string("")?;
            }
            if lack.null { out.raw("null") } else { Ok(()) }
        }),
        Form::List(item) => out
            .key("items")?
            .object(|out| self::value(item, Lack::default(), false, out)),
        Form::Object { members, .. } => properties(members, None, is_cell, out),
        Form::Table(table) => out.key("items")?.object(|out| {
            out.key("type")?.string("object")?;
            properties(&table.columns, None, true, out)
        }),
        _ => Ok(()),
    }
}

fn properties(
    members: &[Member<'_>],
    links: Option<&Links<'_>>,
    are_cells: bool,
    out: &mut Printer<'_>,
) -> io::Result<()> {
    if members.is_empty() && links.is_none() {
        return Ok(());
    }
    let is_own = |member: &&Member<'_>| links.is_none() || member.key() != "rel";
    out.key("properties")?.object(|out| {
        for each in members.iter().filter(is_own) {
            out.key(&each.key())?
                .object(|out| member(each, are_cells, out))?;
        }
        links.map_or(Ok(()), |links| {
            out.key("rel")?.object(|out| relation_set(links, out))
        })
    })?;

    let required = members
        .iter()
        .filter(|each| each.is_required && is_own(each));
    let (dotted, plain): (Vec<_>, Vec<_>) = required.partition(|each| dotted_key(each).is_some());
    let needs_rel = links.is_some_and(|links| links.relations.iter().any(|each| each.row.required));
    let keys = plain.iter().map(|each| each.key());
    names("required", keys.chain(needs_rel.then(|| "rel".into())), out)?;
    if dotted.is_empty() {
        return Ok(());
    }
    out.key("allOf")?.array(|out| {
        dotted.iter().try_for_each(|each| {
            let mut spellings = [each.key().into_owned()]
                .into_iter()
                .chain(dotted_key(each));
            out.object(|out| {
                out.key("anyOf")?.array(|out| {
                    spellings
                        .try_for_each(|key| out.object(|out| names("required", [key].iter(), out)))
                })
            })
        })
    })
}

/// A key such as `db.host` that may stand in place of an object which is only implied.
fn dotted_key(member: &Member<'_>) -> Option<String> {
    let Form::Object {
        members,
        is_implied: true,
    } = &member.value.form
    else {
        return None;
    };
    let inner = members.iter().find(|each| each.is_required)?;
    let rest = dotted_key(inner).unwrap_or_else(|| inner.key().into_owned());
    Some(format!("{}.{rest}", member.key()))
}

fn relation_set(links: &Links<'_>, out: &mut Printer<'_>) -> io::Result<()> {
    out.strings(&[(
        "description",
        links.field.as_ref().and_then(|field| field.description),
    )])?;
    let kinds = [Some("array"), links.field.as_ref().map(|_| "null")];
    match kinds {
        [_, None] => out.key("type")?.string("array")?,
        both => names("type", both.into_iter().flatten(), out)?,
    }
    out.key("items")?.object(|out| {
        out.key("type")?.string("object")?;
        names("required", ["subject", "predicate", "object"].iter(), out)?;
        let triple = |out: &mut Printer<'_>, terms: [&Value<'_>; 3]| {
            out.key("properties")?.object(|out| {
                let mut terms = ["subject", "predicate", "object"].into_iter().zip(terms);
                terms.try_for_each(|(key, term)| {
                    out.key(key)?
                        .object(|out| value(term, Lack::default(), false, out))
                })
            })
        };
        if links.relations.is_empty() {
            return triple(
                out,
                [&Form::Text.into(), &Form::Text.into(), &Form::Any.into()],
            );
        }
        out.key("anyOf")?.array(|out| {
            links.relations.iter().try_for_each(|relation| {
                let (listed, are_numbers) = (vec![relation.row.name.as_str()], false);
                let predicate = Form::Choice {
                    listed,
                    are_numbers,
                }
                .into();
                out.object(|out| {
                    out.strings(&[("description", relation.row.description.as_deref())])?;
                    triple(out, [&relation.subject, &predicate, &relation.object])
                })
            })
        })
    })
}
