//! Which columns of distinct values are meant as keys, and which values are meant to refer to them.
//!
//! In a few rows nearly any column is distinct, and any small number is some row's `id`. So more
//! than the values must speak for a key or a reference.

use foldhash::HashSet;
use sdif_lexer::spelling::is_key;

use super::relations::Relations;
use super::seen_table::{SeenColumn, SeenTable};
use super::tables::Tables;
use super::values::{Role, Sort, Values};

/// So many distinct values in one table are no longer a coincidence.
const CONVINCING_ROWS: usize = 10;
const KEY_WORDS: [&str; 7] = ["id", "key", "code", "name", "sku", "slug", "uuid"];

pub(super) struct ChosenKeys<'t> {
    tables: &'t Tables,
    /// The key column of each table, by the table's index.
    keys: Vec<Option<&'t str>>,
    /// The index and the keys of each table in which no key repeats from one document to another.
    spread_keys: Vec<(usize, HashSet<u64>)>,
    shared: HashSet<usize>,
}

impl<'t> ChosenKeys<'t> {
    pub(super) fn choose(tables: &'t Tables, relations: &Relations, documents: usize) -> Self {
        let mut chosen = Self {
            tables,
            keys: Vec::new(),
            spread_keys: Vec::new(),
            shared: HashSet::default(),
        };
        for (_, table) in tables.by_name.iter() {
            chosen.keys.push(possible_key(table));
        }
        if documents > 1 {
            let keys_of =
                |&index: &usize| Some((index, tables.by_name[index].all_keys.distinct()?));
            chosen.spread_keys = tables.referable.iter().filter_map(keys_of).collect();
        }
        for index in 0..chosen.keys.len() {
            if chosen.is_foreign_key(index) {
                chosen.keys[index] = None;
            }
        }
        let is_referred_to: HashSet<_> = chosen
            .references(relations)
            .into_iter()
            .map(|(target, _)| target)
            .collect();
        for (index, (_, table)) in tables.by_name.iter().enumerate() {
            let is_convincing = chosen.keys[index].is_some_and(is_named_like_a_key)
                || table.longest >= CONVINCING_ROWS
                || is_referred_to.contains(&index);
            if !is_convincing {
                chosen.keys[index] = None;
            }
        }
        let references = chosen.references(relations).into_iter();
        let from_elsewhere = references
            .filter(|&(target, values)| !chosen.tables_in_own_document(values).contains(&target));
        chosen.shared = from_elsewhere.map(|(target, _)| target).collect();
        chosen
    }

    pub(super) fn is_shared(&self, table: usize) -> bool {
        self.shared.contains(&table)
    }

    /// Whether the first column of the table at `index` only repeats keys that another table owns.
    fn is_foreign_key(&self, index: usize) -> bool {
        let Some(name) = self.keys[index].filter(|name| !is_id(name)) else {
            return false;
        };
        let Some(column) = self.tables.by_name[index].columns.get(name) else {
            return false;
        };
        let Some(owner) = self.target_of_column(index, name, column) else {
            return false;
        };
        // Of two tables with the same keys, the one that calls them `id`, or else the first.
        owner < index || self.keys[owner].is_some_and(is_id)
    }

