//! Deciding who may use a service, and for how long.

use pmed_client::api::{RequestStatus, ServiceRequest};
use yew::prelude::*;

use crate::joining::Renewals;
use crate::status::party;
use crate::terms::{TypedTerms, terms_fields};
use crate::ui::{Confirm, Empty, Page, TableRow, icons, table, task, use_live, use_search};
use crate::words::date_and_time;
use crate::worker;

#[component]
pub(crate) fn Requests() -> Html {
    let searching = use_search();
    let load =
        use_live(searching.search(), |it| worker::search_requests(RequestStatus::Waiting, it));
    let title =
        if searching.is_filtered() { "No request matches" } else { "No new requests are waiting" };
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
        <Empty icon={icons::INBOX} {title}>
            <p>{ "When a patient asks for one of your services, you decide here." }</p>
        </Empty>
    };
    html! {
        <Page title="Requests" lead="Patients who have asked to use a service, or to go on using it.">
            <Renewals />
            <div class="filters">{ searching.field("Patient or service") }</div>
            { load.view(|found| searching.page(found, |shown| {
                table(&["Patient", "Service", "Asked"], shown.iter().map(row).collect(), empty)
            })) }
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
    let typed = use_state(|| TypedTerms::from_today(30));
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
