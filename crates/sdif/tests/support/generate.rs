//! Seeded documents and JSON values, rich in what is easy to get wrong.

use fastrand::Rng;

/// A pool is a list of plain choices, then one of awkward ones.
type Pool = [&'static [&'static str]; 2];

const KEYS: Pool = [
    &["a", "b", "kind", "id", "schema", "p", "Z", "x-1", "_y"],
    &[
        "größe", "o.p", "1st", "-", "rel", "rules", "alias", "__item", "__value", "k", "_x0020_",
    ],
];
const VALUES: Pool = [
    &[
        "1",
        "-2.50",
        "true",
        "null",
        "word",
        "a/b:c",
        "\"a b\"",
        "\"\"",
        "[a,b]",
        "[1, \"x y\",[2]]",
        "t#1",
        "a,b",
        "Zürich",
        "☕",
        "\"q\\\"\\\\\\n\"",
        "\"\\u00e9\\t\"",
        "\"x # y\"",
        "007",
        "two words",
        "2026-01-01T00:00:00+01:00",
        "1e5",
    ],
    &[
        "+5",
        "1e+5",
        "\"café\"",
        "\"\\r\"",
        "\"\\ud83d\\ude80\"",
        "\"\\U0001F680\"",
        "e\u{301}",
        "5\"",
        "[a] [b]",
        "[a",
        "[a,\tb]",
        "a\tb",
        "\"a\tb\"",
        "x\u{a0}",
        "\u{a0}x",
        "x\u{a0}#y",
        "rel:",
        "=",
        "\u{11F04}",
        "x²",
        "a\u{1c}",
        "“q”",
        "a\\b",
        "\u{0}",
    ],
];
const TERMS: Pool = [
    &[
        "a",
        "b",
        "c",
        "p",
        "a-b",
        "a.b",
        "ex:a",
        "42",
        "-1.5",
        "null",
        "t#1",
        "\"b\"",
        "\"a b\"",
        "\"\"",
        "é",
        "\"x\\ny\"",
        "\"#\"",
        "2026-01-01T00:00:00+01:00",
    ],
    &[
        "\"\\u0061\"",
        "\"é\"",
        "+1",
        "e\u{301}",
        "\"a\tb\"",
        "\"a]\"",
        "\"t#1\"",
        "\"\\r\"",
        "\"\\u0000\"",
        "k",
        "\"\u{a0}\"",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    ],
];
const CELLS: Pool = [
    &[
        "1",
        "x",
        "x y",
        "null",
        "\"q\"",
        "\"1\"",
        "é",
        "\"é #\"",
        "[a,b]",
        "a#b",
        "5\"",
        "\"a\\tb\"",
        "rules:",
    ],
    &[
        "",
        "",
        " x",
        "x ",
        "\"\"",
        "\" \"",
        "\"\\\"q\\\"\"",
        "\"\\u0041\"",
        "\u{a0}",
        "x\u{a0}#",
        "say \"a # b\"",
        "\"\\q\"",
        "@x",
        "\"\"\"",
    ],
];
const COLUMNS: Pool = [
    &["a", "b", "id", "c$", " d "],
    &["first name", "é", "e$$", "f $", "g\u{a0}", "k", "\"h"],
];
const PROSE: Pool = [
    &[
        "text",
        "",
        "# not a comment",
        "  indented",
        "a\tb",
        "rel:",
        "é",
    ],
    &[
        "rules:",
        "  rules:",
        " ",
        "\"\"\" x",
        "\u{a0}\"\"\"",
        "trailing ",
    ],
];
const RULES: Pool = [
    &[
        "(deny missing(a))",
        "(warn eq(kind,\"x # y\"))",
        "(deny (missing b))",
        "(warn too-late due 7)",
        "(deny cycle(p))",
        "(deny dangling(rel))",
        "(deny not(in(a,[1,2])))",
    ],
    &[
        "(deny (too-late x))",
        "( warn  f (a) )",
        "(deny x > 5)",
        "(deny > x 5)",
        "(deny 007 x)",
        "(deny f(\"é\"))",
    ],
];
const COMMENTS: Pool = [
    &["# note", "#", "# \"quote"],
    &["#a\tb", "# a\tb\tc", "# trailing "],
];
const DIRECTIVES: Pool = [
    &[
        "@profile source",
        "@vocab core",
        "@base urn:b:",
        "@namespace ex http://e.org/#",
        "@namespace a urn:a:",
    ],
    &[
        "@profile \"a  b\"",
        "@profile \"a b\" c",
        "@ vocab\tx",
        "@profile",
        "@vocab x\u{a0}y",
    ],
];

struct Author<'r> {
    random: &'r mut Rng,
    text: String,
    is_ai: bool,
    /// One choice in this many is awkward.
    rarity: u8,
}

