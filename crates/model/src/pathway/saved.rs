//! Test patients that are kept with a pathway. They never reach a real one.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use crate::error::InputError;
use crate::json::unique_keys;
use crate::number::Number;
use crate::reports::{File, FileReport, Reports, Values};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub struct SavedTest {
    pub name: String,
    pub reports: Reports,
    pub expect: Expectation,
}

/// What is `None` is not tested.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Expectation {
    /// The id of the first plan's state, or `Some(None)` for no plan.
    #[serde(default, deserialize_with = "given", skip_serializing_if = "Option::is_none")]
    pub state: Option<Option<String>>,
    /// The ids of exactly the alerts that are raised, in any order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alerts: Option<Vec<String>>,
    /// Words in the first plan's first treatment. Only this can show a step's contraindication.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub treatment: Option<String>,
}

impl SavedTest {
    pub fn new(name: impl Into<String>, reports: Reports, expect: Expectation) -> Self {
        Self { name: name.into(), reports, expect }
    }
}

/// Tells a `null` from a field that is left out.
fn given<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Option<String>>, D::Error> {
    Option::deserialize(field).map(Some)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a test: an object with a name, reports and expect")]
struct Written {
    name: String,
    #[serde(default, deserialize_with = "unique_keys", skip_serializing_if = "BTreeMap::is_empty")]
    profile: BTreeMap<String, Option<Values>>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    confirmed: BTreeMap<String, Vec<Number>>,
    reports: Vec<FileReport<Values>>,
    expect: Expectation,
}

impl TryFrom<Written> for SavedTest {
    type Error = InputError;

    fn try_from(written: Written) -> Result<Self, InputError> {
        let Written { name, profile, confirmed, reports, expect } = written;
        Ok(Self { name, reports: File { profile, confirmed, reports }.read()?, expect })
    }
}

impl From<SavedTest> for Written {
    fn from(SavedTest { name, reports, expect }: SavedTest) -> Self {
        let File { profile, confirmed, reports } = File::from(&reports);
        Self { name, profile, confirmed, reports, expect }
    }
}
