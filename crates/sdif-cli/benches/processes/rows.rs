//! What is measured on large files, and against what.

/// One line of the results. In a command, a word that starts with `@` names a corpus, and
/// `~` stands for a space within a word.
pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) ours: &'static str,
    pub(crate) baseline: &'static str,
}

const fn row(name: &'static str, ours: &'static str, baseline: &'static str) -> Row {
    Row {
        name,
        ours,
        baseline,
    }
}

const READ_CSV: &str =
    "python3 -c import~csv,sys\nfor~_~in~csv.reader(open(sys.argv[1],newline='')):~pass @rows.csv";

#[rustfmt::skip]
pub(crate) const LARGE_ROWS: &[Row] = &[
    row("canon triples", "sdif canon @triples.sdif", "sort -u @triples.sdif"),
    row("canon tabs", "sdif canon @tabs.sdif", "sort -u @tabs.sdif"),
    row("canon aligned", "sdif canon @aligned.sdif", "sort -u @aligned.sdif"),
    row("canon escapes", "sdif canon @escapes.sdif", "sort -u @escapes.sdif"),
    row("canon groups", "sdif canon @groups.sdif", "sort -u @groups.sdif"),
    row("canon prefixed", "sdif canon @prefixed.sdif", "sort -u @prefixed.sdif"),
    row("canon objects", "sdif canon @objects.sdif", "cut -f1- @objects.sdif"),
    row("canon table", "sdif canon @table.sdif", "cut -f1- @table.sdif"),
    row("check triples", "sdif check --schema @schema.sdif @triples.sdif", "sdif canon @triples.sdif"),
    row("check prefixed", "sdif check --schema @schema.sdif @prefixed.sdif", "sdif canon @prefixed.sdif"),
    row("check table", "sdif check --schema @schema.sdif @table.sdif", "sdif canon @table.sdif"),
    row("check objects", "sdif check @objects.sdif", "sdif canon @objects.sdif"),
    row("fmt triples", "sdif fmt --check @triples.sdif", "sdif canon @triples.sdif"),
    row("fmt sorted", "sdif fmt --check @sorted.sdif", "sdif canon @sorted.sdif"),
    row("fmt prefixed", "sdif fmt --check @prefixed.sdif", "sdif canon @prefixed.sdif"),
    row("fmt table", "sdif fmt --check @table.sdif", "sdif canon @table.sdif"),
    row("fmt objects", "sdif fmt --check @objects.sdif", "sdif canon @objects.sdif"),
    row("to-json table", "sdif to-json @table.sdif", "jq -c . @table.json"),
    row("from-json table", "sdif from-json @table.json", "jq -c . @table.json"),
    row("from-json compact", "sdif from-json --compact @table.json", "jq -c . @table.json"),
    row("to-json lines", "sdif to-json --lines @table.sdif", "jq -c . @table.jsonl"),
    row("from-json lines", "sdif from-json --lines @table.jsonl", "jq -c . @table.jsonl"),
    row("import csv", "sdif import @rows.csv", READ_CSV),
    row("export csv", "sdif export --to csv @rows.sdif", READ_CSV),
    row("infer table", "sdif infer @rows.sdif", "sdif canon @rows.sdif"),
    row("diff one row", "sdif diff @rows.sdif @one-changed.sdif", "diff @rows.sdif @one-changed.sdif"),
    row("diff two rows", "sdif diff @rows.sdif @two-changed.sdif", "diff @rows.sdif @two-changed.sdif"),
    row("merge rows", "sdif merge @rows.sdif @one-changed.sdif @two-changed.sdif", "diff3 -m @one-changed.sdif @rows.sdif @two-changed.sdif"),
    row("get cell", "sdif get @rows.sdif tasks[999999].id", "sdif canon @rows.sdif"),
    row("export ntriples", "sdif export --to ntriples @graph.sdif", "sdif canon @graph.sdif"),
    row("import ntriples", "sdif import @graph.nt", "serdi -i ntriples -o ntriples @graph.nt"),
    row("export iris", "sdif export --to ntriples @iris.sdif", "sdif canon @iris.sdif"),
    row("import iris", "sdif import @iris.nt", "serdi -i ntriples -o ntriples @iris.nt"),
    row("query join", "sdif query @graph.sdif ?a~depends_on~?b ?b~owned_by~?c", "sdif canon @graph.sdif"),
];
