use std::rc::Rc;

use pmed_model::{Place, Transition};
use yew::prelude::*;

use super::{Names, heading, names, state_select};
use crate::hospital::editor::checks::problems_at;
use crate::hospital::editor::field::{Field, optional_text, whole};
use crate::hospital::editor::pathway::Desk;
use crate::hospital::editor::store::Part;

#[derive(Clone, Copy)]
pub(in crate::hospital::editor) enum End {
    From,
    To,
}

/// In a table, `row` names the transition in a hidden label.
pub(in crate::hospital::editor) fn end_select(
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

pub(super) fn view(desk: &Desk, index: usize) -> Html {
    let (transition, part) = (&desk.pathway.transitions[index], desk.edit.transition(index));
    let names = names(&desk.pathway);
    html! {<>
        { heading(desk, "Transition") }
        <Field label="Treatment" class="ed-first" rows="2" placeholder="No treatment"
            hint="As the patient will read it. Leave it empty for a step with no treatment."
            value={transition.treatment.clone().unwrap_or_default()}
            accept={optional_text(part.typed("treatment", |t, text| t.treatment = text))} />
        <Field label="Weight" inputmode="numeric" value={transition.weight.to_string()}
            hint="How much you would rather avoid this step, for its risk, burden or cost: 0 to \
                65,535. A plan's weight is the sum of its steps, and the lightest plan is ranked first."
            accept={whole(part.typed("weight", |t, weight| t.weight = weight))} />
        { end_select(End::From, None, transition, &names, &part) }
        { end_select(End::To, None, transition, &names, &part) }
        { problems_at(desk, Place::Transition(index)) }
    </>}
}
