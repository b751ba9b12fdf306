mod asking;
mod cdmi;
mod foreign;
mod large;
mod nodes;
mod peers;
mod round_trips;
mod terms;
mod xdi;

use sdif::graph::{Format, Options};

use crate::source;

fn export(body: &str, format: Format) -> sdif::Result<String> {
    sdif::graph::export(&sdif::parse(&source(body))?, format, &Options::new())
        .map(|exported| exported.into_text())
}

/// The imported document, without its header.
fn import(text: &str, format: Format) -> sdif::Result<String> {
    sdif::graph::import(text, format, &Options::new())
        .map(|imported| imported.text().replacen("@sdif 1.0\n", "", 1))
}

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}
