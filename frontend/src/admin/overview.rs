use pmed_client::api::{Engine, Search, Status};
use pmed_client::issuing::Waiting;
use yew::prelude::*;

use super::hospitals::{hospital_table, waits};
use crate::status::{party, period};
use crate::ui::{
    Confirm, Empty, Notice, PAGE_SIZE, Page, TableRow, Tone, facts, icons, section, sentence,
    table, task, two_lines, use_live, use_search,
};
use crate::words::count;
use crate::worker;

#[component]
pub(crate) fn Overview() -> Html {
    let status = use_live((), |()| worker::status());
    let searching = use_search();
    let requests = use_live(searching.search(), worker::awaiting_certificate);
    let hospitals = use_live(Search::page(None, PAGE_SIZE, 0), worker::hospitals);
    let to_issue = requests.view(|found| {
        searching.page(found, |waiting| {
        let rows = waiting.iter().map(|request| request_row(request, &requests.reload)).collect();
        let empty = html! {
            <Empty icon={icons::CERTIFICATE} title="No certificates to issue">
                <p>{ "A patient's request appears here once their hospital has approved it." }</p>
            </Empty>
        };
        table(&["Patient", "Service", "Period", "Queries", "Proof"], rows, empty)
    })
    });
    let to_approve = hospitals.view(|all| {
        let waiting = all.iter().filter(|hospital| waits(hospital));
        hospital_table(waiting, &hospitals.reload, "No hospitals are waiting")
    });
    html! {
        <Page title="Overview" lead="The state of the service, and what is waiting for you.">
            { status.view(|status| health(status)) }
            { section("Certificates to issue", to_issue) }
            { section("Hospitals to approve", to_approve) }
        </Page>
    }
}

fn request_row(waiting: &Waiting, reload: &Callback<()>) -> TableRow {
    let Waiting { request, evidence, was_revoked, .. } = waiting;
    let tone = if evidence.is_proof() { Tone::Success } else { Tone::Warning };
    let kind = match (was_revoked, request.certificate) {
        (true, _) => "An earlier certificate was revoked",
        (_, Some(_)) => "Renewal",
        _ => "",
    };
    let words = sentence(evidence.describe());
    let proof = two_lines(tone.badge(words.trim_end_matches('.').to_owned()), kind);
    let service = two_lines(request.service.name.clone(), request.service.hospital.name.clone());
    let period = Html::from(request.terms.as_ref().map(period).unwrap_or_default());
    let quota = Html::from(request.terms.map(|terms| terms.quota).unwrap_or_default());
    let actions = html! {
        <Confirm label="Issue" class="small primary" title="Issue this certificate?"
            task={task(request.id, worker::issue)} done="Certificate issued" on_done={reload}>
            { facts(vec![
                ("Patient", party(&request.patient)),
                ("Service", service.clone()),
                ("Period", period.clone()),
                ("Queries", quota.clone()),
                ("Proof", proof.clone()),
            ]) }
            if !evidence.is_proof() {
                <p>{ "Only the server says that the hospital approved this. Check with the hospital." }</p>
            }
            <p class="hint">{ "It is signed in this browser. The signing key never leaves it." }</p>
        </Confirm>
    };
    let cells = vec![party(&request.patient), service, period, quota, proof];
    TableRow { key: request.id.to_string(), cells, actions: Some(actions) }
}

fn health(Status { engine, csp, queue }: &Status) -> Html {
    let tile = |name: &str, value: Html, detail: String| {
        html! {
            <div class="card tile">
                <dt>{ name }</dt><dd class="figure">{ value }</dd><dd class="hint">{ detail }</dd>
            </div>
        }
    };
    let light = |is_good: bool, text: &str| {
        let tone = if is_good { Tone::Success } else { Tone::Error };
        html! { <span class={classes!("light", tone.class())}>{ text }</span> }
    };
    let (csp_state, csp_detail) = match csp.reachable {
        true => ("Online", format!("Answered in {} ms", csp.milliseconds)),
        false => ("Offline", "Queries cannot be answered".to_owned()),
    };
    let engine = match engine {
        Engine::Garbled => "Garbled-circuit engine",
        Engine::Paillier => "Paillier engine",
    };
    let queue_detail = match queue.queued {
        0 => format!("{} running", queue.running),
        _ => format!("{} running, longest wait {} s", queue.running, queue.longest_wait_seconds),
    };
    html! {<>
        <dl class="tiles">
            { tile("CSP server", light(csp.reachable, csp_state), csp_detail) }
            { tile("Workers", light(queue.workers > 0, &queue.workers.to_string()), engine.into()) }
            { tile("Queries waiting", queue.queued.into(), queue_detail) }
            { tile("Answered (24 h)", queue.done_last_day.into(),
                count(queue.failed_last_day as usize, "failure")) }
        </dl>
        if let Some(error) = &csp.error {
            <Notice tone={Tone::Error} title="The CSP cannot be reached">
                { sentence(error) }
            </Notice>
        }
    </>}
}
