#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("model"), |bytes: &[u8]| {
    pmed_fuzz::model(bytes);
});
