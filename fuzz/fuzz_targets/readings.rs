#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("readings"), |bytes: &[u8]| {
    pmed_fuzz::readings(bytes);
});
