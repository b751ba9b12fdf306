//! What a dotted name, as schemas and rules write one, reaches in a document.
//!
//! Unlike a path, such a name may reach many parts. `a.b` is the key `a.b`, the key `b` of each
//! object `a`, and the column `b` of each table `a`.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::{Name, RecordColumn, Records, Role};
use crate::{Document, Object, Statement};

/// Something that has a name.
#[derive(Clone, Copy, Debug)]
pub enum Named<'d> {
    /// A field, an object, a table or a narrative.
    Statement(Statement<'d>),
    /// A column of a table.
    Column(Records<'d>, RecordColumn<'d>),
}

/// The top level, or an object.
#[derive(Clone, Copy, Debug)]
pub struct Level<'d> {
    /// What stands there.
    pub object: Object<'d>,
    /// The index of the level around it.
    pub parent: usize,
}

struct Indexed<'d> {
    statement: Statement<'d>,
    /// If the statement is an object, the index of its level.
    own_level: usize,
    /// If it is a table, its columns. Few are ever asked for.
    columns: OnceCell<Box<Columns<'d>>>,
}

type Columns<'d> = HashMap<Name<'d>, (Records<'d>, RecordColumn<'d>)>;

/// Every statement of a document, by its level and its name.
pub struct Outline<'d> {
    levels: Vec<Level<'d>>,
    members: Vec<HashMap<Name<'d>, Vec<Indexed<'d>>>>,
    longest_key: usize,
}

impl<'d> Outline<'d> {
    /// The index of the top level.
    pub const ROOT: usize = 0;

    /// The outline of `doc`.
    pub fn of(doc: &'d Document<'d>) -> Self {
        let mut outline = Self {
            levels: vec![Level {
                object: doc.root(),
                parent: Self::ROOT,
            }],
            members: Vec::new(),
            longest_key: 0,
        };
        let mut level = Self::ROOT;
        while let Some(&Level { object, .. }) = outline.levels.get(level) {
            let mut members: HashMap<_, Vec<_>> = HashMap::default();
            for statement in object.statements() {
                members
                    .entry(Name::of(statement))
                    .or_default()
                    .push(Indexed {
                        statement,
                        own_level: outline.levels.len(),
                        columns: OnceCell::new(),
                    });
                outline.longest_key = outline.longest_key.max(statement.key().len());
                if let Statement::Object(object) = statement {
                    outline.levels.push(Level {
                        object,
                        parent: level,
                    });
                }
            }
            outline.members.push(members);
            level += 1;
        }
        outline
    }

    /// Every level. One is known by its index here.
    pub fn levels(&self) -> &[Level<'d>] {
        &self.levels
    }

    /// What `name` reaches from `level`: a key, `object.key` or `table.column`.
    pub fn resolve(&self, level: usize, name: &str) -> Vec<Named<'d>> {
        self.reach(level, name, false)
    }

    /// Of those, only what spells each key as `name` does.
    pub fn resolve_as_spelled(&self, level: usize, name: &str) -> Vec<Named<'d>> {
        self.reach(level, name, true)
    }

    fn reach(&self, level: usize, name: &str, as_spelled: bool) -> Vec<Named<'d>> {
        // An escaped `__item` is a key of the data, and not the mark of a block.
        let is_meant = |statement: Statement<'_>, key: &str| {
            statement.key() == key || (!as_spelled && Role::of(statement) == Role::Member)
        };
        // No escape is longer than this for each byte that it stands for.
        const MOST_GROWTH: usize = "_x00000020_".len();

        let mut found = Vec::new();
        let mut pending = vec![(level, name)];
        while let Some((level, name)) = pending.pop() {
            found.extend(
                called(&self.members[level], name)
                    .into_iter()
                    .flatten()
                    .filter(|member| is_meant(member.statement, name))
                    .map(|member| Named::Statement(member.statement)),
            );
            // Keys may hold dots themselves, so every dot is tried.
            for (dot, _) in name.match_indices('.') {
                if dot > self.longest_key * MOST_GROWTH {
                    break;
                }
                let rest = &name[dot + 1..];
                for member in called(&self.members[level], &name[..dot])
                    .into_iter()
                    .flatten()
                {
                    if !is_meant(member.statement, &name[..dot]) {
                        continue;
                    }
                    if let Statement::Object(_) = member.statement {
                        pending.push((member.own_level, rest));
                    }
                    let columns = member.columns.get_or_init(|| columns_of(member.statement));
                    if let Some(&(table, column)) = called(columns, rest) {
                        found.push(Named::Column(table, column));
                    }
                }
            }
        }
        found
    }

    /// The dotted name of `level`, with a final dot; nothing for the top level.
    pub fn prefix(&self, mut level: usize) -> String {
        let mut prefix = String::new();
        while level != Self::ROOT {
            let Level { object, parent } = self.levels[level];
            prefix.insert_str(0, &format!("{}.", sdif_diagnostic::shown(object.key())));
            level = parent;
        }
        prefix
    }
}

fn columns_of(statement: Statement<'_>) -> Box<Columns<'_>> {
    let mut columns = Columns::default();
    if let Some(table) = Records::of(statement) {
        for column in table.columns() {
            columns.entry(column.name).or_insert((table, column));
        }
    }
    Box::new(columns)
}

fn called<'a, T>(by_name: &'a HashMap<Name<'a>, T>, name: &'a str) -> Option<&'a T> {
    by_name.get(&Name::new(name))
}
