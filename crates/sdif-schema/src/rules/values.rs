//! The functions about named values: `missing`, `eq`, `invalid` and `unknown`.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::shown;
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Named, Node, Outline, Record, RecordColumn, Records};
use sdif_parser::{Object, ValueKind};

use super::context::{AppliedSchema, Context, Lookup};
use super::report::{Cause, Finding, Findings};
use crate::fit::{fits_cell, fits_field};
use crate::schema::Declaration;

/// What one name refers to, with all that rules ask about it.
///
/// Each of its values is read once, and answers every question.
pub(super) struct Target<'d> {
    pub(super) lookup: Lookup<'d>,
    /// These three hold findings only where a rule has asked.
    pub(super) missing: Option<Findings>,
    pub(super) invalid: Option<Findings>,
    /// By the text that is compared with.
    pub(super) equal: HashMap<String, Findings>,
    /// Whether the schema gives a type to any column that has the name.
    pub(super) is_typed: bool,
    /// The first `key:` with nothing under it that has the name.
    pub(super) empty_object: Option<Object<'d>>,
}

/// The names that a document's rules ask about. A target is known by its index in `all`.
#[derive(Default)]
pub(super) struct Targets<'d> {
    pub(super) all: Vec<Target<'d>>,
    /// By the scope in which the name was found, and the name.
    known: HashMap<(usize, String), usize>,
}

/// A target's interest in one column.
struct Watch<'d> {
    target: usize,
    column: RecordColumn<'d>,
    declaration: Option<&'d Declaration>,
    /// The row after the last that had a cell in the column.
    next_row: usize,
}

impl<'d> Targets<'d> {
    /// What `name` means in a rule of the object `scope`. The nearest level that has it wins.
    pub(super) fn find(&mut self, context: &Context<'d>, name: &str, mut scope: usize) -> usize {
        loop {
            let place = (scope, name.to_owned());
            if let Some(&known) = self.known.get(&place) {
                return known;
            }
            let lookup = context.lookup(name, scope);
            if scope == Outline::ROOT || !lookup.is_empty() {
                self.known.insert(place, self.all.len());
                self.all.push(Target {
                    lookup,
                    missing: None,
                    invalid: None,
                    equal: HashMap::default(),
                    is_typed: false,
                    empty_object: None,
                });
                return self.all.len() - 1;
            }
            scope = context.outline.levels()[scope].parent;
        }
    }

    /// Answers all that has been asked of the targets, in one pass over each table that they name.
    pub(super) fn read_values(&mut self, context: &Context<'d>) {
        // By where each table stands, which keeps findings in the order of the source.
        let mut tables = BTreeMap::new();
        for (index, target) in self.all.iter_mut().enumerate() {
            target.read_statements(context);
            for &named in &target.lookup.found {
                let Named::Column(table, column) = named else {
                    continue;
                };
                let declaration =
                    context
                        .schema
                        .as_ref()
                        .and_then(|AppliedSchema { schema, .. }| {
                            schema
                                .column(table.name().written(), column.name.written())
                                .or_else(|| {
                                    schema
                                        .member(&target.lookup.name)
                                        .filter(|_| target.lookup.name.contains('.'))
                                })
                        });
                target.is_typed |= declaration.is_some();
                let (_, watches) = tables
                    .entry(table.span().start)
                    .or_insert((table, Vec::new()));
                watches.push(Watch {
                    target: index,
                    column,
                    declaration,
                    next_row: 0,
                });
            }
        }
        for (table, watches) in tables.into_values() {
            self.read_table(table, watches, context);
        }
    }

    fn read_table(
        &mut self,
        table: Records<'d>,
        mut watches: Vec<Watch<'d>>,
        context: &Context<'d>,
    ) {
        watches.sort_by_key(|watch| watch.column.position);
        // Rows have their cells by position, and blocks by name.
        let mut by_name: HashMap<Name<'d>, Vec<usize>> = HashMap::default();
        for (index, watch) in watches.iter().enumerate() {
            by_name.entry(watch.column.name).or_default().push(index);
        }
        let mut blocks = Vec::new();
        let mut cells = Vec::new();
        for (index, row) in table.iter().enumerate() {
            if let Record::Row(row) = row {
                cells.clear();
                cells.extend(row.cells());
                for watch in &watches {
                    let cell = Node::Value(cells[watch.column.position]);
                    self.all[watch.target].see_cell(cell, table, index, watch, context);
                }
                continue;
            }
            for (name, cell) in row.cells() {
                for &at in by_name.get(&name).into_iter().flatten() {
                    let (watch, target) = (&watches[at], &mut self.all[watches[at].target]);
                    target.see_gaps(&blocks, table, watch, context);
                    target.see_cell(cell, table, index, watch, context);
                    watches[at].next_row = index + 1;
                }
            }
            blocks.push(row);
        }
        for watch in &watches {
            self.all[watch.target].see_gaps(&blocks, table, watch, context);
        }
    }
}

impl<'d> Target<'d> {
    /// Reads all that has the name but for the cells of tables, which many targets may share.
    fn read_statements(&mut self, context: &Context<'d>) {
        let name = self.lookup.name.clone();
        if let Some(default) = context.default_of(&self.lookup)
            && let Some(findings) = self.equal.get_mut(default)
        {
            let (name, default) = (shown(&name), shown(default));
            findings.report(|| Finding {
                fact: format!("`{name}` is absent, and its default is `{default}`"),
                hint: "add the field, with another value",
                cause: None,
            });
        }

        for named in self.lookup.found.clone() {
            let Named::Statement(statement) = named else {
                continue;
            };
            let (node, path) = (Node::of(statement), || context.paths.to(statement));
            self.see(node, &path);
            if let Some(AppliedSchema { schema, keys, .. }) = &context.schema
                && let Some(declaration) = schema.fields.get(&name)
                && let Some(invalid) = &mut self.invalid
                && !fits_field(node, declaration, keys)
            {
                invalid.report(|| wrong_type(node.span(), path(), declaration));
            }
        }
    }

