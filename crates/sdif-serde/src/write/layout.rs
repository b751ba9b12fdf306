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
    let all = |test: fn(Item<'_>) -> bool| item.children().all(test);
    match item.kind() {
        Kind::Object => Layout::Object,
        Kind::Array if item.children().next().is_none() => Layout::List,
        Kind::Array if key == "rel" && depth == 0 && all(|item| terms(item).is_some()) => {
            Layout::Relations
        }
        Kind::Array if key == "rules" && all(|item| item.as_str().is_some_and(is_rule)) => {
            Layout::Rules
        }
        Kind::Array if all(|item| item.is_scalar()) => Layout::List,
        Kind::Array => columns(item).map_or(Layout::Items, Layout::Table),
        Kind::String if depth == 0 && is_narrative(item.text()) => Layout::Narrative,
        _ => Layout::Field,
    }
}

/// The subject, predicate and object of `item`, if it is exactly a triple.
pub(super) fn terms(item: Item<'_>) -> Option<[Item<'_>; 3]> {
    let name = |key| {
        item.get(key)
            .filter(|term| matches!(term.kind(), Kind::String | Kind::Term))
    };
    let terms = [
        name("subject")?,
        name("predicate")?,
        item.get("object").filter(|term| term.is_scalar())?,
    ];
    item.children().nth(3).is_none().then_some(terms)
}

fn is_rule(text: &str) -> bool {
    text.starts_with('(')
        && text.ends_with(')')
        && !text.contains(['\n', '\r'])
        && comment_start(text).is_none()
        && rule::parse(text, Limits::default().max_list_depth).is_ok()
        && tokens::<RuleToken>(text)
            .all(|(token, string)| token != RuleToken::Quoted || quote::is_quoted(string))
}

fn is_narrative(text: &str) -> bool {
    text.contains('\n')
        && !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'))
        && text.split('\n').all(|line| line.trim() != "\"\"\"")
}

/// The columns, if every item is an object of scalars with the same keys.
fn columns(array: Item<'_>) -> Option<HashMap<KeyId, usize>> {
    let keys: Vec<_> = array
        .children()
        .next()?
        .children()
        .map(Item::key_id)
        .collect();
    if keys.is_empty() || keys.len() > Limits::default().max_columns {
        return None;
    }
    let positions: HashMap<_, _> = keys.iter().copied().zip(0..).collect();
    let fits = |(index, cell): (usize, Item<'_>)| {
        cell.is_scalar()
            && (keys.get(index) == Some(&cell.key_id()) || positions.contains_key(&cell.key_id()))
    };
    let is_row = |row: Item<'_>| {
        row.kind() == Kind::Object
            && row.children().count() == keys.len()
            && row.children().enumerate().all(fits)
    };
    array.children().all(is_row).then_some(positions)
}

/// How deep the SDIF objects for `holder` nest when it stands at `depth`, and the deepest value.
///
/// `holder` is the whole value, or an item of an array.
pub(crate) fn deepest(holder: Item<'_>, depth: usize) -> (usize, Item<'_>) {
    fn deeper<'t>(
        start: (usize, Item<'t>),
        rest: impl Iterator<Item = (usize, Item<'t>)>,
    ) -> (usize, Item<'t>) {
        rest.fold(
            start,
            |deepest, next| if next.0 > deepest.0 { next } else { deepest },
        )
    }
    let of_member = |member, key| match layout(member, key, depth) {
        Layout::Object => deepest(member, depth + 1),
        Layout::Items => deeper(
            (depth + 1, member),
            Item::children(member).map(|item| deepest(item, depth + 2)),
        ),
        _ => (depth, member),
    };
    match holder.kind() {
        Kind::Object => deeper(
            (depth, holder),
            holder
                .children()
                .map(|member| of_member(member, member.key())),
        ),
        _ => of_member(holder, ""),
    }
}
