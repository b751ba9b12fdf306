mod client;
mod project;
mod setup;

use serde_json::{Value, json};

use crate::{Folder, SDIF, code_blocks, repository};
use client::{Client, range, uri};

const SCHEMA: &str = "@sdif 1.0
kind Schema
id s
fields[name,type,required]:
  status\tEnum(open,done)\tfalse
columns[table,name,type]:
  tasks\tstate\tEnum(new,in work)
relations[predicate,subject_type,object_type]:
  after\tnull\tnull
";

const PLAN: &str = "@sdif 1.0
schema s
status open
tasks[id,state]:
  T1\tnew
  T2\tnew
rel:
  T2 after T1
  \"🚀日\" after tasks#T1
";

/// An editor with `text` open beside the schema.
struct Editor {
    client: Client,
    folder: Folder,
    uri: String,
    problems: Vec<Value>,
}

impl Editor {
    fn with(text: &str, capabilities: Value) -> Self {
        let folder = Folder::with(&[("a b/s.sdif", SCHEMA)]);
        let mut client = Client::start(SDIF, capabilities);
        let uri = uri(&folder.path("a b/plan.sdif"));
        Self {
            problems: client.open(&uri, text),
            client,
            folder,
            uri,
        }
    }

    fn ask(&mut self, method: &str, [line, character]: [usize; 2]) -> Value {
        let params = json!({
            "textDocument": {"uri": self.uri},
            "position": {"line": line, "character": character},
            "range": range([line, character, line, character]),
            "context": {"includeDeclaration": true, "diagnostics": []},
            "options": {"tabSize": 2, "insertSpaces": true},
        });
        let mut response = self
            .client
            .request(&format!("textDocument/{method}"), params);
        assert!(response.get("error").is_none(), "{response}");
        response["result"].take()
    }

    fn completions(&mut self, at: [usize; 2]) -> Vec<Value> {
        each(&self.ask("completion", at)["items"], "label")
    }
}

fn each(items: &Value, key: &str) -> Vec<Value> {
    items
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item[key].clone())
        .collect()
}

#[test]
fn positions_are_right_after_emoji_in_both_encodings() {
    for (encodings, start) in [(json!([]), 8), (json!(["utf-8", "utf-16"]), 12)] {
        let mut editor = Editor::with(PLAN, json!({"general": {"positionEncodings": encodings}}));
        assert!(editor.problems.is_empty());
        let is_utf8 = editor.client.capabilities["positionEncoding"] == "utf-8";
        assert_eq!(is_utf8, start == 12);
        let found = editor
            .client
            .edit(&editor.uri, [8, start + 2, 8, start + 3], "");
        assert_eq!(found[0]["code"], "SDIF_REL_PREDICATE");
        assert_eq!(found[0]["range"], range([8, start, 8, start + 4]));
        assert_eq!(
            found[0]["relatedInformation"][0]["location"]["range"]["start"]["line"],
            7
        );
    }
}

#[test]
fn diagnostics_follow_the_schema_in_the_editor_and_on_disk() {
    let mut editor = Editor::with(PLAN, json!({}));
    let schema = uri(&editor.folder.path("a b/s.sdif"));
    editor.client.open(&schema, SCHEMA);
    editor.client.edit(&schema, [4, 14, 4, 18], "shut");
    assert_eq!(
        editor.client.diagnostics(&editor.uri)[0]["code"],
        "SDIF_ENUM"
    );
    editor.client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": schema}}),
    );
    assert!(editor.client.diagnostics(&editor.uri).is_empty());
    editor
        .folder
        .write("a b/s.sdif", SCHEMA.replace("Enum(open,done)", "Intger"));
    editor.client.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": schema, "type": 2}]}),
    );
    let found = editor.client.diagnostics(&editor.uri);
    assert_eq!(found[0]["code"], "SDIF_SCHEMA");
    assert_eq!(found[0]["range"], range([1, 7, 1, 8]));
}

#[test]
fn a_declared_type_settles_a_doubt() {
    let mut editor = Editor::with(PLAN, json!({}));
    let schema = "@sdif 1.0\nkind Schema\nfields[name,type]:\n  a\tString\n";
    editor.folder.write("a b/text.sdif", schema);
    let text = "@sdif 1.0\nschema text.sdif\na True\nb True\n";
    let file = uri(&editor.folder.path("a b/values.sdif"));
    let found = editor.client.open(&file, text);
    let ranges: Vec<_> = found.iter().map(|problem| &problem["range"]).collect();
    assert_eq!(ranges, [&range([3, 2, 3, 6])]);
}

