//! A schema's rows as the tree of values that they declare.
//!
//! ```text
//! fields    owner Object, owner.id String          owner: { id }
//! columns   orders sku, orders.lines count         orders: [ { sku, lines: [ { count } ] } ]
//! ```

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_lexer::keys::{self, VALUE};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{Place, is_key, is_number, needs_quotes};
use sdif_lint::for_writers::{has_colon, numbers_an_item};
use sdif_parser::Limits;
use sdif_parser::data::{Name, Node};
use sdif_schema::{Bounds, Declaration, Schema, SchemaPart, Type, declaration, declarations};

/// All that a schema says of a document's data.
pub(crate) struct Declared<'s> {
    pub(crate) description: Option<String>,
    pub(crate) members: Vec<Member<'s>>,
    pub(crate) links: Option<Links<'s>>,
}

/// The relation set.
pub(crate) struct Links<'s> {
    /// The required ones come first. With none at all, any triple is allowed.
    pub(crate) relations: Vec<Relation<'s>>,
    /// The field that `rel []` is, if the schema has it.
    pub(crate) field: Option<Member<'s>>,
}

pub(crate) struct Relation<'s> {
    pub(crate) row: &'s Declaration,
    pub(crate) subject: Value<'s>,
    pub(crate) object: Value<'s>,
}

/// A field, a column or a table.
#[derive(Clone)]
pub(crate) struct Member<'s> {
    /// As the schema writes it.
    name: &'s str,
    pub(crate) value: Value<'s>,
    pub(crate) is_required: bool,
    pub(crate) description: Option<&'s str>,
    pub(crate) default: Option<&'s str>,
}

#[derive(Clone)]
pub(crate) struct Value<'s> {
    pub(crate) form: Form<'s>,
    pub(crate) bounds: Bounds,
    /// The table whose key it is.
    pub(crate) refers_to: Option<&'s str>,
}

#[derive(Clone)]
pub(crate) enum Form<'s> {
    Any,
    Null,
    Boolean,
    Integer,
    Decimal,
    Text,
    Identifier,
    Date,
    DateTime,
    Duration,
    Choice {
        listed: Vec<&'s str>,
        are_numbers: bool,
    },
    List(Box<Value<'s>>),
    /// One that `is_implied` has no row of its own, so its members may stand as dotted keys too.
    Object {
        members: Vec<Member<'s>>,
        is_implied: bool,
    },
    Table(Table<'s>),
}

#[derive(Clone, Default)]
pub(crate) struct Table<'s> {
    /// Its whole dotted name.
    pub(crate) name: &'s str,
    pub(crate) columns: Vec<Member<'s>>,
    pub(crate) key: &'s [String],
}

impl<'s> From<Form<'s>> for Value<'s> {
    fn from(form: Form<'s>) -> Self {
        Self {
            form,
            bounds: Bounds::default(),
            refers_to: None,
        }
    }
}

impl Value<'_> {
    /// The bounds on a length or on rows.
    pub(crate) fn counts(&self) -> (usize, Option<usize>) {
        (
            self.bounds.min_count().unwrap_or(0),
            self.bounds.max_count(),
        )
    }

    fn at_least_one(mut self) -> Self {
        self.bounds.min.get_or_insert_with(|| 1.to_string());
        self
    }
}

impl<'s> Member<'s> {
    /// Its key in the data.
    pub(crate) fn key(&self) -> Cow<'s, str> {
        keys::unescape(self.name)
    }

    /// Whether it stands for the whole document.
    pub(crate) fn is_whole(&self) -> bool {
        self.name == VALUE
    }

    /// Its key in a document.
    pub(crate) fn spelled(&self) -> String {
        let key = self.key();
        let is_reserved =
            (self.is_block() && matches!(&*key, "rel" | "rules")) || numbers_an_item(&key);
        if is_key(self.name) && !is_reserved && self.name != "-" {
            return self.name.to_owned();
        }
        keys::escape_compact(&key, is_reserved).into_owned()
    }

    fn is_block(&self) -> bool {
        matches!(self.value.form, Form::Object { .. } | Form::Table(_))
    }
}

