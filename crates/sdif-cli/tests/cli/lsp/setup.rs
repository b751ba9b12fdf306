//! What the editor says in `initialize`, and on the command line, decides what it gets.

use serde_json::{Value, json};

use super::client::{Client, range, uri};
use super::{Editor, PLAN, SCHEMA, each};
use crate::{Folder, SDIF};

const WRONG_STATUS: &str = "@sdif 1.0\nschema s\nstatus shut\n";

fn codes(problems: Vec<Value>) -> Vec<Value> {
    each(&problems.into(), "code")
}

#[test]
fn schemas_are_found_up_to_the_workspace_folder() {
    let folder = Folder::with(&[("a b/schemas/s.sdif", SCHEMA), ("a b/data/plan.sdif", "")]);
    let top = uri(&folder.path("a b"));
    let plan = uri(&folder.path("a b/data/plan.sdif"));
    let folders = json!([{"uri": uri(&folder.path("other"))}, {"uri": top}]);
    for params in [
        json!({"rootUri": top, "workspaceFolders": null}),
        json!({"rootUri": null, "rootPath": folder.path("a b")}),
        json!({"workspaceFolders": folders}),
    ] {
        let mut client = Client::start_with(SDIF, &[], params);
        assert_eq!(codes(client.open(&plan, WRONG_STATUS)), ["SDIF_ENUM"]);
    }

    let mut client = Client::start(SDIF, json!({}));
    assert_eq!(
        codes(client.open(&plan, WRONG_STATUS)),
        ["SDIF_SCHEMA_NOT_FOUND"]
    );
    for (change, code) in [("added", "SDIF_ENUM"), ("removed", "SDIF_SCHEMA_NOT_FOUND")] {
        let params = json!({"event": {change: folders}});
        client.notify("workspace/didChangeWorkspaceFolders", params);
        assert_eq!(codes(client.diagnostics(&plan)), [code]);
    }
}

#[test]
fn the_command_line_takes_a_schema_folder_and_what_editors_add() {
    let folder = Folder::with(&[("types/s.sdif", SCHEMA)]);
    let schema_dir = format!("--schema-dir={}", folder.path("types").display());
    let flags = [&schema_dir, "--stdio", "--clientProcessId=1"];
    let mut client = Client::start_with(SDIF, &flags, json!({}));
    assert_eq!(
        codes(client.open("untitled:1", WRONG_STATUS)),
        ["SDIF_ENUM"]
    );
}

#[test]
fn rules_are_evaluated_on_request_and_only_on_a_whole_document() {
    let text = "@sdif 1.0\nowner me\nrel:\n  a after a\n\
                rules:\n  (deny cycle(after))\n  (warn missing(owner))\n";
    assert!(
        Client::start(SDIF, json!({}))
            .open("untitled:1", text)
            .is_empty()
    );
    let params = json!({"initializationOptions": {"rules": true}});
    let mut client = Client::start_with(SDIF, &[], params);
    assert_eq!(codes(client.open("untitled:1", text)), ["SDIF_RULE_DENY"]);
    assert_eq!(
        codes(client.edit("untitled:1", [1, 5, 1, 8], "")),
        ["SDIF_FIELD"]
    );
}

#[test]
fn an_editor_gets_newer_shapes_only_if_it_names_them() {
    let text = format!("{PLAN}o:\n  a 1\n");
    let mut plain = Editor::with(&text, json!({}));
    assert_eq!(plain.ask("hover", [2, 2])["contents"]["kind"], "plaintext");
    assert_eq!(plain.ask("completion", [2, 8])["items"][0]["kind"], 12);
    let symbols = plain.ask("documentSymbol", [0, 0]);
    assert_eq!(each(&symbols, "kind"), [8, 8, 18, 3, 5, 8]);
    let location = json!({"uri": plain.uri, "range": range([10, 2, 10, 5])});
    assert_eq!(
        symbols[5],
        json!({"name": "a", "kind": 8, "containerName": "o", "location": location})
    );

    let kinds = json!({"valueSet": (1..=25).collect::<Vec<_>>()});
    let document = json!({
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "completion": {"completionItemKind": kinds},
        "documentSymbol": {"symbolKind": kinds},
    });
    let mut rich = Editor::with(&text, json!({"textDocument": document}));
    assert_eq!(rich.ask("hover", [2, 2])["contents"]["kind"], "markdown");
    assert_eq!(rich.ask("completion", [2, 8])["items"][0]["kind"], 20);
    assert_eq!(rich.ask("documentSymbol", [0, 0])[4]["kind"], 19);
}

#[test]
fn without_literals_a_fix_is_a_command() {
    let text = "@sdif 1.0\na: 1\n";
    assert_eq!(
        Editor::with(text, json!({})).ask("codeAction", [1, 0]),
        json!([])
    );

    let mut editor = Editor::with(text, json!({"workspace": {"applyEdit": true}}));
    assert_eq!(editor.client.capabilities["codeActionProvider"], true);
    let command = editor.ask("codeAction", [1, 0])[0].take();
    let response = editor
        .client
        .request("workspace/executeCommand", command.clone());
    assert_eq!(response.get("result"), Some(&Value::Null));
    let asked = editor
        .client
        .receive(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(
        asked["params"]["edit"]["changes"][&editor.uri],
        json!([{"range": range([1, 1, 1, 3]), "newText": " "}])
    );

    editor.client.edit(&editor.uri, [1, 0, 1, 0], "b");
    let stale = editor.client.request("workspace/executeCommand", command);
    assert_eq!(stale["error"]["code"], -32801);
}

#[test]
fn half_of_a_surrogate_pair_keeps_positions_right_and_is_never_overwritten() {
    // Into the string before the rocket, in place of its second half, and of its first.
    for (at, end) in [([1, 5, 1, 5], 9), ([1, 6, 1, 7], 8), ([1, 5, 1, 6], 8)] {
        let mut editor = Editor::with("@sdif 1.0\na   \"🚀\"\n", json!({}));
        let change = json!({"method": "textDocument/didChange", "params": {
            "textDocument": {"uri": editor.uri, "version": 1},
            "contentChanges": [{"range": range(at), "text": "HALF"}],
        }});
        editor
            .client
            .send(&change.to_string().replace("HALF", r"\ude81"));
        assert!(editor.client.diagnostics(&editor.uri).is_empty());
        let symbols = editor.ask("documentSymbol", [0, 0]);
        assert_eq!(symbols[0]["location"]["range"], range([1, 0, 1, end]));

        let params = json!({
            "textDocument": {"uri": editor.uri},
            "options": {"tabSize": 2, "insertSpaces": true},
        });
        let refusal = editor.client.request("textDocument/formatting", params);
        assert_eq!(refusal["error"]["code"], -32803);
        editor.client.edit(&editor.uri, [1, 5, 1, end - 1], "b");
        assert_eq!(
            editor.ask("formatting", [0, 0])[0]["newText"],
            "@sdif 1.0\na \"b\"\n"
        );
    }
}