#[test]
fn a_half_typed_document_gets_completions() {
    let mut editor = Editor::with(
        "@sdif 1.0\nschema s\nstatus \nsta\ntasks[id,state]:\n  T1\tnew\n  T2\t\n\
         rel:\n  T2 \n  T2 after T\n  \"open\n",
        json!({}),
    );
    assert_eq!(editor.completions([2, 7]), ["done", "open"]);
    assert!(editor.completions([3, 3]).contains(&json!("status")));
    assert_eq!(editor.completions([6, 5]), ["in work", "new"]);
    assert_eq!(editor.completions([8, 5]), ["after"]);
    assert_eq!(editor.completions([9, 12]), ["T1", "T2"]);
}

#[test]
fn a_line_under_a_table_is_a_row_exactly_when_the_parser_would_take_it_for_one() {
    let table = "@sdif 1.0\nschema s\ntasks[id,state]:\n  T1\tnew\n";
    let mut commented = Editor::with(&format!("{table}status o\t# why\n"), json!({}));
    assert_eq!(commented.completions([4, 8]), ["done", "open"]);
    let mut unindented = Editor::with(&format!("{table}T2\tn\n"), json!({}));
    assert_eq!(unindented.completions([4, 4]), ["in work", "new"]);
    let mut blank = Editor::with(&format!("{table}  \n"), json!({}));
    assert!(blank.completions([4, 2]).is_empty(), "keys were offered");
}

#[test]
fn a_completion_replaces_the_whole_of_a_quoted_item() {
    let mut editor = Editor::with("@sdif 1.0\nschema s\nstatus [\"a, b\"]\n", json!({}));
    let list = editor.ask("completion", [2, 9]);
    assert_eq!(list["items"][0]["textEdit"]["range"], range([2, 8, 2, 14]));
}

#[test]
fn formatting_that_would_not_read_back_is_refused() {
    // The line break that formatting adds takes the document over the limit.
    let mut client = Client::start_with(SDIF, &["--max-size=13"], json!({}));
    assert!(client.open("untitled:1", "@sdif 1.0\na 1").is_empty());
    let params = json!({
        "textDocument": {"uri": "untitled:1"},
        "options": {"tabSize": 2, "insertSpaces": true},
    });
    let response = client.request("textDocument/formatting", params);
    let message = response["error"]["message"].as_str().unwrap();
    assert!(message.contains("would not read back"), "{message}");
}

#[test]
fn a_row_indented_with_a_tab_is_still_validated() {
    let editor = Editor::with(&PLAN.replace("  T2\tnew", "\tT2\told"), json!({}));
    assert_eq!(
        each(&json!(editor.problems), "code"),
        ["SDIF_INDENT_TAB", "SDIF_ENUM"]
    );
}

#[test]
fn a_flood_ends_with_a_count_of_the_rest() {
    let editor = Editor::with(
        &format!("@sdif 1.0\nrel:\n{}", "  a b\n".repeat(130)),
        json!({}),
    );
    assert_eq!(editor.problems.len(), 101);
    assert_eq!(
        editor.problems[100]["message"],
        "30 more problems not shown (`--max-diagnostics`)"
    );
}

#[test]
fn triples_rows_and_the_schema_lead_to_one_another() {
    let mut editor = Editor::with(PLAN, json!({}));
    assert_eq!(
        each(&editor.ask("definition", [8, 16]), "range"),
        [range([4, 2, 4, 4])]
    );
    assert_eq!(
        each(&editor.ask("definition", [7, 6]), "uri"),
        [uri(&editor.folder.path("a b/s.sdif"))]
    );
    assert_eq!(
        each(&editor.ask("references", [4, 3]), "range"),
        [
            range([4, 2, 4, 4]),
            range([7, 11, 7, 13]),
            range([8, 14, 8, 22])
        ]
    );
    assert_eq!(
        editor.ask("hover", [2, 2])["contents"]["value"],
        "The schema declares:\n\n    status\n      type Enum(open,done)\n      required false"
    );
    assert_eq!(
        editor.ask("hover", [7, 2])["contents"]["value"],
        "A row of `tasks`:\n\n    id T2\n    state new"
    );
}

#[test]
fn a_node_is_found_however_it_is_spelled() {
    let text = "@sdif 1.0\n@namespace v http://e.org/v#\nt[id]:\n  v:a\n\
        rel:\n  http://e.org/v#a p v:b\n  x p \"<http://e.org/v#a>\"\n";
    let mut editor = Editor::with(text, json!({}));
    let [key, bare, bracketed] = [[3, 2, 3, 5], [5, 2, 5, 18], [6, 6, 6, 26]].map(range);
    assert_eq!(editor.ask("definition", [6, 9])[0]["range"], key);
    assert_eq!(
        each(&editor.ask("references", [5, 3]), "range"),
        [key, bare, bracketed]
    );
}

