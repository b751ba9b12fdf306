//! What a loaded schema declares.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Diagnostics, Location};
use sdif_parser::data::{Name, Named, Outline};
use sdif_parser::{Document, Limits, Statement};

use crate::bounds::Bounds;
use crate::rules::Check;
use crate::types::Type;

/// A loaded `kind Schema` document. It owns its data, and any number of threads can share it.
///
/// ```
/// let text = "@sdif 1.0\nkind Schema\nrelations[predicate]:\n  owned_by\n";
/// let schema = sdif::Schema::parse(text)?;
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  T1 ownedby team.web\n")?;
/// let problems = schema.validate(&doc);
/// assert_eq!(problems[0].path(), Some("rel[0].predicate"));
/// assert_eq!(problems[0].hint(), Some("did you mean `owned_by`?"));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Schema {
    /// What it was loaded from.
    pub(crate) document: Option<Arc<Document<'static>>>,
    pub(crate) id: Option<String>,
    /// Whether `1.0` is an `Integer`, and one of `Enum(1,2)`, as it is to JSON Schema.
    pub(crate) numbers_by_value: bool,
    pub(crate) for_kind: Option<ForKind>,
    pub(crate) fields: Declared,
    pub(crate) tables: Declared,
    /// By the name of their table, in the schema's order.
    pub(crate) columns: Vec<TableColumns>,
    /// The index in `columns` for each table.
    pub(crate) columns_of: Positions,
    pub(crate) relations: Declared,
    pub(crate) functions: Declared,
    pub(crate) checks: Vec<Check>,
    pub(crate) warnings: Diagnostics,
}

impl Schema {
    /// The `id` by which documents name this schema.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    pub(crate) fn columns(&self, table: &str) -> Option<&Declared> {
        Some(&self.columns[self.columns_of.find(table)?].declared)
    }

    pub(crate) fn column(&self, table: &str, column: &str) -> Option<&Declaration> {
        self.columns(table)?.get(column)
    }

    /// Whether `tables` or `columns` has a row for the table `name`.
    pub(crate) fn declares_table(&self, name: &str) -> bool {
        self.tables.get(name).is_some() || self.columns_of.find(name).is_some()
    }

    /// Whether some declared table is named `name.…`.
    pub(crate) fn has_tables_inside(&self, name: &str) -> bool {
        self.tables.has_members_of(name) || self.columns_of.has_members_of(name)
    }

    /// Whether `name` is a field, a table, a predicate, a column or a `table.column`.
    pub(crate) fn declares(&self, name: &str) -> bool {
        self.member(name).is_some()
            || self.declares_table(name)
            || self.relations.exactly(name).is_some()
            || self
                .columns
                .iter()
                .any(|columns| columns.declared.get(name).is_some())
    }

    /// The field `name`, or the column that it names after its table.
    pub(crate) fn member(&self, name: &str) -> Option<&Declaration> {
        let mut dots = name.match_indices('.');
        self.fields
            .get(name)
            .or_else(|| dots.find_map(|(dot, _)| self.column(&name[..dot], &name[dot + 1..])))
    }

    /// Whether a document may be without the table `name`, even if that has required columns.
    pub(crate) fn may_lack_table(&self, name: &str) -> bool {
        self.tables
            .get(name)
            .is_some_and(|table| table.shared || table.bounds.min_count() == Some(0))
            || self
                .member(name)
                .is_some_and(Declaration::is_list_of_objects)
    }

    /// The column of the primary key, unless that has several.
    pub(crate) fn primary_key(&self, table: &str) -> Option<&str> {
        match key_columns(self, table) {
            [column] => Some(column),
            _ => None,
        }
    }

    /// The relations with a `min` or a `max`: those whose subjects are rows of a shared table, or the rest.
    pub(crate) fn bounded_relations(
        &self,
        of_shared_rows: bool,
    ) -> impl Iterator<Item = &Declaration> {
        self.relations.rows.iter().filter(move |relation| {
            let table = || self.tables.get(relation.subject_table()?);
            relation.bounds.is_set() && table().is_some_and(|table| table.shared) == of_shared_rows
        })
    }

    /// The predicates in which `checks` look for cycles.
    pub(crate) fn cycle_predicates(&self) -> impl Iterator<Item = &str> {
        self.checks
            .iter()
            .filter(|check| check.function == "cycle")
            .map(|check| check.name.as_str())
    }

    /// The predicates whose triples are looked at over a whole project.
    pub(crate) fn project_predicates(&self) -> Vec<&str> {
        let bounded = self
            .bounded_relations(true)
            .map(|relation| relation.name.as_str());
        let mut predicates: Vec<_> = bounded.chain(self.cycle_predicates()).collect();
        predicates.sort_unstable();
        predicates.dedup();
        predicates
    }

    /// Each row of `fields`, with the fields, objects and narratives that it is about.
    ///
    /// Where two rows spell one name, a field goes by the row that spells it as the document does.
    pub(crate) fn declared_fields<'d>(
        &self,
        outline: &Outline<'d>,
    ) -> Vec<(&Declaration, Vec<Statement<'d>>)> {
        let fields = |found: Vec<Named<'d>>, row: &Declaration| {
            let takes_tables = matches!(row.value_type.innermost(), Type::Object);
            found.into_iter().filter_map(move |named| match named {
                Named::Statement(Statement::Table(_)) if !takes_tables => None,
                Named::Statement(field) => Some(field),
                Named::Column(..) => None,
            })
        };
        let mut declared = Vec::new();
        let mut taken = HashSet::default();
        for row in &self.fields.rows {
            let own: Vec<_> =
                fields(outline.resolve_as_spelled(Outline::ROOT, &row.name), row).collect();
            taken.extend(own.iter().map(Statement::key_span));
            declared.push((row, own));
        }
        for (row, own) in &mut declared {
            let others = fields(outline.resolve(Outline::ROOT, &row.name), row);
            own.extend(others.filter(|field| !taken.contains(&field.key_span())));
        }
        declared
    }
}

