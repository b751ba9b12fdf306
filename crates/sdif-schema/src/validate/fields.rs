//! A document's fields against the schema's `fields`.

use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Statement;

use super::validator::Validator;
use crate::fit::fits_statement;
use crate::names::{Named, ROOT};
use crate::schema::Declaration;
use crate::types::Type;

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
                if !fits_statement(statement, declaration, &self.keys) {
                    self.invalid_field(statement, declaration);
                }
            }
        }
        self.near_misses();
    }

    fn required_field(&mut self, problem: Draft, declaration: &Declaration) {
        self.sink.push(
            problem
                .path(&declaration.name)
                .see_elsewhere(&declaration.location, "required here"),
        );
    }

    fn invalid_field(&mut self, statement: Statement<'d>, declaration: &Declaration) {
        let wanted = &declaration.value_type;
        let path = &|| declaration.name.clone();
        match (statement, wanted) {
            // The type allows this value, so all that can be wrong is that it is `null`.
            (Statement::Field(field), _) if wanted.accepts(field.value(), &self.keys) => {
                let name = shown(&declaration.name);
                let message = format!("the required field `{name}` is `null`");
                let problem = Draft::error(Code::RequiredField, message)
                    .at(field.value().span())
                    .hint("give it a value");
                self.required_field(problem, declaration);
            }
            (Statement::Field(field), _) => {
                self.check_value(field.value(), wanted, declaration, path)
            }
            (Statement::Object(object), Type::List(item))
                if let Some(items) = object.list_items() =>
            {
                self.check_items(items, item, declaration, path)
            }
            _ => self.mismatch(None, statement.key_span(), wanted, declaration, path),
        }
    }

    fn near_misses(&mut self) {
        // Each undeclared field is compared with each declared one, so the product is bounded.
        const COMPARISONS: usize = 1_000_000;
        let declared = &self.schema.fields;
        let mut fields_left = COMPARISONS / declared.rows.len().max(1);
        for statement in self.doc.statements() {
            let key = statement.key();
            let is_standard = matches!(key, "kind" | "id" | "schema" | "authority" | "lifecycle");
            if is_standard
                || matches!(statement, Statement::Table(_))
                || declared.get(key).is_some()
            {
                continue;
            }
            if fields_left == 0 {
                break;
            }
            fields_left -= 1;
            if let Some(name) = closest(key, declared.names())
                && let Some(meant) = declared.get(name)
            {
                let message = format!("the schema does not declare the field `{key}`");
                let problem = Draft::warning(Code::FieldMisspelt, message)
                    .at(statement.key_span())
                    .path(key)
                    .hint(format!("did you mean `{name}`?"))
                    .see_elsewhere(&meant.location, "declared here");
                self.sink.push(problem);
            }
        }
    }
}
