//! Texts that are not SDIF at all. Each gets one error instead of one for each line.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, lines_from};

/// The error for a text, from `start` on, that is plainly in another format.
pub(crate) fn other_format(text: &str, start: usize) -> Option<Draft> {
    let first = lines_from(text, start).find(|line| !line.is_blank())?;
    let body = first.body(text);
    let (what, hint) = if body.starts_with(['{', '[']) {
        ("JSON", "convert it with `sdif from-json`")
    } else if is_swimming_results(text, first) {
        (
            "swimming results (USA Swimming's Standard Data Interchange Format)",
            "the two formats share only a name; open this file with meet software",
        )
    } else if body.starts_with("SDIF") && (text.contains("\nSDFC") || text.contains("\nENDF")) {
        (
            "a sound analysis (Sound Description Interchange Format)",
            "the two formats share only a name; open this file with an audio tool",
        )
    } else if let Some(delimiter) = sheet_delimiter(text, start) {
        match delimiter {
            '\t' => ("TSV", "convert it with `sdif import --from tsv`"),
            '|' => (
                "CSV",
                "convert it with `sdif import --from csv --delimiter '|'`",
            ),
            _ => ("CSV", "convert it with `sdif import --from csv`"),
        }
    } else {
        return None;
    };
    if lines_from(text, start).any(|line| is_header(line.body(text))) {
        return None;
    }
    let message = format!("this looks like {what}, not an SDIF document");
    Some(
        Draft::error(Code::VersionMissing, message)
            .at(first.content..first.end)
            .hint(hint),
    )
}

/// Whether the line `body` is, or tries to be, a document's header.
pub(crate) fn is_header(body: &str) -> bool {
    body.starts_with("@sdif")
}

/// What separates the cells, if most of the first lines are rows of a sheet, with as many each.
fn sheet_delimiter(text: &str, start: usize) -> Option<char> {
    const SAMPLE_LINES: usize = 50;
    // The text of each row that stands outside quotes, in which a row may go on over lines.
    let mut rows: Vec<String> = Vec::new();
    let mut is_in_quotes = false;
    let lines = lines_from(text, start).filter(|line| !line.is_blank() && !line.is_comment(text));
    for line in lines.take(SAMPLE_LINES) {
        if !is_in_quotes {
            rows.push(String::new());
        }
        for (index, piece) in text[line.start..line.end].split('"').enumerate() {
            is_in_quotes ^= index > 0;
            rows.last_mut()?
                .push_str(if is_in_quotes { "\"" } else { piece });
        }
    }
    let opens_a_block =
        |row: &String| row.ends_with("]:") || row == "rel:" || row.starts_with("```");
    if rows.iter().any(opens_a_block) {
        return None;
    }
    // Fields, sentences and Markdown hold such characters too.
    let is_row = |row: &&String| {
        let is_sentence = row.contains(", ") && row.ends_with(['.', '!', '?', ':']);
        !is_sentence && !row.starts_with([' ', '|'])
    };
    [',', ';', '\t', '|'].into_iter().find(|&delimiter| {
        let cells = |row: &String| row.split(delimiter).count();
        let is_no_field = |row: &String| match row.split_once(delimiter) {
            Some((first, rest)) if delimiter == '\t' => first.contains(' ') || rest.contains('\t'),
            Some((first, _)) if first.contains(['\t', '[', '=']) => false,
            Some((first, rest)) => {
                !first.contains(' ') || (rows.len() > 3 && !rest.starts_with(' '))
            }
            None => false,
        };
        let candidates = rows.iter().filter(is_row);
        candidates
            .clone()
            .filter(|row| is_no_field(row))
            .any(|row| {
                let alike = candidates
                    .clone()
                    .filter(|other| cells(other) == cells(row))
                    .count();
                alike * 2 > rows.len() && (alike > 1 || !row.contains(' '))
            })
    })
}

/// Such a file opens with a description record: `A0`, an organization code and a version.
fn is_swimming_results(text: &str, first: Line) -> bool {
    let body = first.body(text).as_bytes();
    if body.len() < 13 || !matches!(body, [b'A', b'0', b'0'..=b'9' | b' ', ..]) {
        return false;
    }
    let second = Line::at(text, first.next).body(text);
    first.end - first.start >= 40 || matches!(second.as_bytes(), [b'B'..=b'Z', b'0'..=b'9', ..])
}