/// The `kind` that documents must have.
#[derive(Clone, Debug)]
pub(crate) struct ForKind {
    pub(crate) name: String,
    pub(crate) location: Location,
}

/// The columns that are declared for one table.
#[derive(Clone, Debug)]
pub(crate) struct TableColumns {
    pub(crate) table: String,
    pub(crate) declared: Declared,
}

/// The rows of one schema table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declared {
    /// The table's header, if the schema has the table. Without it, nothing is constrained.
    pub(crate) header: Option<Location>,
    pub(crate) rows: Vec<Declaration>,
    index: Positions,
}

/// Where each name stands in some list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    as_written: HashMap<String, usize>,
    decoded: HashMap<String, usize>,
    /// What stands before each dot of a name, decoded.
    outer: HashSet<String>,
}

impl Positions {
    /// The position of the name that is spelled as `name`, else of another spelling of it.
    fn find(&self, name: &str) -> Option<usize> {
        let other_spelling = || self.decoded.get(&*Name::new(name).decoded());
        self.as_written.get(name).or_else(other_spelling).copied()
    }

    fn has_members_of(&self, name: &str) -> bool {
        !self.outer.is_empty() && self.outer.contains(&*Name::new(name).decoded())
    }

    /// The position of `name`, which is `position` if it is new.
    pub(crate) fn insert(&mut self, name: &str, position: usize) -> usize {
        self.outer
            .extend(outer_names(name).map(|outer| Name::new(outer).decoded().into_owned()));
        self.decoded
            .entry(Name::new(name).decoded().into_owned())
            .or_insert(position);
        *self.as_written.entry(name.to_owned()).or_insert(position)
    }
}

/// `a` and `a.b`, for `a.b.c`.
pub(crate) fn outer_names(name: &str) -> impl Iterator<Item = &str> {
    // Nothing is nested deeper, and a longer list would only cost time.
    name.match_indices('.')
        .take(Limits::MAX_DEPTH)
        .map(|(dot, _)| &name[..dot])
}