    /// Each column or kind of term that would be a `Ref`, with the index of its table.
    fn references<'v>(&self, relations: &'v Relations) -> Vec<(usize, &'v Values)>
    where
        't: 'v,
    {
        let mut references = Vec::new();
        for terms in relations.all_terms() {
            references.extend(self.target_of_terms(terms).map(|target| (target, terms)));
        }
        for (index, (_, table)) in self.tables.by_name.iter().enumerate() {
            for (name, column) in table.columns.iter() {
                if self.keys[index] != Some(name) {
                    references.extend(
                        self.target_of_column(index, name, column)
                            .map(|target| (target, &column.values)),
                    );
                }
            }
        }
        references
    }

    pub(super) fn key_of(&self, table: usize) -> Option<&'t str> {
        self.keys[table]
    }

    /// What `column`, called `name`, is for in the table at `index`.
    pub(super) fn role_of_column(&self, index: usize, name: &str, column: &SeenColumn) -> Role<'t> {
        if self.keys[index] == Some(name) || is_id(name) {
            return Role::Name;
        }
        match self.target_of_column(index, name, column) {
            Some(target) => Role::Reference(self.tables.by_name.name(target)),
            None => Role::Data,
        }
    }

    /// The role of some subjects or objects, if they are references.
    pub(super) fn role_of_terms(&self, terms: &Values) -> Option<Role<'t>> {
        let target = self.target_of_terms(terms)?;
        Some(Role::Reference(self.tables.by_name.name(target)))
    }

    fn target_of_terms(&self, terms: &Values) -> Option<usize> {
        only(&self.tables_having(terms))
    }

    fn target_of_column(&self, index: usize, name: &str, column: &SeenColumn) -> Option<usize> {
        let mut targets = self.tables_having(&column.values);
        targets.retain(|&target| target != index || column.differs_from_key);
        let name = name.to_lowercase();
        let mut named = targets.clone();
        named.retain(|&target| {
            let table = self.tables.by_name.name(target).to_lowercase();
            is_named_after(&name, &table) || (target == index && name.starts_with("parent"))
        });
        if named.is_empty() && column.values.innermost().sort == Sort::Text {
            return only(&targets);
        }
        only(&named)
    }

    /// The indices of the tables that have all of `values` as keys: in each value's own document, or
    /// failing that, in any.
    fn tables_having(&self, values: &Values) -> Vec<usize> {
        let (mut tables, scalars) = (self.tables_in_own_document(values), values.innermost());
        if tables.is_empty() && scalars.sort.is_scalar() {
            for (index, keys) in &self.spread_keys {
                if self.keys[*index].is_some()
                    && scalars
                        .texts
                        .are_keys(self.tables.by_name.name(*index), keys)
                {
                    tables.push(*index);
                }
            }
        }
        tables
    }

    fn tables_in_own_document(&self, values: &Values) -> Vec<usize> {
        let mut tables = Vec::new();
        for bit in values.referable_tables().bits() {
            let index = self.tables.referable[bit];
            if self.keys[index].is_some() {
                tables.push(index);
            }
        }
        tables
    }
}

/// The column of distinct values, if it is `id`, or holds names or whole numbers.
fn possible_key(table: &SeenTable) -> Option<&str> {
    let name = table.key.column()?;
    let values = &table.columns.get(name)?.values;
    let holds_keys = match values.sort {
        Sort::Text | Sort::Scalar => values.all_words || is_id(name),
        Sort::Number => values.all_integers || is_id(name),
        _ => false,
    };
    (table.is_table && holds_keys && is_key(name)).then_some(name)
}

fn is_id(column: &str) -> bool {
    column.eq_ignore_ascii_case("id")
}

/// Whether the last word of `column` is one such as `id`, as in `order_id` or `orderId`.
fn is_named_like_a_key(column: &str) -> bool {
    let last_word = column.rsplit(['_', '-', '.']).next().unwrap_or(column);
    KEY_WORDS.contains(&last_word.to_lowercase().as_str()) || column.ends_with("Id")
}

/// Whether `column` is one such as `user`, `user_id` or `userids` for the table `users`.
fn is_named_after(column: &str, table: &str) -> bool {
    let ids = column.strip_suffix('s').unwrap_or(column);
    let stem = ids.strip_suffix("id").unwrap_or(ids);
    let stem = stem.trim_end_matches(['_', '-']);
    match table.strip_prefix(stem) {
        Some(ending) => !stem.is_empty() && matches!(ending, "" | "s" | "es"),
        None => stem.ends_with('y') && table.strip_suffix("ies") == stem.strip_suffix('y'),
    }
}

fn only(tables: &[usize]) -> Option<usize> {
    match tables {
        [table] => Some(*table),
        _ => None,
    }
}
