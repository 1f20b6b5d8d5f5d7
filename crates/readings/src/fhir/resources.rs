//! The few parts of FHIR R4 that matter here.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

/// What any resource has, and a Bundle's entries.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", expecting = "a FHIR resource")]
pub(super) struct Resource<'a> {
    pub(super) resource_type: Option<String>,
    pub(super) id: Option<String>,
    #[serde(default, borrow)]
    pub(super) entry: Vec<Entry<'a>>,
    #[serde(default, borrow)]
    pub(super) contained: Vec<&'a RawValue>,
    /// Not FHIR: what marks a reports file.
    pub(super) reports: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Entry<'a> {
    pub(super) full_url: Option<String>,
    #[serde(borrow)]
    pub(super) resource: Option<&'a RawValue>,
    #[serde(default)]
    pub(super) request: Request,
    #[serde(default)]
    pub(super) response: Response,
}

/// What a Bundle has of its own.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Bundle {
    #[serde(rename = "type")]
    pub(super) kind: String,
    pub(super) total: Option<usize>,
    pub(super) link: Vec<Link>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Link {
    pub(super) relation: String,
    pub(super) url: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Request {
    pub(super) method: String,
    pub(super) url: String,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Response {
    pub(super) etag: Option<String>,
    pub(super) last_modified: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Meta {
    pub(super) version_id: Option<Value>,
    pub(super) last_updated: Option<String>,
    pub(super) security: Vec<Coding>,
    pub(super) tag: Vec<Coding>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Observation {
    #[serde(default)]
    pub(super) status: String,
    pub(super) subject: Option<Reference>,
    pub(super) effective_date_time: Option<String>,
    pub(super) effective_instant: Option<String>,
    pub(super) effective_period: Option<Period>,
    #[serde(default)]
    pub(super) component: Vec<Part>,
    /// Whom it is really about, such as a fetus.
    #[serde(default)]
    pub(super) focus: Vec<IgnoredAny>,
    #[serde(default)]
    pub(super) meta: Meta,
    pub(super) issued: Option<String>,
    /// The words of its other elements, by name.
    #[serde(skip)]
    pub(super) others: BTreeMap<String, String>,
}

/// The code and value of an Observation or of one of its components.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Part {
    #[serde(default)]
    pub(super) code: Concept,
    pub(super) value_quantity: Option<Quantity>,
    pub(super) value_integer: Option<Box<RawValue>>,
    pub(super) value_string: Option<String>,
    pub(super) value_boolean: Option<bool>,
    pub(super) value_codeable_concept: Option<Concept>,
    pub(super) value_range: Option<IgnoredAny>,
    pub(super) value_ratio: Option<IgnoredAny>,
    pub(super) value_sampled_data: Option<IgnoredAny>,
    pub(super) data_absent_reason: Option<Concept>,
    #[serde(default)]
    pub(super) modifier_extension: Vec<IgnoredAny>,
}

#[derive(Default, Deserialize)]
pub(super) struct Concept {
    #[serde(default)]
    pub(super) coding: Vec<Coding>,
    pub(super) text: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Coding {
    pub(super) system: Option<String>,
    pub(super) code: Option<String>,
    pub(super) display: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Quantity {
    /// Still digits, so that no float comes between them and rounding.
    pub(super) value: Option<Box<RawValue>>,
    pub(super) comparator: Option<String>,
    pub(super) unit: Option<String>,
    pub(super) system: Option<String>,
    pub(super) code: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Reference {
    pub(super) reference: Option<String>,
    pub(super) identifier: Option<Identifier>,
    pub(super) display: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Identifier {
    pub(super) value: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Period {
    pub(super) start: Option<String>,
    pub(super) end: Option<String>,
}

impl Concept {
    pub(super) fn loinc(&self) -> Vec<&str> {
        let is_loinc = |coding: &&Coding| {
            let system = coding.system.as_deref().unwrap_or("loinc.org").to_ascii_lowercase();
            system.contains("loinc.org") || system.ends_with("2.16.840.1.113883.6.1")
        };
        self.coding
            .iter()
            .filter(is_loinc)
            .filter_map(|it| Some(it.code.as_deref()?.trim()))
            .collect()
    }

    pub(super) fn has_code(&self, code: &str) -> bool {
        self.coding.iter().any(|coding| coding.code.as_deref() == Some(code))
    }

    pub(super) fn label(&self) -> &str {
        let display = || self.coding.iter().find_map(|coding| coding.display.as_deref());
        self.text.as_deref().or_else(display).unwrap_or_default()
    }
}

impl Quantity {
    /// `unit` is free text, so a UCUM `code` comes first.
    pub(super) fn unit(&self) -> Option<&str> {
        let is_ucum = self.system.as_ref().is_none_or(|system| system.contains("unitsofmeasure"));
        let code = self.code.as_deref();
        code.filter(|_| is_ucum).or(self.unit.as_deref()).or(code).map(str::trim)
    }
}
