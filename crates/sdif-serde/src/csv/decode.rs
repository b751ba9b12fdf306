//! From the bytes that a spreadsheet saved to text.

use encoding_rs::{DecoderResult, Encoding, UTF_8};
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_lint::encoding::{decode_or_hint, from_utf16};

use super::options::{Options, choice};

/// How the files of Excel and LibreOffice start: a ZIP archive, or the older compound file.
const WORKBOOK_MARKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0\xA1\xB1"];
/// It starts like the mark of UTF-16.
const UTF32_MARK: &[u8] = b"\xFF\xFE\0\0";

/// The text, and any doubt about it. A byte order mark outranks the options, so one command can
/// read old and new files.
pub(super) fn decode(
    bytes: Vec<u8>,
    options: &Options,
) -> Result<(String, Diagnostics), Diagnostics> {
    let name = options.name.as_deref();
    let given = options
        .encoding
        .as_deref()
        .map(encoding_called)
        .transpose()?;
    if WORKBOOK_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        return Err(
            Draft::error(Code::Encoding, "this is a workbook or an archive, not text")
                .hint("in the spreadsheet program, save the sheet as CSV")
                .about_file(name),
        );
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let text = match (marked, given) {
        _ if marked == Some(UTF_8) || bytes.starts_with(UTF32_MARK) => {
            decode_or_hint(bytes, name, Some("save the file again as UTF-8"))?
        }
        (Some(encoding), _) => transcode(&bytes, encoding, name)?,
        (None, Some(encoding)) => {
            let text = transcode(&bytes, encoding, name)?;
            let doubt =
                doubt_encoding(&bytes, &text, encoding).map(|doubt| doubt.in_text(&text, name));
            return Ok((text, doubt.unwrap_or_default()));
        }
        (None, None) if only_starts_like_utf16(&bytes) => transcode(&bytes, UTF_8, name)?,
        (None, None) if let Some(text) = from_utf16(&bytes) => text,
        (None, None) => {
            let example =
                choice("encoding", "encoding(\"windows-1252\")").with_value("windows-1252");
            let hint = format!("name the encoding, as in {example}, or save the file as UTF-8");
            decode_or_hint(bytes, name, Some(&hint))
                .map_err(|problems| problems.naming(&example))?
        }
    };
    Ok((text, Diagnostics::default()))
}

/// Whether `bytes` are UTF-8 that has a NUL near its start. In UTF-16, line breaks have one too.
fn only_starts_like_utf16(bytes: &[u8]) -> bool {
    if !bytes.iter().take(4).any(|&byte| byte == 0) || str::from_utf8(bytes).is_err() {
        return false;
    }
    let mut units = bytes.as_chunks::<2>().0.iter();
    bytes.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
        && !units.any(|unit| matches!(unit, [b'\n' | b'\r', 0] | [0, b'\n' | b'\r']))
}

/// Text in another encoding is almost never well-formed UTF-8 beyond ASCII.
fn doubt_encoding(bytes: &[u8], text: &str, encoding: &'static Encoding) -> Option<Draft> {
    if encoding == UTF_8 || !encoding.is_ascii_compatible() {
        return None;
    }
    let (at, meant) = str::from_utf8(bytes)
        .ok()?
        .char_indices()
        .find(|(_, each)| !each.is_ascii())?;
    let read = text[at..].chars().next()?;
    let message = format!(
        "the file is read as {}, but looks like UTF-8, with `{meant}` here",
        encoding.name()
    );
    let flag = choice("encoding", "encoding");
    let doubt = Draft::warning(Code::Encoding, message).at(at..at + read.len_utf8());
    Some(doubt.hint(format!("leave out {flag}")).naming([flag]))
}

fn encoding_called(label: &str) -> Result<&'static Encoding, Diagnostics> {
    // The web's names are known to the crate. People also know Python's.
    let lower = label.to_ascii_lowercase();
    let label = match lower.as_str() {
        "utf-8-sig" | "utf_8_sig" => "utf-8",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "mac_roman" | "mac-roman" | "macroman" => "macintosh",
        other => other,
    };
    for spelling in [
        label,
        &label.replace('_', "-"),
        &label.replace(['_', '-'], ""),
    ] {
        if let Some(encoding) = Encoding::for_label_no_replacement(spelling.as_bytes()) {
            return Ok(encoding);
        }
    }
    Err(Draft::error(
        Code::Usage,
        format!("the encoding `{}` is not known", shown(label)),
    )
    .hint("some that are: windows-1250 to windows-1258, macintosh, shift_jis, gbk, big5, euc-kr")
    .about_file(None))
}

/// Works a piece at a time, since the whole at once would claim room for the worst case.
fn transcode(
    mut bytes: &[u8],
    encoding: &'static Encoding,
    name: Option<&str>,
) -> Result<String, Diagnostics> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(bytes.len());
    let mut piece = String::with_capacity(1 << 16);
    loop {
        piece.clear();
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut piece, true);
        text.push_str(&piece);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let start = text.len();
                text.push(char::REPLACEMENT_CHARACTER);
                let message = format!("the bytes here are not {}", encoding.name());
                return Err(Draft::error(Code::Encoding, message)
                    .at(start..text.len())
                    .hint("the file is in another encoding, or cut short; save it again as UTF-8")
                    .in_text(&text, name));
            }
        }
    }
}
