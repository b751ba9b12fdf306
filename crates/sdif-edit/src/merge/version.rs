//! A line of one version: what identifies it, what it means, and which of its values a merge takes.

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::HashMap;
use sdif_lexer::keys::ITEM;
use sdif_lexer::line::{Line, trim};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_lexer::token::words;
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Aliases, DASH, Layout, Name, Role};
use sdif_parser::{Document, Value, ValueKind, syntax};
use sdif_schema::Schema;

use super::three::{Side, Three};
use crate::matching::{declared_key, hunks, shared_key};
use crate::spell;
use crate::tree::{CellSource, Gap, Kind, NodeId, Tree};

/// One of the three documents.
pub(super) struct Version {
    pub(super) side: Side,
    pub(super) tree: Tree,
    pub(super) names: Aliases,
    pub(super) is_ai: bool,
    /// The last step of the path of each row and item. Only a conflict or a warning needs one.
    steps: OnceCell<HashMap<NodeId, DataPath>>,
}

impl Version {
    pub(super) fn of(side: Side, doc: &Document<'_>) -> Self {
        Self {
            side,
            tree: Tree::of(doc),
            names: Aliases::of(doc),
            is_ai: doc.is_ai(),
            steps: OnceCell::new(),
        }
    }

    fn steps(&self, schema: Option<&Schema>) -> &HashMap<NodeId, DataPath> {
        self.steps.get_or_init(|| {
            let mut steps = HashMap::default();
            for node in self.tree.descendants(NodeId::ROOT) {
                let table = self.root().at(node);
                let is_list = matches!(table.kind(), Kind::Root | Kind::Object)
                    && self.tree.layout(node, &self.names).is_list();
                if is_list || table.kind() == Kind::Table {
                    table.note_steps(schema, &mut steps);
                }
            }
            steps
        })
    }

    pub(super) fn root(&self) -> VersionLine<'_> {
        VersionLine {
            version: self,
            node: NodeId::ROOT,
        }
    }
}

/// A line, with all that is under it.
#[derive(Clone, Copy)]
pub(super) struct VersionLine<'v> {
    pub(super) version: &'v Version,
    pub(super) node: NodeId,
}

/// What identifies an entry among its siblings.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct LineKey<'v> {
    /// `Field` stands for every statement, since a value may change its shape.
    family: Kind,
    name: Cow<'v, str>,
}

