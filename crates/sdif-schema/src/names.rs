//! What a dotted name refers to in a document.

use foldhash::HashMap;
use sdif_parser::{Document, Object, Statement, Table};

/// The index of the top level among a document's objects.
pub(crate) const ROOT: usize = 0;

/// Whether any document may have the field `key`.
pub(crate) fn is_standard_field(key: &str) -> bool {
    matches!(key, "kind" | "id" | "schema" | "authority" | "lifecycle")
}

/// Something that has a name.
#[derive(Clone, Copy)]
pub(crate) enum Named<'d> {
    Statement(Statement<'d>),
    Column(Table<'d>, usize),
}

/// The top level, or an object.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'d> {
    pub(crate) object: Object<'d>,
    /// The index of the scope around it.
    pub(crate) parent: usize,
}

struct Member<'d> {
    statement: Statement<'d>,
    /// If the statement is an object, the index of its scope.
    own_scope: usize,
}

/// Every statement and column of a document, by its name.
pub(crate) struct NameIndex<'d> {
    /// The top level comes first.
    pub(crate) scopes: Vec<Scope<'d>>,
    /// The members of each scope, by their keys.
    members: Vec<HashMap<&'d str, Vec<Member<'d>>>>,
    longest_key: usize,
    pub(crate) tables: Vec<Table<'d>>,
}

impl<'d> NameIndex<'d> {
    pub(crate) fn new(doc: &'d Document<'d>) -> Self {
        let mut index = Self {
            scopes: vec![Scope {
                object: doc.root(),
                parent: ROOT,
            }],
            members: Vec::new(),
            longest_key: 0,
            tables: Vec::new(),
        };
        let mut scope = ROOT;
        while let Some(&Scope { object, .. }) = index.scopes.get(scope) {
            let mut members: HashMap<_, Vec<_>> = HashMap::default();
            for statement in object.statements() {
                let member = Member {
                    statement,
                    own_scope: index.scopes.len(),
                };
                members.entry(statement.key()).or_default().push(member);
                index.longest_key = index.longest_key.max(statement.key().len());
                match statement {
                    Statement::Object(object) => index.scopes.push(Scope {
                        object,
                        parent: scope,
                    }),
                    Statement::Table(table) => index.tables.push(table),
                    _ => {}
                }
            }
            index.members.push(members);
            scope += 1;
        }
        index
    }

    fn members(&self, scope: usize, key: &str) -> &[Member<'d>] {
        self.members[scope].get(key).map_or(&[], Vec::as_slice)
    }

    /// What `name` reaches from the object `scope`: a key, `object.key` or `table.column`.
    pub(crate) fn resolve(&self, scope: usize, name: &str) -> Vec<Named<'d>> {
        let mut found = Vec::new();
        let mut pending = vec![(scope, name)];
        while let Some((scope, name)) = pending.pop() {
            for member in self.members(scope, name) {
                found.push(Named::Statement(member.statement));
            }
            // Keys may hold dots themselves, so every dot is tried.
            for (dot, _) in name.match_indices('.') {
                if dot > self.longest_key {
                    break;
                }
                let rest = &name[dot + 1..];
                for member in self.members(scope, &name[..dot]) {
                    match member.statement {
                        Statement::Object(_) => pending.push((member.own_scope, rest)),
                        Statement::Table(table) => {
                            if let Some(column) = table.column_index(rest) {
                                found.push(Named::Column(table, column));
                            }
                        }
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
            let Scope { object, parent } = self.scopes[scope];
            prefix.insert_str(0, &format!("{}.", sdif_diagnostic::shown(object.key())));
            scope = parent;
        }
        prefix
    }
}