/// Fields, then objects, then tables. A field under a table could be taken for one of its rows.
pub(crate) fn in_order<'m, 's>(members: &'m [Member<'s>]) -> Vec<&'m Member<'s>> {
    let mut ordered: Vec<_> = members.iter().collect();
    ordered.sort_by_key(|member| {
        (
            member.is_block(),
            matches!(member.value.form, Form::Table(_)),
        )
    });
    ordered
}

impl Table<'_> {
    /// The names in its header, unless its rows hold more than cells can, and so are blocks.
    pub(crate) fn header(&self) -> Option<Vec<String>> {
        fn add(members: &[Member<'_>], prefix: &str, names: &mut Vec<String>) -> Option<()> {
            for member in members {
                let name = format!("{prefix}{}", member.spelled());
                match &member.value.form {
                    Form::Table(_)
                    | Form::Object {
                        is_implied: true, ..
                    } => return None,
                    Form::Object { members, .. } => add(members, &(name + "."), names)?,
                    _ => names.push(name),
                }
            }
            (!members.is_empty()).then_some(())
        }
        let mut names = Vec::new();
        add(&self.columns, "", &mut names)?;
        // In `t[3]:`, the number would look like a count of rows.
        let is_count = matches!(&names[..], [only] if is_number(only));
        (!is_count).then_some(names)
    }
}

impl Relation<'_> {
    /// The predicate in a document.
    pub(crate) fn spelled(&self) -> String {
        let name = &self.row.name;
        if needs_quotes(name, Place::Term) || has_colon(name) {
            quoted(name, Escapes::Controls)
        } else {
            name.clone()
        }
    }
}

impl<'s> Declared<'s> {
    pub(crate) fn of(schema: &'s Schema) -> Result<Self, Diagnostics> {
        let fields = declarations(schema, SchemaPart::Fields)
            .iter()
            .map(Entry::row);
        let tables = sdif_schema::table_names(schema).map(|name| Entry {
            name,
            row: None,
            table: Some(name),
        });
        let mut members = level(schema, fields.chain(tables).collect(), false, 0)?;

        if let Some(kind) = sdif_schema::for_kind(schema) {
            let own = members.iter().position(|member| member.name == "kind");
            let description = own.and_then(|at| members.remove(at).description);
            let (listed, are_numbers) = (vec![kind], false);
            let value = Form::Choice {
                listed,
                are_numbers,
            }
            .into();
            members.insert(
                0,
                Member {
                    description,
                    ..Member::new("kind", value, true)
                },
            );
        }
        let relations = declarations(schema, SchemaPart::Relations).iter();
        let relations = relations.map(|row| Relation {
            row,
            subject: match &row.subject_type {
                // A subject is text, however it is spelled.
                Type::Any => Form::Text.into(),
                wanted => value(schema, wanted, &Bounds::default(), 0),
            },
            object: value(schema, &row.value_type, &Bounds::default(), 0),
        });
        let mut relations: Vec<_> = relations.collect();
        relations.sort_by_key(|relation| !relation.row.required);
        let is_rel = |member: &Member<'_>| {
            let has_no_columns =
                matches!(&member.value.form, Form::Table(t) if t.columns.is_empty());
            member.name == "rel" && has_no_columns && !member.is_required
        };
        let field = members.iter().position(is_rel).map(|at| members.remove(at));
        let has_links = field.is_some() || !relations.is_empty();
        let description = sdif_schema::document(schema).and_then(|doc| {
            let found = doc.statements().find(|each| each.key() == "description");
            Some(Node::of(found?).text()?.into_owned())
        });
        Ok(Self {
            description,
            members,
            links: has_links.then_some(Links { relations, field }),
        })
    }
}

