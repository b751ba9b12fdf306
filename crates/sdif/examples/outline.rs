//! Walks a document whose shape is not known, and prints an outline of it.
//!
//! ```sh
//! cargo run --example outline -- docs/examples/plan.sdif
//! ```

#![allow(clippy::print_stdout)]

use std::error::Error;

use sdif::{Loader, Object, Statement};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: outline FILE")?;
    let doc = Loader::new().load(path)?;
    outline(doc.root(), "");
    println!("{} triples", doc.relations().len());
    Ok(())
}

fn outline(object: Object<'_>, indent: &str) {
    for statement in object.statements() {
        let key = statement.key();
        match statement {
            Statement::Field(field) => println!("{indent}{key}: {:?}", field.value().kind()),
            Statement::Object(inner) => {
                println!("{indent}{key}:");
                outline(inner, &format!("{indent}  "));
            }
            Statement::Table(table) => {
                let columns: Vec<_> = table.columns().map(|column| column.name()).collect();
                let rows = table.row_count();
                println!("{indent}{key}: {rows} rows of {}", columns.join(", "));
            }
            // `Statement` may gain kinds, so a match on it ends with a catch-all.
            _ => println!("{indent}{key}"),
        }
    }
}
