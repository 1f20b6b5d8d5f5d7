#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("result"), |bytes: &[u8]| {
    pmed_fuzz::result(bytes);
});
