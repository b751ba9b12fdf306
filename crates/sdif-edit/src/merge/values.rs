//! Merging the value of a field or of a cell.

use sdif_lexer::quote::{self, Escapes};
use sdif_parser::{Value, ValueKind};

use super::three::{Side, Three};
use crate::matching::hunks;
use crate::spell;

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
