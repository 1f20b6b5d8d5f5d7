use pmed_editor::Owner;
use pmed_model::v2::Place;
use yew::prelude::*;

use super::heading::heading;
use crate::hospital::editor::cases::cases;
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, optional_text, whole};
use crate::hospital::editor::problems::problems_at;
use crate::hospital::editor::state_choice::{End, end_select, names};
use crate::hospital::editor::upgrade::upgrade_notice;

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
            accept={whole(part.set(|t, weight| t.weight = weight))} />
        { end_select(End::From, None, transition, &names, &part) }
        { end_select(End::To, None, transition, &names, &part) }
        if desk.pathway.is_format_2() {
            <div class="stack tight">
                <h3>{ if transition.when.is_some() { "Offered only if" } else { "Offered to everyone" } }</h3>
                <p class="hint">{ "With conditions, the newest day must pass every test of any one \
                    case, and a finding set to No must be on no day that is sent. Put a lasting \
                    contraindication in the profile." }</p>
            </div>
            { cases(desk, Owner::Transition(index), if transition.when.is_some() { "Add a case" } else { "Add a condition" }) }
        }
        { problems_at(desk, Place::Transition(index)) }
        { upgrade_notice(desk, "Conditions on a step need format 2") }
    </>}
}