/// Whether `name` is `object.…`.
pub(crate) fn is_member_of(name: &str, object: &str) -> bool {
    outer_names(name).any(|outer| Name::new(outer) == Name::new(object))
}

impl Declared {
    /// Whether some row is named `name.…`.
    pub(crate) fn has_members_of(&self, name: &str) -> bool {
        self.index.has_members_of(name)
    }

    /// The rows of the type `Object` that `name` is a member of, from the outside in.
    pub(crate) fn objects_around(&self, name: &str) -> impl Iterator<Item = &Declaration> {
        outer_names(name)
            .filter_map(|outer| self.get(outer))
            .filter(|row| matches!(row.value_type, Type::Object))
    }

    /// The position of the row that is spelled as `name`. A predicate has no other spelling.
    #[inline]
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.index.as_written.get(name).copied()
    }

    /// That row.
    pub(crate) fn exactly(&self, name: &str) -> Option<&Declaration> {
        Some(&self.rows[self.position(name)?])
    }

    /// The row of the field, table or column `name`, however either spells it.
    pub(crate) fn get(&self, name: &str) -> Option<&Declaration> {
        let row = &self.rows[self.index.find(name)?];
        // An escaped dot is part of a key, and does not lead into an object.
        let is_one_key = row.name != name
            && !name.contains('.')
            && row.name.contains('.')
            && self.objects_around(&row.name).next().is_some();
        (!is_one_key).then_some(row)
    }

    pub(crate) fn insert(&mut self, row: Declaration) {
        self.index.insert(&row.name, self.rows.len());
        self.rows.push(row);
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(|row| row.name.as_str())
    }

    /// The required rows by name, which is the order the reference implementation reports them in.
    pub(crate) fn required(&self) -> Vec<&Declaration> {
        let mut required: Vec<_> = self.rows.iter().filter(|row| row.required).collect();
        required.sort_by_key(|row| &row.name);
        required
    }
}

/// One row of a schema table. What its table has no column for is at its default.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The name of the field, table, column, predicate or function.
    pub name: String,
    /// The row's place in the schema.
    pub location: Location,
    /// The row's other cells, as `column value` pairs.
    pub summary: String,
    /// What it is for, in the schema's words.
    pub description: Option<String>,
    /// For a relation, the object's type.
    pub value_type: Type,
    /// The type of a relation's subject.
    pub subject_type: Type,
    /// Whether it must be there.
    pub required: bool,
    /// The text that rules see for a field that is absent.
    pub default: Option<String>,
    /// On a value or its length, on a table's rows, or on the objects of one subject.
    pub bounds: Bounds,
    /// Whether a table's rows are those of a whole project.
    pub shared: bool,
    /// The columns of a table's primary key.
    pub key_columns: Vec<String>,
    pub(crate) ordered: bool,
    /// That cell as it is written, which is what canonical form goes by.
    pub(crate) primary_key: Option<String>,
    pub(crate) min_args: usize,
    pub(crate) max_args: Option<usize>,
}

impl Declaration {
    pub(crate) fn is_list_of_objects(&self) -> bool {
        matches!(&self.value_type, Type::List(item) if matches!(**item, Type::Object))
    }

    /// The values that a field, a cell or a relation's object can take, if its type lists them.
    pub fn choices(&self) -> Vec<&str> {
        self.value_type.choices()
    }

    /// The table whose keys a relation's subjects are, if their type is a `Ref`.
    pub fn subject_table(&self) -> Option<&str> {
        match &self.subject_type {
            Type::Ref(table) => Some(table),
            _ => None,
        }
    }

    /// The table whose keys those values are, if the type is a `Ref`.
    pub fn referenced_table(&self) -> Option<&str> {
        if let Type::Ref(table) = self.value_type.innermost() {
            Some(table)
        } else {
            None
        }
    }
}

