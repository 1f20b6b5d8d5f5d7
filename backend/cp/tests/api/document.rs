//! The OpenAPI document and the manual, held against what the server does.

use clap::Args;
use pmed_client::api::Code;
use pmed_cp::Limits;
use pmed_testing::checkout;
use serde_json::{Value, json};

use crate::doors::all_doors;
use crate::models::{probe, publication};
use crate::world::Raw;

pub(crate) struct Document(Value);

impl Document {
    pub(crate) fn new() -> Self {
        Self(json!(pmed_cp::openapi()))
    }

    /// Asserts that a request's body and its answer are as described.
    pub(crate) fn check(&self, route: &str, body: &Value, answer: &Raw) {
        let (method, path) = route.split_once(' ').unwrap();
        let operation = &self.0["paths"][format!("/api/v1{path}")][method.to_lowercase()];
        let status = if answer.status < 400 { answer.status.to_string() } else { "default".into() };
        let response = operation["responses"].get(status).expect("the status is described");
        for (described, value) in [(&operation["requestBody"], body), (response, &answer.body)] {
            let fits = match described["content"].as_object().and_then(|c| c.values().next()) {
                Some(content) => self.fits(&content["schema"], value),
                None => value.is_null(),
            };
            assert!(fits, "{route}: {value} is not {described}");
        }
    }

    /// Stricter than JSON Schema: a field that is not described does not fit.
    fn fits(&self, schema: &Value, value: &Value) -> bool {
        if let Some(reference) = schema["$ref"].as_str() {
            return self.fits(self.0.pointer(&reference[1..]).unwrap(), value);
        }
        if let Some(choices) = schema["oneOf"].as_array() {
            return choices.iter().any(|choice| self.fits(choice, value));
        }
        let is = |kind: &str| {
            let kinds = &schema["type"];
            kinds == kind || kinds.as_array().is_some_and(|kinds| kinds.contains(&kind.into()))
        };
        match value {
            Value::Null => is("null"),
            Value::Bool(_) => is("boolean"),
            Value::Number(number) => is("number") || is("integer") && !number.is_f64(),
            Value::String(_) => {
                is("string") && schema["enum"].as_array().is_none_or(|words| words.contains(value))
            }
            Value::Array(items) => {
                is("array") && items.iter().all(|item| self.fits(&schema["items"], item))
            }
            Value::Object(fields) => {
                let Some(properties) = schema.get("properties") else { return is("object") };
                let mut required = schema["required"].as_array().into_iter().flatten();
                required.all(|name| fields.contains_key(name.as_str().unwrap()))
                    && fields.iter().all(|(name, field)| self.fits(&properties[name], field))
            }
        }
    }
}

#[test]
fn the_document_changes_only_on_purpose() {
    insta::assert_snapshot!("openapi", pmed_cp::openapi().to_pretty_json().unwrap());
}

#[test]
fn a_pattern_is_described_as_well_as_a_pathway() {
    let (document, schema) =
        (Document::new(), json!({ "$ref": "#/components/schemas/Publication" }));
    let mut pattern = json!(publication(uuid::Uuid::nil(), &probe(), 0));
    assert!(document.fits(&schema, &pattern));
    pattern["model"]["shape"]["pattern"]["undescribed"] = json!(1);
    assert!(!document.fits(&schema, &pattern));
}

#[test]
fn the_manual_names_every_route_code_and_limit() {
    let manual = std::fs::read_to_string(checkout("docs/api.md")).unwrap().replace(',', "");
    let routes =
        all_doors().into_iter().map(|(route, _)| format!("{}`", route.split_once(' ').unwrap().1));
    let codes = Code::ALL.iter().map(|code| format!("`{}`", code.name()));
    let flags = Limits::augment_args(clap::Command::new("limits"));
    let limits = flags.get_arguments().map(|flag| {
        let name = flag.get_long().unwrap().trim_start_matches("limit-");
        format!("| `{name}` | {} |", flag.get_default_values()[0].display())
    });
    for text in routes.chain(codes).chain(limits) {
        assert!(manual.contains(&text), "{text}");
    }
}
