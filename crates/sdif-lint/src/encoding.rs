//! Bytes to text, with the likely cause named when they are not UTF-8.

use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_lexer::Span;

const UTF32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// How to read one code unit, if `bytes` look like UTF-16: by a mark, or by zero bytes in ASCII text.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        _ if UTF32_MARKS.iter().any(|mark| bytes.starts_with(mark)) => None,
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..=255, 0, ..] | [1..0x80, 0] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..=255, ..] | [0, 1..0x80] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// The text of `bytes` without its byte order mark, if they are well-formed UTF-16.
pub fn from_utf16(bytes: &[u8]) -> Option<String> {
    let order = utf16_order(bytes)?;
    let (units, []) = bytes.as_chunks::<2>() else {
        return None;
    };
    let units = units
        .iter()
        .map(|unit| order(*unit))
        .skip_while(|&unit| unit == 0xFEFF);
    char::decode_utf16(units).collect::<Result<_, _>>().ok()
}

/// The text of `bytes`, or `SDIF_ENCODING` at the first bad byte of the file called `name`.
pub fn decode(bytes: Vec<u8>, name: Option<&str>) -> Result<String, Diagnostics> {
    decode_or_hint(bytes, name, None)
}

/// Like [`decode`]. A reader that knows other encodings has its own `hint` for a bad byte.
pub fn decode_or_hint(
    bytes: Vec<u8>,
    name: Option<&str>,
    hint: Option<&str>,
) -> Result<String, Diagnostics> {
    if let Some(draft) = foreign_encoding(&bytes) {
        return Err(draft.at(Span::at(0)).in_text("", name));
    }
    if simdutf8::basic::from_utf8(&bytes).is_ok() {
        // SAFETY: the line above found these same bytes, which nothing else can reach, to be UTF-8.
        #[expect(
            unsafe_code,
            reason = "the check of `String::from_utf8` is many times slower on non-ASCII text"
        )]
        return Ok(unsafe { String::from_utf8_unchecked(bytes) });
    }
    String::from_utf8(bytes).map_err(|error| {
        bad_byte(
            error.as_bytes(),
            error.utf8_error().valid_up_to(),
            name,
            hint,
        )
    })
}

/// As [`decode`], for bytes that stay where they are.
pub fn decode_slice(bytes: &[u8]) -> Result<&str, Diagnostics> {
    if let Some(draft) = foreign_encoding(bytes) {
        return Err(draft.at(Span::at(0)).in_text("", None));
    }
    simdutf8::compat::from_utf8(bytes)
        .map_err(|error| bad_byte(bytes, error.valid_up_to(), None, None))
}

fn foreign_encoding(bytes: &[u8]) -> Option<Draft> {
    let error = |message: &str| Draft::error(Code::Encoding, message);
    if utf16_order(bytes).is_some() {
        let mut problem = error("the file is UTF-16, not UTF-8").hint("save it as UTF-8");
        problem.set_repairable(true);
        Some(problem)
    } else if UTF32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        Some(error("the file is UTF-32, not UTF-8").hint("save it as UTF-8"))
    } else if bytes.starts_with(b"SDIF\0") {
        let message =
            "this is a binary sound file (Sound Description Interchange Format), not SDIF text";
        Some(
            error(message)
                .hint("the two formats share only a name; open this file with an audio tool"),
        )
    } else {
        None
    }
}

fn bad_byte(bytes: &[u8], at: usize, name: Option<&str>, hint: Option<&str>) -> Diagnostics {
    const CONTEXT: usize = 200;
    let near = &bytes[at.saturating_sub(CONTEXT)..bytes.len().min(at + CONTEXT)];
    let (cause, usual_hint) = likely_cause(bytes, at, near);
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(at + CONTEXT)]);
    Draft::error(
        Code::Encoding,
        format!(
            "byte 0x{:02X} at offset {at} is not UTF-8: {cause}",
            bytes[at]
        ),
    )
    .at(Span::new(at, at + char::REPLACEMENT_CHARACTER.len_utf8()))
    .label("not UTF-8")
    .hint(hint.unwrap_or(usual_hint))
    .in_text(&text, name)
}

/// Why `bytes` are not UTF-8 from `at` on, and what to do. `near` are the bytes around there.
fn likely_cause(bytes: &[u8], at: usize, near: &[u8]) -> (&'static str, &'static str) {
    let ends_in_a_character =
        str::from_utf8(&bytes[at..]).is_err_and(|error| error.error_len().is_none());
    let has_utf8_before = !bytes[..at].is_ascii();
    if near.contains(&0) {
        ("this looks like a binary file", "give a UTF-8 text file")
    } else if ends_in_a_character && (has_utf8_before || bytes.len() - at > 1) {
        (
            "the file ends in the middle of a character",
            "it may be cut short; get it again",
        )
    } else if looks_western(&bytes[at.saturating_sub(1)..bytes.len().min(at + SAMPLE)]) {
        if has_utf8_before {
            // Converting the whole file would garble the part that is right.
            (
                "the file mixes UTF-8 with another encoding",
                "type this character again",
            )
        } else {
            (
                "the file is probably Windows-1252 or Latin-1",
                "save it as UTF-8, or convert it with `iconv -f WINDOWS-1252 -t UTF-8`",
            )
        }
    } else {
        (
            "the file is in another encoding, perhaps GBK, Shift JIS or a Cyrillic one",
            "open it in the program that wrote it, and save it as UTF-8",
        )
    }
}

/// How many bytes are enough to tell an encoding by.
const SAMPLE: usize = 4096;

/// Whether `bytes` could be Windows-1252, where letters beyond ASCII come alone or in twos and threes
/// within ASCII words. In other scripts they make up whole words.
fn looks_western(bytes: &[u8]) -> bool {
    // The bytes that Windows-1252 lacks or that hardly any text uses. Shift JIS is full of them.
    let is_rare =
        |byte: &u8| matches!(byte, 0x81..=0x83 | 0x86..=0x89 | 0x8D | 0x8F | 0x90 | 0x98 | 0x9D);
    let mut end = 0;
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let start = end;
        end += run.len();
        if run.is_ascii() {
            continue;
        }
        let follows_letter = start
            .checked_sub(1)
            .is_some_and(|at| bytes[at].is_ascii_alphabetic());
        let is_in_a_word = follows_letter || bytes.get(end).is_some_and(u8::is_ascii_alphabetic);
        if run.iter().any(is_rare) || run.len() > 3 || (run.len() > 1 && !is_in_a_word) {
            return false;
        }
    }
    true
}
