//! The roles on a hospital's staff, in words.

use pmed_client::api::StaffRole;
use yew::prelude::*;

use crate::ui::{Select, set};

const ROLES: [StaffRole; 2] = [StaffRole::Clinician, StaffRole::Author];

pub(crate) fn role_name(role: StaffRole) -> &'static str {
    match role {
        StaffRole::Author => "Author",
        StaffRole::Clinician => "Clinician",
        _ => "Owner",
    }
}

pub(super) fn role_work(role: StaffRole) -> &'static str {
    match role {
        StaffRole::Author => "An author writes and publishes pathways, and sees no patients.",
        _ => "A clinician invites and approves patients, and reads what they share.",
    }
}

pub(super) fn role_field(role: &UseStateHandle<StaffRole>) -> Html {
    let options: Vec<AttrValue> = ROLES.map(|role| role_name(role).into()).into();
    let selected = ROLES.iter().position(|one| *one == **role).unwrap_or(0);
    html! {
        <div class="stack tight">
            <Select label="Role" {options} {selected}
                on_change={set(role).reform(|at: usize| ROLES[at])} />
            <p class="hint">{ role_work(**role) }</p>
        </div>
    }
}
