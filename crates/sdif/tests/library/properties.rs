use sdif::RelationSet;

use crate::{generate, invariants, seeded, source};

#[test]
fn valid_documents_keep_every_invariant() {
    let (mut valid, mut all) = (0, 0);
    seeded(3000, |random| {
        (valid, all) = (
            valid + usize::from(invariants::sdif(&generate::document(random))),
            all + 1,
        )
    });
    assert!(valid * 2 > all, "only {valid} of {all} were valid");
}

#[test]
fn damaged_documents_never_panic_and_repairs_are_valid() {
    let mut repaired = 0;
    seeded(3000, |random| {
        let text = generate::document(random);
        let text = generate::damage(random, &text);
        repaired += usize::from(!invariants::sdif(&text) & invariants::repair(text.as_bytes()));
    });
    assert!(repaired > 50, "only {repaired} were repaired");
}

#[test]
fn shuffling_splitting_or_repeating_triples_never_moves_the_hash() {
    seeded(300, |random| {
        let term = |random: &mut fastrand::Rng| sdif::Term::from(generate::awkward_text(random));
        let mut rows: Vec<_> = (0..random.usize(1..60))
            .map(|_| sdif::Triple::new(term(random), term(random), term(random)).to_string())
            .collect();
        let hash = |body: String| sdif::hash(&sdif::parse(&source(&body)).unwrap());
        let expected = hash(
            rows.iter()
                .fold("rel:\n".to_owned(), |body, row| body + "  " + row + "\n"),
        );
        rows.extend_from_within(..random.usize(..rows.len()));
        random.shuffle(&mut rows);
        let header =
            |random: &mut fastrand::Rng| ["", "", "", "rel:\n", "more rel:\n"][random.usize(..5)];
        assert_eq!(
            hash(
                rows.iter()
                    .fold("rel:\n  ".to_owned() + &rows[0] + "\n", |body, row| body
                        + header(random)
                        + "  "
                        + row
                        + "\n")
            ),
            expected
        );
    });
}

#[test]
fn the_sort_of_many_long_keys_agrees_with_comparing_them() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut text = source("rel:\n");
    for _ in 0..150_000 {
        let namespace = [
            "https://example.org/a/very/long/path/",
            "https://example.org/a/very/long/path/deeper/still/",
            "x",
        ][random.usize(..3)];
        let quote = ["", "\""][random.usize(..2)];
        text += &format!(
            "  {namespace}{} p {quote}{}{quote}\n",
            random.u8(..),
            "o".repeat(random.usize(1..30))
        );
    }
    text += &"  the same row\n".repeat(40_000);
    let doc = sdif::parse(&text).unwrap();
    assert!(sdif::canonicalize(&doc) == doc.relations().collect::<RelationSet>().to_string());
}

#[test]
fn a_level_that_is_written_in_parts_comes_out_whole() {
    let blocks = |indent: &str| {
        let block = |n| format!("{indent}o{n}:\n{indent} b {n}\n{indent} a +x\n{indent}f{n} 1\n");
        (0..18_000).map(block).collect::<String>()
    };
    let table = format!("t[a,b]:\n{}", "  one\ttwo\n".repeat(40_000));
    let text = source(&format!(
        "{}{table}inner:\n{}last:\n",
        blocks(""),
        blocks(" ")
    ));
    let canonical = |fast_paths| {
        let loader = sdif::Loader::new().fast_paths(fast_paths);
        sdif::canonicalize(&loader.parse(&text).unwrap())
    };
    assert!(canonical(true) == canonical(false));
}

#[test]
fn any_json_value_comes_back() {
    seeded(3000, |random| {
        let text = generate::json(random, 3);
        assert!(invariants::json(&text), "{text}");
        invariants::json(&generate::damage(random, &text));
    });
}

#[test]
fn any_json_lines_come_back() {
    seeded(1000, |random| {
        let mut text = String::new();
        for _ in 0..random.usize(..4) {
            text += &generate::json(random, 2);
            text += ["\n", "\r\n", " \n\n"][random.usize(..3)];
        }
        assert!(invariants::json_lines(&text), "{text}");
        invariants::json_lines(&generate::damage(random, &text));
    });
}
