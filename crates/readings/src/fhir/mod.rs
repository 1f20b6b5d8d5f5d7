//! FHIR R4 in JSON: an Observation, a Bundle, a list of them, or NDJSON.

mod elements;
mod observation;
mod resources;
mod versions;

use std::collections::{BTreeMap, BTreeSet};

use chrono::DateTime;
use pmed_model::InputError;
use serde::Deserialize;
use serde_json::value::RawValue;

use self::resources::{Bundle, Entry, Observation, Reference, Resource};
use self::versions::Version;
use crate::account::NoteKind;
use crate::ledger::Ledger;
use crate::words::{excerpt, quote, quote_some};

const DEEPEST: usize = 8;

/// All the FHIR of a file or an archive, since a later page can correct an earlier one.
#[derive(Default)]
pub(crate) struct Contents {
    versions: Vec<Version>,
    /// The id of each Patient, by its address in the Bundle or else by that id.
    patients: BTreeMap<String, String>,
    resources: usize,
    /// Whether the text being added has an object with no type where a resource would stand.
    has_untyped: bool,
    unread_types: BTreeSet<String>,
    pages: Pages,
}

/// The Bundles that answer a search or list a history.
#[derive(Default)]
struct Pages {
    given: BTreeSet<String>,
    /// The addresses of the pages next to them.
    linked: BTreeSet<String>,
    entries: usize,
    total: Option<usize>,
}

/// Where a resource stands.
#[derive(Clone, Default)]
struct Setting {
    url: Option<String>,
    is_in_history: bool,
    depth: usize,
}

/// Whether the JSON is a reports file instead.
pub(crate) fn is_reports(text: &str) -> bool {
    let first = serde_json::Deserializer::from_str(text).into_iter::<Resource>().next();
    matches!(first, Some(Ok(Resource { resource_type: None, reports: Some(_), .. })))
}

fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue, what: &str) -> Result<T, InputError> {
    serde_json::from_str(value.get()).map_err(|error| {
        let cause = error.to_string();
        // The position is one within this resource, which would mislead.
        invalid(what, &excerpt(cause.split(" at line ").next().unwrap_or_default()))
    })
}

fn invalid(what: &str, cause: &str) -> InputError {
    InputError::Syntax(format!("{what} is not valid FHIR R4: {cause}"))
}

/// Whether it is written as FHIR's types are. A garbled "Observation" must not pass for another.
fn is_type_name(kind: &str) -> bool {
    let is_miscased = |name: &&str| kind.eq_ignore_ascii_case(name) && kind != *name;
    kind.starts_with(|first: char| first.is_ascii_uppercase())
        && kind.chars().all(|letter| letter.is_ascii_alphabetic())
        && !["Observation", "Patient", "Bundle"].iter().any(is_miscased)
}

impl Contents {
    /// `Ok(false)` if the JSON holds no FHIR resource.
    pub(crate) fn add(&mut self, text: &str) -> Result<bool, InputError> {
        let before = self.resources;
        self.has_untyped = false;
        for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
            let value =
                value.map_err(|error| InputError::Syntax(format!("not valid JSON: {error}")))?;
            self.collect(value, Setting::default())?;
        }
        let is_fhir = self.resources > before;
        if is_fhir && self.has_untyped {
            return Err(invalid("a resource", "it has no resourceType"));
        }
        Ok(is_fhir)
    }

    pub(crate) fn read(self, ledger: &mut Ledger) -> Result<(), InputError> {
        ledger.file.patient = self.only_patient()?;
        ledger.begin_table("", "FHIR");
        self.pages.warn_if_incomplete(ledger);
        if !self.unread_types.is_empty() {
            let types = quote_some(&Vec::from_iter(&self.unread_types), 8);
            ledger.note(NoteKind::Skipped, format!("Resources of other types: {types}"));
        }
        let replaced = versions::replaced(&self.versions);
        for (at, version) in self.versions.iter().enumerate() {
            let skipped = match &version.content {
                _ if replaced.contains(&at) => {
                    "Versions of observations that a later one replaces".into()
                }
                None => "Observations that were deleted".into(),
                Some((observation, _)) if version.is_withdrawn() => {
                    format!("Observations marked {}", excerpt(&observation.status))
                }
                Some((observation, part)) => {
                    observation::read(version.id.as_deref(), observation, part, ledger)?;
                    continue;
                }
            };
            ledger.tally(NoteKind::Skipped, skipped);
            ledger.file.withdrawn.extend(version.id.clone().filter(|_| !replaced.contains(&at)));
        }
        Ok(())
    }

    fn collect(&mut self, value: &RawValue, setting: Setting) -> Result<(), InputError> {
        if setting.depth > DEEPEST {
            return Err(InputError::Limit(format!(
                "resources are nested more than {DEEPEST} deep"
            )));
        }
        let within = Setting { depth: setting.depth + 1, ..Setting::default() };
        if value.get().starts_with('[') {
            let items: Vec<&RawValue> = parse(value, "a list")?;
            return items.into_iter().try_for_each(|item| self.collect(item, within.clone()));
        }
        if !value.get().starts_with('{') {
            return Ok(());
        }
        // Other JSON need not fit a resource's shape, so it is not parsed as one.
        let is_typed = value.get().contains("\"resourceType\"");
        let resource = if is_typed { parse(value, "a resource")? } else { Resource::default() };
        let Some(kind) = resource.resource_type else {
            self.has_untyped = true;
            return Ok(());
        };
        if !is_type_name(&kind) {
            return Err(invalid("a resource", &format!("{} is not a type", quote(&kind))));
        }
        self.resources += 1;
        let mut is_in_history = false;
        match (kind.as_str(), resource.id.or(setting.url.as_deref().map(|url| bare_id(url).into())))
        {
            ("Observation", id) => self.versions.push(version(value, id, setting.is_in_history)?),
            ("Patient", Some(id)) => {
                drop(self.patients.insert(setting.url.unwrap_or(id.clone()), id))
            }
            ("Bundle", _) => {
                let bundle: Bundle = parse(value, "a Bundle")?;
                is_in_history = bundle.kind == "history";
                self.pages.add(bundle, resource.entry.len());
            }
            ("Patient", None) => {}
            _ => drop(self.unread_types.insert(kind)),
        }
        for entry in resource.entry {
            if entry.request.method.eq_ignore_ascii_case("DELETE") {
                self.versions.extend(deletion(&entry, is_in_history));
            } else if let Some(inner) = entry.resource {
                self.collect(inner, Setting { url: entry.full_url, is_in_history, ..within })?;
            }
        }
        // A contained resource's id means nothing outside its container.
        let mut inner = Self::default();
        resource.contained.into_iter().try_for_each(|it| inner.collect(it, within.clone()))?;
        self.has_untyped |= inner.has_untyped;
        self.versions.extend(inner.versions.into_iter().map(|it| Version { id: None, ..it }));
        Ok(())
    }

    fn only_patient(&self) -> Result<Option<String>, InputError> {
        let subjects =
            || self.versions.iter().filter_map(|it| it.content.as_ref()?.0.subject.as_ref());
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
            Some(several) => Err(InputError::Value(format!(
                "the file is about several patients ({}); give a file with one patient's readings",
                quote_some(&Vec::from_iter(several), 3)
            ))),
            None => Ok(by_id.first().map(|&id| id.into())),
        }
    }
}

