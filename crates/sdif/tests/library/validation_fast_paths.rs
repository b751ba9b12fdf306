//! Validation reports the same with and without its fast paths.

use fastrand::Rng;
use sdif::{Code, Diagnostics, Loader, Schema};

use crate::{codes, seeded, source};

/// A type, and spellings to try it with, separated by `|`.
struct Samples {
    name: &'static str,
    good: &'static str,
    bad: &'static str,
}

const fn samples(name: &'static str, good: &'static str, bad: &'static str) -> Samples {
    Samples { name, good, bad }
}

const TYPES: [Samples; 15] = [
    samples("null", "a|1|\"a b\"|é", "null"),
    samples("Null", "null", "\"null\"|0|nulls"),
    samples("Boolean", "true|false", "\"true\"|True|tru|falsey|1"),
    samples(
        "Integer",
        "0|7|-12|+3|1234567890123456|12345678901234567",
        "007|1.0|1e3|\"1\"|1a|1234567890123456x",
    ),
    samples(
        "Decimal",
        "0|0.5|12.50|-1.5|1e3|12345678.12345678",
        "1.|.5|01.5|1.2.3|\"1.5\"|123456789012345.",
    ),
    samples("String", "a|42|\"a b\"|nulls|\"x\"", "null|\"\""),
    samples("Path", "a/b|\"a b/é\"|ab", "\"\"|null"),
    samples(
        "Identifier",
        "a|a:b/c_d-e.f|\"a\"|a_name_longer_than_a_window",
        "é|\"a b\"|t#1|a_name_longer_than_a_windowé|null",
    ),
    samples(
        "Date",
        "2024-02-29|2026-12-31|\"2026-05-20\"|20260520|2026-01-01",
        "2026-02-29|2026-13-01|2026-00-10|2026-04-31|2026-01-00|2026-5-1|2026-05-201",
    ),
    samples(
        "DateTime",
        "2026-05-20T18:00:00Z|2026-05-20T18:00",
        "2026-05-20|2026-05-20T25:00:00Z|2026-05-20T18",
    ),
    samples("Duration", "P3D|PT1H30M", "P|3d|P3d"),
    samples(
        "Enum(a,ab,null,sixteen_bytes_xx)",
        "a|ab|\"ab\"|null|sixteen_bytes_xx",
        "b|abc|A|sixteen_bytes_x|sixteen_bytes_xxx",
    ),
    samples("Enum(a,b,c,d,e,f,g,h,i,j,k,l,m,n)", "a|l|m|n", "o|aa|null"),
    samples("List<Integer>", "[]|[1,2]", "1|[a]|\"[]\""),
    samples("Ref(owners)", "ada|\"bob\"|owners#ada", "eve|t#ada|owners#"),
];

