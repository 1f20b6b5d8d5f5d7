//! Who uses a hospital's services.

use pmed_client::api::{
    Certificate, CertificateSearch, CertificateStatus, Party, RequestStatus, Search, Service,
    ServiceRequest,
};
use uuid::Uuid;
use yew::prelude::*;

use crate::joining::Renew;
use crate::status::{certificate_badge, party, period, queries_left};
use crate::ui::{Confirm, Empty, Page, TableRow, Tone, icons, table, task, use_live, use_search};
use crate::worker;

#[component]
pub(crate) fn Patients() -> Html {
    let searching = use_search();
    let load = use_live(searching.search(), |search| async {
        let Search { text, limit, offset, .. } = search.clone();
        futures::try_join!(
            worker::search_requests(RequestStatus::Approved, search),
            worker::certificates(CertificateSearch { text, status: None, limit, offset }),
        )
    });
    let list = load.view(|loaded| {
        let (awaiting, certificates) = &**loaded;
        let title = if searching.is_filtered() { "No patient matches" } else { "No patients yet" };
        let empty = html! {
            <Empty icon={icons::PERSON} {title}>
                <p>{ "Patients appear here once they join, or you approve their request." }</p>
            </Empty>
        };
        let longer = awaiting.len().max(certificates.len());
        searching.page(&vec![(); longer], |page| {
            let awaiting =
                awaiting.iter().take(page.len()).map(|it| awaiting_row(it, &load.reload));
            let certified = (certificates.iter().take(page.len()))
                .filter(|certificate| certificate.status != CertificateStatus::Renewed)
                .map(|certificate| certified_row(certificate, &load.reload));
            let columns = ["Patient", "Service", "Period", "Queries left", "Status"];
            table(&columns, awaiting.chain(certified).collect(), empty)
        })
    });
    html! {
        <Page title="Patients"
            lead="You see who uses a service, but only those results that they choose to share.">
            <div class="filters">{ searching.field("Patient or service") }</div>
            { list }
        </Page>
    }
}

fn awaiting_row(request: &ServiceRequest, reload: &Callback<()>) -> TableRow {
    let ServiceRequest { id, patient, service, terms, .. } = request;
    let cells = vec![
        party(patient),
        service.name.clone().into(),
        terms.as_ref().map(period).unwrap_or_default().into(),
        "–".into(),
        Tone::Info.badge("Awaiting certificate"),
    ];
    TableRow { key: id.to_string(), cells, actions: Some(end(*id, patient, service, reload)) }
}

fn certified_row(certificate: &Certificate, reload: &Callback<()>) -> TableRow {
    let Certificate { number, request, patient, service, terms, status, .. } = certificate;
    let cells = vec![
        party(patient),
        service.name.clone().into(),
        period(terms).into(),
        queries_left(certificate).into(),
        certificate_badge(certificate),
    ];
    let actions = (*status != CertificateStatus::Ended).then(|| {
        html! {<>
            if *status != CertificateStatus::Retired {
                <Renew certificate={certificate.clone()} on_done={reload} />
            }
            { end(*request, patient, service, reload) }
        </>}
    });
    TableRow { key: number.to_string(), cells, actions }
}

fn end(request: Uuid, patient: &Party, service: &Service, reload: &Callback<()>) -> Html {
    html! {
        <Confirm label="End service" danger=true
            title={format!("End {} for {}?", service.name, patient.name)}
            task={task(request, worker::end_service)} done="Service ended" on_done={reload}>
            <p>
                { "Their queries are refused from now on. They keep their past results, and can \
                   ask again." }
            </p>
        </Confirm>
    }
}
