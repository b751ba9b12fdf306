//! What must hold for any input. The property tests and the fuzz targets share these.

use sdif::{
    AiView, Canonical, Code, Diagnostic, Document, FromJson, Input, Limits, Loader, RelationSet,
    Repaired, Schema, Severity, Statement, ToJson,
};

const SCHEMA: &str = "@sdif 1.0\nkind Schema\ntables[name,primary_key]:\n  a\ta\n  b\tid\n\
                      columns[table,name,type]:\n  a\tb\tDate\n  b\ta\tRef(a)\n\
                      relations[predicate]:\n  p\n";

/// An array costs two levels of objects, so deeper JSON than this may have no SDIF form.
const DEEPEST_JSON: usize = Limits::MAX_DEPTH / 2;

fn loader() -> Loader {
    let mut limits = Limits::default();
    limits.max_depth = Limits::MAX_DEPTH;
    Loader::new().limits(limits)
}

#[track_caller]
fn reparse<'a>(what: &str, text: &'a str, source: &str) -> Document<'a> {
    loader()
        .parse(text)
        .unwrap_or_else(|error| panic!("{what} does not parse: {error}\n{text:?}\nfrom {source:?}"))
}

fn has_string_column(object: sdif::Object<'_>) -> bool {
    object.statements().any(|statement| match statement {
        Statement::Object(inner) => has_string_column(inner),
        Statement::Table(table) => table.columns().any(|column| column.holds_strings()),
        _ => false,
    })
}

fn comments(doc: &Document<'_>) -> Vec<String> {
    let spans = sdif_parser::syntax::Syntax::of(doc).comments().iter();
    let mut comments: Vec<_> = spans
        .map(|span| span.slice(doc.source()).replace('\t', " "))
        .collect();
    comments.sort();
    comments
}

/// The language server validates what is left of a broken document, which must be whole as far as it goes.
fn half_typed(source: &str) {
    let doc = sdif_lint::parse_tolerant(source.into(), None, Limits::default()).0;
    let problems = Schema::parse(SCHEMA).unwrap().validate(&doc);
    assert!(
        problems.iter().all(|problem| problem.line().is_some()),
        "{source:?}"
    );
    for statement in doc.statements() {
        if let Statement::Table(table) = statement {
            assert!(
                table
                    .rows()
                    .all(|row| row.cells().count() == table.columns().len()),
                "{source:?}"
            );
        }
    }
}

/// All that can be seen of `text`: its tree, what is written from it, its diagnostics and their fixes.
fn observed(loader: &Loader, text: &str) -> String {
    fn tree(object: sdif::Object<'_>, seen: &mut String) {
        for statement in object.statements() {
            *seen += &format!("{statement:?} {:?}\n", statement.key_span());
            match statement {
                Statement::Object(inner) => tree(inner, seen),
                Statement::Table(table) => {
                    let rows: Vec<_> = table.rows().collect();
                    *seen += &format!("{} {rows:?}\n", table.row_count());
                }
                _ => {}
            }
        }
    }
    fn in_full(problems: &[Diagnostic]) -> String {
        let mut seen = String::new();
        for problem in problems {
            let (hint, fix) = (problem.hint(), problem.fix());
            seen += &format!("{problem:?} {hint:?} {fix:?} {}\n", problem.is_repairable());
        }
        seen
    }

    let mut seen = match loader.repair(Input::new("text", text)) {
        Ok(repaired) => repaired.into_text(),
        Err(problems) => in_full(&problems),
    };
    match loader.parse(text) {
        Err(problems) => seen += &in_full(&problems),
        Ok(doc) => {
            tree(doc.root(), &mut seen);
            for triple in doc.relations() {
                let terms = [triple.subject(), triple.predicate(), triple.object()];
                seen += &format!("{:?}\n", terms.map(|term| term.span()));
            }
            seen += &in_full(doc.warnings());
            seen += &sdif::canonicalize(&doc);
            seen += &sdif::format(&doc);
            seen += &sdif::to_json(&doc).unwrap_or_else(|repeats| in_full(&repeats));
            seen += &AiView::new(&doc).to_string();
            seen += &in_full(&Schema::parse(SCHEMA).unwrap().validate(&doc));
        }
    }
    seen
}

