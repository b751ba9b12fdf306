//! Following a path. What each step means is decided here, whatever holds the parts.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::keys::VALUE;

use super::route::MOST_CANDIDATES;
use super::{Condition, Route, Step};
use crate::data::{Aliases, DEFAULT_KEY, Name, Node, Records, Shape};

/// What a path can go on to from a part.
pub enum Inside<P> {
    /// The members of a map.
    Members,
    /// The rows or items of a sequence.
    Elements,
    /// The one value that it wraps.
    Wrapped(P),
    /// Nothing that these [`Parts`] can hand out.
    Nothing,
}

/// What a search found.
pub enum Matches<P> {
    /// Nothing.
    None,
    /// Exactly this.
    One(P),
    /// More than one.
    Several,
}

impl<P> Matches<P> {
    /// What `found` amounts to.
    pub fn of(found: impl IntoIterator<Item = P>) -> Self {
        let mut found = found.into_iter();
        match (found.next(), found.next()) {
            (None, _) => Self::None,
            (Some(only), None) => Self::One(only),
            _ => Self::Several,
        }
    }
}

/// Something that a path can be followed through. Every name here is decoded.
pub trait Parts {
    /// A handle on one part.
    type Part: Copy;

    /// What is inside `part`.
    fn inside(&mut self, part: Self::Part) -> Inside<Self::Part>;
    /// The members of `map` that are called `name`.
    fn member(&mut self, map: Self::Part, name: &str) -> Matches<Self::Part>;
    /// How many elements `sequence` has.
    fn count(&mut self, sequence: Self::Part) -> usize;
    /// The element at `index`.
    fn element(&mut self, sequence: Self::Part, index: usize) -> Option<Self::Part>;
    /// Whether the header of `sequence`, or some element of it, has the column `name`.
    fn has_column(&mut self, sequence: Self::Part, name: &str) -> bool;
    /// The first `most` columns.
    fn columns(&mut self, sequence: Self::Part, most: usize) -> Vec<String>;
    /// The elements that have all these `cells`, each a column and its text.
    fn matching(&mut self, sequence: Self::Part, cells: &[(&str, &str)]) -> Matches<Self::Part>;
    /// The first `most` texts in `column`.
    fn cells(&mut self, sequence: Self::Part, column: &str, most: usize) -> Vec<String>;
}

/// What the names in a path are read under.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    /// The document's aliases.
    pub aliases: &'a Aliases,
    /// The key column that a schema declares for the table that these keys lead to, if it is one.
    pub declared_key: &'a dyn Fn(&[&str]) -> Option<String>,
}

/// Where a walk ended.
pub struct Reached<'p, P> {
    /// The last part on the way.
    pub part: P,
    /// The steps that go on: into a part that has none to hand out, to a key that a map lacks, or to
    /// a column or to several elements of a sequence.
    pub rest: Route<'p>,
    /// The rows and items on the way, `part` included if it is one.
    pub elements: Vec<P>,
}

/// Follows `route` from `part`, as far as `parts` has them.
///
/// # Errors
/// A step that leads nowhere, or to several parts. A key that a map lacks is no error.
pub fn walk<'p, P: Parts>(
    parts: &mut P,
    mut part: P::Part,
    mut rest: Route<'p>,
    naming: Naming<'_>,
) -> Result<Reached<'p, P::Part>, Draft> {
    let mut elements = Vec::new();
    while let Some(step) = rest.step() {
        match (parts.inside(part), step) {
            (Inside::Nothing, _) => break,
            (Inside::Wrapped(inner), _) => part = inner,
            (Inside::Members, Step::Key(_)) => match member(parts, part, rest, naming)? {
                Some(found) => (part, rest) = found,
                None => break,
            },
            (Inside::Members, _) => return Err(rest.not_a_sequence()),
            // A document that is one table writes this as its name.
            (Inside::Elements, Step::Key(key)) if key == VALUE => rest = rest.advanced(),
            (Inside::Elements, Step::Key(_)) if !rest.written().starts_with('[') => break,
            (Inside::Elements, Step::Each(_)) => break,
            (Inside::Elements, _) => {
                part = element(parts, part, step, rest, naming)?;
                elements.push(part);
                rest = rest.advanced();
            }
        }
    }
    Ok(Reached {
        part,
        rest,
        elements,
    })
}

