//! Invitations and renewals.

use yew::prelude::*;

#[component]
pub(crate) fn Join() -> Html {
    Html::default()
}

#[component]
pub(crate) fn Invitations() -> Html {
    Html::default()
}
