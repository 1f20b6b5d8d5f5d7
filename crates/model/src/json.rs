//! Reading JSON as editors save it.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::InputError;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
pub fn decode_text(bytes: &[u8]) -> Result<String, InputError> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest)?,
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        // No UTF-8 text holds a zero byte, and UTF-16 that starts with ASCII does.
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8(bytes)?,
    };
    Ok(text.trim_start_matches('\u{FEFF}').to_owned())
}

fn utf8(bytes: &[u8]) -> Result<String, InputError> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        InputError::Syntax(format!("line {line} is not UTF-8 text; save the file as UTF-8"))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, InputError> {
    let (pairs, odd) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair)))
        .collect::<Result<String, _>>()
        .ok()
        .filter(|_| odd.is_empty())
        .ok_or_else(|| InputError::Syntax("the file is not valid text; save it as UTF-8".into()))
}

/// Parses a JSON file. An error names the field and the line.
pub fn parse_json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, InputError> {
    let text = decode_text(bytes)?;
    if text.trim().is_empty() {
        return Err(InputError::Syntax("the file is empty".into()));
    }
    let not_json = |error: &serde_json::Error| format!("not valid JSON: {error}");
    let mut parser = serde_json::Deserializer::from_str(&text);
    let value = serde_path_to_error::deserialize(&mut parser).map_err(|error| {
        InputError::Syntax(match error.inner() {
            inner if !inner.is_data() => not_json(inner),
            inner if error.path().iter().len() == 0 => inner.to_string(),
            inner => format!("{}: {}", error.path(), plain_words(inner)),
        })
    })?;
    parser.end().map_err(|error| InputError::Syntax(not_json(&error)))?;
    Ok(value)
}

/// Serde's message, without the names of Rust's types.
fn plain_words(error: &serde_json::Error) -> String {
    let whole = ["usize", "u16", "u32"].into_iter().fold(error.to_string(), |message, name| {
        message.replace(&format!("expected {name} at"), "expected a whole number, 0 or more, at")
    });
    whole.replace("unknown variant `", "unknown value `")
}

pub(crate) fn is_false(flag: &bool) -> bool {
    !flag
}

/// Reads an object and refuses a repeated key, where serde would silently keep the last.
pub(crate) fn unique_keys<'de, D, V>(deserializer: D) -> Result<BTreeMap<String, V>, D::Error>
where
    D: Deserializer<'de>,
    V: Deserialize<'de>,
{
    struct Unique<V>(PhantomData<V>);

    impl<'de, V: Deserialize<'de>> Visitor<'de> for Unique<V> {
        type Value = BTreeMap<String, V>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object with a measurement's id for each key")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut map = BTreeMap::new();
            while let Some((key, value)) = entries.next_entry::<String, V>()? {
                if map.contains_key(&key) {
                    return Err(de::Error::custom(format!("{key:?} is given twice")));
                }
                map.insert(key, value);
            }
            Ok(map)
        }
    }

    deserializer.deserialize_map(Unique(PhantomData))
}
