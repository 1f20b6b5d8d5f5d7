use std::path::{Path, PathBuf};

/// A file under `testdata/`.
pub fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(name)
}

/// The bytes of a file under `testdata/`.
pub fn read(name: &str) -> Vec<u8> {
    std::fs::read(testdata(name)).expect("the test data is checked in")
}

/// Each line of a `.jsonl` file under `testdata/`.
pub fn lines<T: serde::de::DeserializeOwned>(name: &str) -> Vec<T> {
    let bytes = read(name);
    let lines = serde_json::Deserializer::from_slice(&bytes).into_iter();
    lines.collect::<Result<_, _>>().expect("the vectors are well formed")
}
