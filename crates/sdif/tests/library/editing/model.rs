//! A plain JSON model of a document, and random edits to make to both.

use std::collections::BTreeSet;

use fastrand::Rng;
use sdif::{DataPath, DocumentMut, Term, Triple};
use serde_json::{Map, Value, json};

use crate::generate::awkward_text;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Model {
    /// All but the triples and the top-level rules.
    pub(super) data: Value,
    pub(super) triples: BTreeSet<Triple>,
    pub(super) rules: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Key {
    Name(String),
    Index(usize),
}

#[derive(Clone, Debug)]
pub(super) enum Edit {
    Set(Vec<Key>, Value),
    Remove(Vec<Key>),
    Push(Vec<Key>, Value),
    Rename(Vec<Key>, String),
    /// Of a table, a column with its value for each row, or none to remove it.
    Column(Vec<Key>, String, Option<Value>),
    Link(Triple),
    Unlink(Triple),
    AddRule(String),
    RemoveRule(String),
}

impl Model {
    /// The model of `text`, if that is valid, and JSON reads it as a map with plain keys.
    pub(super) fn of(text: &str) -> Option<Self> {
        let doc = sdif::parse(text).ok()?;
        let mut data: Value = serde_json::from_str(&sdif::to_json(&doc).ok()?).unwrap();
        let triples: BTreeSet<_> = doc.relations().map(Triple::from).collect();
        let rules: BTreeSet<_> = doc.rules().map(|rule| rule.text().to_owned()).collect();
        let members = data.as_object_mut()?;
        if !triples.is_empty() {
            members.remove("rel");
        }
        if !rules.is_empty() {
            members.remove("rules");
        }
        Some(Self {
            data,
            triples,
            rules,
        })
    }

    fn at(&mut self, path: &[Key]) -> &mut Value {
        let mut value = &mut self.data;
        for key in path {
            value = match key {
                Key::Name(name) => &mut value[name],
                Key::Index(index) => &mut value[index],
            };
        }
        value
    }

    pub(super) fn apply(&mut self, edit: &Edit) {
        match edit.clone() {
            Edit::Set(path, value) => *self.at(&path) = value,
            Edit::Push(path, value) => self.at(&path).as_array_mut().unwrap().push(value),
            Edit::Remove(mut path) => match (path.pop().unwrap(), self.at(&path)) {
                (Key::Name(name), map) => drop(map.as_object_mut().unwrap().remove(&name)),
                (Key::Index(index), list) => drop(list.as_array_mut().unwrap().remove(index)),
            },
            Edit::Rename(mut path, new) => {
                if let (Some(Key::Name(old)), Value::Object(map)) = (path.pop(), self.at(&path)) {
                    let value = map.remove(&old).unwrap();
                    map.insert(new, value);
                }
            }
            Edit::Column(path, name, value) => {
                for row in self.at(&path).as_array_mut().unwrap() {
                    match &value {
                        Some(value) => row[&name] = value.clone(),
                        None => drop(row.as_object_mut().unwrap().remove(&name)),
                    }
                }
            }
            Edit::Link(triple) => drop(self.triples.insert(triple)),
            Edit::Unlink(triple) => drop(self.triples.remove(&triple)),
            Edit::AddRule(rule) => drop(self.rules.insert(rule)),
            Edit::RemoveRule(rule) => drop(self.rules.remove(&rule)),
        }
    }

    /// An edit that JSON can make. SDIF refuses a few of them, such as removing a cell.
    pub(super) fn random_edit(&mut self, random: &mut Rng) -> Edit {
        let mut path = Vec::new();
        while (path.is_empty() || random.u8(..4) > 0)
            && let Some(key) = random_key(self.at(&path), random)
        {
            path.push(key);
        }
        let triple = random.choice(self.triples.iter()).cloned();
        let rule = random.choice(self.rules.iter()).cloned();
        let is_plain_row = |row: &Value| {
            let is_plain = |key: &String| !["rules", "-", "__item", "__value"].contains(&&**key);
            row.as_object()
                .is_some_and(|cells| cells.keys().all(is_plain))
        };
        match (random.u8(..15), self.at(&path).clone()) {
            (11.., Value::Array(rows)) if !rows.is_empty() && rows.iter().all(is_plain_row) => {
                match random_key(&rows[0], random) {
                    Some(Key::Name(name)) if random.bool() => Edit::Column(path, name, None),
                    _ => Edit::Column(path, random_name(random), Some(random_scalar(random))),
                }
            }
            (12, _) if matches!(path.last(), Some(Key::Name(_))) => {
                Edit::Rename(path, random_name(random))
            }
            (13.., old @ (Value::Object(_) | Value::Array(_))) if !path.is_empty() => {
                Edit::Set(path, varied(old, random))
            }
            (0 | 1, _) => {
                let mut name = || ["a", "b", "c", "owner", "x y"][random.usize(..5)];
                Edit::Link(Triple::new(name(), name(), awkward_text(random)))
            }
            (2, _) if triple.is_some() => Edit::Unlink(triple.unwrap()),
            (3, _) if rule.is_some() && random.bool() => Edit::RemoveRule(rule.unwrap()),
            (3, _) => Edit::AddRule(format!("(warn missing(r{}))", random.u8(..4))),
            (4 | 5, _) if !path.is_empty() => Edit::Remove(path),
            (6..=8, Value::Array(items)) => Edit::Push(path, like(items.first(), random)),
            (6..=8, Value::Object(_)) => {
                path.push(Key::Name(random_name(random)));
                Edit::Set(path, random_value(random, 2))
            }
            (9, _) | (_, Value::Object(_)) if path.len() < 2 => Edit::Set(
                vec![Key::Name(random_name(random))],
                random_value(random, 2),
            ),
            (_, old) => Edit::Set(path, like(Some(&old), random)),
        }
    }
}

impl Edit {
    pub(super) fn make(&self, doc: &mut DocumentMut) -> sdif::Result<()> {
        let terms = |triple: &Triple| {
            [triple.subject(), triple.predicate(), triple.object()]
                .map(|term| Term::parse(term.spelling()).unwrap())
        };
        match self {
            Self::Set(path, value) => doc.set(spelled(path), value),
            Self::Remove(path) => doc.remove(spelled(path)),
            Self::Push(path, value) => doc.push_row(spelled(path), value),
            Self::Rename(path, name) => doc.rename(spelled(path), name),
            Self::Column(path, name, value) => {
                let column = format!("{}[*].{}", spelled(path), DataPath::new().key(name));
                match value {
                    Some(value) => doc.set(column, value),
                    None => doc.remove(column),
                }
            }
            Self::Link(triple) | Self::Unlink(triple) => match (self, terms(triple)) {
                (Self::Link(_), [s, p, o]) => doc.link(s, p, o),
                (_, [s, p, o]) => doc.unlink(s, p, o),
            },
            Self::AddRule(rule) => doc.add_rule(rule),
            Self::RemoveRule(rule) => doc.remove_rule(rule),
        }
    }
}

pub(super) fn spelled(path: &[Key]) -> DataPath {
    path.iter().fold(DataPath::new(), |path, key| match key {
        Key::Name(name) => path.key(name),
        Key::Index(index) => path.index(*index),
    })
}

/// A key of `value`. Not one that gives its object another shape, or that holds a set.
fn random_key(value: &Value, random: &mut Rng) -> Option<Key> {
    match value {
        Value::Array(items) => random.choice(0..items.len()).map(Key::Index),
        Value::Object(members)
            if !["-", "__item", "__value"]
                .iter()
                .any(|&key| members.contains_key(key)) =>
        {
            let names: Vec<_> = members.keys().filter(|name| *name != "rules").collect();
            random.choice(names).cloned().map(Key::Name)
        }
        _ => None,
    }
}

fn random_name(random: &mut Rng) -> String {
    format!(
        "n{}",
        if random.u8(..4) == 0 {
            awkward_text(random)
        } else {
            random.u8(..6).to_string()
        }
    )
}

fn random_scalar(random: &mut Rng) -> Value {
    match random.u8(..8) {
        0 => json!(null),
        1 => json!(random.bool()),
        2 => json!(random.i32(..)),
        3 => json!(format!(
            "{}\n{}",
            awkward_text(random),
            awkward_text(random)
        )),
        _ => json!(awkward_text(random)),
    }
}

fn random_value(random: &mut Rng, depth: usize) -> Value {
    let len = random.usize(..3);
    match random.u8(..if depth == 0 { 1 } else { 6 }) {
        3 => (0..len).map(|_| random_value(random, depth - 1)).collect(),
        4 => (0..len)
            .map(|_| (random_name(random), random_value(random, depth - 1)))
            .collect(),
        5 => (0..=len)
            .map(|row| json!({"id": row, "n": random_scalar(random)}))
            .collect(),
        _ => random_scalar(random),
    }
}

/// A value that can mostly stand where `old` does.
fn like(old: Option<&Value>, random: &mut Rng) -> Value {
    match old {
        Some(Value::Object(members)) if members.values().all(|each| !each.is_object()) => {
            let cells = members
                .keys()
                .filter(|key| *key != "rules")
                .map(|key| (key.clone(), random_scalar(random)));
            Value::Object(cells.collect::<Map<_, _>>())
        }
        _ if random.u8(..4) == 0 => random_value(random, 2),
        _ => random_scalar(random),
    }
}

/// `value` with some of its parts moved, removed or changed.
fn varied(mut value: Value, random: &mut Rng) -> Value {
    match &mut value {
        Value::Array(items) => {
            random.shuffle(items);
            items.retain(|_| random.u8(..4) > 0);
            items.push(like(items.first(), random));
        }
        Value::Object(members) => {
            members.retain(|key, _| key != "rules" && random.u8(..4) > 0);
            for member in members.values_mut() {
                *member = varied(member.take(), random);
            }
        }
        _ if random.bool() => return random_scalar(random),
        _ => {}
    }
    value
}
