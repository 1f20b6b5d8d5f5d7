//! The same pathway as two tables, for the keyboard and for screen readers.

mod rows;

use pmed_editor::{Selection, describe};
use pmed_model::v2::{Pathway, Place};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::controls::{button, icon_button, switch};
use super::desk::{Desk, DeskProps};
use super::focus::focus;
use super::state_choice::names;
use crate::ui::{TextField, icons};
use rows::{Row, SELECTED_ROW, StateRow, TransitionRow};

const PAGE: usize = 25;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    States,
    Transitions,
}

#[component]
pub(super) fn Tables(DeskProps { desk }: &DeskProps) -> Html {
    let kind = use_state_eq(|| Kind::States);
    let filter = use_state_eq(String::new);
    let page = use_state_eq(|| 0);
    // A row stays listed while it is edited, even if it no longer matches the filter.
    let counts = (desk.pathway.states.len(), desk.pathway.transitions.len());
    let listed = use_memo((filter.trim().to_lowercase(), counts), |(wanted, _)| {
        matching(&desk.pathway, wanted)
    });
    // A selection made elsewhere, such as in the checks, is brought into view.
    use_effect_with(desk.selection.clone(), {
        let (kind, filter, page) = (kind.setter(), filter.setter(), page.setter());
        let listed = listed.clone();
        move |selection| {
            let (shown, index) = match (selection, selection.states()) {
                (Selection::Transition(index), _) => (Kind::Transitions, *index),
                (_, [index, ..]) => (Kind::States, *index),
                _ => return,
            };
            let row = listed[shown as usize].iter().position(|&listed| listed == index);
            if row.is_none() {
                filter.set(String::new());
            }
            kind.set(shown);
            page.set(row.unwrap_or(index) / PAGE);
        }
    });

    let listed = &listed[*kind as usize];
    let last = listed.len().saturating_sub(1) / PAGE;
    let shown = last.min(*page);
    let (first, end) = (shown * PAGE, listed.len().min((shown + 1) * PAGE));
    let turn = |to: usize| {
        let page = page.setter();
        (to != shown).then(|| Callback::from(move |()| page.set(to)))
    };
    let on_kind = {
        let (kind, page) = (kind.setter(), page.setter());
        Callback::from(move |chosen| {
            kind.set(chosen);
            page.set(0);
        })
    };
    let add = match *kind {
        Kind::States => ("Add state", desk.edit.click(|session| session.add_state_below(None))),
        Kind::Transitions => {
            ("Add transition", desk.edit.click(|session| session.add_transition()))
        }
    };
    let kinds = [(Kind::States, "States"), (Kind::Transitions, "Transitions")];
    let setter = filter.setter();
    html! {
        <div class="ed-tables" tabindex="-1">
            <div class="row ed-strip">
                { switch("Table", &kinds, *kind, &on_kind) }
                <TextField label="Filter" placeholder="Filter" value={filter.to_string()}
                    on_input={move |typed| setter.set(typed)} />
                { button(icons::PLUS, add.0, add.1.reform(|()| focus(SELECTED_ROW))) }
                if last > 0 {
                    <div class="row ed-tools">
                        { icon_button(icons::BACK, "Previous rows", turn(shown.saturating_sub(1))) }
                        <span class="hint numeric">{ format!("{}–{end} of {}", first + 1, listed.len()) }</span>
                        { icon_button(icons::NEXT, "Next rows", turn(last.min(shown + 1))) }
                    </div>
                }
            </div>
            <div class="ed-rows" onkeydown={|event| _ = step(&event)}>
                if listed.is_empty() {
                    <p class="hint">{ "None to show." }</p>
                } else {
                    { table(desk, *kind, &listed[first..end]) }
                }
            </div>
        </div>
    }
}

/// The states whose name holds `wanted`, and the transitions whose treatment or states do.
fn matching(pathway: &Pathway, wanted: &str) -> [Vec<usize>; 2] {
    let has = |text: &str| text.to_lowercase().contains(wanted);
    let states: Vec<usize> =
        (0..pathway.states.len()).filter(|&index| has(&pathway.states[index].label)).collect();
    let is_listed = |id: &String| states.iter().any(|&index| pathway.states[index].id == *id);
    let transitions = pathway.transitions.iter().enumerate().filter(|(_, t)| {
        has(t.treatment.as_deref().unwrap_or_default()) || is_listed(&t.from) || is_listed(&t.to)
    });
    let transitions = transitions.map(|(index, _)| index).collect();
    [states, transitions]
}

fn table(desk: &Desk, kind: Kind, indexes: &[usize]) -> Html {
    let (pathway, names) = (&desk.pathway, names(&desk.pathway));
    let row = |place, selected| Row {
        selected,
        problem: desk.checks.worst(place),
        edit: desk.edit.clone(),
        show: desk.show.clone(),
    };
    let rows = indexes.iter().map(|&index| match kind {
        Kind::States => {
            let state = pathway.states[index].clone();
            let row = row(Place::State(index), desk.selection.states().contains(&index));
            let (is_start, cases) = (state.id == pathway.start, describe(&state.when, pathway));
            html! { <StateRow key={index} {index} {state} {is_start} {cases} {row} /> }
        }
        Kind::Transitions => {
            let transition = pathway.transitions[index].clone();
            let row = row(Place::Transition(index), desk.selection == Selection::Transition(index));
            let condition = pathway.is_format_2().then(|| match &transition.when {
                Some(cases) => format!("Only if: {}", describe(cases, pathway)),
                None => "For everyone".to_owned(),
            });
            html! { <TransitionRow key={index} {index} {transition} names={names.clone()} {condition} {row} /> }
        }
    });
    let (title, class, columns) = match kind {
        Kind::States => ("States", "ed-states", ["Name", "Start", "Final", "Applies when"]),
        Kind::Transitions => {
            ("Transitions", "ed-transitions", ["From", "To", "Treatment", "Weight"])
        }
    };
    html! {
        <table class={classes!("table", "compact", "stacked", class)} aria-label={title}>
            <thead>
                <tr>
                    <th scope="col">{ "No." }</th>
                    for column in columns { <th scope="col">{ column }</th> }
                    <th scope="col"><span class="visually-hidden">{ "Actions" }</span></th>
                </tr>
            </thead>
            <tbody>{ for rows }</tbody>
        </table>
    }
}

/// Up and down move within a column, except in a list, where they choose.
fn step(event: &KeyboardEvent) -> Option<()> {
    let control = event.target_dyn_into::<Element>().filter(|it| it.tag_name() != "SELECT")?;
    let row = control.closest("tr").ok()??;
    let next = match event.key().as_str() {
        "ArrowUp" => row.previous_element_sibling()?,
        "ArrowDown" => row.next_element_sibling()?,
        _ => return None,
    };
    let [here, there] = [row, next].map(|row| row.query_selector_all("input, button").ok());
    let here = here?;
    let column = (0..here.length()).find(|&at| control.is_same_node(here.get(at).as_ref()))?;
    event.prevent_default();
    there?.get(column)?.dyn_ref::<HtmlElement>()?.focus().ok()
}
