#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("certificate"), |bytes: &[u8]| {
    pmed_fuzz::certificate(bytes);
});
