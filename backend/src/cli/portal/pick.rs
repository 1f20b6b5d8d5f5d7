//! Finding what the user means by a name or by the start of an id.

use std::collections::HashSet;

use anyhow::Result;
use pmed_client::Session;
use pmed_client::api::{
    Certificate, CertificateSearch, CertificateStatus, PublishedModel, RequestStatus, Search,
    ServiceRequest,
};
use uuid::Uuid;

use super::output::{Row, table, word};
use crate::cli::bad_input;

/// Fewer characters of an id would match by accident.
const SHORTEST_ID: usize = 4;

pub(super) trait Named: Row {
    /// What it is called in a message.
    const KIND: &str;

    fn id(&self) -> Uuid;

    /// What else it can be asked for by.
    fn names(&self) -> Vec<&str>;
}

/// The one item that `typed` names. `listed_by` is the command that lists them.
pub(super) fn pick<T: Named>(items: Vec<T>, typed: &str, listed_by: &str) -> Result<T> {
    pick_preferring(items, typed, listed_by, |_| true)
}

/// One of the hospital's own.
pub(super) async fn pick_service(session: &Session, typed: &str) -> Result<PublishedModel> {
    pick(session.models().await?, typed, "pmed hospital services")
}

/// A request's id. A name means the request that has `status`, or else the one still open.
pub(super) async fn pick_request(
    session: &Session,
    typed: &str,
    status: Option<RequestStatus>,
) -> Result<Uuid> {
    if let Ok(id) = typed.parse() {
        return Ok(id);
    }
    let current = |request: &ServiceRequest| match status {
        Some(status) => request.status == status,
        None => !matches!(request.status, RequestStatus::Declined | RequestStatus::Ended),
    };
    let listed_by = format!("pmed {} requests", word(&session.account().role));
    let mut search = Search::default();
    search.text = Some(typed.into());
    Ok(pick_preferring(session.search_requests(None, &search).await?, typed, &listed_by, current)?
        .id)
}

/// A certificate's number. A name means the active certificate, or else the latest one.
pub(super) async fn pick_certificate(session: &Session, typed: &str) -> Result<Uuid> {
    if let Ok(number) = typed.parse() {
        return Ok(number);
    }
    let search = CertificateSearch { text: Some(typed.trim().into()), ..Default::default() };
    let mut found = session.certificates(&search).await?;
    // The list has the active ones first, then the rest from newest to oldest.
    let mut seen = HashSet::new();
    found.retain(|one| {
        seen.insert((one.patient.id, one.service.model)) || is_id(one, &typed.trim().to_lowercase())
    });
    let listed_by = format!("pmed {} certificates", word(&session.account().role));
    let active = |one: &Certificate| one.status == CertificateStatus::Active;
    Ok(pick_preferring(found, typed, &listed_by, active)?.number)
}

/// As [`pick`], but where a name fits several, those that are not `current` give way.
fn pick_preferring<T: Named>(
    mut items: Vec<T>,
    typed: &str,
    listed_by: &str,
    current: impl Fn(&T) -> bool,
) -> Result<T> {
    let (kind, wanted) = (T::KIND, typed.trim().to_lowercase());
    // Other people choose names, so a name must never capture what was meant as an id.
    if items.iter().any(|item| is_id(item, &wanted)) {
        items.retain(|item| is_id(item, &wanted) || wanted.len() < 8 && has_name(item, &wanted));
    } else {
        items.retain(|item| has_name(item, &wanted));
        if items.iter().any(&current) {
            items.retain(current);
        }
    }
    if items.len() > 1 {
        let choices = table(&items)?;
        return Err(bad_input(format!(
            "{typed:?} fits more than one {kind}; use an id:\n{choices}"
        )));
    }
    items.pop().ok_or_else(|| bad_input(format!("there is no {kind} {typed:?}; see `{listed_by}`")))
}

fn is_id(item: &impl Named, wanted: &str) -> bool {
    wanted.len() >= SHORTEST_ID && item.id().to_string().starts_with(wanted)
}

fn has_name(item: &impl Named, wanted: &str) -> bool {
    item.names().iter().any(|name| name.to_lowercase() == wanted)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, Debug, PartialEq)]
    struct Item(u32, &'static str);

    impl Row for Item {
        const HEADINGS: &[&str] = &["NAME"];

        fn cells(&self) -> Vec<String> {
            vec![self.1.into()]
        }
    }

    impl Named for Item {
        const KIND: &str = "item";

        fn id(&self) -> Uuid {
            Uuid::from_fields(self.0, 0, 0, &[0; 8])
        }

        fn names(&self) -> Vec<&str> {
            vec![self.1]
        }
    }

    #[test]
    fn a_name_or_an_id_must_fit_exactly_one() {
        let items = [
            Item(0xaaaa_0001, "Asthma"),
            Item(0xaaaa_0002, "Gout"),
            Item(0xbbbb_0003, "gout"),
            Item(0xcccc_0004, "aaaa0001"),
        ];
        let find = |typed| pick(items.to_vec(), typed, "list").map_err(|error| error.to_string());
        assert_eq!(find(" ASTHMA").unwrap(), items[0]);
        assert_eq!(find("bbbb").unwrap(), items[2]);
        assert_eq!(find("aaaa0001").unwrap(), items[0]);
        assert!(find("aaaa").unwrap_err().contains("more than one"));
        assert!(find("gout").unwrap_err().contains("more than one"));
        for unknown in ["", "bbb", "Asth"] {
            assert!(find(unknown).unwrap_err().contains("there is no item"));
        }
        let current = |item: &Item| item.1 == "Gout";
        assert_eq!(pick_preferring(items.to_vec(), "gout", "list", current).unwrap(), items[1]);
    }
}
