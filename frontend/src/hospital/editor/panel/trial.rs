//! A test patient: made-up days, and the plans that they would get.

use pmed_editor::{Day, Example, Test, Trial, Verdict, name};
use pmed_model::{Plan, limits};
use web_sys::File;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::hospital::editor::controls::{button, icon_button};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::pathway::{Desk, DeskProps};
use crate::ui::{
    Checkbox, FileButton, Notice, Select, TextField, Tone, icon, icons, read_small_file, sentence,
};

#[component]
pub(super) fn TestPatient(DeskProps { desk }: &DeskProps) -> Html {
    let failure = use_state(|| None::<String>);
    let load = {
        let (failure, show, pathway) = (failure.setter(), desk.show.clone(), desk.pathway.clone());
        Callback::from(move |bytes: Result<Vec<u8>, String>| {
            let days = bytes.and_then(|bytes| Trial::read_days(&bytes, &pathway).map_err(sentence));
            failure.set(days.map(|days| show.run(|view| view.trial.days = days)).err());
        })
    };
    let on_files = {
        let load = load.clone();
        move |mut files: Vec<File>| {
            let load = load.clone();
            spawn_local(async move { load.emit(read_small_file(files.remove(0)).await) });
        }
    };
    let trial = &desk.view.trial;
    let add_day = desk.show.click(|view| view.trial.days.extend(view.trial.days.last().cloned()));
    let tops: Vec<AttrValue> = (1..=limits::TOP).map(|top| top.to_string().into()).collect();
    html! {<>
        <div class="stack tight">
            <h2>{ "Test patient" }</h2>
            <p class="hint">{ "Enter days of readings to see the plans light up. Nothing is sent or saved." }</p>
        </div>
        <div class="row">
            if let Some(example) = Example::titled(&desk.pathway.title) {
                { button(icons::PERSON, "Example patient", load.reform(|()| Ok(example.input.into()))) }
            }
            <FileButton class="small" accept=".json,application/json" {on_files}>
                { icon(icons::UPLOAD) }{ "Reports file" }
            </FileButton>
        </div>
        if let Some(failure) = &*failure { <Notice tone={Tone::Error}><p>{ failure }</p></Notice> }
            <div class="stack">
                for (index, entered) in trial.days.iter().enumerate() { { day(desk, index, entered) } }
                <div class="row between">
                    if trial.days.len() < limits::REPORTS {
                        { button(icons::PLUS, "Add a day", then_focus(add_day, ".ed-day .field:first-child input")) }
                    }
                    <div class="ed-top">
                        <Select label="Plans" options={tops} selected={trial.top - 1}
                            on_change={desk.show.on(|view, option: usize| view.trial.top = option + 1)} />
                    </div>
                </div>
            </div>
    </>}
}

/// The plans, which sit below the panel's scrolling part.
pub(super) fn outcome(desk: &Desk) -> Html {
    html! {
        <div class="ed-result" aria-live="polite">
            { match &*desk.verdict {
                None => html! {},
                Some(Err(problem)) => html! { <Notice tone={Tone::Warning}><p>{ problem }</p></Notice> },
                Some(Ok(verdict)) => result(desk, verdict),
            } }
        </div>
    }
}

fn day(desk: &Desk, index: usize, day: &Day) -> Html {
    let values = desk.pathway.measurements.iter().map(|measurement| {
        let id = measurement.id.clone();
        let unit = Test::Measurement(id.clone()).unit(&desk.pathway);
        let unit = if unit.is_empty() { unit } else { format!(" ({unit})") };
        let value = day.values.get(&id).cloned().unwrap_or_default();
        let on_input = desk.show.on(move |view, typed| {
            _ = view.trial.days.get_mut(index).map(|day| day.values.insert(id.clone(), typed))
        });
        html! {
            <TextField label={format!("{}{unit}", name(&measurement.label))} {value} {on_input}
                error={day.value(measurement).err().map(AttrValue::from)} />
        }
    });
    let findings = desk.pathway.findings.iter().map(|finding| {
        let id = finding.id.clone();
        let on_change = desk.show.on(move |view, present| {
            let Some(Day { findings, .. }) = view.trial.days.get_mut(index) else { return };
            _ = if present { findings.insert(id.clone()) } else { findings.remove(&id) };
        });
        let checked = day.findings.contains(&finding.id);
        html! { <Checkbox label={name(&finding.label).to_owned()} {checked} {on_change} /> }
    });
    let remove = desk.show.click(move |view| {
        if index < view.trial.days.len() {
            view.trial.days.remove(index);
        }
        view.trial.days.resize(view.trial.days.len().max(1), Day::default());
    });
    let title = format!("Day {}", index + 1);
    html! {
        <div class="ed-case ed-day" role="group" aria-label={title.clone()}>
            <div class="row">
                <h3 class="grow">{ title }</h3>
                { icon_button(icons::TRASH, &format!("Remove day {}", index + 1), then_focus(remove, ".ed-sheet")) }
            </div>
            { for values }
            <div class="small">{ for findings }</div>
        </div>
    }
}

fn result(desk: &Desk, verdict: &Verdict) -> Html {
    if verdict.plans.is_empty() {
        let mut days = 1..=desk.view.trial.days.len();
        let reason = match days.find(|day| !verdict.fits.iter().any(|fits| fits.contains(day))) {
            Some(day) => format!(
                "Day {day} fits no state. Look for a missing reading, or a gap between ranges."
            ),
            None => {
                "Each day fits a state, but no path goes through those states in that order. A \
                state takes one day, unless it can last several."
                    .to_owned()
            }
        };
        return html! { <Notice tone={Tone::Warning} title="No plan matches"><p>{ reason }</p></Notice> };
    }
    let lit = if desk.view.plan < verdict.plans.len() { desk.view.plan } else { 0 };
    html! {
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
    }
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
