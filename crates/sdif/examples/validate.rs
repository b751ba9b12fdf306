//! Validates a document against a schema, and prints its hash if it is valid.
//!
//! ```sh
//! cargo run --example validate -- docs/examples/plan.schema.sdif docs/examples/plan.sdif
//! ```

#![allow(clippy::print_stdout, clippy::print_stderr)]

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [schema_path, document_path] = &arguments[..] else {
        eprintln!("usage: validate SCHEMA DOCUMENT");
        return ExitCode::from(2);
    };
    match hash_if_valid(schema_path, document_path) {
        Ok(hash) => {
            println!("{hash}");
            ExitCode::SUCCESS
        }
        Err(problems) => {
            // `{:#}` gives each problem a line, with its place and its hint.
            eprintln!("{problems:#}");
            ExitCode::FAILURE
        }
    }
}

fn hash_if_valid(schema_path: &str, document_path: &str) -> sdif::Result<String> {
    let loader = sdif::Loader::new();
    let schema = loader.load_schema(schema_path)?;
    let doc = loader.load(document_path)?;

    let warnings = schema.validate(&doc).into_result()?;
    for warning in doc.warnings().iter().chain(&warnings) {
        eprintln!("{warning:#}");
    }
    Ok(sdif::hash(&doc))
}
