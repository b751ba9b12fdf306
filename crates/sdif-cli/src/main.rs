//! The `sdif` command: arguments, files and rendering. The library knows the format.

#[cfg(target_os = "linux")]
mod allocator;
mod args;
mod commands;
mod console;
mod files;
mod hash_list;
mod help;
mod man_pages;
mod patch;
mod progress;
mod render;
mod replace;
mod status;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueEnum};

use commands::Command;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: allocator::WithHugePages = allocator::WithHugePages;

/// Format, check, hash and convert SDIF documents
#[derive(Parser)]
#[command(
    name = "sdif",
    version,
    max_term_width = 100,
    after_help = "`sdif --help` describes every command, and `sdif fmt --help` one of them.",
    after_long_help = "\
The exit code is 0 for success, 1 for a finding (invalid, unformatted, different, no match), and 2 \
if the work could not be done. A file named `-` is standard input.

Examples:
  sdif fmt              # formats every file under this folder
  sdif check plan.sdif  # reports its problems
  sdif hash plan.sdif   # prints the SHA-256 of its canonical form"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100,
        hide_short_help = true
    )]
    color: ColorChoice,
}

fn main() -> ExitCode {
    let matches = help::with_grouped_commands(Cli::command())
        .color(requested_color())
        .try_get_matches()
        .unwrap_or_else(|error| with_our_name(error).exit());
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    console::set_color(cli.color);
    let status = match cli.command.run(Cli::command) {
        Ok(status) => status,
        Err(problems) => render::failure(&problems),
    };
    progress::stop();
    status.into()
}

/// Where a command was called by the name that other tools give it, makes `error` suggest ours.
fn with_our_name(mut error: clap::Error) -> clap::Error {
    let Some(ContextValue::String(typed)) = error.get(ContextKind::InvalidSubcommand) else {
        return error;
    };
    let ours = match typed.as_str() {
        "format" | "reformat" => "fmt",
        "lint" | "verify" => "check",
        _ => return error,
    };
    error.insert(
        ContextKind::SuggestedSubcommand,
        ContextValue::String(ours.to_owned()),
    );
    error
}

/// The value of `--color`, which help and usage errors need before the arguments are parsed.
fn requested_color() -> ColorChoice {
    let mut args = std::env::args_os().filter_map(|arg| arg.into_string().ok());
    while let Some(arg) = args.next() {
        let value = if arg == "--color" {
            args.next()
        } else {
            arg.strip_prefix("--color=").map(str::to_owned)
        };
        if let Some(value) = value {
            return ColorChoice::from_str(&value, false).unwrap_or_default();
        }
    }
    ColorChoice::Auto
}