impl<'v> VersionLine<'v> {
    pub(super) fn tree(self) -> &'v Tree {
        &self.version.tree
    }

    pub(super) fn at(self, node: NodeId) -> Self {
        Self { node, ..self }
    }

    pub(super) fn kind(self) -> Kind {
        self.tree().kind(self.node)
    }

    pub(super) fn indent(self) -> usize {
        self.tree().indent(self.node)
    }

    pub(super) fn code(self) -> &'v str {
        self.tree().code(self.node)
    }

    /// The line break that ends the first line.
    pub(super) fn line_break(self) -> &'v str {
        let text = self.tree().text(self.node);
        let line = Line::at(text, 0);
        &text[line.end..line.next]
    }

    /// The first word, with any alias resolved.
    pub(super) fn name(self) -> &'v str {
        self.version.names.resolve(self.tree().key(self.node))
    }

    /// The lines directly under it that are neither comments nor blank.
    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        self.tree()
            .entries(self.node)
            .map(move |node| self.at(node))
    }

    /// The comment that the line is or that stands behind it, or else nothing.
    pub(super) fn comment(self) -> &'v str {
        match self.kind() {
            Kind::Comment | Kind::Blank => trim(self.tree().line(self.node)),
            _ => trim(self.tree().tail(self.node)),
        }
    }

    /// Whether it is an item of a list.
    pub(super) fn is_item(self) -> bool {
        matches!(
            self.tree().role(self.node, &self.version.names),
            Some(Role::Dash | Role::Item)
        )
    }

    pub(super) fn is_alias_line(self) -> bool {
        self.kind() == Kind::Directive && !self.code().starts_with('@')
    }

    /// The key of anything but a row. An item of a list has none, but for its cells in the `key`.
    pub(super) fn key(self, key: &[CellSource]) -> Option<LineKey<'v>> {
        let mut family = self.kind();
        let name = match family {
            Kind::Directive => self.directive_key(),
            Kind::Triple | Kind::Rule => self.meaning().into(),
            Kind::Rules => "".into(),
            Kind::Relations => match self.tree().group_subject(self.node) {
                Some(subject) => canonical_name(subject),
                None => self.code().into(),
            },
            Kind::Field if self.name() == DASH => return None,
            Kind::Object if self.name() == ITEM => self.row_key(key)?,
            _ => {
                family = Kind::Field;
                self.version.names.read_key(self.tree().key(self.node))
            }
        };
        Some(LineKey { family, name })
    }

    fn directive_key(self) -> Cow<'v, str> {
        let mut words = words(self.code());
        match words.next().unwrap_or("") {
            _ if self.is_alias_line() => "alias".into(),
            "@sdif.ai" => "@sdif".into(),
            name @ ("@namespace" | "@include") => {
                let first = syntax::value(words.next().unwrap_or(""), 0);
                format!("{name} {first}").into()
            }
            name => name.into(),
        }
    }

    /// The key of a row or a block, given where its table has the key columns.
    pub(super) fn row_key(self, key: &[CellSource]) -> Option<Cow<'v, str>> {
        self.tree().row_key(self.node, key, &self.version.names)
    }

    /// Where the rows of this table have the column `name`.
    pub(super) fn cell_source(self, name: Name<'_>) -> Option<CellSource> {
        self.tree()
            .cell_source(self.node, &name.decoded(), &self.version.names)
    }

    /// Where they have all these `columns`, unless one is absent.
    pub(super) fn cell_sources(self, columns: &[Name<'_>]) -> Vec<CellSource> {
        let sources: Option<_> = columns.iter().map(|&it| self.cell_source(it)).collect();
        sources.unwrap_or_default()
    }

    /// The key columns that `schema` declares for this table.
    pub(super) fn declared_key<'s>(self, schema: Option<&'s Schema>) -> Vec<Name<'s>> {
        if schema.is_none() {
            return Vec::new();
        }
        declared_key(&self.tree().keys_to(self.node, &self.version.names), schema)
    }

    /// Whether its header, or one of its blocks, has the column `name`. A list of none has any.
    fn may_have_column(self, name: Name<'_>) -> bool {
        if self.kind() == Kind::Table {
            return self.cell_source(name).is_some();
        }
        let name = name.decoded();
        let mut blocks = self.children().filter(|child| child.is_item()).peekable();
        blocks.peek().is_none()
            || blocks.any(|block| {
                self.tree()
                    .member(block.node, &name, &self.version.names)
                    .is_some()
            })
    }

    /// A text that is equal for two entries if they differ only in comments, layout and quoting.
    pub(super) fn meaning(self) -> String {
        let (tree, node) = (self.tree(), self.node);
        match self.kind() {
            Kind::Field => meaning_of(syntax::value(tree.value(node), 0)),
            Kind::Narrative => {
                let lines: Vec<_> = tree.narrative_lines(node).collect();
                quote::quoted(&lines.join("\n"), Escapes::Controls)
            }
            Kind::Directive => words(self.code()).collect::<Vec<_>>().join(" "),
            Kind::Triple => {
                let [subject, predicate, object] = tree.terms(node);
                let predicate = canonical_name(self.version.names.resolve(predicate));
                [canonical_name(subject), predicate, canonical_value(object)].join(" ")
            }
            Kind::Table => self.table_meaning(),
            Kind::Root | Kind::Object | Kind::Relations | Kind::Rules => self.members_meaning(),
            Kind::Rule | Kind::Row | Kind::Comment | Kind::Blank => self.code().to_owned(),
        }
    }

    fn table_meaning(self) -> String {
        let columns = self.tree().columns(self.node, &self.version.names);
        let names: Vec<_> = columns.iter().map(|column| &column.name).collect();
        let mut meaning = format!("table{names:?}");
        for row in self.children() {
            for (cell, column) in self.tree().cells(row.node).zip(&columns) {
                meaning += &meaning_of(column.value(cell));
                meaning.push('\t');
            }
        }
        meaning
    }

    fn members_meaning(self) -> String {
        let (mut anywhere, mut in_place) = (Vec::new(), Vec::new());
        for child in self.children() {
            let name = if child.kind().is_statement() {
                child.name()
            } else {
                ""
            };
            let member = format!("{name} {}", child.meaning());
            if child.has_place() {
                in_place.push(member);
            } else {
                anywhere.push(member);
            }
        }
        anywhere.sort_unstable();
        format!("{{{}\n{}}}", anywhere.join("\n"), in_place.join("\n"))
    }

    /// Whether its position among its siblings is part of the meaning.
    pub(super) fn has_place(self) -> bool {
        match self.kind() {
            Kind::Field => self.name() == DASH,
            Kind::Narrative | Kind::Object | Kind::Table | Kind::Row => true,
            _ => false,
        }
    }

    /// Its path in its own version. A line that is no part of the data has that of its object.
    pub(super) fn path(self, schema: Option<&Schema>) -> DataPath {
        if self.kind() == Kind::Root {
            return DataPath::new();
        }
        let holder = self.at(self.tree().parent(self.node));
        let outer = holder.path(schema);
        if let Some(step) = self.version.steps(schema).get(&self.node) {
            return outer.join(step);
        }
        let is_wrapped = (holder.kind() == Kind::Root || holder.is_item())
            && self.tree().layout(holder.node, &self.version.names) == Layout::Wrapper;
        if is_wrapped || !self.kind().is_statement() {
            return outer;
        }
        outer.key(&Name::new(self.name()).decoded())
    }

    /// Notes the step to each row of this table: by its key if no other has that, else by position.
    fn note_steps(self, schema: Option<&Schema>, steps: &mut HashMap<NodeId, DataPath>) {
        let columns = key_columns([self].into_iter(), schema);
        let sources = self.cell_sources(&columns);
        let rows = self
            .children()
            .filter(|row| row.kind() == Kind::Row || row.is_item());
        let keyed: Vec<_> = rows.map(|row| (row, row.row_key(&sources))).collect();
        let mut uses: HashMap<&str, usize> = HashMap::default();
        for key in keyed.iter().filter_map(|(_, key)| key.as_deref()) {
            *uses.entry(key).or_default() += 1;
        }
        for (index, (row, key)) in keyed.iter().enumerate() {
            let texts: Option<Vec<_>> = sources.chunks(1).map(|one| row.row_key(one)).collect();
            let step = if let (Some(key), Some(texts)) = (key, texts)
                && uses[&**key] == 1
            {
                DataPath::new().row_with(columns.iter().map(|it| it.decoded()).zip(texts))
            } else {
                DataPath::new().index(index)
            };
            steps.insert(row.node, step);
        }
    }
}

