use pmed_editor::{Owner, describe, name};
use pmed_model::v2::Place;
use yew::prelude::*;

use super::heading::heading;
use crate::hospital::editor::cases::cases;
use crate::hospital::editor::controls::button;
use crate::hospital::editor::desk::{Desk, FIRST_FIELD};
use crate::hospital::editor::field::{Field, optional_text, text};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::problems::problems_at;
use crate::ui::{Checkbox, icon, icons};

pub(super) fn view(desk: &Desk, index: usize) -> Html {
    let (state, part) = (&desk.pathway.states[index], desk.edit.state(index));
    html! {<>
        { heading(desk, "State") }
        <Field label="Name" class="ed-first" value={state.label.clone()}
            accept={text(part.typed("label", |state, label| state.label = label))} />
        <div class="stack tight small">
            <Checkbox label="Start: every path begins here" checked={state.id == desk.pathway.start}
                on_change={desk.edit.start_at(&state.id)} />
            <Checkbox label="Final: plans end here" checked={state.is_final}
                on_change={part.set(|state, on| state.is_final = on)} />
            <Checkbox label="Can last several days in a row" checked={state.stay}
                on_change={part.set(|state, on| state.stay = on)} />
        </div>
        <Field label="Advice for the patient" rows="2" placeholder="Optional"
            value={state.advice.clone().unwrap_or_default()}
            accept={optional_text(part.typed("advice", |state, advice| state.advice = advice))} />
        <div class="stack tight">
            <h3>{ "Applies when" }</h3>
            <p class="hint">{ if state.when.is_empty() {
                "With no case, no patient is ever matched here, but plans can pass through."
            } else {
                "A day fits if it passes every test of any one case. A missing reading fails."
            } }</p>
        </div>
        { cases(desk, Owner::State(index), "Add a case") }
        { problems_at(desk, Place::State(index)) }
        { onward(desk, index) }
    </>}
}

fn onward(desk: &Desk, index: usize) -> Html {
    let (pathway, state) = (&desk.pathway, &desk.pathway.states[index]);
    let leaving = pathway.transitions.iter().enumerate().filter(|(_, t)| t.from == state.id);
    let items = leaving.map(|(number, transition)| {
        let to = pathway
            .state_index(&transition.to)
            .map_or(&transition.to, |to| &pathway.states[to].label);
        let open = then_focus(desk.go_to(Place::Transition(number)), FIRST_FIELD);
        html! {
            <button type="button" class="ed-link" onclick={open.reform(|_| ())}>
                { icon(icons::NEXT) }
                <span class="grow">
                    <strong>{ name(to) }</strong>
                    <span class="hint">
                        { transition.treatment.as_deref().unwrap_or("No treatment") }
                        { format!(" · weight {}", transition.weight) }
                    </span>
                    if let Some(cases) = &transition.when {
                        <span class="hint">{ "Only if: " }{ describe(cases, pathway) }</span>
                    }
                </span>
            </button>
        }
    });
    let add = then_focus(desk.open(|session, ()| session.add_transition()), FIRST_FIELD);
    html! {
        if !state.is_final {
            <div class="stack tight"><h3>{ "Leads to" }</h3>{ for items }</div>
            <div>{ button(icons::PLUS, "Add a transition", add) }</div>
        }
    }
}
