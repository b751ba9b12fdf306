//! Token counts. The expected ones are those of another implementation, the `bpe-openai` crate.

use sdif::Tokenizer;

fn counts(text: &str) -> [usize; 2] {
    [Tokenizer::Cl100k, Tokenizer::O200k].map(|tokenizer| tokenizer.count(text))
}

#[test]
fn varied_text_has_its_known_counts() {
    let scripts = "Zürich, данные, λόγος, مرحبا, नमस्ते, สวัสดี, 日本語、한국어。";
    let cases = [
        (scripts, [44, 27]),
        ("😀 👩\u{200d}👩\u{200d}👧 🇩🇪 ☕", [22, 15]),
        ("<|endoftext|> and <|fim_prefix|><|endofprompt|>", [20, 20]),
        ("a\r\n\r\n  b \r\n\tc.\n/d\n\n", [9, 9]),
        ("I'm sure it's; WE'LL go, they'Re in, she'D", [17, 15]),
        ("camelCase HTTPServer 1234567 ٣٣٣٣ ½", [19, 15]),
        ("", [0, 0]),
    ];
    for (text, expected) in cases {
        assert_eq!(counts(text), expected, "{text:?}");
    }
}

#[test]
fn long_runs_have_their_known_counts() {
    const LEN: usize = 100_000;
    assert_eq!(counts(&(" ".repeat(LEN) + "x")), [783; 2]);
    assert_eq!(counts(&"7".repeat(LEN)), [33_334; 2]);
    assert_eq!(counts(&"a".repeat(LEN)), [12_500; 2]);
}
