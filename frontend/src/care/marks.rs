//! A result's urgency, in a line and as a mark. Shape and words carry it, not colour alone.

use pmed_client::care::{Entry, Triage, Urgency};
use yew::prelude::*;

use crate::patient::level_mark;
use crate::ui::Tone;
use crate::words::{date, day};

pub(super) fn class(urgency: Urgency) -> &'static str {
    match urgency {
        Urgency::Emergency => "is-emergency",
        Urgency::Urgent => "is-urgent",
        Urgency::Referred => "is-referred",
        Urgency::Notice => "is-notice",
        Urgency::Routine => "is-routine",
        _ => "is-unknown",
    }
}

pub(super) fn gist(Triage { urgency, flags, standing, .. }: &Triage) -> Html {
    html! {
        <div class="triage">
            for flag in flags {
                <p>
                    { level_mark(flag.level) }{ " " }<strong>{ &flag.label }</strong>
                    { format!(", {}", day(flag.date)) }
                </p>
            }
            if let Some(standing) = standing {
                <p>
                    if *urgency <= Urgency::Referred { { Tone::Warning.badge(urgency.words()) }{ " " } }
                    { standing }
                </p>
            }
        </div>
    }
}

/// One mark for each result, oldest first.
pub(super) fn strip(entries: &[Entry]) -> Html {
    let words =
        |entry: &Entry| format!("{}: {}", date(entry.asked_at), entry.triage.urgency.words());
    let all: Vec<String> = entries.iter().map(words).collect();
    html! {
        if !all.is_empty() {
            <span class="strip" role="img" aria-label={all.join(". ")}>
                for (entry, title) in entries.iter().zip(all.clone()) {
                    <span class={class(entry.triage.urgency)} {title}>{ entry.triage.urgency.letter() }</span>
                }
            </span>
        }
    }
}
