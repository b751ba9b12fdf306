#![no_main]

use sdif::graph::Format::{Cdmi, CdmiMetadata, Graphson};

libfuzzer_sys::fuzz_target!(|text: &str| sdif_fuzz::import(text, &[Cdmi, CdmiMetadata, Graphson]));
