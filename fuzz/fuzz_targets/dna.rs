#![no_main]

libfuzzer_sys::fuzz_target!(init: pmed_fuzz::seed("dna"), |bytes: &[u8]| {
    pmed_fuzz::dna(bytes);
});
