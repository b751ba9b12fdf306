//! How deeply the SDIF for a value will nest.

use super::layout::{Layout, layout};
use crate::tape::{Item, Kind};

/// The value that stands inside the most SDIF objects. Of several, it is the first.
#[derive(Clone, Copy)]
pub(crate) struct Deepest<'t> {
    pub(crate) depth: usize,
    pub(crate) item: Item<'t>,
}

impl<'t> Deepest<'t> {
    /// The deepest part of the whole value `root`.
    pub(crate) fn of(root: Item<'t>) -> Self {
        let mut deepest = Self {
            depth: 0,
            item: root,
        };
        deepest.visit_contents(root, 0);
        deepest
    }

    /// Visits an object, or another value that is written under `__value`.
    fn visit_contents(&mut self, holder: Item<'t>, depth: usize) {
        self.note(holder, depth);
        if holder.kind() == Kind::Object {
            for member in holder.children() {
                self.visit_statement(member, member.key(), depth);
            }
        } else {
            self.visit_statement(holder, "", depth);
        }
    }

    fn visit_statement(&mut self, item: Item<'t>, key: &str, depth: usize) {
        match layout(item, key, depth) {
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
            *self = Self { depth, item };
        }
    }
}
