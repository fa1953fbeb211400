#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lrsub_fuzz::editing(bytes));
