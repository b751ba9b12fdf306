//! Reads a document into your own types, changes it, and writes it out again.
//!
//! ```sh
//! cargo run --example typed
//! ```

use std::io;

use sdif::{RelationSet, Triple};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Plan {
    title: String,
    /// A list of flat structs is a table.
    tasks: Vec<Task>,
    /// The member called `rel` is the relation set.
    rel: RelationSet,
}

#[derive(Serialize, Deserialize)]
struct Task {
    id: String,
    state: State,
    hours: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Open,
    Done,
}

const PLAN: &str = "\
@sdif 1.0
title \"Website launch\"
tasks[id,state,hours]:
  T1\tdone\t3
  T2\topen\t5
rel:
  T2 depends_on T1
";

fn main() -> sdif::Result<()> {
    // For a file, there is `sdif::from_path`.
    let mut plan: Plan = sdif::from_str(PLAN)?;

    plan.tasks.push(Task {
        id: "T3".to_owned(),
        state: State::Open,
        hours: None,
    });
    plan.rel.insert(Triple::new("T3", "depends_on", "T2"));

    sdif::to_writer(io::stdout(), &plan)
}