impl<'s> Member<'s> {
    fn new(name: &'s str, value: Value<'s>, is_required: bool) -> Self {
        Self {
            name,
            value,
            is_required,
            description: None,
            default: None,
        }
    }
}

/// A row or a table, with what is left of its name inside some holder.
#[derive(Clone, Copy)]
struct Entry<'s> {
    name: &'s str,
    row: Option<&'s Declaration>,
    table: Option<&'s str>,
}

impl<'s> Entry<'s> {
    fn row(row: &'s Declaration) -> Self {
        Self {
            name: &row.name,
            row: Some(row),
            table: None,
        }
    }
}

/// The members that `entries` make. In a row, a dot nests only inside what is declared to hold members.
fn level<'s>(
    schema: &'s Schema,
    entries: Vec<Entry<'s>>,
    is_in_row: bool,
    depth: usize,
) -> Result<Vec<Member<'s>>, Diagnostics> {
    // A table takes two levels of a document.
    const DEEPEST: usize = Limits::MAX_DEPTH / 2;
    if depth > DEEPEST {
        let message = format!("this schema nests deeper than {DEEPEST}, too deep to describe");
        let problem = Draft::error(Code::PolicyNestingDepth, message);
        return Err(problem.hint("flatten the data").about_file(None));
    }
    let mut by_name: HashMap<Name<'s>, Entry<'s>> = HashMap::default();
    for entry in &entries {
        let merged = by_name.entry(Name::new(entry.name)).or_insert(*entry);
        (merged.row, merged.table) = (merged.row.or(entry.row), merged.table.or(entry.table));
    }
    let holds = |outer: &'s str, inner: &Entry<'_>| match by_name.get(&Name::new(outer)) {
        Some(Entry { table: Some(_), .. }) => inner.table.is_some(),
        Some(Entry { row: Some(row), .. }) => match &row.value_type {
            Type::Object => true,
            Type::List(item) => matches!(**item, Type::Object) && inner.table.is_some(),
            Type::Any | Type::String => !is_in_row,
            _ => false,
        },
        _ => !is_in_row || inner.table.is_some(),
    };

    let mut groups: Vec<(&'s str, Vec<Entry<'s>>)> = Vec::new();
    let mut positions = HashMap::default();
    for entry in entries {
        let dots = entry.name.match_indices('.').take(DEEPEST);
        let mut cuts = dots.map(|(dot, _)| (&entry.name[..dot], &entry.name[dot + 1..]));
        let cut = cuts
            .find(|(outer, name)| !outer.is_empty() && !name.is_empty() && holds(outer, &entry));
        let outer = cut.map_or(entry.name, |(outer, _)| outer);
        let position = *positions.entry(Name::new(outer)).or_insert(groups.len());
        if position == groups.len() {
            groups.push((outer, Vec::new()));
        }
        groups[position]
            .1
            .extend(cut.map(|(_, name)| Entry { name, ..entry }));
    }

    let mut members = Vec::new();
    for (name, inner) in groups {
        let own = by_name.get(&Name::new(name));
        let row = own.and_then(|own| own.row);
        let mut member = Member::new(name, Form::Any.into(), false);
        if let Some(row) = row {
            member.value = value(schema, &row.value_type, &row.bounds, 0);
            member.is_required = row.required;
            (member.description, member.default) =
                (row.description.as_deref(), row.default.as_deref());
        }
        let is_list_of_objects = matches!(&member.value.form, Form::List(item) if matches!(item.form, Form::Object { .. }));
        if let Some(table) = own
            .and_then(|own| own.table)
            .or(is_list_of_objects.then_some(""))
        {
            make_table(schema, &mut member, table, inner, depth)?;
        } else if !inner.is_empty() {
            let members = level(schema, inner, is_in_row, depth + 1)?;
            let is_implied = !matches!(member.value.form, Form::Object { .. });
            member.is_required |= is_implied && members.iter().any(|each| each.is_required);
            member.value = Form::Object {
                members,
                is_implied,
            }
            .into();
        } else if is_in_row && member.is_required && matches!(member.value.form, Form::Text) {
            // An empty cell is a missing one, unless `min` says otherwise.
            member.value = member.value.at_least_one();
        }
        members.push(member);
    }
    Ok(members)
}

