//! The live checks, each leading to what it is about.

use pmed_editor::{Gap, Gaps, Problem, counted};
use pmed_model::v2::{Expectation, Place, Severity, words};
use yew::prelude::*;

use super::controls::button;
use super::desk::{Desk, DeskProps, Patient};
use super::focus::{focus, then_focus};
use super::gaps::use_gaps;
use super::mistypes::{Mistype, use_mistypes};
use super::problems::{SHOWN, tone};
use crate::ui::{Tone, icon, icons};

#[component]
pub(super) fn CheckList(DeskProps { desk }: &DeskProps) -> Html {
    let (checks, mistypes, search) = (&desk.checks, use_mistypes(), use_gaps(&desk.pathway));
    let errors = checks.count(Severity::Error);
    let gaps = search.gaps.as_deref().filter(|_| errors == 0);
    let found = gaps.map_or(&[][..], |gaps| &gaps.found);
    let (failed, warnings) = (checks.failed().len(), checks.count(Severity::Warning) + found.len());
    let is_searching = errors == 0 && !search.is_current;
    let is_cut_short = gaps.is_some_and(|gaps| !gaps.is_finished) || search.failure.is_some();
    let count = mistypes.len() + errors + failed + warnings;

    let mistype = |Mistype { field, label, text }: &Mistype| {
        let selector = format!("#{field}");
        html! { <li>{ line(Tone::Error, label, text, (move |()| focus(&selector)).into()) }</li> }
    };
    let item = |problem: &Problem| html! { <li>{ problem_line(desk, problem) }</li> };
    let gap = |gap: &Gap| {
        html! {
            <li class="ed-gap" inert={is_searching}>
                { problem_line(desk, &gap.problem) }{ gap_button(desk, gap) }
            </li>
        }
    };
    let (grave, mild) = checks.problems.split_at(errors);
    let items = (mistypes.iter().map(mistype))
        .chain(grave.iter().chain(checks.failed()).map(item))
        .chain(found.iter().map(gap))
        .chain(mild.iter().map(item));
    let tally =
        |tone: Tone, count: usize, noun| (count > 0).then(|| tone.badge(counted(count, noun)));
    html! {
        <section class="ed-checks" aria-label="Checks">
            <div class="row between">
                <div class="row" role="status">
                    { tally(Tone::Error, errors + mistypes.len(), "error") }
                    { tally(Tone::Error, failed, "failing test") }
                    { tally(Tone::Warning, warnings, "warning") }
                    if is_cut_short {
                        { Tone::Warning.badge("Gap search unfinished") }
                    } else if is_searching {
                        { Tone::Neutral.badge("Looking for gaps…") }
                    } else if count == 0 {
                        { Tone::Success.badge("No problems") }
                    }
                    if errors + failed == 0 && !desk.pathway.tests.is_empty() {
                        { Tone::Success.badge(format!("{} passed", counted(desk.pathway.tests.len(), "test"))) }
                    }
                </div>
                { size(desk) }
            </div>
            <div class="ed-findings">
                <ul class="plain-list">
                    { for items.take(SHOWN) }
                    if count > SHOWN { <li class="hint">{ format!("And {} more.", count - SHOWN) }</li> }
                </ul>
                if let Some(failure) = &search.failure { <p class="hint">{ failure }</p> }
                if errors > 0 {
                    <p class="hint">{ "Test patients and the search for gaps wait until the errors are mended." }</p>
                } else {
                    { unsearched(gaps) }
                }
            </div>
        </section>
    }
}

fn line(tone: Tone, subject: &str, text: &str, on_click: Callback<()>) -> Html {
    html! {
        <button type="button" class={classes!("ed-problem", tone.class())} onclick={on_click.reform(|_| ())}>
            { icon(icons::ALERT) }<span><strong>{ subject }{ ": " }</strong>{ text }</span>
        </button>
    }
}

fn problem_line(desk: &Desk, problem: &Problem) -> Html {
    let subject = match problem.place {
        Place::Test(_) => format!("Test patient “{}”", problem.subject),
        _ => problem.subject.clone(),
    };
    line(tone(problem.severity), &subject, &problem.text, desk.go_to(problem.place))
}

fn gap_button(desk: &Desk, Gap { reports, name, .. }: &Gap) -> Html {
    let tests = &desk.pathway.tests;
    let (reports, name, count) = (reports.clone(), name.clone(), tests.len());
    let (label, open) = match tests.iter().position(|test| test.reports == reports) {
        Some(saved) => ("Open its test patient", desk.go_to(Place::Test(saved))),
        None if desk.pathway.is_format_2() => (
            "Make it a test patient",
            desk.both(
                move |session, ()| {
                    session.save_patient(&name, reports.clone(), Expectation::default())
                },
                move |view| view.open_patient(Patient::Saved(count)),
            ),
        ),
        None => (
            "Try this patient",
            desk.show.click(move |view| {
                view.unsaved = reports.clone();
                view.open_patient(Patient::Unsaved);
            }),
        ),
    };
    button(icons::PERSON, label, then_focus(open, ".ed-sheet"))
}

fn unsearched(gaps: Option<&Gaps>) -> Html {
    html! {
        <details class="hint">
            <summary>{ "Where the search for gaps has not looked" }</summary>
            <p>{ gaps.map_or("It has yet to finish.".to_owned(), |gaps| gaps.unsearched.join(" ")) }</p>
        </details>
    }
}

fn size(desk: &Desk) -> Html {
    let paths = desk.checks.paths.map(|total| words::paths(total, u64::MAX));
    html! {
        <div class="row hint numeric">
            <span>{ counted(desk.pathway.states.len(), "state") }{ " ·" }</span>
            <span>{ counted(desk.pathway.transitions.len(), "transition") }{ " ·" }</span>
            <span>{ paths.unwrap_or("paths not counted".into()) }</span>
        </div>
    }
}
