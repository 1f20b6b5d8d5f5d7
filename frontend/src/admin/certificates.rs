use pmed_client::api::{Certificate, CertificateSearch, CertificateStatus, Search, Terms};
use yew::prelude::*;

use crate::status::{CERTIFICATE_STATES, certificate_badge, party, period, queries_left};
use crate::ui::{
    Confirm, Empty, Page, Select, TableRow, TextField, icons, set, table, task, two_lines,
    use_live, use_search,
};
use crate::worker;

#[component]
pub(crate) fn Certificates() -> Html {
    let (searching, filter) = (use_search(), use_state(|| 0_usize));
    use_effect_with(*filter, {
        let first_page = searching.first_page();
        move |_| first_page.emit(())
    });
    let Search { text, limit, offset, .. } = searching.search();
    let status = filter.checked_sub(1).map(|index| CERTIFICATE_STATES[index].0);
    let is_filtered = searching.is_filtered() || status.is_some();
    let found = use_live(CertificateSearch { text, status, limit, offset }, worker::certificates);
    let states = CERTIFICATE_STATES.iter().map(|(_, name, _)| *name);
    let options: Vec<AttrValue> = ["All"].into_iter().chain(states).map(Into::into).collect();
    let list = found.view(|certificates| {
        let (title, advice) = match is_filtered {
            true => ("No certificate matches", "Try part of a name, or another status."),
            false => ("No certificates yet", "Issue them from the overview."),
        };
        let empty = html! { <Empty icon={icons::CERTIFICATE} {title}><p>{ advice }</p></Empty> };
        searching.page(certificates, |shown| {
            let rows = shown.iter().map(|certificate| row(certificate, &found.reload)).collect();
            table(&["Patient", "Service", "Period", "Queries left", "Status"], rows, empty)
        })
    });
    html! {
        <Page title="Certificates" lead="Those that expire soonest come first.">
            <div class="filters">
                { searching.field("Patient, hospital, service or number") }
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
    use CertificateStatus::{Active, NotYetValid, Revoked, UsedUp};
    let reason = use_state(String::new);
    let rest = Terms { quota: certificate.remaining, ..certificate.terms };
    let restore = task(certificate.number, move |number| worker::renew(number, rest));
    let revoke = task((certificate.number, reason.trim().to_owned()), |(number, reason)| {
        worker::revoke(number, Some(reason).filter(|reason| !reason.is_empty()))
    });
    let whose = format!("{}'s certificate?", certificate.patient.name);
    html! {<>
        if certificate.status == Revoked && rest.check(chrono::Utc::now()).is_ok() {
            <Confirm label="Restore" title={format!("Restore {whose}")} task={restore}
                done="Certificate restored" {on_done}>
                <p>{ format!("A new certificate gives them what was left of {}. Only {} can give more.",
                    certificate.service.name, certificate.service.hospital.name) }</p>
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
