//! The values that are read and written.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A list of flat structs, which is a table in SDIF.
#[derive(Serialize, Deserialize)]
pub(crate) struct Table {
    tasks: Vec<Task>,
}

#[derive(Serialize, Deserialize)]
struct Task {
    id: String,
    title: String,
    hours: u32,
    cost: f64,
    done: bool,
}

pub(crate) fn table(rows: usize) -> Table {
    let mut random = fastrand::Rng::with_seed(1);
    let mut tasks = Vec::new();
    for row in 0..rows {
        tasks.push(Task {
            id: format!("T{row}"),
            title: format!("The title of row {row}"),
            hours: random.u32(..1000),
            cost: f64::from(random.u32(..100_000)) / 100.0,
            done: random.bool(),
        });
    }
    Table { tasks }
}

/// A map of structs that hold structs, which is nested objects in SDIF.
pub(crate) type Nested = BTreeMap<String, Service>;

#[derive(Serialize, Deserialize)]
pub(crate) struct Service {
    name: String,
    port: u16,
    enabled: bool,
    owner: Owner,
}

#[derive(Serialize, Deserialize)]
struct Owner {
    team: String,
    level: u8,
}

pub(crate) fn nested(count: usize) -> Nested {
    let mut random = fastrand::Rng::with_seed(1);
    let mut services = Nested::new();
    for number in 0..count {
        let service = Service {
            name: format!("Service {number}"),
            port: random.u16(..),
            enabled: random.bool(),
            owner: Owner {
                team: format!("team.{}", random.u8(..)),
                level: random.u8(..10),
            },
        };
        services.insert(format!("service{number}"), service);
    }
    services
}