impl Author<'_> {
    fn is_awkward(&mut self) -> bool {
        self.random.u8(..self.rarity) == 0
    }

    fn pick(&mut self, pool: Pool) -> &'static str {
        let choices = pool[usize::from(self.is_awkward())];
        choices[self.random.usize(..choices.len())]
    }

    fn raw(&mut self, indent: usize, body: &str) {
        self.text += &format!("{:indent$}{body}\n", "");
    }

    fn trivia(&mut self, indent: usize) {
        if self.random.u8(..8) == 0 {
            let blank = self.pick([&[""], &["  ", "\t", "  \t"]]);
            self.raw(0, blank);
        }
        while self.is_awkward() || (indent == 0 && self.random.u8(..8) == 0) {
            let (indent, comment) = (
                if self.is_awkward() {
                    self.random.usize(..7)
                } else {
                    indent
                },
                self.pick(COMMENTS),
            );
            self.raw(indent, comment);
        }
    }

    fn line(&mut self, indent: usize, body: &str) {
        self.trivia(indent);
        let end = if self.random.u8(..8) == 0 {
            format!("{}{}", self.space(), self.pick(COMMENTS))
        } else {
            self.pick([&[""], &[" "]]).to_owned()
        };
        self.raw(indent, &(body.to_owned() + &end));
    }

    fn space(&mut self) -> &'static str {
        self.pick([&[" ", " ", " ", "   "], &["\t"]])
    }

    fn deeper(&mut self, indent: usize) -> usize {
        indent
            + if self.is_awkward() {
                self.random.usize(1..5)
            } else {
                2
            }
    }

    fn block(&mut self, indent: usize) {
        for _ in 0..self.random.usize(..if indent == 0 { 8 } else { 4 }) {
            let (key, inner) = (self.pick(KEYS), self.deeper(indent));
            match self.random.u8(..11) {
                0 if indent < 8 => {
                    self.line(indent, &format!("{key}:"));
                    self.block(inner);
                }
                1 | 2 => self.table(key, indent, inner),
                3 => {
                    let opening = self.pick([&[" \"\"\""], &["\"\"\"", " \"\"\" # c", "\t\"\"\""]]);
                    self.raw(indent, &format!("{key}{opening}"));
                    for _ in 0..self.random.usize(..4) {
                        let (margin, prose) =
                            (if self.is_awkward() { 0 } else { indent }, self.pick(PROSE));
                        self.raw(margin, prose);
                    }
                    self.raw(indent, "\"\"\"");
                }
                4..=6 if indent == 0 || self.is_awkward() => self.relations(key, indent, inner),
                7 => {
                    self.line(indent, "rules:");
                    for _ in 0..self.random.usize(..3) {
                        let rule = self.pick(RULES);
                        self.line(inner, rule);
                    }
                }
                8 if indent == 0 => {
                    let directive = if self.is_ai && self.random.bool() {
                        self.pick([&["alias[k=kind]", "alias[b=a,Z=p]"], &["alias[r=rel, c=p]"]])
                    } else {
                        self.pick(DIRECTIVES)
                    };
                    self.line(0, directive);
                }
                _ => {
                    let field = [key, self.space(), self.pick(VALUES)].concat();
                    self.line(indent, &field);
                }
            }
        }
    }

    fn table(&mut self, name: &str, indent: usize, inner: usize) {
        let mut columns: Vec<_> = (0..self.random.usize(1..4))
            .map(|_| self.pick(COLUMNS))
            .collect();
        columns.sort_unstable();
        columns.dedup();
        self.line(indent, &format!("{name}[{}]:", columns.join(",")));
        let inner = if self.is_ai && columns.len() > 1 && self.random.bool() {
            indent
        } else {
            inner
        };
        for _ in 0..self.random.usize(..4) {
            let cells: Vec<_> = columns.iter().map(|_| self.pick(CELLS)).collect();
            self.trivia(inner.max(1));
            self.raw(inner, &cells.join("\t"));
        }
    }

    fn relations(&mut self, label: &str, indent: usize, inner: usize) {
        let is_group = self.is_ai && self.random.bool();
        let header = match is_group {
            true => format!("rel[{}]:", self.pick(TERMS)),
            false if self.is_awkward() => format!("{label} rel:"),
            false => "rel:".to_owned(),
        };
        self.line(indent, &header);
        let has_sections = self.random.u8(..3) == 0;
        for _ in 0..self.random.usize(1..if has_sections { 9 } else { 5 }) {
            if has_sections && self.random.u8(..3) == 0 {
                self.heading(inner);
            }
            let terms: Vec<_> = (usize::from(is_group)..3)
                .map(|_| self.pick(TERMS))
                .collect();
            let row = terms.join(self.space());
            self.line(inner, &row);
        }
        if has_sections && self.is_awkward() {
            self.heading(inner);
        }
    }

    /// A comment, usually after the blank line that makes it the heading of a section.
    fn heading(&mut self, indent: usize) {
        if self.random.u8(..4) > 0 {
            self.raw(0, "");
        }
        let comment = self.pick(COMMENTS);
        self.raw(indent, comment);
    }
}

