#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sdif_fuzz::csv(bytes));
