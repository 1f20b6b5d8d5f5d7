//! One case of a state: its ranges and findings.

use pmed_editor::{Bound, Side, Test};
use pmed_model::{Case, Number, limits};
use yew::prelude::*;

use super::form::unused_vitals;
use crate::hospital::editor::controls::{Menu, NameForm, icon_button, menu_item};
use crate::hospital::editor::field::{Field, optional_number};
use crate::hospital::editor::focus::then_focus;
use crate::hospital::editor::pathway::Desk;
use crate::hospital::editor::store::Part;
use crate::ui::{Select, icons};

pub(super) fn view(desk: &Desk, state: usize, index: usize) -> Html {
    let cases = &desk.pathway.states[state].when;
    let case = &cases[index];
    let part = desk.edit.part(format!("case {state} {index}"), move |pathway| {
        pathway.states.get_mut(state)?.when.get_mut(index)
    });
    let title = format!("Case {}", index + 1);
    let owner = desk.edit.state(state);
    let copy = (cases.len() < limits::CASES_PER_STATE)
        .then(|| owner.set(move |state, ()| state.when.extend(state.when.get(index).cloned())));
    let remove = owner
        .set(move |state, ()| _ = (index < state.when.len()).then(|| state.when.remove(index)));
    let tests = Test::of(case, &desk.pathway).into_iter().map(|test| {
        let (key, label) = (format!("{test:?}"), test.label(&desk.pathway).to_owned());
        let row = row_name(desk, index, &test);
        let removed = test.clone();
        let remove = part.set(move |case, ()| removed.remove_from(case));
        let remove = then_focus(remove, format!("[data-case='{index}'] .ed-menu > button"));
        html! {
            <div {key} class="ed-test" data-test={row}>
                <span class="ed-test-name">{ &label }<span class="muted">{ " " }{ test.unit(&desk.pathway) }</span></span>
                { match &test {
                    Test::Measurement(id) => range(&part, case, id, &label),
                    Test::Finding(id) => finding(&part, case, id, &label),
                } }
                { icon_button(icons::CLOSE, &format!("Remove the test of {label}"), remove) }
            </div>
        }
    });
    html! {
        <div class="ed-case" role="group" aria-label={title.clone()} data-case={index.to_string()}>
            <div class="row">
                <h4 class="grow">if index > 0 { <span class="muted">{ "or " }</span> }{ &title }</h4>
                { icon_button(icons::COPY, &format!("Duplicate case {}", index + 1), copy) }
                { icon_button(icons::TRASH, &format!("Delete case {}", index + 1), then_focus(remove, ".ed-sheet")) }
            </div>
            <div>{ for tests }</div>
            { test_menu(desk, &part, (state, index)) }
        </div>
    }
}

/// Names a test's row, so that it can be given the focus.
fn row_name(desk: &Desk, case: usize, test: &Test) -> String {
    let position = Test::all(&desk.pathway).iter().position(|other| other == test);
    position.map(|position| format!("{case}-{position}")).unwrap_or_default()
}

fn test_menu(desk: &Desk, part: &Part<Case>, at: (usize, usize)) -> Html {
    let case = &desk.pathway.states[at.0].when[at.1];
    let first_control = |row: String| {
        format!("[data-test='{row}'] :is(.ed-bound:first-child input, .ed-presence select)")
    };
    let known = Test::all(&desk.pathway).into_iter().filter(|test| !test.is_in(case)).map(|test| {
        let (label, row) = (test.label(&desk.pathway).to_owned(), row_name(desk, at.1, &test));
        menu_item(
            &label,
            then_focus(part.set(move |case, ()| test.add_to(case)), first_control(row)),
        )
    });
    let known: Vec<Html> = known.collect();
    let vitals = unused_vitals(&desk.pathway).map(|vital| {
        let add =
            desk.edit.click(move |session| session.add_measurement(vital.measurement(), Some(at)));
        let row = format!("{}-{}", at.1, desk.pathway.measurements.len());
        menu_item(vital.label, then_focus(add, first_control(row)))
    });
    html! {
        <Menu icon={icons::PLUS} label="Add a test">
            if !known.is_empty() { <p class="hint">{ "On the patient's form" }</p>{ for known } }
            <NameForm label="New finding" placeholder="Such as: Headache"
                on_add={desk.edit.on(move |session, label: String| session.add_finding(&label, Some(at)))} />
            <p class="hint">{ "Common vitals" }</p>
            { for vitals }
        </Menu>
    }
}

fn finding(part: &Part<Case>, case: &Case, id: &str, label: &str) -> Html {
    let selected = usize::from(!case.present.iter().any(|present| present == id));
    let id = id.to_owned();
    let on_change = part.set(move |case, option: usize| {
        Test::Finding(id.clone()).remove_from(case);
        if option == 0 { &mut case.present } else { &mut case.absent }.push(id.clone());
    });
    let options: Vec<AttrValue> = vec!["Yes".into(), "No".into()];
    html! {
        <div class="ed-presence">
            <Select label={label.to_owned()} hide_label=true {options} {selected} {on_change} />
        </div>
    }
}

fn range(part: &Part<Case>, case: &Case, id: &str, label: &str) -> Html {
    let bounds = [Side::Lower, Side::Upper].map(|side| {
        let (bound, id) = (side.of(&case.ranges[id]), id.to_owned());
        let on_change = part.typed(&format!("{id} {side:?}"), move |case, bound| {
            _ = case.ranges.get_mut(&id).map(|range| side.set(range, bound));
        });
        html! { <BoundField label={label.to_owned()} {side} {bound} {on_change} /> }
    });
    html! { <div class="ed-bounds">{ for bounds }</div> }
}

#[derive(PartialEq, Properties)]
struct BoundFieldProps {
    label: AttrValue,
    side: Side,
    bound: Option<Bound>,
    on_change: Callback<Option<Bound>>,
}

#[component]
fn BoundField(BoundFieldProps { label, side, bound, on_change }: &BoundFieldProps) -> Html {
    // The sign outlives the number, which is empty for a moment when it is retyped.
    let sign = use_state_eq(|| *side == Side::Lower);
    let inclusive = bound.map_or(*sign, |bound| bound.inclusive);
    use_effect_with(inclusive, {
        let sign = sign.setter();
        move |inclusive| sign.set(*inclusive)
    });
    let (which, signs) = match side {
        Side::Lower => ("lower", ["at least", "above"]),
        Side::Upper => ("upper", ["at most", "below"]),
    };
    let on_sign = {
        let (bound, on_change) = (*bound, on_change.clone());
        move |option: usize| {
            sign.set(option == 0);
            on_change.emit(bound.map(|bound| Bound { inclusive: option == 0, ..bound }));
        }
    };
    let on_value = on_change
        .reform(move |value: Option<Number>| value.map(|value| Bound { value, inclusive }));
    html! {
        <div class="ed-bound">
            <Select label={format!("{label}, kind of {which} bound")} hide_label=true
                options={signs.map(AttrValue::from).to_vec()} selected={usize::from(!inclusive)} on_change={on_sign} />
            <Field label={format!("{label}, {which} bound")} hide_label=true placeholder="any"
                value={bound.map(|bound| bound.value.to_string()).unwrap_or_default()}
                accept={optional_number(on_value)} />
        </div>
    }
}