/// A kind of declaration.
#[derive(Clone, Copy, Debug)]
pub enum SchemaPart<'a> {
    /// Fields.
    Fields,
    /// Tables.
    Tables,
    /// The columns of this table.
    Columns(&'a str),
    /// Predicates.
    Relations,
    /// Rule functions.
    Functions,
}

fn part<'s>(schema: &'s Schema, part: SchemaPart<'_>) -> Option<&'s Declared> {
    match part {
        SchemaPart::Fields => Some(&schema.fields),
        SchemaPart::Tables => Some(&schema.tables),
        SchemaPart::Columns(table) => schema.columns(table),
        SchemaPart::Relations => Some(&schema.relations),
        SchemaPart::Functions => Some(&schema.functions),
    }
}

/// The declarations of one kind, in the schema's order.
pub fn declarations<'s>(schema: &'s Schema, of: SchemaPart<'_>) -> &'s [Declaration] {
    part(schema, of).map_or(&[], |declared| &declared.rows)
}

/// The name of each table that `columns` has a row for.
pub fn tables_with_columns(schema: &Schema) -> impl Iterator<Item = &str> {
    schema.columns.iter().map(|columns| columns.table.as_str())
}

/// The declaration of `name`.
pub fn declaration<'s>(
    schema: &'s Schema,
    of: SchemaPart<'_>,
    name: &str,
) -> Option<&'s Declaration> {
    part(schema, of)?.get(name)
}

/// Each table that `tables` or `columns` names, once.
pub fn table_names(schema: &Schema) -> impl Iterator<Item = &str> {
    let with_columns = schema.columns.iter().map(|columns| columns.table.as_str());
    let others = with_columns.filter(|name| schema.tables.get(name).is_none());
    schema.tables.names().chain(others)
}

/// The document that `schema` was loaded from.
pub fn document(schema: &Schema) -> Option<&Document<'static>> {
    schema.document.as_deref()
}

/// Adds the warnings about whatever `schema` was translated from.
pub fn add_warnings(schema: &mut Schema, warnings: Diagnostics) {
    schema.warnings.append(warnings);
}

/// The column that identifies the rows of `table`.
pub fn primary_key<'s>(schema: &'s Schema, table: &str) -> Option<&'s str> {
    schema.primary_key(table)
}

/// The columns that together identify the rows of `table`, if it has a primary key.
pub fn key_columns<'s>(schema: &'s Schema, table: &str) -> &'s [String] {
    schema
        .tables
        .get(table)
        .map_or(&[], |table| &table.key_columns)
}

/// Whether a document's verdict under `schema` may depend on other documents.
pub fn has_project(schema: &Schema) -> bool {
    schema.tables.rows.iter().any(|table| table.shared)
        || schema.checks.iter().any(Check::is_about_triples)
}

/// Whether a document may be without the table `name`, even if that has required columns.
pub fn may_lack_table(schema: &Schema, name: &str) -> bool {
    schema.may_lack_table(name)
}

/// The `kind` that documents must have.
pub fn for_kind(schema: &Schema) -> Option<&str> {
    Some(&schema.for_kind.as_ref()?.name)
}

/// The order of a table's rows in canonical form.
#[derive(Clone, Copy, Debug)]
pub enum RowOrder<'s> {
    /// The order of the source.
    AsWritten,
    /// The table is declared unordered.
    ByKey {
        /// The column to sort by, if the schema names one.
        key: Option<&'s str>,
        /// The declaration.
        declared: &'s Location,
    },
}

/// How `schema` orders the rows of `table`. A hash rests on this, so the name must be spelled alike.
pub fn row_order<'s>(schema: &'s Schema, table: &str) -> RowOrder<'s> {
    match schema.tables.exactly(table) {
        Some(row) if !row.ordered => RowOrder::ByKey {
            key: row.primary_key.as_deref(),
            declared: &row.location,
        },
        _ => RowOrder::AsWritten,
    }
}
