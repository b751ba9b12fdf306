//! The `sdif` command: arguments, files and rendering. The library knows the format.

mod args;
mod commands;
mod console;
mod files;
mod progress;
mod render;
mod replace;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use args::Cli;

fn main() -> ExitCode {
    let matches = Cli::command().color(args::requested_color()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    console::set_color(cli.color);
    let status = cli
        .command
        .run()
        .unwrap_or_else(|problems| render::failure(&problems));
    progress::stop();
    status.into()
}
