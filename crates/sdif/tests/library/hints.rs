//! A hint can be followed: typing what it says gives the author's data, with nothing left in doubt.

use sdif::Diagnostic;

use crate::{seeded, source};

fn first_problem(text: &str) -> Option<Diagnostic> {
    let problems = sdif::parse(text).map_or_else(|error| error, |doc| doc.warnings().clone());
    problems.first().cloned()
}

/// Each text that comes of typing something that the hint shows over the place of `problem`, over its
/// line, or over the line above where the hint points there.
fn followed(text: &str, problem: &Diagnostic) -> Vec<String> {
    let hint = problem.hint().unwrap_or("");
    let place = problem.location().unwrap().range();
    let is_above = hint.contains("line above");
    let number = problem.line().unwrap() - 1 - usize::from(is_above);
    let start: usize = text.split_inclusive('\n').take(number).map(str::len).sum();
    let line = text.lines().nth(number).unwrap();
    let content = start + line.len() - line.trim_start().len()..start + line.len();

    let mut texts = Vec::new();
    for shown in hint.split('`').skip(1).step_by(2) {
        for range in [&place, &content] {
            texts.push([&text[..range.start], shown, &text[range.end..]].concat());
        }
    }
    texts
}

/// Whether following at most `steps` hints leads from `text` to a clean document with the data `meant`.
fn leads_to(text: &str, meant: &str, steps: usize) -> bool {
    match first_problem(text) {
        None => sdif::to_json(&sdif::parse(text).unwrap()).is_ok_and(|json| json == meant),
        Some(problem) => {
            let next = followed(text, &problem);
            steps > 0 && next.iter().any(|text| leads_to(text, meant, steps - 1))
        }
    }
}

#[test]
fn typing_what_a_hint_shows_gives_the_authors_data() {
    // A slip, and what its author meant. K is a key, A and B are small words, and X and Y are names.
    const SLIPS: [(&str, &str); 41] = [
        ("K: A", "K A"),
        ("K = X Y", "K \"X Y\""),
        ("K: A B", "K \"A B\""),
        ("K: A, B", "K [A,B]"),
        ("K A, X Y", "K [A,\"X Y\"]"),
        ("K: X, Y", "K \"X, Y\""),
        ("K A X", "K_A X"),
        ("K A X Y", "K_A \"X Y\""),
        ("K A X", "K \"A X\""),
        ("K A B: 3", "K_A_B 3"),
        ("K A:\n  B 1", "K_A:\n  B 1"),
        ("K: True", "K true"),
        ("K None", "K null"),
        ("K None", "K \"None\""),
        ("K 15,388,000", "K 15388000"),
        ("K 80,443", "K [80,443]"),
        ("K -.5", "K -0.5"),
        ("K +4915112345", "K \"+4915112345\""),
        ("K: 'X Y'", "K \"X Y\""),
        ("K “X”", "K \"X\""),
        ("K: 36,", "K 36"),
        ("K X Y;", "K \"X Y\""),
        ("K 80 // A", "K 80"),
        ("K: X #42", "K \"X #42\""),
        ("K [True,False]", "K [true,false]"),
        ("K [1,None,'A']", "K [1,null,A]"),
        ("K [1,200, 3,400]", "K [1200,3400]"),
        ("K[2]: A,B", "K [A,B]"),
        ("K[1]{p,q}:\n  A\t1", "K[p,q]:\n  A\t1"),
        ("K[p,q]:\n  'X'\t1\n  'Y'\t2", "K[p,q]:\n  X\t1\n  Y\t2"),
        ("K[p,q]:\n  - X\t1\n  - Y\t2", "K[p,q]:\n  X\t1\n  Y\t2"),
        ("K[p,q]:\n  X\t1,\n  Y\t2", "K[p,q]:\n  X\t1\n  Y\t2"),
        ("K[p,q]:\n  X\tN/A\n  Y\t2", "K[p,q]:\n  X\tnull\n  Y\t2"),
        ("K[p,q]:\n  X\t7,2\n  Y\t2", "K[p,q]:\n  X\t7.2\n  Y\t2"),
        (
            "K[p,q]:\n  X\tTrue\n  Y\tFalse",
            "K[p,q]:\n  X\ttrue\n  Y\tfalse",
        ),
        ("rel:\n  X A B Y", "rel:\n  X A_B Y"),
        ("rel:\n  X Y A B Y X", "rel:\n  \"X Y\" A_B \"Y X\""),
        ("rel:\n  X Y A_B Y", "rel:\n  \"X Y\" A_B Y"),
        ("rel:\n  X Y\tA\tY", "rel:\n  \"X Y\" A Y"),
        ("rel[subject,predicate,object]:\n  X\tA\tY", "rel:\n  X A Y"),
        ("rel[from,type,to]:\n  X\tA\tY", "rel:\n  X A Y"),
    ];
    seeded(20, |random| {
        let mut words = ["flows", "into", "teal", "town", "red", "größe"];
        let mut names = ["Rhine", "Ada", "Oslo", "Émile"];
        random.shuffle(&mut words);
        random.shuffle(&mut names);
        let key = ["home", "colours", "first"][random.usize(..3)];
        let filled = |pattern: &str| {
            let word = |(at, character): (usize, char)| match character {
                'K' => key.to_owned(),
                'A' if !pattern[..at].ends_with('/') => words[0].to_owned(),
                'B' => words[1].to_owned(),
                'X' => names[0].to_owned(),
                'Y' => names[1].to_owned(),
                other => other.to_string(),
            };
            source(&pattern.char_indices().map(word).collect::<String>()) + "\n"
        };
        for (slip, meant) in SLIPS {
            let meant = sdif::to_json(&sdif::parse(&filled(meant)).unwrap()).unwrap();
            let text = filled(slip);
            let problem = first_problem(&text).expect(&text);
            assert!(leads_to(&text, &meant, 2), "{text}{problem:#}");
        }
    });
}

#[test]
fn a_hint_in_words_does_not_lead_to_wrong_data() {
    for (text, part) in [
        (
            "```sdif\n@sdif 1.0\nt[a,b]:\n  A\t25",
            "remove that last line",
        ),
        (
            "@sdif 1.0\nt[a,b]:\n  A\t1\n    B\t2\n",
            "a table of its own",
        ),
        (
            "@sdif 1.0\nt[a]:\n  02134\n  73301\n",
            "write `a$` in the header",
        ),
        (
            "@sdif 1.0\nt[a,b]:\n  O1 Austin, TX\n",
            "where the spaces between",
        ),
        ("@sdif 1.0\nt[3]{a,b}:\n  1,2\n", "promises 3, but 1 follow"),
        (
            "Here:\n```json\n{\"a\": 1}\n```\n",
            "around the JSON, and convert it with `sdif from-json`",
        ),
        ("```\n[1]\n```\n", "`sdif from-json`"),
    ] {
        let problem = first_problem(text).unwrap();
        assert!(problem.hint().unwrap().contains(part), "{problem:#}");
    }
}
