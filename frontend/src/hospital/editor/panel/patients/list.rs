use pmed_editor::{expected, name};
use pmed_model::v2::Place;
use yew::prelude::*;

use crate::hospital::editor::controls::button;
use crate::hospital::editor::desk::{DeskProps, Patient};
use crate::hospital::editor::focus::then_focus;
use crate::ui::{TextField, Tone, icons, set};

/// A longer list gets a filter.
const FEW: usize = 8;

#[component]
pub(super) fn PatientList(DeskProps { desk }: &DeskProps) -> Html {
    let filter = use_state(String::new);
    let (tests, wanted) = (&desk.pathway.tests, filter.trim().to_lowercase());
    let fails = |index| desk.checks.failed().iter().any(|it| it.place == Place::Test(index));
    let mut listed: Vec<usize> = (0..tests.len()).collect();
    listed.retain(|&index| tests[index].name.to_lowercase().contains(&wanted));
    listed.sort_by_key(|&index| !fails(index));
    let row = |index: usize| {
        let test = &tests[index];
        let badge = match &desk.checks.failures {
            None => Tone::Neutral.badge("Not run"),
            Some(_) if fails(index) => Tone::Error.badge("Fails"),
            Some(_) if test.expect == Default::default() => Tone::Warning.badge("Untested"),
            Some(_) => Tone::Success.badge("Passes"),
        };
        html! {
            <li>
                <button type="button" class="ed-link" onclick={desk.go_to(Place::Test(index)).reform(|_| ())}>
                    <span class="grow">
                        <strong>{ name(&test.name) }</strong>
                        <span class="hint">{ expected(&test.expect, &desk.pathway) }</span>
                    </span>
                    { badge }
                </button>
            </li>
        }
    };
    let try_one =
        then_focus(desk.show.click(|view| view.open_patient(Patient::Unsaved)), ".ed-sheet");
    html! {<>
        <div class="row between"><h2>{ "Test patients" }</h2>{ button(icons::PLUS, "Try a patient", try_one) }</div>
        <p class="hint">{ "Made-up patients, each with the answer that they should get. They are saved \
            with the pathway and run again at every edit. No real patient sees them." }</p>
        if tests.len() > FEW || !filter.is_empty() {
            <TextField label="Find a test patient" kind="search" value={(*filter).clone()} on_input={set(&filter)} />
        }
        <ul class="plain-list stack tight" aria-label="Saved test patients">{ for listed.into_iter().map(row) }</ul>
    </>}
}
