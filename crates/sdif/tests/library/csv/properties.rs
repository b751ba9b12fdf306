use fastrand::Rng;
use sdif::csv::{Options, import};

use super::csv_invariants;
use crate::{generate, seeded};

fn cell_text(random: &mut Rng) -> String {
    const SPECIAL: [&str; 16] = [
        "", "0", "007", "-1.5", "false", ";", "=a", "---", "|a|b|", "a```", "a.", "a:", "sep=;",
        "\u{feff}", "\r\n", "'a'",
    ];
    match random.u8(..3) {
        0 => SPECIAL[random.usize(..SPECIAL.len())].to_owned(),
        _ => generate::awkward_text(random),
    }
}

/// Rows of `width` cells. Those of the first all differ.
fn grid(random: &mut Rng, width: usize) -> Vec<Vec<String>> {
    let mut header = Vec::new();
    while header.len() < width {
        let name = cell_text(random);
        if !header.contains(&name) {
            header.push(name);
        }
    }
    let mut rows = vec![header];
    for _ in 0..random.usize(..5) {
        match random.u8(..8) {
            0 => rows.push(rows[0].clone()),
            _ => rows.push((0..width).map(|_| cell_text(random)).collect()),
        }
    }
    rows
}

/// `rows` with every cell in quotes, in any usual dialect.
fn as_csv(random: &mut Rng, rows: &[Vec<String>]) -> String {
    let delimiter = [",", ";", "\t"][random.usize(..3)];
    let line_end = ["\n", "\r\n", "\r"][random.usize(..3)];
    let mut csv = String::new();
    for row in rows {
        let quoted: Vec<_> = row
            .iter()
            .map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")))
            .collect();
        csv += &(quoted.join(delimiter) + line_end);
    }
    csv
}

/// Beside a line break, a NUL is UTF-16 as much as it is UTF-8, so then the encoding is named.
fn options_for(rows: &[Vec<String>]) -> Options {
    let is_ambiguous = |cell: &String| cell.contains('\0') && cell.contains(['\n', '\r']);
    match rows.iter().flatten().any(is_ambiguous) {
        true => Options::new().encoding("utf-8"),
        false => Options::new(),
    }
}

#[test]
fn every_cells_text_comes_back() {
    seeded(4000, |random| {
        let width = random.usize(1..5);
        let rows = grid(random, width);
        let csv = as_csv(random, &rows);
        let options = options_for(&rows);
        assert!(csv_invariants::csv(csv.as_bytes(), &options), "{csv:?}");

        let text = import(&*csv, &options).unwrap().to_string();
        let doc = sdif::parse(&text).unwrap();
        let table = doc.table("rows").unwrap();
        let mut back = vec![Vec::new()];
        for column in table.columns() {
            back[0].push(sdif_serde::keys::unescape(column.name()).into_owned());
        }
        for row in table.rows() {
            back.push(row.cells().map(super::sheet_text).collect());
        }
        assert_eq!(back, rows);
    });
}

#[test]
fn every_terms_text_comes_back() {
    seeded(2000, |random| {
        let mut rows = grid(random, 3);
        let csv = as_csv(random, &rows);
        let options = options_for(&rows).relations().header(false);
        assert!(csv_invariants::csv(csv.as_bytes(), &options), "{csv:?}");

        let text = import(csv, &options).unwrap().to_string();
        let mut back = Vec::new();
        for triple in sdif::parse(&text).unwrap().relations() {
            let terms = [triple.subject(), triple.predicate(), triple.object()];
            back.push(terms.map(|term| term.text().into_owned()).to_vec());
        }
        back.sort();
        rows.sort();
        rows.dedup();
        assert_eq!(back, rows);
    });
}

#[test]
fn any_text_is_refused_or_comes_back() {
    const PIECES: [&str; 16] = [
        ",", ",", ",", ";", "\t", "\n", "\n", "\r\n", "\"", "\"\"", " ", "a", "é", "1", "sep=",
        "\u{feff}",
    ];
    let mut accepted = 0;
    seeded(20_000, |random| {
        let mut text = String::new();
        for _ in 0..random.usize(..14) {
            text += PIECES[random.usize(..PIECES.len())];
        }
        accepted += usize::from(csv_invariants::csv(text.as_bytes(), &Options::new()));
        csv_invariants::csv(text.as_bytes(), &Options::new().relations());
    });
    assert!(accepted > 3000, "only {accepted} were accepted");
}
