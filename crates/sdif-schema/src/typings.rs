//! From what a schema declares to how a document's values are read.
//!
//! Under `version String`, the bare `1.10` is the text `1.10`. Under `hours Integer`, if it is
//! optional, an empty cell is null. What is not declared keeps the type of its spelling.

use foldhash::HashSet;
use sdif_parser::data::{Layout, Name, Outline, Record, Records, Scalar, Typing, Typings};
use sdif_parser::{Document, Statement};

use crate::schema::{Declaration, Declared, Schema, outer_names};
use crate::tables::{NamedTable, Tables, cells_of_block};
use crate::types::Type;

/// Makes every reader of the data of `doc` see the types of `schema`, which `doc` has passed.
pub fn apply_types(schema: &Schema, doc: &mut Document<'_>) {
    typings(schema, doc).lay_over(doc);
}

/// The types that `schema` gives to the values of `doc`.
pub fn typings(schema: &Schema, doc: &Document<'_>) -> Typings {
    let mut typings = Typings::default();
    let outline = Outline::of(doc);
    for (declaration, fields) in schema.declared_fields(&outline) {
        for statement in fields {
            set(statement, typing_of(schema, declaration), &mut typings);
        }
    }
    for table in Tables::of(doc, schema).all {
        type_table(schema, &table, &mut typings);
    }
    for relation in &schema.relations.rows {
        let [subject, object] =
            [&relation.subject_type, &relation.value_type].map(|wanted| typing(schema, wanted));
        typings.set_terms(&relation.name, subject, object);
    }
    typings
}

fn type_table(schema: &Schema, table: &NamedTable<'_>, typings: &mut Typings) {
    if !schema.declares_table(&table.name) {
        return;
    }
    let none = Declared::default();
    let columns = schema.columns(&table.name).unwrap_or(&none);
    let column_typing = |column: &str| {
        let mut typing = columns
            .get(column)
            .map(|column| typing_of(schema, column))?;
        // A required member is `null` in a row that lacks the object around it.
        typing.is_optional |= columns
            .objects_around(column)
            .any(|object| !object.required);
        Some(typing)
    };
    match table.records {
        Records::Rows(rows) => {
            for column in rows.columns() {
                typings.set_column(column, column_typing(column.name()).unwrap_or_default());
            }
            nest(
                Statement::Table(rows),
                rows.columns().map(|column| column.name()),
                columns,
                typings,
            );
        }
        Records::Blocks(_) => {
            typings.set_statement(
                table.records.statement(),
                Typing {
                    lists: 1,
                    ..Typing::default()
                },
            );
            for row in table.records.iter() {
                for (name, member) in cells_of_block(row, columns) {
                    set(member, column_typing(&name).unwrap_or_default(), typings);
                }
                if let Record::Block(block) = row {
                    nest(
                        Statement::Object(block),
                        row.members().map(|member| member.key()),
                        columns,
                        typings,
                    );
                }
            }
        }
        Records::EmptyList(_) => {}
    }
}

/// Has the cells `price.amount` and `price.currency` of a header or a block read as one object, if
/// `price` is declared as such. Beside a cell that is itself called `price`, they stay as they are.
fn nest<'n>(
    holder: Statement<'_>,
    names: impl Iterator<Item = &'n str>,
    columns: &Declared,
    typings: &mut Typings,
) {
    let names: Vec<_> = names.collect();
    let mut seen = HashSet::default();
    for outer in names.iter().flat_map(|name| outer_names(name)) {
        if let Some(object) = columns.get(outer)
            && matches!(object.value_type, Type::Object)
            && seen.insert(outer)
            && !names
                .iter()
                .any(|&name| Name::new(name) == Name::new(outer))
        {
            typings.set_spread_object(holder, outer, !object.required);
        }
    }
}

/// Types `statement`, and if it is a list that is written as a block, each of its items.
fn set(statement: Statement<'_>, typing: Typing, typings: &mut Typings) {
    typings.set_statement(statement, typing);
    let Statement::Object(list) = statement else {
        return;
    };
    if typing.lists == 0 || !Layout::of(list).is_list() {
        return;
    }
    let of_items = Typing {
        lists: typing.lists - 1,
        is_optional: false,
        ..typing
    };
    for mut item in list.statements() {
        if let Statement::Object(block) = item
            && Layout::of(block) == Layout::Wrapper
        {
            item = block.statements().next().unwrap_or(item);
        }
        set(item, of_items, typings);
    }
}

/// How the values of `declaration` are read.
pub fn typing_of(schema: &Schema, declaration: &Declaration) -> Typing {
    Typing {
        is_optional: !declaration.required,
        ..typing(schema, &declaration.value_type)
    }
}

fn typing(schema: &Schema, mut wanted: &Type) -> Typing {
    let mut lists = 0;
    while let Type::List(item) = wanted {
        wanted = item;
        lists += 1;
    }
    Typing {
        lists,
        scalar: scalar(schema, wanted),
        is_optional: false,
    }
}

fn scalar<'s>(schema: &'s Schema, mut wanted: &'s Type) -> Scalar {
    // A key may be a `Ref` itself. A chain that is longer than there are tables goes round.
    for _ in 0..=schema.tables.rows.len() {
        match wanted {
            Type::Ref(table) => match schema
                .primary_key(table)
                .and_then(|key| schema.column(table, key))
            {
                Some(key) => wanted = &key.value_type,
                None => return Scalar::Any,
            },
            Type::Any | Type::Object | Type::List(_) => return Scalar::Any,
            Type::Null | Type::Boolean | Type::Integer | Type::Decimal => return Scalar::NotText,
            Type::Enum(choices) if choices.are_numbers() => {
                return Scalar::NotText;
            }
            Type::String | Type::Path | Type::Identifier | Type::Enum(_) => return Scalar::Text,
            Type::Date | Type::DateTime | Type::Duration => return Scalar::Text,
        }
    }
    Scalar::Any
}
