//! Choosing one of the pathway's states from a list.

use std::rc::Rc;

use pmed_editor::{Selection, name};
use pmed_model::v2::{Pathway, Transition};
use yew::prelude::*;

use super::desk::Desk;
use super::store::Part;
use crate::ui::Select;

/// Each state's id and name.
pub(super) type Names = [(String, AttrValue)];

/// States of the same name are told apart by their number in the table.
pub(super) fn names(pathway: &Pathway) -> Rc<Names> {
    let named = pathway.states.iter().zip(1..).map(|(state, number)| {
        let is_shared =
            pathway.states.iter().filter(|other| other.label == state.label).count() > 1;
        let suffix = if is_shared { format!(" (no. {number})") } else { String::new() };
        (state.id.clone(), format!("{}{suffix}", name(&state.label)).into())
    });
    named.collect()
}

/// A choice of state. `blank` is offered while `chosen` is none of them.
pub(super) fn state_select(
    label: String,
    hide_label: bool,
    names: &Rc<Names>,
    (chosen, blank): (&str, &str),
    on_choose: Callback<String>,
) -> Html {
    let found = names.iter().position(|(id, _)| id == chosen);
    let skipped = usize::from(found.is_none());
    let blank = found.is_none().then(|| AttrValue::from(blank.to_owned()));
    let options: Vec<_> = blank.into_iter().chain(names.iter().map(|(_, n)| n.clone())).collect();
    let names = names.clone();
    let on_change = move |option: usize| {
        if let Some((id, _)) = option.checked_sub(skipped).and_then(|index| names.get(index)) {
            on_choose.emit(id.clone());
        }
    };
    html! { <Select {label} {hide_label} {options} selected={found.unwrap_or(0)} {on_change} /> }
}

pub(super) fn state_finder(desk: &Desk) -> Html {
    let chosen =
        desk.selection.states().first().map_or("", |&index| &desk.pathway.states[index].id);
    let go = desk.open(|session, id: String| {
        session
            .select(Selection::of_states(session.pathway().state_index(&id).into_iter().collect()));
    });
    state_select(
        "Go to a state".into(),
        true,
        &names(&desk.pathway),
        (chosen, "Go to a state…"),
        go,
    )
}

#[derive(Clone, Copy)]
pub(super) enum End {
    From,
    To,
}

/// In a table, `row` names the transition in a hidden label.
pub(super) fn end_select(
    end: End,
    row: Option<&str>,
    transition: &Transition,
    names: &Rc<Names>,
    part: &Part<Transition>,
) -> Html {
    let (label, id, on_choose) = match end {
        End::From => ("From", &transition.from, part.typed("from", |t, id| t.from = id)),
        End::To => ("To", &transition.to, part.typed("to", |t, id| t.to = id)),
    };
    let label = row.map_or(label.to_owned(), |row| format!("{label}, in {row}"));
    state_select(label, row.is_some(), names, (id, &format!("Missing: {id}")), on_choose)
}
