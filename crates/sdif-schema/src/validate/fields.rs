//! A document's fields against the schema's `fields`.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Statement;

use super::validator::Validator;
use crate::fit::fits_statement;
use crate::item_table::ItemTable;
use crate::names::{Named, ROOT, is_standard_field};
use crate::schema::Declaration;

impl<'d> Validator<'d, '_> {
    /// The fields, objects and narratives called `name`.
    fn fields_called(&self, name: &str) -> Vec<Statement<'d>> {
        let mut fields = Vec::new();
        for named in self.names.resolve(ROOT, name) {
            if let Named::Statement(statement) = named
                && !matches!(statement, Statement::Table(_))
            {
                fields.push(statement);
            }
        }
        fields
    }

    pub(super) fn fields(&mut self) {
        let declared = &self.schema.fields;
        for declaration in declared.required() {
            if self.fields_called(&declaration.name).is_empty() {
                let name = shown(&declaration.name);
                let message = format!("the required field `{name}` is missing");
                let problem = Draft::error(Code::RequiredField, message)
                    .at(self.header)
                    .label("in this document")
                    .hint(format!("add a line `{name} VALUE`"));
                self.required_field(problem, declaration);
            }
        }
        for declaration in &declared.rows {
            for statement in self.fields_called(&declaration.name) {
                self.field(statement, declaration);
            }
        }
        self.misspelt_fields();
    }

    fn required_field(&mut self, problem: Draft, declaration: &Declaration) {
        self.sink.push(
            problem
                .path(&declaration.name)
                .see_elsewhere(&declaration.location, "required here"),
        );
    }

    fn field(&mut self, statement: Statement<'d>, declaration: &Declaration) {
        let wanted = &declaration.value_type;
        if let Statement::Field(field) = statement
            && field.value().is_null()
        {
            if fits_statement(statement, declaration, &self.keys) {
                return;
            }
            // If the type allows this value, all that is wrong is that it is `null`.
            if wanted.accepts(field.value(), &self.keys) {
                let name = shown(&declaration.name);
                let message = format!("the required field `{name}` is `null`");
                let problem = Draft::error(Code::RequiredField, message)
                    .at(field.value().span())
                    .hint("give it a value");
                return self.required_field(problem, declaration);
            }
        }
        let path = || declaration.name.clone();
        self.check_statement(statement, wanted, declaration, &path);
        self.check_not_empty(statement, declaration, &path);
    }

    fn misspelt_fields(&mut self) {
        let schema = self.schema;
        let present: HashSet<_> = self.doc.statements().map(|each| each.key()).collect();
        for statement in self.doc.statements() {
            let key = statement.key();
            if is_standard_field(key)
                || matches!(statement, Statement::Table(_))
                || schema.fields.get(key).is_some()
                || schema.declares_table(key)
            {
                continue;
            }
            let (what, meant) =
                if let Some(name) = self.near_misses.find(key, schema.fields.names(), |_| true) {
                    ("field", schema.fields.get(name))
                } else if ItemTable::of(statement).is_some() {
                    let is_absent = |name: &str| !present.contains(name);
                    let name = self.near_misses.find(key, schema.tables.names(), is_absent);
                    ("table", name.and_then(|name| schema.tables.get(name)))
                } else {
                    continue;
                };
            if let Some(meant) = meant {
                let message = format!("the schema does not declare the {what} `{key}`");
                let problem = Draft::warning(Code::FieldMisspelt, message)
                    .at(statement.key_span())
                    .path(key)
                    .hint(format!("did you mean `{}`?", meant.name))
                    .see_elsewhere(&meant.location, "declared here");
                self.sink.push(problem);
            }
        }
    }
}