/// No fast path changes anything that can be seen.
pub(crate) fn same_without_fast_paths(text: &str) {
    let fast = observed(&loader(), text);
    let general = observed(&loader().fast_paths(false), text);
    assert_eq!(fast, general, "the fast paths on {text:?}");
}

/// How deep the brackets of `json` nest, outside its strings.
fn nesting(json: &str) -> usize {
    let mut depth = 0_usize;
    let mut deepest = 0;
    let mut in_string = false;
    let mut bytes = json.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Checks everything that is promised about SDIF `source`, and tells whether it is valid.
pub(crate) fn sdif(source: &str) -> bool {
    same_without_fast_paths(source);
    let doc = match loader().parse(source) {
        Ok(doc) => doc,
        Err(problems) => {
            assert!(
                problems.has_errors()
                    && problems
                        .iter()
                        .all(|problem| !problem.one_line().contains(char::is_control)),
                "{source:?}"
            );
            half_typed(source);
            return false;
        }
    };
    let (canonical, formatted) = (sdif::canonicalize(&doc), sdif::format(&doc));
    let (of_canonical, of_formatted) = (
        reparse("canon", &canonical, source),
        reparse("fmt", &formatted, source),
    );
    assert_eq!(
        sdif::canonicalize(&of_canonical),
        canonical,
        "canon(canon(x)) of {source:?}"
    );
    assert_eq!(
        sdif::format(&of_canonical),
        canonical,
        "fmt(canon(x)) of {source:?}"
    );
    assert_eq!(
        sdif::canonicalize(&of_formatted),
        canonical,
        "canon(fmt(x)) of {source:?}"
    );
    assert_eq!(
        sdif::format(&of_formatted),
        formatted,
        "fmt(fmt(x)) of {source:?}"
    );
    assert_eq!(sdif::is_formatted(&doc), formatted == source, "{source:?}");
    assert_eq!(
        comments(&of_formatted),
        comments(&doc),
        "the comments of {source:?}"
    );

    let expanded = Canonical::new(&doc).expand_ai(true).to_string();
    let view = AiView::with_aliases(&doc, [("a", "z"), ("p", "b"), ("rel", "r"), ("kind", "k")])
        .to_string();
    assert_eq!(
        Canonical::new(&reparse("ai", &view, source))
            .expand_ai(true)
            .to_string(),
        expanded,
        "from-ai(ai(x)) of {source:?}"
    );
    assert!(
        doc.is_ai() || has_string_column(doc.root()) || expanded == canonical,
        "{source:?}"
    );

    let of_expanded = reparse("from-ai", &expanded, source);
    let set: RelationSet = doc.relations().collect();
    assert!(
        set.iter()
            .map(ToString::to_string)
            .eq(of_expanded.relations().map(|triple| triple.to_string())),
        "the order of {source:?}"
    );

    let analyses = [
        sdif::check_portability(&doc),
        sdif::check_rules(&doc, None),
        Schema::from_document(&doc).map_or_else(|faults| faults, |schema| schema.validate(&doc)),
    ];
    assert!(
        analyses
            .iter()
            .flatten()
            .all(|problem| problem.line().is_some()),
        "{source:?}"
    );
    if let Ok(text) = sdif::to_json(&doc) {
        assert!(
            json(&text) || nesting(&text) > DEEPEST_JSON,
            "to-json of {source:?}"
        );
    }
    true
}

/// The rules of repair that hold for any bytes. Tells whether they were repaired.
pub(crate) fn repair(bytes: &[u8]) -> bool {
    let source = String::from_utf8_lossy(bytes);
    let as_given = Loader::new().parse_input(Input::new("text", bytes));
    let repaired = match sdif::repair(bytes) {
        Ok(repaired) => repaired,
        Err(_) => {
            let problems = as_given.expect_err("a valid text was refused");
            let mut errors = problems
                .iter()
                .filter(|problem| problem.severity() == Severity::Error);
            assert!(
                !errors.all(Diagnostic::is_repairable),
                "a repair of {source:?} was promised"
            );
            return false;
        }
    };
    same_without_fast_paths(&source);
    let doc = reparse("repair", repaired.text(), &source);
    if let Ok(valid) = as_given {
        keeps_meaning_and_doubts(&valid, &repaired, &doc);
    }
    assert!(
        sdif::repair(repaired.text()).is_ok_and(|again| again.mended().is_empty()),
        "{source:?}"
    );
    true
}

/// The repair of a `valid` document changes only sentences above its header, and ends no doubt but
/// those that it mends.
fn keeps_meaning_and_doubts(valid: &Document<'_>, repaired: &Repaired, after: &Document<'_>) {
    let source = valid.source();
    let header = valid
        .directives()
        .find(|directive| directive.name().starts_with("sdif"))
        .unwrap();
    let mut sentences = Vec::new();
    for problem in repaired.mended() {
        match problem.code() {
            Code::Sentence => sentences.push(problem.line().unwrap()),
            code => assert_eq!(code, Code::Unquoted, "{source:?}"),
        }
    }
    let (above, rest) = source.split_at(header.span().start);
    let above = above.replace("\r\n", "\n").replace('\r', "\n");
    let mut without_sentences = String::new();
    for (index, line) in above.split_inclusive('\n').enumerate() {
        without_sentences += if sentences.contains(&(index + 1)) {
            "\n"
        } else {
            line
        };
    }
    without_sentences += rest;
    let meant = reparse("the text less its sentences", &without_sentences, source);
    assert_eq!(sdif::hash(&meant), sdif::hash(after), "{source:?}");

    let doubts = |doc: &Document<'_>| {
        doc.warnings()
            .iter()
            .filter(|warning| warning.code() != Code::Unquoted)
            .count()
    };
    assert!(
        doubts(after) >= doubts(&meant),
        "a doubt of {source:?} was hidden"
    );
}

