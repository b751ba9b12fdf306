use fastrand::Rng;
use sdif::graph::{self, Format, Options};
use sdif::{Code, Term, Triple};

use crate::generate::{awkward_text, damage};
use crate::{invariants, seeded, source};

const SPECIAL: [&str; 16] = [
    "ex:a",
    "http://e.org/x_(y",
    "http://e.org/%28",
    "urn:sdif:",
    "xri://!",
    "xri://()",
    "xri://=a/b",
    "data:,x",
    "_:b1",
    "uri",
    "@context",
    "ex",
    "cdmi_x",
    "#/rel/g",
    "<ex:a>",
    "<http://e.org/ns#uri>",
];
const OBJECTS: [&str; 9] = [
    "1.50",
    "+1",
    "null",
    "true",
    "2026-01-01",
    "ex:b",
    "_:b1",
    r#""\"x\"@en""#,
    r#""\"[1]\"^^rdf:JSON""#,
];

fn name(random: &mut Rng) -> Term {
    if random.u8(..3) == 0 {
        SPECIAL[random.usize(..SPECIAL.len())].into()
    } else {
        awkward_text(random).into()
    }
}

fn document(random: &mut Rng) -> String {
    let directives = [
        "",
        "@namespace ex http://e.org/ns#\n",
        "@base http://e.org/base/\n@namespace http urn:h:\n",
    ];
    let mut body = format!("{}rel:\n", directives[random.usize(..directives.len())]);
    let main_subject = name(random);
    for _ in 0..random.usize(1..5) {
        let object = if random.bool() {
            name(random)
        } else {
            Term::parse(OBJECTS[random.usize(..OBJECTS.len())]).unwrap()
        };
        let subject = if random.u8(..4) == 0 {
            name(random)
        } else {
            main_subject.clone()
        };
        body += &format!("  {}\n", Triple::new(subject, name(random), object));
    }
    if random.usize(..4) == 3 {
        body += "graphs[graph,subject,predicate,object]:\n  \"#/rel/g/h\"\ta\tp\t\"x\\ty\"\n";
    }
    source(&body)
}

/// At least `floor` of the documents must be ones that `format` can hold.
fn survives(format: Format, floor: usize) {
    let (mut survived, mut damaged_but_read) = (0, 0);
    seeded(600, |random| {
        let text = document(random);
        let doc = sdif::parse(&text).unwrap();
        let exported = match graph::export(&doc, format, &Options::new()) {
            Ok(exported) => exported.into_text(),
            Err(error) => {
                assert_eq!(error[0].code(), Code::Export, "{error}");
                assert!(
                    error[0].message().contains("cannot hold the triple `"),
                    "{error}"
                );
                return;
            }
        };
        let (quads, canonical) = (invariants::quads(&doc).unwrap(), sdif::canonicalize(&doc));
        assert_eq!(
            graph::export(&sdif::parse(&canonical).unwrap(), format, &Options::new())
                .unwrap()
                .text(),
            exported
        );
        // These two formats name a thing relative to an object whose own name they leave to the
        // reader.
        let options = match format {
            Format::CdmiMetadata => Options::new().subject(quads.split(' ').next().unwrap()),
            Format::Cdmi if text.contains("@base") => Options::new().base("http://e.org/base/"),
            _ => Options::new(),
        };
        let imported = graph::import(&exported, format, &options)
            .unwrap_or_else(|error| panic!("{error} in {exported} from {text}"));
        assert_eq!(
            invariants::quads(&sdif::parse(imported.text()).unwrap()).unwrap(),
            quads,
            "{text} by way of {exported}"
        );
        if invariants::import(&damage(random, &exported), format) {
            damaged_but_read += 1;
        }
        survived += 1;
    });
    assert!(survived >= floor, "only {survived} could be exported");
    assert!(
        damaged_but_read >= 50,
        "only {damaged_but_read} damaged texts were read"
    );
}

#[test]
fn ntriples() {
    survives(Format::NTriples, 350);
}

#[test]
fn nquads() {
    survives(Format::NQuads, 350);
}

#[test]
fn turtle() {
    survives(Format::Turtle, 350);
}

#[test]
fn trig() {
    survives(Format::TriG, 350);
}

#[test]
fn cdmi() {
    survives(Format::Cdmi, 350);
}

#[test]
fn cdmi_metadata() {
    survives(Format::CdmiMetadata, 200);
}

#[test]
fn graphson() {
    survives(Format::Graphson, 350);
}

#[test]
fn xdi() {
    survives(Format::Xdi, 350);
}

#[test]
fn xdi_statements() {
    survives(Format::XdiStatements, 350);
}