#[test]
fn fixes_are_code_actions_and_formatting_waits_for_them() {
    let literals = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}});
    let mut editor = Editor::with("@sdif 1.0\né:  1\nb   2\n", literals);
    assert_eq!(editor.ask("formatting", [0, 0]), json!([]));
    assert_eq!(
        editor.ask("codeAction", [1, 0])[0]["edit"]["changes"][&editor.uri],
        json!([{"range": range([1, 1, 1, 4]), "newText": " "}])
    );
    assert!(
        editor
            .client
            .edit(&editor.uri, [1, 1, 1, 4], " ")
            .is_empty()
    );
    assert_eq!(
        editor.ask("formatting", [0, 0]),
        json!([{"range": range([0, 0, 3, 0]), "newText": "@sdif 1.0\né 1\nb 2\n"}])
    );
}

#[test]
fn symbols_and_semantic_tokens_describe_the_document() {
    let symbols = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    let mut editor = Editor::with(
        "@sdif 1.0\no:\n  a \"🚀\" # c\nrel:\n  s p 1\n",
        json!({"textDocument": symbols}),
    );
    let symbols = editor.ask("documentSymbol", [0, 0]);
    assert_eq!(each(&symbols, "name"), ["o", "rel"]);
    assert_eq!(symbols[0]["children"][0]["name"], "a");
    let tokens = [
        [0, 0, 5, 0],
        [0, 6, 3, 3],
        [1, 0, 1, 1],
        [1, 2, 1, 1],
        [0, 2, 4, 3],
        [0, 5, 3, 7],
        [1, 0, 3, 0],
        [1, 2, 1, 5],
        [0, 2, 1, 6],
        [0, 2, 1, 4],
    ];
    assert_eq!(
        editor.ask("semanticTokens/full", [0, 0])["data"],
        json!(tokens.map(|token| [&token[..], &[0]].concat()).concat())
    );
}

#[test]
fn every_request_is_answered_at_every_place_of_every_prefix() {
    let text = "\u{feff}@sdif.ai 1.0\r\nalias[r=rel]\nl [é,\"x\"] # c\n\
        o:\n  n \"\"\"\n  a\n  \"\"\"\nt[id,b$]:\n1\t🚀\n\tx\nr[\"s\"]:\n  p 1\n\
        rules:\n  ( deny f(a))\n";
    let mut editor = Editor::with("", json!({"workspace": {"applyEdit": true}}));
    for (at, typed) in text.char_indices() {
        editor
            .client
            .edit(&editor.uri, [99, 0, 99, 0], &typed.to_string());
        let line = text[..at].matches('\n').count();
        for method in [
            "completion",
            "hover",
            "definition",
            "references",
            "codeAction",
            "formatting",
            "documentSymbol",
            "semanticTokens/full",
        ] {
            for character in [0, 1, 3, 6, 99] {
                editor.ask(method, [line, character]);
            }
        }
    }
    assert_eq!(editor.completions([11, 3]), [] as [&str; 0]);
}

#[test]
fn a_bad_request_gets_an_error_and_not_an_exit() {
    let mut client = Client::start(SDIF, json!({}));
    client.send("{not json");
    assert_eq!(
        client.receive(|message| message["id"].is_null())["error"]["code"],
        -32700
    );
    client.send(r#"{"id": 1.5, "method": "shutdown"}"#);
    assert_eq!(
        client.receive(|message| message["id"] == 1.5)["error"]["code"],
        -32600
    );
    client.send_raw("Content-Length: 99999999999999\r\n\r\n{}");
    client.notify("textDocument/didOpen", json!(5));
    assert_eq!(
        client.request("no/such", json!({}))["error"]["code"],
        -32601
    );
    assert_eq!(
        client.request("textDocument/hover", json!({}))["error"]["code"],
        -32602
    );
    assert_eq!(
        client.request(
            "textDocument/documentSymbol",
            json!({"textDocument": {"uri": "file:///closed"}})
        )["error"]["code"],
        -32602
    );
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        [client.exit(), Client::start(SDIF, json!({})).exit()],
        [Some(0), Some(1)]
    );
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_gets_diagnostics_with_the_documented_setup() {
    let page = std::fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let setup = code_blocks(&page, "lua")[0];
    let probe = "vim.wait(20000, function() return #vim.diagnostic.get(0) > 0 end)
        local found = vim.diagnostic.get(0)[1]
        io.stdout:write(found.code, ' ', found.lnum, ':', found.col, ' ')
        io.stdout:write(tostring(vim.bo.expandtab))";
    let folder = Folder::with(&[
        ("init.lua", setup),
        ("probe.lua", probe),
        ("a.sdif", "@sdif 1.0\nrel:\n  \"🚀\" p a(b)\n"),
    ]);
    folder
        .run("HOME=$PWD nvim --headless -n -u init.lua a.sdif -c 'luafile probe.lua' -c 'qa!'")
        .exits(0)
        .prints("SDIF_REL_TOKEN 2:11 false");
}
