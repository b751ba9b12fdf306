//! The list of commands, in groups. clap can only list them all under one heading.

use std::fmt::Write;

use clap::Command;
use clap::builder::StyledStr;

/// Commands for one kind of work.
pub(crate) struct Group {
    pub(crate) title: &'static str,
    names: &'static [&'static str],
}

const fn group(title: &'static str, names: &'static [&'static str]) -> Group {
    Group { title, names }
}

pub(crate) const GROUPS: [Group; 7] = [
    group(
        "Format and check",
        &["fmt", "check", "infer", "schema", "explain"],
    ),
    group("Hash", &["canon", "hash"]),
    group(
        "Read and change",
        &["get", "edit", "query", "diff", "merge"],
    ),
    group("Convert", &["to-json", "from-json", "import", "export"]),
    group("Language models", &["ai", "from-ai", "tokens"]),
    group("Set up", &["lsp", "completions", "man"]),
    group("As the reference", &["validate", "parse", "inspect"]),
];

impl Group {
    /// This group's commands, of those that `interface` has.
    pub(crate) fn commands<'c>(&self, interface: &'c Command) -> impl Iterator<Item = &'c Command> {
        let names = self.names.iter();
        names.filter_map(|name| interface.find_subcommand(name))
    }
}

/// `interface` with help that lists its commands in groups. `-h` describes only the first group.
pub(crate) fn with_grouped_commands(interface: Command) -> Command {
    // Writing to a `StyledStr` cannot fail.
    let mut long = StyledStr::new();
    for group in &GROUPS {
        let _ = describe(&mut long, group, &interface);
    }
    let mut short = StyledStr::new();
    let _ = describe(&mut short, &GROUPS[0], &interface);
    let heading = *interface.get_styles().get_header();
    let _ = writeln!(short, "{heading}More commands:{heading:#}");
    for Group { title, names } in &GROUPS[1..] {
        let _ = writeln!(short, "  {title:<18}{}", names.join(", "));
    }
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{{before-help}}\
         {heading}Options:{heading:#}\n{{options}}{{after-help}}"
    );
    interface
        .help_template(template)
        .before_help(trimmed(&short))
        .before_long_help(trimmed(&long))
}

fn describe(out: &mut StyledStr, group: &Group, interface: &Command) -> std::fmt::Result {
    let styles = interface.get_styles();
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    writeln!(out, "{heading}{}:{heading:#}", group.title)?;
    for command in group.commands(interface) {
        let about = command.get_about().cloned().unwrap_or_default();
        writeln!(
            out,
            "  {literal}{:<12}{literal:#} {about}",
            command.get_name()
        )?;
    }
    writeln!(out)
}

/// clap puts its own blank line after the list.
fn trimmed(list: &StyledStr) -> String {
    list.ansi().to_string().trim_end().to_owned()
}
