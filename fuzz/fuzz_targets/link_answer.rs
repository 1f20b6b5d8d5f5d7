#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("link_answer"), |bytes: &[u8]| {
    pmed_fuzz::link_answer(bytes);
});
