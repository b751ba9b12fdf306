//! Writing a given value into the tree: over a statement, or under a new key.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::keys::{ITEM, VALUE, unescape};
use sdif_lint::for_writers::is_doubtful_narrative;
use sdif_parser::data::Node;
use sdif_parser::data::path::{Route, Step};
use sdif_parser::syntax::StatementKind;
use sdif_parser::{Object, Statement, Table};

use super::DocumentMut;
use super::rows::row_line;
use crate::spell;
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
                Step::Key(key) => keys.push(self.names.new_key(key).into_owned()),
                _ => return Err(self.no_member(holder, &keys[0], route)),
            }
        }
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
        } else if let Some(members) = self.members(holder) {
            members.last_field = Some(top);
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
        }
        line
    }

    /// Finds the last field beside `member` again, after that has become one or ceased to be.
    pub(super) fn note_new_kind(&mut self, member: NodeId) {
        let Self { tree, names, .. } = self;
        if let Some(members) = self.index.get().members(tree.parent(member), tree, names) {
            let mut lines = tree.siblings_before(tree.gap_at_end(tree.parent(member)));
            members.last_field = lines.find(|&line| tree.kind(line) == Kind::Field);
        }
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

/// Whether `value` is written with a `:` after its key.
pub(super) fn is_block(value: Statement<'_>) -> bool {
    matches!(value, Statement::Object(_) | Statement::Table(_))
}

impl DocumentMut {
    /// Makes `node` the statement `key` with this `value`. Its place and its comment stay.
    pub(super) fn write_statement(&mut self, node: NodeId, key: &str, value: Statement<'_>) {
        match StatementKind::of(value) {
            StatementKind::Object(object) => {
                self.write_object_header(node, key);
                self.write_contents(node, object);
            }
            StatementKind::Table(table) => self.write_table(node, key, table),
            StatementKind::Narrative(text) if !is_doubtful_narrative(&text.text()) => {
                let lines = spell::lines(|lines| lines.narrative(0, key, text.lines()));
                self.rewrite(node, Kind::Narrative, &lines);
            }
            StatementKind::Field(_) | StatementKind::Narrative(_) => {
                let spelled = spell::field(key, Node::of(value)).unwrap_or_default();
                self.write_field(node, key, &spelled);
            }
        }
    }

    /// Makes `node` an `__item` block that holds `value`.
    pub(super) fn write_item(&mut self, node: NodeId, value: Statement<'_>) {
        self.write_object_header(node, ITEM);
        if let Statement::Object(object) = value {
            self.write_contents(node, object);
        } else {
            let inner = self.insert_placeholder(node, None);
            self.write_statement(inner, VALUE, value);
        }
    }

    pub(super) fn write_field(&mut self, node: NodeId, key: &str, spelled: &str) {
        let line = spell::lines(|lines| lines.field(0, key, spelled));
        self.rewrite(node, Kind::Field, &line);
    }

    pub(super) fn write_object_header(&mut self, node: NodeId, key: &str) {
        let line = spell::lines(|lines| lines.object_header(0, key));
        self.rewrite(node, Kind::Object, &line);
    }

    pub(super) fn write_table_header(&mut self, node: NodeId, key: &str, columns: &[&str]) {
        let columns = columns.iter().map(|name| self.names.write_key(name, false));
        let line = spell::lines(|lines| lines.table_header(0, key, columns));
        self.rewrite(node, Kind::Table, &line);
    }

    /// A line that is indented as it should be, for one of the methods here to fill.
    pub(super) fn insert_placeholder(&mut self, parent: NodeId, after: Option<NodeId>) -> NodeId {
        self.insert_line(parent, after, Kind::Field, "key value\n")
    }

    fn write_contents(&mut self, node: NodeId, object: Object<'_>) {
        let mut last = None;
        for member in object.statements() {
            let key = match member.key() {
                ITEM | VALUE => member.key().to_owned(),
                key => self.names.write_key(&unescape(key), is_block(member)),
            };
            let line = self.insert_placeholder(node, last);
            self.write_statement(line, &key, member);
            last = Some(line);
        }
        let mut last_rule = None;
        for rule in object.rules() {
            let block = match last_rule {
                Some(earlier) => self.tree.parent(earlier),
                None => self.insert_rules_header(node, last),
            };
            last_rule = Some(self.insert_rule_line(block, last_rule, rule.text()));
        }
    }

    fn write_table(&mut self, node: NodeId, key: &str, table: Table<'_>) {
        let names: Vec<_> = table.columns().map(|each| unescape(each.name())).collect();
        self.write_table_header(
            node,
            key,
            &names.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        );
        let columns = self.tree.columns(node, &self.names);
        let mut last = None;
        for row in table.rows() {
            let spelled = row
                .cells()
                .map(|cell| spell::cell(Node::Value(cell), false));
            let line = row_line(spelled.flatten().collect(), &columns);
            last = Some(self.insert_line(node, last, Kind::Row, &line));
        }
    }

    /// Replaces `node` and all under it with `lines`. The first of them gets the node's comment.
    fn rewrite(&mut self, node: NodeId, kind: Kind, lines: &str) {
        let mut tail = self.tree.tail(node).to_owned();
        if kind == Kind::Narrative {
            // Behind `"""`, even a tab that only sets off a comment makes a row of a table above.
            tail = tail.replace('\t', " ");
        }
        let lines = lines.replacen('\n', &format!("{tail}\n"), 1);
        let text = self.laid_out(&lines, self.tree.indent(node));
        self.tree.reset(node, kind, text);
        self.index.get().forget(node);
    }
}
