//! A model as a file.

use std::collections::HashSet;

use pmed_model::v2::{InputError, Model};

use crate::session::past_limit;

/// Reads a file for editing. It may have errors to mend, but not ones that make it ambiguous.
pub fn open(bytes: &[u8]) -> Result<Model, InputError> {
    let model = Model::from_json(bytes)?;
    if let Model::Pathway(pathway) = &model {
        if let Some(reason) = past_limit(pathway) {
            return Err(InputError::Limit(reason));
        }
        distinct("state", pathway.states.iter().map(|state| &state.id))?;
        distinct("measurement", pathway.measurements.iter().map(|measurement| &measurement.id))?;
        distinct("finding", pathway.findings.iter().map(|finding| &finding.id))?;
        let scores = pathway.scores.iter().map(|score| &score.id);
        distinct("score", scores.chain(pathway.measurements.iter().map(|m| &m.id)))?;
        distinct("alert", pathway.alerts.iter().map(|alert| &alert.id))?;
    }
    Ok(model)
}

fn distinct<'a>(kind: &str, mut ids: impl Iterator<Item = &'a String>) -> Result<(), InputError> {
    let mut seen = HashSet::new();
    let problem = match ids.find(|id| id.trim().is_empty() || !seen.insert(*id)) {
        None => return Ok(()),
        Some(id) if id.trim().is_empty() => format!("one {kind} has an empty id"),
        Some(id) => format!("the {kind} id {id:?} is used twice"),
    };
    Err(InputError::Value(format!("{problem}; give each its own")))
}

pub fn to_json(model: &Model) -> String {
    serde_json::to_string_pretty(model).expect("a model is plain data") + "\n"
}