impl Pages {
    fn add(&mut self, bundle: Bundle, entries: usize) {
        if matches!(bundle.kind.as_str(), "searchset" | "history") {
            self.entries += entries;
            self.total = self.total.max(bundle.total);
        }
        for link in bundle.link {
            match link.relation.as_str() {
                "self" => self.given.insert(link.url),
                "next" | "previous" | "prev" => self.linked.insert(link.url),
                _ => false,
            };
        }
    }

    fn warn_if_incomplete(&self, ledger: &mut Ledger) {
        let size = match self.total {
            Some(total) if total > self.entries => {
                format!(" ({} of {total} results)", self.entries)
            }
            // Resources that a search includes count as entries, but not towards its total.
            Some(total) if total == self.entries => return,
            _ if self.linked.is_subset(&self.given) => return,
            _ => String::new(),
        };
        let text = format!(
            "This is one page of a search{size}, so the newest results may be missing. Give every page"
        );
        ledger.note(NoteKind::Warning, text);
    }
}

fn version(
    value: &RawValue,
    id: Option<String>,
    is_in_history: bool,
) -> Result<Version, InputError> {
    let what = format!("Observation {}", quote(id.as_deref().unwrap_or_default()));
    let mut observation: Observation = parse(value, &what)?;
    observation.others = elements::others(parse(value, &what)?, &observation);
    let number =
        observation.meta.version_id.as_ref().and_then(|it| version_number(&it.to_string()));
    let written = observation.meta.last_updated.as_ref().or(observation.issued.as_ref());
    let written = written.and_then(|text| DateTime::parse_from_rfc3339(text).ok());
    Ok(Version {
        id,
        number,
        written,
        is_in_history,
        content: Some((observation, parse(value, &what)?)),
    })
}

fn deletion(entry: &Entry, is_in_history: bool) -> Option<Version> {
    let urls = [Some(&entry.request.url), entry.full_url.as_ref()];
    let url = urls.into_iter().flatten().find(|url| url.contains("Observation/"))?;
    let in_url = url.split_once("/_history/").map(|(_, number)| number);
    Some(Version {
        id: Some(bare_id(url).into()),
        number: in_url.or(entry.response.etag.as_deref()).and_then(version_number),
        written: entry
            .response
            .last_modified
            .as_ref()
            .and_then(|it| DateTime::parse_from_rfc3339(it).ok()),
        is_in_history,
        content: None,
    })
}

/// The 3 of `"3"` or `W/"3"`.
fn version_number(text: &str) -> Option<u64> {
    text.trim_start_matches("W/").trim_matches('"').parse().ok()
}

/// The id in `https://host/Patient/12/_history/3` or `urn:uuid:12`.
fn bare_id(url: &str) -> &str {
    let url = url.split("/_history").next().unwrap_or(url);
    url.rsplit(['/', ':']).next().unwrap_or(url)
}
