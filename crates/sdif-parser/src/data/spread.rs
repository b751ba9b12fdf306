//! An object whose members stand as cells of its row.
//!
//! If a schema declares `price` as an `Object`, then the row `A1⇥9.50⇥EUR` under
//! `items[sku,price.amount,price.currency]` is `{"sku":"A1","price":{"amount":9.50,"currency":"EUR"}}`.
//! An optional object of which no cell has a value is null.

use foldhash::{HashMap, HashSet};
use sdif_lexer::keys::unescape;

use super::typing::ReadAs;
use super::{Member, Members, Node, Record, Records, Shape, Typings};
use crate::{Document, Limits, Span, Value};

/// Whether `cell` is empty or `null`.
pub fn is_blank(cell: Value<'_>) -> bool {
    cell.spelling().is_empty() || cell.is_null()
}

/// The spread objects of a document, by where the key of their table or block starts.
#[derive(Clone, Debug, Default)]
pub(super) struct SpreadObjects(HashMap<usize, Vec<Declared>>);

#[derive(Clone, Debug)]
struct Declared {
    /// With its final dot. An outer object is listed before those inside it.
    prefix: String,
    is_optional: bool,
}

impl SpreadObjects {
    pub(super) fn add(&mut self, holder: usize, name: &str, is_optional: bool) {
        self.0.entry(holder).or_default().push(Declared {
            prefix: format!("{name}."),
            is_optional,
        });
    }

    #[inline]
    pub(super) fn are_in(&self, holder: Span) -> bool {
        !self.0.is_empty() && self.0.contains_key(&holder.start())
    }
}

/// Has every dotted column of `doc` read as a member of an object, whether or not a schema says so.
///
/// Columns stay flat where that would repeat a key, as `a.b` does beside `a`.
pub fn unflatten(doc: &mut Document<'_>) {
    let mut spread = doc.tree.typings.spread.clone();
    for records in Records::all(doc) {
        let Records::Rows(table) = records else {
            continue;
        };
        let mut objects = spread.0.remove(&table.key.start()).unwrap_or_default();
        let names = || table.columns().map(|column| column.name());
        let declared = objects
            .iter()
            .map(|object| &object.prefix[..object.prefix.len() - 1]);
        let parts =
            |name: &str| Vec::from_iter(name.split('.').map(|part| unescape(part).into_owned()));
        let mut taken: HashSet<_> = names().map(parts).chain(declared.map(parts)).collect();
        for name in names().filter(|name| !name.split('.').any(str::is_empty)) {
            for (dot, _) in name.match_indices('.').take(Limits::MAX_DEPTH) {
                if taken.insert(parts(&name[..dot])) {
                    let (prefix, is_optional) = (name[..=dot].to_owned(), false);
                    objects.push(Declared {
                        prefix,
                        is_optional,
                    });
                }
            }
        }
        if !objects.is_empty() {
            objects.sort_by_key(|object| object.prefix.len());
            spread.0.insert(table.key.start(), objects);
        }
    }
    doc.tree.typings.spread = spread;
}

/// One such object in one row.
#[derive(Clone, Copy, Debug)]
pub struct Spread<'d> {
    row: Record<'d>,
    /// Its position among the row's objects.
    index: u32,
}

impl<'d> Spread<'d> {
    pub(super) fn span(self) -> std::ops::Range<usize> {
        self.row.span()
    }

    pub(super) fn shape(self) -> Shape<'d> {
        Shape::Map(members_under(
            self.row,
            &objects_of(self.row)[self.index as usize].prefix,
        ))
    }

    /// The object, or one of its cells as a null.
    fn node(self, cells: &[(&str, Node<'d>)]) -> Node<'d> {
        let Declared {
            prefix,
            is_optional,
        } = &objects_of(self.row)[self.index as usize];
        let mut null = None;
        for (_, cell) in cells.iter().filter(|(name, _)| name.starts_with(prefix)) {
            match *cell {
                Node::Value(value) if *is_optional && is_blank(value) => {
                    null = Some(value.read_as(ReadAs::Null))
                }
                _ => return Node::Spread(self),
            }
        }
        null.map_or(Node::Spread(self), Node::Value)
    }
}

fn objects_of(row: Record<'_>) -> &[Declared] {
    let (doc, holder) = match row {
        Record::Row(row) => (row.table.doc, row.table.key),
        Record::Block(block) => (block.doc, block.key),
    };
    doc.tree
        .typings
        .spread
        .0
        .get(&holder.start())
        .map_or(&[], Vec::as_slice)
}

fn cells_of(row: Record<'_>) -> Vec<(&str, Node<'_>)> {
    match row {
        Record::Row(row) => row
            .table
            .columns()
            .map(|column| column.name())
            .zip(Typings::cells(row).map(Node::Value))
            .collect(),
        Record::Block(_) => row
            .cells()
            .map(|(name, cell)| (name.written(), cell))
            .collect(),
    }
}

/// The members of the object that has `prefix`, or with none, of the row itself.
pub(super) fn members_under<'d>(row: Record<'d>, prefix: &str) -> Members<'d> {
    let objects = objects_of(row);
    let mut members = Vec::new();
    let mut seen = HashSet::default();
    let cells = cells_of(row);
    for &(name, cell) in &cells {
        let Some(key) = name.strip_prefix(prefix) else {
            continue;
        };
        let is_around = |object: &Declared| {
            object.prefix.len() > prefix.len() && name.starts_with(&object.prefix)
        };
        let (key, value) = match objects.iter().position(is_around) {
            None => (key, cell),
            Some(index) if seen.insert(index) => {
                let key = &name[prefix.len()..objects[index].prefix.len() - 1];
                (
                    key,
                    Spread {
                        row,
                        index: index as u32,
                    }
                    .node(&cells),
                )
            }
            Some(_) => continue,
        };
        members.push(Member {
            key: unescape(key),
            key_span: cell.span().into(),
            value,
        });
    }
    if let Record::Block(block) = row
        && prefix.is_empty()
        && block.rules().next().is_some()
    {
        members.push(Member::implied("rules", Node::Rules(block)));
    }
    Members::listed(members)
}
