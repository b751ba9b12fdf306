//! What the fuzz targets assert: the invariants of the property tests.

#[path = "../../sdif/tests/support/csv_invariants.rs"]
mod csv_invariants;
#[path = "../../sdif/tests/support/invariants.rs"]
mod invariants;
#[path = "../../sdif/tests/support/merge_invariants.rs"]
mod merge_invariants;

use sdif::graph::{self, Format};

pub fn document(text: &str) {
    invariants::sdif(text);
    // Most mutations break the header, and would then test nothing but errors.
    invariants::sdif(&format!("@sdif 1.0\n{text}"));
    invariants::sdif(&format!("@sdif.ai 1.0\n{text}"));
}

pub fn json(text: &str) {
    invariants::json(text);
}

pub fn repair(bytes: &[u8]) {
    invariants::repair(bytes);
}

pub fn import(text: &str, formats: &[Format]) {
    for &format in formats {
        invariants::import(text, format);
    }
}

/// CSV gives clean SDIF that comes back through an export, as a table and as triples.
pub fn csv(bytes: &[u8]) {
    let options = sdif::csv::Options::new();
    csv_invariants::csv(bytes, &options);
    csv_invariants::csv(bytes, &options.relations());
}

/// Each line is a pattern. The answers are sorted and distinct, and do not depend on the triples' order.
pub fn query(text: &str) {
    const SOURCE: &str =
        "@sdif 1.0\nrel:\n  b p c\n  a p b\n  c p a\n  a q \"x y\"\n  \"a\" p b\n  c q c\n";
    let patterns: Vec<_> = text.lines().take(4).collect();
    let answer = |source: &str| {
        let answers = graph::query(&sdif::parse(source).unwrap(), &patterns).ok()?;
        Some(
            answers
                .rows()
                .map(|row| row.map(str::to_owned).collect())
                .collect::<Vec<Vec<_>>>(),
        )
    };
    let rows = answer(SOURCE);
    assert!(rows.iter().all(|rows| rows.is_sorted_by(|a, b| a < b)));
    assert_eq!(
        rows,
        answer(&sdif::canonicalize(&sdif::parse(SOURCE).unwrap()))
    );
}

/// The first line is a path, the second a value, and the rest a document without its header.
pub fn path(text: &str) {
    let mut parts = text.splitn(3, '\n');
    let [path, value, body] = [(); 3].map(|()| parts.next().unwrap_or(""));
    invariants::path(&format!("@sdif 1.0\n{body}"), path, value);
    invariants::path(&format!("@sdif.ai 1.0\n{body}"), path, value);
}

/// Three documents in one. A line that starts with a digit is only in some of them: 1 stands for
/// the base, 2 for ours and 4 for theirs, and the digit is the sum.
pub fn merge(text: &str) {
    for header in ["@sdif 1.0\n", "@sdif.ai 1.0\n"] {
        let [base, ours, theirs] = [1, 2, 4].map(|bit| {
            let mut version = header.to_owned();
            for line in text.split_inclusive('\n') {
                match line.as_bytes()[0] {
                    digit @ b'0'..=b'7' if digit & bit == 0 => {}
                    b'0'..=b'7' => version += &line[1..],
                    _ => version += line,
                }
            }
            version
        });
        let _ = merge_invariants::merge(&base, &ours, &theirs);
        let _ = merge_invariants::merge("", &ours, &theirs);
    }
}
