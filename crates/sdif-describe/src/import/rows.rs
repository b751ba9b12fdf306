//! The rows of an SDIF schema that allows some [`Values`].
//!
//! SDIF's `required` also refuses `null`, so only what is needed and never null has it. An array of
//! objects is a `List<Object>` with `columns`. There is no `tables`, which would refuse any other.

use std::io;

use foldhash::HashSet;
use sdif_emit::LineWriter;
use sdif_lexer::keys::{self, VALUE};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{Place, is_key, is_number, needs_quotes};

use super::Unsaid;
use super::values::{Bounds, Objects, Property, Values, nearest};

const ANY: &str = "null";
const TERMS: [&str; 3] = ["subject", "predicate", "object"];

/// The cells of a row, as they are written. `None` is `null`.
type Row = Vec<Option<String>>;

struct Rows<'u> {
    fields: Vec<Row>,
    columns: Vec<Row>,
    relations: Vec<Row>,
    /// Whether there is an `Integer` or an `Enum` of numbers.
    compares_numbers: bool,
    unsaid: &'u mut Unsaid,
}

/// What the members of an object are declared under.
#[derive(Clone, Copy, Default)]
struct Holder<'a> {
    table: Option<&'a str>,
    /// With its final dot.
    prefix: &'a str,
}

pub(super) fn schema_text(values: &Values, unsaid: &mut Unsaid) -> String {
    let mut rows = Rows {
        fields: Vec::new(),
        columns: Vec::new(),
        relations: Vec::new(),
        compares_numbers: false,
        unsaid,
    };
    match &values.objects {
        _ if values.is_anything() => {}
        Some(objects) => {
            let is_union = values.kinds().len() > 1;
            if is_union {
                rows.union(values);
            }
            rows.members(Holder::default(), objects, !is_union && !values.null);
        }
        None => rows.member(Holder::default(), VALUE, values, true, true),
    }
    let description = values
        .objects
        .as_ref()
        .and(values.about.description.as_deref());
    let mut lines = LineWriter::new(Vec::new());
    let written = rows.write(description, &mut lines);
    written.expect("writing to memory cannot fail");
    lines.into_string()
}

/// The objects that `values` holds, if it holds nothing else.
fn only_objects(values: &Values) -> Option<&Objects> {
    let are_alone = !values.null && values.kinds().len() == 1;
    values.objects.as_ref().filter(|_| are_alone)
}

fn items_of(values: &Values) -> Option<&Values> {
    values.arrays.as_ref()?.items.as_deref()
}

/// Whether `values` has an array with an item that passes `test`.
fn may_hold(values: &Values, test: fn(&Values) -> bool) -> bool {
    values.arrays.is_some() && items_of(values).is_none_or(test)
}

/// The values of the subject, the predicate and the object, if that is all there is to `objects`.
fn terms_of(objects: &Objects) -> Option<[&Values; 3]> {
    let find = |key| objects.properties.iter().find(|each| each.key == key);
    let [subject, predicate, object] = TERMS.map(find);
    let terms = [&subject?.values, &predicate?.values, &object?.values];
    (objects.properties.len() == terms.len()).then_some(terms)
}

/// `text` as a cell that raises no doubt.
fn cell(text: &str) -> Option<String> {
    let is_plain = text.starts_with(|first: char| first.is_lowercase() || first == '_');
    let is_bare = is_plain && is_key(text) && !needs_quotes(text, Place::Cell);
    Some(if is_bare {
        text.to_owned()
    } else {
        quoted(text, Escapes::Controls)
    })
}

fn type_cell(name: &str) -> Option<String> {
    let is_bare = name == ANY || !needs_quotes(name, Place::Cell);
    Some(if is_bare {
        name.to_owned()
    } else {
        quoted(name, Escapes::Controls)
    })
}

