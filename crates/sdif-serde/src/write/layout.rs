//! Which SDIF construct holds a value. Each is chosen only where it reads back the same.

use foldhash::HashMap;
use sdif_lexer::quote;
use sdif_lexer::token::{RuleToken, comment_start, tokens};
use sdif_parser::{Limits, rule};

use crate::tape::{Item, KeyId, Kind};

pub(super) enum Layout {
    Field,
    Narrative,
    List,
    /// With the position of each key among the columns.
    Table(HashMap<KeyId, usize>),
    Relations,
    Rules,
    Object,
    /// `__item` blocks.
    Items,
}

/// The layout of `item`, called `key`, inside `depth` objects.
pub(super) fn layout(item: Item<'_>, key: &str, depth: usize) -> Layout {
    match item.kind() {
        Kind::Object => Layout::Object,
        Kind::Array => array_layout(item, key, depth),
        Kind::String if depth == 0 && is_narrative(item.text()) => Layout::Narrative,
        _ => Layout::Field,
    }
}

fn array_layout(array: Item<'_>, key: &str, depth: usize) -> Layout {
    if array.children().next().is_none() {
        return Layout::List;
    }
    if key == "rel" && depth == 0 && array.children().all(|item| Terms::of(item).is_some()) {
        return Layout::Relations;
    }
    if key == "rules" && array.children().all(is_rule) {
        return Layout::Rules;
    }
    if array.children().all(Item::is_scalar) {
        return Layout::List;
    }
    match column_positions(array) {
        Some(positions) => Layout::Table(positions),
        None => Layout::Items,
    }
}

/// The members of an object that is a triple.
pub(super) struct Terms<'t> {
    pub(super) subject: Item<'t>,
    pub(super) predicate: Item<'t>,
    pub(super) object: Item<'t>,
}

impl<'t> Terms<'t> {
    /// The terms of `item`, if it is a triple and nothing more.
    pub(super) fn of(item: Item<'t>) -> Option<Self> {
        let terms = Self {
            subject: item.get("subject")?,
            predicate: item.get("predicate")?,
            object: item.get("object")?,
        };
        let is_name = |term: Item<'_>| matches!(term.kind(), Kind::String | Kind::Term);
        let is_triple = is_name(terms.subject)
            && is_name(terms.predicate)
            && terms.object.is_scalar()
            && item.children().count() == 3;
        is_triple.then_some(terms)
    }
}

/// Whether `item` is a string that a `rules:` block would give back unchanged.
fn is_rule(item: Item<'_>) -> bool {
    let Some(text) = item.as_str() else {
        return false;
    };
    let is_one_whole_line = text.starts_with('(')
        && text.ends_with(')')
        && !text.contains(['\n', '\r'])
        && comment_start(text).is_none();
    if !is_one_whole_line || rule::parse(text, Limits::default().max_list_depth).is_err() {
        return false;
    }
    for (token, spelling) in tokens::<RuleToken>(text) {
        if token == RuleToken::Quoted && !quote::is_quoted(spelling) {
            return false;
        }
    }
    true
}

/// Whether `text` has several lines, and a narrative would give it back unchanged.
fn is_narrative(text: &str) -> bool {
    text.contains('\n')
        && !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'))
        && text.split('\n').all(|line| line.trim() != "\"\"\"")
}

/// The position of each key among the columns, if every item is an object of the same scalars.
fn column_positions(array: Item<'_>) -> Option<HashMap<KeyId, usize>> {
    let first_row = array.children().next()?;
    let keys: Vec<_> = first_row.children().map(Item::key_id).collect();
    if keys.is_empty() || keys.len() > Limits::default().max_columns {
        return None;
    }
    let mut positions = HashMap::default();
    for (position, &key) in keys.iter().enumerate() {
        positions.insert(key, position);
    }
    for row in array.children() {
        if row.kind() != Kind::Object {
            return None;
        }
        let mut cell_count = 0;
        for cell in row.children() {
            // Most rows have their keys in the same order, which saves the look-up.
            let key = cell.key_id();
            let is_column = keys.get(cell_count) == Some(&key) || positions.contains_key(&key);
            if !is_column || !cell.is_scalar() {
                return None;
            }
            cell_count += 1;
        }
        if cell_count != keys.len() {
            return None;
        }
    }
    Some(positions)
}
