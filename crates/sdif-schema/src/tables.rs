//! Which tables of a document a schema speaks of, and by what names.
//!
//! A table of the top level goes by its key. One that is inside an object, or inside each row of
//! another table, goes by a dotted name such as `orders.lines`. Only the objects and rows on the way to
//! such a declared name are entered.

use std::borrow::Cow;

use sdif_lexer::keys::VALUE;
use sdif_parser::data::{Layout, Name, Node, Record, Records};
use sdif_parser::{Document, Object, Statement};

use crate::schema::{Declared, Schema};

/// A table, with the name that a schema has for it.
#[derive(Clone, Debug)]
pub(crate) struct NamedTable<'d> {
    /// Its key, after those of whatever it is inside.
    pub(crate) name: Cow<'d, str>,
    /// Its rows.
    pub(crate) records: Records<'d>,
}

/// An object, a row or a header in which the schema expects a table.
pub(crate) struct Holder<'d> {
    pub(crate) name: String,
    pub(crate) statement: Statement<'d>,
}

/// What [`Tables::of`] found, in source order.
#[derive(Default)]
pub(crate) struct Tables<'d> {
    /// Those of the top level, and the declared ones inside.
    pub(crate) all: Vec<NamedTable<'d>>,
    holders: Vec<Holder<'d>>,
    /// What has the name of a declared table, and is something else.
    pub(crate) impostors: Vec<(Cow<'d, str>, Statement<'d>)>,
}

impl<'d> Tables<'d> {
    pub(crate) fn of(doc: &'d Document<'d>, schema: &Schema) -> Self {
        let mut tables = Self::default();
        if let Some(whole) = whole_table(doc) {
            tables.visit(VALUE.into(), whole.statement(), true, schema);
        }
        for statement in doc.statements() {
            tables.visit(statement.key().into(), statement, true, schema);
        }
        tables
    }

    fn visit(
        &mut self,
        name: Cow<'d, str>,
        statement: Statement<'d>,
        is_top: bool,
        schema: &Schema,
    ) {
        let is_declared = schema.declares_table(&name);
        let records = Records::of(statement);
        match records {
            Some(records) if is_top || is_declared => self.all.push(NamedTable {
                name: name.clone(),
                records,
            }),
            None if is_declared => self.impostors.push((name.clone(), statement)),
            _ => {}
        }
        if !schema.has_tables_inside(&name) {
            return;
        }
        match (records, statement) {
            (Some(rows @ Records::Rows(_)), _) if !rows.is_empty() => {
                self.holders.push(Holder {
                    name: name.into_owned(),
                    statement,
                });
            }
            (Some(blocks), _) if is_declared || !blocks.is_empty() => {
                for row in blocks.iter() {
                    if let Record::Block(block) = row {
                        self.enter(&name, block, schema);
                    }
                }
            }
            (_, Statement::Object(object)) => self.enter(&name, object, schema),
            _ => {}
        }
    }

    /// The holders that have the dotted `name`.
    pub(crate) fn holders_called(&self, name: &str) -> impl Iterator<Item = &Holder<'d>> {
        self.holders
            .iter()
            .filter(move |holder| Name::new(&holder.name) == Name::new(name))
    }

    fn enter(&mut self, name: &str, object: Object<'d>, schema: &Schema) {
        self.holders.push(Holder {
            name: name.to_owned(),
            statement: Statement::Object(object),
        });
        for member in object.statements() {
            self.visit(
                format!("{name}.{}", member.key()).into(),
                member,
                false,
                schema,
            );
        }
    }
}

fn whole_table<'d>(doc: &'d Document<'d>) -> Option<Records<'d>> {
    Records::of_node(Node::root(doc)).filter(|table| table.statement().key().is_empty())
}

/// The tables of the top level, or the document itself if it is one.
pub(crate) fn top_level_tables<'d>(doc: &'d Document<'d>) -> impl Iterator<Item = Records<'d>> {
    whole_table(doc)
        .into_iter()
        .chain(doc.statements().filter_map(Records::of))
}

/// The members of a block, each with its column's name. Those of an object inside follow it as
/// `price.amount`, if some of `columns` are named so.
pub(crate) fn cells_of_block<'d>(
    row: Record<'d>,
    columns: &Declared,
) -> Vec<(Cow<'d, str>, Statement<'d>)> {
    let mut cells: Vec<_> = row
        .members()
        .map(|member| (Cow::from(member.key()), member))
        .collect();
    let mut next = 0;
    while let Some((name, member)) = cells.get(next) {
        next += 1;
        if let Statement::Object(object) = *member
            && columns.has_members_of(name)
            && Layout::of(object) == Layout::Map
        {
            let inner: Vec<_> = object
                .statements()
                .map(|each| (format!("{name}.{}", each.key()).into(), each))
                .collect();
            cells.splice(next..next, inner);
        }
    }
    cells
}
