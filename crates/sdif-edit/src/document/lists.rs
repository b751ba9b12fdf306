//! Changing one item of an inline list, and leaving the others as they are spelled.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::list;
use sdif_lexer::token::comment_start;
use sdif_parser::{Span, ValueKind, syntax};

use super::DocumentMut;
use super::given::Given;
use crate::path::{Route, Step};
use crate::spell;
use crate::tree::NodeId;

/// What to do at the end of a path into a list. Values are spelled already.
pub(super) enum ListEdit {
    Set(String),
    Remove,
    /// The path ends at a list, and this goes on its end.
    Push(String),
}

impl ListEdit {
    pub(super) fn set(given: &Given, route: Route<'_>) -> Result<Self, Draft> {
        let item = spell::item(given.node());
        Ok(Self::Set(item.ok_or_else(|| needs_inline(route))?))
    }
}

/// The error for an object where a value has to stay on its line.
pub(super) fn needs_inline(route: Route<'_>) -> Draft {
    route
        .refusal("has no room for an object, since its values stand on one line")
        .hint("give a single value or a list, or set the whole list or table anew")
}

impl DocumentMut {
    pub(super) fn edit_list_field(
        &mut self,
        field: NodeId,
        edit: ListEdit,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let list = self.edited_list(self.tree.value(field), edit, route)?;
        self.set_field_value(field, &list);
        Ok(())
    }

    /// `list` after `edit`, which is made where `route` leads.
    pub(super) fn edited_list(
        &self,
        list: &str,
        edit: ListEdit,
        route: Route<'_>,
    ) -> Result<String, Draft> {
        let new = edited(list, edit, route)?;
        self.check_spelling(&new)?;
        Ok(new)
    }

    /// Checks a value, a cell or a term against the limits.
    pub(super) fn check_spelling(&self, spelling: &str) -> Result<(), Draft> {
        let (longest, deepest) = (self.limits.max_string, self.limits.max_list_depth);
        if syntax::value(spelling, 0).text().len() > longest {
            let what = "the length in bytes";
            return Err(Draft::over_limit(
                Code::PolicyStringLength,
                what,
                longest,
                "max-string",
            ));
        }
        if list::depth(spelling).is_some_and(|depth| depth > deepest) {
            let (what, flag) = ("the depth of this list", "max-list-depth");
            return Err(Draft::over_limit(
                Code::PolicyNestingDepth,
                what,
                deepest,
                flag,
            ));
        }
        Ok(())
    }
}

fn edited(list: &str, edit: ListEdit, route: Route<'_>) -> Result<String, Draft> {
    if syntax::value(list, 0).kind() != ValueKind::List {
        return Err(match route.step() {
            Some(_) => route.not_a_container(),
            None => route.refusal("is not a table or a list"),
        });
    }
    let items: Vec<&str> = list::items(list).collect();
    let index = match (route.step(), &edit) {
        (None, ListEdit::Push(new)) => return Ok(spliced(list, &items, items.len(), Some(new))),
        (Some(Step::Index(index)), _) if *index < items.len() => *index,
        (Some(Step::Index(index)), _) => return Err(route.no_index(*index, items.len())),
        (Some(Step::Key(key)), _) => return Err(route.not_a_map(key)),
        (Some(Step::Match { column, text }), _) => {
            return Err(route.no_row(column, text, std::iter::empty::<&str>()));
        }
        (None, _) => return Err(route.refusal("has no item to change")),
    };
    let rest = route.advanced();
    let new = match (rest.step(), edit) {
        (None, ListEdit::Set(new)) => Some(new),
        (None, ListEdit::Remove) => None,
        (_, edit) => Some(edited(items[index], edit, rest)?),
    };
    Ok(spliced(list, &items, index, new.as_deref()))
}

/// `list` with the item at `index`, which may be one past its `items`, as `new`, or without it.
fn spliced(list: &str, items: &[&str], index: usize, new: Option<&str>) -> String {
    let at = |index: usize| Span::of(items[index], list);
    let mut expected = items.to_vec();
    expected.splice(index..items.len().min(index + 1), new);

    let mut text = list.to_owned();
    match (new, items.len()) {
        (Some(new), 0) => text.insert_str(1, new),
        (Some(new), len) if index == len => {
            let comma = if len > 1 {
                &list[at(0).end()..at(1).start()]
            } else {
                ","
            };
            text.insert_str(at(len - 1).end(), &format!("{comma}{new}"));
        }
        (Some(new), _) => text.replace_range(at(index).range(), new),
        (None, 1) => text = spell::list(&[]),
        (None, _) if index == 0 => text.replace_range(at(0).start()..at(1).start(), ""),
        (None, _) => text.replace_range(at(index - 1).end()..at(index).end(), ""),
    }
    if list::depth(&text).is_some()
        && list::items(&text).eq(expected.iter().copied())
        && comment_start(&text).is_none()
    {
        return text;
    }
    // An empty item, or one with a stray quote, reads differently beside its new neighbours.
    let respelled = expected
        .iter()
        .filter_map(|item| spell::item(spell::read(item)));
    spell::list(&respelled.collect::<Vec<_>>())
}
