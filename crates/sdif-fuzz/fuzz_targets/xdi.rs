#![no_main]

use sdif::graph::Format::{Xdi, XdiStatements};

libfuzzer_sys::fuzz_target!(|text: &str| sdif_fuzz::import(text, &[Xdi, XdiStatements]));
