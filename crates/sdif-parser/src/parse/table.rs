//! Table headers.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::trim;
use sdif_lexer::spelling::is_key;

use super::statement::Head;
use super::{Parser, Step};

use crate::tree::{Indices, NodeKind};
use crate::view::column_name;

impl<'t> Parser<'t> {
    /// `table = key "[" column ("," column)* "]:" row*`
    pub(super) fn table(&mut self, head: Head<'t>, inner: &'t str) -> Step {
        if inner.split(',').nth(self.limits.max_columns).is_some() {
            let refusal = Draft::over_limit(
                Code::PolicyTableColumnCount,
                "the number of columns",
                self.limits.max_columns,
                "max-columns",
            );
            return Err(refusal.at(self.span(head.key)));
        }
        self.check_len(inner)?;
        let (first_column, first_run) = (self.tree.columns.len(), self.tree.runs.len());
        let mut seen = HashSet::default();
        for written in inner.split(',').map(trim) {
            let name = column_name(written);
            if let Some(problem) = column_problem(name, seen.insert(name)) {
                self.error(head.line, problem.at(self.span(written)));
                // With the columns in doubt, errors about the rows would be noise.
                self.tree.columns.truncate(first_column);
                self.skip_rows(head.indent);
                return Ok(());
            }
            self.tree.columns.push(self.span(written));
        }
        let columns = Indices::new(first_column, self.tree.columns.len());
        let rows = self.rows(head, columns)? as u32;
        if is_key(head.key) {
            self.push_node(
                head.key,
                NodeKind::Table {
                    columns,
                    runs: Indices::new(first_run, self.tree.runs.len()),
                    rows,
                },
            );
        }
        Ok(())
    }

    fn skip_rows(&mut self, indent: usize) {
        self.skip_children(indent);
        while let Some(line) = self
            .peek_content()
            .filter(|line| line.spaces == indent && line.body(self.text).contains('\t'))
        {
            self.pos = line.next;
        }
    }
}

fn column_problem(name: &str, is_new: bool) -> Option<Draft> {
    let (message, hint) = if name.is_empty() {
        (
            "a column has no name".to_owned(),
            "name each column, as in `items[id,status]:`",
        )
    } else if name.contains('\t') {
        (
            "a column's name holds a tab".to_owned(),
            "separate the names with commas; tabs belong in the rows",
        )
    } else if name.contains(']') {
        ("a column's name holds `]`".to_owned(), "rename the column")
    } else if !is_new {
        (
            format!("the column `{}` is repeated", shown(name)),
            "give each column a name of its own",
        )
    } else {
        return None;
    };
    Some(Draft::error(Code::TableHeader, message).hint(hint))
}
