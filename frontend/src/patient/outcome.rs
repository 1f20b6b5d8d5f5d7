//! One query: its progress, then its result, now or at any later time.

use std::rc::Rc;

use pmed_client::api::QueryStatus;
use pmed_client::v2::OpenedQuery;
use pmed_model::v2::{Explanation, Input};
use pmed_readings::v2::fhir_bundle;
use uuid::Uuid;
use yew::prelude::*;

use super::answer::AnswerView;
use super::help::{help, known_help, remember, use_known_words};
use super::record::record;
use super::running::Running;
use super::unjudged::warnings;
use crate::care::TeamNote;
use crate::route::{Route, use_go};
use crate::ui::{
    Confirm, Notice, Tone, download, icon, icons, section, sentence, task, use_action, use_load,
    use_title,
};
use crate::visit::use_visit;
use crate::words::{count, date_and_time, day, today};
use crate::worker;

#[derive(PartialEq, Properties)]
pub(crate) struct OutcomeProps {
    pub id: Uuid,
}

#[component]
pub(crate) fn Outcome(&OutcomeProps { id }: &OutcomeProps) -> Html {
    use_title("Result");
    use_known_words();
    let load = use_load(id, |id| async move {
        worker::open_query(id).await.inspect(|opened| remember(id, &opened.intake))
    });
    let (action, go) = (use_action(), use_go());
    let patient = use_visit().account.map(|account| account.name).unwrap_or_default();
    let content = load.view(|opened| {
        let OpenedQuery { query, intake, input, sent, answer, .. } = &**opened;
        let heading = html! {
            <div class="stack tight">
                <h1>{ intake.title() }</h1>
                <p class="hint">
                    <span class="print-only">{ format!("{patient} · ") }</span>
                    { format!("{} · version {} · {}", query.hospital, query.model.version,
                        date_and_time(query.submitted_at)) }
                </p>
            </div>
        };
        let again = task(go.clone(), move |go| async move {
            let id = worker::resend_sample(id).await?;
            go.emit(Route::Outcome { id });
            Ok(())
        });
        // Waiting can take minutes when a server is away, so the words do not wait for a failure.
        let help = intake.form().filter(|_| load.failure.is_none()).map(|form| help(Some(form)));
        html! {<>
            if let Some(answer) = answer {
                <AnswerView answer={Rc::new(answer.clone())} intake={Rc::new(intake.clone())}
                    input={Rc::new(input.clone())} sent={sent.clone().map(Rc::new)} {heading} />
                <TeamNote delivery={opened.delivery.clone()} reload={&load.reload} />
            } else if query.status.has_ended() {
                { heading }
                { unanswered(opened) }
                { help }
                <div>
                    // The diary may have newer readings than this query had.
                    if intake.form().is_some() {
                        { Route::Ask { certificate: query.certificate }.link("button", "Check and send again") }
                    } else {
                        <button class="button" onclick={action.onclick(again)}>{ "Send it again" }</button>
                    }
                </div>
                { action.status() }
            } else {
                { heading }
                <Running {id} on_end={&load.reload} />
                { help }
            }
            { entered(opened) }
            if query.status.has_ended() {
                <div class="row">
                    if answer.is_some() { { exports(opened) } }
                    if intake.form().is_some() {
                        { Route::Diary { model: query.model.model }.link("button", "Diary") }
                    }
                    <Confirm label="Delete" class="" danger=true title="Delete this result?"
                        task={task(id, worker::delete_query)} done="Result deleted"
                        on_done={go.reform(|()| Route::History)}>
                        <p>{ "What you sent for it is deleted too, but your diary stays. This cannot be undone." }</p>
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
            if load.failure.is_some() { { known_help(Some(id)) } }
            { content }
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
                { "Nothing that you sent has been judged, and it did not use up any of your \
                   queries. If you need advice now, contact your care team." }
            </p>
        </Notice>
    }
}

fn exports(opened: &Rc<OpenedQuery>) -> Html {
    let fhir = opened.assessment().map(|_| {
        let opened = opened.clone();
        Callback::from(move |_| {
            let name = format!("care-plan-{}.json", opened.query.submitted_at.date_naive());
            if let Some(bundle) = bundle(&opened) {
                download(&name, "application/fhir+json", &bundle);
            }
        })
    });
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

/// It says all that the page says.
fn bundle(opened: &OpenedQuery) -> Option<String> {
    let (answer, form, sent) = (opened.assessment()?, opened.intake.form()?, opened.sent.as_ref()?);
    let mut explanation = Explanation::of(&answer, form, sent, today(), day);
    if let Input::Reports(question) = &opened.input {
        explanation.unjudged = warnings(form, question, sent);
    }
    Some(fhir_bundle(&form.title, &answer, &explanation, opened.query.submitted_at))
}

/// An answer shows the readings itself.
fn entered(OpenedQuery { intake, input, sent, answer, .. }: &OpenedQuery) -> Html {
    let content = match (intake.form(), input, sent) {
        (Some(form), Input::Reports(question), Some(sent)) if answer.is_none() => {
            record(form, question, sent, None)
        }
        (_, Input::Sample(sample), _) => html! {
            <p class="card">{ format!("A DNA sample of {}.", count(sample.len(), "base")) }</p>
        },
        _ => return Html::default(),
    };
    section("What you sent", content)
}