fn enum_of(listed: &[String]) -> String {
    let mut seen = HashSet::default();
    let distinct = listed.iter().filter(|text| seen.insert(*text));
    let spelled = distinct.map(|text| match is_key(text) || is_number(text) {
        true => text.clone(),
        false => quoted(text, Escapes::Controls),
    });
    format!("Enum({})", spelled.collect::<Vec<_>>().join(","))
}

/// The description, and what a model should know that the type does not say.
fn description(values: &Values) -> Option<String> {
    let kinds = values.kinds();
    let of_items = items_of(values).map(|items| &items.about);
    let own = values.about.description.as_ref();
    let form = (values.about.form.as_ref()).or(of_items.and_then(|about| about.form.as_ref()));
    let union = (kinds.len() > 1 && !values.is_anything()).then(|| kinds.join(" or "));
    let listed = values
        .texts
        .as_ref()
        .and_then(|texts| texts.listed.as_ref());
    let digits = listed.filter(|listed| listed.iter().all(|text| is_number(text)));
    let choice = digits.map(|listed| format!("one of {}", listed.join(", ")));
    let note = union
        .or(choice)
        .or(form.cloned())
        .map(|note| format!("({note})"));
    let parts = own.or(of_items.and_then(|about| about.description.as_ref()));
    let parts: Vec<_> = parts.cloned().into_iter().chain(note).collect();
    Some(parts.join(" ")).filter(|text| !text.is_empty())
}

