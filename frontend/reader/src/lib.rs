//! The worker that reads patients' files.
//!
//! It is apart from the app so that the parsers load only when a file is chosen, and so that no
//! file is parsed in the memory that holds the keys.

#![cfg(target_arch = "wasm32")]

mod file;
mod read;

use wasm_bindgen::prelude::*;

/// Answers `request` about `file`, calling `progress` with the fraction read so far.
#[wasm_bindgen]
pub fn read_file(
    request: &str,
    file: web_sys::File,
    progress: js_sys::Function,
) -> Result<String, String> {
    read::read(request, file::LocalFile::open(file, progress))
}