/// JSON as a text that equal values share: members sorted, and numbers with their digits.
fn normalized(item: sdif_serde::tape::Item<'_>, key: &str, ignores_order: bool) -> String {
    use sdif_serde::tape::Kind;
    let mut parts: Vec<_> = match item.kind() {
        Kind::Array => item
            .children()
            .map(|child| normalized(child, "", ignores_order))
            .collect(),
        Kind::Object => item
            .children()
            .map(|child| {
                format!(
                    "{:?}:{}",
                    child.key(),
                    normalized(child, child.key(), ignores_order)
                )
            })
            .collect(),
        kind => return format!("{kind:?}{:?}", item.text()),
    };
    if item.kind() == Kind::Object || (ignores_order && matches!(key, "rel" | "rules")) {
        parts.sort();
        parts.dedup();
    }
    format!("{:?}({})", item.kind(), parts.join(","))
}

/// JSON comes back equal, in either style, before and after `canon`. Tells whether it was accepted.
pub(crate) fn json(text: &str) -> bool {
    json_lines(text);
    let Ok(converted) = FromJson::new(text, None, Limits::default()) else {
        return false;
    };
    gives_json_back(&converted.to_string(), text);
    gives_json_back(&converted.compact(true).to_string(), text);
    true
}

/// JSON Lines converts as the array of its lines does, and comes back. Tells whether it was accepted.
pub(crate) fn json_lines(text: &str) -> bool {
    let array_of = |lines: &str| {
        let mut values = Vec::new();
        for line in lines.split(['\n', '\r']) {
            let value = line.trim_start_matches([' ', '\t', '\u{feff}']);
            if !value.is_empty() {
                values.push(value);
            }
        }
        format!("[{}]", values.join(","))
    };
    let source = match FromJson::lines(text, None, Limits::default()) {
        Ok(converted) => converted.to_string(),
        Err(problems) => {
            assert!(problems[0].line().is_some(), "{problems} in {text:?}");
            return false;
        }
    };
    let array = array_of(text);
    assert_eq!(source, sdif::from_json(&array).unwrap(), "{text:?}");
    let doc = reparse("from-json --lines", &source, text);
    let back = ToJson::new(&doc).unwrap().lines().unwrap().to_string();
    assert_equal_json(&array, &array_of(&back), false, &source);
    true
}

