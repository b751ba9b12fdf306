//! The man pages, made of the help. clap_mangen writes the options, and this the rest.

use std::io;
use std::path::Path;

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::help::GROUPS;

/// Writes `sdif.1`, and a page for each command.
pub(crate) fn write_all(interface: Command, folder: &Path) -> io::Result<()> {
    let mut interface = interface.disable_help_subcommand(true);
    interface.build();
    std::fs::create_dir_all(folder)?;
    for command in interface.get_subcommands().chain([&interface]) {
        // clap_mangen gives no text for an option that `-h` leaves out.
        let man = Man::new(command.clone().mut_args(|arg| arg.hide_short_help(false)))
            .source(concat!("sdif ", env!("CARGO_PKG_VERSION")))
            .date("SDIF 1.0");
        std::fs::write(folder.join(man.get_filename()), page(command, &man)?)?;
    }
    Ok(())
}

fn page(command: &Command, man: &Man) -> io::Result<Vec<u8>> {
    let help = command.get_after_long_help().map(ToString::to_string);
    let help = help.unwrap_or_default();
    let (notes, examples) = help.split_once("Examples:\n").unwrap_or((&help, ""));

    let mut page = Vec::new();
    man.render_title(&mut page)?;
    // Hyphenation would break flags in two, and justified lines are full of gaps.
    page.extend(b".nh\n.ad l\n");
    man.render_name_section(&mut page)?;
    opening(command, notes).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;
    closing(command, examples).to_writer(&mut page)?;
    Ok(page)
}

fn opening(command: &Command, notes: &str) -> Roff {
    let mut roff = Roff::new();
    let usage = command.clone().render_usage().to_string();
    roff.control("SH", ["SYNOPSIS"]);
    roff.text([bold(usage.trim_start_matches("Usage: "))]);

    roff.control("SH", ["DESCRIPTION"]);
    roff.text([roman(about(command) + ".")]);
    for paragraph in notes.split_terminator("\n\n") {
        roff.control("PP", []).text([roman(paragraph)]);
    }
    if command.has_subcommands() {
        roff.control("SH", ["COMMANDS"]);
        for group in &GROUPS {
            roff.control("SS", [group.title]);
            for inner in group.commands(command) {
                roff.control("TP", ["20"]);
                roff.text([bold(format!("sdif-{}", inner.get_name())), roman("(1)")]);
                roff.text([roman(about(inner))]);
            }
        }
    }
    roff
}

fn closing(command: &Command, examples: &str) -> Roff {
    let mut roff = Roff::new();
    roff.control("SH", ["EXAMPLES"]).control("nf", []);
    for line in examples.lines() {
        roff.text([roman(line.trim_start())]);
    }
    roff.control("fi", []);
    if !command.has_subcommands() {
        roff.control("SH", ["SEE ALSO"]);
        roff.text([bold("sdif"), roman("(1)")]);
    }
    roff
}

fn about(command: &Command) -> String {
    let about = command.get_about().map(ToString::to_string);
    about.unwrap_or_default()
}
