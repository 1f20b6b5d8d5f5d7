#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("link_request"), |bytes: &[u8]| {
    pmed_fuzz::link_request(bytes);
});
