//! A schema that holds over a folder.

use std::path::{Path, PathBuf};

use sdif::Code::{self, Bound, DuplicateKey, ProjectFile, Ref, RuleDeny};
use sdif::{Checker, Input, Loader, Report};

use crate::{codes, seeded};

const SCHEMA: &str = "kind Schema\nid c\n\
    tables[name,primary_key,shared]:\n  s\tname\ttrue\n  t\tid\ttrue\n\
    relations[predicate,subject_type,object_type,min,max]:\n  owner\tRef(s)\tRef(t)\t1\t1\n  dep\tRef(s)\tRef(s)\tnull\tnull\n\
    checks[rule,message]:\n  (deny cycle(dep))\tNo circles\n";
const TEAMS: &str = "t[id]:\n  x\n  y\n";
const A: &str = "schema c\ns[name]:\n  a\nrel:\n  a owner x\n  a dep b\n";
const B: &str = "schema c\ns[name]:\n  b\nrel:\n  b owner \"t#y\"\n";

struct Folder(tempfile::TempDir);

impl Folder {
    /// The sound catalogue, with `changes`.
    fn with(changes: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(folder.path(".git")).unwrap();
        let sound = [
            ("schemas/c.sdif", SCHEMA),
            ("teams.sdif", TEAMS),
            ("a.sdif", A),
            ("more/b.sdif", B),
        ];
        for (name, body) in sound.iter().chain(changes) {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            let header = if name.contains(".sdifignore") {
                ""
            } else {
                "@sdif 1.0\n"
            };
            std::fs::write(folder.path(name), format!("{header}{body}")).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn alone(&self, name: &str) -> Report {
        Checker::new().check_files(&[self.path(name)]).remove(0)
    }

    /// The codes of `name`, which must be the same alone, with its folder, and in an editor.
    #[track_caller]
    fn verdict(&self, name: &str) -> Vec<Code> {
        let (path, all) = (
            self.path(name),
            sdif::find_documents(self.0.path()).unwrap(),
        );
        let with_folder = Checker::new()
            .check_files(&all)
            .remove(all.iter().position(|each| *each == path).unwrap());
        let in_editor =
            Checker::new().check_document(&Loader::new().load(&path).unwrap(), Some(&path));
        let alone = self.alone(name);
        let said = |report: &Report| {
            report
                .diagnostics()
                .iter()
                .map(sdif::Diagnostic::one_line)
                .collect::<Vec<_>>()
        };
        assert_eq!(said(&alone), said(&with_folder));
        assert_eq!(said(&alone), said(&in_editor));
        codes(alone.diagnostics())
    }
}

fn noted_files(report: &Report) -> Vec<&str> {
    let notes = report.diagnostics()[0].notes();
    notes
        .filter_map(|(_, at)| Path::new(at.file()?).file_name()?.to_str())
        .collect()
}

#[test]
fn a_ref_reaches_rows_of_any_file_whichever_schema_it_names() {
    assert_eq!(Folder::with(&[]).verdict("a.sdif"), []);
    let folder = Folder::with(&[("teams.sdif", "t:\n  __item:\n    id y\n")]);
    assert_eq!(folder.verdict("a.sdif"), [Ref]);
    assert_eq!(folder.verdict("more/b.sdif"), []);
    assert_eq!(
        Folder::with(&[(".sdifignore", "more/\n")]).verdict("a.sdif"),
        [Ref]
    );
}

#[test]
fn a_problem_between_two_files_is_told_in_each_and_shows_the_other() {
    for (addition, code) in [
        ("s[name]:\n  a\n", DuplicateKey),
        ("rel:\n  s#a owner y\n", Bound),
        ("rel:\n  b dep \"s#a\"\n", RuleDeny),
    ] {
        let folder = Folder::with(&[("z.sdif", &format!("schema c\n{addition}"))]);
        assert_eq!(folder.verdict("a.sdif"), [code]);
        assert_eq!(folder.verdict("z.sdif"), [code]);
        assert_eq!(folder.verdict("more/b.sdif"), []);
        assert_eq!(noted_files(&folder.alone("a.sdif"))[0], "z.sdif");
        assert_eq!(noted_files(&folder.alone("z.sdif"))[0], "a.sdif");
    }
}

#[test]
fn min_is_met_from_any_file_and_a_shared_table_counts_all_its_rows() {
    let unowned = ("more/b.sdif", "schema c\ns[name]:\n  b\n");
    assert_eq!(Folder::with(&[unowned]).verdict("more/b.sdif"), [Bound]);
    assert_eq!(
        Folder::with(&[unowned, ("o.sdif", "rel:\n  b owner x\n")]).verdict("more/b.sdif"),
        []
    );
    for (max, expected) in [(2, &[][..]), (1, &[Bound])] {
        let schema = format!(
            "kind Schema\nid c\ntables[name,primary_key,shared,max]:\n  s\tname\ttrue\t{max}\n"
        );
        assert_eq!(
            Folder::with(&[("schemas/c.sdif", &schema)]).verdict("a.sdif"),
            expected
        );
    }
}

#[test]
fn with_a_given_schema_the_project_is_what_is_named() {
    let folder = Folder::with(&[]);
    let checker = Checker::new().schema(folder.path("schemas/c.sdif"));
    let of_a = |names: &[&str]| {
        codes(
            checker.check_files(
                &names
                    .iter()
                    .map(|name| folder.path(name))
                    .collect::<Vec<_>>(),
            )[0]
            .diagnostics(),
        )
    };
    assert_eq!(of_a(&["a.sdif"]), [Ref, Ref]);
    assert_eq!(of_a(&["a.sdif", "teams.sdif", "more/b.sdif"]), []);
}

#[test]
fn text_that_is_not_on_the_disk_stands_for_its_file() {
    let folder = Folder::with(&[]);
    let unsaved = format!("@sdif 1.0\n{B}  b dep a\n");
    let reports = Checker::new().check_with([()], |()| {
        Ok(Input::new(folder.path("more/b.sdif"), unsaved.as_str()))
    });
    assert_eq!(codes(reports[0].diagnostics()), [RuleDeny]);

    let editor = Checker::new();
    let check = |name: &str, text: &str| {
        codes(
            editor
                .check_document(&sdif::parse(text).unwrap(), Some(&folder.path(name)))
                .diagnostics(),
        )
    };
    let a = format!("@sdif 1.0\n{A}");
    assert_eq!(check("a.sdif", &a), []);
    assert_eq!(check("teams.sdif", "@sdif 1.0\nt[id]:\n  y\n"), []);
    assert_eq!(check("a.sdif", &a), [Ref]);
}

#[test]
fn a_broken_sibling_is_told_once_and_its_rows_count() {
    let folder = Folder::with(&[("teams.sdif", "t[id]:\n  x\n  y\noops: 1\n")]);
    let reports = Checker::new().check_files(&[folder.path("more/b.sdif"), folder.path("a.sdif")]);
    assert_eq!(codes(reports[0].diagnostics()), []);
    assert_eq!(codes(reports[1].diagnostics()), [ProjectFile]);
    let reports = Checker::new().check_files(&[folder.path("a.sdif"), folder.path("teams.sdif")]);
    assert_eq!(
        (
            codes(reports[0].diagnostics()),
            reports[1].diagnostics().len()
        ),
        (vec![], 1)
    );
    // With nothing shared, no other file is read.
    let folder = Folder::with(&[
        ("teams.sdif", "oops: 1\n"),
        ("schemas/c.sdif", "kind Schema\nid c\n"),
    ]);
    assert_eq!(folder.verdict("a.sdif"), []);
}

#[test]
fn other_forms_and_included_files_do_not_repeat_their_rows() {
    let folder = Folder::with(&[
        ("a.sdif.ai", A),
        ("more/b.sdif.ai", &format!("{B}  b owner x\n")),
    ]);
    assert_eq!(folder.verdict("a.sdif.ai"), []);
    assert_eq!(folder.verdict("more/b.sdif"), []);
    assert_eq!(folder.verdict("more/b.sdif.ai"), [Bound]);

    let folder = Folder::with(&[("a.sdif", &format!("@include teams.sdif\n{A}"))]);
    let checker = Checker::new().loader(Loader::new().allow_includes([folder.0.path()]));
    let reports = checker.check_files(&sdif::find_documents(folder.0.path()).unwrap());
    assert!(
        reports.iter().all(|report| report.diagnostics().is_empty()),
        "{reports:?}"
    );
}

#[test]
fn rows_of_a_table_that_is_not_shared_are_each_files_own() {
    let schema = (
        "schemas/c.sdif",
        "kind Schema\nid c\nchecks[rule]:\n  (deny cycle(dep))\n  (deny dangling(dep))\n",
    );
    let plan = |triple: &str| format!("schema c\nsteps[id]:\n  a\n  b\nrel:\n  {triple}\n");
    let apart = Folder::with(&[
        schema,
        ("a.sdif", &plan("a dep b")),
        ("more/b.sdif", &plan("b dep a")),
    ]);
    assert_eq!(apart.verdict("a.sdif"), []);
    let (one, other) = (
        "schema c\nid a\nrel:\n  a dep b\n",
        "schema c\nid b\nrel:\n  b dep a\n  b dep gone\n",
    );
    let joined = Folder::with(&[schema, ("a.sdif", one), ("more/b.sdif", other)]);
    assert_eq!(joined.verdict("a.sdif"), [RuleDeny]);
    assert_eq!(joined.verdict("more/b.sdif"), [RuleDeny, RuleDeny]);
}

/// A file has a cycle exactly if one of its links leads to a row from which its subject can be reached.
#[test]
fn cycles_are_told_in_the_files_that_take_part() {
    const ROWS: usize = 9;
    seeded(25, |random| {
        let links: Vec<_> = (0..random.usize(4..12))
            .map(|_| {
                (
                    random.usize(..3),
                    random.usize(..ROWS),
                    random.usize(..ROWS),
                )
            })
            .collect();
        let mut reaches = [[false; ROWS]; ROWS];
        for _ in 0..ROWS {
            for &(_, from, to) in &links {
                reaches[from] =
                    std::array::from_fn(|end| reaches[from][end] || end == to || reaches[to][end]);
            }
        }
        let rows: String = (0..ROWS).map(|row| format!("  n{row}\n")).collect();
        let owners: String = (0..ROWS).map(|row| format!("  n{row} owner x\n")).collect();
        let mut texts = [(); 3].map(|()| "schema c\nrel:\n  a dep b\n".to_owned());
        for &(file, from, to) in &links {
            texts[file] += &format!("  n{from} dep {}n{to}\n", ["", "s#"][random.usize(..2)]);
        }
        let rows = format!("s[name]:\n{rows}rel:\n{owners}");
        let folder = Folder::with(&[
            ("rows.sdif", &rows),
            ("0.sdif", &texts[0]),
            ("1.sdif", &texts[1]),
            ("2.sdif", &texts[2]),
        ]);
        for file in 0..3 {
            let takes_part = links
                .iter()
                .any(|&(own, from, to)| own == file && reaches[to][from]);
            assert_eq!(
                folder.verdict(&format!("{file}.sdif")).contains(&RuleDeny),
                takes_part,
                "{texts:?}"
            );
        }
    });
}

#[test]
fn infer_shares_the_tables_that_other_files_refer_to() {
    let infer = |bodies: &[&str]| {
        let mut inference = sdif::SchemaInference::of_project();
        for body in bodies {
            inference
                .add(&sdif::parse(&crate::source(body)).unwrap())
                .unwrap();
        }
        inference.to_string()
    };
    let schema = infer(&[A, B, TEAMS]);
    assert!(
        schema.contains("  s\ttrue\tname\ttrue\n  t\ttrue\tid\ttrue\n"),
        "{schema}"
    );
    assert!(
        schema.contains("  dep\tRef(s)\tRef(s)\tfalse\n  owner\tRef(s)\tRef(t)\tfalse\n"),
        "{schema}"
    );
    let folder = Folder::with(&[("schemas/c.sdif", schema.trim_start_matches("@sdif 1.0\n"))]);
    assert_eq!(folder.verdict("a.sdif"), []);
    assert!(!infer(&[A, A, B, TEAMS, TEAMS]).contains("shared"));
}
