//! What the reference loses when it writes: white space at the very end, and `rules:` headers.

use foldhash::HashSet;
use sdif_parser::syntax::Written;
use sdif_parser::{Object, Statement};

use super::{Report, is_python_space};

impl<'d> Report<'d, '_> {
    pub(super) fn endings(&mut self) {
        if self.doc.relations().len() == 0 {
            self.last_row(self.doc.root());
        }
        for statement in self.doc.statements() {
            if let Statement::Object(object) = statement {
                self.rule_headers(object, 2, &mut HashSet::default());
            }
        }
    }

    /// Looks at the row that canonical form would end with, if it ends with one.
    fn last_row(&mut self, object: Object<'d>) {
        match object
            .statements()
            .filter(|statement| !matches!(statement, Statement::Field(_)))
            .last()
        {
            _ if object.rules().next().is_some() => {}
            Some(Statement::Object(inner)) => self.last_row(inner),
            Some(Statement::Table(table)) => {
                if let Some(row) = table
                    .rows()
                    .last()
                    .filter(|row| row.written().ends_with(is_python_space))
                {
                    self.warn(
                        row.span(),
                        "trims white space or an empty cell at the very end",
                        "put the last cell in quotes",
                    );
                }
            }
            _ => {}
        }
    }

    /// The reference skips a header if any earlier line of the same top-level object is the same text.
    fn rule_headers(&mut self, object: Object<'d>, indent: usize, seen: &mut HashSet<usize>) {
        let header_indent = |line: &str| {
            line.strip_suffix("rules:")
                .filter(|lead| lead.bytes().all(|byte| byte == b' '))
                .map(str::len)
        };
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => self.rule_headers(inner, indent + 2, seen),
                Statement::Narrative(narrative) => seen.extend(
                    narrative
                        .lines()
                        .filter_map(header_indent)
                        .map(|lead| indent + lead),
                ),
                Statement::Table(table) => seen.extend(
                    table
                        .rows()
                        .any(|row| row.written() == "rules:")
                        .then_some(indent + 2),
                ),
                _ => {}
            }
        }
        if let Some(rule) = object.rules().next()
            && !seen.insert(indent)
        {
            self.warn(
                rule.span(),
                "loses the header of a second `rules:` block at this depth",
                "move the rules to the top level",
            );
        }
    }
}