    #[inline]
    fn see_cell(
        &mut self,
        cell: Node<'d>,
        table: Records<'d>,
        row: usize,
        watch: &Watch<'d>,
        context: &Context<'d>,
    ) {
        let path = || cell_path(table, row, watch, context);
        self.see(cell, &path);
        if let Some(invalid) = &mut self.invalid
            && let Some(declaration) = watch.declaration
            && let Some(applied) = &context.schema
            && !fits_cell(cell, declaration, &applied.keys)
        {
            invalid.report(|| wrong_type(cell.span(), path(), declaration));
        }
    }

    /// Takes the last of `blocks`, from the next row of `watch` on, for empty cells of its column.
    fn see_gaps(
        &mut self,
        blocks: &[Record<'d>],
        table: Records<'d>,
        watch: &Watch<'d>,
        context: &Context<'d>,
    ) {
        let rows = watch.next_row..blocks.len();
        let gaps = || {
            rows.clone().map(|row| {
                no_value(
                    blocks[row].span(),
                    cell_path(table, row, watch, context),
                    GIVE_A_VALUE,
                )
            })
        };
        if let Some(missing) = &mut self.missing {
            missing.report_all(rows.len(), gaps());
        }
        if let Some(equal) = self.equal.get_mut("") {
            equal.report_all(rows.len(), gaps());
        }
        if let Some(invalid) = &mut self.invalid
            && watch.declaration.is_some_and(|column| column.required)
        {
            invalid.report_all(rows.len(), gaps());
        }
    }

    /// Answers `missing` and `eq` for one value, and for the items of a list.
    #[inline]
    fn see(&mut self, node: Node<'d>, path: &dyn Fn() -> DataPath) {
        match node {
            Node::Object(object) if node.is_empty_block() => {
                self.empty_object.get_or_insert(object);
            }
            // A block has no text of its own, so its items stand in for it.
            Node::Object(_) => {
                for item in node.items() {
                    self.see_missing(item, path);
                    self.see_equal(item, path);
                }
            }
            _ => {
                self.see_missing(node, path);
                self.see_equal(node, path);
                if !self.equal.is_empty()
                    && let Node::Value(list) = node
                {
                    for item in list.items() {
                        self.see_equal(Node::Value(item), path);
                    }
                }
            }
        }
    }

    #[inline]
    fn see_missing(&mut self, node: Node<'d>, path: &dyn Fn() -> DataPath) {
        if let Some(missing) = &mut self.missing
            && is_empty(node)
        {
            missing.report(|| no_value(node.span(), path(), GIVE_A_VALUE));
        }
    }

    #[inline]
    fn see_equal(&mut self, node: Node<'d>, path: &dyn Fn() -> DataPath) {
        const HINT: &str = "give it another value";
        let text = match node {
            _ if self.equal.is_empty() => return,
            Node::Value(value) => value.text(),
            Node::Narrative(narrative) => narrative.text(),
            _ => return,
        };
        let Some(equal) = self.equal.get_mut(&*text) else {
            return;
        };
        equal.report(|| {
            let (span, path) = (node.span(), path());
            if is_empty(node) {
                return no_value(span, path, HINT);
            }
            Finding {
                fact: format!("`{}` is `{}`", shown(path.as_ref()), shown(&text)),
                hint: HINT,
                cause: Some(Cause::new(span, path)),
            }
        });
    }

    /// The finding of `unknown`, for a name that the schema does not declare.
    pub(super) fn undeclared(&self, context: &Context<'d>) -> Finding {
        let cause = self.lookup.found.first().map(|&named| match named {
            Named::Statement(statement) => {
                Cause::new(statement.key_span(), context.paths.to(statement))
            }
            Named::Column(table, column) => Cause::new(
                column.span.range(),
                context.paths.to(table.statement()).cell(column.name),
            ),
        });
        Finding {
            fact: format!("the schema does not declare `{}`", shown(&self.lookup.name)),
            hint: "declare it in the schema",
            cause,
        }
    }
}

const GIVE_A_VALUE: &str = "give it a value";

fn cell_path(table: Records<'_>, row: usize, watch: &Watch<'_>, context: &Context<'_>) -> DataPath {
    context
        .paths
        .to(table.statement())
        .index(row)
        .cell(watch.column.name)
}

/// Whether `node` is `null`, empty text or an empty list.
#[inline]
fn is_empty(node: Node<'_>) -> bool {
    match node {
        Node::Value(value) if value.kind() == ValueKind::List => value.items().next().is_none(),
        Node::Value(value) => value.is_null() || value.text().is_empty(),
        Node::Narrative(narrative) => narrative.text().is_empty(),
        _ => false,
    }
}

fn no_value(span: Range<usize>, path: DataPath, hint: &'static str) -> Finding {
    Finding {
        fact: format!("`{}` has no value", shown(path.as_ref())),
        hint,
        cause: Some(Cause::new(span, path)),
    }
}

fn wrong_type(span: Range<usize>, path: DataPath, declaration: &Declaration) -> Finding {
    let wanted = &declaration.value_type;
    Finding {
        fact: format!(
            "`{}` is not a valid `{}`",
            shown(path.as_ref()),
            shown(&wanted.to_string())
        ),
        hint: wanted.advice(),
        cause: Some(Cause::new(span, path)),
    }
}
