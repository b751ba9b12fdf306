//! An edit whose path names many parts, as the same edit of each.
//!
//! `tasks[?state=open].hours` becomes `tasks[1].hours`, `tasks[2].hours` and so on. Only a whole
//! column under a header, `tasks[*].hours`, is more than its cells.

use sdif_diagnostic::{Code, Draft};
use sdif_parser::data::path::{Path, Reached, Route, Step, picked};

use super::DocumentMut;
use crate::tree::{Kind, NodeId};

/// The kind of edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep<'a> {
    Set,
    Push,
    Remove,
    Rename(&'a str),
}

type EditOne<'a> = dyn Fn(&mut DocumentMut, Route<'_>) -> Result<(), Draft> + 'a;

impl DocumentMut {
    /// Runs `edit` on each part that `route` names.
    pub(super) fn sweep(
        &mut self,
        route: Route<'_>,
        kind: Sweep<'_>,
        edit: &EditOne<'_>,
    ) -> Result<(), Draft> {
        if !route.names_many() {
            return edit(self, route);
        }
        let Reached { part, rest, .. } = self.reach(route)?;
        // A triple may stand on several lines, so triples are not removed by their positions.
        let is_in_rel = part == NodeId::ROOT && rest.step() == Some(&Step::Key("rel".into()));
        if is_in_rel && kind == Sweep::Remove {
            return edit(self, route);
        }
        if self.tree.kind(part) == Kind::Table
            && rest.step() == Some(&Step::Each(Vec::new()))
            && let Some((name, after)) = rest.advanced().dotted_name()
            && after.step().is_none()
        {
            let found = self.column_position(&self.tree.columns(part, &self.names), &name, rest);
            match kind {
                Sweep::Set if found.is_err() => {
                    let name = self.names.new_key(&name).into_owned();
                    self.add_column(part, &name)?;
                }
                Sweep::Remove => return self.remove_column(part, found?),
                Sweep::Rename(new) => return self.rename_column(part, found?, new, rest),
                Sweep::Set | Sweep::Push => {}
            }
        }

        let (mut positions, at) = self.walking(route, |_, start, rest, naming| {
            let (found, at) = picked(start, rest, naming)?;
            Ok((Vec::from_iter(found.iter().map(|it| it.0)), at))
        })?;
        if kind == Sweep::Remove {
            positions.reverse();
        }
        // Some blocks may lack a member, and there is then nothing to remove or rename in them.
        let may_lack = matches!(kind, Sweep::Remove | Sweep::Rename(_));
        let (mut absence, mut is_made) = (None, false);
        for position in positions {
            let path = at.with_step(&format!("[{position}]"));
            self.begin_edit();
            match self.sweep(Route::new(&Path::parse(&path)?), kind, edit) {
                Ok(()) => is_made = true,
                Err(problem) if may_lack && problem.has_code(Code::PathNotFound) => {
                    absence = Some(problem);
                }
                Err(problem) => return Err(problem),
            }
        }
        absence.filter(|_| !is_made).map_or(Ok(()), Err)
    }
}
