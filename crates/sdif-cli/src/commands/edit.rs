//! `edit`

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};
use sdif::{DocumentMut, Term};

use crate::args::ReadArgs;
use crate::patch::unified_diff;
use crate::replace::Lock;
use crate::status::{Outcome, Status};
use crate::{console, files, render};

#[derive(Args)]
#[command(override_usage = "sdif edit [OPTIONS] <FILE> <EDIT>...")]
#[command(after_long_help = "\
The edits are made in the order given. If one fails, nothing is written, and the exit code is 1.
A value is an SDIF value if it is one (3, true, [a,b], '\"3\"'), and otherwise a string. Where the
schema or a `$` declares text, it is text.

Examples:
  sdif edit plan.sdif --set status done --set 'tasks[id=T2].hours' 6
  sdif edit plan.sdif --add-row tasks '{\"id\": \"T4\", \"hours\": 2}'
  sdif edit plan.sdif --link T4 after T3 --remove notes --diff
  sdif edit plan.sdif --set 'tasks[*].cost' 0 --remove 'tasks[T1]'
  sdif edit plan.sdif --rename tasks.hours effort --rename-node T1 T0
  sdif edit - --set title 'Any text # at all' < plan.sdif")]
pub(crate) struct Edit {
    /// The document to change in place; `-` goes from standard input to standard output
    file: PathBuf,
    #[command(flatten)]
    steps: GivenEdits,
    /// Write nothing; print the changes as a diff
    #[arg(long)]
    diff: bool,
    /// Take keys and types from this schema [default: the one that the document names]
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

/// One kind of edit, and its flag.
struct Operation {
    flag: &'static str,
    values: &'static [&'static str],
    help: &'static str,
    apply: fn(&mut DocumentMut, &[String]) -> sdif::Result<()>,
}

const OPERATIONS: [Operation; 9] = [
    Operation {
        flag: "set",
        values: &["PATH", "VALUE"],
        help: "Set or add a field, cell, item or column",
        apply: |doc, given| doc.set_parsed(&given[0], &given[1]),
    },
    Operation {
        flag: "set-string",
        values: &["PATH", "TEXT"],
        help: "Like --set, but always text",
        apply: |doc, given| doc.set(&given[0], &given[1]),
    },
    Operation {
        flag: "set-json",
        values: &["PATH", "JSON"],
        help: "Like --set, with any JSON value",
        apply: |doc, given| doc.set_json(&given[0], &given[1]),
    },
    Operation {
        flag: "rename",
        values: &["PATH", "NAME"],
        help: "Rename a key, a table or a column",
        apply: |doc, given| doc.rename(&given[0], &given[1]),
    },
    Operation {
        flag: "rename-node",
        values: &["OLD", "NEW"],
        help: "Change a row's key and what points at it",
        apply: |doc, given| {
            let [old, new] = [term(&given[0]), term(&given[1])];
            doc.rename_node(&old.value().text(), &new.value().text())
        },
    },
    Operation {
        flag: "remove",
        values: &["PATH"],
        help: "Remove a key, row, item or column",
        apply: |doc, given| doc.remove(&given[0]),
    },
    Operation {
        flag: "add-row",
        values: &["TABLE", "JSON"],
        help: "Add a row, or an item of a list",
        apply: |doc, given| doc.push_row_json(&given[0], &given[1]),
    },
    Operation {
        flag: "link",
        values: &["S", "P", "O"],
        help: "Add a triple: subject, predicate, object",
        apply: |doc, given| doc.link(term(&given[0]), term(&given[1]), term(&given[2])),
    },
    Operation {
        flag: "unlink",
        values: &["S", "P", "O"],
        help: "Remove a triple",
        apply: |doc, given| doc.unlink(term(&given[0]), term(&given[1]), term(&given[2])),
    },
];

fn term(text: &str) -> Term {
    Term::parse(text).unwrap_or_else(|| Term::quoted(text))
}

/// A value may start with `-`. But where an empty shell variable has left one out, the next flag
/// must not stand in for it, least of all `--diff`.
fn not_a_flag(value: &str) -> Result<String, String> {
    let is_flag = |name| name == "diff" || OPERATIONS.iter().any(|it| it.flag == name);
    if value.strip_prefix("--").is_some_and(is_flag) {
        return Err(format!(
            "a value is missing before this flag; if it is meant as text, write '\"{value}\"'"
        ));
    }
    Ok(value.to_owned())
}

/// The edits in the order of the command line, which derived arguments would lose.
struct GivenEdits(Vec<GivenEdit>);

struct GivenEdit {
    position: usize,
    operation: &'static Operation,
    given: Vec<String>,
}

impl Args for GivenEdits {
    fn augment_args(mut command: Command) -> Command {
        for operation in &OPERATIONS {
            let flag = Arg::new(operation.flag)
                .long(operation.flag)
                .help(operation.help)
                .value_names(operation.values)
                .num_args(operation.values.len())
                .allow_hyphen_values(true)
                .value_parser(not_a_flag)
                .action(ArgAction::Append);
            command = command.arg(flag);
        }
        let flags = OPERATIONS.iter().map(|operation| operation.flag);
        command.group(
            ArgGroup::new("edits")
                .args(flags)
                .multiple(true)
                .required(true),
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for GivenEdits {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut steps = Vec::new();
        for operation in &OPERATIONS {
            let uses = matches
                .get_occurrences::<String>(operation.flag)
                .into_iter()
                .flatten();
            let positions = matches.indices_of(operation.flag).into_iter().flatten();
            for (given, position) in uses.zip(positions.step_by(operation.values.len())) {
                let given = given.cloned().collect();
                steps.push(GivenEdit {
                    position,
                    operation,
                    given,
                });
            }
        }
        steps.sort_by_key(|step| step.position);
        Ok(Self(steps))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Edit {
    pub(super) fn run(self) -> Outcome {
        let lock = (!self.diff).then(|| Lock::take(&self.file));
        let mut file = self
            .read
            .checker(self.schema.as_deref())?
            .edit(self.read.limits.open(&self.file)?)?;
        render::warnings(file.warnings());
        for step in &self.steps.0 {
            (step.operation.apply)(file.document_mut(), &step.given)?;
        }
        render::warnings(&self.read.without_ignored(&file.take_edit_warnings()?));
        let text = &file.text()?;

        if self.diff {
            console::output_diff(
                unified_diff(&self.file, file.old_text(), text).split_terminator('\n'),
            )?;
        } else if files::is_stdin(&self.file) {
            console::output(|out| out.write_all(text.as_bytes()))?;
        } else if let Some(lock) = lock.filter(|_| text != file.old_text()) {
            lock.replace(text)?;
        }
        Ok(Status::Success)
    }
}