/// The comments and blank lines directly above `entry`.
pub(super) fn lines_above(entry: VersionLine<'_>) -> impl Iterator<Item = VersionLine<'_>> {
    fillers_above(entry).into_iter()
}

/// The comments and blank lines after the last line under `header`.
pub(super) fn closing_lines(header: VersionLine<'_>) -> impl Iterator<Item = VersionLine<'_>> {
    fillers_at_end(header).into_iter()
}

pub(super) fn fillers_above(entry: VersionLine<'_>) -> Vec<VersionLine<'_>> {
    fillers_before(entry, entry.tree().gap_before(entry.node))
}

pub(super) fn fillers_at_end(header: VersionLine<'_>) -> Vec<VersionLine<'_>> {
    fillers_before(header, header.tree().gap_at_end(header.node))
}

fn fillers_before(sibling: VersionLine<'_>, gap: Gap) -> Vec<VersionLine<'_>> {
    let lines = sibling
        .tree()
        .siblings_before(gap)
        .map(|line| sibling.at(line));
    let mut fillers: Vec<_> = lines.take_while(|line| line.kind().is_filler()).collect();
    fillers.reverse();
    fillers
}

/// A text that is equal for two values if they differ only in how they are spelled.
pub(super) fn meaning_of(value: Value<'_>) -> String {
    match value.kind() {
        ValueKind::String => quote::quoted(&value.text(), Escapes::Controls),
        ValueKind::List => spell::list(&value.items().map(meaning_of).collect::<Vec<_>>()),
        _ => value.spelling().to_owned(),
    }
}

pub(super) enum Choice {
    Side(Side),
    /// A list with changed items from both sides.
    List(String),
}

/// The merged value, unless the sides collide. Both of them must have one.
pub(super) fn choose(values: Three<Option<Value<'_>>>) -> Option<Choice> {
    let spellings = values.map_present(|value| (value.spelling(), value.kind()));
    if let Some(side) = spellings
        .winner()
        .or_else(|| values.map_present(meaning_of).winner())
    {
        return Some(Choice::Side(side));
    }
    // Items have no keys, so they are only told apart where no side has changed their number.
    let lists: Three<Vec<_>> = values.map(|list| list.iter().flat_map(Value::items).collect());
    let len = lists.base.len();
    if len == 0 || lists.ours.len() != len || lists.theirs.len() != len {
        return None;
    }
    let meanings = lists
        .as_ref()
        .map(|list| list.iter().copied().map(meaning_of).collect::<Vec<_>>());
    // Nor where one has shifted them, by removing one and adding another elsewhere.
    for side in [&meanings.ours, &meanings.theirs] {
        if is_shifted(&meanings.base, side) {
            return None;
        }
    }
    let mut merged = Vec::new();
    for index in 0..len {
        let items = lists.as_ref().map(|list| list[index]);
        merged.push(match choose(items.map(Some))? {
            Choice::Side(side) => items[side].spelling().to_owned(),
            Choice::List(inner) => inner,
        });
    }
    Some(Choice::List(spell::list(&merged)))
}

/// Whether a shift explains the change from `old` to `new` in fewer steps than replacing items does.
fn is_shifted(old: &[String], new: &[String]) -> bool {
    let replaced = old.iter().zip(new).filter(|(old, new)| old != new).count();
    let removed: usize = hunks(old, new).iter().map(|hunk| hunk.old.len()).sum();
    removed < replaced
}

/// The columns by which the rows of `tables`, the versions of one, are matched.
pub(super) fn key_columns<'v, 's>(
    tables: impl Iterator<Item = VersionLine<'v>>,
    schema: Option<&'s Schema>,
) -> Vec<Name<'s>> {
    let tables: Vec<_> = tables.collect();
    let declared = tables.last().map(|table| table.declared_key(schema));
    shared_key(declared.unwrap_or_default(), |column| {
        tables.iter().all(|table| table.may_have_column(column))
    })
}
