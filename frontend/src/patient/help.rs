//! The hospital's words on when to get help at once, which must not depend on a server.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use pmed_client::api::{Certificate, CertificateStatus, ModelKind};
use pmed_model::v2::{Form, Intake};
use uuid::Uuid;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::ui::{icon, icons};
use crate::worker;

const TITLE: &str = "When to get help at once";
/// For a pathway that has no words of its own.
const GENERAL: &str = "If you feel very unwell, call your emergency number now. Do not wait for an \
                       answer here.";

thread_local! {
    /// By certificate or query. They tell of an illness, so they stay in memory.
    static KNOWN: RefCell<BTreeMap<Uuid, Option<String>>> = RefCell::default();
    static HAS_FETCHED: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn remember(id: Uuid, intake: &Intake) {
    let words = intake.form().and_then(|form| form.emergency.clone());
    KNOWN.with_borrow_mut(|known| known.insert(id, words));
}

/// Fetches the words of all the patient's services while the servers can still be reached.
#[hook]
pub(super) fn use_known_words() {
    let update = use_force_update();
    use_effect_with((), |()| {
        spawn_local(async move {
            if HAS_FETCHED.replace(true) {
                return;
            }
            let certificates = worker::all_certificates().await;
            let mut is_whole = certificates.is_ok();
            for certificate in certificates.into_iter().flatten().filter(is_for_readings) {
                let number = certificate.number;
                if KNOWN.with_borrow(|known| known.contains_key(&number)) {
                    continue;
                }
                match worker::emergency_words(certificate).await {
                    Ok(words) => _ = KNOWN.with_borrow_mut(|known| known.insert(number, words)),
                    Err(_) => is_whole = false,
                }
                update.force_update();
            }
            HAS_FETCHED.set(is_whole);
        });
    });
}

fn is_for_readings(Certificate { service, status, .. }: &Certificate) -> bool {
    let is_over = matches!(status, CertificateStatus::Ended | CertificateStatus::Renewed);
    service.kind == ModelKind::Pathway && !is_over
}

/// The words of a certificate or a query. If it is not known, those of all that are.
pub(crate) fn known_help(id: Option<Uuid>) -> Html {
    KNOWN.with_borrow(|known| {
        let words: BTreeSet<&String> = match id.and_then(|id| known.get(&id)) {
            Some(words) => words.iter().collect(),
            None => known.values().flatten().collect(),
        };
        notice(words.into_iter().map(String::as_str).collect())
    })
}

pub(super) fn help(form: Option<&Form>) -> Html {
    notice(form.and_then(|form| form.emergency.as_deref()).into_iter().collect())
}

fn notice(mut words: Vec<&str>) -> Html {
    if words.is_empty() {
        words.push(GENERAL);
    }
    html! {
        <div class="notice help" role="note" aria-label={TITLE}>
            { icon(icons::PHONE) }
            <div class="stack tight grow">
                <strong>{ TITLE }</strong>
                for words in words { <p class="prose">{ words }</p> }
            </div>
        </div>
    }
}

/// Stays at the foot of the window while a long form scrolls.
pub(super) fn help_in_reach(form: &Form) -> Html {
    html! {
        <details class="help help-in-reach screen-only">
            <summary>{ TITLE }</summary>
            <p class="prose">{ form.emergency.as_deref().unwrap_or(GENERAL) }</p>
        </details>
    }
}
