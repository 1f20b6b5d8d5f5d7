#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("vault"), |bytes: &[u8]| {
    pmed_fuzz::vault(bytes);
});
