//! The answer that a saved patient should get.

use pmed_editor::{expected, name, patient};
use pmed_model::v2::{Expectation, Place, SavedTest};
use yew::prelude::*;

use crate::hospital::editor::controls::{button, fold, select};
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, optional_text, or_empty};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::state_choice::names;
use crate::hospital::editor::store::Part;
use crate::ui::{Checkbox, icons, set};

#[derive(PartialEq, Properties)]
pub(super) struct ExpectedProps {
    pub desk: Desk,
    pub index: usize,
}

#[component]
pub(super) fn Expected(&ExpectedProps { ref desk, index }: &ExpectedProps) -> Html {
    let is_met = desk.checks.worst(Place::Test(index)).is_none();
    let is_open = use_state(|| !is_met);
    let expect = &desk.pathway.tests[index].expect;
    let summary = html! {
        <span class="grow"><strong>{ "Should get" }</strong><span class="hint">{ expected(expect, &desk.pathway) }</span></span>
    };
    let next = !*is_open;
    let toggle = set(&is_open).reform(move |()| next);
    fold(None, (*is_open, toggle), summary, || form(desk, index, is_met))
}

fn form(desk: &Desk, index: usize, is_met: bool) -> Html {
    let (pathway, expect) = (&desk.pathway, &desk.pathway.tests[index].expect);
    let part = &desk.edit.test(index);
    let mut states = vec![(None, "Not tested".to_owned()), (Some(None), "No plan".to_owned())];
    states
        .extend(names(pathway).iter().map(|(id, name)| (Some(Some(id.clone())), name.to_string())));
    let gone = expect.state.iter().flatten().filter(|id| pathway.state_index(id).is_none());
    states.extend(gone.map(|id| (expect.state.clone(), format!("Missing: {id}"))));

    let verdict = (*desk.verdict).as_ref().and_then(|verdict| verdict.as_ref().ok());
    let accept = verdict.filter(|_| !is_met).map(|verdict| {
        let outcome = verdict.outcome.clone();
        let accept = part.set(move |test, ()| test.expect = outcome.clone());
        button(icons::CHECK, "Expect the answer it gets now", then_focus(accept, ".ed-sheet"))
    });
    html! {<>
        { select(("The best plan starts at".into(), false), states, &expect.state,
            part.set(|test, state| test.expect.state = state)) }
        <Field label="Its first treatment has the words" placeholder="Not tested" value={or_empty(expect.treatment.as_ref())}
            accept={optional_text(part.typed("treatment", |test, words| test.expect.treatment = words))} />
        { alerts(desk, expect, part) }
        if let Some(accept) = accept { <div>{ accept }</div> }
    </>}
}

fn alerts(desk: &Desk, expect: &Expectation, part: &Part<SavedTest>) -> Html {
    let alerts = &desk.pathway.alerts;
    let wanted = expect.alerts.as_deref().unwrap_or_default();
    let known = alerts.iter().map(|alert| (&alert.id, name(&alert.label).to_owned()));
    let gone = wanted.iter().filter(|id| alerts.iter().all(|alert| alert.id != **id));
    let boxes = known.chain(gone.map(|id| (id, format!("Missing: {id}")))).map(|(id, label)| {
        let (checked, id) = (wanted.contains(id), id.clone());
        let on_change = part.set(move |test, on| {
            patient::tick(test.expect.alerts.get_or_insert_default(), &id, on)
        });
        html! { <Checkbox {label} {checked} {on_change} /> }
    });
    html! {
        <div class="stack tight small">
            <Checkbox label="Exactly these alerts, and no other" checked={expect.alerts.is_some()}
                on_change={part.set(|test, on: bool| test.expect.alerts = on.then(Vec::new))} />
            <div class="ed-ticks">{ for boxes }</div>
        </div>
    }
}
