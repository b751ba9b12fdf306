//! Table headers.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parsed, Parser};
use crate::tree::{Indices, NodeKind};
use crate::view::column_name;

impl<'t> Parser<'t> {
    /// `table = key "[" column ("," column)* "]:" row*`
    pub(super) fn table(&mut self, head: Head<'t>, inner: &'t str) -> Parsed {
        let limit = self.limits.max_columns;
        if inner.split(',').nth(limit).is_some() {
            let what = "the number of columns";
            let refusal =
                Draft::over_limit(Code::PolicyTableColumnCount, what, limit, "max-columns");
            return Err(refusal.at(self.span(head.key)));
        }
        self.check_len(inner)?;

        let first_column = self.tree.columns.len();
        let mut seen = HashSet::default();
        for written in inner.split(',').map(trim) {
            let name = column_name(written);
            if let Some(problem) = column_problem(name, seen.insert(name)) {
                self.error(head.line, problem.at(self.span(written)));
                // With the columns unknown, errors about the rows would be noise.
                self.tree.columns.truncate(first_column);
                self.skip_rows(head);
                return Ok(());
            }
            self.tree.columns.push(self.span(written));
        }
        let columns = Indices::new(first_column, self.tree.columns.len());

        let first_run = self.tree.runs.len();
        let rows = self.rows(head, columns)? as u32;
        let runs = Indices::new(first_run, self.tree.runs.len());
        if is_key(head.key) {
            self.push_node(
                head.key,
                NodeKind::Table {
                    columns,
                    runs,
                    rows,
                },
            );
        }
        Ok(())
    }

    fn skip_rows(&mut self, head: Head<'t>) {
        // Only comments and blank lines are judged by the number of columns.
        let layout = self.open_table(head, 0);
        while let Some(line) = self.peek_content()
            && self.is_row(line, &layout)
        {
            self.pos = line.next;
        }
    }
}

fn column_problem(name: &str, is_new: bool) -> Option<Draft> {
    let error = |message: &str| Draft::error(Code::TableHeader, message);
    let problem = if name.is_empty() {
        error("a column has no name").hint("name each column, as in `items[id,status]:`")
    } else if name.contains('\t') {
        error("a column's name holds a tab")
            .hint("separate the names with commas; tabs belong in the rows")
    } else if name.contains(']') {
        error("a column's name holds `]`").hint("rename the column")
    } else if !is_new {
        error(&format!("the column `{}` is repeated", shown(name)))
            .hint("give each column a name of its own")
    } else {
        return None;
    };
    Some(problem)
}