fn pick(random: &mut Rng, choices: &'static str) -> &'static str {
    let choices: Vec<_> = choices.split('|').collect();
    choices[random.usize(..choices.len())]
}

/// A schema and a document, each without its header.
struct Case {
    schema: String,
    body: String,
    /// One value in this many is a bad one, unless it is 0. With few, a fast path that misses one
    /// is not covered by another in the same table.
    bad_odds: u32,
}

impl Case {
    fn generate(random: &mut Rng) -> Self {
        let mut case = Self {
            schema: "kind Schema\ntables[name,primary_key]:\n  owners\tid\n  t\tid\n".to_owned(),
            body: "owners[id]:\n  ada\n  bob\n".to_owned(),
            bad_odds: [0, 40, 10][random.usize(..3)],
        };
        case.add_table(random);
        case.add_triples(random);
        case
    }

    fn goes_wrong(&self, random: &mut Rng) -> bool {
        self.bad_odds > 0 && random.u32(..self.bad_odds) == 0
    }

    fn value(&self, random: &mut Rng, samples: &Samples) -> &'static str {
        let choices = if self.goes_wrong(random) {
            samples.bad
        } else {
            samples.good
        };
        pick(random, choices)
    }

    fn add_table(&mut self, random: &mut Rng) {
        self.schema += "columns[table,name,type,required]:\n";
        let mut types = Vec::new();
        let mut header = Vec::new();
        for column in 0..random.usize(1..4) {
            let samples = &TYPES[random.usize(..TYPES.len())];
            self.schema += &format!("  t\tc{column}\t{}\t{}\n", samples.name, random.bool());
            let holds_strings = self.goes_wrong(random);
            header.push(format!("c{column}{}", if holds_strings { "$" } else { "" }));
            types.push(samples);
        }
        let key_column = random.usize(..=header.len());
        header.insert(key_column, "id".to_owned());
        self.body += &format!("t[{}]:\n", header.join(","));

        let mut keys: Vec<_> = (1..random.usize(1..14))
            .map(|row| format!("k{row}"))
            .collect();
        if random.bool() {
            random.shuffle(&mut keys);
        }
        for key in &keys {
            let mut cells = Vec::new();
            for samples in &types {
                cells.push(self.value(random, samples));
            }
            let odd_key = pick(random, "k1|\"k1\"|k2|null|\"\"");
            cells.insert(
                key_column,
                if self.goes_wrong(random) {
                    odd_key
                } else {
                    key
                },
            );
            if cells.len() > 2 && self.goes_wrong(random) {
                cells[1] = "";
            }
            self.body += &format!("  {}\n", cells.join("\t"));
            // These end a run of rows, and each run is surveyed by itself.
            self.body += pick(random, "||||||\n|  # note\n");
        }
    }

    fn add_triples(&mut self, random: &mut Rng) {
        // A term cannot be a list.
        let types: Vec<_> = TYPES
            .iter()
            .filter(|samples| !samples.name.starts_with("List"))
            .collect();
        let subjects = types[random.usize(..types.len())];
        let objects = types[random.usize(..types.len())];
        self.schema += "relations[predicate,subject_type,object_type,required]:\n";
        self.schema += &format!("  p\t{}\t{}\ttrue\n", subjects.name, objects.name);
        self.schema += &format!("  q\tnull\tnull\t{}\n", self.goes_wrong(random));
        self.body += "rel:\n";
        for _ in 0..random.usize(1..4) {
            let subject = self.value(random, subjects);
            let predicate = if self.goes_wrong(random) { "r" } else { "p" };
            let object = self.value(random, objects);
            self.body += &format!("  {subject} {predicate} {object}\n");
        }
    }
}

/// What validation reports, after checking that it is the same both ways.
#[track_caller]
fn validate_both_ways(schema_body: &str, text: &str) -> Diagnostics {
    let schema = Schema::parse(&source(schema_body)).unwrap();
    let [fast, general] = [true, false].map(|fast_paths| {
        let loader = Loader::new().fast_paths(fast_paths);
        match loader.parse(text) {
            Ok(doc) => schema.validate(&doc),
            Err(error) => panic!("{error} in {text}"),
        }
    });
    assert_eq!(
        format!("{fast:?}"),
        format!("{general:?}"),
        "{schema_body}\n{text}"
    );
    fast
}

#[test]
fn generated_tables_and_triples_get_the_same_diagnostics() {
    let (mut valid, mut invalid) = (0, 0);
    let mut all_codes = Vec::new();
    seeded(4000, |random| {
        let case = Case::generate(random);
        let text = source(&case.body).replace('\n', pick(random, "\n|\n|\r\n|\r"));
        let problems = validate_both_ways(&case.schema, &text);
        if problems.has_errors() {
            invalid += 1;
        } else {
            valid += 1;
        }
        all_codes.extend(codes(&problems));
    });
    assert!(
        valid >= 1200 && invalid >= 1200,
        "{valid} valid, {invalid} invalid"
    );
    for code in [
        Code::Type,
        Code::Enum,
        Code::Ref,
        Code::RequiredCell,
        Code::DuplicateKey,
        Code::RelPredicate,
        Code::RequiredRelation,
    ] {
        let count = all_codes.iter().filter(|found| **found == code).count();
        assert!(count >= 50, "only {count} of {code}");
    }
}

#[test]
fn the_bad_subject_of_a_long_group_is_reported_once() {
    let text = format!("@sdif.ai 1.0\nrel[\"a b\"]:\n{}", "  p x\n".repeat(70_000));
    let problems = validate_both_ways("kind Schema\nrelations[predicate]:\n  p\n", &text);
    assert_eq!(codes(&problems), [Code::Type]);
}
