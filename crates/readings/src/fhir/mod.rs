//! FHIR R4 in JSON: an Observation, a Bundle, a list of them, or NDJSON.

mod observation;
mod resources;

use std::collections::{BTreeMap, BTreeSet};

use pmed_model::InputError;
use serde::Deserialize;
use serde_json::value::RawValue;

use self::resources::{Observation, Part, Reference, Resource};
use crate::NoteKind;
use crate::ledger::Ledger;
use crate::words::{excerpt, quote};

const DEEPEST: usize = 8;

#[derive(Default)]
struct Contents {
    observations: Vec<(Observation, Part)>,
    /// The id of each Patient, by its address in the Bundle or else by that id.
    patients: BTreeMap<String, String>,
    resources: usize,
}

/// Whether the JSON is a reports file instead.
pub(crate) fn is_reports(text: &str) -> bool {
    let first = serde_json::Deserializer::from_str(text).into_iter::<Resource>().next();
    matches!(first, Some(Ok(Resource { resource_type: None, reports: Some(_), .. })))
}

/// `Ok(false)` if the JSON holds no FHIR resource.
pub(crate) fn read(text: &str, ledger: &mut Ledger) -> Result<bool, InputError> {
    let mut contents = Contents::default();
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value =
            value.map_err(|error| InputError::Syntax(format!("not valid JSON: {error}")))?;
        contents.collect(value, None, 0)?;
    }
    let patient = contents.only_patient()?;
    ledger.file.patient = ledger.file.patient.take().or(patient);
    // A history holds the earlier versions of a withdrawn observation too.
    let withdrawn = contents.observations.iter().filter(|(it, _)| is_withdrawn(&it.status));
    let withdrawn: BTreeSet<_> = withdrawn.filter_map(|(it, _)| it.id.as_ref()).collect();
    for (observation, part) in &contents.observations {
        if is_withdrawn(&observation.status) {
            let status = excerpt(&observation.status);
            ledger.tally(NoteKind::Skipped, format!("Observations marked {status}"));
        } else if observation.id.as_ref().is_some_and(|id| withdrawn.contains(id)) {
            ledger.tally(NoteKind::Skipped, "Other versions of withdrawn observations".into());
        } else {
            observation::read(observation, part, ledger)?;
        }
    }
    Ok(contents.resources > 0)
}

pub(crate) fn is_withdrawn(status: &str) -> bool {
    matches!(&*crate::words::key(status), "cancelled" | "canceled" | "enteredinerror")
}

fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue, what: &str) -> Result<T, InputError> {
    serde_json::from_str(value.get()).map_err(|error| {
        let cause = error.to_string();
        // The position is one within this resource, which would mislead.
        let cause = excerpt(cause.split(" at line ").next().unwrap_or_default());
        InputError::Syntax(format!("{what} is not valid FHIR R4: {cause}"))
    })
}

impl Contents {
    fn collect(
        &mut self,
        value: &RawValue,
        url: Option<String>,
        depth: usize,
    ) -> Result<(), InputError> {
        if depth > DEEPEST {
            return Err(InputError::Limit(format!(
                "resources are nested more than {DEEPEST} deep"
            )));
        }
        if value.get().starts_with('[') {
            let items: Vec<&RawValue> = parse(value, "a list")?;
            return items.into_iter().try_for_each(|item| self.collect(item, None, depth + 1));
        }
        if !value.get().starts_with('{') || !value.get().contains("\"resourceType\"") {
            return Ok(());
        }
        let resource: Resource = parse(value, "a resource")?;
        let Some(kind) = resource.resource_type else { return Ok(()) };
        self.resources += 1;
        match (kind.as_str(), resource.id.or(url.clone())) {
            ("Observation", id) => {
                let what = format!("Observation {}", quote(&id.unwrap_or_default()));
                self.observations.push((parse(value, &what)?, parse(value, &what)?));
            }
            ("Patient", Some(id)) => drop(self.patients.insert(url.unwrap_or(id.clone()), id)),
            _ => {}
        }
        for entry in resource.entry {
            entry
                .resource
                .map_or(Ok(()), |inner| self.collect(inner, entry.full_url, depth + 1))?;
        }
        // A contained resource's id means nothing outside its container.
        let mut inner = Self::default();
        resource.contained.into_iter().try_for_each(|it| inner.collect(it, None, depth + 1))?;
        let anonymous = |(observation, part)| (Observation { id: None, ..observation }, part);
        self.observations.extend(inner.observations.into_iter().map(anonymous));
        Ok(())
    }

    fn only_patient(&self) -> Result<Option<String>, InputError> {
        let subjects = || self.observations.iter().filter_map(|(it, _)| it.subject.as_ref());
        let referenced = subjects().filter_map(|subject| subject.reference.as_deref());
        let referenced = referenced.map(|url| self.patients.get(url).map_or(bare_id(url), |id| id));
        let by_id: BTreeSet<&str> =
            referenced.chain(self.patients.values().map(|id| &**id)).collect();
        // Ids, identifiers and names cannot be compared with each other, only among themselves.
        let unreferenced = |name: fn(&Reference) -> Option<&str>| -> BTreeSet<&str> {
            subjects().filter(|it| it.reference.is_none()).filter_map(name).collect()
        };
        let by_identifier = unreferenced(|it| it.identifier.as_ref()?.value.as_deref());
        let by_name = unreferenced(|it| it.display.as_deref());
        match [&by_id, &by_identifier, &by_name].into_iter().find(|all| all.len() > 1) {
            Some(several) => Err(crate::file::several_patients(several.iter().copied(), "")),
            None => Ok(by_id.first().map(|&id| id.into())),
        }
    }
}

/// The id in `https://host/Patient/12/_history/3` or `urn:uuid:12`.
fn bare_id(url: &str) -> &str {
    let url = url.split("/_history").next().unwrap_or(url);
    url.rsplit(['/', ':']).next().unwrap_or(url)
}
