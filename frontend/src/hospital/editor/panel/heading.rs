use pmed_editor::Session;
use yew::prelude::*;

use crate::hospital::editor::controls::icon_button;
use crate::hospital::editor::desk::Desk;
use crate::ui::icons;

/// Names the selection, and offers to duplicate or delete it.
pub(super) fn heading(desk: &Desk, title: &str) -> Html {
    let delete = desk.edit.click(Session::delete).reform(|()| Desk::leave_panel());
    html! {
        <div class="row">
            <h2 class="grow">{ title }</h2>
            { icon_button(icons::COPY, "Duplicate", desk.open(|session, ()| session.duplicate())) }
            { icon_button(icons::TRASH, "Delete", delete) }
        </div>
    }
}
