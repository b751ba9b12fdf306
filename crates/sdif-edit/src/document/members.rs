//! Adding a key to the document or to an object.

use sdif_diagnostic::{Code, Draft};

use super::DocumentMut;
use crate::path::{Route, Step};
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Adds the keys that are left of `route` to `holder`, each inside the one before. `write`
    /// fills the line of the last with a value whose objects nest `depth` deep.
    pub(super) fn add_member(
        &mut self,
        holder: NodeId,
        route: Route<'_>,
        depth: usize,
        is_block: bool,
        write: impl FnOnce(&mut Self, NodeId, &str),
    ) -> Result<(), Draft> {
        let mut keys = Vec::new();
        for step in route.steps() {
            match step {
                Step::Key(key) => keys.push(self.names.read_meant(key).into_owned()),
                _ => return Err(self.no_member(holder, &keys[0], route)),
            }
        }
        self.check_for_dotted_key(holder, &keys, route)?;
        let last_key = keys.pop().unwrap_or_default();
        self.check_depth(holder, keys.len() + depth)?;

        let first_key = keys.first().unwrap_or(&last_key).clone();
        let top = self.insert_member(holder, first_key, is_block || !keys.is_empty());
        let mut line = top;
        for key in &keys {
            self.write_object_header(line, &self.names.write_key(key, true));
            line = self.insert_placeholder(line, None);
        }
        let key = self.names.write_key(&last_key, is_block);
        write(self, line, &key);
        if self.tree.kind(top) != Kind::Field {
            self.set_apart(top);
        }
        self.keep_out_of_table_above(self.tree.gap_after(top));
        if let Some(table) = self.tree.previous(top)
            && self.tree.kind(table) == Kind::Table
            && self.tree.kind(top) == Kind::Field
        {
            self.insert_blank_line(self.tree.gap_after(table));
        }
        Ok(())
    }

    /// Refuses to start objects for `keys` if joined by dots they are a key of `holder`. A shell
    /// takes the quotes off `"db.host"`, and the key that was meant would keep its old value.
    fn check_for_dotted_key(
        &mut self,
        holder: NodeId,
        keys: &[String],
        route: Route<'_>,
    ) -> Result<(), Draft> {
        // A longer path is refused for its depth.
        for len in 2..=keys.len().min(self.limits.max_depth + 1) {
            let dotted = keys[..len].join(".");
            if self
                .members(holder)
                .is_some_and(|members| members.by_key.contains_key(&dotted))
            {
                return Err(route.no_name("key", &keys[0], [dotted]));
            }
        }
        Ok(())
    }

    /// A placeholder for the member `key`: after the last field, or for a block, after them all.
    fn insert_member(&mut self, holder: NodeId, key: String, is_block: bool) -> NodeId {
        let (last_field, last_statement) = match self.members(holder) {
            Some(members) => (members.last_field, members.last_statement),
            None => (None, None),
        };
        let sibling = if is_block { last_statement } else { last_field };
        let after = sibling.or_else(|| self.last_leading_directive(holder));
        let line = self.insert_placeholder(holder, after);
        if let Some(members) = self.members(holder) {
            members.by_key.insert(key, Some(line));
            if sibling == last_statement {
                members.last_statement = Some(line);
            }
            if !is_block {
                members.last_field = Some(line);
            }
        }
        line
    }

    /// Checks that objects may nest `depth` deep inside `holder`.
    pub(super) fn check_depth(&self, holder: NodeId, depth: usize) -> Result<(), Draft> {
        let limit = self.limits.max_depth;
        if self.tree.depth(holder) + depth > limit {
            let what = "the depth of objects";
            return Err(Draft::over_limit(
                Code::PolicyNestingDepth,
                what,
                limit,
                "max-depth",
            ));
        }
        Ok(())
    }
}
