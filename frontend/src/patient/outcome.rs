//! One query: its progress, then its result, now or at any later time.

use std::rc::Rc;

use pmed_client::OpenedQuery;
use pmed_client::api::QueryStatus;
use pmed_model::{Answer, Form, Input, Intake, Report};
use pmed_readings::{care_plan, unit_label};
use uuid::Uuid;
use yew::prelude::*;

use super::AnswerView;
use super::running::Running;
use crate::route::{Route, use_go};
use crate::ui::{
    Confirm, Notice, Tone, download, icon, icons, section, sentence, task, use_action, use_load,
    use_title,
};
use crate::visit::use_visit;
use crate::words::{DATE, count, date_and_time};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct OutcomeProps {
    pub id: Uuid,
}

#[component]
pub(crate) fn Outcome(&OutcomeProps { id }: &OutcomeProps) -> Html {
    use_title("Result");
    let load = use_load(id, worker::open_query);
    let (action, go) = (use_action(), use_go());
    let patient = use_visit().account.map(|account| account.name).unwrap_or_default();
    let again = |label: String, days: Option<usize>| {
        let onclick = action.onclick(task(go.clone(), move |go| async move {
            go.emit(Route::Outcome { id: worker::ask_again(id, days).await? });
            Ok(())
        }));
        html! { <button class="button" {onclick}>{ label }</button> }
    };
    let content = load.view(|opened| {
        let OpenedQuery { query, intake, input, answer } = &**opened;
        let body = match answer {
            Some(answer) => html! {
                <AnswerView answer={Rc::new(answer.clone())} intake={Rc::new(intake.clone())}
                    retry={fewer_days(input, again, action.status())} />
            },
            None if query.status.has_ended() => html! {<>
                { unanswered(opened) }
                <div>{ again("Send it again".into(), None) }</div>
                { action.status() }
            </>},
            None => html! { <Running {id} on_end={&load.reload} /> },
        };
        html! {<>
            <div class="stack tight">
                <h1>{ intake.title() }</h1>
                <p class="hint">
                    <span class="print-only">{ format!("{patient} · ") }</span>
                    { format!("{} · version {} · {}", query.hospital, query.model.version,
                        date_and_time(query.submitted_at)) }
                </p>
            </div>
            { body }
            { sent(intake, input) }
            if query.status.has_ended() {
                <div class="row">
                    if answer.is_some() { { exports(opened) } }
                    <Confirm label="Delete" class="" danger=true title="Delete this result?"
                        task={task(id, worker::delete_query)} done="Result deleted"
                        on_done={go.reform(|()| Route::History)}>
                        <p>{ "What you sent for it is deleted too. This cannot be undone." }</p>
                    </Confirm>
                </div>
            }
        </>}
    });
    html! {
        <div class="page narrow">
            { Route::History.link("back screen-only",
                html! { <>{ icon(icons::BACK) }{ "All results" }</> }) }
            if load.value.is_none() { <h1>{ "Result" }</h1> }
            { content }
        </div>
    }
}

fn fewer_days(input: &Input, again: impl Fn(String, Option<usize>) -> Html, status: Html) -> Html {
    let days = match input {
        Input::Reports { reports, .. } if reports.reports.len() > 1 => reports.reports.len(),
        _ => return Html::default(),
    };
    let choice = |kept: usize| match kept {
        1 => again("Try the last day only".into(), Some(1)),
        _ => again(format!("Try the last {kept} days"), Some(kept)),
    };
    let mut choices = vec![days - 1, days / 2, 1];
    choices.dedup();
    html! {
        <div class="stack screen-only">
            <hr />
            <p class="hint">
                { "You can also ask again without the oldest days. Each try uses one query." }
            </p>
            <div class="row">{ for choices.into_iter().map(choice) }</div>
            { status }
        </div>
    }
}

fn unanswered(OpenedQuery { query, .. }: &OpenedQuery) -> Html {
    let (tone, title) = match query.status {
        QueryStatus::Cancelled => (Tone::Neutral, "This query was cancelled"),
        _ => (Tone::Error, "This query could not be answered"),
    };
    html! {
        <Notice {tone} {title}>
            if let Some(problem) = &query.failure { <p>{ sentence(&problem.detail) }</p> }
            <p>
                { "It did not use up any of your queries. If you need advice now, contact your \
                   care team." }
            </p>
        </Notice>
    }
}

fn exports(opened: &Rc<OpenedQuery>) -> Html {
    let fhir = match &opened.answer {
        Some(Answer::Plans { plans }) if !plans.is_empty() => {
            let (plans, opened) = (plans.clone(), opened.clone());
            Some(Callback::from(move |_| {
                let asked = opened.query.submitted_at;
                let bundle = care_plan(opened.intake.title(), &plans, asked);
                download(
                    &format!("care-plan-{}.json", asked.date_naive()),
                    "application/fhir+json",
                    &bundle,
                );
            }))
        }
        _ => None,
    };
    html! {<>
        <button class="button" onclick={|_| _ = gloo::utils::window().print()}>
            { icon(icons::PRINT) }{ "Print" }
        </button>
        if let Some(onclick) = fhir {
            <button class="button" {onclick}>
                { icon(icons::DOWNLOAD) }{ "Export for my clinic (FHIR)" }
            </button>
        }
    </>}
}

fn sent(intake: &Intake, input: &Input) -> Html {
    let content = match (intake, input) {
        (Intake::Pathway(form), Input::Reports { reports, .. }) => readings(form, &reports.reports),
        (_, Input::Sample(sample)) => {
            html! {
                <p class="card">{ format!("A DNA sample of {}.", count(sample.len(), "base")) }</p>
            }
        }
        _ => return Html::default(),
    };
    section("What you sent", content)
}

/// A day to a row, which wraps on a phone and on paper however many measurements there are.
fn readings(form: &Form, days: &[Report]) -> Html {
    let day = |report: &Report| {
        let values = form.measurements.iter().map(|measurement| {
            let value = report.values.get(&measurement.id);
            html! {
                <div>
                    <dt>{ &measurement.label }</dt>
                    if let Some(value) = value {
                        <dd>{ format!("{value} {}", unit_label(&measurement.unit)) }</dd>
                    } else {
                        <dd class="muted">{ "Missing" }</dd>
                    }
                </div>
            }
        });
        let present = form.findings.iter().filter(|finding| report.findings.contains(&finding.id));
        let present: Vec<&str> = present.map(|finding| finding.label.as_str()).collect();
        html! {
            <li class="sent-day">
                <h3>{ report.date.format(DATE).to_string() }</h3>
                <dl class="facts numeric">
                    { for values }
                    if !present.is_empty() {
                        <div><dt>{ "Also noted" }</dt><dd>{ present.join(", ") }</dd></div>
                    }
                </dl>
            </li>
        }
    };
    html! { <ol class="card flush plain-list">{ for days.iter().map(day) }</ol> }
}
