//! A service that is running out, as its patient and its hospital see it.

use pmed_client::api::joining::{Renewal, RenewalStatus};
use pmed_client::api::{Certificate, CertificateStatus};
use yew::prelude::*;

use crate::status::{party, queries_left};
use crate::terms::{TypedTerms, terms_fields};
use crate::ui::{
    Confirm, Notice, TableRow, Tone, section, table, task, toast, use_action, use_live, use_search,
};
use crate::words::date;
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct RenewalNoteProps {
    pub certificate: Certificate,
    /// None if nothing is due or asked.
    pub status: Option<RenewalStatus>,
    pub on_asked: Callback<()>,
}

/// For the patient.
#[component]
pub(crate) fn RenewalNote(
    RenewalNoteProps { certificate, status, on_asked }: &RenewalNoteProps,
) -> Html {
    let action = use_action();
    let ask = task((certificate.request, on_asked.clone()), |(request, on_asked)| async move {
        worker::ask_renewal(request).await?;
        toast("Your hospital has been asked");
        on_asked.emit(());
        Ok(())
    });
    let is_spent =
        matches!(certificate.status, CertificateStatus::Expired | CertificateStatus::UsedUp);
    let title = match status {
        Some(RenewalStatus::Asked) => {
            return html! { <Notice><p>{ "You have asked your hospital to renew this." }</p></Notice> };
        }
        Some(RenewalStatus::Approved) => {
            let text = "Your hospital has renewed this. The new certificate is on its way.";
            return html! { <Notice><p>{ text }</p></Notice> };
        }
        _ if is_spent => "This service has run out",
        Some(_) => "This service is running out",
        None => return Html::default(),
    };
    html! {
        <Notice tone={Tone::Warning} {title}>
            if !is_spent {
                <p>{ format!("It ends on {}, and you have {} queries left.",
                    date(certificate.terms.expires), queries_left(certificate)) }</p>
            }
            <div><button class="button small" onclick={action.onclick(ask)}>{ "Ask to renew" }</button></div>
            { action.status() }
        </Notice>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct RenewProps {
    pub certificate: Certificate,
    pub on_done: Callback<()>,
}

/// The hospital's one step.
#[component]
pub(crate) fn Renew(RenewProps { certificate, on_done }: &RenewProps) -> Html {
    let typed = use_state(|| TypedTerms::following(certificate.terms));
    let renew = task((certificate.request, typed.clone()), |(request, typed)| async move {
        worker::renew_service(request, typed.parse()?).await
    });
    let title = format!("Renew {} for {}?", certificate.service.name, certificate.patient.name);
    html! {
        <Confirm label="Renew" {title} task={renew} done="Service renewed" {on_done}>
            <p>{ "Their present certificate serves until the new one is issued and starts. Its unused queries are not carried over." }</p>
            { terms_fields(&typed) }
        </Confirm>
    }
}

/// For the hospital. It shows nothing while no service is running out.
#[component]
pub(crate) fn Renewals() -> Html {
    let searching = use_search();
    let load = use_live(searching.search(), worker::renewals);
    let row = |Renewal { certificate, status, .. }: &Renewal| {
        let badge = match status {
            RenewalStatus::Asked => Tone::Warning.badge("The patient has asked"),
            RenewalStatus::Approved => Tone::Info.badge("Awaiting certificate"),
            _ => Tone::Neutral.badge("Due"),
        };
        let cells = vec![
            party(&certificate.patient),
            certificate.service.name.clone().into(),
            date(certificate.terms.expires).into(),
            queries_left(certificate).into(),
            badge,
        ];
        let actions = html! { <Renew certificate={certificate.clone()} on_done={&load.reload} /> };
        TableRow { key: certificate.number.to_string(), cells, actions: Some(actions) }
    };
    let is_quiet = load.failure.is_none() && load.value.as_ref().is_none_or(|all| all.is_empty());
    if is_quiet && searching.search().offset == Some(0) {
        return Html::default();
    }
    let columns = ["Patient", "Service", "Ends", "Queries left", "Renewal"];
    let show =
        |shown: &[Renewal]| table(&columns, shown.iter().map(row).collect(), Html::default());
    section("Running out", load.view(|found| searching.page(found, show)))
}
