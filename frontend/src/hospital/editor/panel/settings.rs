use pmed_editor::{MAX_STATES_NAME, MAX_VISITS_NAME};
use pmed_model::v2::{Place, limits};
use yew::prelude::*;

use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, or_empty, whole};
use crate::hospital::editor::problems::problems_at;
use crate::hospital::editor::state_choice::{names, state_select};
use crate::hospital::editor::upgrade::upgrade_notice;

pub(super) fn view(desk: &Desk) -> Html {
    let (pathway, part) = (&desk.pathway, desk.edit.whole());
    let on_start = part.typed("start", |pathway, id| pathway.start = id);
    html! {<>
        <h2>{ "Pathway settings" }</h2>
        { upgrade_notice(desk, "This pathway is in format 1") }
        if pathway.is_format_2() {
            <Field label="Days sent" inputmode="numeric" value={or_empty(pathway.days)}
                hint={format!("From 1 to {}. A query sends this many calendar days, and no alert or score sees further back.", limits::REPORTS)}
                accept={whole(part.set(|pathway, days| pathway.days = Some(days)))} />
        }
        <p class="hint">{ "A path is a way from the start to a final state. Every plan is the end \
            of a path, so these limits decide which plans can be offered." }</p>
        { state_select("Start".into(), false, &names(pathway), (&pathway.start, "Choose a state…"), on_start) }
        <Field label={MAX_VISITS_NAME} inputmode="numeric" value={pathway.max_visits.to_string()}
            hint="1 rules out loops. 2 lets a path come back to each state once."
            accept={whole(part.set(|pathway, most| pathway.max_visits = most))} />
        <Field label={MAX_STATES_NAME} inputmode="numeric" value={pathway.max_states.to_string()}
            hint={format!("From 2 to {}, counting the start and the final state.", limits::PATH_LENGTH)}
            accept={whole(part.set(|pathway, most| pathway.max_states = most))} />
        { problems_at(desk, Place::Pathway) }
    </>}
}
