//! Inferring a schema from documents.
//!
//! Each document is read once and then forgotten. What is kept, for each field, column and predicate,
//! is which types all its values so far have had. After `1` and `2` a column may be `Integer`; `2.5`
//! leaves `Decimal`, and `n/a` leaves text. A table is shared if values in other documents are its keys
//! (`across`). The result is plain rows, which the `sdif` crate writes as text.

mod across;
mod by_name;
mod choices;
mod fields;
mod key_choice;
mod keys;
mod relations;
mod seen_table;
mod tables;
mod values;

use sdif_diagnostic::Diagnostics;
use sdif_parser::Document;

use crate::is_schema::is_schema;
use crate::validate::repeats_under_a_schema;
use by_name::ByName;
use fields::Fields;
use key_choice::ChosenKeys;
use relations::Relations;
use tables::Tables;

/// What a schema for the documents says.
#[derive(Debug)]
pub struct Inferred {
    /// The id by which the documents name their schema, if they agree on one.
    pub id: Option<String>,
    /// The `kind` that they all have.
    pub for_kind: Option<String>,
    /// The rows of `fields`.
    pub fields: Vec<InferredValue>,
    /// The rows of `tables`, each with its rows of `columns`.
    pub tables: Vec<InferredTable>,
    /// The rows of `relations`.
    pub relations: Vec<InferredRelation>,
}

/// A field or a column.
#[derive(Debug)]
pub struct InferredValue {
    /// Its name.
    pub name: String,
    /// Its type, as a schema writes it.
    pub value_type: String,
    /// Whether it always has a value.
    pub required: bool,
}

/// A table.
#[derive(Debug)]
pub struct InferredTable {
    /// Its name.
    pub name: String,
    /// The column that identifies its rows.
    pub primary_key: Option<String>,
    /// Whether other documents refer to its rows.
    pub shared: bool,
    /// Its columns.
    pub columns: Vec<InferredValue>,
}

/// A predicate.
#[derive(Debug)]
pub struct InferredRelation {
    /// Its text.
    pub predicate: String,
    /// The type of its subjects, as a schema writes it.
    pub subject_type: String,
    /// The type of its objects.
    pub object_type: String,
    /// Whether every document uses it.
    pub required: bool,
}

/// What has been seen of some documents.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    data: Sample,
    /// `check` validates no schema against another, so these count only if there is no data.
    schemas: Sample,
}

impl Evidence {
    /// Evidence from documents that may refer to one another's rows.
    pub fn of_project() -> Self {
        let mut evidence = Self::default();
        evidence.data.tables.may_be_shared = true;
        evidence
    }

    /// Learns from `doc`.
    ///
    /// # Errors
    /// If it repeats a key at its top level, which no schema allows. It is then left out.
    pub fn add(&mut self, doc: &Document<'_>) -> Result<(), Diagnostics> {
        let repeats = repeats_under_a_schema(doc);
        if repeats.has_errors() {
            return Err(repeats);
        }
        if is_schema(doc) {
            self.schemas.add(doc);
        } else {
            self.data.add(doc);
        }
        Ok(())
    }

    /// How many documents the schema is inferred from.
    pub fn document_count(&self) -> usize {
        self.sample().documents
    }

    /// Each `kind` that they have, in the order met.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.sample().kinds.iter().map(|(kind, _)| kind)
    }

    /// The schema.
    pub fn infer(&self) -> Inferred {
        self.sample().infer()
    }

    fn sample(&self) -> &Sample {
        if self.data.documents > 0 {
            &self.data
        } else {
            &self.schemas
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Sample {
    documents: usize,
    /// How many documents have each `kind`, and each `schema`.
    kinds: ByName<usize>,
    schema_names: ByName<usize>,
    fields: Fields,
    tables: Tables,
    relations: Relations,
}

impl Sample {
    fn add(&mut self, doc: &Document<'_>) {
        self.documents += 1;
        for (key, counts) in [
            ("kind", &mut self.kinds),
            ("schema", &mut self.schema_names),
        ] {
            if let Some(value) = doc.field(key)
                && !value.is_null()
            {
                *counts.entry(&value.text()) += 1;
            }
        }
        let keys = self.tables.add(doc);
        self.fields.add(doc, self.documents);
        self.relations.add(doc, self.documents, &keys);
    }

    fn infer(&self) -> Inferred {
        let mut for_kind = None;
        if let Some((kind, &count)) = self.kinds.only()
            && count == self.documents
        {
            for_kind = Some(kind.to_owned());
        }
        let mut id = None;
        // A name that ends so is the path of a schema, not its id.
        if let Some((name, _)) = self.schema_names.only()
            && !name.ends_with(".sdif")
        {
            id = Some(name.to_owned());
        }
        let keys = ChosenKeys::choose(&self.tables, &self.relations, self.documents);
        Inferred {
            id,
            for_kind,
            fields: self.fields.infer(self.documents, &self.tables),
            tables: self.tables.infer(self.documents, &keys),
            relations: self.relations.infer(self.documents, &keys),
        }
    }
}

/// Counts the documents or the rows in which something occurs, however often it does in each.
#[derive(Clone, Copy, Debug, Default)]
struct Presence {
    count: usize,
    last_seen_in: usize,
}

impl Presence {
    /// Documents and rows are numbered from 1.
    #[inline]
    fn note(&mut self, number: usize) {
        self.count += usize::from(self.last_seen_in != number);
        self.last_seen_in = number;
    }
}