fn gives_json_back(source: &str, json: &str) {
    let doc = reparse("from-json", source, json);
    let warnings = doc.warnings();
    assert!(warnings.is_empty(), "{warnings:?} from {json:?}");
    let canonical = sdif::canonicalize(&doc);
    for (doc, ignores_order) in [(doc, false), (reparse("canon", &canonical, json), true)] {
        let back = sdif::to_json(&doc).unwrap_or_else(|error| panic!("{error} from {json:?}"));
        assert_equal_json(json, &back, ignores_order, source);
    }
}

fn assert_equal_json(json: &str, back: &str, ignores_order: bool, source: &str) {
    let [before, after] = [json, back].map(|json| {
        let tape = sdif_serde::json::parse(json, Code::Json).unwrap();
        normalized(tape.root(), "", ignores_order)
    });
    assert_eq!(before, after, "{json:?} by way of {source:?}");
}

/// The dataset of `doc` as N-Quads.
#[cfg(feature = "graph")]
pub(crate) fn quads(doc: &Document<'_>) -> sdif::Result<String> {
    sdif::graph::export(
        doc,
        sdif::graph::Format::NQuads,
        &sdif::graph::Options::new(),
    )
    .map(sdif::graph::Converted::into_text)
}

/// What `format` imports is canonical, and comes back the same from an export. Tells whether it was accepted.
#[cfg(feature = "graph")]
pub(crate) fn import(text: &str, format: sdif::graph::Format) -> bool {
    use sdif::graph::{Format, Options, export, import};
    let options = if format == Format::CdmiMetadata {
        Options::new().subject("s")
    } else {
        Options::new()
    };
    let Ok(imported) = import(text, format, &options) else {
        return false;
    };
    let doc = reparse("import", imported.text(), text);
    assert_eq!(sdif::canonicalize(&doc), imported.text(), "{text:?}");
    let exported = match export(&doc, format, &options) {
        Ok(exported) => exported.into_text(),
        Err(refusal) => {
            assert!(
                refusal[0].message().contains("cannot hold the triple"),
                "{refusal} for {text:?}"
            );
            return true;
        }
    };
    let again = import(&exported, format, &options)
        .unwrap_or_else(|error| panic!("{error} in {exported:?} from {text:?}"));
    assert_eq!(
        quads(&reparse("import", again.text(), text)),
        quads(&doc),
        "{text:?} by way of {exported:?}"
    );
    true
}

/// Both kinds of document find the same at `path`, and an edit there leaves a valid document or
/// else an untouched one. Returns whether anything is at the path.
pub(crate) fn path(source: &str, path: &str, value: &str) -> bool {
    let Ok(doc) = sdif::parse(source) else {
        return false;
    };
    let editable = sdif::DocumentMut::from_document(&doc).unwrap();
    assert_eq!(editable.to_string(), source);
    let found = sdif::get(&doc, path).and_then(|item| item.to_json());
    // Only a plain document insists that its includes were followed.
    let has_include = source.contains("include");
    // Data that is called `rel` or `rules` repeats the key of the set.
    let is_repeated = matches!(&found, Err(error) if error[0].code() == Code::DuplicateField);
    if !has_include && !is_repeated {
        let other = editable.get_json(path);
        assert_eq!(
            found.as_ref().ok(),
            other.as_ref().ok(),
            "{source:?} {path}"
        );
    }
    for operation in 0..5 {
        let mut edited = editable.clone();
        let outcome = match operation {
            0 => edited.set_parsed(path, value),
            1 => edited.set_json(path, value),
            2 => edited.push_row(path, value),
            3 => edited.add_table(path, value.split(',')),
            _ => edited.remove(path),
        };
        match outcome {
            Ok(()) => assert!(edited.to_document().is_ok(), "{source:?} {path} {edited:?}"),
            Err(_) => assert_eq!(edited.to_string(), source, "{path}"),
        }
    }
    found.is_ok()
}
