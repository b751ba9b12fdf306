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
    let mut body = [
        "",
        "@namespace ex http://e.org/ns#\n",
        "@base http://e.org/base/\n@namespace http urn:h:\n",
    ][random.usize(..3)]
    .to_owned()
        + "rel:\n";
    let subject = name(random);
    for _ in 0..random.usize(1..5) {
        let object = if random.bool() {
            name(random)
        } else {
            Term::parse(OBJECTS[random.usize(..OBJECTS.len())]).unwrap()
        };
        body += &format!(
            "  {}\n",
            Triple::new(
                if random.u8(..4) == 0 {
                    name(random)
                } else {
                    subject.clone()
                },
                name(random),
                object
            )
        );
    }
    source(
        &(body
            + [
                "",
                "",
                "",
                "graphs[graph,subject,predicate,object]:\n  \"#/rel/g/h\"\ta\tp\t\"x\\ty\"\n",
            ][random.usize(..4)]),
    )
}

fn survives(format: Format) {
    let (mut survived, mut all) = (0, 0);
    seeded(600, |random| {
        let text = document(random);
        let doc = sdif::parse(&text).unwrap();
        all += 1;
        let exported = match graph::export(&doc, format, &Options::new()) {
            Ok(exported) => exported.into_text(),
            Err(error) => {
                return assert!(
                    error[0].code() == Code::Export
                        && error[0].message().contains("cannot hold the triple `"),
                    "{error}"
                );
            }
        };
        let (quads, canonical) = (invariants::quads(&doc).unwrap(), sdif::canonicalize(&doc));
        assert_eq!(
            graph::export(&sdif::parse(&canonical).unwrap(), format, &Options::new())
                .unwrap()
                .text(),
            exported
        );
        // These two formats name a thing relative to an object whose own name they leave to the reader.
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
        invariants::import(&damage(random, &exported), format);
        survived += 1;
    });
    assert!(
        survived * 4 > all,
        "only {survived} of {all} could be exported"
    );
}

macro_rules! each_format {
    ($($test:ident $format:ident)*) => {$(
        #[test]
        fn $test() {
            survives(Format::$format);
        }
    )*};
}

each_format!(ntriples NTriples nquads NQuads turtle Turtle trig TriG cdmi Cdmi cdmi_metadata CdmiMetadata graphson Graphson xdi Xdi xdi_statements XdiStatements);
