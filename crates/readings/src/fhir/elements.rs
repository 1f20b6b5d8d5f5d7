//! An Observation's elements that give neither its value nor its time, as fields to be vetted.

use std::collections::BTreeMap;

use serde_json::Value;

use super::resources::Observation;
use crate::fields::Bearing;
use crate::words::{among, excerpt};

/// Those that the reader uses, and those that only tie the observation to other records.
const ACCOUNTED_FOR: &str = "resourceType id meta text language contained identifier basedOn partOf \
    category code subject focus encounter context issued performer dataAbsentReason referenceRange \
    hasMember derivedFrom related component modifierExtension";

/// The words of each of the others. An extension goes by the last part of its address.
pub(super) fn others(
    elements: BTreeMap<String, Value>,
    observation: &Observation,
) -> BTreeMap<String, String> {
    const MOST_ELEMENTS: usize = 40;
    let mut others = BTreeMap::new();
    for (name, value) in &elements {
        if name == "extension" {
            for extension in value.as_array().into_iter().flatten().take(MOST_ELEMENTS) {
                let url = extension["url"].as_str().unwrap_or_default();
                others
                    .insert(excerpt(url.rsplit('/').next().unwrap_or_default()), words(extension));
            }
        } else if !among(ACCOUNTED_FOR, name)
            && !["_", "value", "effective"].iter().any(|start| name.starts_with(start))
            && others.len() < MOST_ELEMENTS
        {
            others.insert(excerpt(name), words(value));
        }
    }
    let labels = observation.meta.security.iter().chain(&observation.meta.tag);
    if labels.into_iter().any(|label| label.code.as_deref() == Some("HTEST")) {
        others.insert("test data".into(), "yes".into());
    }
    others
}

pub(super) fn bearing(name: &str) -> Bearing {
    match name {
        // A specimen has a name of its own each time, so only a word such as "urine" tells.
        "interpretation" | "note" | "comment" | "bodySite" | "method" | "specimen" | "device" => {
            Bearing::Remark
        }
        // The standard forbids an extension that is no modifier to change the meaning.
        _ => match Bearing::of(name) {
            Bearing::Unknown | Bearing::Identifier => Bearing::Remark,
            known => known,
        },
    }
}

/// What a person would read of an element.
fn words(value: &Value) -> String {
    match value {
        Value::String(text) => excerpt(text),
        Value::Array(items) => items.first().map(words).unwrap_or_default(),
        Value::Object(fields) => {
            let typed = fields.iter().find(|(name, _)| name.starts_with("value"));
            let named =
                ["text", "display", "coding", "code"].into_iter().find_map(|it| fields.get(it));
            named.or(typed.map(|(_, value)| value)).map(words).unwrap_or_default()
        }
        Value::Null => String::new(),
        other => other.to_string(),
    }
}
