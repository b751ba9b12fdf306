//! A document with a slip or two is refused, warned of, or mended to what it meant.

use fastrand::Rng;

use crate::seeded;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Header,
    Field,
    Text,
    List,
    Object,
    Table,
    Row,
    Rel,
    Triple,
    Rules,
    Rule,
}

type Lines = Vec<(Kind, String)>;

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// A clean document, in the words that people use.
fn document(random: &mut Rng) -> Lines {
    const WORDS: [&str; 6] = ["open", "done", "web", "ada", "high", "eu-west"];
    const PHRASES: [&str; 5] = [
        "Web launch",
        "Fix bug #42",
        "Plan the work",
        "#ff0000",
        "Go, then stop",
    ];
    let mut parts: Vec<Lines> = Vec::new();
    for key in ["status", "count", "region"] {
        let value = if random.bool() {
            pick(random, &WORDS).to_owned()
        } else {
            random.u16(10..).to_string()
        };
        parts.push(vec![(Kind::Field, format!("{key} {value}"))]);
    }
    parts.push(vec![(
        Kind::Text,
        format!("title \"{}\"", pick(random, &PHRASES)),
    )]);
    parts.push(vec![(
        Kind::List,
        format!("tags [{},{}]", pick(random, &WORDS), pick(random, &WORDS)),
    )]);
    parts.push(vec![
        (Kind::Object, "steps:".to_owned()),
        (Kind::Object, format!("  - {}", pick(random, &WORDS))),
    ]);

    let mut table = vec![(Kind::Table, "tasks[id,title,hours]:".to_owned())];
    for number in 1..random.usize(2..5) {
        let title = pick(random, &["Design", "Build it", "Test", "Ship the site"]);
        table.push((
            Kind::Row,
            format!("  T{number}\t{title}\t{}", random.u16(10..)),
        ));
    }
    parts.push(table);

    let mut triples = vec![(Kind::Rel, "rel:".to_owned())];
    for number in 1..random.usize(2..5) {
        let predicate = pick(random, &["owned_by", "depends_on", "after", "near"]);
        triples.push((
            Kind::Triple,
            format!("  T{number} {predicate} {}", pick(random, &WORDS)),
        ));
    }
    parts.push(triples);
    parts.push(vec![
        (Kind::Rules, "rules:".to_owned()),
        (Kind::Rule, "  (deny missing(title))".to_owned()),
    ]);

    random.shuffle(&mut parts);
    parts.insert(0, vec![(Kind::Header, "@sdif 1.0".to_owned())]);
    parts.concat()
}

/// A habit: what it does to each line of one kind.
type Habit = (Kind, fn(&str) -> String);

const HABITS: &[Habit] = &[
    (Kind::Header, |_| String::new()),
    (Kind::Field, |line| line.replacen(' ', ": ", 1)),
    (Kind::Field, |line| line.replacen(' ', " = ", 1)),
    (Kind::Field, |line| format!("{line},")),
    (Kind::Field, |line| format!("{line};")),
    (Kind::Field, |line| format!("{line} // as agreed")),
    (Kind::Text, |line| line.replace('"', "")),
    (Kind::Text, |line| line.replace('"', "'")),
    (Kind::Text, |line| line.replacen(' ', ": ", 1)),
    (Kind::Text, |line| {
        line.replacen('"', "“", 1).replace('"', "”")
    }),
    (Kind::List, |line| line.replace(',', " ")),
    (Kind::List, |line| line.replace(']', ",]")),
    (Kind::List, |line| {
        line.replace('[', "['")
            .replace(',', "', '")
            .replace(']', "']")
    }),
    (Kind::Object, |line| line.trim_start().to_owned()),
    (Kind::Object, |line| line.replace("- ", "1. ")),
    (Kind::Table, |line| line.replace(',', "|")),
    (Kind::Table, |line| line.replace("id,title,hours", "3")),
    (Kind::Table, |line| line.replace("id", "\"id\"")),
    (Kind::Table, |line| line.replace(':', "")),
    (Kind::Table, |line| format!("{line}\n  id\ttitle\thours")),
    (Kind::Table, |line| format!("{line}\n  ---\t---\t---")),
    (Kind::Row, |line| line.trim_start().to_owned()),
    (Kind::Row, |line| line.replacen("  ", "\t", 1)),
    (Kind::Row, |line| line.replace('\t', " ")),
    (Kind::Row, |line| line.replace('\t', "    ")),
    (Kind::Row, |line| line.replace('\t', ",")),
    (Kind::Row, |line| line.replace('\t', ", ")),
    (Kind::Row, |line| line.replace('\t', " \t")),
    (Kind::Row, |line| {
        format!("  | {} |", line.trim_start().replace('\t', " | "))
    }),
    (Kind::Rel, |_| "relations:".to_owned()),
    (Kind::Rel, |_| "Rel:".to_owned()),
    (Kind::Triple, |line| line.trim_start().to_owned()),
    (Kind::Triple, |line| line.replacen("  ", "\t", 1)),
    (Kind::Triple, |line| line.replacen("  ", "  - ", 1)),
    (Kind::Triple, |line| format!("{line} .")),
    (Kind::Triple, |line| format!("{line}.")),
    (Kind::Triple, |line| format!("  ({})", line.trim_start())),
    (Kind::Rules, |_| "rule:".to_owned()),
    (Kind::Rule, |line| line.trim_start().to_owned()),
    (Kind::Rule, |line| line.replace("(deny ", "deny(")),
];

