//! The commands. Each has its arguments and its work in one module.

mod ai;
mod canon;
mod check;
mod csv;
mod diff;
mod edit;
mod explain;
mod fmt;
mod get;
mod graph;
mod hash;
mod infer;
mod json;
mod lsp;
mod manuals;
mod merge;
mod query;
mod reference;
mod schema;
mod tokens;

use clap::Subcommand;

use crate::status::Outcome;

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Format files in place, keeping comments
    Fmt(fmt::Fmt),
    /// Report every problem: syntax, schema, rules, portability
    Check(check::Check),
    /// Print a schema that the documents pass
    Infer(infer::Infer),
    /// Print a schema as SDIF, JSON Schema, a prompt or a grammar
    Schema(schema::Schema),
    /// Print the canonical form
    Canon(canon::Canon),
    /// Print or verify the SHA-256 of the canonical form
    Hash(hash::Hash),
    /// Print the part of a document at a path
    Get(get::Get),
    /// Change fields, rows and triples in place, keeping comments
    Edit(edit::Edit),
    /// Convert SDIF to JSON
    ToJson(json::ToJson),
    /// Convert any JSON value to SDIF
    FromJson(json::FromJson),
    /// Print the compact view for language models
    Ai(ai::Ai),
    /// Convert an AI view back to canonical source
    FromAi(ai::FromAi),
    /// Count tokens
    Tokens(tokens::Tokens),
    /// Join triple patterns over the relations
    Query(query::Query),
    /// Say what changed in meaning between two documents
    Diff(diff::Diff),
    /// Merge two sets of changes, as a Git merge driver
    Merge(merge::Merge),
    /// Write a table as CSV, or the triples as RDF or a picture
    Export(graph::Export),
    /// Read CSV, RDF or another graph format
    Import(graph::Import),
    /// Validate one file, as the reference implementation does
    Validate(reference::Validate),
    /// Count statements, as the reference implementation does
    Parse(reference::Parse),
    /// Show the syntax tree, as the reference implementation does
    Inspect(reference::Inspect),
    /// Explain a diagnostic code, with an example and its mend
    Explain(explain::Explain),
    /// Run the language server on standard input and output
    Lsp(lsp::Lsp),
    /// Print a shell's completion script
    Completions(manuals::Completions),
    /// Write the man pages
    Man(manuals::Man),
}

impl Command {
    /// `interface` builds the whole command line, which completions and man pages describe.
    pub(crate) fn run(self, interface: fn() -> clap::Command) -> Outcome {
        if let Self::Fmt(_) | Self::Edit(_) | Self::Merge(_) | Self::Import(_) = self {
            crate::replace::finish_writes_on_interrupt();
        }
        match self {
            Self::Fmt(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Infer(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Canon(command) => command.run(),
            Self::Hash(command) => command.run(),
            Self::Get(command) => command.run(),
            Self::Edit(command) => command.run(),
            Self::ToJson(command) => command.run(),
            Self::FromJson(command) => command.run(),
            Self::Ai(command) => command.run(),
            Self::FromAi(command) => command.run(),
            Self::Tokens(command) => command.run(),
            Self::Query(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Import(command) => command.run(),
            Self::Validate(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Lsp(command) => command.run(),
            Self::Completions(command) => command.run(interface()),
            Self::Man(command) => command.run(interface()),
        }
    }
}