/// The member of `map` that the next key names, or the next few joined by dots, and what is then left.
fn member<'p, P: Parts>(
    parts: &mut P,
    map: P::Part,
    mut rest: Route<'p>,
    naming: Naming<'_>,
) -> Result<Option<(P::Part, Route<'p>)>, Draft> {
    /// This bounds the work on a path of very many dots.
    const MOST_JOINED: usize = 64;
    let is_bare = |route: Route<'_>| !route.written().starts_with(['"', '[']);

    let start = rest;
    let mut name = String::new();
    let mut dead_end = None;
    for _ in 0..MOST_JOINED {
        let Some(Step::Key(key)) = rest.step() else {
            break;
        };
        name.push_str(key);
        let after = rest.advanced();
        let may_join =
            is_bare(rest) && matches!(after.step(), Some(Step::Key(_))) && is_bare(after);
        let found = match parts.member(map, &name) {
            Matches::None => parts.member(map, &naming.aliases.read_meant(&name)),
            found => found,
        };
        match found {
            Matches::One(value) if may_join && matches!(parts.inside(value), Inside::Nothing) => {
                dead_end.get_or_insert((value, after));
            }
            Matches::One(found) => return Ok(Some((found, after))),
            Matches::Several => return Err(start.repeated_key(&name)),
            Matches::None => {}
        }
        if !may_join {
            break;
        }
        name.push('.');
        rest = after;
    }
    Ok(dead_end)
}

/// The element of `sequence` that `step`, the next of `route`, picks.
fn element<P: Parts>(
    parts: &mut P,
    sequence: P::Part,
    step: &Step<'_>,
    route: Route<'_>,
    naming: Naming<'_>,
) -> Result<P::Part, Draft> {
    let (given, text) = match step {
        Step::Key(text) => (None, text),
        Step::Match { column, text } => (column.as_deref(), text),
        Step::Index(index) if let Some(found) = parts.element(sequence, *index) => {
            return Ok(found);
        }
        Step::MatchAll { cells, as_one } => {
            let columns = columns_named(parts, sequence, cells, route, naming);
            let found = columns.and_then(|columns| {
                let cells = paired(&columns, cells);
                match parts.matching(sequence, &cells) {
                    Matches::One(only) => Ok(only),
                    Matches::Several => Err(route.several_rows(&cells)),
                    Matches::None => Err(route.no_row_with(&cells)),
                }
            });
            let (Err(_), Some(text)) = (&found, as_one.clone()) else {
                return found;
            };
            let column = Some(cells[0].0.clone());
            let as_one = Step::Match { column, text };
            return element(parts, sequence, &as_one, route, naming).or(found);
        }
        Step::Index(_) | Step::FromEnd(_) | Step::Each(_) => {
            let count = parts.count(sequence);
            let found = route
                .position(count)?
                .and_then(|at| parts.element(sequence, at));
            return found.ok_or_else(|| route.no_index(count));
        }
    };
    let mut candidates = Vec::new();
    if let Some(given) = given {
        candidates.extend([
            given.to_owned(),
            naming.aliases.read_meant(given).into_owned(),
        ]);
    } else {
        let keys = route.keys_behind().map(|key| naming.aliases.meant(key));
        candidates.extend((naming.declared_key)(&keys.collect::<Vec<_>>()));
        candidates.push(DEFAULT_KEY.to_string());
        candidates.extend(parts.columns(sequence, 1));
    }
    let Some(column) = candidates
        .iter()
        .find(|name| parts.has_column(sequence, name))
    else {
        let columns = parts.columns(sequence, MOST_CANDIDATES);
        return Err(route.no_name("column", &candidates[0], columns));
    };
    match parts.matching(sequence, &[(column, text)]) {
        Matches::One(only) => Ok(only),
        Matches::Several => Err(route.several_rows(&[(column, text)])),
        Matches::None => {
            let cells = parts.cells(sequence, column, MOST_CANDIDATES);
            Err(route.no_row(column, text, cells.into_iter()))
        }
    }
}

