//! Help, man pages and completions.

use std::collections::BTreeSet;

use crate::Folder;

/// Every command, as the completions know them.
fn commands(folder: &Folder) -> BTreeSet<String> {
    let completions = folder.run("sdif completions fish").exits(0).out;
    let mut commands = BTreeSet::new();
    for line in completions.lines() {
        if let Some((_, rest)) = line.split_once("__fish_sdif_needs_command\" -f -a \"") {
            commands.insert(rest.split('"').next().unwrap().to_owned());
        }
    }
    commands.remove("help");
    assert!(commands.len() >= 24, "{commands:?}");
    commands
}

#[test]
fn the_overview_has_each_command_with_fmt_and_check_first_and_the_stand_ins_last() {
    let folder = Folder::with(&[]);
    let overview = folder.run("sdif --help").exits(0).out;
    let mut places = Vec::new();
    for command in commands(&folder) {
        let help = folder.run(&format!("sdif {command} -h")).exits(0).out;
        let line = format!("  {command:<12} {}\n", help.lines().next().unwrap());
        places.push((overview.find(&line).expect(&line), command));
    }
    places.sort();
    let order: Vec<&str> = places.iter().map(|(_, command)| &**command).collect();
    assert!(order.starts_with(&["fmt", "check"]), "{order:?}");
    assert!(order.ends_with(&["validate", "parse", "inspect"]));
}

#[test]
fn short_help_fits_a_screen_and_long_help_has_the_rest() {
    let folder = Folder::with(&[]);
    for command in commands(&folder).into_iter().chain([String::new()]) {
        let help = |flag| {
            let line = format!("COLUMNS=80 sdif {command} {flag}");
            folder.run(&line).exits(0).out
        };
        let (short, long) = (help("-h"), help("--help"));
        assert!(short.lines().count() <= 24, "{short}");
        assert!(!short.contains("--max-"), "{short}");
        assert!(!long.contains("--allow-remote"), "{long}");
        let last_part = long.rsplit("\n\n").next().unwrap();
        assert!(last_part.starts_with("Examples:\n"), "{long}");
    }
    let long = folder.run("sdif check --help").exits(0).out;
    assert!(long.contains("--max-depth") && long.contains("--allow-include"));
}

#[test]
fn each_command_has_a_man_page_whose_examples_fit_80_columns() {
    const MARGIN: usize = 7;
    let folder = Folder::with(&[]);
    folder.run("sdif man pages").exits(0);
    let overview = folder.read("pages/sdif.1");
    assert!(folder.read("pages/sdif-get.1").contains("Depth of objects"));
    for command in commands(&folder) {
        assert!(overview.contains(&format!("sdif-{command}").replace('-', "\\-")));
        let page = folder.read(&format!("pages/sdif-{command}.1"));
        assert!(!page.contains("EXTRA"), "{page}");
        let (_, examples) = page.split_once(".SH EXAMPLES\n.nf\n").unwrap();
        for line in examples.lines().take_while(|line| *line != ".fi") {
            let shown = line.replace("\\*(Aq", "'").replace('\\', "");
            assert!(MARGIN + shown.len() <= 78, "{shown}");
        }
    }
}