/// A document that is usually valid.
pub(crate) fn document(random: &mut Rng) -> String {
    let (is_ai, rarity) = (random.u8(..3) == 0, [4, 12, 60, 255][random.usize(..4)]);
    let mut author = Author {
        random,
        text: String::new(),
        is_ai,
        rarity,
    };
    author.text = author.pick([&[""], &["", "", "\u{feff}"]]).to_owned();
    author.line(0, if is_ai { "@sdif.ai 1.0" } else { "@sdif 1.0" });
    author.block(0);
    author.trivia(0);
    let line_break = author.pick([&["\n"], &["\r\n", "\r"]]);
    if author.is_awkward() {
        author.text.pop();
    }
    author.text.replace('\n', line_break)
}

/// `text` with a few pieces cut out, or syntax dropped in.
pub(crate) fn damage(random: &mut Rng, text: &str) -> String {
    const PIECES: [&str; 22] = [
        "\"", "\"\"\"", "\\", "\t", " ", "  ", "\n", "\r", "#", " #", "[", "]", ":", ",", "(", ")",
        "$", "@", "=", "é", "\n```\n", "\u{feff}",
    ];
    let mut text = text.to_owned();
    for _ in 0..random.usize(1..4) {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.ceil_char_boundary(start + random.usize(..3));
        text.replace_range(
            start..end,
            if random.bool() {
                PIECES[random.usize(..PIECES.len())]
            } else {
                ""
            },
        );
    }
    text
}

/// A string made of pieces that some format treats specially.
pub(crate) fn awkward_text(random: &mut Rng) -> String {
    const PIECES: [&str; 44] = [
        "a", "b", "1", "1e5", "+2", "null", "true", " ", "\t", "\n", "\r", "#", "\"", "\"\"\"",
        "\\", "[", "]", ",", ":", "(", ")", "%", "%28", "/", "?", "<", ">", "@", "^^", "-", "$",
        "é", "e\u{301}", "🚀", "\u{a0}", "\u{0}", "“", "_x", "0020_", "_:", "rel", "rules",
        "__item", "__value",
    ];
    (0..random.usize(..4))
        .map(|_| PIECES[random.usize(..PIECES.len())])
        .collect()
}

/// Any JSON value, as text.
pub(crate) fn json(random: &mut Rng, depth: usize) -> String {
    let string = |text: &str| serde_json::to_string(text).unwrap();
    let keys = |random: &mut Rng| {
        let mut keys: Vec<_> = (0..random.usize(..4))
            .map(|_| awkward_text(random) + ["", "", "", "", ".", "語"][random.usize(..6)])
            .collect();
        keys.sort();
        keys.dedup();
        keys
    };
    let object = |random: &mut Rng, keys: &[String], depth| {
        let mut members: Vec<_> = keys
            .iter()
            .map(|key| format!("{}:{}", string(key), json(random, depth)))
            .collect();
        random.shuffle(&mut members);
        format!("{{{}}}", members.join(","))
    };
    let array = |random: &mut Rng, item: &dyn Fn(&mut Rng) -> String| {
        format!(
            "[{}]",
            (0..random.usize(..4))
                .map(|_| item(random))
                .collect::<Vec<_>>()
                .join(",")
        )
    };
    let (keys, roles) = (
        keys(random),
        ["subject", "predicate", "object"].map(str::to_owned),
    );
    match random.u8(..if depth == 0 { 4 } else { 10 }) {
        0 => [
            "null",
            "true",
            "0",
            "-0.0",
            "1E+22",
            "18446744073709551616",
            "0.10",
        ][random.usize(..7)]
        .to_owned(),
        1..=3 => string(&awkward_text(random)),
        4 | 5 => object(random, &keys, depth - 1),
        6 | 7 => array(random, &|random| json(random, depth - 1)),
        8 => {
            // In compact form, a cell may hold a list.
            let cell_depth = random.usize(..depth.min(2));
            array(random, &|random| object(random, &keys, cell_depth))
        }
        _ => {
            let rules = array(random, &|random| {
                string(RULES[0][random.usize(..RULES[0].len())])
            });
            format!(
                "{{\"rel\":{},\"rules\":{rules}}}",
                array(random, &|random| object(random, &roles, 0))
            )
        }
    }
}
