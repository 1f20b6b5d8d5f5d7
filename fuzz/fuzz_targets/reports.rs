#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("reports"), |bytes: &[u8]| {
    pmed_fuzz::reports(bytes);
});