fn make_table<'s>(
    schema: &'s Schema,
    member: &mut Member<'s>,
    name: &'s str,
    inner: Vec<Entry<'s>>,
    depth: usize,
) -> Result<(), Diagnostics> {
    let rows = declarations(schema, SchemaPart::Columns(name));
    let key = sdif_schema::key_columns(schema, name);
    let undeclared = key
        .iter()
        .filter(|key| declaration(schema, SchemaPart::Columns(name), key).is_none());
    let undeclared = undeclared.map(|name| Entry {
        name,
        row: None,
        table: None,
    });
    let entries = undeclared.chain(rows.iter().map(Entry::row)).chain(inner);
    let columns = level(schema, entries.collect(), true, depth + 1)?;

    let bounds = &mut member.value.bounds;
    let mut has_min = false;
    if let Some(row) = declaration(schema, SchemaPart::Tables, name) {
        member.description = member.description.or(row.description.as_deref());
        has_min = row.bounds.min.is_some();
        // Those of a shared table are for the whole project.
        if !row.shared {
            let most = [bounds.max_count(), row.bounds.max_count()]
                .into_iter()
                .flatten()
                .min();
            bounds.min = bounds
                .min_count()
                .max(row.bounds.min_count())
                .map(|min| min.to_string());
            bounds.max = most.map(|max| max.to_string());
        }
    }
    let needs_cells = columns
        .iter()
        .any(|each| each.is_required && !matches!(each.value.form, Form::Table(_)));
    member.is_required |= (has_min || needs_cells) && !sdif_schema::may_lack_table(schema, name);
    member.value.form = Form::Table(Table { name, columns, key });
    Ok(())
}

/// `hops` counts the references so far, which may go round.
fn value<'s>(schema: &'s Schema, wanted: &'s Type, bounds: &Bounds, hops: usize) -> Value<'s> {
    const MOST_HOPS: usize = 16;
    let form = match wanted {
        Type::Any => Form::Any,
        Type::Null => Form::Null,
        Type::Boolean => Form::Boolean,
        Type::Integer => Form::Integer,
        Type::Decimal => Form::Decimal,
        Type::String | Type::Path => Form::Text,
        Type::Identifier => Form::Identifier,
        Type::Date => Form::Date,
        Type::DateTime => Form::DateTime,
        Type::Duration => Form::Duration,
        Type::Object => Form::Object {
            members: Vec::new(),
            is_implied: false,
        },
        Type::Enum(choices) => Form::Choice {
            listed: choices
                .listed
                .iter()
                .map(String::as_str)
                .filter(|text| bounds.allow(text, wanted))
                .collect(),
            are_numbers: choices.are_numbers(),
        },
        Type::List(item) => Form::List(Box::new(value(schema, item, &Bounds::default(), hops))),
        Type::Ref(table) => {
            let key = sdif_schema::primary_key(schema, table).filter(|_| hops < MOST_HOPS);
            let key = key.and_then(|key| declaration(schema, SchemaPart::Columns(table), key));
            let key = key.filter(|key| !matches!(key.value_type, Type::List(_) | Type::Object));
            let of_key = key.map(|key| value(schema, &key.value_type, &key.bounds, hops + 1));
            let mut value = of_key.unwrap_or(Form::Any.into());
            if matches!(value.form, Form::Text) {
                value = value.at_least_one();
            }
            return Value {
                refers_to: Some(table),
                ..value
            };
        }
    };
    let value = Value {
        bounds: bounds.clone(),
        ..form.into()
    };
    match wanted {
        Type::Path | Type::Identifier => value.at_least_one(),
        _ => value,
    }
}
