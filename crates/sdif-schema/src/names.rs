//! What a dotted name refers to in a document.

use foldhash::HashMap;
use sdif_parser::{Document, Object, Statement, Table};

/// The index of the top level among a document's objects.
pub(crate) const ROOT: usize = 0;

/// Something that has a name.
#[derive(Clone, Copy)]
pub(crate) enum Named<'d> {
    Statement(Statement<'d>),
    Column(Table<'d>, usize),
}

/// Every statement and column of a document, by its name.
pub(crate) struct NameIndex<'d> {
    /// Each object with the index of its parent, the top level first.
    pub(crate) objects: Vec<(Object<'d>, usize)>,
    /// The members of each object. One that is an object comes with its own index.
    members: Vec<HashMap<&'d str, Vec<(Statement<'d>, usize)>>>,
    longest_key: usize,
    pub(crate) tables: Vec<Table<'d>>,
}

impl<'d> NameIndex<'d> {
    pub(crate) fn new(doc: &'d Document<'d>) -> Self {
        let mut index = Self {
            objects: vec![(doc.root(), ROOT)],
            members: Vec::new(),
            longest_key: 0,
            tables: Vec::new(),
        };
        let mut scope = ROOT;
        while let Some(&(object, _)) = index.objects.get(scope) {
            index.members.push(HashMap::default());
            for statement in object.statements() {
                index.members[scope]
                    .entry(statement.key())
                    .or_default()
                    .push((statement, index.objects.len()));
                index.longest_key = index.longest_key.max(statement.key().len());
                match statement {
                    Statement::Object(inner) => index.objects.push((inner, scope)),
                    Statement::Table(table) => index.tables.push(table),
                    _ => {}
                }
            }
            scope += 1;
        }
        index
    }

    /// What `name` reaches from the object `scope`: a key, `object.key` or `table.column`.
    pub(crate) fn resolve(&self, scope: usize, name: &str) -> Vec<Named<'d>> {
        let mut found = Vec::new();
        let mut pending = vec![(scope, name)];
        while let Some((scope, name)) = pending.pop() {
            let members = |key: &str| self.members[scope].get(key).into_iter().flatten().copied();
            found.extend(members(name).map(|(statement, _)| Named::Statement(statement)));
            // Keys may hold dots themselves, so every dot is tried.
            for (dot, _) in name
                .match_indices('.')
                .take_while(|(dot, _)| *dot <= self.longest_key)
            {
                for (statement, own) in members(&name[..dot]) {
                    match statement {
                        Statement::Object(_) => pending.push((own, &name[dot + 1..])),
                        Statement::Table(table) => found.extend(
                            table
                                .column_index(&name[dot + 1..])
                                .map(|column| Named::Column(table, column)),
                        ),
                        _ => {}
                    }
                }
            }
        }
        found
    }

    /// The dotted path of the object `scope`, with a final dot; nothing for the top level.
    pub(crate) fn prefix(&self, mut scope: usize) -> String {
        let mut prefix = String::new();
        while scope != ROOT {
            let (object, parent) = self.objects[scope];
            prefix.insert_str(0, &format!("{}.", sdif_diagnostic::shown(object.key())));
            scope = parent;
        }
        prefix
    }
}
