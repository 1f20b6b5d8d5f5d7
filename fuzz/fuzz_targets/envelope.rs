#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("envelope"), |bytes: &[u8]| {
    pmed_fuzz::envelope(bytes);
});
