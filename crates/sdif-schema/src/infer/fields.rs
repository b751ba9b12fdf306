//! The fields of the documents, each under its dotted path.

use sdif_lexer::keys::ITEM;
use sdif_parser::data::Node;
use sdif_parser::{Document, Object, Statement};

use super::by_name::ByName;
use super::keys::DocumentKeys;
use super::tables::Tables;
use super::values::{Role, Values};
use super::{InferredValue, Presence};
use crate::is_schema::is_standard_field;

/// An object with more members than this may be a map, whose keys are data.
const MOST_RECORD_MEMBERS: usize = 16;
/// The same for the top level, where even a plain record has many.
const MOST_TOP_LEVEL_MEMBERS: usize = 100;
/// This keeps the paths, taken together, in proportion to the documents.
const LONGEST_PATH: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Fields {
    /// The key `a.b`, and `b` inside `a:`, are one entry, as they are to a schema.
    by_path: ByName<Field>,
    top_level: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
struct Field {
    values: Values,
    documents: Presence,
    has_null: bool,
    is_top_level: bool,
    /// The entries that were first met inside this object.
    members: Vec<usize>,
}

/// Whether a schema can say more of `path` than that it may be there.
///
/// A path through the items of a list would stand for all of them at once.
fn is_describable(path: &str) -> bool {
    path.len() <= LONGEST_PATH && !path.split('.').any(|key| key == ITEM || key == "-")
}

impl Fields {
    /// Adds `doc`, which is the document of this `number`.
    pub(super) fn add(&mut self, doc: &Document<'_>, number: usize) {
        self.add_members(doc.root(), None, &mut String::new(), number);
    }

    /// `path` is that of `object`, with a final dot. It is left as it was found.
    fn add_members(
        &mut self,
        object: Object<'_>,
        parent: Option<usize>,
        path: &mut String,
        number: usize,
    ) {
        let prefix_len = path.len();
        for statement in object.statements() {
            path.truncate(prefix_len);
            path.push_str(statement.key());
            let is_describable = is_describable(path);
            if matches!(statement, Statement::Table(_)) || (parent.is_some() && !is_describable) {
                continue;
            }
            let index = self.place(path, parent);
            if !is_describable {
                continue;
            }
            let field = &mut self.by_path[index];
            field.documents.note(number);
            match statement {
                Statement::Field(null) if null.value().is_null() => field.has_null = true,
                // A field has one value, which could be a key by chance, so it is never a `Ref`.
                _ => field
                    .values
                    .add_node(Node::of(statement), &DocumentKeys::default()),
            }
            if let Statement::Object(inner) = statement {
                path.push('.');
                self.add_members(inner, Some(index), path, number);
            }
        }
        path.truncate(prefix_len);
    }

    /// The index of the entry for `path`, which stands in the object `parent`.
    fn place(&mut self, path: &str, parent: Option<usize>) -> usize {
        let new_index = self.by_path.len();
        let index = self.by_path.index_of(path);
        match parent {
            Some(parent) if index == new_index => self.by_path[parent].members.push(index),
            None if !self.by_path[index].is_top_level => {
                self.by_path[index].is_top_level = true;
                self.top_level.push(index);
            }
            _ => {}
        }
        index
    }

    pub(super) fn infer(&self, documents: usize, tables: &Tables) -> Vec<InferredValue> {
        let is_map = self.top_level.len() > MOST_TOP_LEVEL_MEMBERS
            && self.look_like_data(&self.top_level, documents);
        let mut rows = Vec::new();
        // Every top-level key is declared, or one could be taken for a misspelling of another.
        for &index in &self.top_level {
            if !tables.fully_describe(self.by_path.name(index)) {
                rows.push(self.row(index, documents));
            }
            if !is_map {
                self.push_members(index, documents, &mut rows);
            }
        }
        rows
    }

    fn push_members(&self, index: usize, documents: usize, rows: &mut Vec<InferredValue>) {
        let object = &self.by_path[index];
        if object.members.len() > MOST_RECORD_MEMBERS
            && self.look_like_data(&object.members, object.documents.count)
        {
            return;
        }
        for &member in &object.members {
            if self.by_path[member].is_top_level {
                continue;
            }
            let rows_before = rows.len();
            self.push_members(member, documents, rows);
            // An inner object needs no row of its own where its members have theirs.
            if rows.len() == rows_before {
                rows.push(self.row(member, documents));
            }
        }
    }

    /// Whether many `members` of an object, which is in so many `documents`, are a map's entries.
    ///
    /// They are if all their values are of one sort, or if most of them are rare.
    fn look_like_data(&self, members: &[usize], documents: usize) -> bool {
        let mut sorts = Vec::new();
        let mut rare_count = 0;
        for &index in members {
            let member = &self.by_path[index];
            if !is_standard_field(self.by_path.name(index)) {
                sorts.push(member.values.sort);
            }
            rare_count += usize::from(member.documents.count * 2 < documents);
        }
        sorts.dedup();
        sorts.len() == 1 || rare_count * 2 > members.len()
    }

    fn row(&self, index: usize, documents: usize) -> InferredValue {
        let (name, field) = (self.by_path.name(index), &self.by_path[index]);
        let role = if name == "id" { Role::Name } else { Role::Data };
        InferredValue {
            name: name.to_owned(),
            value_type: field.values.narrowest_type(role).to_string(),
            required: field.documents.count == documents && !field.has_null,
        }
    }
}