impl Rows<'_> {
    fn union(&mut self, values: &Values) {
        let what = match values.kinds().len() {
            5 => "what a schema with no `type` asks for",
            _ => "a union",
        };
        self.unsaid.add(values.about.at, what);
    }

    fn members(&mut self, holder: Holder<'_>, objects: &Objects, may_require: bool) {
        // The name `a.b` would reach both that key and the member `b` of `a`.
        let keys = objects.properties.iter().map(|each| each.key.as_str());
        let shadowed: HashSet<_> = keys
            .filter_map(|key| Some(key.split_once('.')?.0))
            .collect();
        let is_top = holder.table.is_none() && holder.prefix.is_empty();
        for Property {
            key,
            values,
            is_required,
        } in &objects.properties
        {
            let name = format!("{}{}", holder.prefix, keys::escape_part(key));
            // Such an array may be written as a block of triples or of rules, which is no field.
            let may_be_block = match key.as_str() {
                "rel" => is_top && may_hold(values, may_be_triple),
                "rules" => may_hold(values, |items| items.texts.is_some()),
                _ => false,
            };
            let is_required = *is_required && may_require && !may_be_block;
            let terms = items_of(values).and_then(only_objects).and_then(terms_of);
            if let (Some(terms), true) = (terms, may_be_block && values.kinds().len() == 1) {
                self.relation_set(terms, values);
            } else {
                let may_enter = !shadowed.contains(key.split('.').next().unwrap_or(key));
                self.member(holder, &name, values, is_required, may_enter);
            }
        }
    }

    fn member(
        &mut self,
        holder: Holder<'_>,
        name: &str,
        values: &Values,
        is_needed: bool,
        may_enter: bool,
    ) {
        let value_type = self.type_of(values);
        let is_cell = holder.table.is_some();
        let mut bounds = match (&values.numbers, &values.texts, &values.arrays) {
            _ if value_type == ANY || value_type.starts_with("Enum") => Bounds::default(),
            (Some(numbers), ..) => numbers.bounds.clone(),
            (_, Some(texts), _) => texts.bounds.clone(),
            (.., Some(arrays)) => arrays.bounds.clone(),
            _ => Bounds::default(),
        };
        if let (Some(min), Some(max)) = (&bounds.min, &bounds.max)
            && min != max
            && nearest(min) >= nearest(max)
        {
            self.unsaid
                .add(values.about.at, "bounds that allow next to nothing");
            bounds = Bounds::default();
        }

        let may_be_empty = values
            .texts
            .as_ref()
            .is_some_and(|texts| match &texts.listed {
                Some(listed) => listed.iter().any(String::is_empty),
                None => texts.format.is_none() && texts.bounds.min.is_none(),
            });
        // An empty cell counts as a missing one, and a table as a field only if it is declared so.
        let may_seem_missing = match is_cell {
            true => may_be_empty && value_type != "String",
            false => {
                value_type != "List<Object>" && may_hold(values, |items| items.objects.is_some())
            }
        };
        let is_required = is_needed && !values.null && !may_seem_missing;
        if is_needed && may_seem_missing {
            self.unsaid
                .add(values.about.at, "that such a value must be there");
        }
        if is_cell && is_required && may_be_empty {
            bounds.min = Some(0.to_string());
        }

        let mut row = vec![
            cell(name),
            type_cell(&value_type),
            Some(is_required.to_string()),
        ];
        row.extend([
            bounds.min,
            bounds.max,
            description(values).and_then(|text| cell(&text)),
        ]);
        match holder.table {
            Some(table) => self.columns.push([vec![cell(table)], row].concat()),
            None => {
                row.insert(3, default_cell(values, &value_type));
                self.fields.push(row);
            }
        }

        let inner = match value_type.as_str() {
            "Object" => values.objects.as_ref(),
            "List<Object>" => items_of(values).and_then(only_objects),
            _ => None,
        };
        let Some(inner) = inner.filter(|inner| !inner.properties.is_empty()) else {
            return;
        };
        if !may_enter {
            self.unsaid
                .add(values.about.at, "the members of this, beside a dotted key");
        } else if value_type == "Object" {
            let prefix = &format!("{name}.");
            self.members(Holder { prefix, ..holder }, inner, true);
        } else {
            let table = holder
                .table
                .map_or(name.to_owned(), |outer| format!("{outer}.{name}"));
            let (table, prefix) = (Some(table.as_str()), "");
            self.members(Holder { table, prefix }, inner, true);
        }
    }

    /// The type of `values`, null aside.
    fn type_of(&mut self, values: &Values) -> String {
        let name = match values {
            _ if values.is_anything() => ANY,
            _ if values.kinds().len() > 1 => {
                self.union(values);
                ANY
            }
            Values {
                numbers: Some(numbers),
                ..
            } => {
                self.compares_numbers |= numbers.are_whole || numbers.listed.is_some();
                match &numbers.listed {
                    Some(listed) => return enum_of(listed),
                    None if numbers.are_whole => "Integer",
                    None => "Decimal",
                }
            }
            Values {
                texts: Some(texts), ..
            } => match &texts.listed {
                Some(listed) if listed.iter().all(|text| is_number(text)) => {
                    // Such an `Enum` would be read as numbers.
                    self.unsaid
                        .add(values.about.at, "a choice among texts that are all digits");
                    "String"
                }
                Some(listed) => return enum_of(listed),
                None => texts.format.unwrap_or("String"),
            },
            Values {
                arrays: Some(_), ..
            } => {
                let items = items_of(values).map(|items| {
                    let is_table = only_objects(items).is_some();
                    if let Some(inner) = items_of(items).and_then(only_objects)
                        && !inner.properties.is_empty()
                    {
                        self.unsaid
                            .add(items.about.at, "the members of objects in nested lists");
                    }
                    if is_table {
                        "Object".to_owned()
                    } else {
                        self.inner_type(items)
                    }
                });
                return format!("List<{}>", items.as_deref().unwrap_or(ANY));
            }
            Values {
                objects: Some(_), ..
            } => "Object",
            Values { booleans: true, .. } => "Boolean",
            Values { null: true, .. } => "Null",
            _ => {
                self.unsaid.add(values.about.at, "that no value is allowed");
                ANY
            }
        };
        name.to_owned()
    }

    /// The type of an item or a term, which has no row to make it optional or to bound it.
    fn inner_type(&mut self, values: &Values) -> String {
        if values.null && !values.kinds().is_empty() && !values.is_anything() {
            self.union(values);
            return ANY.to_owned();
        }
        let bounds = [
            values.numbers.as_ref().map(|numbers| &numbers.bounds),
            values.texts.as_ref().map(|texts| &texts.bounds),
            values.arrays.as_ref().map(|arrays| &arrays.bounds),
        ];
        if bounds
            .into_iter()
            .flatten()
            .any(|bounds| *bounds != Bounds::default())
        {
            self.unsaid
                .add(values.about.at, "the bounds of an item or a term");
        }
        self.type_of(values)
    }

    /// With no `relations`, any triple is allowed. The field is what `rel []` is.
    fn relation_set(&mut self, [subject, predicate, object]: [&Values; 3], values: &Values) {
        if values
            .arrays
            .as_ref()
            .is_some_and(|all| all.bounds != Bounds::default())
        {
            self.unsaid
                .add(values.about.at, "how many triples there are");
        }
        let description = description(values).and_then(|text| cell(&text));
        let (value_type, required) = (type_cell("List<Object>"), Some(false.to_string()));
        let row = vec![
            cell("rel"),
            value_type,
            required,
            None,
            None,
            None,
            description,
        ];
        self.fields.push(row);

        let listed = predicate
            .texts
            .as_ref()
            .and_then(|texts| texts.listed.as_ref());
        let Some(listed) = listed.filter(|listed| !listed.iter().any(String::is_empty)) else {
            return;
        };
        let types = [subject, object].map(|term| type_cell(&self.inner_type(term)));
        let mut seen = HashSet::default();
        for predicate in listed.iter().filter(|text| seen.insert(*text)) {
            self.relations
                .push([&[cell(predicate)], &types[..]].concat());
        }
    }

    fn write(&self, description: Option<&str>, lines: &mut LineWriter<Vec<u8>>) -> io::Result<()> {
        lines.version()?;
        lines.field(0, "kind", "Schema")?;
        if let Some(description) = description {
            lines.field(0, "description", quoted(description, Escapes::Controls))?;
        }
        if self.compares_numbers {
            lines.field(0, "numbers_by_value", "true")?;
        }
        for (name, header, rows) in [
            (
                "fields",
                "name,type,required,default,min,max,description",
                &self.fields,
            ),
            (
                "columns",
                "table,name,type,required,min,max,description",
                &self.columns,
            ),
            (
                "relations",
                "predicate,subject_type,object_type",
                &self.relations,
            ),
        ] {
            let is_used = |&(at, _): &(usize, &str)| rows.iter().any(|row| row[at].is_some());
            let used: Vec<_> = header.split(',').enumerate().filter(is_used).collect();
            if used.is_empty() {
                continue;
            }
            lines.blank_line()?;
            lines.table_header(0, name, used.iter().map(|&(_, column)| column))?;
            for row in rows {
                lines.row(
                    1,
                    used.iter()
                        .map(|&(at, _)| row[at].as_deref().unwrap_or("null")),
                )?;
            }
        }
        Ok(())
    }
}

fn may_be_triple(values: &Values) -> bool {
    let is_no_obstacle = |each: &Property| !each.is_required || TERMS.contains(&each.key.as_str());
    let objects = values.objects.as_ref();
    objects.is_some_and(|objects| objects.properties.iter().all(is_no_obstacle))
}

/// The default, if it surely has the type.
fn default_cell(values: &Values, value_type: &str) -> Option<String> {
    let default = values.about.default.as_ref()?;
    let listed = values
        .texts
        .as_ref()
        .and_then(|texts| texts.listed.as_ref());
    match value_type {
        "Boolean" if matches!(&**default, "true" | "false") => Some(default.clone()),
        "Integer" if default.parse::<i64>().is_ok() && is_number(default) => Some(default.clone()),
        "Decimal" if is_number(default) => Some(default.clone()),
        "String" if !default.is_empty() => cell(default),
        _ if value_type != ANY && listed?.contains(default) => cell(default),
        _ => None,
    }
}
