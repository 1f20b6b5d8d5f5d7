//! The services that a patient has, and those that they can ask for.

use pmed_client::api::joining::Renewal;
use pmed_client::api::{
    Certificate, CertificateStatus, ModelKind, RequestStatus, Search, Service, ServiceRequest,
};
use yew::prelude::*;

use super::help::{known_help, use_known_words};
use crate::care::Sharing;
use crate::joining::RenewalNote;
use crate::route::{Route, use_go};
use crate::status::{
    certificate_badge, certificate_of, kind_icon, kind_name, period, queries_left,
};
use crate::ui::{
    Confirm, Empty, Page, Tone, facts, icon, icons, sentence, task, use_live, use_search,
};
use crate::words::date;
use crate::worker;

#[component]
pub(crate) fn MyServices() -> Html {
    use_known_words();
    let load = use_live((), |()| async {
        futures::try_join!(
            worker::requests(None),
            worker::all_certificates(),
            worker::renewals(Search::default())
        )
    });
    let list = load.view(|loaded| {
        let (requests, certificates, renewals) = &**loaded;
        let certificate_of = |request: &ServiceRequest| certificate_of(request, certificates);
        let is_superseded = |old: &ServiceRequest| {
            let same_service = |new: &&ServiceRequest| new.service.model == old.service.model;
            requests.iter().filter(same_service).any(|new| new.created_at > old.created_at)
        };
        let mut shown: Vec<_> = requests.iter().filter(|request| !is_superseded(request)).collect();
        shown.sort_by_key(|request| {
            let status = certificate_of(request).map(|certificate| certificate.status);
            let is_usable = status == Some(CertificateStatus::Active);
            (!is_open(request), !is_usable, &request.service.name)
        });
        html! {
            if shown.is_empty() {
                <div class="card">
                    <Empty icon={icons::PULSE} title="You have no services yet">
                        <p>
                            { "Open your hospital's invitation, or find its service and ask to use it." }
                        </p>
                        { Route::Directory.link("button primary", "Find a service") }
                    </Empty>
                </div>
            } else {
                <div class="grid">
                    { for shown.iter().map(|request| service_card(request, certificate_of(request),
                        renewals, &load.reload)) }
                </div>
            }
        }
    });
    html! {
        <Page title="My care" width="narrow"
            lead="What you enter is encrypted on this device. Only you can read your results, \
                  unless you share them.">
            if load.failure.is_some() { { known_help(None) } }
            { list }
        </Page>
    }
}

fn is_open(request: &ServiceRequest) -> bool {
    !matches!(request.status, RequestStatus::Declined | RequestStatus::Ended)
}

fn heading(service: &Service) -> Html {
    html! {
        <div class="heading">
            <span class="emblem">{ icon(kind_icon(service.kind)) }</span>
            <div><h2>{ &service.name }</h2><p class="hint">{ &service.hospital.name }</p></div>
        </div>
    }
}

