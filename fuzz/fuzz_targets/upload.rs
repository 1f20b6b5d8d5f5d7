#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("upload"), |bytes: &[u8]| {
    pmed_fuzz::upload(bytes);
});