/// What a model puts around a whole document.
const WRAPPINGS: [fn(&str) -> String; 9] = [
    |text| format!("```sdif\n{text}```\n"),
    |text| format!("Here is the plan:\n\n```sdif\n{text}```\n\nLet me know if it helps.\n"),
    |text| format!("Sure, here it is.\n{text}"),
    |text| format!("Here is the plan\n{text}"),
    |text| format!("{text}Hope this helps!\n"),
    |text| format!("{text}```\n"),
    |text| format!("<think>\nstatus maybe\n</think>\n{text}"),
    |text| format!("```sdif\n{}```\n", text.trim_end()),
    |text| {
        format!(
            "```sdif\n{}",
            &text[..text.floor_char_boundary(text.len() * 3 / 4)]
        )
    },
];

fn text_of(lines: &Lines) -> String {
    lines.iter().map(|(_, line)| format!("{line}\n")).collect()
}

/// The document with one or two slips.
fn with_slips(random: &mut Rng, mut lines: Lines) -> String {
    let count = random.usize(1..=2);
    let is_wrapped = random.u8(..4) == 0;
    for _ in usize::from(is_wrapped)..count {
        let (kind, habit) = HABITS[random.usize(..HABITS.len())];
        for (_, line) in lines.iter_mut().filter(|(own, _)| *own == kind) {
            *line = habit(line);
        }
    }
    let text = text_of(&lines);
    if is_wrapped {
        WRAPPINGS[random.usize(..WRAPPINGS.len())](&text)
    } else {
        text
    }
}

#[test]
fn text_with_slips_is_never_clean_and_wrong() {
    let (mut refused, mut warned_of, mut mended) = (0, 0, 0);
    seeded(2000, |random| {
        let lines = document(random);
        let clean = text_of(&lines);
        let original = sdif::parse(&clean).unwrap();
        assert!(
            original.warnings().is_empty(),
            "{:?} in\n{clean}",
            original.warnings()
        );
        let meant = sdif::canonicalize(&original);

        let text = with_slips(random, lines);
        if let Ok(doc) = sdif::parse(&text)
            && doc.warnings().is_empty()
        {
            assert_eq!(sdif::canonicalize(&doc), meant, "misread:\n{text}");
        }
        match sdif::repair(&text) {
            Err(_) => refused += 1,
            Ok(repaired) if !repaired.warnings().is_empty() => warned_of += 1,
            Ok(repaired) => {
                let doc = sdif::parse(repaired.text()).unwrap();
                // Rows that are level with their header make a headerless text an AI document.
                let as_source = sdif::Canonical::new(&doc).expand_ai(true);
                assert_eq!(as_source.to_string(), meant, "mended wrongly:\n{text}");
                mended += 1;
            }
        }
    });
    assert!(
        refused > 100 && warned_of > 400 && mended > 400,
        "{refused} {warned_of} {mended}"
    );
}
