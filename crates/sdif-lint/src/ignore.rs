//! The comment `# sdif: ignore CODE`, which silences a kind of warning in its file.

use sdif_diagnostic::{Code, CodeSet, Draft, Ignored, shown};
use sdif_lexer::Span;
use sdif_lexer::line::trim_start;
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

/// What the comments of a document ask for.
pub(crate) struct Requests {
    pub(crate) ignored: Ignored,
    /// A warning for each code that does not exist.
    pub(crate) problems: Vec<Draft>,
}

/// The codes, if `comment` is a request to ignore some.
pub(crate) fn requested_codes(comment: &str) -> Option<&str> {
    let command = trim_start(comment.strip_prefix('#')?).strip_prefix("sdif:")?;
    let codes = trim_start(command).strip_prefix("ignore")?;
    codes.starts_with([' ', '\t']).then_some(codes)
}

/// The warnings that are ignored in `doc`: those in `everywhere`, and those that comments name.
pub(crate) fn read_requests(doc: &Document<'_>, everywhere: CodeSet) -> Requests {
    let text = doc.source();
    let syntax = Syntax::of(doc);
    let mut requests = Requests {
        ignored: Ignored::everywhere(everywhere),
        problems: Vec::new(),
    };
    for comment in syntax.comments() {
        let Some(codes) = requested_codes(comment.slice(text)) else {
            continue;
        };
        let names = codes
            .split([' ', '\t', ','])
            .filter(|name| !name.is_empty());
        for (index, name) in names.enumerate() {
            // A reason may follow the codes.
            if index > 0 && !name.to_ascii_uppercase().starts_with("SDIF_") {
                break;
            }
            match name.parse() {
                Ok(code) => requests
                    .ignored
                    .add(code, syntax.sources().file_range(comment.start())),
                Err(reason) => {
                    let message = format!("`{}` cannot be ignored: {reason}", shown(name));
                    let problem = Draft::warning(Code::Usage, message)
                        .at(Span::of(name, text))
                        .hint(
                            "write the code as diagnostics show it; `sdif explain` lists them all",
                        );
                    requests.problems.push(problem);
                }
            }
        }
    }
    requests
}
