//! The answers about files that this browser keeps, if asked to. They are stored as digests.

use pmed_readings::v2::Memory;
use web_sys::Storage;

use crate::tab::device_storage;

const KEY: &str = "pmed.file-answers.1";

pub(super) fn load() -> Memory {
    let text = device_storage().and_then(|storage| storage.get_item(KEY).ok()?);
    text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

/// Whether the browser took the change.
pub(super) fn change(edit: impl FnOnce(&mut Memory)) -> bool {
    let mut memory = load();
    edit(&mut memory);
    let save = |storage: Storage| match memory == Memory::default() {
        true => storage.remove_item(KEY).ok(),
        false => storage.set_item(KEY, &serde_json::to_string(&memory).ok()?).ok(),
    };
    device_storage().and_then(save).is_some()
}
