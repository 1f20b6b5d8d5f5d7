//! The live checks, each leading to what it is about.

use pmed_editor::{Problem, counted};
use pmed_model::{Place, Severity, limits};
use yew::prelude::*;

use super::pathway::{Desk, DeskProps};
use crate::ui::{Tone, icon, icons};

const SHOWN: usize = 50;

pub(super) fn tone(severity: Severity) -> Tone {
    match severity {
        Severity::Error => Tone::Error,
        Severity::Warning => Tone::Warning,
    }
}

/// The problems of one place, for its own form.
pub(super) fn problems_at(desk: &Desk, place: Place) -> Html {
    html! {
        for problem in desk.checks.at(place).take(SHOWN) {
            <p class={classes!("ed-problem", tone(problem.severity).class())}>
                { icon(icons::ALERT) }<span>{ &problem.text }</span>
            </p>
        }
    }
}

#[component]
pub(super) fn CheckList(DeskProps { desk }: &DeskProps) -> Html {
    let checks = &desk.checks;
    let tally = |severity, noun| {
        let count = checks.count(severity);
        html! { if count > 0 { { tone(severity).badge(counted(count, noun)) } } }
    };
    let item = |problem: &Problem| {
        html! {
            <li>
                <button type="button" class={classes!("ed-problem", tone(problem.severity).class())}
                    onclick={desk.go_to(problem.place).reform(|_| ())}>
                    { icon(icons::ALERT) }
                    <span><strong>{ &problem.subject }{ ": " }</strong>{ &problem.text }</span>
                </button>
            </li>
        }
    };
    let limit = counted(limits::PATHS, "path");
    let paths = checks.paths.map_or("paths not counted".to_owned(), |paths| {
        format!("{} of {limit}", counted(paths, "").trim_end_matches([' ', 's']))
    });
    html! {
        <section class="ed-checks" aria-label="Checks">
            <div class="row between">
                <div class="row" role="status">
                    if checks.problems.is_empty() { { Tone::Success.badge("No problems") } }
                    { tally(Severity::Error, "error") }
                    { tally(Severity::Warning, "warning") }
                </div>
                <div class="row hint numeric">
                    <span>{ counted(desk.pathway.states.len(), "state") }{ " ·" }</span>
                    <span>{ counted(desk.pathway.transitions.len(), "transition") }{ " ·" }</span>
                    <span>{ paths }</span>
                    if let Some(paths) = checks.paths {
                        <progress aria-label="Paths, against their limit" value={paths.to_string()}
                            max={limits::PATHS.to_string()} />
                    }
                </div>
            </div>
            if !checks.problems.is_empty() {
                <ul class="plain-list">
                    { for checks.problems.iter().take(SHOWN).map(item) }
                    if checks.problems.len() > SHOWN {
                        <li class="hint">{ format!("And {} more.", checks.problems.len() - SHOWN) }</li>
                    }
                </ul>
            }
        </section>
    }
}
