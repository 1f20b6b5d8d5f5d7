//! A problem as a line of text.

use pmed_editor::Problem;
use pmed_model::v2::{Level, Place, Severity};
use yew::prelude::*;

use super::desk::Desk;
use crate::ui::{Tone, icon, icons};

/// The most problems in one list.
pub(super) const SHOWN: usize = 50;

pub(super) fn tone(severity: Severity) -> Tone {
    match severity {
        Severity::Error => Tone::Error,
        Severity::Warning => Tone::Warning,
    }
}

pub(super) fn level_tone(level: Level) -> Tone {
    match level {
        Level::Emergency => Tone::Error,
        Level::Notice => Tone::Info,
        _ => Tone::Warning,
    }
}

/// The problems of one place, for its own form.
pub(super) fn problems_at(desk: &Desk, place: Place) -> Html {
    let line = |problem: &Problem| {
        html! {
            <p class={classes!("ed-problem", tone(problem.severity).class())}>
                { icon(icons::ALERT) }<span>{ &problem.text }</span>
            </p>
        }
    };
    // One element however many there are, so that the fields below it keep their state.
    html! { <div class="ed-problems">{ for desk.checks.at(place).take(SHOWN).map(line) }</div> }
}

pub(super) fn flag(desk: &Desk, place: Place) -> Option<Html> {
    desk.checks.worst(place).map(|worst| match worst {
        Severity::Error => Tone::Error.badge("To mend"),
        Severity::Warning => Tone::Warning.badge("Warning"),
    })
}
