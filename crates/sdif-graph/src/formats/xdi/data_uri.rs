//! Literals as the `data:` URIs of RFC 2397.
//!
//! A `;type=` or a `;lang=` parameter says what plain text cannot.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef};
use percent_encoding::percent_decode_str;
use sdif_schema::iri;

use crate::terms::{Vocabulary, datatype_name, explicit_datatype, typed_literal};

/// What stands before the comma.
#[derive(Default)]
struct Header<'a> {
    media_type: &'a str,
    is_base64: bool,
    is_latin1: bool,
    language: Option<&'a str>,
    datatype: Option<&'a str>,
}

impl<'a> Header<'a> {
    /// `None` if it says something that a literal has no place for.
    fn parse(text: &'a str) -> Option<Self> {
        let mut parameters = text.split(';');
        let mut header = Self {
            media_type: parameters.next()?,
            ..Self::default()
        };
        for parameter in parameters {
            match parameter.split_once('=') {
                Some(("lang", tag)) if header.language.is_none() => header.language = Some(tag),
                Some(("type", name)) if header.datatype.is_none() => header.datatype = Some(name),
                _ => match parameter.to_ascii_lowercase().as_str() {
                    "base64" => header.is_base64 = true,
                    "charset=iso-8859-1" => header.is_latin1 = true,
                    "charset=utf-8" | "charset=utf8" | "charset=us-ascii" => {}
                    _ => return None,
                },
            }
        }
        Some(header)
    }
}

/// The literal that `uri` holds. A URI of another media type, such as an image, is none: it stays
/// an IRI, which keeps that type.
pub(super) fn to_literal(uri: &str) -> Option<Literal> {
    let (header, data) = uri.strip_prefix("data:")?.split_once(',')?;
    let header = Header::parse(header)?;
    let mut bytes: Vec<u8> = percent_decode_str(data).collect();
    if header.is_base64 {
        bytes.retain(|&byte| byte != b'=' && !byte.is_ascii_whitespace());
        bytes = STANDARD_NO_PAD.decode(bytes).ok()?;
    }
    let is_binary = match header.media_type.to_ascii_lowercase().as_str() {
        "application/octet-stream" => true,
        "" => header.is_base64 && !header.is_latin1 && str::from_utf8(&bytes).is_err(),
        "text/plain" => false,
        _ => return None,
    };
    let value = if is_binary {
        STANDARD.encode(bytes)
    } else if header.is_latin1 {
        bytes.into_iter().map(char::from).collect()
    } else {
        String::from_utf8(bytes).ok()?
    };
    match (header.language, header.datatype) {
        (None, None) if is_binary => Some(Literal::new_typed_literal(value, xsd::BASE_64_BINARY)),
        _ if is_binary => None,
        (None, None) => Some(Literal::new_simple_literal(value)),
        (Some(tag), None) => Literal::new_language_tagged_literal(value, tag).ok(),
        (None, Some(name)) => {
            let datatype = Vocabulary::default().datatype(&iri::decode(name)?)?;
            typed_literal(&value, datatype)
        }
        (Some(_), Some(_)) => None,
    }
}

pub(super) fn from_literal(literal: LiteralRef<'_>) -> String {
    let parameter = if let Some(language) = literal.language() {
        format!(";lang={language}")
    } else if let Some(datatype) = explicit_datatype(literal) {
        format!(";type={}", iri::encode(&datatype_name(datatype), "(),;"))
    } else {
        String::new()
    };
    format!("data:{parameter},{}", iri::encode(literal.value(), "()"))
}
