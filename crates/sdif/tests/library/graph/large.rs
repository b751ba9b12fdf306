//! Graphs that are large enough for threads to share them.

use std::collections::BTreeSet;

use sdif::Code;
use sdif::graph::Format;

use super::{export, import};
use crate::{canon, codes};

const COUNT: usize = 40_000;

#[test]
fn terms_that_several_threads_meet_are_one_term() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut respelled = "rel:\n".to_owned();
    let mut shortest = "rel:\n".to_owned();
    let mut shuffled = String::new();
    let mut sorted = BTreeSet::new();
    for _ in 0..COUNT {
        let [subject, object] = [random.u32(10_000..30_000), random.u32(10..13)];
        let (written, rdf) = if random.bool() {
            (format!("n{object}"), format!("<urn:sdif:n{object}>"))
        } else {
            (format!("\"n{object}\""), format!("\"n{object}\""))
        };
        let base = ["", "urn:sdif:"][random.usize(..2)];
        respelled += &format!("  {base}n{subject} p {written}\n");
        shortest += &format!("  n{subject} p {written}\n");
        let line = format!("<urn:sdif:n{subject}> <urn:sdif:p> {rdf} .\n");
        shuffled += &line;
        sorted.insert(line);
    }
    assert!(export(&respelled, Format::NTriples).unwrap() == String::from_iter(sorted));
    assert!(import(&shuffled, Format::NTriples).unwrap() == canon(&shortest));
}

#[test]
fn a_new_label_avoids_those_that_another_thread_read() {
    let filler = "<u:a> <u:p> <u:b> .\n".repeat(COUNT);
    let text = format!("_:a·b <u:p> _:b1 .\n{filler}_:b2 <u:p> _:a·b .");
    assert_eq!(
        import(&text, Format::NTriples).unwrap(),
        "rel:\n  _:b2 u:p _:b3\n  _:b3 u:p _:b1\n  u:a u:p u:b\n"
    );
}

fn lines_of(problems: &sdif::Diagnostics) -> Vec<usize> {
    let locations = problems.iter().filter_map(sdif::Diagnostic::location);
    locations.map(|location| location.line()).collect()
}

#[test]
fn each_faulty_line_is_reported_once_and_in_order() {
    let faults = "<u:a> <u:p> \"open .\n<u:a <u:p\r\n? ? ?\n";
    let filler = "<u:a> <u:p> \"b\" .\n".repeat(COUNT);
    let text = format!("\u{feff}{faults}{filler}{faults}<u:a> <u:p> <u:b>");
    for format in [Format::NTriples, Format::NQuads] {
        let problems = import(&text, format).unwrap_err();
        let late = [4, 5, 6, 7].map(|line| COUNT + line);
        assert_eq!(lines_of(&problems), [&[1, 2, 3], &late[..]].concat());
        assert_eq!(codes(&problems), [Code::Rdf; 7]);
        let first = problems.iter().next().unwrap();
        assert_eq!(first.message(), "malformed RDF: Unexpected end of line");
    }

    let filler = "  a p b\n".repeat(COUNT);
    let body = format!("rel:\n  a _:p b\n{filler}  a _:p b\n");
    let problems = export(&body, Format::NTriples).unwrap_err();
    assert_eq!(lines_of(&problems), [3, COUNT + 4]);
}
