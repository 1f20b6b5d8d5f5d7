//! The last look before a query leaves the device.

use std::rc::Rc;

use pmed_diary::Change;
use pmed_model::v2::words::list;
use pmed_model::v2::{Question, Sent, limits};
use pmed_readings::v2::remarks;
use yew::prelude::*;

use super::action::Action;
use super::draft::{Draft, dispatch};
use super::file_card::FileState;
use super::outlook::Outlook;
use crate::patient::day_table::day_table;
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
    pub on_submit: Callback<(Question, Vec<Change>)>,
    pub on_save: Option<Callback<Vec<Change>>>,
}

fn numbers(most: usize, noun: &str) -> Vec<AttrValue> {
    (1..=most).map(|number| count(number, noun).into()).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Tried {
    Sending,
    Saving,
}

#[component]
pub(super) fn Send(SendProps { draft, outlook, help, on_submit, on_save }: &SendProps) -> Html {
    let (form, question) = (&draft.form, &outlook.question);
    let top = use_state(|| question.top);
    let tried = use_state_eq(|| None);
    let send = {
        let (draft, outlook, top) = (draft.clone(), outlook.clone(), *top);
        let (tried, on_submit) = (tried.clone(), on_submit.clone());
        move |_| {
            tried.set((!outlook.problems.is_empty()).then_some(Tried::Sending));
            if outlook.problems.is_empty() {
                let mut question = outlook.question.clone();
                (question.top, question.today) = (top, today());
                on_submit.emit((question, draft.changes()));
            }
        }
    };
    let save = on_save.clone().map(|on_save| {
        let (draft, tried, is_sound) = (draft.clone(), tried.clone(), outlook.errors.is_empty());
        move |_| {
            tried.set((!is_sound).then_some(Tried::Saving));
            if is_sound {
                on_save.emit(draft.changes());
            }
        }
    });
    let (title, problems) = match *tried {
        Some(Tried::Sending) => ("Nothing was sent yet", &outlook.problems[..]),
        Some(Tried::Saving) => ("Nothing was saved yet", &outlook.errors[..]),
        None => ("", &[][..]),
    };
    let days = question.reports.reports.len().min(limits::REPORTS);
    let is_reading = draft.uploads.iter().any(|upload| upload.state == FileState::Reading);
    let unanswered = draft.days.iter().filter(|day| outlook.unanswered.contains(&day.id));
    let unanswered: Vec<_> = unanswered.filter_map(|day| day.date()).collect();
    html! {<>
        <section class="stack" aria-label="Send">
            if let Some(sent) = &outlook.sent { { warnings(draft, question, sent) } }
            if !problems.is_empty() {
                <Notice tone={Tone::Error} {title}>{ lines(problems) }</Notice>
                { help.clone() }
            }
            <div class="intake-send">
                <button type="button" class="button primary grow" onclick={send} disabled={is_reading}>
                    { icon(icons::LOCK) }{ "Get my plans" }
                </button>
                if let Some(onclick) = save {
                    <button type="button" class="button" {onclick} disabled={is_reading}>
                        { "Only save" }
                    </button>
                }
            </div>
        </section>
        <section class="card stack">
            <h2>{ "What will be sent" }</h2>
            if let Some(sent) = &outlook.sent {
                { day_table(form, &sent.days, &unanswered) }
                if sent.days.len() > DAYS_ACROSS_A_PHONE {
                    <p class="hint intake-swipe">{ "Scroll the table sideways to see every day." }</p>
                }
            } else {
                <p class="hint">
                    { "Your days will show here, just as they will be encrypted and sent." }</p>
            }
            <div class="row">
                if let Some(newest) = question.newest.filter(|_| days > 1) {
                    <Select label="Send the last" options={numbers(days, "day")}
                        selected={newest.clamp(1, days) - 1}
                        on_change={dispatch(draft).reform(|at| Action::SendNewest(at + 1))} />
                }
                <Select label="Show at most" options={numbers(limits::TOP, "plan")} selected={*top - 1}
                    on_change={set(&top).reform(|at| at + 1)} />
            </div>
        </section>
    </>}
}

fn warnings(draft: &Draft, question: &Question, sent: &Sent) -> Html {
    let (form, newest) = (&draft.form, sent.newest());
    // A day that was skipped last week is no news, and would be warned of every day.
    let mut news = sent.clone();
    if form.is_format_2() {
        let is_new = |date| draft.days.iter().any(|day| day.date() == Some(date) && day.is_new());
        let first = sent.days.iter().position(|day| is_new(day.date));
        news.days.drain(..first.unwrap_or(sent.days.len() - 1));
    }
    // While today is still empty, it goes without saying that the diary ends before today.
    let is_awaited = draft.days.iter().any(|day| !day.is_given() && !day.is_touched());
    let remarks = if is_awaited { Vec::new() } else { remarks(form, &news, today()) };
    let remarks = [draft.merged.warnings.clone(), remarks].concat();
    let left_empty = form.daily_measurements().filter(|it| !newest.values.contains_key(&it.id));
    let left_empty: Vec<&str> = left_empty.map(|it| it.label.as_str()).collect();
    html! {<>
        if !is_awaited { { unjudged(form, question, sent) } }
        if !remarks.is_empty() {
            <Notice tone={Tone::Warning} title="Before you send">{ lines(&remarks) }</Notice>
        }
        if !left_empty.is_empty() && !is_awaited {
            <p class="hint">{ format!("The answer will go without: {}.", list(&left_empty)) }</p>
        }
    </>}
}
