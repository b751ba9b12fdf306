#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| sdif_fuzz::merge(text));
