//! The controls that measurements and findings both have.

use pmed_editor::{Test, check_id};
use pmed_model::v2::words;
use yew::prelude::*;

use crate::hospital::editor::controls::{button, select};
use crate::hospital::editor::desk::Desk;
use crate::hospital::editor::field::{Field, parsed};
use crate::hospital::editor::focus::then_focus;
use crate::ui::icons;

pub(super) fn asked(desk: &Desk, test: &Test, once: bool) -> Html {
    let test = test.clone();
    let options = vec![(false, "Each day".to_owned()), (true, "Once, in the profile".to_owned())];
    let on_choose = desk.edit.on(move |session, once| session.ask_once(&test, once));
    html! {
        if desk.pathway.is_format_2() { { select(("Asked".into(), false), options, &once, on_choose) } }
    }
}

pub(super) fn id_field(desk: &Desk, test: &Test) -> Html {
    let (renamed, checked, pathway) = (test.clone(), test.clone(), desk.pathway.clone());
    let accept =
        parsed(desk.edit.on(move |session, id: String| session.rename(&renamed, &id)), move |id| {
            check_id(&checked, id.trim(), &pathway).map(|()| id.trim().to_owned())
        });
    html! {
        <Field label="Id" class="ed-code" value={test.id().to_owned()} {accept}
            hint="For formulas and files. Patients' earlier entries are found by it." />
    }
}

/// What uses it, and the button that removes it, after any `other` buttons.
pub(super) fn removal(desk: &Desk, test: Test, other: Html) -> Html {
    let uses = test.uses(&desk.pathway);
    let is_used = !uses.is_empty();
    let uses =
        if is_used { format!("Used in {}.", words::list(&uses)) } else { "Not used.".into() };
    let remove = desk.both(
        move |session, ()| session.remove(&test),
        move |view| view.unfolded = view.unfolded.filter(|_| is_used),
    );
    html! {
        <div class="row">
            <span class="hint grow">{ uses }</span>
            { other }
            { button(icons::TRASH, "Remove", then_focus(remove, ".ed-page")) }
        </div>
    }
}
