use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Statement;

use super::{Validator, fits_statement};
use crate::names::{Named, ROOT};
use crate::schema::Declaration;
use crate::types::Type;

impl<'d> Validator<'d, '_> {
    /// The fields, objects and narratives called `name`.
    fn fields_called(&self, name: &str) -> impl Iterator<Item = Statement<'d>> + use<'d> {
        self.names
            .resolve(ROOT, name)
            .into_iter()
            .filter_map(|named| match named {
                Named::Statement(Statement::Table(_)) | Named::Column(..) => None,
                Named::Statement(statement) => Some(statement),
            })
    }

    pub(super) fn fields(&mut self) {
        let declared = &self.schema.fields;
        for declaration in declared.required() {
            if self.fields_called(&declaration.name).next().is_none() {
                let name = shown(&declaration.name);
                let problem = Draft::error(
                    Code::RequiredField,
                    format!("the required field `{name}` is missing"),
                )
                .at(self.header);
                self.required_field(
                    problem
                        .label("in this document")
                        .hint(format!("add a line `{name} VALUE`")),
                    declaration,
                );
            }
        }
        for declaration in &declared.rows {
            for statement in self.fields_called(&declaration.name) {
                if !fits_statement(statement, declaration, &self.keys) {
                    self.misfit(statement, declaration);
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

    fn misfit(&mut self, statement: Statement<'d>, declaration: &Declaration) {
        let (wanted, path) = (&declaration.value_type, &|| declaration.name.clone());
        match (statement, wanted) {
            (Statement::Field(field), _) if wanted.accepts(field.value(), &self.keys) => {
                let problem = Draft::error(
                    Code::RequiredField,
                    format!(
                        "the required field `{}` is `null`",
                        shown(&declaration.name)
                    ),
                );
                self.required_field(
                    problem.at(field.value().span()).hint("give it a value"),
                    declaration,
                );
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
        let is_undeclared = |statement: &Statement<'_>| {
            let is_standard = matches!(
                statement.key(),
                "kind" | "id" | "schema" | "authority" | "lifecycle"
            );
            !is_standard
                && !matches!(statement, Statement::Table(_))
                && declared.get(statement.key()).is_none()
        };
        for statement in self
            .doc
            .statements()
            .filter(is_undeclared)
            .take(COMPARISONS / declared.rows.len().max(1))
        {
            if let Some(meant) =
                closest(statement.key(), declared.names()).and_then(|name| declared.get(name))
            {
                let problem = Draft::warning(
                    Code::FieldMisspelt,
                    format!(
                        "the schema does not declare the field `{}`",
                        statement.key()
                    ),
                )
                .at(statement.key_span())
                .path(statement.key())
                .hint(format!("did you mean `{}`?", meant.name));
                self.sink
                    .push(problem.see_elsewhere(&meant.location, "declared here"));
            }
        }
    }
}
