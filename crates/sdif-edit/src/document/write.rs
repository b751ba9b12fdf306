//! Writing a given value into the tree. Nothing here can fail.

use sdif_lexer::keys::{ITEM, VALUE, unescape};
use sdif_lint::for_writers::is_doubtful_narrative;
use sdif_parser::data::Node;
use sdif_parser::syntax::StatementKind;
use sdif_parser::{Object, Statement, Table};

use super::DocumentMut;
use super::rows::row_line;
use crate::spell;
use crate::tree::{Kind, NodeId};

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
