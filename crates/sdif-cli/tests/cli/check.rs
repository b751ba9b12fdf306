use serde_json::json;

use crate::Folder;

const WRONG: &str = "@sdif 1.0\nrel:\n  é👩‍👩‍👧 p b\n  e\u{301} p a(b)\n";

#[test]
fn machine_formats_go_to_standard_output() {
    let folder = Folder::with(&[("a,b.sdif", "@sdif 1.0\nrel:\n  e\u{301} p 5%\n")]);
    let (message, hint) = ("a bare term cannot hold `%`", "write `\"5%\"`");
    let one = json!({
        "code": "SDIF_REL_TOKEN",
        "severity": "error",
        "message": message,
        "file": "a,b.sdif",
        "line": 3,
        "column": 7,
        "path": null,
        "hint": hint,
    });
    assert_eq!(
        folder.run("sdif check --format json").exits(1).json(),
        json!({"valid": false, "diagnostics": [one]})
    );
    folder
        .run("sdif check --format short")
        .exits(1)
        .prints(&format!(
            "a,b.sdif:3:7: error: SDIF_REL_TOKEN: {message} (hint: {hint})\n"
        ));
    let annotation = "::error file=a%2Cb.sdif,line=3,col=7,title=SDIF_REL_TOKEN::a bare term \
        cannot hold `%25`%0Awrite `\"5%25\"`\n";
    folder
        .run("sdif check --format github")
        .exits(1)
        .prints(annotation);
    folder
        .run("sdif check")
        .exits(1)
        .prints("")
        .says("a,b.sdif:3:7");
}

#[test]
fn no_text_starts_a_command_or_reaches_the_terminal_raw() {
    let schema = "@sdif 1.0\nkind Schema\nfields[name,type]:\n  a\tInteger\n";
    let folder = Folder::with(&[
        ("s", schema),
        (
            "x\n::warning::\x1b.sdif",
            "@sdif 1.0\na \"\\n::error::x ##[error] \x1b]0;\x07\u{9b}\"\n",
        ),
    ]);
    for format in ["github", "short", "json", "human"] {
        let ran = folder
            .run(&format!("sdif check --schema s --format {format} 2>&1"))
            .exits(1);
        assert!(!ran.out.contains(['\x1b', '\x07', '\u{9b}']), "{ran:?}");
        assert_eq!(
            ran.out
                .lines()
                .filter(|line| line.trim_start().starts_with("::"))
                .count(),
            usize::from(format == "github")
        );
        if format == "github" {
            assert!(!ran.out.contains("##["), "{ran:?}");
        }
    }
}

#[test]
fn warnings_fail_only_when_denied() {
    let folder = Folder::with(&[("a.sdif", "@sdif 1.0\ntitle \"é\"\n")]);
    folder
        .run("sdif check --deny-warnings")
        .exits(0)
        .says("checked 1 file (syntax only): no problems");
    folder
        .run("sdif check --portable")
        .exits(0)
        .says("SDIF_PORTABILITY");
    assert_eq!(
        folder
            .run("sdif check --portable --deny-warnings --format json")
            .exits(1)
            .json()["valid"],
        false
    );
}

#[test]
fn a_flood_stops_at_100_with_a_count_of_the_rest() {
    let folder = Folder::with(&[("a.sdif", &format!("@sdif 1.0\n{}", "bad\n".repeat(250)))]);
    let ran = folder
        .run("sdif check")
        .exits(1)
        .says("a.sdif: 150 more problems not shown")
        .says("250 errors");
    assert_eq!(ran.err.matches("SDIF_FIELD").count(), 100);
    assert_eq!(
        folder.run("sdif check --format json").json()["omitted"],
        150
    );
}

#[test]
fn what_cannot_be_done_exits_with_2() {
    let folder = Folder::with(&[
        ("include.sdif", "@sdif 1.0\n@include x\n"),
        ("ok.sdif", "@sdif 1.0\na 1\n"),
        ("wrong.sdif", WRONG),
    ]);
    folder
        .run("sdif check absent.sdif wrong.sdif")
        .exits(2)
        .says("no such file")
        .says("SDIF_REL_TOKEN");
    folder
        .run("sdif check include.sdif")
        .exits(2)
        .says("--allow-include");
    folder
        .run("sdif check ok.sdif --schema ok.sdif")
        .exits(2)
        .says("not a schema")
        .says("syntax only");
    folder
        .run("sdif check ok.sdif --max-size 10")
        .exits(2)
        .says("--max-size");
    folder
        .run("sdif check --max-depth 257")
        .exits(2)
        .says("256");
    folder
        .run("sdif check --schema-dir absent")
        .exits(2)
        .says("no such folder");
    folder.run("sdif canon .").exits(2).says("folder");
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let folder = Folder::with(&[("a.sdif", WRONG)]);
    let lines = [
        "sdif check",
        "sdif check --color always",
        "CLICOLOR_FORCE=1 sdif check",
        "NO_COLOR=1 CLICOLOR_FORCE=1 sdif check",
    ];
    assert_eq!(
        lines.map(|line| folder.run(line).err.contains('\x1b')),
        [false, true, true, false]
    );
}

#[test]
fn the_summary_counts_the_rules_that_were_not_evaluated() {
    let text = "@sdif 1.0\na 1\no:\n  rules:\n    (deny missing(a))\nrules:\n  (warn eq(a,2))\n";
    let folder = Folder::with(&[("a.sdif", text), ("b.sdif", text)]);
    folder
        .run("sdif check --deny-warnings")
        .exits(0)
        .says("no problems; 4 rules not evaluated without `--rules`\n");
    folder
        .run("sdif check --rules")
        .exits(0)
        .says("no problems\n");
}
