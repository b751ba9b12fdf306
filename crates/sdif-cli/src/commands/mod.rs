//! The commands. Each has its arguments and its work in one module.

mod ai;
mod canon;
mod check;
mod fmt;
mod hash;
mod json;
mod manuals;
mod reference;
mod tokens;

use clap::Subcommand;

use crate::status::Status;

/// How a command ended, or the problems that stopped it, which are still to be shown.
type Outcome = sdif::Result<Status>;

#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Format files in place, keeping comments
    Fmt(fmt::Fmt),
    /// Report every problem: syntax, schema, rules, portability
    Check(check::Check),
    /// Print the canonical form
    Canon(canon::Canon),
    /// Print or verify the SHA-256 of the canonical form
    Hash(hash::Hash),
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
    /// Validate one file, as the reference implementation does
    Validate(reference::Validate),
    /// Count directives and statements, as the reference implementation does
    Parse(reference::Parse),
    /// Show the syntax tree, as the reference implementation does
    Inspect(reference::Inspect),
    /// Print a shell's completion script
    Completions(manuals::Completions),
    /// Write the man pages
    Man(manuals::Man),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Fmt(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Canon(command) => command.run(),
            Self::Hash(command) => command.run(),
            Self::ToJson(command) => command.run(),
            Self::FromJson(command) => command.run(),
            Self::Ai(command) => command.run(),
            Self::FromAi(command) => command.run(),
            Self::Tokens(command) => command.run(),
            Self::Validate(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}

/// Ends a command by writing its result to standard output.
fn print(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> Outcome {
    crate::console::output(write).map(|()| Status::Success)
}
