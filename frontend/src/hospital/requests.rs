//! Deciding who may use a service, and for how long.

use pmed_client::api::{Certificate, RequestStatus, ServiceRequest};
use yew::prelude::*;

use crate::status::{certificate_badge, certificate_of, party, period, queries_left};
use crate::terms::{TypedTerms, terms_fields};
use crate::ui::{
    Confirm, Empty, PAGE_SIZE, Page, TableRow, TextField, Tone, icons, pager, set, table, task,
    use_live,
};
use crate::words::date_and_time;
use crate::worker;

#[component]
pub(crate) fn Requests() -> Html {
    let load = use_live((), |()| worker::requests(Some(RequestStatus::Waiting)));
    let row = |request: &ServiceRequest| TableRow {
        key: request.id.to_string(),
        cells: vec![
            party(&request.patient),
            request.service.name.clone().into(),
            date_and_time(request.created_at).into(),
        ],
        actions: Some(html! { <Decision request={request.clone()} on_done={&load.reload} /> }),
    };
    let empty = html! {
        <Empty icon={icons::INBOX} title="No requests are waiting">
            <p>{ "When a patient asks for one of your services, you decide here." }</p>
        </Empty>
    };
    html! {
        <Page title="Requests" lead="Patients who have asked to use one of your services.">
            { load.view(|all| table(&["Patient", "Service", "Asked"], all.iter().map(row).collect(),
                empty)) }
        </Page>
    }
}

#[derive(PartialEq, Properties)]
struct DecisionProps {
    request: ServiceRequest,
    on_done: Callback<()>,
}

#[component]
fn Decision(DecisionProps { request, on_done }: &DecisionProps) -> Html {
    let typed = use_state(|| TypedTerms::from_today(90, 30));
    let approve = task((request.id, typed.clone()), |(id, typed)| async move {
        worker::approve(id, typed.parse()?).await
    });
    let (patient, service) = (&request.patient.name, &request.service.name);
    html! {<>
        <Confirm label="Approve" class="small primary"
            title={format!("Approve {patient} for {service}?")}
            task={approve} done="Approved. An administrator will issue the certificate" {on_done}>
            <p>{ "Names are not verified. Check with your patient that their username is " }
                <strong>{ request.patient.username.clone() }</strong>{ "." }</p>
            { terms_fields(&typed) }
        </Confirm>
        <Confirm label="Decline" danger=true title={format!("Decline {patient}'s request?")}
            task={task(request.id, worker::decline)} done="Request declined" {on_done}>
            <p>{ format!("They will see that their request for {service} was declined.") }</p>
        </Confirm>
    </>}
}

#[component]
pub(crate) fn Patients() -> Html {
    let load = use_live((), |()| async {
        futures::try_join!(worker::requests(None), worker::all_certificates())
    });
    let (text, page) = (use_state(String::new), use_state_eq(|| 0));
    let on_input = {
        let page = page.setter();
        set(&text).reform(move |text| {
            page.set(0);
            text
        })
    };
    let wanted = text.trim().to_lowercase();
    let is_shown = |request: &&ServiceRequest| {
        let ServiceRequest { patient, service, .. } = request;
        let mut names = [&patient.name, &service.name].into_iter().chain(&patient.username);
        request.terms.is_some() && names.any(|name| name.to_lowercase().contains(&wanted))
    };
    let list = load.view(|loaded| {
        let (requests, certificates) = &**loaded;
        let skipped = (*page * PAGE_SIZE) as usize;
        let found: Vec<_> = requests.iter().filter(is_shown).skip(skipped).collect();
        let rows = found.iter().take(PAGE_SIZE as usize).map(|request| {
            let certificate = certificate_of(request, certificates);
            patient_row(request, certificate, &load.reload)
        });
        let title = if wanted.is_empty() { "No patients yet" } else { "No patient matches" };
        let empty = html! {
            <Empty icon={icons::PERSON} {title}>
                <p>{ "Patients appear here once you approve their request." }</p>
            </Empty>
        };
        html! {<>
            { table(&["Patient", "Service", "Period", "Queries left", "Status"], rows.collect(),
                empty) }
            { pager(&page, found.len()) }
        </>}
    });
    html! {
        <Page title="Patients"
            lead="You see who uses a service, but never their readings or results.">
            <div class="filters">
                <TextField label="Search" kind="search" placeholder="Patient or service"
                    value={(*text).clone()} {on_input} />
            </div>
            { list }
        </Page>
    }
}

fn patient_row(
    request: &ServiceRequest,
    certificate: Option<&Certificate>,
    reload: &Callback<()>,
) -> TableRow {
    let has_ended = request.status == RequestStatus::Ended;
    let status = match certificate {
        _ if has_ended => Tone::Neutral.badge("Ended"),
        Some(certificate) => certificate_badge(certificate),
        None => Tone::Info.badge("Awaiting certificate"),
    };
    let terms = certificate.map(|certificate| certificate.terms).or(request.terms);
    let (patient, service) = (&request.patient.name, &request.service.name);
    let cells = vec![
        party(&request.patient),
        service.into(),
        terms.as_ref().map(period).unwrap_or_default().into(),
        certificate.map_or("–".into(), queries_left).into(),
        status,
    ];
    let actions = (!has_ended).then(|| html! {
        <Confirm label="End service" danger=true title={format!("End {service} for {patient}?")}
            task={task(request.id, worker::end_service)} done="Service ended" on_done={reload}>
            <p>
                { "Their queries are refused from now on. They keep their past results, and can \
                   ask again." }
            </p>
        </Confirm>
    });
    TableRow { key: request.id.to_string(), cells, actions }
}
