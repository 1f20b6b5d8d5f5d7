//! A test patient's answer, which stays in sight below the panel's scrolling part.

use pmed_editor::{Verdict, name};
use pmed_model::v2::{Plan, limits};
use yew::prelude::*;

use crate::hospital::editor::controls::select;
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::problems::level_tone;
use crate::ui::{Notice, Tone};

pub(crate) fn outcome(desk: &Desk) -> Html {
    html! {
        <div class="ed-result stack tight" role="group" aria-label="Answer" aria-live="polite"
            tabindex={desk.verdict.is_some().then_some("0")}>
            { match &*desk.verdict {
                None => html! {},
                Some(Err(problem)) => html! { <Notice tone={Tone::Warning}><p>{ problem }</p></Notice> },
                Some(Ok(verdict)) => answer(desk, verdict),
            } }
        </div>
    }
}

fn answer(desk: &Desk, verdict: &Verdict) -> Html {
    let alerts = verdict.alerts.iter().map(|&(index, day)| (&desk.pathway.alerts[index], day));
    let is_pressing = alerts.clone().any(|(alert, _)| alert.level.is_pressing());
    let notes = html! { for note in &verdict.notes { <p class="hint">{ note }</p> } };
    html! {<>
        for (alert, day) in alerts {
            <p class={classes!("ed-raised", level_tone(alert.level).class())}>
                <strong>{ alert.level.words() }{ ": " }</strong>{ name(&alert.label) }{ format!(", on day {day}") }
            </p>
        }
        if verdict.plans.is_empty() {
            <Notice tone={Tone::Warning} title="No plan">{ notes }</Notice>
        } else {
            if is_pressing { <p class="hint">{ "The alert sets these plans aside." }</p> }
            { plans(desk, verdict) }
            { notes }
        }
        if !verdict.workings.is_empty() {
            <dl class="ed-workings">
                for (label, value) in &verdict.workings { <dt>{ label }</dt><dd>{ value }</dd> }
            </dl>
        }
    </>}
}

fn plans(desk: &Desk, verdict: &Verdict) -> Html {
    let lit = if desk.view.plan < verdict.plans.len() { desk.view.plan } else { 0 };
    let tops = (1..=limits::TOP).map(|top| (top, top.to_string())).collect();
    let on_top = desk.show.on(|view, top| view.top = top);
    html! {<>
        <ol class="plain-list stack tight" aria-label="Test plans, best first">
            for (index, (_, plan)) in verdict.plans.iter().enumerate() {
                <li>
                    <button type="button" class="ed-plan" aria-pressed={(index == lit).to_string()}
                        onclick={desk.show.on(move |view, _| view.plan = index)}>
                        <span class="ed-rank">{ index + 1 }</span>
                        { summary(plan) }
                    </button>
                </li>
            }
        </ol>
        <div class="ed-top">{ select(("Most plans".into(), false), tops, &desk.view.top, on_top) }</div>
    </>}
}

fn summary(plan: &Plan) -> Html {
    html! {
        <span class="grow">
            <strong>{ &plan.state }<span class="muted">{ format!(" · weight {}", plan.weight) }</span></strong>
            for step in &plan.steps {
                <span>
                    { step.treatment.as_deref().unwrap_or("No treatment") }
                    <span class="muted">{ " → " }{ &step.state }</span>
                </span>
            }
        </span>
    }
}
