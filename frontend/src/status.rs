//! The API's states in users' words.

use chrono::Utc;
use pmed_client::api::joining::Renewal;
use pmed_client::api::{Certificate, CertificateStatus, ModelKind, Party, ServiceRequest, Terms};
use yew::prelude::*;

use crate::ui::{Tone, icons, two_lines};
use crate::words::{count, date};

pub(crate) const CERTIFICATE_STATES: [(CertificateStatus, &str, Tone); 8] = [
    (CertificateStatus::Active, "Active", Tone::Success),
    (CertificateStatus::NotYetValid, "Not started", Tone::Info),
    (CertificateStatus::Expired, "Expired", Tone::Neutral),
    (CertificateStatus::UsedUp, "No queries left", Tone::Warning),
    (CertificateStatus::Revoked, "Revoked", Tone::Error),
    (CertificateStatus::Ended, "Ended", Tone::Neutral),
    (CertificateStatus::Renewed, "Replaced", Tone::Neutral),
    (CertificateStatus::Retired, "Retired", Tone::Neutral),
];

pub(crate) fn certificate_badge(certificate: &Certificate) -> Html {
    let days = (certificate.terms.expires - Utc::now()).num_days();
    if certificate.status == CertificateStatus::Active && days < Renewal::NOTICE.num_days() {
        return Tone::Warning.badge(match days {
            ..=0 => "Expires within a day".to_owned(),
            _ => format!("Expires in {}", count(days as usize, "day")),
        });
    }
    let state = CERTIFICATE_STATES.iter().find(|(status, ..)| *status == certificate.status);
    state.map(|(_, text, tone)| tone.badge(*text)).unwrap_or_default()
}

/// The one that serves now, which after a renewal ahead is not the newest.
pub(crate) fn certificate_of<'a>(
    request: &ServiceRequest,
    all: &'a [Certificate],
) -> Option<&'a Certificate> {
    let mut own = all.iter().filter(|certificate| certificate.request == request.id);
    let serving = own.clone().find(|certificate| certificate.status == CertificateStatus::Active);
    serving.or_else(|| own.find(|certificate| Some(certificate.number) == request.certificate))
}

pub(crate) fn period(terms: &Terms) -> String {
    format!("{} to {}", date(terms.not_before), date(terms.expires))
}

pub(crate) fn queries_left(certificate: &Certificate) -> String {
    format!("{} of {}", certificate.remaining, certificate.terms.quota)
}

/// Names can repeat, so the username goes with it.
pub(crate) fn party(party: &Party) -> Html {
    two_lines(party.name.clone(), party.username.clone().unwrap_or_default())
}

pub(crate) fn kind_icon(kind: ModelKind) -> &'static str {
    match kind {
        ModelKind::Pathway => icons::PATHWAY,
        ModelKind::Pattern => icons::DNA,
    }
}

pub(crate) fn kind_name(kind: ModelKind) -> &'static str {
    match kind {
        ModelKind::Pathway => "Treatment pathway",
        ModelKind::Pattern => "DNA test",
    }
}
