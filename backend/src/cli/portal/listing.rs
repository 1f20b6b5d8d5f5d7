//! How each kind of record is listed, and what it can be asked for by.

use pmed_client::DraftSummary;
use pmed_client::api::{
    Account, Certificate, Party, PublishedModel, PublishedVersion, Query, Service, ServiceRequest,
};
use uuid::Uuid;

use super::output::{Row, local_time, short, word};
use super::pick::Named;
use super::terms;

pub(super) const REQUEST_STATUSES: &[&str] =
    &["waiting", "approved", "certified", "declined", "ended"];

/// A name, with the username that tells it from others like it.
pub(super) fn party(party: &Party) -> String {
    match &party.username {
        Some(username) => format!("{} ({username})", party.name),
        None => party.name.clone(),
    }
}

impl Row for Account {
    const HEADINGS: &[&str] = &["ID", "USERNAME", "NAME", "ROLE", "STATUS"];

    fn cells(&self) -> Vec<String> {
        let (username, name) = (self.username.clone(), self.name.clone());
        vec![short(self.id), username, name, word(&self.role), word(&self.status)]
    }
}

impl Named for Account {
    const KIND: &str = "hospital";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        vec![&self.username, &self.name]
    }
}

impl Row for Service {
    const HEADINGS: &[&str] = &["ID", "SERVICE", "KIND", "HOSPITAL"];

    fn cells(&self) -> Vec<String> {
        vec![short(self.model), self.name.clone(), word(&self.kind), party(&self.hospital)]
    }
}

impl Named for Service {
    const KIND: &str = "service";

    fn id(&self) -> Uuid {
        self.model
    }

    fn names(&self) -> Vec<&str> {
        vec![&self.name]
    }
}

impl Row for PublishedModel {
    const HEADINGS: &[&str] =
        &["ID", "SERVICE", "KIND", "VERSION", "STATUS", "PATIENTS", "WAITING", "PUBLISHED"];

    fn cells(&self) -> Vec<String> {
        vec![
            short(self.id),
            self.name.clone(),
            word(&self.kind),
            self.version.to_string(),
            if self.retired { "retired" } else { "listed" }.into(),
            self.patients.to_string(),
            self.waiting_requests.to_string(),
            local_time(self.published_at),
        ]
    }
}

impl Named for PublishedModel {
    const KIND: &str = "service";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        vec![&self.name]
    }
}

impl Row for DraftSummary {
    const HEADINGS: &[&str] = &["ID", "TITLE", "KIND", "REVISION", "SAVED"];

    fn cells(&self) -> Vec<String> {
        let (revision, saved) = (self.revision.to_string(), local_time(self.saved_at));
        vec![short(self.id), self.title.clone(), word(&self.kind), revision, saved]
    }
}

impl Named for DraftSummary {
    const KIND: &str = "draft";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        vec![&self.title]
    }
}

impl Row for ServiceRequest {
    const HEADINGS: &[&str] = &["ID", "PATIENT", "SERVICE", "HOSPITAL", "STATUS", "TERMS"];

    fn cells(&self) -> Vec<String> {
        vec![
            short(self.id),
            party(&self.patient),
            self.service.name.clone(),
            self.service.hospital.name.clone(),
            word(&self.status),
            self.terms.as_ref().map(terms::describe).unwrap_or_default(),
        ]
    }
}

impl Named for ServiceRequest {
    const KIND: &str = "request";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        self.patient.username.as_deref().into_iter().chain([self.service.name.as_str()]).collect()
    }
}

impl Row for Certificate {
    const HEADINGS: &[&str] =
        &["NUMBER", "PATIENT", "SERVICE", "HOSPITAL", "STATUS", "LEFT", "FROM", "UNTIL"];

    fn cells(&self) -> Vec<String> {
        let reason = self.reason.as_ref().map(|reason| format!(" ({reason})"));
        vec![
            short(self.number),
            party(&self.patient),
            self.service.name.clone(),
            self.service.hospital.name.clone(),
            word(&self.status) + &reason.unwrap_or_default(),
            format!("{} of {}", self.remaining, self.terms.quota),
            local_time(self.terms.not_before),
            local_time(self.terms.expires),
        ]
    }
}

impl Named for Certificate {
    const KIND: &str = "certificate";

    fn id(&self) -> Uuid {
        self.number
    }

    fn names(&self) -> Vec<&str> {
        self.patient.username.as_deref().into_iter().chain([self.service.name.as_str()]).collect()
    }
}

impl Row for PublishedVersion {
    const HEADINGS: &[&str] = &["VERSION", "PUBLISHED"];

    fn cells(&self) -> Vec<String> {
        vec![self.version.to_string(), local_time(self.published_at)]
    }
}

impl Row for Query {
    const HEADINGS: &[&str] = &["ID", "SUBMITTED", "SERVICE", "HOSPITAL", "STATUS"];

    fn cells(&self) -> Vec<String> {
        let (service, hospital) = (self.service.clone(), self.hospital.clone());
        vec![short(self.id), local_time(self.submitted_at), service, hospital, word(&self.status)]
    }
}

impl Named for Query {
    const KIND: &str = "query";

    fn id(&self) -> Uuid {
        self.id
    }

    fn names(&self) -> Vec<&str> {
        Vec::new()
    }
}