/// The column of `sequence` that each of `cells` means.
fn columns_named<P: Parts>(
    parts: &mut P,
    sequence: P::Part,
    cells: &[Condition<'_>],
    route: Route<'_>,
    naming: Naming<'_>,
) -> Result<Vec<String>, Draft> {
    let mut columns = Vec::new();
    for (given, _) in cells {
        let spellings = [given.clone(), naming.aliases.read_meant(given)];
        match spellings.iter().find(|it| parts.has_column(sequence, it)) {
            Some(name) => columns.push(name.to_string()),
            None => {
                let known = parts.columns(sequence, MOST_CANDIDATES);
                return Err(route.no_name("column", given, known));
            }
        }
    }
    Ok(columns)
}

fn paired<'a>(columns: &'a [String], cells: &'a [Condition<'_>]) -> Vec<(&'a str, &'a str)> {
    let pairs = columns.iter().zip(cells);
    pairs.map(|(name, (_, text))| (&**name, &**text)).collect()
}

/// What the first `[*]` or `[?…]` of `route` picks, each with its position, and the route up to it.
///
/// # Errors
/// As for [`follow`], and a `[?…]` that no row fits.
pub fn picked<'d, 'p>(
    node: Node<'d>,
    route: Route<'p>,
    naming: Naming<'_>,
) -> Result<(Vec<(usize, Node<'d>)>, Route<'p>), Draft> {
    let Reached { part, rest, .. } = walk(&mut Nodes::default(), node, route, naming)?;
    let (Some(Step::Each(wanted)), Shape::Sequence(items)) = (rest.step(), part.shape()) else {
        follow(part, rest, naming)?;
        return Err(rest.not_a_sequence());
    };
    let columns = columns_named(&mut Nodes::default(), part, wanted, rest, naming)?;
    let cells = paired(&columns, wanted);
    let fitting = items.enumerate().filter(|it| has_cells(it.1, &cells));
    let found: Vec<_> = fitting.collect();
    if found.is_empty() && !cells.is_empty() {
        return Err(rest.no_row_with(&cells));
    }
    Ok((found, rest))
}

/// Each part that `route` leads to from `node`. A row that lacks what the route goes on to is left
/// out, unless all do.
///
/// # Errors
/// As for [`picked`].
pub fn follow_all<'d>(
    node: Node<'d>,
    route: Route<'_>,
    naming: Naming<'_>,
) -> Result<Vec<Node<'d>>, Draft> {
    if !route.names_many() {
        return Ok(vec![follow(node, route, naming)?]);
    }
    let (rows, at) = picked(node, route, naming)?;
    let (mut found, mut absence) = (Vec::new(), None);
    for (_, row) in rows {
        match follow_all(row, at.advanced(), naming) {
            Ok(parts) => found.extend(parts),
            Err(problem) if problem.has_code(Code::PathNotFound) => absence = Some(problem),
            Err(problem) => return Err(problem),
        }
    }
    match absence {
        Some(problem) if found.is_empty() => Err(problem),
        _ => Ok(found),
    }
}

