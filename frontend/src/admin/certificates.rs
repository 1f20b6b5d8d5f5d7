use gloo::timers::future::TimeoutFuture;
use pmed_client::api::{Certificate, CertificateSearch, CertificateStatus};
use yew::prelude::*;

use crate::status::{CERTIFICATE_STATES, certificate_badge, party, period, queries_left};
use crate::terms::{TypedTerms, terms_fields};
use crate::ui::{
    Confirm, Empty, PAGE_SIZE, Page, Select, TableRow, TextField, icons, pager, set, table, task,
    two_lines, use_live,
};
use crate::worker;

#[component]
pub(crate) fn Certificates() -> Html {
    let text = use_state(String::new);
    let filter = use_state(|| 0_usize);
    let page = use_state_eq(|| 0);
    use_effect_with(((*text).clone(), *filter), {
        let page = page.setter();
        move |_| page.set(0)
    });
    let search = CertificateSearch {
        text: Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        status: filter.checked_sub(1).map(|index| CERTIFICATE_STATES[index].0),
        limit: Some(PAGE_SIZE + 1),
        offset: Some(*page * PAGE_SIZE),
    };
    let is_filtered = search.text.is_some() || search.status.is_some();
    let found = use_live(search, |search| async {
        if search.text.is_some() {
            // The next keystroke drops this before it asks.
            TimeoutFuture::new(200).await;
        }
        worker::certificates(search).await
    });
    let states = CERTIFICATE_STATES.iter().map(|(_, name, _)| *name);
    let options: Vec<AttrValue> = ["All"].into_iter().chain(states).map(Into::into).collect();
    let list = found.view(|certificates| {
        let shown = certificates.iter().take(PAGE_SIZE as usize);
        let rows = shown.map(|certificate| row(certificate, &found.reload)).collect();
        let (title, advice) = match is_filtered {
            true => ("No certificate matches", "Try part of a name, or another status."),
            false => ("No certificates yet", "Issue them from the overview."),
        };
        let empty = html! { <Empty icon={icons::CERTIFICATE} {title}><p>{ advice }</p></Empty> };
        html! {<>
            { table(&["Patient", "Service", "Period", "Queries left", "Status"], rows, empty) }
            { pager(&page, certificates.len()) }
        </>}
    });
    html! {
        <Page title="Certificates" lead="Those that expire soonest come first.">
            <div class="filters">
                <TextField label="Search" kind="search" value={(*text).clone()}
                    on_input={set(&text)}
                    placeholder="Patient, hospital, service or number" />
                <Select label="Status" {options} selected={*filter} on_change={set(&filter)} />
            </div>
            { list }
        </Page>
    }
}

fn row(certificate: &Certificate, reload: &Callback<()>) -> TableRow {
    let Certificate { service, number, .. } = certificate;
    let short_number = format!("No. {}", &number.to_string()[..8]);
    let cells = vec![
        party(&certificate.patient),
        two_lines(service.name.clone(), service.hospital.name.clone()),
        two_lines(period(&certificate.terms), short_number),
        queries_left(certificate).into(),
        two_lines(certificate_badge(certificate), certificate.reason.clone().unwrap_or_default()),
    ];
    let actions = html! { <Actions certificate={certificate.clone()} on_done={reload} /> };
    TableRow { key: number.to_string(), cells, actions: Some(actions) }
}

#[derive(PartialEq, Properties)]
struct ActionsProps {
    certificate: Certificate,
    on_done: Callback<()>,
}

#[component]
fn Actions(ActionsProps { certificate, on_done }: &ActionsProps) -> Html {
    use CertificateStatus::{Active, Expired, NotYetValid, Revoked, UsedUp};
    let terms = certificate.terms;
    let days = (terms.expires - terms.not_before).num_days();
    let typed = use_state(|| TypedTerms::from_today(days, terms.quota));
    let reason = use_state(String::new);
    let renew = task((certificate.number, typed.clone()), |(number, typed)| async move {
        worker::renew(number, typed.parse()?).await
    });
    let revoke = task((certificate.number, reason.trim().to_owned()), |(number, reason)| {
        worker::revoke(number, Some(reason).filter(|reason| !reason.is_empty()))
    });
    let whose = format!("{}'s certificate?", certificate.patient.name);
    html! {<>
        if matches!(certificate.status, Active | NotYetValid | UsedUp | Expired | Revoked) {
            <Confirm label="Renew" title={format!("Renew {whose}")} task={renew}
                done="Certificate renewed" {on_done}>
                <p>{ format!("A new certificate for {} replaces this one at once. Agree \
                              its terms with {}.",
                    certificate.service.name, certificate.service.hospital.name) }</p>
                { terms_fields(&typed) }
            </Confirm>
        }
        if matches!(certificate.status, Active | NotYetValid | UsedUp) {
            <Confirm label="Revoke" danger=true title={format!("Revoke {whose}")} task={revoke}
                done="Certificate revoked" {on_done}>
                <p>{ format!("Their queries to {} will be refused from now on. They keep \
                              their past results.",
                    certificate.service.name) }</p>
                <TextField label="Reason (optional)" value={(*reason).clone()}
                    on_input={set(&reason)}
                    hint="The patient and the hospital see it. It is not encrypted." />
            </Confirm>
        }
    </>}
}