fn service_card(
    request: &ServiceRequest,
    certificate: Option<&Certificate>,
    renewals: &[Renewal],
    reload: &Callback<()>,
) -> Html {
    let (badge, note) = match (request.status, certificate) {
        (RequestStatus::Waiting, _) => {
            (Tone::Info.badge("Requested"), Some("Your hospital has yet to decide.".into()))
        }
        (RequestStatus::Declined, _) => (
            Tone::Neutral.badge("Declined"),
            Some("Your hospital declined this request. Your care team can tell you why.".into()),
        ),
        (RequestStatus::Ended, _) => (
            Tone::Neutral.badge("Ended"),
            Some("Your past results are still under Results.".into()),
        ),
        (_, None) => (
            Tone::Info.badge("Approved"),
            Some("You can start once your certificate has been issued.".into()),
        ),
        (_, Some(certificate)) => (certificate_badge(certificate), obstacle(certificate)),
    };
    let certificate = certificate.filter(|_| is_open(request));
    let mut details = vec![("Status", badge)];
    if let Some(certificate) = certificate {
        details.push(("Period", period(&certificate.terms).into()));
        details.push(("Queries left", queries_left(certificate).into()));
    }
    let active = certificate.filter(|certificate| certificate.status == CertificateStatus::Active);
    let refused =
        certificate.filter(|_| active.is_none() && request.service.kind == ModelKind::Pathway);
    let pathway = certificate.filter(|_| request.service.kind == ModelKind::Pathway);
    let ask = active.map(|active| Route::Ask { certificate: active.number });
    let renewal =
        renewals.iter().find(|it| it.certificate.request == request.id).map(|it| it.status);
    let start = match request.service.kind {
        ModelKind::Pathway => "Enter readings",
        ModelKind::Pattern => "Test a sample",
    };
    html! {
        <article key={request.id.to_string()} class="card stack service">
            { heading(&request.service) }
            { facts(details) }
            if let Some(note) = note { <p class="hint prose">{ note }</p> }
            if let Some(certificate) = certificate {
                <RenewalNote certificate={certificate.clone()} status={renewal} on_asked={reload} />
            }
            if let Some(refused) = refused { { known_help(Some(refused.number)) } }
            if let Some(certificate) = pathway { <Sharing certificate={certificate.clone()} /> }
            if is_open(request) {
                <div class="row end">
                    if let Some(ask) = ask {
                        { ask.link("button primary wide", start) }
                    }
                    if pathway.is_some() {
                        { Route::Diary { model: request.service.model }.link("button", "Diary") }
                    }
                    <Confirm label="Withdraw" class="quiet"
                        title={format!("Withdraw from {}?", request.service.name)}
                        task={task(request.id, worker::end_service)} done="You have withdrawn"
                        on_done={reload}>
                        <p>
                            { "You keep your past results. To use it again you would need to ask \
                               your hospital again." }
                        </p>
                    </Confirm>
                </div>
            }
        </article>
    }
}

/// Why a certificate cannot be used, and what to do.
fn obstacle(certificate: &Certificate) -> Option<String> {
    let cause = match certificate.status {
        CertificateStatus::Active => return None,
        CertificateStatus::NotYetValid => {
            return Some(format!("You can start on {}.", date(certificate.terms.not_before)));
        }
        CertificateStatus::Expired => return Some("The service period is over.".into()),
        CertificateStatus::UsedUp => return Some("You have used all your queries.".into()),
        CertificateStatus::Revoked => match &certificate.reason {
            Some(reason) => {
                sentence(format!("The administrator revoked your certificate: {reason}"))
            }
            None => "The administrator revoked your certificate.".into(),
        },
        CertificateStatus::Ended | CertificateStatus::Renewed | CertificateStatus::Retired => {
            "This service is no longer offered.".into()
        }
    };
    Some(cause + " Contact your care team if you still need it.")
}

#[component]
pub(crate) fn Directory() -> Html {
    let searching = use_search();
    let load = use_live(searching.search(), |search| async {
        futures::try_join!(worker::search_services(search), worker::requests(None))
    });
    let on_done = use_go().reform(|()| Route::MyServices);
    let list = load.view(|loaded| {
        let (services, requests) = &**loaded;
        let card = |service: &Service| {
            let is_mine = requests.iter().any(|r| r.service.model == service.model && is_open(r));
            html! {
                <article key={service.model.to_string()} class="card stack service">
                    { heading(service) }
                    <div class="row between">
                        <span class="hint">{ kind_name(service.kind) }</span>
                        if is_mine {
                            { Route::MyServices.link("button quiet",
                                html! { <>{ icon(icons::CHECK) }{ "In My care" }</> }) }
                        } else {
                            <Confirm label="Ask to join" class="primary"
                                title={format!("Ask to join {}?", service.name)}
                                task={task(service.model, worker::ask)} done="Request sent"
                                on_done={&on_done}>
                                <p>
                                    { &service.hospital.name }
                                    { " and the operator of this site will see your name and \
                                       that you use this service, but not your readings or \
                                       results." }
                                </p>
                            </Confirm>
                        }
                    </div>
                </article>
            }
        };
        searching.page(services, |shown| {
            let cards: Vec<Html> = shown.iter().map(card).collect();
            html! {
                if cards.is_empty() {
                    <div class="card">
                        <Empty icon={icons::SEARCH} title="No service found">
                            <p>
                                { "Ask your care team for the name under which their service is \
                                   listed." }
                            </p>
                        </Empty>
                    </div>
                } else {
                    <div class="grid">{ for cards.into_iter() }</div>
                }
            }
        })
    });
    html! {
        <Page title="Find a service" width="narrow" lead="Your hospital decides on each request.">
            { searching.field("Service or hospital") }
            { list }
        </Page>
    }
}