/// Where all of `route` leads from `node`, a part of a parsed document.
///
/// # Errors
/// As for [`walk`], and a key or a column that is not there.
pub fn follow<'d>(node: Node<'d>, route: Route<'_>, naming: Naming<'_>) -> Result<Node<'d>, Draft> {
    let Reached { part, rest, .. } = walk(&mut Nodes::default(), node, route, naming)?;
    let key = match (rest.step(), part.shape()) {
        (None, _) => return Ok(part),
        (Some(Step::Key(key)), Shape::Map(members)) => {
            let noun = if matches!(part, Node::Row(_)) {
                "column"
            } else {
                "key"
            };
            return Err(rest.no_name(noun, key, members.map(|member| member.key)));
        }
        (Some(Step::Key(key)), Shape::Sequence(_)) => key,
        (Some(Step::Each(_)), Shape::Sequence(_)) => return Err(rest.not_one_part()),
        _ => return Err(rest.not_a_container()),
    };

    // The name of a column may hold dots too, and nothing can follow it.
    if let Some((name, after)) = rest.dotted_name()
        && after.step().is_none()
        && let Some(table) = Records::of_node(part)
        && let Some(column) = table.column(Name::new(naming.aliases.meant(&name)))
    {
        return Ok(Node::column(table, column));
    }
    Err(rest.not_a_map(key))
}

/// The parts of a parsed document. Each look-up reads its map or sequence from the start.
#[derive(Default)]
struct Nodes<'d>(std::marker::PhantomData<Node<'d>>);

fn cell_text<'d>(element: Node<'d>, column: &str) -> Option<std::borrow::Cow<'d, str>> {
    match element.members().find(|member| member.key == column)?.value {
        Node::Value(value) => Some(value.text()),
        block => block.text(),
    }
}

fn has_cells(element: Node<'_>, cells: &[(&str, &str)]) -> bool {
    let mut wanted = cells.iter();
    wanted.all(|(column, text)| cell_text(element, column).is_some_and(|cell| cell == *text))
}

impl<'d> Parts for Nodes<'d> {
    type Part = Node<'d>;

    fn inside(&mut self, part: Node<'d>) -> Inside<Node<'d>> {
        match part.shape() {
            Shape::Map(_) => Inside::Members,
            Shape::Sequence(_) => Inside::Elements,
            _ => Inside::Nothing,
        }
    }

    fn member(&mut self, map: Node<'d>, name: &str) -> Matches<Node<'d>> {
        Matches::of(
            map.members()
                .filter(|member| member.key == name)
                .map(|member| member.value),
        )
    }

    fn count(&mut self, sequence: Node<'d>) -> usize {
        sequence.items().count()
    }

    fn element(&mut self, sequence: Node<'d>, index: usize) -> Option<Node<'d>> {
        sequence.items().nth(index)
    }

    fn has_column(&mut self, sequence: Node<'d>, name: &str) -> bool {
        match sequence {
            Node::Table(_) => self
                .columns(sequence, usize::MAX)
                .iter()
                .any(|own| own == name),
            _ => sequence
                .items()
                .flat_map(Node::members)
                .any(|member| member.key == name),
        }
    }

    fn columns(&mut self, sequence: Node<'d>, most: usize) -> Vec<String> {
        let names: Vec<_> = match sequence {
            Node::Table(table) => table
                .columns()
                .map(|each| Name::new(each.name()).decoded())
                .collect(),
            _ => {
                let first = sequence
                    .items()
                    .find(|item| item.members().next().is_some());
                first
                    .into_iter()
                    .flat_map(Node::members)
                    .map(|member| member.key)
                    .collect()
            }
        };
        names.into_iter().take(most).map(String::from).collect()
    }

    fn matching(&mut self, sequence: Node<'d>, cells: &[(&str, &str)]) -> Matches<Node<'d>> {
        Matches::of(sequence.items().filter(|&item| has_cells(item, cells)))
    }

    fn cells(&mut self, sequence: Node<'d>, column: &str, most: usize) -> Vec<String> {
        let cells = sequence.items().filter_map(|item| cell_text(item, column));
        cells.take(most).map(String::from).collect()
    }
}
