//! How deeply the SDIF for a value will nest.

use super::layout::{Layout, Style};
use crate::tape::{Item, Kind, Tape};

/// The value that stands inside the most SDIF objects. Of several, it is the first.
#[derive(Clone, Copy)]
pub(crate) struct Deepest<'t> {
    pub(crate) depth: usize,
    pub(crate) item: Item<'t>,
    style: Style,
}

impl<'t> Deepest<'t> {
    /// The deepest part of the value on `tape`, if it is deeper than `limit`.
    pub(crate) fn beyond(limit: usize, tape: &'t Tape<'_>, style: Style) -> Option<Self> {
        // No container takes more than two levels.
        if 2 * tape.greatest_depth() <= limit {
            return None;
        }
        let mut deepest = Self {
            depth: 0,
            item: tape.root(),
            style,
        };
        deepest.visit_contents(tape.root(), 0);
        (deepest.depth > limit).then_some(deepest)
    }

    /// Visits an object, or another value that is written under `__value`.
    fn visit_contents(&mut self, holder: Item<'t>, depth: usize) {
        self.note(holder, depth);
        if holder.kind() == Kind::Object {
            for member in holder.children() {
                self.visit_layout(member, self.style.layout_of_member(member, depth), depth);
            }
        } else {
            self.visit_layout(holder, self.style.layout_of_value(holder, depth), depth);
        }
    }

    fn visit_layout(&mut self, item: Item<'t>, layout: Layout, depth: usize) {
        match layout {
            Layout::Object => self.visit_contents(item, depth + 1),
            Layout::Items => {
                for each in item.children() {
                    self.visit_contents(each, depth + 2);
                }
            }
            _ => {}
        }
    }

    fn note(&mut self, item: Item<'t>, depth: usize) {
        if depth > self.depth {
            self.depth = depth;
            self.item = item;
        }
    }
}
