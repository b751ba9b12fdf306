//! Other formats, and queries.

use super::{Entry, entry};
use crate::Code;

pub(super) const ENTRIES: &[Entry] = &[
    entry(Code::AliasSkipped, "This is a warning. The alias would collide with another name, or would rename nothing; the view is written without it.", "@sdif 1.0\nstatus open\nst 1\n", "").run("ai example.sdif --alias status=st").then_run("ai example.sdif --alias status=s"),
    entry(Code::Json, "JSON Lines gets this code too; `jq -s .` makes one array of it.", "{\"tags\": [\"a\", \"b\",]}\n", "{\"tags\": [\"a\", \"b\"]}\n").run("from-json example.json"),
    entry(Code::Serialize, "Floats must be finite, map keys must be distinct scalars, and nesting ends at 256.", "sdif::to_string(&[f64::NAN])\n", "sdif::to_string(&[None::<f64>])\n").run(""),
    entry(Code::Rdf, "The message is the RDF parser's. Check too that `--from` names the right format.", "<urn:a> <urn:p> <urn:b>\n", "<urn:a> <urn:p> <urn:b> .\n").run("import example.nt"),
    entry(Code::Cdmi, "Each breach is reported with its JSON pointer.", "{\"rel\": {\"a\": {\"p\": [{\"type\": \"uri\"}]}}}\n", "{\"rel\": {\"a\": {\"p\": [{\"value\": \"b\", \"type\": \"uri\"}]}}}\n").run("import --from cdmi example.json"),
    entry(Code::Graphson, "A graph has `vertices`, each with an `_id`, and `edges` between them.", "{\"graph\": {\"vertices\": [{\"uri\": \"urn:a\", \"size\": 3}]}}\n", "{\"graph\": {\"vertices\": [{\"_id\": \"1\", \"uri\": \"urn:a\", \"size\": 3}]}}\n").run("import --from graphson example.json"),
    entry(Code::Xdi, "A statement has three segments, and its parentheses balance.", "=ada/+friend/(=bob\n", "=ada/+friend/(=bob)\n").run("import example.xdi"),
    entry(Code::Export, "Nothing is dropped silently, so nothing is written. The message names the triple.", "@sdif 1.0\ngraphs[graph,subject,predicate,object]:\n  draft\ta\tafter\tb\n", "").run("export --to turtle example.sdif").then_run("export --to trig example.sdif"),
    entry(Code::Skipped, "This is a warning, for CDMI's system metadata, triples that stand in the wrong place, GraphSON's labels and extra properties, and the triples about others than `--subject`.", "{\"cdmi_size\": \"314\", \"color\": \"red\"}\n", "{\"color\": \"red\"}\n").run("import --from cdmi-metadata --subject report example.json"),
    entry(Code::Query, "Each pattern is one argument of three terms, so quote it for the shell.", "@sdif 1.0\nrel:\n  b after a\n", "").run("query example.sdif '?later after'").then_run("query example.sdif '?later after ?earlier'"),
    entry(Code::Usage, "A malformed list for `hash --check` gets this code too.", "=ada/+friend/=bob\n", "").run("import example.txt").then_run("import example.txt --from xdi-statements"),
];
