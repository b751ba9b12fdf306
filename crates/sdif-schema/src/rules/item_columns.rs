//! The columns of tables that are written as `__item` blocks, as rules see them.

use foldhash::HashMap;
use sdif_parser::{Object, Statement};

use crate::item_table::ItemTable;
use crate::names::{NameIndex, Named};

/// The members of one name, over all the items of one table.
pub(super) struct ItemColumn<'d> {
    pub(super) table: ItemTable<'d>,
    pub(super) name: &'d str,
    /// The index of the scope that the table stands in.
    pub(super) scope: usize,
    /// In the order of their items.
    pub(super) cells: Vec<ItemCell<'d>>,
    item_count: usize,
}

pub(super) struct ItemCell<'d> {
    pub(super) row: usize,
    pub(super) member: Statement<'d>,
}

impl<'d> ItemColumn<'d> {
    pub(super) fn path(&self, row: usize) -> String {
        format!("{}[{row}].{}", self.table.name(), self.name)
    }

    /// How many items have no such member.
    pub(super) fn gap_count(&self) -> usize {
        self.item_count - self.cells.chunk_by(|a, b| a.row == b.row).count()
    }

    /// Those items, with their indices.
    pub(super) fn gaps(&self) -> impl Iterator<Item = (usize, Object<'d>)> {
        let has_cell = |row: usize| {
            self.cells
                .binary_search_by_key(&row, |cell| cell.row)
                .is_ok()
        };
        let items = self.table.items().enumerate();
        items.filter(move |&(row, _)| !has_cell(row))
    }
}

/// Every such column of a document. One is known by its index in `all`.
#[derive(Default)]
pub(super) struct ItemColumns<'d> {
    pub(super) all: Vec<ItemColumn<'d>>,
    by_name: HashMap<&'d str, Vec<usize>>,
    /// By where their table's key stands, and then by name.
    by_table: HashMap<usize, HashMap<&'d str, usize>>,
    longest_name: usize,
}

impl<'d> ItemColumns<'d> {
    pub(super) fn new(names: &NameIndex<'d>) -> Self {
        let mut columns = Self::default();
        for scope in &names.scopes[1..] {
            if let Some(table) = ItemTable::of(Statement::Object(scope.object)) {
                columns.add(table, scope.parent);
            }
        }
        columns
    }

    fn add(&mut self, table: ItemTable<'d>, scope: usize) {
        let item_count = table.items().count();
        let start = table.statement.key_span().start;
        let own = self.by_table.entry(start).or_default();
        for (row, item) in table.items().enumerate() {
            for member in item.statements() {
                let name = member.key();
                let index = *own.entry(name).or_insert(self.all.len());
                if index == self.all.len() {
                    self.all.push(ItemColumn {
                        table,
                        name,
                        scope,
                        cells: Vec::new(),
                        item_count,
                    });
                    self.by_name.entry(name).or_default().push(index);
                    self.longest_name = self.longest_name.max(name.len());
                }
                self.all[index].cells.push(ItemCell { row, member });
            }
        }
    }

    /// The columns called `name`, in any table.
    pub(super) fn called(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The columns that `name` reaches as `table.column` from the object `scope`.
    pub(super) fn resolve(&self, names: &NameIndex<'d>, scope: usize, name: &str) -> Vec<usize> {
        let mut found = Vec::new();
        for (dot, _) in name.rmatch_indices('.') {
            let (table, column) = (&name[..dot], &name[dot + 1..]);
            if column.len() > self.longest_name {
                break;
            }
            for named in names.resolve(scope, table) {
                if let Named::Statement(statement) = named
                    && let Some(own) = self.by_table.get(&statement.key_span().start)
                {
                    found.extend(own.get(column));
                }
            }
        }
        found
    }
}
