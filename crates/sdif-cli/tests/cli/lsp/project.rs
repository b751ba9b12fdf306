//! The editor sees the other files of a project, open or not.

use serde_json::json;

use super::client::{Client, range, uri};
use super::each;
use crate::{Folder, SDIF};

const SCHEMA: &str = "@sdif 1.0\nkind Schema\nid c\ntables[name,primary_key,shared]:\n  teams\tid\ttrue\n\
                      relations[predicate,object_type,description]:\n  owner\tRef(teams)\tWho is paged\n";
const TEAMS: &str = "@sdif 1.0\nschema c\nteams[id]:\n  core\n  web\n";
const PLAN: &str = "@sdif 1.0\nschema c\nrel:\n  a owner web\n";

#[test]
fn definitions_keys_and_problems_reach_other_files() {
    let folder = Folder::with(&[
        ("c.sdif", SCHEMA),
        ("teams.sdif", TEAMS),
        ("plan.sdif", PLAN),
    ]);
    let [teams, plan] = ["teams.sdif", "plan.sdif"].map(|name| uri(&folder.path(name)));
    let mut client = Client::start(SDIF, json!({}));
    assert_eq!(client.open(&plan, PLAN).len(), 0);
    let mut ask = |method: &str, character: usize| {
        let at =
            json!({"textDocument": {"uri": plan}, "position": {"line": 3, "character": character}});
        client.request(&format!("textDocument/{method}"), at)["result"].take()
    };
    assert_eq!(
        ask("definition", 11),
        json!([{"uri": teams, "range": range([4, 2, 4, 5])}])
    );
    assert_eq!(
        each(&ask("completion", 10)["items"], "label"),
        ["core", "web"]
    );
    assert!(ask("hover", 5).to_string().contains("Who is paged"));

    // An unsaved edit of one file changes the verdict of another.
    assert_eq!(client.open(&teams, TEAMS).len(), 0);
    assert_eq!(client.edit(&teams, [4, 2, 4, 5], "www").len(), 0);
    assert_eq!(client.diagnostics(&plan)[0]["code"], "SDIF_REF");
    let problems = client.edit(&plan, [2, 0, 4, 0], "teams[id]:\n  www\n");
    let other = &problems[0]["relatedInformation"][0]["location"];
    assert_eq!(*other, json!({"uri": teams, "range": range([4, 2, 4, 5])}));
}
