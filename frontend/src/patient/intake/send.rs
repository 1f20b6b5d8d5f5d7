//! The last look before a query leaves the device.

use std::rc::Rc;

use pmed_model::v2::{Input, limits};
use pmed_readings::v2::{omissions, remarks};
use yew::prelude::*;

use super::action::Action;
use super::draft::{Draft, dispatch};
use super::file_card::FileState;
use super::outlook::Outlook;
use super::review;
use crate::patient::unjudged::unjudged;
use crate::ui::{Notice, Select, Tone, icon, icons, lines, set};
use crate::words::{count, today};

const DAYS_ACROSS_A_PHONE: usize = 3;

#[derive(PartialEq, Properties)]
pub(super) struct SendProps {
    pub draft: UseReducerHandle<Draft>,
    pub outlook: Rc<Outlook>,
    /// Stands beside a refusal.
    pub help: Html,
    pub on_submit: Callback<Input>,
}

fn numbers(most: usize, noun: &str) -> Vec<AttrValue> {
    (1..=most).map(|number| count(number, noun).into()).collect()
}

#[component]
pub(super) fn Send(SendProps { draft, outlook, help, on_submit }: &SendProps) -> Html {
    let (form, question) = (&draft.form, &outlook.question);
    let top = use_state(|| question.top);
    let was_refused = use_state_eq(|| false);
    let onclick = {
        let (outlook, top) = (outlook.clone(), *top);
        let (was_refused, on_submit) = (was_refused.clone(), on_submit.clone());
        move |_| {
            was_refused.set(!outlook.problems.is_empty());
            if outlook.problems.is_empty() {
                let mut question = outlook.question.clone();
                (question.top, question.today) = (top, today());
                on_submit.emit(Input::Reports(question));
            }
        }
    };
    let days = question.reports.reports.len().min(limits::REPORTS);
    let newest = question
        .newest
        .filter(|_| days > 1 && (!draft.uploads.is_empty() || draft.newest.is_some()));
    let preview = outlook.sent.as_ref().map(|sent| {
        let unanswered = draft.days.iter().filter(|day| outlook.unanswered.contains(&day.id));
        let unanswered: Vec<_> = unanswered.filter_map(|day| day.date()).collect();
        // Findings are answered here, so there is nothing to remark on when none is ticked.
        let mut measured = (**form).clone();
        measured.findings.clear();
        let remarks = [
            draft.merged.warnings.clone(),
            remarks(form, sent, today()),
            omissions(&measured, sent),
        ];
        let remarks = remarks.concat();
        html! {<>
            { review::table(form, &sent.days, &unanswered) }
            if sent.days.len() > DAYS_ACROSS_A_PHONE {
                <p class="hint intake-swipe">{ "Scroll the table sideways to see every day." }</p>
            }
            { review::charts(form, &sent.days) }
            { unjudged(form, question, sent) }
            if !remarks.is_empty() {
                <Notice tone={Tone::Warning} title="Before you send">{ lines(&remarks) }</Notice>
            }
        </>}
    });
    html! {
        <section class="card stack">
            <h2>{ "Check and send" }</h2>
            if let Some(newest) = newest {
                <div class="intake-narrow">
                    <Select label="Send the last" options={numbers(days, "day")}
                        selected={newest.clamp(1, days) - 1}
                        on_change={dispatch(draft).reform(|at| Action::SendNewest(at + 1))} />
                </div>
            }
            if let Some(preview) = preview {
                { preview }
            } else {
                <p class="hint">
                    { "Your days will show here, just as they will be encrypted and sent." }</p>
            }
            if *was_refused && !outlook.problems.is_empty() {
                <Notice tone={Tone::Error} title="Nothing was sent yet">{ lines(&outlook.problems) }</Notice>
                { help.clone() }
            }
            <div class="intake-send">
                <Select label="Show at most" options={numbers(limits::TOP, "plan")} selected={*top - 1}
                    on_change={set(&top).reform(|at| at + 1)} />
                <button type="button" class="button primary" {onclick}
                    disabled={draft.uploads.iter().any(|upload| upload.state == FileState::Reading)}>
                    { icon(icons::LOCK) }{ "Get my plans" }
                </button>
            </div>
        </section>
    }
}
