//! What a loaded schema declares.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Diagnostics, Location};
use sdif_parser::Statement;
use sdif_parser::data::{Name, Named, Outline};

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
    pub(crate) id: Option<String>,
    pub(crate) for_kind: Option<ForKind>,
    pub(crate) fields: Declared,
    pub(crate) tables: Declared,
    /// By the name of their table, in the schema's order.
    pub(crate) columns: Vec<TableColumns>,
    /// The index in `columns` for each table.
    pub(crate) columns_of: Positions,
    pub(crate) relations: Declared,
    pub(crate) functions: Declared,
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

    pub(crate) fn primary_key(&self, table: &str) -> Option<&str> {
        self.tables.get(table)?.primary_key.as_deref()
    }

    /// Each row of `fields`, with the fields, objects and narratives that it is about.
    ///
    /// Where two rows spell one name, a field goes by the row that spells it as the document does.
    pub(crate) fn declared_fields<'d>(
        &self,
        outline: &Outline<'d>,
    ) -> Vec<(&Declaration, Vec<Statement<'d>>)> {
        let fields = |found: Vec<Named<'d>>| {
            found.into_iter().filter_map(|named| match named {
                Named::Statement(Statement::Table(_)) | Named::Column(..) => None,
                Named::Statement(field) => Some(field),
            })
        };
        let mut declared = Vec::new();
        let mut taken = HashSet::default();
        for row in &self.fields.rows {
            let own: Vec<_> =
                fields(outline.resolve_as_spelled(Outline::ROOT, &row.name)).collect();
            taken.extend(own.iter().map(Statement::key_span));
            declared.push((row, own));
        }
        for (row, own) in &mut declared {
            let others = fields(outline.resolve(Outline::ROOT, &row.name));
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
}

impl Positions {
    /// The position of the name that is spelled as `name`, else of another spelling of it.
    fn find(&self, name: &str) -> Option<usize> {
        let other_spelling = || self.decoded.get(&*Name::new(name).decoded());
        self.as_written.get(name).or_else(other_spelling).copied()
    }

    /// The position of `name`, which is `position` if it is new.
    pub(crate) fn insert(&mut self, name: &str, position: usize) -> usize {
        self.decoded
            .entry(Name::new(name).decoded().into_owned())
            .or_insert(position);
        *self.as_written.entry(name.to_owned()).or_insert(position)
    }
}

impl Declared {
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
        Some(&self.rows[self.index.find(name)?])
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
    /// For a relation, the object's type.
    pub(crate) value_type: Type,
    pub(crate) subject_type: Type,
    pub(crate) required: bool,
    pub(crate) default: Option<String>,
    pub(crate) ordered: bool,
    pub(crate) primary_key: Option<String>,
    /// The columns of the primary key. There is more than one if `primary_key` is a list.
    pub(crate) key_columns: Vec<String>,
    pub(crate) min_args: usize,
    pub(crate) max_args: Option<usize>,
}

impl Declaration {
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

/// The declaration of `name`.
pub fn declaration<'s>(
    schema: &'s Schema,
    of: SchemaPart<'_>,
    name: &str,
) -> Option<&'s Declaration> {
    part(schema, of)?.get(name)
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

/// What is doubtful about a schema that loaded.
pub fn warnings(schema: &Schema) -> &Diagnostics {
    &schema.warnings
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
