use std::path::{Path, PathBuf};

use clap::Args;
use sdif::{Diagnostics, Input};
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, printable};
use sdif_parser::Span;

use super::canon::{CanonicalArgs, canonical};
use super::{Outcome, print};
use crate::args::ReadArgs;
use crate::status::Status;
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif hash plan.sdif                  The hash alone
  sdif hash a.sdif b.sdif > SUMS       A line for each file, as sha256sum writes
  sdif hash --check SUMS               Verify those lines")]
pub(crate) struct Hash {
    /// The documents
    #[arg(default_value = "-", conflicts_with = "check")]
    files: Vec<PathBuf>,
    /// Verify the `HASH  FILE` lines of this list
    #[arg(long, value_name = "LIST")]
    check: Option<PathBuf>,
    #[command(flatten)]
    options: CanonicalArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Hash {
    pub(super) fn run(self) -> Outcome {
        if let Some(list) = &self.check {
            return self.verify(list);
        }
        let (hashes, status) = self.hashes(&self.files)?;
        let Some(hashes) = hashes.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(status);
        };
        print(|out| match &hashes[..] {
            [only] => writeln!(out, "{only}"),
            _ => hashes
                .iter()
                .zip(&self.files)
                .try_for_each(|(hash, path)| out.write_all(&list_line(hash, path))),
        })
    }

    /// The hash of each file that has one, with the others' problems shown.
    fn hashes(&self, files: &[PathBuf]) -> sdif::Result<(Vec<Option<String>>, Status)> {
        let schema = self.read.schema(self.options.schema.as_deref())?;
        progress::phase("hashing");
        let results = sdif::map_files(files, |path| {
            let doc = self.read.load_quietly(path)?;
            let hash = canonical(&doc, schema.as_ref())?
                .keep_duplicates(self.options.keep_duplicates)
                .hash();
            Ok::<_, Diagnostics>((hash, doc.warnings().clone()))
        });
        let mut status = Status::Success;
        let hashes = results.into_iter().map(|result| {
            let (hash, warnings) = result
                .map_err(|problems| status = status.max(render::failure(&problems)))
                .ok()?;
            render::warnings(&warnings);
            Some(hash)
        });
        Ok((hashes.collect(), status))
    }

    fn verify(&self, list: &Path) -> Outcome {
        let (expected, files): (Vec<_>, Vec<_>) =
            read_list(self.read.limits.open(list)?)?.into_iter().unzip();
        let (hashes, status) = self.hashes(&files)?;
        let matches: Vec<_> = hashes
            .iter()
            .zip(&expected)
            .map(|(hash, expected)| hash.as_ref() == Some(expected))
            .collect();
        console::output(|out| {
            let verdict = |matches| if matches { "OK" } else { "FAILED" };
            files.iter().zip(&matches).try_for_each(|(path, &matches)| {
                writeln!(
                    out,
                    "{}: {}",
                    printable(&path.to_string_lossy()),
                    verdict(matches)
                )
            })
        })?;
        let failed = matches.iter().filter(|matches| !**matches).count();
        if failed > 0 {
            console::message(&format!(
                "{failed} of {} did not match",
                counted(files.len(), "file")
            ));
        }
        Ok(status.max(Status::finding_if(failed > 0)))
    }
}

/// The characters of a file's name that sha256sum escapes, with the letter for each.
const ESCAPES: [(u8, u8); 3] = [(b'\\', b'\\'), (b'\n', b'n'), (b'\r', b'r')];

fn list_line(hash: &str, path: &Path) -> Vec<u8> {
    let name = path.as_os_str().as_encoded_bytes();
    let escape = |&byte: &u8| {
        ESCAPES
            .iter()
            .find(|(raw, _)| *raw == byte)
            .map_or(vec![byte], |(_, letter)| vec![b'\\', *letter])
    };
    let escaped: Vec<_> = name.iter().flat_map(escape).collect();
    [
        if escaped == name { &b""[..] } else { b"\\" },
        hash.as_bytes(),
        b"  ",
        &escaped,
        b"\n",
    ]
    .concat()
}

fn parse_line(line: &[u8]) -> Option<(String, PathBuf)> {
    let unmarked = line.strip_prefix(b"\\");
    let (hash, [b' ', b' ' | b'*', name @ ..]) = unmarked.unwrap_or(line).split_at_checked(64)?
    else {
        return None;
    };
    let mut bytes = name.iter();
    let mut name = Vec::new();
    while let Some(&byte) = bytes.next() {
        let letter = if byte == b'\\' && unmarked.is_some() {
            bytes.next()
        } else {
            None
        };
        name.push(
            ESCAPES
                .iter()
                .find(|(_, known)| Some(known) == letter)
                .map_or(byte, |(raw, _)| *raw),
        );
    }
    #[cfg(unix)]
    let path = <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(name);
    #[cfg(not(unix))]
    let path = String::from_utf8(name).ok()?;
    (hash.iter().all(u8::is_ascii_hexdigit) && !path.is_empty()).then(|| {
        (
            String::from_utf8_lossy(hash).to_ascii_lowercase(),
            path.into(),
        )
    })
}

fn read_list(input: Input) -> sdif::Result<Vec<(String, PathBuf)>> {
    let (name, raw) = (input.name().to_owned(), input.bytes().to_vec());
    // File names need not be UTF-8, so a list that does not decode is read as it is.
    let bytes = input
        .into_text()
        .map_or(raw, |text| text.trim_start_matches('\u{feff}').into());
    let fail = |message, line: &[u8]| {
        let start =
            String::from_utf8_lossy(&bytes[..line.as_ptr().addr() - bytes.as_ptr().addr()]).len();
        let problem = Draft::error(Code::Usage, message).at(Span::new(start, start + line.len()));
        problem
            .hint("each line is 64 hex digits, two spaces and a path, as `sdif hash A B` writes")
            .in_text(&String::from_utf8_lossy(&bytes), Some(&name))
    };
    let lines = bytes
        .split(|byte| matches!(byte, b'\n' | b'\r'))
        .filter(|line| !line.trim_ascii().is_empty() && !line.starts_with(b"#"));
    let entries = lines
        .map(|line| parse_line(line).ok_or_else(|| fail("this is not a line of a hash list", line)))
        .collect::<Result<Vec<_>, _>>()?;
    if entries.is_empty() {
        Err(fail(
            "the hash list is empty, so nothing was verified",
            &bytes[..0],
        ))
    } else {
        Ok(entries)
    }
}
