#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fa_fuzz::grading::layouts(bytes));
