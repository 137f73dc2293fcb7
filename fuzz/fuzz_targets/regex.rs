#![no_main]

use fa_convert::regex::Syntax;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fa_fuzz::expression(bytes, [Syntax::Standard, Syntax::Textbook, Syntax::Jflap]);
});
