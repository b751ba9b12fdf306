//! A document's fields against the schema's `fields`.

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Statement;
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Node, Records};

use super::validator::Validator;
use crate::fit::{fits_field, is_object};
use crate::is_schema::is_standard_field;
use crate::schema::Declaration;

impl<'d> Validator<'d, '_> {
    pub(super) fn fields(&mut self) {
        let declared = &self.schema.fields;
        let found = self.schema.declared_fields(self.outline);
        let statements_of = |declaration: &Declaration| {
            declared
                .position(&declaration.name)
                .map_or(&[][..], |row| &found[row].1)
        };
        let is_there =
            |object: &Declaration| statements_of(object).iter().any(|&each| is_object(each));
        for declaration in declared.required() {
            if statements_of(declaration).is_empty()
                && declared.objects_around(&declaration.name).all(is_there)
            {
                let name = shown(&declaration.name);
                let message = format!("the required field `{name}` is missing");
                let problem = Draft::error(Code::RequiredField, message)
                    .at(self.header)
                    .label("in this document")
                    .hint(format!("add a line `{name} VALUE`"));
                let path = DataPath::new().cell(Name::new(&declaration.name));
                self.required_field(problem.path(path), declaration);
            }
        }
        for (declaration, fields) in found {
            for statement in fields {
                self.field(statement, declaration);
            }
        }
        self.misspelt_fields();
    }

    fn required_field(&mut self, problem: Draft, declaration: &Declaration) {
        self.sink
            .push(problem.see_elsewhere(&declaration.location, "required here"));
    }

    fn field(&mut self, statement: Statement<'d>, declaration: &Declaration) {
        let wanted = &declaration.value_type;
        let paths = self.paths;
        if let Statement::Field(field) = statement
            && field.value().is_null()
        {
            if fits_field(Node::of(statement), declaration, &self.keys) {
                return;
            }
            // If the type allows this value, all that is wrong is that it is `null`.
            if wanted.accepts(field.value(), &self.keys) {
                let name = shown(&declaration.name);
                let message = format!("the required field `{name}` is `null`");
                let problem = Draft::error(Code::RequiredField, message)
                    .at(field.value().span())
                    .hint("give it a value");
                return self.required_field(problem.path(paths.to(statement)), declaration);
            }
        }
        self.check_declared(Node::of(statement), declaration, &|| paths.to(statement));
    }

    fn misspelt_fields(&mut self) {
        let schema = self.schema;
        let present: HashSet<_> = self.doc.statements().map(|each| each.key()).collect();
        for statement in self.doc.statements() {
            let key = statement.key();
            // Where there is a `tables`, an undeclared table is an error already.
            let is_table = matches!(statement, Statement::Table(_));
            let could_be_meant = |name: &str| {
                !is_table
                    || schema
                        .fields
                        .get(name)
                        .is_some_and(Declaration::is_list_of_objects)
            };
            if is_standard_field(key)
                || (is_table && schema.tables.header.is_some())
                || schema.fields.get(key).is_some()
                || schema.declares_table(key)
            {
                continue;
            }
            let (what, meant) = if let Some(name) =
                self.near_misses
                    .find(key, schema.fields.names(), could_be_meant)
            {
                ("field", schema.fields.get(name))
            } else if Records::of(statement).is_some_and(|table| !table.holds_only_rows()) {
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
                    .path(self.paths.to(statement))
                    .hint(format!("did you mean `{}`?", meant.name))
                    .see_elsewhere(&meant.location, "declared here");
                self.sink.push(problem);
            }
        }
    }
}
